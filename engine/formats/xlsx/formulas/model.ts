import { child, descendants, outerXml } from "../../../ooxml/xml.ts";
import { type Area, holds, parseArea, parseAreas } from "../../../spreadsheet/address.ts";
import type { Model, ModelSheet, Scalar } from "../../../spreadsheet/calculation/model.ts";
import { plainText } from "../../../spreadsheet/tagged-text.ts";
import type { Book } from "../model/book.ts";
import { isOn } from "../model/markup.ts";
import { meaningOf } from "../model/names.ts";
import { readRuns } from "../model/rich-text.ts";
import { type Cell, cellsOf, type Sheet } from "../model/sheet.ts";
import type { Planning } from "../writing/job.ts";

function constantOf({ string, element, isEmpty }: Cell): Scalar | undefined {
  if (string) return plainText(readRuns(string));
  if (isEmpty) return null;
  const { t: type = "n" } = element.attributes;
  const stored = child(element, "x:v")?.text;
  if (type === "b") return isOn(stored);
  return type === "n" && Number.isFinite(Number(stored)) ? Number(stored) : undefined;
}

/** Where a conditional format tests for errors, which is how authors hide them. */
const guardedAreas = ({ root }: Sheet): Area[] =>
  descendants(root, "x:conditionalFormatting")
    .filter((rule) => /\bIS(?:ERR|ERROR|NA)\(/i.test(outerXml(rule)))
    .flatMap(({ attributes }) => parseAreas(attributes.sqref));

const spillOf = ({ element }: Cell): Area | undefined => {
  const { t: type, ref } = child(element, "x:f")?.attributes ?? {};
  return type && type !== "shared" ? parseArea(ref) : undefined;
};

function sheetOf(sheet: Sheet, { styles, countsFrom1904 }: Book): ModelSheet {
  const guarded = guardedAreas(sheet);
  const cells = cellsOf(sheet).filter((cell) => !cell.isArrayResult && (!cell.isEmpty || cell.string));
  return {
    name: sheet.name,
    grid: sheet,
    spills: cells.flatMap((cell) => spillOf(cell) ?? []),
    cells: cells.map((cell) => {
      const { pattern, builtInId, formatKind } = styles.of(cell.style);
      return {
        row: cell.row,
        column: cell.column,
        formula: cell.formula,
        array: child(cell.element, "x:f")?.attributes.t === "array" ? spillOf(cell) : undefined,
        tagged: cell.tagged,
        constant: cell.formula ? undefined : constantOf(cell),
        format: builtInId ?? pattern,
        destination: { formatKind, room: Number.POSITIVE_INFINITY, countsFrom1904 },
        isShown: sheet.isVisible && !sheet.geometry.hides(cell) && !guarded.some((area) => holds(area, cell)),
      };
    }),
  };
}

export function modelOf(planning: Planning): Model {
  const { book } = planning;
  return {
    sheets: book.sheets.map((sheet) => sheetOf(sheet, book)),
    nodes: planning,
    resolve(name, { grid }, cell) {
      const tokens = meaningOf(name, book, grid as Sheet, cell);
      // In a name, a reference without `$` is a distance from whichever cell uses the name.
      const isRelative = tokens?.some(
        (token) =>
          token.kind === "reference" &&
          [token.from, token.to].some(
            (end) => (end.row && !end.fixesRow) || (end.column && !end.fixesColumn),
          ),
      );
      return isRelative && !name.includes("[") ? undefined : tokens;
    },
    countsFrom1904: book.countsFrom1904,
    emptyTextIsZero: false,
  };
}
