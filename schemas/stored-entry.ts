import { z } from "zod";
import { STEP_KINDS } from "./events.ts";
import { outputFormat, templateFormat } from "./formats.ts";
import { stored } from "./stored-document.ts";
import { storedProblems } from "./stored-problem.ts";

export const STATUSES = ["Running", "Waiting", "Success", "Skipped", "Error"] as const;
export type Status = (typeof STATUSES)[number];

const step = z.strictObject({
  kind: z.enum(STEP_KINDS),
  /** Set if it is not its kind's usual work, as for the draft and the request that come before an approval. */
  task: z.string().optional(),
  /** The document's or email's position in the entry. */
  index: z.number(),
  state: z.enum(["ready", "running", "waiting", "done", "failed"]),
  /** Who runs it. */
  lease: z.string().optional(),
  /** When a lease or a wait ends. */
  until: z.number().optional(),
  /** Claims in a row that led to no result. */
  attempts: z.number().optional(),
  /** All its claims so far. */
  starts: z.number().optional(),
  memory: z.record(z.string(), z.string()).optional(),
  message: z.string().optional(),
  problems: storedProblems,
  isDeliveryUnknown: z.boolean().optional(),
});

const filePlace = { destination: z.string(), folders: z.array(z.string()), name: z.string() };

/** Tells whether a filed file is still Paperline's own, and where history keeps what it held. */
const provenance = { hash: z.string().optional(), blob: z.string().optional() };

const document = z.strictObject({
  id: z.string(),
  /** `name` has no extension. `wanted` is what it would be if no other record had it. */
  ...filePlace,
  wanted: z.string(),
  /** The template's format. */
  merged: templateFormat,
  /** `replaces` says that a file of that name is an earlier revision's. */
  files: z.array(
    z.strictObject({
      format: outputFormat,
      replaces: z.boolean().optional(),
      earlier: z.strictObject(provenance).optional(),
      /** Of the bytes that were filed. */
      hash: z.string().optional(),
      link: z.string().optional(),
      id: z.string().optional(),
    }),
  ),
  /** Set if an earlier revision's document says the same, and so stays as it is. */
  keptFrom: z.strictObject({ id: z.string(), index: z.number() }).optional(),
  /** Set if it is merged in Google, which the export step does. */
  isNative: z.boolean().optional(),
  /** Set once its files are exports of the approved Google copy. They are stored apart from its drafts. */
  isFromApprovedCopy: z.boolean().optional(),
  /** What the log says of how it was made. */
  note: z.string().optional(),
  /** The same in the console's words, where it tells of a problem. */
  consoleNote: z.string().optional(),
  /** Set if it is shared: a hash of with whom. */
  audience: z.string().optional(),
  sharedWith: z.array(z.string()).optional(),
  /** Set once a mail's recipients were given access, in place of an attachment. */
  isLinked: z.boolean().optional(),
});

const email = z.strictObject({
  id: z.string(),
  /** Positions in `documents`. */
  needs: z.array(z.number()),
  /** Whether it links documents, which are of no use unless they have been shared. */
  links: z.boolean().optional(),
  /** An earlier revision's attempt at it, whose outcome is still to be learned. */
  memory: z.record(z.string(), z.string()).optional(),
  /** In lower case: those of its recipients that it is for, if not for all. */
  only: z.array(z.string()).optional(),
  /** An address that a person has given in place of its recipients. */
  to: z.string().optional(),
  /** Who it went to, and when. */
  recipients: z.array(z.string()).optional(),
  at: z.number().optional(),
  /** Set if it only went to the outbox. */
  isSaved: z.boolean().optional(),
  /** Set if its `recipients` have had this content from an earlier revision, so that it needs no step. */
  isInherited: z.boolean().optional(),
});

const decision = z.strictObject({
  /** What the entry waited for. */
  on: z.enum(["limit", "question", "change", "approval"]),
  outcome: z.enum(["approved", "rejected"]),
  by: z.string(),
  at: z.number(),
  reason: z.string().optional(),
});

const common = {
  workflowId: z.string(),
  workflowName: z.string(),
  versionId: z.string(),
  markerId: z.string(),
  /** Where a person finds the record, such as `responses.csv, row 7`. */
  origin: z.string(),
  takenAt: z.number(),
  submittedAt: z.number(),
  retentionDays: z.number(),

  /** Set when it ends without steps, or before they do. `canRetry` when routing it again may help. */
  verdict: z
    .strictObject({
      status: z.enum(["Skipped", "Error"]),
      message: z.string(),
      problems: storedProblems,
      canRetry: z.boolean().optional(),
    })
    .optional(),

  /** The most times that any one of its steps was started. */
  attempts: z.number().optional(),
  documents: z.array(document),
  emails: z.array(email),
  /** The stored paths of the earlier revisions' files that it overwrites or removes. */
  replaces: z.array(z.string()).optional(),
  /** Earlier revisions' files that go once this one's are filed. `name` has its extension. */
  obsolete: z
    .array(
      z.strictObject({
        documentId: z.string(),
        ...filePlace,
        ...provenance,
        id: z.string().optional(),
        audience: z.string().optional(),
      }),
    )
    .optional(),

  /** Set once all but its ids, times and number has been erased. */
  erasedAt: z.number().optional(),
  /** Where the files are that its erasure has kept, sealed with the respondent's address. */
  leftovers: z.string().optional(),

  /** The final status under which the chart has it. */
  countedAs: z.enum(STATUSES).optional(),

  steps: z.record(z.string(), step),
  logOrder: z.string(),

  // The rest follows from the above, and is stored for queries.
  status: z.enum(STATUSES),
  message: z.string(),
  words: z.array(z.string()),

  /** Set while its final status is not the one that it is counted as. */
  uncountedSince: z.number().optional(),
  /** Set while it has a mail that was saved, and is still to be sent. */
  unsentSince: z.number().optional(),
  /** When its status or message last changed. */
  changedAt: z.number().optional(),
  busySince: z.number().optional(),
  dueAt: z.number().optional(),
  expiresAt: z.number().optional(),
};

