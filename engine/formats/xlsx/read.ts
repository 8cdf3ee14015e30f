import type { Problem } from "../../../schemas/problem.ts";
import { inSlices } from "../../language/slices.ts";
import type { OfficePackage } from "../../ooxml/package.ts";
import { officeReader } from "../../ooxml/reader.ts";
import { descendants } from "../../ooxml/xml.ts";
import { calculate } from "../../spreadsheet/calculation/index.ts";
import { Program } from "../../spreadsheet/calculation/program.ts";
import { Outliner } from "../../spreadsheet/outline.ts";
import { RowMap, wholeSheet } from "../../spreadsheet/row-map.ts";
import type { Reader, ReadFile } from "../../template/format.ts";
import { remembered } from "../../values/remembered.ts";
import { PREPARATIONS } from "./drafting.ts";
import { findRows } from "./formulas/found-rows.ts";
import { freeze } from "./formulas/frozen-cells.ts";
import { modelOf } from "./formulas/model.ts";
import { strayReferences } from "./formulas/problems.ts";
import { withoutUnseenFeatures } from "./hidden/features.ts";
import { dataModels, hiddenInCopy, keptValues, linkedTables } from "./hidden/leaks.ts";
import { hidesAnything, Needs } from "./hidden/needs.ts";
import { excludedItems, withoutPivotData } from "./hidden/pivot-items.ts";
import { withoutOrphanPivots } from "./hidden/pivot-orphans.ts";
import { withoutStaleTotals } from "./hidden/pivot-totals.ts";
import { withoutHidden } from "./hidden/remove.ts";
import { type Book, readBook } from "./model/book.ts";
import { kindsOf } from "./model/kinds.ts";
import { localStyles } from "./model/local-styles.ts";
import { cellsOf } from "./model/sheet.ts";
import { linksOf } from "./parts/cell-links.ts";
import { planCharts } from "./parts/charts.ts";
import { readComments } from "./parts/comments.ts";
import { readDrawing } from "./parts/drawing.ts";
import { readHeaders } from "./parts/headers.ts";
import { readLinks } from "./parts/links.ts";
import { planPivots } from "./parts/pivots.ts";
import { planSharedStrings } from "./parts/shared-strings.ts";
import { planWorkbook } from "./parts/workbook.ts";
import { planWorksheet } from "./parts/worksheet.ts";
import { unfilledTags } from "./warnings.ts";
import { ExcelJob, Planning } from "./writing/job.ts";

/** For parts that belong to no sheet, and so to no copy of rows. */
const NO_ROWS = new RowMap(wholeSheet(), []).root;

const whole = officeReader((template) => readXlsx(template, true), PREPARATIONS);
const shown = officeReader(
  (template, saved) => {
    let kept: Problem[] | undefined;
    const hidden = (): Problem[] => (kept ??= hiddenInCopy(readBook(saved)));
    return { ...readXlsx(template, false), keptByCopy: (isPdfOnly) => (isPdfOnly ? [] : hidden()) };
  },
  [
    ...PREPARATIONS,
    withoutUnseenFeatures,
    withoutOrphanPivots,
    withoutStaleTotals,
    withoutPivotData,
    withoutHidden,
  ],
);

export const reader: Reader<OfficePackage> = {
  open: whole.open,
  async read(file, { keepsHidden, isFilled } = {}) {
    const read = await (keepsHidden ? whole : shown).read(file);
    return isFilled ? { ...read, outline: [], strays: [] } : read;
  },
};

function readXlsx(template: OfficePackage, keepsHidden: boolean): ReadFile {
  const book = readBook(template);
  const needs = !keepsHidden && hidesAnything(book) ? new Needs(book, true) : undefined;
  const outliner = new Outliner();
  const sheets = book.sheets.map((sheet) => {
    const features = [
      readLinks(template, sheet),
      readHeaders(sheet),
      readComments(template, sheet),
      readDrawing(template, sheet),
    ];
    outliner.add(
      sheet,
      features.flatMap(({ attachments }) => attachments),
    );
    return { sheet, features };
  });
  const takenIds = shapeIdsOf(book);
  const stylesIn = remembered((locale) => localStyles(book.styles, locale));
  function planWith(planning: Planning): ReturnType<ReadFile["plan"]> {
    const { changed } = planning;
    const program = isCalculated(planning) ? new Program(modelOf(planning)) : undefined;
    const plans = sheets.map(({ sheet, features }) => ({
      ...planWorksheet(sheet, features, planning, changed),
      writeCharts: planCharts(sheet, planning, changed),
    }));
    const others = [
      planWorkbook(planning, changed),
      planSharedStrings(planning),
      ...planPivots(planning, changed),
    ];
    return async (filled, culture, fitting, now) => {
      const styles = culture.localeIsChosen ? stylesIn(culture.locale) : book.styles;
      const job = new ExcelJob(book, takenIds, styles, culture, now, fitting);
      for (const { lay } of plans) lay(job, filled);
      job.calculation = program && calculate(program, job);
      findRows(job, planning);
      freeze(job, planning);
      for (const { write, writeCharts } of plans) {
        await inSlices(write(job), fitting.signal);
        writeCharts(job);
      }
      for (const write of others) write?.(job, NO_ROWS);
      job.styles.write(job.draft, template.mainPart);
      return job.draft.toFile(fitting);
    };
  }
  return {
    outline: outliner.outline,
    fonts: fontsOf(book),
    strays: unfilledTags(book),
    warnings: [],
    leaks: [...(needs ? keptValues(book, needs) : []), ...linkedTables(book), ...dataModels(book)],
    kindAt: kindsOf(book),
    problems: (nodes) => strayReferences(new Planning(book, outliner.owners, nodes, needs)),
    plan(nodes) {
      const planFor = remembered((output) => {
        const own = output === "pdf" ? new Needs(book) : needs;
        return planWith(new Planning(book, outliner.owners, nodes, own, keepsHidden));
      });
      return (filled, culture, fitting, now) => {
        // A PDF shows no hidden cell, so its formulas may read them all.
        const write = planFor(needs && fitting.isPdfOnly ? "pdf" : "xlsx");
        return write(filled, culture, fitting, now);
      };
    },
  };
}

function isCalculated({ book: { sheets, template }, changed }: Planning): boolean {
  const caches = template.partsOf(template.mainPart, "pivotCacheDefinition");
  return (
    caches.some((part) => excludedItems(template, part).length > 0) ||
    sheets.some(
      (sheet) =>
        (changed.has(sheet) && cellsOf(sheet).some(({ formula }) => formula)) ||
        template.partsOf(sheet.part, "drawing").some((part) => linksOf(template.xml(part)).length > 0),
    )
  );
}

function shapeIdsOf({ template, sheets }: Book): Set<number> {
  const drawings = sheets.flatMap(({ part }) => template.related(part, "drawing"));
  const identities = drawings.flatMap(({ target }) => descendants(template.xml(target), "xdr:cNvPr"));
  return new Set(identities.map(({ attributes }) => Number(attributes.id)));
}

function fontsOf({ sheets, styles }: Book): string[] {
  const fonts = sheets
    .flatMap(cellsOf)
    .filter((cell) => !cell.isEmpty)
    .flatMap(({ style, string }) => [
      styles.of(style).font.name?.val,
      ...(string ? descendants(string, "x:rFont").map(({ attributes }) => attributes.val) : []),
    ]);
  return [...new Set(fonts)].flatMap((font) => font || []);
}
