import { termsOfEntry } from "../../app/core/search-terms.ts";
import { fileName } from "../../app/entries/revisions.ts";
import { DAY_MS } from "../../schemas/durations.ts";
import type { Collection, Entry, Stored } from "../../schemas/stored.ts";
import { queriedValues } from "../store/documents.ts";

/** The sweep goes first, since it also leaves a marker and removes files. TTL is for when none runs. */
const TTL_GRACE_MS = 3 * DAY_MS;
/** What a Timestamp can hold: the years 1 to 9999. */
const TIMES = { from: -62_135_596_800_000, to: 253_402_300_799_999 };
/** Together they fit into what the JSON and the queried fields leave of a document's 1 MiB. */
const MAX_BYTES = { workflow: 300, message: 2000, fileNames: 1500, links: 2500, recipients: 1200 };
const MORE = "…";

/** The array that searches look in. */
export const TERMS_FIELD = "terms";
export const TTL_FIELD = "deleteAt";
export const TTL_COLLECTIONS: readonly Collection[] = ["generations", "records", "counters", "replays"];

/** What an admin reads of a log entry in the Firestore console. */
export const READABLE_FIELDS = [
  "time",
  "workflow",
  "status",
  "message",
  "number",
  "fileNames",
  "links",
  "recipients",
  "attempts",
] as const;

/** Those that an admin filters or sorts by. */
export const CONSOLE_FILTERS: readonly string[] = ["status", "workflow", "time", "number"];

/** What Firestore holds of a document: its JSON, and beside it what queries, admins and TTL see. */
export function flatFields(collection: Collection, json: string): Record<string, unknown> {
  const document = JSON.parse(json);
  const fields = {
    ...queriedValues(collection, document),
    ...(collection === "generations" && {
      ...readableFields(document),
      [TERMS_FIELD]: termsOfEntry(document),
    }),
    [TTL_FIELD]: timestamp(expiryOf(collection, document) + TTL_GRACE_MS),
    format: document.format,
    json,
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

/** NaN for never. A record's is its entry's, which it does not know. */
function expiryOf(collection: Collection, { expiresAt, day }: Entry & Stored["counters"]): number {
  if (TTL_COLLECTIONS.includes(collection) && typeof expiresAt === "number") return expiresAt;
  return collection === "counters" && day ? Date.parse(day) + DAY_MS : Number.NaN;
}

function readableFields(entry: Entry): Record<(typeof READABLE_FIELDS)[number], unknown> {
  const { submittedAt, workflowName = "", message = "", documents = [], emails = [] } = entry;
  const names = documents.flatMap(({ name, files }) => files.map(({ format }) => fileName(name, format)));
  const links = documents.flatMap(({ files }) => files.flatMap(({ link }) => link ?? []));
  const recipients = new Set(emails.flatMap((email) => email.recipients ?? []));
  return {
    time: timestamp(submittedAt),
    workflow: clipped(workflowName, MAX_BYTES.workflow),
    status: entry.status,
    message: clipped(message, MAX_BYTES.message),
    number: entry.number,
    fileNames: shortened(names, MAX_BYTES.fileNames),
    links: shortened(links, MAX_BYTES.links),
    recipients: shortened([...recipients], MAX_BYTES.recipients),
    attempts: entry.attempts ?? 0,
  };
}

const timestamp = (time: number): Date | undefined =>
  time >= TIMES.from && time <= TIMES.to ? new Date(time) : undefined;

function clipped(text: string, maxBytes: number): string {
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(maxBytes));
  return read < text.length ? text.slice(0, read) + MORE : text;
}

function shortened(texts: readonly string[], maxBytes: number): string[] {
  let bytes = 0;
  const kept = texts.filter((text) => {
    bytes += Buffer.byteLength(text) + 1;
    return bytes <= maxBytes;
  });
  return kept.length < texts.length ? [...kept, MORE] : kept;
}
