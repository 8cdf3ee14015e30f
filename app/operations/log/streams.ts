import type { Entry, Status } from "../../../schemas/stored.ts";
import type { Store } from "../../core/ports/store.ts";
import { termsOfSearch } from "../../core/search-terms.ts";
import type { Partition } from "./partitions.ts";

export const MAX_READ = 200;

/** A place in the log, which stays good whatever is added or removed. */
export type Cursor = Pick<Entry, "logOrder" | "id">;

export function queryFor(partition: Partition, status: Status | undefined, parts: readonly string[]) {
  const prefix = partition.workflowId ? "ofWorkflow" : partition.keyOwner && "ofKeyOwner";
  const terms = termsOfSearch(parts, status);
  if (terms.length > 0)
    return {
      name: prefix ? (`${prefix}Search` as const) : "search",
      where: { ...partition },
      terms,
    } as const;
  if (status)
    return {
      name: prefix ? (`${prefix}InStatus` as const) : "inStatus",
      where: { ...partition, status },
    } as const;
  return { name: prefix || "log", where: { ...partition } } as const;
}

/** A query's entries, read in growing pages. */
export async function* along(
  store: Store,
  { name, ...filters }: ReturnType<typeof queryFor>,
  after: Cursor | undefined,
  firstRead: number,
): AsyncGenerator<Entry, undefined> {
  for (let limit = firstRead, last = after; ; limit = Math.min(limit * 2, MAX_READ)) {
    const page = await store.query(name, { ...filters, limit, after: last as Entry | undefined });
    yield* page;
    if (page.length < limit) return;
    last = page.at(-1);
  }
}

const isNewer = (one: Cursor, other: Cursor): boolean =>
  one.logOrder === other.logOrder ? one.id > other.id : one.logOrder > other.logOrder;

export async function* merged(streams: AsyncGenerator<Entry, undefined>[]): AsyncGenerator<Entry> {
  const heads = await Promise.all(
    streams.map(async (stream) => ({ stream, entry: (await stream.next()).value })),
  );
  for (;;) {
    let newest: (typeof heads)[number] | undefined;
    for (const head of heads)
      if (head.entry && (!newest?.entry || isNewer(head.entry, newest.entry))) newest = head;
    if (!newest?.entry) return;
    yield newest.entry;
    newest.entry = (await newest.stream.next()).value;
  }
}
