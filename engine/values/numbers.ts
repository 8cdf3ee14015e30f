import Big from "big.js";
import type { Culture, Typed, Value } from "../../schemas/value.ts";
import { ambiguityError } from "./ambiguous.ts";
import { decimalMarkOf, numberReadsTwoWays, numberUnder, parseNumber } from "./number-notation.ts";

/** A constructor of our own, since `Big`'s settings are shared with whoever else imports it. */
export const Decimal: Big.BigConstructor = Big();
Decimal.DP = 40;
Decimal.RM = Big.roundHalfUp;

/** What a binary number holds for certain, and what spreadsheets show. */
const SURE_DIGITS = 15;
const LONG_DECIMAL = /^-?\d{13,}(?:[.,]\d+)?$/;

/** Takes 0.30000000000000004 for the 0.3 it stands for, and leaves a true fraction such as 1/3 alone. */
function withoutNoise(number: Big): Big {
  if (number.c.length <= SURE_DIGITS || number.e >= 12) return number;
  const rounded = number.prec(SURE_DIGITS);
  return rounded.c.length < SURE_DIGITS ? rounded : number;
}

/** A value holds a binary number. From one filter to the next, this keeps the digits that it has lost. */
const computed = new WeakMap<Typed, Big>();

/** Takes the 0.999… of a third times three for 1, and leaves the third as it is. */
function settled(number: Big): Big {
  if (number.c.length <= 2 * SURE_DIGITS) return withoutNoise(number);
  const near = number.round(Decimal.DP - 10);
  return near.eq(near.round(Decimal.DP - 20)) ? near : number;
}

function fromTyped(number: number, text: string): Big | undefined {
  if (!Number.isFinite(number)) return undefined;
  // The text of a very long number has digits that the binary one has lost.
  const exact = LONG_DECIMAL.test(text) ? text.replace(",", ".") : undefined;
  return Number(exact) === number && exact ? new Decimal(exact) : withoutNoise(new Decimal(number));
}

/** Whether `readNumber` would give a number, or throw because there are two. */
export function isNumeric({ text, typed }: Value): boolean {
  if (typed && typed.kind !== "ambiguous") return typed.kind === "number";
  return parseNumber(text) !== undefined;
}

/**
 * The number that the source gave or, failing that, the one that the text spells. The locale settles
 * `1.234`; it throws where the source found that it can't be settled.
 */
export function readNumber({ text, typed }: Value, culture: Culture): Big | undefined {
  if (typed?.kind === "number") return computed.get(typed) ?? fromTyped(typed.value, text);
  if (typed && typed.kind !== "ambiguous") return undefined;
  const written = parseNumber(text);
  if (!written) return undefined;
  if (typed) throw ambiguityError(typed);
  return new Decimal(numberUnder(written, numberReadsTwoWays(written) ? decimalMarkOf(culture.locale) : "."));
}

/** A computed number: ungrouped, with the locale's decimal mark. */
export function numberValue(number: Big, culture: Culture): Value {
  const clean = settled(number);
  const shown = clean.prec(Math.max(SURE_DIGITS, clean.e + 5)).toFixed();
  const text = shown.includes(".") ? shown.replace(".", decimalMarkOf(culture.locale)) : shown;
  // Adding zero turns -0 into 0.
  const typed: Typed = { kind: "number", value: clean.toNumber() + 0 };
  computed.set(typed, clean);
  return { text, typed };
}

export const countValue = (count: number): Value => ({
  text: String(count),
  typed: { kind: "number", value: count },
});
