import { listOf } from "./arrays.ts";
import { each } from "./definitions.ts";
import { derived, order, UNKNOWN } from "./operand.ts";
import type { Formula } from "./program.ts";
import type { Definition, Scope } from "./scope.ts";

function ofNumbers(
  terms: readonly (Formula | undefined)[],
  scope: Scope,
  compute: (numbers: number[]) => number | undefined,
) {
  const list = listOf(terms, scope);
  // LibreOffice takes a tick in a cell for 1, and Excel leaves it out.
  const isTick =
    list.some(({ value }) => typeof value === "boolean") && terms.some((term) => term?.kind === "range");
  const value = compute(list.flatMap(({ value }) => (typeof value === "number" ? value : [])));
  if (isTick || value === undefined || !Number.isFinite(value)) throw UNKNOWN;
  return { value, from: derived(null, ...list.filter(({ from }) => from).slice(0, 1)).from };
}

const statistic =
  (compute: (numbers: number[]) => number | undefined): Definition =>
  (terms, scope) =>
    ofNumbers(terms, scope, compute);

const sum = (numbers: number[]): number => numbers.reduce((all, one) => all + one, 0);
const sorted = (numbers: number[]): number[] => numbers.sort((one, other) => one - other);

const deviation = (lost: number, power: number): Definition =>
  statistic((numbers) => {
    const mean = sum(numbers) / numbers.length;
    return numbers.length > lost
      ? (sum(numbers.map((one) => (one - mean) ** 2)) / (numbers.length - lost)) ** power
      : undefined;
  });

const nth =
  (isLargest: boolean): Definition =>
  ([list, place], scope) =>
    ofNumbers(
      [list],
      scope,
      (numbers) => (isLargest ? sorted(numbers).reverse() : sorted(numbers))[scope.number(place).value - 1],
    );

export const STATISTICS: Record<string, Definition> = {
  PRODUCT: statistic((numbers) => (numbers.length > 0 ? numbers.reduce((all, one) => all * one) : 0)),
  MEDIAN: statistic((numbers) => {
    const middle = sorted(numbers).slice(
      Math.ceil(numbers.length / 2) - 1,
      Math.floor(numbers.length / 2) + 1,
    );
    return sum(middle) / middle.length;
  }),
  ...each("STDEV STDEV.S", deviation(1, 0.5)),
  ...each("STDEVP STDEV.P", deviation(0, 0.5)),
  ...each("VAR VAR.S", deviation(1, 1)),
  ...each("VARP VAR.P", deviation(0, 1)),
  LARGE: nth(true),
  SMALL: nth(false),
  ...each("RANK RANK.EQ", ([term, list, isAscending], scope) =>
    ofNumbers([list], scope, (numbers) => {
      const [{ value }, way] = [scope.number(term), scope.number(isAscending).value ? -1 : 1];
      const orders = numbers.map((one) => order(one, value) * way);
      return orders.includes(0) ? orders.filter((one) => one > 0).length + 1 : undefined;
    }),
  ),
  NPV: ([rate, ...terms], scope) =>
    ofNumbers(terms, scope, (numbers) => {
      const growth = 1 + scope.number(rate).value;
      return sum(numbers.map((one, at) => one / growth ** (at + 1)));
    }),
};
