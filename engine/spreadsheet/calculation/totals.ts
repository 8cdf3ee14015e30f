import { holds } from "../address.ts";
import { originOf } from "../row-map.ts";
import { isArray, isEndless, matrixOf } from "./arrays.ts";
import { isStop } from "./calculation.ts";
import { divisionBy, UNKNOWN } from "./operand.ts";
import { type Formula, keyAt } from "./program.ts";
import type { Definition, Scope } from "./scope.ts";

import { Tally, tallyOfBlock } from "./tally.ts";

function tallyOf(terms: readonly Formula[], scope: Scope, countsText = false, skipsZeros = false): Tally {
  const tally = new Tally();
  for (const term of terms) {
    if (term.kind !== "range" && isArray(term, scope)) {
      const outcomes = matrixOf(term, scope).flat();
      const last = outcomes.at(-1)?.result ?? UNKNOWN;
      const isNothing = !isStop(last) && !last.value && (skipsZeros || (!countsText && last.value !== 0));
      if (isEndless(term) && !isNothing) throw UNKNOWN;
      // LibreOffice adds `TRUE` as 1, and Excel leaves it out.
      if (outcomes.some(({ result }) => !isStop(result) && result.value === true)) throw UNKNOWN;
      for (const outcome of outcomes) tally.add(outcome);
      continue;
    }
    if (term.kind !== "range") {
      tally.add({ result: countsText ? scope.value(term) : scope.number(term) });
      continue;
    }
    const blocks = scope.blocksOf(term.range);
    if (blocks.length === 0) tally.blank ??= scope.absent(term.range);
    for (const block of blocks) tally.join(tallyOfBlock(block, term.range, scope));
  }
  scope.varies ||= tally.varies;
  if (tally.stop) throw countsText ? UNKNOWN : tally.stop;
  return tally;
}

const total =
  (compute: (tally: Tally) => number, picks = false, skipsZeros = picks): Definition =>
  (terms, scope) => {
    const known = scope.doubts.length;
    const tally = tallyOf(terms, scope, false, skipsZeros);
    const value = compute(tally);
    for (const doubt of tally.doubts) scope.doubt(doubt);
    // `MAX(0,B1-A1)` provides for a blank B1.
    if (picks && value === 0) scope.forget("date", known);
    return {
      value,
      from: tally.from,
      blank: value ? undefined : tally.blank,
      date: picks ? tally.date : undefined,
    };
  };

const counting =
  (count: (tally: Tally) => number): Definition =>
  (terms, scope) => {
    const tally = tallyOf(terms, scope, true);
    return { value: count(tally), from: tally.from ?? tally.blank };
  };

export function average(tally: Tally): number {
  if (tally.count === 0) throw divisionBy({ value: 0, from: tally.from, blank: tally.blank });
  return tally.sum / tally.count;
}

/** By `SUBTOTAL`'s first argument. */
const SUBTOTALS: Record<number, string> = {
  1: "AVERAGE",
  2: "COUNT",
  3: "COUNTA",
  4: "MAX",
  5: "MIN",
  9: "SUM",
};

/** It skips other subtotals. A hidden cell leaves it undecided, as it skips only some kinds of those. */
const subtotal: Definition = ([code, ...terms], scope) => {
  const definition = TOTALS[SUBTOTALS[scope.number(code).value % 100] ?? ""];
  if (!definition) throw UNKNOWN;
  const result = definition(terms, scope);
  const ranges = terms.flatMap((term) => (term.kind === "range" ? term.range : []));
  const skipped = ranges.flatMap(({ sheet, area }) => sheet.skipped.filter((cell) => holds(area, cell)));
  if (skipped.length === 0) return result;
  if (ranges.length < terms.length || definition === TOTALS.COUNTA || skipped.some(({ isShown }) => !isShown))
    throw UNKNOWN;
  const numbers: Formula[] = [];
  for (const { sheet, first, last, left, right } of ranges.flatMap((range) => scope.blocksOf(range))) {
    scope.calculation.spend((last - first + 1) * (right - left + 1), "arrays");
    const { root } = scope.calculation.merge.mapOf(sheet.source.grid);
    const own = new Set(sheet.skipped.map(keyAt));
    for (let row = first; row <= last; row++) {
      for (let column = left; column <= right; column++) {
        const { value } = scope.read(sheet, row, column);
        if (typeof value === "number" && !own.has(keyAt({ row: originOf(root, row).row, column })))
          numbers.push({ kind: "constant", value });
      }
    }
  }
  return { ...result, value: definition(numbers, scope).value };
};

export const TOTALS: Record<string, Definition> = {
  SUM: total(({ sum }) => sum, false, true),
  AVERAGE: total(average),
  MIN: total(({ count, least }) => (count ? least : 0), true),
  MAX: total(({ count, most }) => (count ? most : 0), true),
  COUNT: counting(({ count }) => count),
  COUNTA: counting(({ filled }) => filled),
  SUBTOTAL: subtotal,
};
