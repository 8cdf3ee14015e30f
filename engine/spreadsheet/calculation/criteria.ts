import { LAST_ROW } from "../address.ts";
import { isEndless, matrixOf } from "./arrays.ts";
import { isStop } from "./calculation.ts";
import type { Scalar } from "./model.ts";
import { type Input, type Operand, order, UNKNOWN } from "./operand.ts";
import type { Formula } from "./program.ts";
import type { Definition, Scope } from "./scope.ts";

import { Tally } from "./tally.ts";
import { average } from "./totals.ts";
import { wildcardTest } from "./wildcards.ts";

/** A criterion takes `00720` for 720, in itself and in the cells that it must equal. */
const asNumber = <T extends Scalar>(value: T): T | number =>
  typeof value === "string" && /^-?\d+(?:\.\d+)?$/.test(value) ? Number(value) : value;

/** Undecided for a criterion with `?` or `~`, or one that programs may read as a date or an amount. */
export function matcher({ value }: Operand): (operand: Operand) => boolean {
  if (typeof value !== "string")
    return ({ value: own }) =>
      own !== null && order(typeof value === "number" ? asNumber(own) : own, value ?? 0) === 0;
  const [, sign = "=", rest = ""] = /^(<>|[<>]=?|=)?(.*)$/s.exec(value) ?? [];
  const wanted = asNumber(rest);
  if (/^[^?~]*\*[^?~]*$/.test(rest) && (sign === "=" || sign === "<>")) {
    const fits = wildcardTest(rest);
    return ({ value: held }) => {
      const isFit = held !== null && fits(String(held));
      // Programs differ on whether a number or "" can fit.
      if (isFit && (typeof held !== "string" || !held)) throw UNKNOWN;
      return isFit === (sign === "=");
    };
  }
  if (typeof wanted === "string" && /[*?~]|^[\d\W]+$|^(?:true|false)$/i.test(wanted)) throw UNKNOWN;
  return ({ value: held }) => {
    // Programs differ on whether the text 720 is unequal to it.
    if (sign === "<>" && held !== wanted && asNumber(held) === wanted) throw UNKNOWN;
    const own = sign === "=" ? asNumber(held) : held;
    const difference = typeof (own ?? "") === typeof wanted ? order(own, wanted) : Number.NaN;
    if (sign === "<>") return difference !== 0;
    return (
      (sign.includes("=") && difference === 0) ||
      (sign[0] === "<" ? difference < 0 : sign[0] === ">" && difference > 0)
    );
  };
}

/** `tests` are pairs of a range and a criterion. */
function picked(values: Formula | undefined, tests: readonly (Formula | undefined)[], scope: Scope): Tally {
  const tally = new Tally();
  if (values?.kind !== "range") throw UNKNOWN;
  if (scope.blocksOf(values.range).length === 0) return tally;
  const { sheet, first, last, left, right } = scope.block(values);
  const pairs = tests.flatMap((term, at) =>
    at % 2 ? [] : { block: scope.block(term), matches: matcher(scope.value(tests[at + 1])) },
  );
  const rows = Math.max(last - first, ...pairs.map(({ block }) => block.last - block.first)) + 1;
  scope.calculation.spend(rows * (right - left + 1) * pairs.length);
  let tested: Input | undefined;
  for (let down = 0; down < rows; down++) {
    for (let across = 0; across <= right - left; across++) {
      const isPicked = pairs.every(({ block, matches }) => {
        const { result } = scope.calculation.at(block.sheet, block.first + down, block.left + across);
        if (isStop(result)) throw UNKNOWN;
        scope.varies ||= !!result.from;
        tested ??= result.from;
        if (!matches(result)) return false;
        scope.expect(result);
        return true;
      });
      if (isPicked) tally.add(scope.calculation.at(sheet, first + down, left + across), values.range);
      if (isPicked) tally.picks++;
    }
  }
  tally.from ??=
    tests.map((term, at) => (at % 2 ? scope.value(term).from : undefined)).find(Boolean) ?? tested;
  return tally;
}

/** For a function whose first argument has the values, and whose others are tests. */
const ofPicked =
  (compute: (tally: Tally) => number): Definition =>
  ([values, ...tests], scope) => {
    const tally = picked(values, tests, scope);
    const { from, stop, doubts, varies } = tally;
    scope.varies ||= varies;
    return scope.take({ result: stop ?? { value: compute(tally), from }, doubts });
  };

const withOneTest =
  (definition: Definition): Definition =>
  ([range, criterion, values = range], scope) =>
    definition(
      [values, range, criterion].filter((term) => !!term),
      scope,
    );

const sumIfs = ofPicked(({ sum }) => sum);

/** Whether a range has empty cells past its sheet's content, which are not looked at. */
const isOpen = (term: Formula | undefined): boolean =>
  term?.kind === "range" &&
  (term.range.area.last === LAST_ROW || term.range.area.right > term.range.sheet.end.column);

const countIf: Definition = (terms, scope) => {
  const takesBlank = (term: Formula, at: number): boolean =>
    at % 2 === 0 || matcher(scope.value(term))({ value: null });
  if (isOpen(terms[0]) && terms.every(takesBlank)) throw UNKNOWN;
  const { picks, from } = picked(terms[0], terms, scope);
  return { value: picks, from };
};

const sumProduct: Definition = (terms, scope) => {
  const matrices = scope.asArray(() => terms.map((term) => matrixOf(term, scope)));
  const lists = matrices.map((matrix) => matrix.flat());
  const [first = []] = lists;
  if (matrices.some((one, at) => one.length !== matrices[0]?.length || lists[at]?.length !== first.length))
    throw UNKNOWN;
  const tally = new Tally();
  const products = first.map((_, index) =>
    terms.reduce((product, term, at) => {
      const result = scope.take(lists[at]?.[index] ?? { result: UNKNOWN });
      tally.add({ result }, term.kind === "range" ? term.range : undefined);
      return product * (typeof result.value === "number" ? result.value : 0);
    }, 1),
  );
  if (products.at(-1) && terms.some(isEndless)) throw UNKNOWN;
  const value = products.reduce((sum, product) => sum + product, 0);
  return scope.take({ result: { value, from: tally.from }, doubts: tally.doubts });
};

export const BY_CRITERIA: Record<string, Definition> = {
  SUMIF: withOneTest(sumIfs),
  SUMIFS: sumIfs,
  AVERAGEIF: withOneTest(ofPicked(average)),
  AVERAGEIFS: ofPicked(average),
  MAXIFS: ofPicked(({ count, most }) => (count ? most : 0)),
  MINIFS: ofPicked(({ count, least }) => (count ? least : 0)),
  COUNTIF: countIf,
  COUNTIFS: countIf,
  COUNTBLANK: (terms, scope) => countIf([...terms, { kind: "constant", value: "" }], scope),
  SUMPRODUCT: sumProduct,
};
