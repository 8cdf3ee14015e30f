import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type Libsql from "libsql";
import { ProblemError } from "../../../schemas/problem.ts";
import { keepPrivate, makePrivateFolder, PRIVATE_FILE } from "../private-folder.ts";

export type Database = Libsql.Database;
export type Statement = Libsql.Statement<unknown[]>;

const POLL_MS = 20;

const codeOf = (error: unknown): string => String((error as { code?: unknown } | undefined)?.code);

export async function openDatabase(file: string): Promise<Database> {
  const { default: Database } = await import("libsql");
  makePrivateFolder(dirname(file));
  try {
    const database = new Database(file);
    // Its journal gets the same rights.
    keepPrivate(file, PRIVATE_FILE);
    return database;
  } catch (error) {
    throw new ProblemError(
      { place: file, cause: "It cannot be opened.", fix: "Choose a folder that you may write to." },
      { cause: error },
    );
  }
}

/** Tries until no other connection is in the way. SQLite's own waiting would block the event loop. */
export async function whenFree<T>(attempt: () => T, onWait?: () => void): Promise<T> {
  for (let tries = 0; ; tries++) {
    try {
      return attempt();
    } catch (error) {
      if (!codeOf(error).startsWith("SQLITE_BUSY")) throw error;
    }
    if (tries === 0) onWait?.();
    // Uneven, so that two waiters do not keep colliding.
    await sleep(1 + Math.random() * POLL_MS);
  }
}

const EXPLANATIONS: [code: RegExp, cause: string, fix: string][] = [
  [
    /^SQLITE_(NOTADB|CORRUPT)/,
    "It is damaged, or is not Paperline's.",
    "Restore it from a backup. Starting afresh in another folder makes and sends everything again.",
  ],
  [
    /^SQLITE_(FULL|IOERR_(WRITE|SHMSIZE|SHMOPEN|FSYNC|TRUNCATE))/,
    "The disk is full, or failed a write.",
    "Free some space and run again.",
  ],
  [/^SQLITE_(READONLY|CANTOPEN|PERM)/, "It cannot be written to.", "Choose a folder that you may write to."],
];

/** As a problem where the user can mend it, and otherwise as it is. */
export function explainDatabaseError(error: unknown, file: string): unknown {
  const found = EXPLANATIONS.find(([code]) => code.test(codeOf(error)));
  return found ? new ProblemError({ place: file, cause: found[1], fix: found[2] }, { cause: error }) : error;
}

/** Ends the open transaction. SQLite rolls some back by itself, and the driver's own helper would hide why. */
export function commitAfter(database: Database, write: () => void): void {
  try {
    write();
    database.exec("COMMIT");
  } catch (error) {
    if (database.inTransaction) database.exec("ROLLBACK");
    throw error;
  }
}

/** Within the open transaction, which goes on whether or not this throws. */
export function allOrNothing(database: Database, write: () => void): void {
  database.exec("SAVEPOINT part");
  try {
    write();
    database.exec("RELEASE part");
  } catch (error) {
    if (database.inTransaction) database.exec("ROLLBACK TO part; RELEASE part");
    throw error;
  }
}
