import { descendants, outerXml, type XmlElement } from "../../../ooxml/xml.ts";
import { type Calculation, isStop } from "../../../spreadsheet/calculation/calculation.ts";
import { DAYS_TO_1904 } from "../../../spreadsheet/calculation/shown-text.ts";
import { rowFrom } from "../../../spreadsheet/row-map.ts";
import { excludedItems, itemValue, type PivotItem } from "../hidden/pivot-items.ts";
import { type Place, placeOf } from "../hidden/places.ts";
import { sourcesOf } from "../hidden/readers.ts";
import type { ExcelJob, Planning } from "../writing/job.ts";
import { type Patch, patching } from "../writing/patches.ts";

/** The cache has a time as text, and a cell as a fraction. */
const keyOf = (value: unknown): unknown =>
  typeof value === "number"
    ? Number(value.toPrecision(12))
    : typeof value === "string"
      ? value.toLowerCase()
      : value;

/** What a column of the source holds in this document. Nothing if only a spreadsheet can tell. */
function valuesIn(
  { sheet, area }: Place,
  column: number,
  calculation: Calculation,
): Set<unknown> | undefined {
  const tab = calculation.program.tabOf(sheet);
  const { root } = calculation.merge.mapOf(sheet);
  const values = new Set<unknown>();
  const end = rowFrom(root, Math.min(area.last, tab.end.row) + 1);
  for (let row = rowFrom(root, area.first); row < end; row++) {
    const { result } = calculation.at(tab, row, column);
    if (isStop(result) && !result.code) return undefined;
    if (isStop(result)) continue;
    const isShifted = result.date && calculation.program.model.countsFrom1904;
    values.add(keyOf(isShifted ? Number(result.value) + DAYS_TO_1904 : result.value));
  }
  return values;
}

/** A filter names the items that it excludes. One keeps its name only if the source has it, for a refresh to exclude it again. */
export function planExcludedItems(part: string, { book, keepsHidden }: Planning): Patch[] {
  if (keepsHidden) return [];
  const root = book.template.xml(part);
  const places = sourcesOf(root).flatMap(([token]) => (token && placeOf(token, book)) ?? []);
  const fields = descendants(root, "x:cacheField");
  const known = new WeakMap<ExcelJob, Map<XmlElement, (Set<unknown> | undefined)[]>>();

  function isInSource({ element, field }: PivotItem, job: ExcelJob): boolean {
    const { calculation } = job;
    if (!calculation || places.length === 0) return true;
    const own = known.get(job) ?? new Map<XmlElement, (Set<unknown> | undefined)[]>();
    const column = Number(descendants(field, "x:fieldGroup")[0]?.attributes.base ?? fields.indexOf(field));
    const columns =
      own.get(field) ?? places.map((place) => valuesIn(place, place.area.left + column, calculation));
    known.set(job, own.set(field, columns));
    return columns.some((values) => !values || values.has(keyOf(itemValue(element))));
  }

  return excludedItems(book.template, part).map((item) =>
    patching(item.element, (job) => (isInSource(item, job) ? outerXml(item.element) : item.standIn)),
  );
}
