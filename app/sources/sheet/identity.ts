import type { RowEntry } from "../../../schemas/stored-sheets.ts";
import { isAutocrats } from "./autocrat.ts";
import { isHeldStatus, isOwn } from "./statuses.ts";
import type { SheetRow, View } from "./view.ts";

export interface Identities {
  /** The rows that have been read before. */
  known: ReadonlyMap<SheetRow, RowEntry>;
  /** Rows that share an id, and that content does not tell apart. */
  held: ReadonlySet<SheetRow>;
}

function grouped<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Among equal rows with one id, the lowest goes on standing for the record. */
function rank({ shown, status }: SheetRow, { revision, wantedAt }: RowEntry): number {
  if (isHeldStatus(status)) return 5;
  if (shown === "ready") return revision === 0 || wantedAt === revision ? 0 : 4;
  return { outcome: 1, processing: 2, note: 3, blank: 3 }[shown];
}

/**
 * Says which entry each row is. An id may have been copied, written to the wrong row, or left behind by a sort
 * of some columns, so content is asked first, and an id alone only where no row has the entry's content.
 */
export function identify({ rows, emptyRows, columns }: View, entries: readonly RowEntry[]): Identities {
  const known = new Map<SheetRow, RowEntry>();
  const held = new Set<SheetRow>();
  const openRows = new Set(rows);
  const openEntries = new Set(entries);
  const join = (row: SheetRow, entry: RowEntry): void => {
    known.set(row, entry);
    openRows.delete(row);
    openEntries.delete(entry);
  };
  const hold = (copies: readonly SheetRow[]): void => {
    for (const row of copies) {
      held.add(row);
      openRows.delete(row);
    }
  };
  const pair = (
    isCandidate: (entry: RowEntry) => boolean,
    parts: readonly ("digest" | "shown" | "id")[],
    fits: (row: SheetRow, entry: RowEntry) => boolean = () => true,
  ): void => {
    const keyOf = (one: SheetRow | RowEntry): string => parts.map((part) => one[part]).join(" ");
    const candidates = [...openEntries].filter(isCandidate);
    const groups = grouped(candidates.length > 0 ? openRows : [], keyOf);
    for (const entry of candidates) {
      const group = groups.get(keyOf(entry.stamp ? entry : { ...entry, id: entry.strayId ?? "" })) ?? [];
      const at = group.findIndex((row) => fits(row, entry));
      if (at >= 0) join(group.splice(at, 1)[0] as SheetRow, entry);
    }
  };

  const bearers = grouped(rows, ({ id }) => id);
  for (const entry of entries) {
    if (entry.stamp !== "seen") continue;
    const same = bearers.get(entry.id)?.filter(({ digest }) => digest === entry.digest);
    const row = same?.sort((one, other) => rank(one, entry) - rank(other, entry))[0];
    if (row) join(row, entry);
  }

  const needsNoId = ({ stamp }: RowEntry): boolean => !stamp;
  const hasId = ({ stamp }: RowEntry): boolean => !!stamp;
  const wasThere = ({ stamp, goneSince }: RowEntry): boolean => !!stamp && goneSince === undefined;
  const leftBehind = new Set(emptyRows.map(({ id }) => id));
  const lacksColumn = columns.id.index === undefined || columns.status.index === undefined;
  // An equal row that is added afresh, in place of a deleted one, is a new record.
  const isNoNewcomer = (row: SheetRow, { id, stamp }: RowEntry): boolean =>
    lacksColumn || row.id !== "" || isOwn(row.shown) || stamp !== "seen" || leftBehind.has(id);
  // Of two equal rows, the one with Autocrat's marks is Autocrat's.
  pair(isAutocrats, ["digest"], (row) => !!row.autocrat);
  pair(hasId, ["digest", "shown", "id"]);
  pair(needsNoId, ["digest", "shown", "id"]);
  pair(wasThere, ["digest", "shown"]);
  pair(hasId, ["digest", "id"]);
  // A copy that says it is ready must not pass for a deleted twin that asks to run again.
  const owned = new Set([...known.values()].map(({ id, digest }) => `${id} ${digest}`));
  pair(
    wasThere,
    ["digest"],
    (row, entry) => !owned.has(`${row.id} ${row.digest}`) && isNoNewcomer(row, entry),
  );

  for (const entry of entries) {
    const left = bearers.get(entry.id)?.filter((row) => openRows.has(row)) ?? [];
    const [only] = left;
    if (!only) continue;
    if (!openEntries.has(entry)) hold(left.filter(({ digest }) => digest === entry.digest));
    else if (entry.stamp === "seen" && left.length > 1) hold(left);
    else if (entry.stamp === "seen" || isUnusedId(entry, only)) join(only, entry);
  }
  pair(needsNoId, ["digest", "shown"]);
  pair(needsNoId, ["digest"]);
  const isHeld = ({ id }: RowEntry): boolean => !!bearers.get(id)?.some((row) => held.has(row));
  const missed = [...openEntries].filter((entry) => wasThere(entry) && !isHeld(entry));
  const victim = editedVictim([...openRows], missed, entries);
  if (victim) join(...victim);
  return { known, held };
}

/**
 * A row that has lost its id to a misplaced write, and was edited before that was repaired. Only Paperline's marks
 * tell it from a new row beside a deleted one, and among several nothing is guessed.
 */
function editedVictim(
  rows: readonly SheetRow[],
  missed: readonly RowEntry[],
  entries: readonly RowEntry[],
): [SheetRow, RowEntry] | undefined {
  const [entry, ...otherEntries] = missed.filter(({ stamp }) => stamp !== "sent");
  if (!entry || otherEntries.length > 0) return undefined;
  const underWay = new Set(entries.flatMap(({ id, stamp }) => (stamp && stamp !== "seen" ? id : [])));
  const [row, ...otherRows] = rows.filter(
    ({ id, shown, links }) =>
      (isOwn(shown) || links.some(Boolean)) && (id ? underWay.has(id) : entry.stamp === "resent"),
  );
  return row && otherRows.length === 0 ? [row, entry] : undefined;
}

/** Without this, a row of formulas that never rest could not be recognised, and would get new ids for ever. */
const isUnusedId = ({ stamp }: RowEntry, { shown, isAllComputed }: SheetRow): boolean =>
  stamp === "sent" && shown === "ready" && isAllComputed;
