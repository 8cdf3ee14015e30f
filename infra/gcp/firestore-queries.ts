import { FieldPath, type Firestore, type Query } from "@google-cloud/firestore";
import type { CheckedQuery } from "../store/query.ts";
import { TERMS_FIELD } from "./firestore-fields.ts";

/** Counting this many index entries is billed as one read. */
const MAX_COUNTED = 1000;
const MAX_TRIED = 12;

/** `term` is the one that a search goes by. */
export function page(firestore: Firestore, checked: CheckedQuery, term: string | undefined): Query {
  const { collection, equal = [], contains, orderBy, descending, where, upTo, after, limit } = checked;
  const direction = descending ? "desc" : "asc";
  let query: Query = firestore.collection(collection);
  for (const field of equal) query = query.where(field, "==", where[field]);
  if (contains) query = query.where(contains, "array-contains", where[contains]);
  if (term !== undefined) query = query.where(TERMS_FIELD, "array-contains", term);
  if (upTo !== undefined) query = query.where(orderBy, "<=", upTo);
  query = query.orderBy(orderBy, direction).orderBy(FieldPath.documentId(), direction).limit(limit);
  return after ? query.startAfter(after.place, after.id) : query;
}

/** Firestore can ask an array for only one member, so a search goes by the term that the fewest documents have. */
export async function rarestTerm(
  firestore: Firestore,
  query: CheckedQuery,
  onReads: (reads: number) => void,
): Promise<string | undefined> {
  const { terms } = query;
  if (terms.length < 2) return terms[0];
  // Spread over the whole search, back from its last.
  const stride = Math.ceil(terms.length / MAX_TRIED);
  const tried = terms.toReversed().filter((_, index) => index % stride === 0);
  const counts = await Promise.all(
    tried.map(async (term) => {
      const counted = await page(firestore, { ...query, limit: MAX_COUNTED }, term)
        .count()
        .get();
      return counted.data().count;
    }),
  );
  onReads(tried.length);
  return tried[counts.indexOf(Math.min(...counts))];
}
