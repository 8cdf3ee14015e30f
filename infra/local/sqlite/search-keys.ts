import { PENDING, PLACES, TERMS } from "./search-schema.ts";
import type { Tables } from "./tables.ts";

/** Between neighbours, which leaves room for documents that arrive out of order. */
const STEP = 4096;
/** Documents are moved on until this much is free for each. */
const LEAST_STEP = 16;

export interface Place {
  place: string | number;
  id: string;
}

type Keyed = Place & { key: number };

const COLUMNS = "json_object('key', key, 'place', place, 'id', id) AS json";

/** The nearest indexed documents before or after a place. */
function beside(tables: Tables, side: "<" | ">", { place, id }: Place, limit: number): Keyed[] {
  const direction = side === "<" ? "DESC" : "ASC";
  const sql = `SELECT ${COLUMNS} FROM ${PLACES} WHERE (place, id) ${side} (?1 ->> 0, ?1 ->> 1)
    ORDER BY place ${direction}, id ${direction} LIMIT ?1 ->> 2`;
  return tables.select(sql, JSON.stringify([place, id, limit])).map((json) => JSON.parse(json));
}

export const keyBefore = (tables: Tables, place: Place): number => beside(tables, "<", place, 1)[0]?.key ?? 0;

/**
 * Rising keys for `count` documents that stand together at this place. Where there is no room, the documents that follow
 * are made pending again, twice as many at each try.
 */
export function keysAt(tables: Tables, place: Place, count: number): number[] {
  const before = keyBefore(tables, place);
  for (let moved = 0; ; moved = moved * 2 || 1) {
    const following = beside(tables, ">", place, moved + 1);
    const limit = following[moved]?.key ?? Number.POSITIVE_INFINITY;
    // They keep to the start of the room, since the next to arrive most likely comes after them.
    const step = Math.min(STEP, Math.floor((limit - before) / (count + moved + LEAST_STEP)));
    if (step < (moved > 0 ? LEAST_STEP : 1)) continue;
    for (const { key } of following.slice(0, moved)) {
      tables.run(`INSERT INTO ${PENDING} SELECT place, id FROM ${PLACES} WHERE key = ?`, [key]);
      tables.run(`DELETE FROM ${TERMS} WHERE rowid = CAST(? AS INTEGER)`, [key]);
      tables.run(`DELETE FROM ${PLACES} WHERE key = ?`, [key]);
    }
    return Array.from({ length: count }, (_, index) => before + step * (index + 1));
  }
}
