import { dirname } from "node:path";
import type { Store } from "../../app/core/ports/store.ts";
import { decodeDocument, type ReadJson } from "../store/documents.ts";
import { type CheckedQuery, checkQuery } from "../store/query.ts";
import { readerOf } from "../store/transaction.ts";
import { stampFolder } from "./folder-format.ts";
import {
  commitAfter,
  type Database,
  explainDatabaseError,
  openDatabase,
  whenFree,
} from "./sqlite/database.ts";
import { type Committer, groupCommits } from "./sqlite/group-commit.ts";
import { withRecentDocuments } from "./sqlite/recent.ts";
import { ensureSchema } from "./sqlite/schema.ts";
import { intersect, selectPage } from "./sqlite/select.ts";
import { Tables } from "./sqlite/tables.ts";

const SETTINGS = `
  PRAGMA journal_mode = WAL;
  PRAGMA synchronous = NORMAL;
  PRAGMA fullfsync = ON;
  PRAGMA cache_size = -32000;
  PRAGMA temp_store = MEMORY;
  PRAGMA wal_autocheckpoint = 8000;`;

/** Several processes may use one file, unless one says that it alone writes. Readers never wait for a writer. */
export async function openSqliteStore(file: string, { isSoleWriter = false } = {}): Promise<Store> {
  stampFolder(dirname(file));
  const database = await openDatabase(file);
  try {
    await whenFree(() => {
      database.exec(SETTINGS);
      ensureSchema(database);
    });
    return sqliteStore(database, file, isSoleWriter);
  } catch (error) {
    database.close();
    throw explainDatabaseError(error, file);
  }
}

function sqliteStore(database: Database, file: string, isSoleWriter: boolean): Store {
  const tables = new Tables(database);
  let flushes = false;

  const use = <T>(action: () => T): Promise<T> =>
    whenFree(() => {
      // The driver aborts the process when a closed connection is used.
      if (!database.open) throw new Error("The store is closed.");
      return action();
    }).catch((error: unknown) => {
      throw explainDatabaseError(error, file);
    });

  const read: ReadJson = (collection, ids) => use(() => tables.read(collection, ids));

  function page<Document>(query: CheckedQuery): Document[] {
    const { sql, values } = selectPage(query);
    return tables.select(sql, values).map((json) => decodeDocument(query.collection, json));
  }

  const direct: Committer = {
    read,
    begin: (durable) =>
      use(() => {
        if (durable !== flushes) database.exec(`PRAGMA synchronous = ${durable ? "FULL" : "NORMAL"}`);
        flushes = durable;
        database.exec("BEGIN IMMEDIATE");
      }),
    commit(writes) {
      try {
        commitAfter(database, () => tables.write(writes.values()));
      } catch (error) {
        throw explainDatabaseError(error, file);
      }
    },
  };
  const committer = isSoleWriter ? withRecentDocuments(direct, () => tables.version()) : direct;
  const { transact, idle } = groupCommits(committer, isSoleWriter);

  return {
    // A record is frozen. For all else, only a transaction notices what another connection has written.
    ...readerOf((collection, ids) => (collection === "records" ? committer : direct).read(collection, ids)),
    transact,
    async query(name, options) {
      const query = checkQuery(name, options);
      return use(() => (query.contains && query.equal ? intersect(query, page) : page(query)) as never[]);
    },
    async close() {
      await idle();
      if (!database.open) return;
      try {
        // The driver really closes only at garbage collection, too late to fold the journal into the file.
        database.exec("PRAGMA wal_checkpoint(TRUNCATE)");
      } catch {
        // On a full disk the journal stays, and has lost nothing.
      }
      database.close();
    },
  };
}
