import { decimalMarkOf } from "../../values/number-notation.ts";
import { numfmt } from "../../values/numfmt.ts";
import { patternIn } from "../local-pattern.ts";
import { originOf } from "../row-map.ts";
import { plainText } from "../tagged-text.ts";
import { type Calculation, isStop } from "./calculation.ts";
import type { Format } from "./model.ts";
import { stringOf } from "./operand.ts";
import { keyAt, type Tab } from "./program.ts";

export const DAYS_TO_1904 = 1462;

export function formatted(number: number, format: Format, { program, merge }: Calculation): string {
  const { locale } = merge.culture;
  const own = patternIn(format, locale) || "General";
  // numfmt takes the language's main country for a region that it lacks, whose decimal mark may be another.
  const mark = decimalMarkOf(locale);
  const isApt = numfmt().isDateFormat(own) || numfmt().format("0.0", 0, { locale }).includes(mark);
  const shift = program.model.countsFrom1904 && numfmt().isDateFormat(own) ? DAYS_TO_1904 : 0;
  return numfmt().format(own, number + shift, {
    locale: isApt ? locale : mark === "," ? "de" : "en",
    throws: false,
  });
}

/** What a cell of the document shows, or nothing where only a spreadsheet can tell. */
export function shownText(
  calculation: Calculation,
  sheet: Tab,
  row: number,
  column: number,
): string | undefined {
  const { result } = calculation.at(sheet, row, column);
  if (isStop(result)) return undefined;
  const origin = originOf(calculation.merge.mapOf(sheet.source.grid).root, row);
  const cell = sheet.cells.get(keyAt({ row: origin.row, column }));
  if (typeof result.value !== "number" || !cell) return stringOf(result);
  const isGeneral = cell.source.destination.formatKind === "general";
  if (isGeneral && cell.fill) return plainText(cell.fill(origin.copy.filled));
  return formatted(result.value, (isGeneral && result.date) || cell.source.format, calculation).trim();
}
