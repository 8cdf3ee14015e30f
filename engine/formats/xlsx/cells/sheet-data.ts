import { isTimeToYield, type Sliced } from "../../../language/slices.ts";
import { NAMESPACES } from "../../../ooxml/namespaces.ts";
import { child, closeTag, openTag, outerXml, prefixOf } from "../../../ooxml/xml.ts";
import { areaText, columnName, LAST_ROW, oneRow } from "../../../spreadsheet/address.ts";
import type { Copy, RowBlock } from "../../../spreadsheet/row-map.ts";
import { widenedColumns } from "../model/columns.ts";
import { attributesBut } from "../model/markup.ts";
import type { Cell, Row, Sheet } from "../model/sheet.ts";
import type { ExcelJob, Planning } from "../writing/job.ts";
import { type Patch, patching, type Writer } from "../writing/patches.ts";
import { FilledCell, tableTitle } from "./filled-cell.ts";
import { RowFit, TALLEST_ROW } from "./fit.ts";
import { planFormulaCell } from "./formula-cell.ts";
import { NumberFit } from "./number-fit.ts";
import { planResult } from "./stored-results.ts";

/** `shift` takes a template row to the document's. */
type RowWriter = (job: ExcelJob, copy: Copy, shift: number) => string;

type BlockWriter = (job: ExcelJob, copy: Copy) => Sliced<void>;

/** Writes all of a sheet's rows anew. The patch puts in place what `writeRows` has written. */
export function planSheetData(
  sheet: Sheet,
  planning: Planning,
): { writeRows: BlockWriter; patch: Patch } | undefined {
  const data = child(sheet.root, "x:sheetData");
  if (!data) return undefined;
  let next = 0;
  const rowsUpTo = (last: number): Row[] => {
    const start = next;
    while ((sheet.rows[next]?.number ?? Number.POSITIVE_INFINITY) <= last) next++;
    return sheet.rows.slice(start, next);
  };
  const planRows = (last: number): RowWriter[] => rowsUpTo(last).map((row) => planRow(row, sheet, planning));

  function planBlock(block: RowBlock): BlockWriter {
    const stretches = block.children.map((inner) => ({
      rows: planRows(inner.first - 1),
      write: planBlock(inner),
    }));
    const rest = planRows(block.last);
    return function* (job, copy) {
      let shift = copy.top - block.first;
      for (const [index, group] of copy.groups.entries()) {
        const { rows, write } = stretches[index] as (typeof stretches)[number];
        for (const row of rows) job.sheet.rows += row(job, copy, shift);
        for (const inner of group.copies) yield* write(job, inner);
        shift = group.end - group.block.last - 1;
      }
      for (const row of rest) job.sheet.rows += row(job, copy, shift);
      if (isTimeToYield()) yield;
    };
  }

  const writeRows = planBlock(planning.rowsOf(sheet));
  // The columns stand before the rows, whose numbers may widen them.
  const { start } = child(sheet.root, "x:cols") ?? data;
  const columns = data.source.slice(start, data.start);
  const both: Writer = (job) => {
    const rows = openTag(data) + job.sheet.rows + closeTag(data);
    return (job.sheet.widened.size > 0 ? widenedColumns(sheet, job.sheet.widened) : columns) + rows;
  };
  return { writeRows, patch: patching({ start, end: data.end }, both) };
}

function planRow({ number, element, cells }: Row, sheet: Sheet, planning: Planning): RowWriter {
  const planned = cells.map((cell) => ({
    head: `<${cell.element.tag} r="${columnName(cell.column)}`,
    body: planHidden(cell, sheet, planning) ?? planCell(cell, sheet, planning),
  }));
  const attributes = attributesBut(element, "r");
  const unsized = attributesBut(element, "r", "ht", "customHeight");
  const height = sheet.geometry.height(oneRow(number));
  const isFixed = sheet.geometry.hasFixedHeight(number);
  const tail = outerXml(child(element, "x:extLst")) + closeTag(element);

  /** LibreOffice may not fit a row that has no height, so it gets one that programs are free to correct. */
  function resized({ needed, mustBeSet }: RowFit): string {
    const points = Math.min(TALLEST_ROW, Math.max(height, Math.ceil(needed)));
    return `${unsized} ht="${points}"${isFixed || mustBeSet ? ' customHeight="1"' : ""}`;
  }

  return (job, copy, shift) => {
    const row = number + shift;
    // Only empty rows get here: a sheet whose content would not fit is refused before.
    if (row > LAST_ROW) return "";
    const fit = new RowFit();
    const name = `${row}"`;
    const pieces = [""];
    for (const { head, body } of planned)
      pieces.push(head, name, typeof body === "string" ? body : body(job, copy, row, fit));
    if (fit.merges)
      job.sheet.merges.push(...fit.merges.map((columns) => areaText({ ...columns, ...oneRow(row) })));
    const grows = fit.needed > height;
    if (grows) job.sheet.resizedRows.add(row);
    pieces[0] = `<${element.tag} r="${name}${grows ? resized(fit) : attributes}>`;
    // Joined, a row is one string. Added up, all its pieces would burden the collector until the sheet is done.
    return pieces.join("") + tail;
  };
}