const ofRecord = {
  number: z.number().optional(),
  /** The entry whose files this one replaces. */
  previousId: z.string().optional(),
  /** The revision that has taken its place. */
  replacedBy: z.string().optional(),
  /** The used fields in which it differs from the previous revision. */
  changed: z.array(z.string()).optional(),
  /** Set if a person asked for its documents to be made again. */
  remake: z.strictObject({ mails: z.boolean() }).optional(),
  /** Of a file's records, once one has been taken as a new batch. */
  batch: z.string().optional(),
  /** Set until it is routed. */
  backlogPlace: z.number().optional(),
  /** Set while it waits, unrouted, for a person. */
  held: z
    .strictObject({
      kind: z.enum(["limit", "question", "change"]),
      message: z.string(),
      problems: storedProblems,
    })
    .optional(),
  /** Set once a person has released it from being `held`. */
  isApproved: z.boolean().optional(),
  /** Set if its documents need signing off: by whom, in lower case. */
  approver: z.string().optional(),
  /** The approver, from when the drafts are made until the decision. */
  awaiting: z.string().optional(),
  /** Set if the request to the approver only went to the outbox. */
  isRequestSaved: z.boolean().optional(),
  /** Oldest first. */
  decisions: z.array(decision).optional(),
  /** The emails that earlier revisions sent or may have sent. */
  mailedBefore: z.array(z.string()).optional(),
  /** Set when it failed and its row has since left the file, perhaps to be corrected. */
  isOrphaned: z.boolean().optional(),
  /** Set if its workflow combines documents. */
  stacking: z
    .strictObject({
      /** The ids of the combined documents that no stack has taken. */
      left: z.array(z.string()),
      quietMs: z.number(),
      /** Set once a run has ended with it. */
      isGathered: z.boolean().optional(),
      /** Set if the other records have been made again without it, so that their stack lists it as missing. */
      isLeftOut: z.boolean().optional(),
    })
    .optional(),
  /** When its run ends, unless others follow it. 0 if it only waits to be listed as missing from the next stack. */
  stackAt: z.number().optional(),
};

const ofStack = {
  /** Both are entries' ids, in source order. */
  stack: z.strictObject({ members: z.array(z.string()), missing: z.array(z.string()) }),
};

const ofRequest = {
  /** The id in `templates`, once the request is known to name one. */
  templateId: z.string().optional(),
  /** Whose key it came by, in lower case. */
  keyOwner: z.string(),
};

const record = stored({ ...common, ...ofRecord });
const stack = stored({ ...common, ...ofStack });
const request = stored({ ...common, ...ofRequest });

/** The other kinds' fields can be read, as absent, but not set. */
type Without<Fields> = { [Name in keyof Fields]?: undefined };

/** A delivery may add what it plans for a record here, from its own folder. */
// biome-ignore lint/suspicious/noEmptyInterface: an interface can be added to, and a type cannot.
export interface DeliveryPlans {}

/** One revision of one record, going through one workflow. An erased entry of any kind has this shape. */
export type RecordEntry = z.output<typeof record> &
  DeliveryPlans &
  Without<typeof ofStack & typeof ofRequest>;
/** One PDF that combines the documents of many records. */
export type StackEntry = z.output<typeof stack> & Without<typeof ofRecord & DeliveryPlans & typeof ofRequest>;
/** A request to the API, or a document made by hand. It is written once, finished. */
export type RequestEntry = z.output<typeof request> &
  Without<typeof ofRecord & DeliveryPlans & typeof ofStack>;

export const storedEntry: z.ZodType<RecordEntry | StackEntry | RequestEntry> = z.union([
  record,
  stack,
  request,
]);

/** A request's entry has this in place of a workflow's id. No workflow can have it. */
export const API_WORKFLOW = "(api)";

type AnyEntry = z.output<typeof storedEntry>;
export const isStack = (entry: AnyEntry): entry is StackEntry => entry.stack !== undefined;
export const isRequest = (entry: AnyEntry): entry is RequestEntry => entry.workflowId === API_WORKFLOW;
export const isRecord = (entry: AnyEntry | undefined): entry is RecordEntry =>
  !!entry && !isStack(entry) && !isRequest(entry);

export type Decision = z.output<typeof decision>;
export type PlannedEmail = z.output<typeof email>;
export type Step = z.output<typeof step>;
export type PlannedDocument = z.output<typeof document>;
