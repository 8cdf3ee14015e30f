import { Draft, reachable } from "../../../ooxml/draft.ts";
import { replacing, setting, unsetting } from "../../../ooxml/edits.ts";
import type { OfficePackage } from "../../../ooxml/package.ts";
import { child, descendants, type XmlElement } from "../../../ooxml/xml.ts";
import { plainText } from "../../../spreadsheet/tagged-text.ts";
import { type Book, readBook } from "../model/book.ts";
import { isOn } from "../model/markup.ts";
import { readRuns } from "../model/rich-text.ts";
import { cellsOf } from "../model/sheet.ts";
import { hasItsSource } from "./pivot-orphans.ts";
import { isHidden } from "./places.ts";

const DAY_MS = 86_400_000;
const DAYS_TO_1970 = 25_569;

/** Items are known by their place in the list, and must differ. */
const STAND_INS: Record<string, (index: number) => string> = {
  "x:s": (index) => `(${index + 1})`,
  "x:n": (index) => String(-1e9 - index),
  "x:d": (index) => new Date(Date.UTC(2900, 0, 1 + index)).toISOString().slice(0, 19),
};

function shownValues({ sheets }: Book): Set<string | number> {
  const cells = sheets.flatMap((sheet) => cellsOf(sheet).filter((cell) => !isHidden(cell, sheet)));
  return new Set(
    cells.flatMap(({ string, element }) => {
      const text = string ? plainText(readRuns(string)) : child(element, "x:v")?.text;
      return text ? [text.toLowerCase(), Number(text)] : [];
    }),
  );
}

export function itemValue({ name, attributes: { v = "" } }: XmlElement): string | number {
  if (name === "x:d") return Date.parse(`${v}Z`) / DAY_MS + DAYS_TO_1970;
  return name === "x:n" ? Number(v) : v.toLowerCase();
}

export interface PivotItem {
  element: XmlElement;
  field: XmlElement;
  /** What takes its place if it must not go out. */
  standIn: string;
  /** The entries that pivot tables have for it. */
  entries: { part: string; entry: XmlElement }[];
}

function itemsOf(template: OfficePackage, cache: string): PivotItem[] {
  const tables = [...reachable(template)].filter(
    (one) => one !== template.mainPart && template.partsOf(one, "pivotCacheDefinition").includes(cache),
  );
  return descendants(template.xml(cache), "x:cacheField").flatMap((field, index) => {
    const entries = new Map<number, PivotItem["entries"]>();
    for (const part of tables)
      for (const entry of child(child(template.xml(part), "x:pivotFields")?.children[index], "x:items")
        ?.children ?? []) {
        const at = Number(entry.attributes.x);
        entries.set(at, [...(entries.get(at) ?? []), { part, entry }]);
      }
    // Groups that are made by hand list the items outside them again. Those of ranges are what the entries count.
    const group = child(field, "x:fieldGroup");
    const isRanged = !!child(group, "x:rangePr");
    const lists = [child(field, "x:sharedItems"), isRanged ? undefined : child(group, "x:groupItems")];
    return lists.flatMap((list) =>
      (list?.children ?? []).flatMap((element, at) => {
        const value = STAND_INS[element.name]?.(at);
        if (!value) return [];
        return {
          element,
          field,
          standIn: `<${element.tag} v="${value}"/>`,
          entries: (!isRanged && entries.get(at)) || [],
        };
      }),
    );
  });
}

const isExcluded = ({ entries }: PivotItem): boolean => entries.some(({ entry }) => isOn(entry.attributes.h));

/** The items that a filter excludes. Each document settles whether they keep their names. */
export const excludedItems = (template: OfficePackage, cache: string): PivotItem[] =>
  itemsOf(template, cache).filter(isExcluded);

/**
 * A pivot table's cache has a copy of its source as it once was, and lists each field's values again. The copy goes, and
 * so does each value that no cell shows.
 */
export function withoutPivotData(template: OfficePackage): OfficePackage {
  const caches = template.partsOf(template.mainPart, "pivotCacheDefinition");
  if (caches.length === 0) return template;
  const book = readBook(template);
  const shown = shownValues(book);
  const draft = new Draft(template);
  for (const part of caches) {
    const root = template.xml(part);
    const canRefresh = hasItsSource(root, book);
    const unseen = itemsOf(template, part).filter((item) => !shown.has(itemValue(item.element)));
    const edits = [
      ...unseen.flatMap((item) =>
        canRefresh && isExcluded(item) ? [] : replacing(item.element, item.standIn),
      ),
      ...descendants(root, "x:sharedItems").flatMap((list) =>
        ["minValue", "maxValue", "minDate", "maxDate"].flatMap((name) => unsetting(list, name)),
      ),
    ];
    // An item may have been given a name of its own in the table.
    const renamed = itemsOf(template, part)
      .flatMap(({ entries }) => entries)
      .filter(
        ({ entry: { attributes } }) =>
          attributes.n && !shown.has(attributes.n.toLowerCase()) && isOn(attributes.h),
      );
    for (const table of new Set(renamed.map((one) => one.part)))
      draft.editPart(
        table,
        renamed.flatMap((one) => (one.part === table ? unsetting(one.entry, "n") : [])),
      );
    draft.editPart(part, [
      ...edits,
      setting(root, "saveData", "0"),
      ...["r:id", "recordCount", "refreshedBy"].flatMap((name) => unsetting(root, name)),
    ]);
    draft.unrelate(part, ({ kind }) => kind === "pivotCacheRecords");
  }
  return draft.toPackage();
}
