import { fixAt, mistake, type Problem } from "../../../schemas/problem.ts";
import { countKnown, findHeader, type KnownNames } from "../model/header.ts";
import {
  type Cell,
  cellText,
  cellValue,
  columnLetters,
  isFilled,
  type Line,
  warningAbout,
} from "../model/sheet.ts";
import { type DefinedTable, indexOfRow, linesIn, type Range, type Worksheet } from "./worksheet.ts";

const MOST_TABLES = 100;
/** How many of a table's last rows show what its rows are like. */
const MODEL_ROWS = 20;

/** A table with the columns and rows that were typed next to it without its growing. */
interface Block extends Range {
  header: Line;
  records: Line[];
}

const within = ({ cells }: Line, { left, right }: Range): Cell[] => cells.slice(left, right + 1);

const holds = ({ top, bottom, left, right }: Range, row: number, column: number): boolean =>
  row >= top && row <= bottom && column >= left && column <= right;

const isFigure = (cell: Cell | undefined): boolean => cellValue(cell).typed !== undefined;

/** A note fills a cell or two, and puts words where the table has numbers or dates. */
function continuationOf(records: readonly Line[], range: Range): (line: Line) => boolean {
  const models = records.slice(-MODEL_ROWS).map((line) => within(line, range));
  const fewest = Math.min(
    range.right - range.left + 1,
    ...models.map((cells) => cells.filter(isFilled).length),
  );
  const figures = Array.from({ length: Math.max(0, ...models.map(({ length }) => length)) }, (_, column) => {
    const filled = models.map((cells) => cells[column]).filter(isFilled);
    return filled.length > 0 && filled.every(isFigure);
  });
  return (line) => {
    const cells = within(line, range);
    const filled = cells.filter(isFilled).length;
    const fits = (cell: Cell, column: number): boolean =>
      !figures[column] || !isFilled(cell) || typeof cell !== "string" || /\d/.test(cell);
    return filled >= 2 && filled * 2 > fewest && cells.every(fits);
  };
}

function blockOf(table: DefinedTable, { lines, tables }: Worksheet): Block | undefined {
  const { top, hasTotals } = table;
  const [header] = linesIn(lines, { top, bottom: top });
  if (!header || !within(header, table).some(isFilled)) return undefined;
  let { left, right, bottom } = table;
  const isFree = (row: number, column: number): boolean => !tables.some((one) => holds(one, row, column));
  while (isFilled(header.cells[left - 1]) && isFree(top, left - 1)) left--;
  while (isFilled(header.cells[right + 1]) && isFree(top, right + 1)) right++;

  const isOwn = (cell: Cell, column: number): boolean => column >= left && column <= right && isFilled(cell);
  const body = linesIn(lines, { top: top + 1, bottom: hasTotals ? bottom - 1 : bottom });
  const records = body.filter(({ cells }) => cells.some(isOwn));
  const continues = continuationOf(records, table);
  for (let index = indexOfRow(lines, bottom + 1); !hasTotals; index++) {
    const line = lines[index];
    if (line?.number !== bottom + 1 || !isFree(line.number, table.left) || !continues(line)) break;
    records.push(line);
    bottom++;
  }
  return { top, bottom, left, right, header, records };
}

function without(ranges: readonly Range[], line: Line): Line {
  const crossing = ranges.filter(({ top, bottom }) => line.number >= top && line.number <= bottom);
  if (crossing.length === 0) return line;
  const cells = line.cells.slice();
  for (const { left, right } of crossing) cells.fill("", left, right + 1);
  return { ...line, cells };
}

const hasCells = ({ cells }: Line): boolean => cells.some(isFilled);

const headingOf = (block: Block): string =>
  JSON.stringify([block.left, within(block.header, block).map(cellText)]);

const addressOf = ({ top, bottom, left, right }: Range): string =>
  `${columnLetters(left)}${top}:${columnLetters(right)}${bottom}`;

const aboutOthers = (others: readonly Range[]): Problem[] =>
  others.map((range) => ({
    place: `cells ${addressOf(range)}`,
    cause: "This is another table than the one with the rows, and is left out.",
    fix: "To read it, move it to a tab of its own.",
  }));

