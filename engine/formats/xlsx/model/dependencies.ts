import { child } from "../../../ooxml/xml.ts";
import { holds } from "../../../spreadsheet/address.ts";
import { readsClock } from "../../../spreadsheet/clock.ts";
import { areaOf, callsIn, type Token } from "../../../spreadsheet/formula-tokens.ts";
import { type Book, sheetNamed } from "./book.ts";
import { type Cell, cellsOf, type Sheet } from "./sheet.ts";

/** Whether a formula's result rests on the record's date or locale. */
const isOfOccasion = (formula: readonly Token[] | undefined): boolean =>
  readsClock(formula) || callsIn(formula).includes("TEXT");

/** As in a workbook that a program wrote, or that the API's operations have changed. */
const lacksResult = ({ formula, element }: Cell): boolean => !!formula && !child(element, "x:v")?.text;

/** The sheets on which a merge can change a cell, or the result of a formula. */
export class ChangedSheets {
  readonly #book: Book;
  readonly #sheets: Set<Sheet>;
  readonly #names = new Set<string>();

  /** `isWritten` says which sheets a merge changes by itself. */
  constructor(book: Book, isWritten: (sheet: Sheet) => boolean) {
    this.#book = book;
    this.#sheets = new Set(
      book.sheets.filter(
        (sheet) =>
          isWritten(sheet) || cellsOf(sheet).some((cell) => isOfOccasion(cell.formula) || lacksResult(cell)),
      ),
    );
    for (const { name, tokens } of book.names) if (readsClock(tokens)) this.#names.add(name.toLowerCase());
    for (let known = 0; known < this.#sheets.size + this.#names.size; ) {
      known = this.#sheets.size + this.#names.size;
      for (const { name, sheet } of book.tables) if (this.has(sheet)) this.#names.add(name.toLowerCase());
      for (const { name, tokens } of book.names) if (this.affect(tokens)) this.#names.add(name.toLowerCase());
      for (const sheet of book.sheets) {
        if (!this.has(sheet) && cellsOf(sheet).some(({ formula }) => formula && this.affect(formula)))
          this.#sheets.add(sheet);
      }
    }
  }

  has(sheet: Sheet): boolean {
    return this.#sheets.has(sheet);
  }

  /** Whether a formula may read one of them, going by the sheets and names that it mentions. */
  affect(tokens: readonly Token[]): boolean {
    return this.#sheets.size + this.#names.size > 0 && tokens.some((token) => this.#reaches(token));
  }

  hasName(name: string): boolean {
    return this.#names.has(name.toLowerCase());
  }

  #reaches(token: Token): boolean {
    if (token.kind === "name")
      return /^INDIRECT$/i.test(token.text) || this.hasName(token.text.replace(/\[.*/s, ""));
    if (token.kind !== "reference" || !token.sheet) return false;
    const sheet = sheetNamed(this.#book, token.sheet);
    return sheet ? this.has(sheet) : token.sheet.includes(":");
  }
}

const verdicts = new WeakMap<Cell, boolean>();

/** Whether a formula may read the cell: directly, through a name, or as part of a table. */
export function isComputedWith(book: Book, sheet: Sheet, cell: Cell): boolean {
  const reads = (tokens: readonly Token[] | undefined, home?: Sheet): boolean =>
    !!tokens?.some((token) => {
      if (token.kind === "reference")
        return (token.sheet ? sheetNamed(book, token.sheet) : home) === sheet && holds(areaOf(token), cell);
      const name = token.kind === "name" ? token.text.replace(/\[.*/s, "") : undefined;
      return book.tables.some(
        (table) => table.name === name && table.sheet === sheet && holds(table.area, cell),
      );
    });
  const verdict =
    verdicts.get(cell) ??
    (book.names.some(({ name, tokens }) => !name.startsWith("_xlnm.") && reads(tokens)) ||
      book.sheets.some((home) => cellsOf(home).some(({ formula }) => reads(formula, home))));
  verdicts.set(cell, verdict);
  return verdict;
}
