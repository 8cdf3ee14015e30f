import { ProblemError } from "../../../../schemas/problem.ts";
import { descendants, outerXml, type XmlElement } from "../../../ooxml/xml.ts";
import { type Calculation, isStop } from "../../../spreadsheet/calculation/calculation.ts";
import { DAYS_TO_1904 } from "../../../spreadsheet/calculation/shown-text.ts";
import { rowFrom } from "../../../spreadsheet/row-map.ts";
import { excludedItems, itemValue, type PivotItem } from "../hidden/pivot-items.ts";
import { hasItsSource } from "../hidden/pivot-orphans.ts";
import { type Place, placeOf, WHOLE_SHEET } from "../hidden/places.ts";
import { sourcesOf } from "../hidden/readers.ts";
import type { Book } from "../model/book.ts";
import { meaningOf } from "../model/names.ts";
import type { ExcelJob, Planning } from "../writing/job.ts";
import { type Patch, patching } from "../writing/patches.ts";

/** The cache has a time as text, and a cell as a fraction. */
const keyOf = (value: unknown): unknown =>
  typeof value === "number"
    ? Number(value.toPrecision(12))
    : typeof value === "string"
      ? value.toLowerCase()
      : value;

/** Stands among a source's values for those that only a spreadsheet can tell. */
const UNTOLD = Symbol();

/** What some columns of the source hold in this document. */
function valuesIn({ sheet, area }: Place, calculation: Calculation): unknown[] {
  const tab = calculation.program.tabOf(sheet);
  const { root } = calculation.merge.mapOf(sheet);
  const values: unknown[] = [];
  const end = rowFrom(root, Math.min(area.last, tab.end.row) + 1);
  for (let row = rowFrom(root, area.first); row < end; row++) {
    for (let column = area.left; column <= Math.min(area.right, tab.end.column); column++) {
      const { result } = calculation.at(tab, row, column);
      if (isStop(result) && !result.code) values.push(UNTOLD);
      if (isStop(result)) continue;
      const isShifted = result.date && calculation.program.model.countsFrom1904;
      values.push(keyOf(isShifted ? Number(result.value) + DAYS_TO_1904 : result.value));
    }
  }
  return values;
}

/** Where a field's values are. A name that works out its range, as with `OFFSET`, may mean any cell of its sheets. */
function placesOf(cache: XmlElement, field: XmlElement, book: Book): Place[] {
  const base = descendants(field, "x:fieldGroup")[0]?.attributes.base;
  const index = Number(base ?? descendants(cache, "x:cacheField").indexOf(field));
  return sourcesOf(cache).flatMap(([token]) => {
    const place = token && placeOf(token, book);
    if (place) {
      const column = place.area.left + index;
      return { ...place, area: { ...place.area, left: column, right: column } };
    }
    const meaning = (token?.kind === "name" && meaningOf(token.text, book, undefined)) || [];
    const sheets = new Set(meaning.flatMap((one) => placeOf(one, book)?.sheet ?? []));
    return [...sheets].map((sheet) => ({ sheet, area: WHOLE_SHEET }));
  });
}

const undecided = ({ attributes }: XmlElement): ProblemError =>
  new ProblemError({
    place: `pivot table, field "${attributes.name}"`,
    cause:
      "Paperline cannot work out this field's source, so the .xlsx file would name the items that its filter excludes, which may be other people's.",
    fix: "Send only the PDF, clear the field's filter, or give its source column tags or simpler formulas.",
  });

/** A filter names the items that it excludes. One keeps its name only if the source has it, for a refresh to exclude it again. */
export function planExcludedItems(part: string, { book, keepsHidden }: Planning): Patch[] {
  const root = book.template.xml(part);
  if (keepsHidden || !hasItsSource(root, book)) return [];
  const known = new WeakMap<ExcelJob, Map<XmlElement, Set<unknown>>>();

  function valuesOf(field: XmlElement, { calculation }: ExcelJob): Set<unknown> {
    const places = placesOf(root, field, book);
    if (!calculation || places.length === 0) return new Set([UNTOLD]);
    return new Set(places.flatMap((place) => valuesIn(place, calculation)));
  }

  function isInSource({ element, field }: PivotItem, job: ExcelJob): boolean {
    const own = known.get(job) ?? new Map<XmlElement, Set<unknown>>();
    const values = own.get(field) ?? valuesOf(field, job);
    known.set(job, own.set(field, values));
    if (values.has(keyOf(itemValue(element)))) return true;
    // Without its name, a refresh might count the item again.
    if (values.has(UNTOLD) && !job.fitting.isPdfOnly) throw undecided(field);
    return values.has(UNTOLD);
  }

  return excludedItems(book.template, part).map((item) =>
    patching(item.element, (job) => (isInSource(item, job) ? outerXml(item.element) : item.standIn)),
  );
}
