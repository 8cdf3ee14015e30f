import type { Collection } from "../../schemas/stored.ts";
import { DECLARATIONS } from "../store/query.ts";
import { arrayOf, isComposite, singlyIndexed } from "./firestore-indexes.ts";

// After https://firebase.google.com/docs/firestore/storage-size.

type Fields = Record<string, unknown>;

/** What Google adds to a document and to an index entry, and to a document's name. */
const OVERHEAD = 32;
const NAME_OVERHEAD = 16;

const sum = (numbers: readonly number[]): number => numbers.reduce((total, one) => total + one, 0);

function valueBytes(value: unknown): number {
  if (typeof value === "string") return Buffer.byteLength(value) + 1;
  if (Array.isArray(value)) return sum(value.map(valueBytes));
  return typeof value === "boolean" ? 1 : 8;
}

/** A time is written as a Date, and read as a Timestamp. */
const comparable = (value: unknown): unknown => (value as { toDate?(): Date }).toDate?.() ?? value;

/** The size of the values in each of a document's index entries, by a key that tells it from any other entry. */
function indexEntries(collection: Collection, fields: Fields): Map<string, number> {
  const entries = new Map<string, number>();
  const add = (index: string, values: readonly unknown[]): void => {
    if (!values.includes(undefined))
      entries.set(JSON.stringify([index, values.map(comparable)]), valueBytes(values));
  };
  for (const field of singlyIndexed(collection))
    for (const order of ["ascending", "descending"]) add(order, [field, fields[field]]);
  for (const [name, query] of Object.entries(DECLARATIONS)) {
    if (query.collection !== collection || !isComposite(query)) continue;
    const values = [...(query.equal ?? []), query.orderBy].map((field) => fields[field]);
    const array = arrayOf(query);
    if (!array) add(name, values);
    else for (const item of (fields[array] ?? []) as unknown[]) add(name, [...values, item]);
  }
  return entries;
}

/**
 * What one change counts towards a transaction's 10 MiB: the document that is written, or else the one that is deleted,
 * and each index entry that comes or goes. An absent document has no fields.
 */
export function changeBytes(
  collection: Collection,
  id: string,
  before: Fields | undefined,
  after: Fields | undefined,
): number {
  const name = valueBytes([collection, id]) + NAME_OVERHEAD;
  const [old, now] = [indexEntries(collection, before ?? {}), indexEntries(collection, after ?? {})];
  const changed = [...old, ...now].filter(([key]) => old.has(key) !== now.has(key));
  const sizes = [valueBytes(Object.entries(after ?? before ?? {})), ...changed.map(([, bytes]) => bytes)];
  return sum(sizes) + sizes.length * (name + OVERHEAD);
}
