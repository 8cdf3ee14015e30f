import { within } from "../../schemas/problem.ts";
import type { Value } from "../../schemas/value.ts";
import { type ColumnReader, columnReader } from "./column-reader.ts";
import { findGrids, gridValue } from "./grids.ts";
import { aboutHiddenRows } from "./hidden-rows.ts";
import { findEmail, findTimestamp, holdsAddresses, type Sample } from "./model/forms.ts";
import { type Cell, cellValue, checkSize, type Line, type Sheet } from "./model/sheet.ts";
import type { Column, ReadOptions, Row, Table } from "./model/table.ts";
import { nameColumns } from "./names.ts";

const SAMPLED_LINES = 100;

const sampleOf = ({ name, read }: ColumnReader, { lines }: Sheet): Sample => ({
  name,
  values: lines
    .slice(0, SAMPLED_LINES)
    .map(({ cells }) => read(cells))
    .filter(({ text }) => text !== ""),
});

/** `place` names the file and, in a workbook, the tab. */
export function buildTable(sheet: Sheet, place: string, { culture, hiddenRows }: ReadOptions): Table {
  checkSize(sheet.headers.length, sheet.headers.length * sheet.lines.length);
  const named = nameColumns(sheet);
  const readers = named.map((column) => columnReader(sheet, column, culture));
  const samples = readers.map((reader) => sampleOf(reader, sheet));
  const timestamp = findTimestamp(samples, culture);
  const email = findEmail(samples, timestamp);
  const grids = findGrids(
    readers.map(({ name }) => name),
    timestamp !== undefined,
  );

  // Hidden rows have had their say above, so that a filter changes no column's name or meaning.
  const hidden = hiddenRows === "run" ? [] : sheet.lines.filter(({ isHidden }) => isHidden);
  const shown = hidden.length > 0 ? sheet.lines.filter(({ isHidden }) => !isHidden) : sheet.lines;

  const storedOf = (cells: readonly Cell[]): Map<string, Value> =>
    new Map(named.map(({ name, index }) => [name, cellValue(cells[index])]));

  function* rowsOf(lines: readonly Line[]): Iterable<Row> {
    for (const { number, row: line = number, cells, fault, ending, unmerged } of lines) {
      const fields = new Map<string, Value>();
      for (const { name, read } of readers) fields.set(name, read(cells));
      for (const grid of grids) fields.set(grid.title, gridValue(grid, fields));
      const row: Row = { line, fields, stored: () => storedOf(cells) };
      if (unmerged) row.unmerged = () => storedOf(unmerged);
      if (fault) row.problem = { place: `${place}, ${sheet.unit} ${number}`, ...fault };
      if (ending === "short" || (ending && !fault)) row.ending = ending;
      yield row;
    }
  }

  return {
    columns: [
      ...readers.map(({ name, ambiguity }): Column => (ambiguity ? { name, ambiguity } : { name })),
      ...grids.map(({ title }) => ({ name: title })),
    ],
    size: shown.length,
    holdsDates: (column) => readers.some((reader) => reader.name === column && reader.holdsDates()),
    rows: () => rowsOf(shown),
    *everyRow() {
      yield* rowsOf(shown);
      for (const row of rowsOf(hidden)) yield { ...row, isHidden: true };
    },
    hasMerges: sheet.lines.some(({ unmerged }) => unmerged),
    ...(timestamp && { timestampColumn: timestamp.name }),
    ...(email && { emailColumn: email.name }),
    addressColumns: samples.filter(holdsAddresses).map(({ name }) => name),
    warnings: [...sheet.warnings, ...aboutHiddenRows(hidden)].map((warning) => within(place, warning)),
  };
}
