import { z } from "zod";
import { stored } from "./stored-document.ts";

/** What a status cell says. `outcome` is one of Paperline's other statuses, and `note` a person's own text. */
const shown = z.enum(["ready", "processing", "outcome", "note", "blank"]);

/** What is known of one row. Fields that end in `At` hold a revision, so taking the row in outdates them. */
const entry = z.strictObject({
  id: z.string(),
  /** Of its content, as last read. */
  digest: z.string(),
  shown,
  /** Absent while the row needs no id. An id that is `sent` or `resent` may have landed on another row. */
  stamp: z.enum(["sent", "seen", "resent"]).optional(),
  /** What a row that needs no id has in its id cell. */
  strayId: z.string().optional(),
  /** Its marker's, as last read. */
  revision: z.number(),
  /** Since this revision it has not said that it is ready, so saying so asks for another. */
  armedAt: z.number().optional(),
  /** It has asked to run, and will even if a misplaced write has hidden that. */
  wantedAt: z.number().optional(),
  /** It is from before the workflow. */
  isEarlier: z.boolean().optional(),
  /** The writes of the sheet's `risk` were meant for it. */
  isTarget: z.boolean().optional(),
  /** Paperline has sent Processing in place of its status, so finding that there is no sign of a request. */
  isResumed: z.boolean().optional(),
  /** What its status cell must be told, since the status there is not its own, or the row is Autocrat's. */
  remark: z.enum(["copied", "overwritten", "autocratFinished", "autocratBegan"]).optional(),
  /** A hash of its status and links, while they are right. It saves reading its entry. */
  settled: z.string().optional(),
  /** The start of its group's record id, which says who belongs together without reading their markers. */
  group: z.string().optional(),
  /** The time at which it was first missed. */
  goneSince: z.number().optional(),
});

const risk = z.strictObject({
  kind: z.enum(["ids", "claim", "blind", "clear"]),
  count: z.number(),
  /** A hash of where the rows stood, for writes that leave no sign of having landed well. */
  order: z.string().optional(),
});

/** Under the workflow's id. */
const sheet = stored({
  /** Rises with every change, here or in the rows. */
  serial: z.number(),
  /** The hash of each share of the rows, as of that serial. */
  shards: z.strictObject({ serial: z.number(), hashes: z.array(z.string()) }).optional(),
  /** While many rows are under way, the most that have been. */
  flood: z.number().optional(),
  /** A retitled column keeps its identity. */
  columns: z.array(
    z.strictObject({
      name: z.string(),
      identity: z.string(),
      formerNames: z.array(z.string()),
      isLost: z.boolean().optional(),
    }),
  ),
  /** The status column whose earlier rows have been set aside, under `runWhen: empty`. */
  baseline: z.string().optional(),
  hadStatusColumn: z.boolean(),
  /** The markers of the groups that the log shows as refused. */
  refused: z.array(z.string()).optional(),
  /** The Autocrat job whose columns have been read, so that its rows are known without them. */
  autocratJob: z.string().optional(),
  /** Up to when the settled rows are known to be right, and when all of them were last held against the store. */
  checked: z.strictObject({ at: z.number(), fullyAt: z.number() }).optional(),
  /** Writes that have not been read back. */
  risk: risk.optional() /** When a claim's call broke off. It may yet land on a later request, and make that Processing. */,
  claimBrokeAt: z.number().optional(),
});

/** A share of a workflow's rows. */
const sheetRows = stored({ entries: z.array(entry) });

export const SHEET_SCHEMAS = { sheets: sheet, sheetRows };

export type SheetState = z.output<typeof sheet>;
export type SheetField = SheetState["columns"][number];
export type Risk = z.output<typeof risk>;
export type RowState = z.output<typeof entry>;
export type Shown = z.output<typeof shown>;
