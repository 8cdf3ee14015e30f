import type { Entry, Status } from "../../../schemas/stored.ts";
import { isRecord } from "../../../schemas/stored-entry.ts";
import { labelText } from "../../entries/label.ts";
import type { IntakePorts } from "../../entries/ports.ts";
import type { DocumentEngine } from "../../workflows/check-engines.ts";
import { readPause } from "../../workflows/pause-state.ts";
import type { PdfWay } from "../../workflows/pdf-ways.ts";
import type { RecordChange } from "../forecast/changes.ts";
import { type LogEntry, logEntryOf } from "./entries.ts";
import type { Revised, Summary, Tally } from "./tally.ts";

/** How many entries of each status an outcome lists. The log has all. */
export const LISTED = 20;
const MAX_COUNTED = 200;

export interface Outcome {
  /** When the workflow's schedule next takes records in. */
  scheduledAt?: number | undefined;
  summary: Summary;
  /** The first few of each status. */
  entries: LogEntry[];
  /** The first few changes in doubt. */
  questions?: (Pick<Entry, "id" | "origin" | "message" | "changed"> & { label: string })[];
  /** Records whose mail has left, and those whose mail an earlier run only saved. */
  mailed?: number;
  savedBefore?: number;
  /** The entries of the combined PDFs that it worked on. */
  stacks?: LogEntry[];
  revised?: Revised;
  /** Unchanged rows that ended in `Error` on an earlier run. */
  failedBefore: number;
  /** Records from before the workflow, which only a backfill takes. */
  earlier?: number;
  /** Of its Google templates. */
  engines?: readonly DocumentEngine[];
  /** Of a check: how its documents become PDFs. */
  pdfWays?: readonly PdfWay[] | undefined;
  /** Of a dry run: what a run would do with each record. */
  changes?: RecordChange[] | undefined;
  /** Of a check: why rows that have run would fail if they ran now. */
  faults?: string[];
  /** Set once the workflow is stored: whether its rows come from a file. */
  isFile?: boolean;
  /** Records with a mail that was only saved to the outbox, and those whose change is held. */
  saved?: number;
  held?: number;
  /** Records that wait for a pause to end. */
  paused?: number;
  /** Set if the source could not be read or written to. What was taken in before has still run. */
  isSourceFailing?: boolean;
}

export async function outcomeOf(
  tally: Tally,
  ports: Pick<IntakePorts, "store" | "blobs" | "versions">,
  workflowId?: string,
): Promise<Outcome> {
  const { store } = ports;
  const held = await store.getMany("generations", [...tally.held].slice(0, LISTED));
  const unsent = workflowId === undefined ? [] : await store.query("unsent", { limit: MAX_COUNTED });
  const statuses: Status[] = ["Success", "Skipped", "Waiting", "Error"];
  const entries = await store.getMany(
    "generations",
    statuses.flatMap((status) => tally.idsIn(status).slice(0, LISTED)),
  );
  const pause = await readPause(store);
  return {
    summary: tally.summary,
    entries: entries.flatMap((one) => (one ? logEntryOf(one) : [])),
    stacks: (await store.getMany("generations", [...tally.stackIds])).flatMap((one) =>
      one ? logEntryOf(one) : [],
    ),
    questions: held.filter(isRecord).map((entry) => {
      const { id, origin, message, changed } = entry;
      return { id, origin, message, changed, label: labelText(entry) };
    }),
    mailed: tally.mailed.size,
    savedBefore: unsent.filter((one) => !tally.saved.has(one.id) && one.workflowId === workflowId).length,
    revised: tally.revised,
    saved: tally.saved.size,
    held: tally.held.size,
    paused: [...tally.unfinished.values()].filter(pause.holds).length,
    failedBefore: 0,
  };
}
