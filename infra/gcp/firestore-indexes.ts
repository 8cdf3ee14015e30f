import type { QueryDeclaration } from "../../app/core/ports/queries.ts";
import { COLLECTIONS, type Collection } from "../../schemas/stored.ts";
import { DECLARATIONS, QUERIED_FIELDS } from "../store/query.ts";
import {
  CONSOLE_FILTERS,
  READABLE_FIELDS,
  TERMS_FIELD,
  TTL_COLLECTIONS,
  TTL_FIELD,
} from "./firestore-fields.ts";

/** The array whose members a query's index holds, if any. */
export const arrayOf = ({ contains, isSearch }: QueryDeclaration): string | undefined =>
  isSearch ? TERMS_FIELD : contains;

export const isComposite = (query: QueryDeclaration): boolean => !!(query.equal?.length || arrayOf(query));

function compositeIndex(query: QueryDeclaration): object {
  const { collection, equal = [], orderBy, descending } = query;
  const contains = arrayOf(query);
  return {
    collectionGroup: collection,
    queryScope: "COLLECTION",
    fields: [
      ...equal.map((fieldPath) => ({ fieldPath, order: "ASCENDING" })),
      ...(contains ? [{ fieldPath: contains, arrayConfig: "CONTAINS" }] : []),
      { fieldPath: orderBy, order: descending ? "DESCENDING" : "ASCENDING" },
    ],
  };
}

/** Those that grow with every record. An exemption takes minutes to deploy, which the others would not repay. */
const LARGE: readonly Collection[] = ["generations", "records", "markers", "names", "sheetRows", "replays"];
/** The fields that keep an index of their own. */
export const singlyIndexed = (collection: Collection): string[] =>
  Object.values(DECLARATIONS)
    .filter((query) => query.collection === collection && !isComposite(query))
    .map(({ orderBy }) => orderBy)
    .concat(collection === "generations" ? CONSOLE_FILTERS : []);

/**
 * Firestore indexes each field by itself unless it is exempted, which leaves composite indexes as they are.
 * Such an index costs storage, and one on a time limits the rate of writes.
 */
function fieldOverrides(collectionGroup: Collection): object[] {
  const isLog = collectionGroup === "generations";
  const needed = singlyIndexed(collectionGroup);
  const fields = new Set([
    "json",
    "format",
    ...QUERIED_FIELDS[collectionGroup],
    ...(isLog ? [...READABLE_FIELDS, TERMS_FIELD] : []),
  ]);
  return [
    ...[...fields]
      .filter((field) => LARGE.includes(collectionGroup) && !needed.includes(field))
      .map((fieldPath) => ({ collectionGroup, fieldPath, indexes: [] })),
    ...(TTL_COLLECTIONS.includes(collectionGroup)
      ? [{ collectionGroup, fieldPath: TTL_FIELD, ttl: true, indexes: [] }]
      : []),
  ];
}

/** What `firestore.indexes.json` holds. `npm test -- firestore-indexes --update` rewrites that file. */
export function firestoreIndexes(): { indexes: object[]; fieldOverrides: object[] } {
  return {
    indexes: Object.values(DECLARATIONS).filter(isComposite).map(compositeIndex),
    fieldOverrides: COLLECTIONS.flatMap(fieldOverrides),
  };
}
