import { escapeText } from "../../../splice/escape.ts";
import type { Scalar } from "../../../spreadsheet/calculation/model.ts";
import { type Book, isPrecise } from "../model/book.ts";
import { excelEscaped } from "../model/markup.ts";
import type { Cell, Sheet } from "../model/sheet.ts";
import type { ExcelJob } from "../writing/job.ts";

/** An attribute at its default, which tells these results from those that the template's unchanged sheets keep. */
const MARK = ' ph="0"';
const STORED = new RegExp(
  `${MARK} t="\\w+"([^>]*>(?:<(?:\\w+:)?f\\b[^>]*>[^<]*</[^>]*>)?)<(?:\\w+:)?v>[^<]*</[^>]*>`,
  "g",
);

/** A formula's result for programs that do not calculate: its cell's attributes, and what follows the formula. */
function storedResult(value: Scalar | undefined, prefix: string): [attributes: string, xml: string] {
  if (value === undefined || value === null || (typeof value === "number" && !Number.isFinite(value)))
    return ["", ""];
  const [type, text] =
    typeof value === "string"
      ? ["str", escapeText(excelEscaped(value))]
      : [typeof value === "boolean" ? "b" : "n", Number(Number(value).toPrecision(15))];
  return [`${MARK} t="${type}"`, `<${prefix}v>${text}</${prefix}v>`];
}

export function planResult(
  cell: Cell,
  sheet: Sheet,
  book: Book,
): (job: ExcelJob, value: Scalar | undefined) => [attributes: string, xml: string] {
  const stores = isPrecise(book) && sheet.isVisible && !sheet.geometry.hides(cell);
  return (job, value) => storedResult(stores && !job.fitting.isPdfOnly ? value : undefined, sheet.prefix);
}

/** A converter may trust stored results, whatever the workbook asks for. Without them it must calculate. */
export const withoutStoredResults = (xml: string): string => xml.replace(STORED, "$1");
