import type { Entry, Status } from "../../../schemas/stored.ts";
import type { Store } from "../../core/ports/store.ts";
import { partsOf, searchedText } from "../../core/search-terms.ts";
import type { PauseState } from "../../workflows/pause-state.ts";
import { isOn, type Partition } from "./partitions.ts";
import { asShown, isAnyPaused } from "./pauses.ts";
import { along, type Cursor, MAX_READ, merged, queryFor } from "./streams.ts";

/** A page of a search that few entries match ends early, so that its cost stays bounded. */
const MAX_EXAMINED = 2000;
const ENTRY_ID = /^[\w-]{20,64}$/;

export interface Search {
  status?: Status | undefined;
  /** An entry's id, or parts of words that it must all have. */
  search?: string | undefined;
  /** With it, `status` is the one that a person is shown. */
  pause?: PauseState | undefined;
}

export type { Cursor };

interface Reading {
  after?: Cursor | undefined;
  /** How many are likely to be wanted. */
  expected?: number;
}

type Examined = AsyncGenerator<{ entry: Entry; isMatch: boolean }>;

const hasStatus = (entry: Entry, { status, pause }: Search): boolean =>
  !status || asShown(entry, pause).status === status;

async function* holding(
  store: Store,
  partitions: readonly Partition[],
  search: Search & { parts: readonly string[] },
  { after, expected = MAX_READ }: Reading,
): Examined {
  const { status, pause, parts } = search;
  const statuses = status === "Waiting" && isAnyPaused(pause) ? [status, "Running" as const] : [status];
  const firstRead = Math.ceil(expected / partitions.length);
  const streams = partitions.flatMap((partition) =>
    statuses.map((one) => along(store, queryFor(partition, one, parts), after, firstRead)),
  );
  let last: Entry | undefined;
  for await (const entry of merged(streams)) {
    // The searches of two statuses may both bring it.
    if (entry.id === last?.id) continue;
    last = entry;
    const text = parts.length > 0 ? searchedText(entry) : "";
    yield { entry, isMatch: hasStatus(entry, search) && parts.every((part) => text.includes(part)) };
  }
}

/** One or two letters are looked for within words too, if no word begins with them. */
async function partsFor(store: Store, partitions: readonly Partition[], search: Search): Promise<string[]> {
  const [parts, loose] = [partsOf(search.search ?? ""), partsOf(search.search ?? "", true)];
  if (parts.join() === loose.join()) return parts;
  let count = 0;
  for await (const { isMatch } of holding(store, partitions, { ...search, parts }, { expected: 1 }))
    if (isMatch || ++count === MAX_EXAMINED) return parts;
  return loose;
}

async function* examined(
  store: Store,
  partitions: readonly Partition[],
  search: Search,
  reading: Reading,
): Examined {
  const typed = search.search?.trim() ?? "";
  const named = ENTRY_ID.test(typed) ? await store.get("generations", typed) : undefined;
  if (named && partitions.some((partition) => isOn(named, partition))) {
    if (!reading.after) yield { entry: named, isMatch: hasStatus(named, search) };
    return;
  }
  const parts = await partsFor(store, partitions, search);
  if (!typed || parts.length > 0) yield* holding(store, partitions, { ...search, parts }, reading);
}

/** Newest first. No entry may be on two of the partitions. */
export async function* findEntries(
  store: Store,
  partitions: readonly Partition[],
  search: Search,
): AsyncGenerator<Entry> {
  for await (const { entry, isMatch } of examined(store, partitions, search, {})) if (isMatch) yield entry;
}

/** Up to `size` of the same. There may be more, even after a short page, if `next` is set. */
export async function findPage(
  store: Store,
  partitions: readonly Partition[],
  search: Search,
  { after, size }: { after?: Cursor | undefined; size: number },
): Promise<{ entries: Entry[]; next: Cursor | undefined }> {
  const entries: Entry[] = [];
  let next: Cursor | undefined;
  let count = 0;
  for await (const { entry, isMatch } of examined(store, partitions, search, { after, expected: size + 1 })) {
    if ((isMatch && entries.length === size) || count++ === MAX_EXAMINED) return { entries, next };
    if (isMatch) entries.push(entry);
    next = { logOrder: entry.logOrder, id: entry.id };
  }
  return { entries, next: undefined };
}
