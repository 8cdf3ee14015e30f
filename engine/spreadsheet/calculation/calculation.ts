import type { Value } from "../../../schemas/value.ts";
import { holds, LAST_ROW, oneRow, type Spot } from "../address.ts";
import { type Copy, firstRow, originOf, repeaterOf, spanOf } from "../row-map.ts";
import { onlyPiece, plainText } from "../tagged-text.ts";
import { storedValue } from "../typing.ts";
import type { Format, Merge } from "./model.ts";
import { type Input, type Operand, type Outcome, Stop, UNKNOWN } from "./operand.ts";
import { type Formula, keyAt, type PlannedCell, type Program, type Tab } from "./program.ts";

/** A formula in one of its copies. `row` is the document's. */
export interface Site {
  cell: PlannedCell;
  copy: Copy;
  row: number;
}

export type Evaluate = (calculation: Calculation, site: Site, formula: Formula, inArray?: boolean) => Outcome;

const EMPTY: Outcome = { result: { value: null } };
const UNDECIDED: Outcome = { result: UNKNOWN };
/** Formulas are worked out from the top down, so only one that looks far ahead gets this deep. */
const DEEPEST = 100;
const READS = { atFirst: 50_000, perCell: 10 };

/** Works out one document's cells, each once and only when it is asked for. */
export class Calculation {
  readonly program: Program;
  readonly merge: Merge;
  /** Inputs whose text a formula tests for, so that the author has provided for it. */
  readonly expected = new Set<Input>();
  /** What functions keep about a range, so that a formula in each of many rows does not read it each time. */
  readonly summaries = new Map<string, unknown>();
  readonly evaluate: Evaluate;
  readonly #outcomes = new Map<Tab, Map<number, Outcome>>();
  #depth = 0;
  /** Arrays have a share of their own, so that one in each of many rows does not leave the totals undecided. */
  readonly #reads = { ranges: READS.atFirst, arrays: 0 };

  constructor(program: Program, merge: Merge, evaluate: Evaluate) {
    this.program = program;
    this.merge = merge;
    this.evaluate = evaluate;
    for (const tab of program.tabs) {
      this.#outcomes.set(tab, new Map());
      const added = Math.max(0, merge.mapOf(tab.source.grid).root.end - LAST_ROW);
      this.#reads.ranges +=
        READS.perCell * (tab.cells.size + added * Math.min(tab.end.column, tab.cells.size));
    }
    this.#reads.arrays = this.#reads.ranges * 3;
  }

  sitesOf(cell: PlannedCell): Site[] {
    const copies = this.merge.mapOf(cell.sheet.source.grid).copiesOf(cell.block);
    return copies.map((copy) => ({ cell, copy, row: firstRow(copy, oneRow(cell.source.row)) as number }));
  }

  /** Keeps the work in proportion to the document: past its share, a search through a range is left undecided. */
  spend(reads: number, on: "ranges" | "arrays" = "ranges"): void {
    if (reads > this.#reads[on]) throw UNKNOWN;
    this.#reads[on] -= reads;
  }

  at(sheet: Tab, row: number, column: number): Outcome {
    const outcomes = this.#outcomes.get(sheet) as Map<number, Outcome>;
    const key = keyAt({ row, column });
    const known = outcomes.get(key);
    if (known) return known;
    const origin = originOf(this.merge.mapOf(sheet.source.grid).root, row);
    const spot = { row: origin.row, column };
    const cell = sheet.cells.get(keyAt(spot));
    if (!cell) return this.#spilled(sheet, spot, origin.copy, row);
    // The blank row of a table without items.
    if (cell.block !== origin.copy.block) return EMPTY;
    if (this.#depth >= DEEPEST) return UNDECIDED;
    // A formula that leads back to itself finds this.
    outcomes.set(key, UNDECIDED);
    this.#depth++;
    const outcome = this.#workOut({ cell, copy: origin.copy, row });
    this.#depth--;
    outcomes.set(key, outcome);
    return outcome;
  }

  /** A cell with nothing of its own may be filled by an array formula. `spot` is the template's. */
  #spilled(sheet: Tab, spot: Spot, copy: Copy, row: number): Outcome {
    const area = sheet.source.spills.find((one) => holds(one, spot));
    if (!area) return EMPTY;
    const first = sheet.cells.get(keyAt({ row: area.first, column: area.left }));
    const top = first?.source.array && first.block === copy.block && firstRow(copy, area);
    return (top && this.at(sheet, top, area.left).spill?.[row - top]?.[spot.column - area.left]) || UNDECIDED;
  }

  #workOut(site: Site): Outcome {
    const { formula, fill, source } = site.cell;
    if (formula) {
      const outcome = this.evaluate(this, site, formula);
      const [{ spill }, { array }] = [outcome, source];
      if (!spill || !array) return outcome;
      // An array that has outgrown its cells would show as a list that is cut short.
      const { first, last } = spanOf(site.copy, array) ?? array;
      const fits =
        spill.length <= last - first + 1 && (spill[0]?.length ?? 0) <= array.right - array.left + 1;
      return fits ? outcome : UNDECIDED;
    }
    if (fill) return { result: this.#filled(site), varies: true };
    if (source.constant === undefined) return UNDECIDED;
    return { result: { value: source.constant, date: dateFormatOf(site.cell) } };
  }

  #filled({ cell, copy }: Site): Operand | Stop {
    const pieces = cell.fill?.(copy.filled) ?? [];
    const only = onlyPiece(pieces);
    const from = inputOf(cell, !!only);
    const content = only && (only.content ?? { text: only.text });
    const stored =
      content &&
      "text" in content &&
      storedValue(content as Value, cell.source.destination, this.merge.culture);
    if (stored)
      return { value: stored.value, from, date: "isDate" in stored ? stored.pattern : dateFormatOf(cell) };
    // Writing the cell refuses it, in better words.
    if (
      (content as Value | undefined)?.typed?.kind === "ambiguous" &&
      cell.source.destination.formatKind !== "text"
    )
      return UNKNOWN;
    const text = plainText(pieces);
    return text.trim() ? { value: text, from, isAsFilled: true } : { value: null, from, blank: from };
  }
}

export const inputOf = ({ name, source, block }: PlannedCell, isWhole = true): Input => ({
  name,
  cell: source,
  isWhole,
  isRepeated: !!repeaterOf(block),
});

const dateFormatOf = ({ source }: PlannedCell): Format | undefined =>
  source.destination.formatKind === "date" ? source.format : undefined;

export const isStop = (result: Operand | Stop): result is Stop => result instanceof Stop;
