import { LAST_ROW } from "../../../spreadsheet/address.ts";
import { callsOf, literalOf, split } from "../../../spreadsheet/calls.ts";
import { callsIn, type Token, textOf } from "../../../spreadsheet/formula-tokens.ts";
import { plainText } from "../../../spreadsheet/tagged-text.ts";
import { placeOf } from "../hidden/places.ts";
import type { Book } from "../model/book.ts";
import { readRuns } from "../model/rich-text.ts";
import { cellAt, type Sheet } from "../model/sheet.ts";

/** Stands for a piece of text that only the document tells. */
const UNTOLD = "¿";
/** These count the document's rows, so an address that is made with them follows. */
const COUNTING = /^(?:ROWS?|MATCH|COUNTA?)$/;
/** Stands for a row that only the document tells. */
const ANY_ROW = LAST_ROW - 1;

/** The address that `INDIRECT` is given, as far as the template shows it. */
export function addressOf([tokens = [], style = []]: readonly Token[][], home: Sheet, book: Book): string {
  const follows = callsIn(tokens).some((name) => COUNTING.test(name));
  const [address] = callsOf(tokens, "ADDRESS");
  if (address) {
    const [sheet, row] = [literalOf(address.args[4]), Number(address.args[0]?.map(textOf).join(""))];
    const own = literalOf(tokens.slice(0, 1)) ?? (sheet ? `'${sheet}'!` : "");
    return follows ? "" : `${own}A${row || ANY_ROW}`;
  }
  const [call] = callsOf(tokens, "CONCATENATE", "CONCAT");
  const pieces = (call && call.ends[0] === tokens[0] ? call.args : split(tokens, /&/)).map((piece) => {
    const place = piece.length === 1 ? placeOf(piece[0] as Token, book, home) : undefined;
    const cell = place && cellAt(place.sheet, { row: place.area.first, column: place.area.left });
    if (cell?.string && !cell.tagged) return plainText(readRuns(cell.string));
    return literalOf(piece) ?? /^\d+$/.exec(piece.map(textOf).join(""))?.[0] ?? UNTOLD;
  });
  const text = pieces.join("");
  // A sheet that only the record names is taken to be another one.
  if (/¿.*!/.test(text)) return "";
  // A range that ends by a count may start at the first of the rows that repeat, which stays where it is.
  const told = text
    .replace(/\d+(?=:\$?[A-Z]{1,3}\$?¿)/i, (row) => (follows ? `${Math.max(1, Number(row) - 1)}` : row))
    .replace(/(?<=(?:^|[!:])\$?[A-Z]{1,3}\$?)¿/gi, follows ? "1" : `${ANY_ROW}`)
    .replace(/^¿(?=\d)/, "A");
  if (!/^(?:0|FALSE)/i.test(style.map(textOf).join(""))) return told;
  // In R1C1, a row in brackets, or none, is a distance from the formula's own.
  const row = /(?:^|[!:])R(\d+)[^:!]*$/i.exec(told)?.[1];
  return row ? `${/^.*!/.exec(told)?.[0] ?? ""}A${row}` : "";
}
