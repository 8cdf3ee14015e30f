import type { Entry, Version } from "../../schemas/stored.ts";
import { FORMAT_VERSION } from "../../schemas/stored-document.ts";
import type { RecordEntry } from "../../schemas/stored-entry.ts";
import { isRecord } from "../../schemas/stored-entry.ts";
import { stackingFor } from "../features/stacks/queue.ts";
import { overtaken } from "./messages.ts";
import { next } from "./next.ts";
/** An entry with which nothing has been done yet. `place` is among its workflow's arrivals. */
export const unstartedEntry = (
  version: Version,
  { place, ...own }: Pick<Entry, "id" | "markerId" | "origin" | "submittedAt"> & { place: number },
): Omit<RecordEntry, "takenAt"> => ({
  ...own,
  format: FORMAT_VERSION,
  workflowId: version.workflowId,
  workflowName: version.name,
  versionId: version.id,
  retentionDays: version.settings.retentionDays,
  stacking: stackingFor(version),
  documents: [],
  emails: [],
  steps: {},
  logOrder: `${new Date(own.submittedAt).toISOString()} ${String(place).padStart(10, "0")}`,
  status: "Running",
  message: "",
  words: [],
});

/** An earlier revision must not run later, with values that are out of date. */
export function replaced(previous: Entry, replacedBy: string, now: number): Entry {
  if (!isRecord(previous)) return previous;
  const { status, verdict } = previous;
  if (status === "Success") return { ...previous, replacedBy, unsentSince: undefined };
  const { message, problems } =
    verdict && status === "Skipped" ? verdict : overtaken(previous, "Replaced by an edit.");
  const ended = {
    backlogPlace: undefined,
    held: undefined,
    verdict: { status: "Skipped", message, problems },
  } as const;
  return next({ ...previous, ...ended, replacedBy }, now).entry;
}