/** All of a cell that follows its name. `row` is the document's. */
export type CellBody = string | ((job: ExcelJob, copy: Copy, row: number, fit: RowFit) => string);

/** Nothing for a cell that shows, or that is read whatever the record. */
function planHidden(cell: Cell, sheet: Sheet, planning: Planning): CellBody | undefined {
  const { element, string } = cell;
  const bare = attributesBut(element, "r", "t", "cm", "vm");
  const { needs } = planning;
  if (!needs?.mayDrop(cell)) return undefined;
  // Its text leaves the shared strings, which are the same in every document.
  const content = string?.name === "x:si" && string.source.slice(string.contentStart, string.contentEnd);
  const planBody = (): CellBody =>
    content && !planning.bindingOf(cell.tagged?.block)
      ? `${bare} t="inlineStr"><${sheet.prefix}is xmlns${prefixOf(string).replace(/(.+):/, ":$1")}="${NAMESPACES.x}">${content}</${sheet.prefix}is>${closeTag(element)}`
      : planCell(cell, sheet, planning);
  const [isLookedUp, empty] = [needs.lookedUp.has(cell), `${bare}/>`];
  let body: CellBody | undefined;
  return (job, ...rest) => {
    if (!job.keptCells.has(cell) && !(isLookedUp && job.isFound(sheet, cell.row))) return empty;
    body ??= planBody();
    return typeof body === "string" ? body : body(job, ...rest);
  };
}

function planCell(cell: Cell, sheet: Sheet, planning: Planning): CellBody {
  const { element, tagged } = cell;
  if (cell.formula) return planFormulaCell(cell, cell.formula, sheet, planning);
  if (cell.isArrayResult) {
    const bare = attributesBut(element, "r", "t", "vm", "ph");
    const resultOf = planResult(cell, sheet, planning.book);
    return (job, _, row) => {
      const [kind, value] = resultOf(job, job.resultAt(sheet, { row, column: cell.column })?.value);
      return value ? `${bare}${kind}>${value}${closeTag(element)}` : `${bare}/>`;
    };
  }
  const fill = planning.filler(tagged);
  if (!fill) {
    const content = element.source.slice(element.contentStart, element.end);
    const rest = content ? `>${content}` : "/>";
    const asItIs = attributesBut(element, "r") + rest;
    const style = planning.book.styles.of(cell.style);
    // LibreOffice gives a cell that names no style a default of its own, and not the first, which has the locale.
    if (!("s" in element.attributes) && !cell.string && /\.\d/.test(content))
      return (job) => (job.culture.localeIsChosen ? ` s="0"${asItIs}` : asItIs);
    if (style.formatKind !== "date" || cell.isEmpty || cell.string) return asItIs;
    // A date may be longer in the record's locale.
    const fit = new NumberFit(sheet, cell, style);
    const unstyled = attributesBut(element, "r", "s") + rest;
    return (job) =>
      job.culture.localeIsChosen && fit.shrinks(0, job)
        ? ` s="${job.styles.derive(style, { shrinks: true })}"${unstyled}`
        : asItIs;
  }

  const writer = new FilledCell(planning, sheet, cell);
  const title = tableTitle(planning.book, sheet, cell);
  if (title) return (job, copy, row, fit) => writer.text(title(job, fill(copy.filled)), job, copy, row, fit);
  return (job, copy, row, fit) => writer.write(fill(copy.filled), job, copy, row, fit);
}
