import type { Area } from "../../../spreadsheet/address.ts";
import { knowsAllCalls } from "../../../spreadsheet/calculation/evaluate.ts";
import { callsOf } from "../../../spreadsheet/calls.ts";
import { type Token, textOf } from "../../../spreadsheet/formula-tokens.ts";
import type { Book } from "../model/book.ts";
import { type Cell, cellAt, type Sheet } from "../model/sheet.ts";
import { type Place, placeOf } from "./places.ts";

/** A formula that finds one row of a table by a value of the record, and so needs no other row. */
export interface Lookup {
  home: Sheet;
  cell: Cell;
  key: Token[];
  /** The tokens that name the table. The first has the keys in its first column. */
  ranges: Token[];
  sheet: Sheet;
  /** One for each of `ranges`. They start in the same row. */
  areas: [Area, ...Area[]];
}

const textIn = (tokens: readonly Token[] | undefined): string =>
  (tokens ?? []).map(textOf).join("").toUpperCase();
const isExact = (tokens: readonly Token[] | undefined): boolean =>
  /^(?:0|FALSE(?:\(\))?)$/.test(textIn(tokens));

/** The key and the ranges of each exact search. */
function searchesIn(formula: readonly Token[]): (Token[] | undefined)[][] {
  return callsOf(formula, "VLOOKUP", "XLOOKUP", "INDEX").flatMap(({ name, args }) => {
    if (name === "VLOOKUP") return isExact(args[3]) ? [args.slice(0, 2)] : [];
    if (name === "XLOOKUP") return args.length <= 4 ? [args.slice(0, 3)] : [];
    const [match] = callsOf(args[1] ?? [], "MATCH");
    const isWhole = match && textIn(args[1]) === `MATCH(${match.args.map(textIn).join(",")})`;
    return isWhole && isExact(match.args[2]) ? [[match.args[0], match.args[1], args[0]]] : [];
  });
}

export function lookupsIn(cell: Cell, home: Sheet, book: Book): Lookup[] {
  const locate = (token: Token): Place | undefined => placeOf(token, book, home, cell);
  // A cell without a tag is the reader's to fill, who then needs the whole table.
  function isFromRecord(key: readonly Token[]): boolean {
    const inputs = key.flatMap((token) => locate(token) ?? []);
    const isTagged = ({ sheet, area }: (typeof inputs)[number]): boolean =>
      !!cellAt(sheet, { row: area.first, column: area.left })?.tagged;
    return inputs.length > 0 && inputs.every(isTagged) && knowsAllCalls(key);
  }

  return searchesIn(cell.formula ?? []).flatMap(([key = [], ...args]) => {
    const ranges = args.flatMap((tokens) => (tokens?.length === 1 ? tokens : []));
    const places = ranges.flatMap((token) => locate(token) ?? []);
    const [keys] = places;
    const isAligned = places.every(
      ({ sheet, area }) => sheet === keys?.sheet && area.first === keys.area.first && area.last > area.first,
    );
    if (!keys || places.length < args.length || !isAligned || !isFromRecord(key)) return [];
    return {
      home,
      cell,
      key,
      ranges,
      sheet: keys.sheet,
      areas: [keys.area, ...places.slice(1).map(({ area }) => area)],
    };
  });
}
