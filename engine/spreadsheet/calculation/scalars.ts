import { Decimal } from "../../values/numbers.ts";
import { each, judged, numeric } from "./definitions.ts";
import { derived, divisionBy, UNKNOWN } from "./operand.ts";
import type { Definition } from "./scope.ts";

/** Without the trace that binary fractions leave. */
const tidy = (number: number): number => Number(number.toPrecision(15));

const rounding = (mode: 0 | 1 | 3): Definition =>
  numeric((number, digits = 0) =>
    Number.isFinite(number) && Math.abs(digits) < 100
      ? new Decimal(number.toPrecision(15)).round(Math.trunc(digits), mode).toNumber()
      : Number.NaN,
  );

/** Programs differ on which way a negative number goes. */
const multiple = (round: (count: number) => number): Definition =>
  numeric((number, step = 1) =>
    number >= 0 && step > 0 ? tidy(round(tidy(number / step)) * step) : Number.NaN,
  );

/** What a payment in each period has grown to at the end. `isEarly` is 1 if it is made at the period's start. */
const annuity = (rate: number, periods: number, isEarly: number): number =>
  rate ? (((1 + rate) ** periods - 1) / rate) * (isEarly ? 1 + rate : 1) : periods;
const futureValue = (rate: number, periods: number, payment: number, present = 0, isEarly = 0): number =>
  -(present * (1 + rate) ** periods + payment * annuity(rate, periods, isEarly));
const paymentOf = (rate: number, periods: number, present: number, future = 0, isEarly = 0): number =>
  -(present * (1 + rate) ** periods + future) / annuity(rate, periods, isEarly);

function interest(
  rate: number,
  period: number,
  periods: number,
  present: number,
  future = 0,
  isEarly = 0,
): number {
  if (period < 1 || period > periods || isEarly) return Number.NaN;
  return futureValue(rate, period - 1, paymentOf(rate, periods, present, future), present) * rate;
}

/** Found by halving, between -50% and 100% a period. */
function rateOf(periods: number, payment: number, present: number, future = 0, isEarly = 0): number {
  const sideOf = (rate: number): number =>
    Math.sign(futureValue(rate, periods, payment, present, isEarly) - future);
  let [low, high] = [-0.5, 1];
  if (sideOf(low) * sideOf(high) !== -1) return Number.NaN;
  if (sideOf(0) === 0) return 0;
  for (let step = 0; step < 64; step++) {
    const middle = (low + high) / 2;
    if (sideOf(middle) === sideOf(low)) low = middle;
    else high = middle;
  }
  return low;
}

export const SCALARS: Record<string, Definition> = {
  ROUND: rounding(1),
  ROUNDUP: rounding(3),
  ROUNDDOWN: rounding(0),
  TRUNC: rounding(0),
  INT: numeric((number) => Math.floor(tidy(number))),
  ...each("CEILING CEILING.MATH", multiple(Math.ceil)),
  ...each("FLOOR FLOOR.MATH", multiple(Math.floor)),
  MROUND: multiple(Math.round),
  QUOTIENT: numeric((number, divisor) => Math.trunc(tidy(number / divisor))),
  ABS: numeric(Math.abs),
  SIGN: numeric(Math.sign),
  SQRT: numeric(Math.sqrt),
  POWER: numeric(Math.pow),
  EXP: numeric(Math.exp),
  LN: numeric(Math.log),
  ...each(
    "LOG LOG10",
    numeric((number, base = 10) => tidy(Math.log(number) / Math.log(base))),
  ),
  PI: numeric(() => Math.PI),
  VALUE: numeric((number) => number),
  MOD([left, right], scope) {
    const [number, divisor] = [scope.number(left), scope.number(right)];
    if (divisor.value === 0) throw divisionBy(divisor);
    const quotient = number.value / divisor.value;
    // Programs differ where only rounding keeps it from being whole.
    if (!Number.isInteger(quotient) && Number.isInteger(tidy(quotient))) throw UNKNOWN;
    return derived(number.value - divisor.value * Math.floor(quotient), number, divisor);
  },

  PMT: numeric(paymentOf),
  FV: numeric(futureValue),
  PV: numeric(
    (rate, periods, payment, future = 0, isEarly = 0) =>
      -(future + payment * annuity(rate, periods, isEarly)) / (1 + rate) ** periods,
  ),
  IPMT: numeric(interest),
  PPMT: numeric(
    (rate, period, periods, present, future = 0, isEarly = 0) =>
      paymentOf(rate, periods, present, future) - interest(rate, period, periods, present, future, isEarly),
  ),
  RATE: numeric(rateOf),
  NPER: judged(0, 9),
};
