import { child, descendants } from "../../../ooxml/xml.ts";
import { areaText, parseArea } from "../../../spreadsheet/address.ts";
import { rowFrom, spanOf } from "../../../spreadsheet/row-map.ts";
import { sheetNamed } from "../model/book.ts";
import type { ChangedSheets } from "../model/dependencies.ts";
import type { Planning } from "../writing/job.ts";
import { dropAttribute, inserting, patchValue, planPart, type Writer } from "../writing/patches.ts";
import { planExcludedItems } from "./pivot-filters.ts";

/** Pivot tables follow their rows, and read their data again when the file is opened. */
export function planPivots(planning: Planning, changed: ChangedSheets): (Writer<void> | undefined)[] {
  const { book } = planning;
  const { template } = book;
  const caches = template
    .related(template.mainPart, "pivotCacheDefinition")
    .map(({ target: part }): Writer<void> | undefined => {
      const root = template.xml(part);
      const [source] = descendants(root, "x:worksheetSource");
      const { sheet: sheetName = "", name = "", ref, "r:id": otherWorkbook } = source?.attributes ?? {};
      const [sheet, area] = [sheetNamed(book, sheetName), parseArea(ref)];
      const isRenewed = !otherWorkbook && (changed.hasName(name) || (!!sheet && changed.has(sheet)));
      const excluded = planExcludedItems(part, planning);
      if (!isRenewed) return planPart(part, root, excluded);
      const settings = { saveData: 0, refreshOnLoad: 1, missingItemsLimit: 0 };
      const write = planPart(part, root, [
        ...excluded,
        inserting(
          root.start + 1 + root.tag.length,
          Object.entries(settings)
            .map(([key, value]) => ` ${key}="${value}"`)
            .join(""),
        ),
        ...[...Object.keys(settings), "r:id", "recordCount"].flatMap((key) => dropAttribute(root, key)),
        ...patchValue(
          source,
          "ref",
          sheet && area ? (job) => areaText(area, spanOf(job.mapOf(sheet).root, area)) : undefined,
        ),
      ]);
      // The records are a copy of the template's source rows, which a double click on a total would show.
      return (job, copy) => {
        write?.(job, copy);
        job.draft.unrelate(part, ({ kind }) => kind === "pivotCacheRecords");
      };
    });
  const tables = book.sheets
    .filter((sheet) => planning.moves(sheet))
    .flatMap((sheet) =>
      template.related(sheet.part, "pivotTable").map(({ target: part }) => {
        const location = child(template.xml(part), "x:location");
        const area = parseArea(location?.attributes.ref);
        if (!area) return undefined;
        const moved: Writer = (job) => {
          const first = rowFrom(job.mapOf(sheet).root, area.first);
          return areaText(area, { first, last: first + area.last - area.first });
        };
        return planPart(part, template.xml(part), patchValue(location, "ref", moved));
      }),
    );
  return [...caches, ...tables];
}
