import type { Collection } from "../../../schemas/stored.ts";
import type { Write } from "../../store/transaction.ts";
import type { Database, Statement } from "./database.ts";

const MANY_IDS = 4;
/** How many documents one statement writes. Starting a statement costs as much as writing a document. */
const STRIDES = [64, 8, 1];

/** The statements on documents. Each is prepared when it is first needed. */
export class Tables {
  readonly #database: Database;
  readonly #statements = new Map<string, Statement>();

  constructor(database: Database) {
    this.#database = database;
  }

  /** Each document's JSON, in the order of `ids`. */
  read(collection: Collection, ids: readonly string[]): (string | undefined)[] {
    if (ids.length < MANY_IDS) {
      const get = this.#prepared(`SELECT json FROM "${collection}" WHERE id = ?`);
      return ids.map((id) => (get.get([id]) as { json: string } | undefined)?.json);
    }
    const found = new Array<string | undefined>(ids.length).fill(undefined);
    const select = `SELECT wanted.key || stored.json AS json
      FROM json_each(?) AS wanted CROSS JOIN "${collection}" AS stored ON stored.id = wanted.value`;
    for (const line of this.select(select, JSON.stringify(ids)))
      found[Number.parseInt(line, 10)] = line.slice(line.indexOf("{"));
    return found;
  }

  /** The column `json`, as one result, since each that the driver hands over costs more than finding it. */
  select(sql: string, values: string): string[] {
    // JSON has no line breaks.
    const joined = this.#prepared(`SELECT group_concat(json, char(10)) AS lines FROM (${sql})`);
    return (joined.get([values]) as { lines: string | null }).lines?.split("\n") ?? [];
  }

  /** Changes whenever another connection has written. */
  version(): number {
    return (this.#prepared("PRAGMA data_version").get([]) as { data_version: number }).data_version;
  }

  /** Each document comes at most once. */
  write(writes: Iterable<Write>): void {
    const values = new Map<Collection, string[]>();
    for (const { collection, id, json } of writes) {
      if (json === undefined) this.#prepared(`DELETE FROM "${collection}" WHERE id = ?`).run([id]);
      else if (values.has(collection)) values.get(collection)?.push(id, json);
      else values.set(collection, [id, json]);
    }
    for (const [collection, left] of values) {
      for (const stride of STRIDES) {
        if (left.length < stride * 2) continue;
        const set = this.#prepared(
          `INSERT INTO "${collection}" VALUES (?, ?)${", (?, ?)".repeat(stride - 1)}
           ON CONFLICT DO UPDATE SET json = excluded.json`,
        );
        while (left.length >= stride * 2) set.run(left.splice(0, stride * 2));
      }
    }
  }

  #prepared(sql: string): Statement {
    const statement = this.#statements.get(sql) ?? this.#database.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }
}
