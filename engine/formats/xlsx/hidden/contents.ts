import { child, descendants } from "../../../ooxml/xml.ts";
import { type Area, holds, parseAreas } from "../../../spreadsheet/address.ts";
import { areaOf, type Token, tokenize } from "../../../spreadsheet/formula-tokens.ts";
import { type Book, controlLinks, sheetsSpanned } from "../model/book.ts";
import { isOn } from "../model/markup.ts";
import { meaningOf } from "../model/names.ts";
import type { Cell, Sheet } from "../model/sheet.ts";
import { isRoaming } from "./lines.ts";
import { cellsIn, isHidden, keyOf, type Place, placeOf } from "./places.ts";

/** How far a chain of formulas is followed. */
const DEEPEST = 50;
const DEEPEST_NAME = 8;

/** What a workbook's ranges hold, as far as it decides whether they may go out. */
export class Contents {
  readonly #book: Book;
  readonly #lists = new Map<Sheet, Area[]>();
  /** The cells that check boxes and other controls set. */
  readonly #controlled: Set<Cell>;
  readonly #verdicts = new Map<string, boolean>();
  #depth = 0;

  constructor(book: Book) {
    this.#book = book;
    for (const sheet of book.sheets) {
      const rules = descendants(sheet.root, "x:dataValidation", "x14:dataValidation");
      const areas = rules.map((rule) => rule.attributes.sqref ?? descendants(rule, "xm:sqref")[0]?.text);
      this.#lists.set(sheet, areas.flatMap(parseAreas));
    }
    const links = book.sheets.flatMap((sheet) =>
      controlLinks(sheet, book).flatMap((link) =>
        tokenize(link).flatMap((token) => placeOf(token, book, sheet) ?? []),
      ),
    );
    this.#controlled = new Set(links.filter(({ area }) => area.first === area.last).flatMap(cellsIn));
  }

  hiddenCells(place: Place): Cell[] {
    return cellsIn(place).filter((cell) => !cell.isEmpty && isHidden(cell, place.sheet));
  }

  /** The ranges with hidden cells that these tokens of a cell's formula read. */
  hiddenIn(tokens: readonly Token[], home: Sheet, cell: Cell): Place[] {
    return this.#placesOf(tokens, home, cell).filter((place) =>
      this.once(`hidden ${keyOf(place)}`, () => this.hiddenCells(place).length > 0, false),
    );
  }

  /** False for a name that may stand for other cells than it names, as one without `$` or with a sheet before it does. */
  isPlain(token: Token, home: Sheet, cell: Cell): boolean {
    if (token.kind === "other") return !token.text.endsWith("!");
    if (token.kind !== "name" || token.text.includes("[")) return true;
    const meaning = meaningOf(token.text, this.#book, home, cell) ?? [];
    return (
      !isRoaming(meaning) &&
      meaning.every((one) => one.kind !== "reference" || !one.from.row || one.from.fixesRow)
    );
  }

  hasData(place: Place): boolean {
    return this.once(`data ${keyOf(place)}`, () =>
      cellsIn(place).some((one) => this.isData(one, place.sheet)),
    );
  }

  /** Whether it holds several hidden values, which may be other people's. One alone is a rate or a heading. */
  isTable(place: Place): boolean {
    return this.once(
      `table ${keyOf(place)}`,
      () => cellsIn(place).filter((cell) => this.isData(cell, place.sheet)).length > 1,
    );
  }

  /** A hidden value of the template's own, or a formula that passes one on from its row of a table. */
  isData(cell: Cell, sheet: Sheet): boolean {
    if (cell.isEmpty || cell.tagged || cell.isArrayResult || !isHidden(cell, sheet)) return false;
    const { formula } = cell;
    if (!formula) return true;
    const ofItsRow = formula.filter((token) =>
      token.kind === "reference" ? !token.from.fixesRow : token.text.includes("#This Row"),
    );
    return this.#placesOf(ofItsRow, sheet, cell).some((place) => this.hasData(place));
  }

  /**
   * Whether these tokens of a cell's formula read a cell that is left for the reader to fill or choose in.
   * With `isSure`, a range counts only if all its cells are, since a list's spare rows are empty too.
   */
  waitsForReader(tokens: readonly Token[], home: Sheet, cell: Cell, isSure = false): boolean {
    if (isSure && this.#depth > DEEPEST) return false;
    return this.#placesOf(tokens, home, cell).some((place) =>
      this.once(`reader ${isSure} ${keyOf(place)}`, () => {
        const { sheet, area } = place;
        const cells = cellsIn(place);
        if (cells.length === 0)
          return sheet.isVisible && !sheet.geometry.hides({ row: area.first, column: area.left });
        return cells[isSure ? "every" : "some"]((one) => {
          if (this.#controlled.has(one)) return true;
          if (one.formula) return this.waitsForReader(one.formula, sheet, one, isSure);
          if (one.tagged || isHidden(one, sheet)) return false;
          // An order form may start with a quantity of 0.
          const isZero = !one.string && child(one.element, "x:v")?.text === "0";
          return (
            one.isEmpty ||
            (isZero && (isSure || cells.length === 1)) ||
            this.#isUnlocked(one, sheet) ||
            !!this.#lists.get(sheet)?.some((list) => holds(list, one))
          );
        });
      }),
    );
  }

  #isUnlocked({ style }: Cell, { root }: Sheet): boolean {
    const locked = child(this.#book.styles.of(style).element, "x:protection")?.attributes.locked;
    return !isOn(locked ?? "1") && isOn(child(root, "x:sheetProtection")?.attributes.sheet);
  }

  #placesOf(tokens: readonly Token[], home: Sheet, cell: Cell, depth = 0): Place[] {
    return tokens.flatMap((token) => {
      const place = placeOf(token, this.#book, home, cell);
      if (place) return place;
      if (token.kind === "reference")
        return sheetsSpanned(token, this.#book).map((sheet) => ({ sheet, area: areaOf(token) }));
      const meaning =
        token.kind === "name" && depth < DEEPEST_NAME && meaningOf(token.text, this.#book, home, cell);
      return meaning ? this.#placesOf(meaning, home, cell, depth + 1) : [];
    });
  }

  /** A question that leads on from formula to formula gets a yes where the chain is too long to follow. */
  once(key: string, decide: () => boolean, leadsOn = true): boolean {
    let verdict = this.#verdicts.get(key);
    if (verdict !== undefined || (leadsOn && this.#depth > DEEPEST)) return verdict ?? true;
    // A formula that leads back to itself finds this.
    this.#verdicts.set(key, false);
    this.#depth++;
    verdict = decide();
    this.#depth--;
    this.#verdicts.set(key, verdict);
    return verdict;
  }
}
