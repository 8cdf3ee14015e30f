import type { CheckedQuery } from "../../store/query.ts";
import { columnOf, indexName, membersTable } from "./schema.ts";

/** Every number sorts before every text, whereas a bound in Firestore matches only its own type. */
const FIRST_TEXT = "''";

/**
 * The SQL for one page of a query, and its single parameter. The values go in as JSON, like the
 * documents, so that SQLite rounds a fraction in the same way on both sides of a comparison.
 */
export function selectPage(query: CheckedQuery): { sql: string; values: string } {
  const { collection, equal = [], contains, orderBy, descending, where, upTo, after, limit } = query;
  const values: unknown[] = [];
  const bind = (value: unknown): string => `?1 ->> ${values.push(value) - 1}`;

  const [source, place, id] = contains
    ? [`${membersTable(query)} AS entry CROSS JOIN "${collection}" USING (id)`, "place", "entry.id"]
    : [`"${collection}" INDEXED BY ${indexName(query)}`, columnOf(orderBy), "id"];

  const filters = [`${place} IS NOT NULL`];
  for (const field of equal) filters.push(`${columnOf(field)} = ${bind(where[field])}`);
  if (contains) filters.push(`member = ${bind(where[contains])}`);
  if (upTo !== undefined) filters.push(`${place} <= ${bind(upTo)}`);
  if (typeof upTo === "string") filters.push(`+(${place}) >= ${FIRST_TEXT}`);

  const [beyond, direction] = descending ? ["<", "DESC"] : [">", "ASC"];
  const firstBy = (...keys: string[]): string =>
    `ORDER BY ${keys.map((key) => `${key} ${direction}`).join(", ")} LIMIT ${bind(limit)}`;
  const select = (...more: string[]): string =>
    `SELECT json, ${place}, ${id} FROM ${source} WHERE ${[...filters, ...more].join(" AND ")}`;
  if (!after) return { sql: `${select()} ${firstBy(place, id)}`, values: JSON.stringify(values) };

  // Two seeks, because SQLite would scan all ties for a comparison of (expression, id) pairs.
  const ties = `${select(`${place} = ${bind(after.place)}`, `${id} ${beyond} ${bind(after.id)}`)} ${firstBy(id)}`;
  const rest = `${select(`${place} ${beyond} ${bind(after.place)}`)} ${firstBy(place, id)}`;
  const sql = `SELECT * FROM (${ties}) UNION ALL SELECT * FROM (${rest}) ${firstBy("2", "3")}`;
  return { sql, values: JSON.stringify(values) };
}
