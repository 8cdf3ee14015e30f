import type { Problem } from "../../../../schemas/problem.ts";
import { cellName, columnName, oneRow, type Spot } from "../../../spreadsheet/address.ts";
import { callsOf, literalOf } from "../../../spreadsheet/calls.ts";
import { areaOf, type Reference, type Token, textOf, tokenize } from "../../../spreadsheet/formula-tokens.ts";
import { isOneCell } from "../../../spreadsheet/reference.ts";
import { blockAt, repeaterOf, widenedTo } from "../../../spreadsheet/row-map.ts";
import { controlLinks, sheetNamed, sheetsSpanned } from "../model/book.ts";
import { cellAt, cellsOf, type Sheet } from "../model/sheet.ts";
import type { Planning } from "../writing/job.ts";
import { addressOf } from "./indirect.ts";

type Fault = Omit<Problem, "place">;

const referencesIn = (tokens: readonly Token[]): Reference[] =>
  tokens.filter((token) => token.kind === "reference");

/** References that would lead to other cells than their author meant, once rows are repeated or left out. */
export function strayReferences(planning: Planning): Problem[] {
  const { sheets } = planning.book;
  if (!sheets.some((sheet) => planning.moves(sheet))) return [];
  return sheets.flatMap((sheet) => [
    ...cellsOf(sheet).flatMap(({ formula, ...cell }) => {
      const fault =
        formula &&
        (firstCopyOnly(formula, sheet, cell, planning) ??
          inText(formula, sheet, planning) ??
          acrossSheets(formula, planning));
      return fault ? { place: `${sheet.place}, cell ${cellName(cell)}`, ...fault } : [];
    }),
    ...ofControls(sheet, planning),
  ]);
}

const sheetOf = ({ sheet }: Reference, home: Sheet, { book }: Planning): Sheet | undefined =>
  sheet === undefined ? home : sheetNamed(book, sheet);

/** Whole columns are the same wherever rows go. */
function isMoved(reference: Reference, sheet: Sheet | undefined, planning: Planning): boolean {
  const first = sheet && planning.rowsOf(sheet).children[0]?.first;
  return !!first && reference.from.row !== undefined && areaOf(reference).last >= first;
}

function firstCopyOnly(
  formula: readonly Token[],
  home: Sheet,
  cell: Spot,
  planning: Planning,
): Fault | undefined {
  // These ask where the rows begin, and not what one of them holds.
  const anchors = callsOf(formula, "ROW", "COLUMN", "OFFSET").flatMap(({ args }) => args[0] ?? []);
  const isRangeEnd = (token: Token): boolean =>
    [-1, 1].some((step) => textOf(formula[formula.indexOf(token) + step] ?? token) === ":");
  const stray = referencesIn(formula).find((reference) => {
    const sheet = sheetOf(reference, home, planning);
    if (!sheet || !isOneCell(reference) || anchors.includes(reference) || isRangeEnd(reference)) return false;
    const { first: row, left: column } = areaOf(reference);
    const root = planning.rowsOf(sheet);
    const repeater = repeaterOf(blockAt(root, row));
    if (!repeater || (sheet === home && widenedTo(repeater, oneRow(cell.row)) === repeater)) return false;
    const target = cellAt(sheet, { row, column });
    return !!target?.formula || !!planning.bindingOf(target?.tagged?.block);
  });
  if (!stray) return undefined;
  const name = stray.prefix + columnName(stray.from.column ?? 1) + stray.from.row;
  return {
    cause: `The formula reads ${name}, whose row is repeated, and would get only the first item's.`,
    fix: `Write SUM(${name}) for the total, INDEX(${name},1) for the first, or INDEX(${name},ROWS(${name})) for the last.`,
  };
}

function inText(formula: readonly Token[], home: Sheet, planning: Planning): Fault | undefined {
  for (const { args } of callsOf(formula, "INDIRECT")) {
    const text = addressOf(args, home, planning.book);
    const stray = referencesIn(tokenize(text)).find((one) =>
      isMoved(one, sheetOf(one, home, planning), planning),
    );
    if (!stray) continue;
    if (literalOf(args[0]) === undefined)
      return {
        cause:
          "INDIRECT puts an address together from parts, which would not follow its row as rows are repeated or left out.",
        fix: "Name the cells without INDIRECT, as in INDEX(E5:E9,A1).",
      };
    return {
      cause: `INDIRECT names ${textOf(stray)} in text, which would not follow its row as rows are repeated or left out.`,
      fix: `Write ${textOf(stray)} without INDIRECT and quotation marks.`,
    };
  }
  return undefined;
}

function acrossSheets(formula: readonly Token[], planning: Planning): Fault | undefined {
  const stray = referencesIn(formula).find((reference) =>
    sheetsSpanned(reference, planning.book).some((sheet) => isMoved(reference, sheet, planning)),
  );
  return (
    stray && {
      cause: `${textOf(stray)} names the same rows on several sheets, which would not follow as rows are repeated or left out.`,
      fix: "Name each sheet's cells apart, as in SUM(Jan!E5,Feb!E5).",
    }
  );
}

function ofControls(sheet: Sheet, planning: Planning): Problem[] {
  return controlLinks(sheet, planning.book)
    .flatMap((link) => referencesIn(tokenize(link)))
    .filter((reference) => isMoved(reference, sheetOf(reference, sheet, planning), planning))
    .map((reference) => ({
      place: sheet.place,
      cause: `A check box or list is linked to ${textOf(reference)}, and would not follow that row as rows are repeated or left out.`,
      fix: "Link it to a cell above those rows, or on another sheet.",
    }));
}
