import { quoteName } from "../../../engine/language/names.ts";
import { linesPlace } from "../../../engine/rows/model/sheet.ts";
import { fixAt, type Problem } from "../../../schemas/problem.ts";
import type { Marker } from "../../../schemas/stored.ts";
import { idOf } from "../../core/hash.ts";
import type { Grouping, GroupKey } from "./grouping.ts";

export const MAX_GROUP_ROWS = 2000;

export type Reason = Omit<Problem, "place">;

/** A row, and what the store said of it when it was read. */
export interface Member extends GroupKey {
  line: number;
  markerId: string;
  /** Absent until it has joined a record, which it then never leaves. */
  marker: Marker | undefined;
  digest: string;
  /** Whether it is new, edited or marked, as against one that only belongs with such a row. */
  asks: boolean;
  /** The marker of a record that it joins, although it is new: it is one of that record's rows, saved anew or edited. */
  joins?: string | undefined;
  /** Set if it may as well be another row. */
  doubt?: string | undefined;
}

/** The rows of one record, in the source's order. */
export interface Group<Row extends Member = Member> {
  markerId: string;
  /** Absent for a new record. */
  marker: Marker | undefined;
  rows: [Row, ...Row[]];
}

/** A row that ran before its workflow had groups is a record by itself. */
export const recordIdOf = ({ id, group }: Marker): string => group?.id ?? id;

/** Whether the row was missing when its record was last made. */
export const isLeftOut = ({ group }: Marker, record: Marker): boolean =>
  !!group && group.revision < record.revision;

/** Rows that have run stay with their record, and the others form a new one for each key. */
export function gather<Row extends Member>(
  rows: Iterable<Row>,
  records: ReadonlyMap<string, Marker | undefined>,
): Group<Row>[] {
  const groups = new Map<string, Group<Row>>();
  for (const row of rows) {
    const recordId = row.marker ? recordIdOf(row.marker) : row.joins;
    const name = recordId ?? `new ${row.key}`;
    if (groups.get(name)?.rows.push(row)) continue;
    const markerId = recordId ?? idOf(row.markerId, "group");
    groups.set(name, { markerId, marker: records.get(markerId), rows: [row] });
  }
  return [...groups.values()];
}

export const placeOfRows = (rows: readonly { line: number }[]): string =>
  linesPlace(
    "row",
    rows.map(({ line }) => line),
  );

/** Why these rows make no record, whatever their source. */
export function faultOf({ rows }: Group, { fields }: Grouping): Reason | undefined {
  for (const { unfit, line } of rows) {
    if (unfit)
      return {
        cause: `${quoteName(unfit.field)} ${unfit.is} in row ${line}, and rows are grouped by it.`,
        fix: unfit.fix,
        inConsole: unfit.inConsole,
      };
  }
  const stray = rows.find(({ key }) => key !== rows[0].key);
  if (stray) {
    return {
      cause: `Rows ${rows[0].line} and ${stray.line} ran as one record, and now differ in ${fields.map(({ name }) => quoteName(name)).join(" or ")}.`,
      fix: "Undo that. To move a row, set its amount to zero, and add a new row to the other group.",
    };
  }
  if (rows.length <= MAX_GROUP_ROWS) return undefined;
  const [size, limit] = [rows.length, MAX_GROUP_ROWS].map((count) => count.toLocaleString("en-US"));
  return {
    cause: `The group has ${size} rows, and the limit is ${limit}.`,
    fix: "Split it, by another field in source.groupBy.",
    inConsole: fixAt("source.groupBy.field", (label) => `Split it, by another field under ${label}.`),
  };
}
