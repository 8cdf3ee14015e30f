import { type Area, holds, LAST_COLUMN, LAST_ROW, type Spot } from "../../../spreadsheet/address.ts";
import { areaOf, type Token } from "../../../spreadsheet/formula-tokens.ts";
import { firstPast } from "../../../values/search.ts";
import { type Book, sheetNamed } from "../model/book.ts";
import { isOn } from "../model/markup.ts";
import { meaningOf } from "../model/names.ts";
import type { Cell, Sheet } from "../model/sheet.ts";

export interface Place {
  sheet: Sheet;
  area: Area;
}

export const WHOLE_SHEET: Area = { first: 1, last: LAST_ROW, left: 1, right: LAST_COLUMN };

/** Rows and columns in a collapsed group are there for the reader to open. */
export function isHidden(cell: Cell, sheet: Sheet): boolean {
  if (!sheet.isVisible) return true;
  const isGrouped = (attributes: Record<string, string> | undefined): boolean =>
    isOn(attributes?.hidden) && Number(attributes?.outlineLevel) > 0;
  const { geometry } = sheet;
  return (
    geometry.hides(cell) &&
    ![cell.element.parent?.attributes, geometry.columns.get(cell.column)].some(isGrouped)
  );
}

/** The cells that a reference, or a name for one, stands for. */
export function placeOf(token: Token, book: Book, home?: Sheet, cell?: Spot): Place | undefined {
  const [only, ...others] = token.kind === "name" ? (meaningOf(token.text, book, home, cell) ?? []) : [token];
  if (only?.kind !== "reference" || others.length > 0) return undefined;
  const sheet = only.sheet === undefined ? home : sheetNamed(book, only.sheet);
  return sheet && { sheet, area: areaOf(only) };
}

export function cellsIn({ sheet, area }: Place): Cell[] {
  const [start, end] = [area.first - 1, area.last].map((row) =>
    firstPast(sheet.rows, ({ number }) => number > row),
  );
  return sheet.rows.slice(start, end).flatMap(({ cells }) => cells.filter((cell) => holds(area, cell)));
}

export const keyOf = ({ sheet, area }: Place): string =>
  `${sheet.name} ${area.first} ${area.last} ${area.left} ${area.right}`;
