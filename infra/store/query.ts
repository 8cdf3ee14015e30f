import { QUERIES, type QueryDeclaration, type QueryName } from "../../app/core/ports/queries.ts";
import type { QueryOptions } from "../../app/core/ports/store.ts";
import { COLLECTIONS, type Collection } from "../../schemas/stored.ts";

export const DECLARATIONS: Record<QueryName, QueryDeclaration> = QUERIES;

/** The fields that `where` must give, in the order of the query's index. */
export const filterFields = ({ equal = [], contains }: QueryDeclaration): string[] =>
  contains ? [...equal, contains] : [...equal];

function queriedFields(collection: Collection): readonly string[] {
  const queries = Object.values(DECLARATIONS).filter((query) => query.collection === collection);
  return [...new Set(queries.flatMap((query) => [...filterFields(query), query.orderBy]))];
}

/** What some query filters or orders by. */
export const QUERIED_FIELDS = Object.fromEntries(
  COLLECTIONS.map((collection) => [collection, queriedFields(collection)]),
) as Record<Collection, readonly string[]>;

export interface CheckedQuery extends QueryDeclaration {
  where: Record<string, string>;
  terms: readonly string[];
  upTo: string | number | undefined;
  after: { place: string | number; id: string } | undefined;
  limit: number;
}

/** Refuses any use that the declaration does not cover, since Firestore would have no index for it. */
export function checkQuery<Q extends QueryName>(name: Q, options: QueryOptions<Q>): CheckedQuery {
  const declaration = DECLARATIONS[name];
  const { where = {}, terms = [], upTo, limit, after } = options;
  const fields = filterFields(declaration);
  if (Object.keys(where).length !== fields.length || fields.some((field) => where[field] === undefined)) {
    throw new TypeError(`The query "${name}" filters by exactly [${fields.join(", ")}].`);
  }
  if (declaration.isSearch ? terms.length === 0 || upTo !== undefined : terms.length > 0) {
    throw new TypeError(
      `The query "${name}" takes ${declaration.isSearch ? "terms, and no bound" : "no terms"}.`,
    );
  }
  if (!Number.isInteger(limit) || limit < 0 || limit >= 2 ** 31) {
    throw new RangeError(`The query "${name}" cannot take a limit of ${limit}.`);
  }
  if (!after) return { ...declaration, where, terms, upTo, limit, after };

  const place: unknown = Reflect.get(after, declaration.orderBy);
  if (typeof place !== "string" && typeof place !== "number") {
    throw new TypeError(`The query "${name}" cannot go on from a document without ${declaration.orderBy}.`);
  }
  return { ...declaration, where, terms, upTo, limit, after: { place, id: after.id } };
}
