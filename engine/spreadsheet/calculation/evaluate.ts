import { callsIn, type Token } from "../formula-tokens.ts";
import { isArray, isEndless, isSpreading, matrixOf } from "./arrays.ts";
import { type Evaluate, isStop } from "./calculation.ts";
import { BY_CRITERIA } from "./criteria.ts";
import { DATES } from "./dates.ts";
import { LOGIC } from "./logic.ts";
import { LOOKUPS } from "./lookups.ts";
import { type Operand, type Outcome, Stop, UNKNOWN } from "./operand.ts";
import { OPERATORS } from "./operators.ts";
import { SCALARS } from "./scalars.ts";
import { Scope } from "./scope.ts";
import { STATISTICS } from "./statistics.ts";
import { TEXTS } from "./texts.ts";
import { TOTALS } from "./totals.ts";

const FUNCTIONS = new Map(
  [OPERATORS, LOGIC, SCALARS, TEXTS, DATES, TOTALS, STATISTICS, BY_CRITERIA, LOOKUPS].flatMap((some) =>
    Object.entries(some),
  ),
);

/** False where no values could let these tokens be worked out. */
export const knowsAllCalls = (tokens: readonly Token[]): boolean =>
  callsIn(tokens)
    .map((name) => name.replace(/^(?:_XL\w+\.)+/, ""))
    .every((name) => FUNCTIONS.has(name) || isSpreading(name) || name === "LET");

/** A formula's cell is never empty. */
const shown = (result: Operand | Stop): Operand | Stop =>
  !isStop(result) && result.value === null ? { ...result, value: 0 } : result;

export const evaluate: Evaluate = (calculation, site, formula, inArray = !!site.cell.source.array) => {
  const scope = new Scope(calculation, site, FUNCTIONS, inArray);
  let result: Operand | Stop;
  let spill: Outcome[][] | undefined;
  try {
    if (inArray && isArray(formula, scope)) {
      if (isEndless(formula) && !(formula.kind === "call" && formula.name === "FILTER")) throw UNKNOWN;
      spill = matrixOf(formula, scope).map((row) =>
        row.map((one) => ({ ...one, result: shown(one.result) })),
      );
    }
    result = shown(spill ? (spill[0]?.[0]?.result ?? UNKNOWN) : scope.value(formula));
    // Nothing comes of the blank, as with the discount on an order's unused line.
    if (!isStop(result) && (result.value === 0 || result.value === "")) scope.forget("blank");
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
    result = error;
  }
  return { result, doubts: scope.doubts, varies: scope.varies, spill };
};
