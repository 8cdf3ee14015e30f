import type { Store } from "../../../app/core/ports/store.ts";
import { termsOfEntry } from "../../../app/core/search-terms.ts";
import { decodeDocument, queriedValues, type ReadJson } from "../../../infra/store/documents.ts";
import { type CheckedQuery, checkQuery } from "../../../infra/store/query.ts";
import { collectWrites, readerOf, type Writes } from "../../../infra/store/transaction.ts";
import { COLLECTIONS, type Collection } from "../../../schemas/stored.ts";

interface Row {
  id: string;
  json: string;
  queried: Record<string, any>;
}

/** The way between a process and the database. */
export interface Wire {
  read(): Promise<void>;
  /** `commit` is false if what the transaction read has changed since. It then runs again. */
  write(writes: Writes, commit: () => boolean): Promise<boolean>;
}

const DIRECT: Wire = { read: async () => {}, write: async (_, commit) => commit() };

/** Numbers come before texts, and texts go by code point. */
function compare(one: string | number, other: string | number) {
  if (typeof one === "number") return typeof other === "number" ? one - other : -1;
  return typeof other === "number" ? 1 : Buffer.compare(Buffer.from(one), Buffer.from(other));
}

function select(rows: Iterable<Row>, query: CheckedQuery) {
  const { equal = [], contains, terms, where, orderBy, descending, upTo, after, limit } = query;
  const order = (one: { place: string | number; id: string }, other: typeof one) =>
    (compare(one.place, other.place) || compare(one.id, other.id)) * (descending ? -1 : 1);
  return [...rows]
    .filter(({ queried }) => orderBy in queried && equal.every((field) => queried[field] === where[field]))
    .filter(({ queried }) => !contains || queried[contains]?.includes(where[contains]))
    .filter(({ json }) => terms.every((term) => [...termsOfEntry(JSON.parse(json))].includes(term)))
    .map(({ id, json, queried }) => ({ id, json, place: queried[orderBy] }))
    .filter(({ place }) => upTo === undefined || (typeof place === typeof upTo && compare(place, upTo) <= 0))
    .filter((row) => !after || order(row, after) > 0)
    .sort(order)
    .slice(0, limit);
}

/** Its transactions are optimistic, so a process that dies or freezes in one holds no lock. */
export function memoryDatabase() {
  const tables = Object.fromEntries(COLLECTIONS.map((name) => [name, new Map()])) as Record<
    Collection,
    Map<string, Row>
  >;
  const readNow: ReadJson = async (collection, ids) => ids.map((id) => tables[collection].get(id)?.json);

  function apply(writes: Writes) {
    for (const { collection, id, json } of writes.values()) {
      if (json === undefined) tables[collection].delete(id);
      else tables[collection].set(id, { id, json, queried: queriedValues(collection, JSON.parse(json)) });
    }
  }

  const connect = (wire = DIRECT): Store => ({
    ...readerOf((collection, ids) => wire.read().then(() => readNow(collection, ids))),
    async query(name, options) {
      const query = checkQuery(name, options);
      await wire.read();
      return select(tables[query.collection].values(), query).map(({ json }) =>
        decodeDocument(query.collection, json),
      );
    },
    async transact(work) {
      for (;;) {
        const checks: (() => boolean)[] = [];
        const { result, writes } = await collectWrites((collection, ids) => {
          for (const id of ids) {
            const row = tables[collection].get(id);
            checks.push(() => tables[collection].get(id) === row);
          }
          return readNow(collection, ids);
        }, work);
        const commit = () => {
          const isCurrent = checks.every((isUnchanged) => isUnchanged());
          if (isCurrent) apply(writes);
          return isCurrent;
        };
        if (await wire.write(writes, commit)) return result;
      }
    },
    close: async () => {},
  });

  const all = (collection: Collection): any[] =>
    [...tables[collection].values()].map(({ json }) => JSON.parse(json));
  return { connect, all };
}
