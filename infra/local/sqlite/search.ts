import { termsOfEntry } from "../../../app/core/search-terms.ts";
import { decodeDocument } from "../../store/documents.ts";
import { type CheckedQuery, DECLARATIONS } from "../../store/query.ts";
import { keyBefore, keysAt, type Place } from "./search-keys.ts";
import { COMPACT_TERMS, PENDING, PLACES, SEARCHED, TERMS } from "./search-schema.ts";
import type { Tables } from "./tables.ts";

/** Other transactions get their turn after each. */
const BATCH = 500;

const FILTERS = [...new Set(Object.values(DECLARATIONS).flatMap((one) => (one.isSearch && one.equal) || []))];

/** A filter is one more term, so that the index answers all of a query. */
const termOf = (field: string, value: unknown): string => Buffer.from(`${field} ${value}`).toString("hex");

function termsIn(json: string): string {
  const document = decodeDocument<never>(SEARCHED, json);
  const filters = FILTERS.flatMap((field) => (field in document ? termOf(field, document[field]) : []));
  return [...termsOfEntry(document), ...filters].join(" ");
}

export const hasPending = (tables: Tables): boolean =>
  tables.select(`SELECT 1 AS json FROM ${PENDING} LIMIT ?`, "1").length > 0;

/** Indexes some of the pending documents, within the caller's transaction, and gives how many. */
export function indexPending(tables: Tables): number {
  const before = `SELECT key FROM ${PLACES} AS known WHERE (known.place, known.id) < (own.place, own.id)
    ORDER BY known.place DESC, known.id DESC LIMIT 1`;
  const pending: (Place & { before: number })[] = tables
    .select(
      `SELECT json_object('place', place, 'id', id, 'before', coalesce((${before}), 0)) AS json
       FROM ${PENDING} AS own ORDER BY place, id LIMIT ?`,
      String(BATCH),
    )
    .map((json) => JSON.parse(json));
  // No indexed document stands between those of one run.
  const runs = new Map<number, Place[]>();
  for (const one of pending) if (!runs.get(one.before)?.push(one)) runs.set(one.before, [one]);

  for (const run of runs.values()) {
    const keys = keysAt(tables, run[0] as Place, run.length);
    const documents = tables.read(
      SEARCHED,
      run.map(({ id }) => id),
    );
    const rows = run.map(({ place, id }, index) => [keys[index], place, id]);
    const each = "FROM json_each(?)";
    tables.run(`INSERT INTO ${PLACES} SELECT value ->> 0, value ->> 1, value ->> 2 ${each}`, [
      JSON.stringify(rows),
    ]);
    tables.run(`DELETE FROM ${PENDING} WHERE (place, id) IN (SELECT value ->> 1, value ->> 2 ${each})`, [
      JSON.stringify(rows),
    ]);
    tables.run(`INSERT INTO ${TERMS} (rowid, terms) SELECT value ->> 0, value ->> 1 ${each}`, [
      JSON.stringify(documents.map((json = "{}", index) => [keys[index], termsIn(json)])),
    ]);
  }
  return pending.length;
}

/** A search looks in each batch's part of the index, so they are joined once it has grown by a tenth at one go. */
export function compactAfter(tables: Tables, added: number): void {
  if (added < BATCH) return;
  const [total] = tables.select(`SELECT count(*) AS json FROM ${PLACES} LIMIT ?`, "1");
  if (added * 10 >= Number(total)) tables.run(COMPACT_TERMS, []);
}

/** The JSON of one page of a search, among the documents that are indexed. */
export function searchPage(
  tables: Tables,
  { equal = [], where, terms, after, limit }: CheckedQuery,
): string[] {
  const all = [...terms, ...equal.map((field) => termOf(field, where[field]))];
  const match = all.map((term) => `"${term.replaceAll('"', '""')}"`).join(" ");
  const last = after ? keyBefore(tables, after) : Number.MAX_SAFE_INTEGER;
  return tables.select(
    `SELECT json FROM (
       SELECT rowid AS key FROM ${TERMS} WHERE ${TERMS} MATCH (?1 ->> 0) AND rowid <= (?1 ->> 1)
       ORDER BY rowid DESC LIMIT ?1 ->> 2
     ) AS found CROSS JOIN ${PLACES} USING (key) CROSS JOIN "${SEARCHED}" USING (id) ORDER BY found.key DESC`,
    JSON.stringify([match, last, limit]),
  );
}
