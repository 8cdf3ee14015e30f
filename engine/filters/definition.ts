import type Big from "big.js";
import { mistake } from "../../schemas/problem.ts";
import { type Culture, DEFAULT_CULTURE, type Value } from "../../schemas/value.ts";
import { isNumeric, readNumber } from "../values/numbers.ts";
import { isBlank } from "../values/truth.ts";

export type Filter = (input: Value, args: readonly Value[], culture: Culture) => Value;

/** Says what is wrong with an argument, as the end of a sentence about the filter: `needs a number`. */
export type Parameter = (argument: Value) => string | undefined;

export interface Definition {
  /** Arguments as a user would write them, for messages. */
  example?: string;
  required?: readonly Parameter[];
  optional?: readonly Parameter[];
  /** Gets arguments that have passed their parameters' checks. */
  apply: Filter;
}

export type Definitions = Readonly<Record<string, Definition>>;

export const FILTER_LIMITS = { characters: 1_000_000, items: 100_000, digits: 100 } as const;

export function checkLength(characters: number, items = 0): void {
  if (characters <= FILTER_LIMITS.characters && items <= FILTER_LIMITS.items) return;
  throw mistake(
    "A filter would work on more than 1,000,000 characters or 100,000 items.",
    "Use a shorter value, or fewer filters that lengthen it.",
  );
}

export const ANY: Parameter = () => undefined;

export const NUMBER: Parameter = (argument) => {
  if (isNumeric(argument)) return undefined;
  return `needs a number as its argument, and got ${isBlank(argument) ? "an empty value" : "something else"}`;
};

export const wholeNumber = (argument: Value | undefined): number | undefined =>
  argument && readNumber(argument, DEFAULT_CULTURE)?.toNumber();

export const wholeNumberFrom =
  (least: number, most: number): Parameter =>
  (argument) => {
    const number = wholeNumber(argument) ?? Number.NaN;
    return Number.isInteger(number) && number >= least && number <= most
      ? undefined
      : `needs a whole number from ${least} to ${most}`;
  };

export function numberFor(filter: string, value: Value, culture: Culture): Big {
  const number = readNumber(value, culture);
  if (number) return number;
  throw isBlank(value)
    ? mistake(
        `The filter "${filter}" needs a number, but the value is empty.`,
        'Fill it in, or put "| default: 0" before the filter.',
      )
    : mistake(
        `The filter "${filter}" needs a number, but the value is not one.`,
        "Correct the value so that it holds one number, with at most a currency or percent sign.",
      );
}
