import { child } from "../../../ooxml/xml.ts";
import { takesList } from "../../../spreadsheet/calculation/arrays.ts";
import { knowsAllCalls } from "../../../spreadsheet/calculation/evaluate.ts";
import { callsIn, type Token } from "../../../spreadsheet/formula-tokens.ts";
import { type Book, isPrecise } from "../model/book.ts";
import type { Cell, Sheet } from "../model/sheet.ts";
import type { Contents } from "./contents.ts";
import { isRoaming, linesRead } from "./lines.ts";
import { type Lookup, lookupsIn } from "./lookups.ts";
import { innerOf, type Part, partsOf } from "./parts.ts";
import { keyOf, type Place } from "./places.ts";

/** A reference or a name that reads hidden cells. */
export interface HiddenRead {
  places: Place[];
  /** Whether they are several values of the template's own, which may be other people's. */
  isTable: boolean;
  /** Whether any is. */
  hasData: boolean;
  /** Set if it is searched for the record's row. */
  lookup: Lookup | undefined;
}

/** A formula whose parts give way to their results, so that the hidden cells which they read need not go out. */
export interface Frozen {
  whole: Part;
  /** The parts that read hidden cells. */
  hiding: Set<Part>;
  /** Those whose result may change as the reader works with the file. */
  live: Set<Part>;
  /** Those of them that may just as well be settled by the record. */
  doubtful: Set<Part>;
  /** By token: what stays out unless a document turns out to need it. */
  reads: Map<Token, HiddenRead>;
}

/** They follow the reader's filter, and other subtotals skip them, which they would not do with a value. */
const SUBTOTALS = /^(?:SUBTOTAL|AGGREGATE)$/;

/** Plans, once for each formula, which of its hidden cells can stay out of a delivered workbook. */
export class FrozenFormulas {
  readonly #book: Book;
  readonly #contents: Contents;
  readonly #plans = new Map<readonly Token[], Frozen | undefined>();

  constructor(book: Book, contents: Contents) {
    this.#book = book;
    this.#contents = contents;
  }

  /** Nothing if it reads no hidden cell, or must stay as it is. */
  of(cell: Cell, home: Sheet, tokens: readonly Token[] = cell.formula ?? []): Frozen | undefined {
    if (!this.#plans.has(tokens)) this.#plans.set(tokens, this.#planned(cell, home, tokens));
    return this.#plans.get(tokens);
  }

  #planned(cell: Cell, home: Sheet, tokens: readonly Token[]): Frozen | undefined {
    const contents = this.#contents;
    const whole = contents.hiddenIn(tokens, home, cell).length > 0 && !isRoaming(tokens) && partsOf(tokens);
    if (!whole) return undefined;
    const frozen: Frozen = {
      whole,
      hiding: new Set(),
      live: new Set(),
      doubtful: new Set(),
      reads: new Map(),
    };
    const lookups = lookupsIn(cell, home, this.#book);
    const lines = linesRead(tokens, this.#book, home, cell);

    const visit = (part: Part, isWithinReducer: boolean): void => {
      const { name, token, inner, takes } = part;
      const places = contents.hiddenIn(part.tokens, home, cell);
      const isLive =
        callsIn(part.tokens).some((one) => SUBTOTALS.test(one)) ||
        contents.waitsForReader(part.tokens, home, cell);
      if (isLive) frozen.live.add(part);
      if (isLive && !contents.waitsForReader(part.tokens, home, cell, true)) frozen.doubtful.add(part);
      if (places.length > 0) frozen.hiding.add(part);
      const isReducer =
        !isLive &&
        takes !== "cells" &&
        inner.some((_, at) => takesList(name, at)) &&
        knowsAllCalls(part.tokens);
      const isTable = places.some((place) => contents.isTable(place));
      // A workbook that computes with numbers as they are shown has other results.
      const isComputed = (): boolean =>
        !token || places.some((place) => contents.hiddenCells(place).some((one) => one.formula));
      if (!isPrecise(this.#book) && isComputed() && !(isReducer && isTable) && !/^[<=>]/.test(name))
        frozen.live.add(part);
      for (const one of innerOf(part)) visit(one, isWithinReducer || isReducer);
      if (!token || places.length === 0) return;
      const lookup = lookups.find(({ ranges }) => ranges.includes(token));
      const canWait = (): boolean =>
        contents.isPlain(token, home, cell) && !places.some((place) => this.#holdsOthers(place));
      const read = lookup && lines.get(token);
      const own = read?.areas.map((area) => ({ sheet: read.sheet, area })) ?? places;
      const hasData = places.some((place) => contents.hasData(place));
      if (isTable ? isWithinReducer && (!lookup || canWait()) : canWait())
        frozen.reads.set(token, { places: own, isTable, hasData, lookup });
    };
    visit(whole, false);
    return frozen;
  }

  /** Whether what its hidden formulas need must be settled beforehand, and not as a document is written. */
  #holdsOthers(place: Place): boolean {
    const { sheet } = place;
    return this.#contents.once(`holds ${keyOf(place)}`, () =>
      this.#contents.hiddenCells(place).some((cell) => {
        const { formula, element, isArrayResult } = cell;
        if (!formula) return isArrayResult;
        const { t: type, ref } = child(element, "x:f")?.attributes ?? {};
        if (isRoaming(formula) || (type !== "shared" && ref?.includes(":"))) return true;
        if (callsIn(formula).some((name) => /INDIRECT|DUMMYFUNCTION/.test(name))) return true;
        const others = formula.filter((token) => !this.of(cell, sheet)?.reads.has(token));
        return (
          this.#contents.hiddenIn(others, sheet, cell).length > 0 ||
          others.some((token) => !this.#contents.isPlain(token, sheet, cell))
        );
      }),
    );
  }
}
