import { createHash } from "node:crypto";
import type { QueryDeclaration } from "../../../app/core/ports/queries.ts";
import type { Collection } from "../../../schemas/stored.ts";
import { COLLECTIONS } from "../../../schemas/stored.ts";
import { DECLARATIONS } from "../../store/query.ts";
import type { Database } from "./database.ts";
import { commitAfter } from "./database.ts";
import { SEARCH_ORDER, searchSchema } from "./search-schema.ts";

const fieldOf = (json: string, field: string): string => `${json} ->> '$.${field}'`;

/** Each queried field has a column, so that a write reads it from the JSON once, and not once for each index. */
export const columnOf = (field: string): string => `"$.${field}"`;

function table(collection: Collection): string {
  const queries = Object.values(DECLARATIONS).filter((query) => query.collection === collection);
  const fields = new Set(queries.flatMap(({ equal = [], orderBy }) => [...equal, orderBy]));
  const columns = [...fields].map((field) => `, ${columnOf(field)} AS (${fieldOf("json", field)}) STORED`);
  const documents = "id TEXT PRIMARY KEY NOT NULL, json TEXT NOT NULL";
  const plain = `CREATE TABLE IF NOT EXISTS "${collection}" (${documents});`;
  // SQLite cannot add such a column to a table.
  return columns.length === 0
    ? plain
    : `${plain}
    ALTER TABLE "${collection}" RENAME TO earlier;
    CREATE TABLE "${collection}" (${documents}${columns.join("")});
    INSERT INTO "${collection}" SELECT id, json FROM earlier;
    DROP TABLE earlier;`;
}

export const indexName = ({ collection, equal = [], orderBy }: QueryDeclaration): string =>
  `"index:${[collection, ...equal, orderBy].join(":")}"`;

export const membersTable = ({ collection, contains, orderBy }: QueryDeclaration): string =>
  `"index:${collection}:${contains}[]:${orderBy}"`;

/** Holds only the documents that the query could find, since every write of one rewrites its place in each index. */
function plainIndex(query: QueryDeclaration): string {
  const fields = [...(query.equal ?? []), query.orderBy].map(columnOf);
  return `CREATE INDEX ${indexName(query)} ON "${query.collection}" (${fields.join(", ")}, id)
    WHERE ${fields.map((field) => `${field} IS NOT NULL`).join(" AND ")};`;
}

/** SQLite cannot index an array, so triggers keep a table with a row for each member. */
function membersIndex(query: QueryDeclaration): string {
  const { collection, contains = "", orderBy } = query;
  const table = membersTable(query);
  const trigger = (event: string): string => `CREATE TRIGGER ${table.slice(0, -1)}:${event}" AFTER ${event}`;
  const members = (row: string): string => `json_each(${row}.json, '$.${contains}')`;
  const changed = (field: string): string =>
    field === contains
      ? `${fieldOf("old.json", field)} IS NOT ${fieldOf("new.json", field)}`
      : `old.${columnOf(field)} IS NOT new.${columnOf(field)}`;
  const add = (from = ""): string => `INSERT INTO ${table}
    SELECT value, ${fieldOf("new.json", orderBy)}, new.id FROM ${from}${members("new")}
    WHERE ${fieldOf("new.json", orderBy)} IS NOT NULL ON CONFLICT DO NOTHING;`;
  const remove = (keep = "FALSE"): string => `DELETE FROM ${table}
    WHERE member IN (SELECT value FROM ${members("old")} WHERE NOT (${keep}))
    AND place = ${fieldOf("old.json", orderBy)} AND id = old.id;`;
  const stays = `NOT (${changed(orderBy)}) AND value IN (SELECT value FROM ${members("new")})`;
  return `CREATE TABLE ${table} (member, place, id TEXT, PRIMARY KEY (member, place, id)) WITHOUT ROWID;
    ${add(`"${collection}" AS new, `)}
    ${trigger("INSERT")} ON "${collection}" BEGIN ${add()} END;
    ${trigger("DELETE")} ON "${collection}" BEGIN ${remove()} END;
    ${trigger("UPDATE")} ON "${collection}" WHEN ${changed(contains)} OR ${changed(orderBy)}
      BEGIN ${remove(stays)} ${add()} END;`;
}

const SCHEMA = [
  ...COLLECTIONS.map(table),
  ...new Set(
    Object.values(DECLARATIONS)
      .filter(({ isSearch }) => !isSearch)
      .map((query) => (query.contains ? membersIndex(query) : plainIndex(query))),
  ),
  searchSchema(columnOf(SEARCH_ORDER)),
].join("\n");

const FINGERPRINT = createHash("sha256").update(SCHEMA).digest().readInt32BE();

const isCurrent = (database: Database): boolean =>
  (database.prepare("PRAGMA user_version").get() as { user_version: number }).user_version === FINGERPRINT;

/** Makes the tables, and rebuilds the indexes from the documents when the declared queries have changed. */
export function ensureSchema(database: Database): void {
  if (isCurrent(database)) return;
  database.exec("BEGIN IMMEDIATE");
  commitAfter(database, () => {
    if (isCurrent(database)) return;
    // A virtual table goes first, and takes its own tables with it.
    const derived = database
      .prepare("SELECT type, name FROM sqlite_schema WHERE name LIKE 'index:%' ORDER BY rootpage")
      .all();
    for (const { type, name } of derived as { type: string; name: string }[]) {
      database.exec(`DROP ${type} IF EXISTS "${name}"`);
    }
    database.exec(`${SCHEMA} PRAGMA user_version = ${FINGERPRINT};`);
  });
}
