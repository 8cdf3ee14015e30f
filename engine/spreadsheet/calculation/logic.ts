import { isArray, listOf } from "./arrays.ts";
import { isStop } from "./calculation.ts";
import { type Operand, order, Stop, truthOf, UNKNOWN } from "./operand.ts";
import type { Formula } from "./program.ts";
import type { Definition, Scope } from "./scope.ts";

/** What a test chooses, such as "", is the doing of the input that it tested. */
function chosen(term: Formula | undefined, test: Operand, scope: Scope): Operand {
  const result = term ? scope.value(term) : { value: test.value };
  return { ...result, from: result.from ?? test.from };
}

const catching =
  (catches: (stop: Stop) => boolean): Definition =>
  ([term, otherwise], scope) => {
    const result = scope.attempt(term);
    if (!isStop(result)) return result;
    if (!catches(result)) throw result;
    return otherwise ? scope.value(otherwise) : { value: "" };
  };

const asking =
  (holds: (result: Operand | Stop) => boolean, expectsText = false): Definition =>
  ([term], scope) => {
    const result = scope.attempt(term);
    if (isStop(result)) return { value: holds(result) };
    if (expectsText) scope.expect(result);
    return { value: holds(result), from: result.from };
  };

const isOfType = (type: string) => (result: Operand | Stop) =>
  !isStop(result) && typeof result.value === type;
const isMissing = (result: Operand | Stop): boolean => isStop(result) && result.code === "#N/A";

const joining =
  (method: "every" | "some"): Definition =>
  (terms, scope) => {
    const known = scope.doubts.length;
    let isSettled = false;
    const operands = terms.flatMap((term) => {
      if (isArray(term, scope)) return listOf([term], scope);
      const before = scope.doubts.length;
      const operand = scope.value(term);
      isSettled ||= scope.doubts.length === before && !!operand.value === (method === "some");
      return operand;
    });
    if (operands.some(({ value }) => value === null)) throw UNKNOWN;
    // Another condition decides, as in AND(A1<>"",A1<50).
    if (isSettled) scope.forget("blank", known);
    return { value: operands.map(truthOf)[method](Boolean), from: operands.find(({ from }) => from)?.from };
  };

export const LOGIC: Record<string, Definition> = {
  IF([condition, then, otherwise], scope) {
    const test = scope.test(condition);
    return chosen(truthOf(test) ? then : otherwise, test, scope);
  },
  IFS(terms, scope) {
    let test: Operand | undefined;
    for (let at = 0; at < terms.length; at += 2) {
      test = scope.test(terms[at]);
      if (truthOf(test)) return chosen(terms[at + 1], test, scope);
    }
    throw new Stop(
      "#N/A",
      test?.from && {
        cause: `${test.from.name} meets none of the formula's conditions, so it would show #N/A.`,
        fix: "Correct it, or end the formula with TRUE and what to show otherwise.",
      },
    );
  },
  CHOOSE([index, ...terms], scope) {
    const test = scope.number(index);
    const term = terms[Math.floor(test.value) - 1];
    if (!term) throw UNKNOWN;
    return chosen(term, test, scope);
  },
  SWITCH([key, ...terms], scope) {
    const test = scope.value(key);
    for (let at = 0; at < terms.length; at += 2) {
      if (at === terms.length - 1) return chosen(terms[at], test, scope);
      if (order(scope.value(terms[at]).value, test.value) !== 0) continue;
      scope.expect(test);
      return chosen(terms[at + 1], test, scope);
    }
    throw new Stop(
      "#N/A",
      test.from && {
        cause: `${test.from.name} is none of the formula's cases, so it would show #N/A.`,
        fix: "Correct it, or end the formula with what to show otherwise.",
      },
    );
  },
  IFERROR: catching(() => true),
  IFNA: catching(isMissing),
  ISERROR: asking(isStop),
  ISERR: asking((result) => isStop(result) && !isMissing(result)),
  ISNA: asking(isMissing),
  ISBLANK: asking((result) => !isStop(result) && result.value === null),
  ISNUMBER: asking(isOfType("number"), true),
  ISTEXT: asking(isOfType("string"), true),
  ISEVEN: ([term], scope) => ({ value: Math.trunc(scope.number(term).value) % 2 === 0 }),
  ISODD: ([term], scope) => ({ value: Math.trunc(scope.number(term).value) % 2 !== 0 }),
  XOR: (terms, scope) => ({ value: listOf(terms, scope).filter(truthOf).length % 2 === 1 }),
  AND: joining("every"),
  OR: joining("some"),
  NOT([term], scope) {
    const operand = scope.value(term);
    return { value: !truthOf(operand), from: operand.from };
  },
  N([term], scope) {
    const operand = scope.value(term);
    scope.expect(operand);
    return { value: typeof operand.value === "string" ? 0 : Number(operand.value), from: operand.from };
  },
  TRUE: () => ({ value: true }),
  FALSE: () => ({ value: false }),
  // Written on purpose, as for a gap in a chart.
  NA() {
    throw new Stop("#N/A");
  },
};
