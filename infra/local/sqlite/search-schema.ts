import { QUERIES } from "../../../app/core/ports/queries.ts";

export const { collection: SEARCHED, orderBy: SEARCH_ORDER } = QUERIES.search;

/** The documents that have been written since the last search. */
export const PENDING = '"index:search:pending"';
/** Gives each indexed document a whole number. Those stand in the documents' order, and are all that FTS5 can sort by. */
export const PLACES = '"index:search:places"';
export const TERMS = '"index:search:terms"';

/** Joins the index's parts, and drops the terms of what has been deleted. */
export const COMPACT_TERMS = `INSERT INTO ${TERMS} (${TERMS}) VALUES ('optimize')`;

/** A search skips whole pages of a common term, and reads through the rest. */
const PAGE_BYTES = 500;

/** Raise it when documents get other terms, so that indexes are built again. */
const EDITION = 1;

/** A write only notes its document, and takes it out of the index if it is there. `place` is the column of its order. */
export function searchSchema(place: string): string {
  const note = (from = ""): string => `INSERT INTO ${PENDING}
    SELECT new.${place}, new.id ${from} WHERE new.${place} IS NOT NULL ON CONFLICT DO NOTHING;`;
  const old = `place = old.${place} AND id = old.id`;
  const forget = `DELETE FROM ${TERMS} WHERE rowid = (SELECT key FROM ${PLACES} WHERE ${old});
    DELETE FROM ${PLACES} WHERE ${old};
    DELETE FROM ${PENDING} WHERE ${old};`;
  const trigger = (event: string): string =>
    `CREATE TRIGGER "index:search:${event}" AFTER ${event} ON "${SEARCHED}"`;
  return `-- Edition ${EDITION}
    CREATE TABLE ${PENDING} (place, id TEXT, PRIMARY KEY (place, id)) WITHOUT ROWID;
    CREATE TABLE ${PLACES} (key INTEGER PRIMARY KEY, place, id TEXT, UNIQUE (place, id));
    CREATE VIRTUAL TABLE ${TERMS} USING fts5(terms,
      content = '', contentless_delete = 1, detail = none, tokenize = "ascii tokenchars '_'");
    INSERT INTO ${TERMS} (${TERMS}, rank) VALUES ('pgsz', ${PAGE_BYTES});
    ${note(`FROM "${SEARCHED}" AS new`)}
    ${trigger("INSERT")} BEGIN ${note()} END;
    ${trigger("DELETE")} BEGIN ${forget} END;
    ${trigger("UPDATE")} WHEN old.${place} IS NOT new.${place} OR EXISTS (SELECT 1 FROM ${PLACES} WHERE ${old})
      BEGIN ${forget} ${note()} END;`;
}
