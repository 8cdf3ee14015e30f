import { type Area, cellName, LAST_ROW } from "../address.ts";
import { rowFrom } from "../row-map.ts";
import { type Calculation, inputOf, isStop, type Site } from "./calculation.ts";
import {
  type Doubt,
  type Input,
  MOST_DOUBTS,
  NO_DATE,
  numberOf,
  type Operand,
  type Outcome,
  Stop,
  UNKNOWN,
} from "./operand.ts";
import { type Formula, keyAt, type Range, type Tab } from "./program.ts";

/** Cells of the document. */
export interface Block extends Area {
  sheet: Tab;
  /** Set for an array that a formula has made, which stands in no cells. */
  values?: Outcome[][];
}

/** A function gets its arguments as they are written, since `IF` and its like look at only some. */
export type Definition = (terms: readonly Formula[], scope: Scope) => Operand;

/** No real date lies in the ten years after day 0. */
export const EARLIEST_DATE = 3653;

/** The working out of one formula. */
export class Scope {
  readonly calculation: Calculation;
  readonly site: Site;
  doubts: Doubt[] = [];
  varies = false;
  /** Whether a range in the place of one value stands for each of its cells, as within `SUMPRODUCT`. */
  inArray: boolean;
  readonly #functions: ReadonlyMap<string, Definition>;

  constructor(
    calculation: Calculation,
    site: Site,
    functions: ReadonlyMap<string, Definition>,
    inArray: boolean,
  ) {
    this.inArray = inArray;
    this.calculation = calculation;
    this.site = site;
    this.#functions = functions;
  }

  value(term: Formula | undefined): Operand {
    if (!term) return { value: null };
    if (term.kind === "constant") return { value: term.value };
    if (term.kind === "given") return this.take(term.outcome);
    if (term.kind === "range") return this.#single(term.range);
    const definition = term.kind === "call" && this.#functions.get(term.name);
    if (!definition) throw UNKNOWN;
    return definition(term.terms, this);
  }

  /** Keeps its errors and doubts with it, for an array of which only some values may be used. */
  outcome(term: Formula | undefined): Outcome {
    const known = this.doubts;
    this.doubts = [];
    try {
      return { result: this.value(term), doubts: this.doubts };
    } catch (error) {
      if (error instanceof Stop) return { result: error };
      throw error;
    } finally {
      this.doubts = known;
    }
  }

  asArray<Result>(work: () => Result): Result {
    const before = this.inArray;
    this.inArray = true;
    try {
      return work();
    } finally {
      this.inArray = before;
    }
  }

  /** Gives an error value where `value` would end with it. */
  attempt(term: Formula | undefined): Operand | Stop {
    try {
      return this.value(term);
    } catch (error) {
      if (error instanceof Stop && error.code) return error;
      throw error;
    }
  }

  number(term: Formula | undefined): Operand & { value: number } {
    const operand = this.value(term);
    const isZero = operand.value === "" && this.calculation.program.model.emptyTextIsZero;
    return { ...operand, value: isZero ? 0 : numberOf(operand) };
  }

  date(term: Formula | undefined): Operand & { value: number } {
    const operand = this.number(term);
    if (operand.blank && operand.value < EARLIEST_DATE) this.doubt(NO_DATE(operand.blank));
    return operand;
  }

  /** A test may compute with a blank date just to find out that it is one. */
  test(term: Formula | undefined): Operand {
    const known = this.doubts.length;
    const operand = this.value(term);
    this.forget("date", known);
    return operand;
  }

  forget(unwanted: Doubt["kind"], from = 0): void {
    if (this.doubts.length > from)
      this.doubts = this.doubts.filter(({ kind }, at) => at < from || kind !== unwanted);
  }

  doubt(doubt: Doubt): void {
    if (this.doubts.length < MOST_DOUBTS && !this.doubts.includes(doubt)) this.doubts.push(doubt);
  }

  /** The text is one that the author has provided for. */
  expect({ value, from }: Operand): void {
    if (from && typeof value === "string") this.calculation.expected.add(from);
  }

  read(sheet: Tab, row: number, column: number): Operand {
    return this.take(this.calculation.at(sheet, row, column));
  }

  cell({ sheet, values }: Block, row: number, column: number): Outcome {
    const outcome = values ? values[row - 1]?.[column - 1] : this.calculation.at(sheet, row, column);
    if (!outcome) throw UNKNOWN;
    return outcome;
  }

  take({ result, doubts = [], varies = false }: Outcome): Operand {
    this.varies ||= varies;
    if (isStop(result)) throw result;
    for (const doubt of doubts) this.doubt(doubt);
    return result;
  }

  /** Without the empty cells past the sheet's content, which a whole column has a million of. */
  blocksOf({ sheet, area, rowsIn }: Range): Block[] {
    const { merge } = this.calculation;
    const rows = rowsIn(merge, this.site.copy);
    this.varies ||= rows.length === 0;
    const isOpen = area.last === LAST_ROW;
    const end = isOpen ? rowFrom(merge.mapOf(sheet.source.grid).root, sheet.end.row + 1) : LAST_ROW;
    const right = Math.max(area.left, Math.min(area.right, sheet.end.column));
    return rows.map(({ first, last }) => ({
      sheet,
      first,
      last: Math.min(last, end),
      left: area.left,
      right,
    }));
  }

  /** For a function that needs one unbroken range. */
  block(term: Formula | undefined): Block {
    const [block, ...others] = term?.kind === "range" ? this.blocksOf(term.range) : [];
    if (!block || others.length > 0) throw UNKNOWN;
    return block;
  }

  /** Stands for a range whose rows are all left out. */
  absent({ sheet, area }: Range): Input | undefined {
    const cell = sheet.cells.get(keyAt({ row: area.first, column: area.left }));
    if (!cell) return undefined;
    return {
      ...inputOf(cell),
      name: `${cell.fill ? cell.name : cellName(cell.source)}, whose row is left out,`,
    };
  }

  #single(range: Range): Operand {
    const [block, ...others] = this.blocksOf(range);
    if (!block) {
      const from = this.absent(range);
      return { value: null, from, blank: from };
    }
    const { sheet, first, last, left } = block;
    if (others.length > 0 || range.area.right > left || last > first) throw UNKNOWN;
    return this.read(sheet, first, left);
  }
}