function eitherOf(...ranges: (Range | undefined)[]): Problem {
  const [one, other] = ranges.map((range) =>
    range ? `the table in ${addressOf(range)}` : "the cells outside the tables",
  );
  return {
    place: "",
    cause: `As many of the workflow's fields are in ${one} as in ${other}, so either may be meant.`,
    fix: "Move the one that you mean to a tab of its own, and name that in source.tab.",
    inConsole: fixAt(
      "source.tab",
      (label) => `Move the one that you mean to a tab of its own, and choose that under ${label}.`,
    ),
  };
}

/**
 * Narrows a tab to the table with the most of the workflow's fields, or else the most cells. Tables below one another
 * with the same header count as one, and so does all that is in no table. `hasHeader` if the first line is known to be it.
 * A `doubt` stops the run if this is the tab that is read.
 */
export function chooseTable(
  worksheet: Worksheet,
  known: KnownNames,
): { lines: readonly Line[]; hasHeader: boolean; warnings: Problem[]; doubt?: Problem | undefined } {
  const { lines, tables } = worksheet;
  if (tables.length > MOST_TABLES)
    throw mistake(
      `The tab has more than the limit of ${MOST_TABLES} tables.`,
      "Copy the rows to a tab of their own.",
    );
  const blocks = tables.flatMap((table) => blockOf(table, worksheet) ?? []).sort((a, b) => a.top - b.top);
  if (blocks.length === 0) return { lines, hasHeader: false, warnings: [] };

  const isInside = ({ number, cells }: Line): boolean =>
    blocks.some(
      (block) =>
        holds(block, number, cells.length - 1) &&
        (block.left === 0 || block.left <= cells.findIndex(isFilled)),
    );
  const loose = lines
    .filter((line) => !isInside(line))
    .map((line) => without(blocks, line))
    .filter(hasCells);
  const stacks = new Map<string, Block[]>();
  for (const block of blocks) stacks.set(headingOf(block), [...(stacks.get(headingOf(block)) ?? []), block]);
  const meritOf = (header: readonly Cell[], rows: number) => ({
    fields: countKnown(header, known),
    size: header.filter(isFilled).length * rows,
  });
  const looseHeader = findHeader(loose, known);
  const [best, second] = [
    ...[...stacks.values()].map((stack) => {
      const [first] = stack as [Block];
      const rows = stack.reduce((sum, { records }) => sum + records.length, 0);
      return { stack, ...meritOf(within(first.header, first), rows) };
    }),
    { stack: [], ...meritOf(loose[looseHeader]?.cells ?? [], loose.length - looseHeader - 1) },
  ].sort((a, b) => b.fields - a.fields || b.size - a.size);

  const stack: Block[] = best?.stack ?? [];
  const others = blocks.filter((block) => !stack.includes(block));
  const [first] = stack;
  const isTie = !!second && second.size > 0 && second.fields > 0 && second.fields === best?.fields;
  const doubt = isTie ? eitherOf(stack[0], second.stack[0]) : undefined;
  if (!first) return { lines: loose, hasHeader: false, warnings: aboutOthers(others), doubt };
  // Only a damaged file has tables that overlap.
  const own = [first.header];
  for (const { records } of stack)
    for (const line of records) if (line.number > (own.at(-1)?.number ?? 0)) own.push(line);
  const notes = loose.filter(
    ({ number }) => number > first.top && !stack.some(({ top, bottom }) => number >= top && number <= bottom),
  );
  const beside = others.filter(({ left, right }) => left > first.right || right < first.left);
  return {
    lines: beside.length > 0 ? own.map((line) => without(beside, line)) : own,
    hasHeader: true,
    doubt,
    warnings: [
      ...aboutOthers(others),
      ...warningAbout(
        "row",
        notes.map(({ number }) => number),
        {
          cause: `This is left out, since it is below the table in ${addressOf(first)}.`,
          fix: "If it is a record, drag the table's corner down to take it in.",
        },
      ),
    ],
  };
}
