import type { Row, Table } from "../../../engine/rows/index.ts";
import { MAX_SAMPLES, type Sample } from "../source.ts";
import { placeOfRows } from "./gather.ts";
import { type Grouping, groupFields, groupKeyOf } from "./grouping.ts";

/** By its line, the record that a row has run in, or `undefined` if it is new. A row that is absent is set aside. */
export type Memberships = ReadonlyMap<number, string | undefined>;

const sampleOf = (rows: readonly Row[], fields: Sample["fields"]): Sample => ({
  key: `row-${rows[0]?.line}`,
  label: placeOfRows(rows).replace(/^r/, "R"),
  fields,
});

export function samplesOfRows(table: Table): Sample[] {
  const samples: Sample[] = [];
  for (const row of table.rows())
    if (!row.problem && samples.push(sampleOf([row], row.fields)) === MAX_SAMPLES) break;
  return samples;
}

/** Each has the rows that its documents would. Those with new rows come first, since they go out next. */
export function samplesOfGroups(table: Table, grouping: Grouping, memberships?: Memberships): Sample[] {
  const members = [...table.rows()]
    .filter(({ problem, line }) => !problem && (memberships?.has(line) ?? true))
    .map((row) => ({
      row,
      key: groupKeyOf(grouping, (field) => row.fields.get(field)).key,
      recordId: memberships?.get(row.line),
    }));
  const revised = new Map(
    members.flatMap(({ key, recordId }) => (recordId && grouping.late === "revise" ? [[key, recordId]] : [])),
  );
  const groups = new Map<string, Row[]>();
  const due = new Set<string>();
  for (const { row, key, recordId } of members) {
    const name = `${recordId ?? revised.get(key) ?? "new"} ${key}`;
    if (!groups.get(name)?.push(row)) groups.set(name, [row]);
    if (!recordId) due.add(name);
  }
  return [...new Set([...due, ...groups.keys()])].slice(0, MAX_SAMPLES).map((name) => {
    const rows = groups.get(name) ?? [];
    return sampleOf(
      rows,
      groupFields(
        rows.map(({ fields }) => fields),
        grouping,
      ),
    );
  });
}
