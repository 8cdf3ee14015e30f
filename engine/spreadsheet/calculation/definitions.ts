import { derived, UNKNOWN } from "./operand.ts";
import type { Definition } from "./scope.ts";

/** A function of numbers. A result that is no number is left to the spreadsheet. */
export const numeric =
  (compute: (...numbers: number[]) => number): Definition =>
  (terms, scope) => {
    const operands = terms.map((term) => scope.number(term));
    const value = compute(...operands.map((one) => one.value));
    if (!Number.isFinite(value)) throw UNKNOWN;
    return derived(value, ...operands);
  };

/** Its result is left to the spreadsheet, but what it is given can be judged. The first `dates` arguments are dates. */
export const judged =
  (dates: number, others = 0): Definition =>
  (terms, scope) => {
    for (const term of terms.slice(0, dates)) scope.date(term);
    for (const term of terms.slice(dates, dates + others)) scope.number(term);
    throw UNKNOWN;
  };

export const each = (names: string, definition: Definition): Record<string, Definition> =>
  Object.fromEntries(names.split(" ").map((name) => [name, definition]));
