import { fileURLToPath } from "node:url";
import type { Decision, Entry, Status } from "../../../schemas/stored.ts";
import { workBlob } from "../../core/blob-keys.ts";
import { keptFormat, storedPathOf } from "../../entries/history.ts";
import { labelText } from "../../entries/label.ts";
import type { Ports } from "../../entries/ports.ts";
import { fileName } from "../../entries/revisions.ts";
import { readPause } from "../../workflows/pause-state.ts";
import { findEntries, type Search } from "./find.ts";
import type { Particulars } from "./mails.ts";
import { WHOLE_LOG } from "./partitions.ts";
import { asShown } from "./pauses.ts";

export interface LogEntry {
  id: string;
  /** The submission's, in UTC. */
  time: string;
  workflow: string;
  /** What a person knows the record by. */
  label: string;
  status: Status;
  message: string;
  files: string[];
  number: number | undefined;
  /** To whom its mails were addressed. */
  recipients: string[];
  /** Those of them whose mail was only saved to the outbox. */
  unsent: string[];
  /** The entry of the record's next revision. */
  replacedBy: string | undefined;
  sharedWith: string[];
  origin: string;
  /** Who has to sign it off, or had to. */
  approver: string | undefined;
  /** Oldest first. Their times are in UTC. */
  decisions: (Omit<Decision, "at"> & { time: string })[];
}

/** Where files are now, as against when they were filed. */
export interface Places {
  /** Of a stored path, where that is on a disk. */
  filed?(path: string): string;
  /** Of a blob, if it is there. */
  kept(key: string): string | undefined;
}

/** A replaced entry's files are history's, since the filed ones may say something else by now. */
const filesIn = (entry: Entry, places: Places | undefined): string[] =>
  entry.documents.flatMap((document, index) =>
    document.files.flatMap(({ format, link }) => {
      if (!link) return [];
      if (places && entry.replacedBy !== undefined)
        return places.kept(workBlob(entry, index, keptFormat(document, format))) ?? [];
      if (!link.startsWith("file:")) return link;
      return (
        places?.filed?.(storedPathOf({ ...document, name: fileName(document.name, format) })) ??
        fileURLToPath(link)
      );
    }),
  );

function recipientsIn({ emails }: Entry): Pick<LogEntry, "recipients" | "unsent"> {
  const own = emails.filter(({ isInherited }) => !isInherited);
  const recipients = [...new Set(own.flatMap(({ recipients }) => recipients ?? []))];
  const sent = own.flatMap(({ recipients = [], isSaved }) => (isSaved ? [] : recipients));
  return { recipients, unsent: recipients.filter((address) => !sent.includes(address)) };
}

export const logEntryOf = (entry: Entry, places?: Places): LogEntry => ({
  id: entry.id,
  time: new Date(entry.submittedAt).toISOString(),
  workflow: entry.workflowName,
  label: labelText(entry),
  status: entry.status,
  message: entry.message,
  files: filesIn(entry, places),
  number: entry.number,
  ...recipientsIn(entry),
  replacedBy: entry.replacedBy,
  sharedWith: [...new Set(entry.documents.flatMap(({ sharedWith }) => sharedWith ?? []))],
  origin: entry.origin,
  approver: entry.approver,
  decisions: (entry.decisions ?? []).map(({ at, ...decision }) => ({
    ...decision,
    time: new Date(at).toISOString(),
  })),
});

export interface LogFilter extends Search {
  /** Takes a read of each entry's record. */
  withParticulars?: boolean | undefined;
}

const PAUSED = "Paused. It goes on after paperline resume.";

/** Newest first. */
export async function* readLog(
  { store, blobs, versions }: Pick<Ports, "store" | "blobs"> & { versions: Ports["versions"] | undefined },
  { withParticulars, ...search }: LogFilter,
  places?: Places,
): AsyncGenerator<LogEntry & Partial<Particulars>> {
  const pause = await readPause(store);
  for await (const entry of findEntries(store, [WHOLE_LOG], { ...search, pause }))
    yield {
      ...logEntryOf(asShown(entry, pause, PAUSED), places),
      ...(withParticulars &&
        versions &&
        (await (await import("./mails.ts")).particularsOf({ store, blobs, versions }, entry))),
    };
}
