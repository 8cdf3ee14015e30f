import { child, closeTag, outerXml } from "../../../ooxml/xml.ts";
import { escapeText } from "../../../splice/escape.ts";
import { areaText, parseArea } from "../../../spreadsheet/address.ts";
import { type Token, textOf, tokenize } from "../../../spreadsheet/formula-tokens.ts";
import { ENGLISH, localPattern, patternIn } from "../../../spreadsheet/local-pattern.ts";
import { type Copy, spanOf } from "../../../spreadsheet/row-map.ts";
import { planFormula } from "../formulas/formula.ts";
import { planFrozen } from "../formulas/frozen-cells.ts";
import { planJoinedNumbers } from "../formulas/joined-numbers.ts";
import { englishTexts } from "../formulas/text-formats.ts";
import { attributesBut } from "../model/markup.ts";
import type { Cell, Sheet } from "../model/sheet.ts";
import type { ExcelJob, Planning } from "../writing/job.ts";
import { joined, type Writer } from "../writing/patches.ts";
import type { RowFit } from "./fit.ts";
import { NumberFit } from "./number-fit.ts";
import { planResult } from "./stored-results.ts";
import { TextFit } from "./text-fit.ts";

/** General rounds these to fit, and would show every digit in a cell that shrinks. */
const LONG_FRACTION = /\.\d{4,}[1-9]/;

/** All of a cell that follows its name. The template's result was worked out from the tags, so it gives way to this record's, if that is known. */
export function planFormulaCell(
  cell: Cell,
  tokens: readonly Token[],
  sheet: Sheet,
  planning: Planning,
): (job: ExcelJob, copy: Copy, row: number, fit: RowFit) => string {
  const { element } = cell;
  const stored = child(element, "x:f") ?? element;
  const home = { place: sheet.place, sheet, cell };
  const planned = (formula: readonly Token[]): string | Writer =>
    planFormula(formula, home, planning) ?? escapeText(formula.map(textOf).join(""));
  const { t: type, ref } = stored.attributes;
  const area = type === "shared" ? undefined : parseArea(ref);
  const inputs = ["r1", "r2"].flatMap((name) => {
    const input = stored.attributes[name];
    return input ? [` ${name}="`, planned(tokenize(input)), '"'] : [];
  });
  const writerOf = (formula: readonly Token[]): Writer =>
    joined([
      `${attributesBut(element, "r", "s", "t", "vm", "ph")}><${stored.tag}`,
      attributesBut(stored, "ref", "r1", "r2", ...(type === "shared" ? ["t", "si"] : [])),
      area ? (_, copy) => ` ref="${areaText(area, spanOf(copy, area))}"` : "",
      ...inputs,
      ">",
      planFrozen(formula, cell, sheet, planning) ?? planned(formula),
      closeTag(stored),
    ]);
  const tail = outerXml(child(element, "x:extLst")) + closeTag(element);
  const resultOf = planResult(cell, sheet, planning.book);
  const write = writerOf(tokens);
  const localAt = planJoinedNumbers(cell, sheet, planning, writerOf);
  const styleAt = planStyle(cell, tokens, sheet, planning);
  return (job, copy, row, fit) => {
    const index = styleAt(job, copy, row, fit);
    const style = index || job.culture.localeIsChosen ? ` s="${index}"` : "";
    const local = localAt?.(job, copy, row);
    const [kind, value] = resultOf(job, (local ?? job.resultAt(sheet, { row, column: cell.column }))?.value);
    return style + kind + (local?.planned ?? write)(job, copy) + value + tail;
  };
}

function planStyle(cell: Cell, tokens: readonly Token[], sheet: Sheet, planning: Planning) {
  const style = planning.book.styles.of(cell.style);
  const fit = new NumberFit(sheet, cell, style);
  const textFit = new TextFit(sheet, cell, style, planning);
  const staysEnglish = englishTexts(tokens).length > 0;
  return (job: ExcelJob, copy: Copy, row: number, rowFit: RowFit): number => {
    const spot = { row, column: cell.column };
    const { value, date } = job.resultAt(sheet, spot) ?? {};
    const change = typeof value === "string" ? textFit.change(value, job, copy, rowFit) : undefined;
    const { locale, localeIsChosen } = job.culture;
    if (staysEnglish && localeIsChosen && typeof value !== "number")
      return job.styles.derive(style, { pattern: `${ENGLISH}General`, shrinks: false, ...change });
    if (typeof value !== "number" && (staysEnglish || value !== undefined))
      return change ? job.styles.derive(style, change) : cell.style;
    // Excel would show the days since 1900, as its cell held no date when the formula was typed.
    const dated = style.formatKind === "general" && date ? patternIn(date, locale) : undefined;
    const pattern = dated && localeIsChosen ? localPattern(dated, locale) : dated;
    // LibreOffice gives a General formula the format of what it reads, which may be longer.
    const mayInherit =
      style.formatKind === "general" && value !== undefined && !LONG_FRACTION.test(value.toPrecision(15));
    const shrinks = fit.shrinks(value, job, pattern) || mayInherit;
    return pattern || shrinks ? job.styles.derive(style, { pattern, shrinks }) : cell.style;
  };
}
