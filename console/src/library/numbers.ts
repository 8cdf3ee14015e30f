import type { FormField } from "../../../app/console/library/fields.ts";
import {
  decimalMarkOf,
  numberReadsTwoWays,
  numberUnder,
  parseNumber,
} from "../../../engine/values/number-notation.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import type { Answers } from "./answers.ts";

export const isNumber = (text: string): boolean => !!parseNumber(text.trim());

/** What a text such as `1.200` will be taken for, if it could be taken for something else. */
export function readingOf(text: string, locale: string): string | undefined {
  const written = parseNumber(text.trim());
  if (!written || !numberReadsTwoWays(written)) return undefined;
  const number = Number(numberUnder(written, decimalMarkOf(locale)));
  return number.toLocaleString(locale, {
    useGrouping: false,
    numberingSystem: "latn",
    maximumFractionDigits: 9,
  });
}

const numbersIn = (fields: readonly FormField[], answers: Answers): { name: string; text: string }[] =>
  fields.flatMap(({ name, kind, columns }) => {
    const answer = answers.get(name);
    if (Array.isArray(answer)) return answer.flatMap(({ cells }) => numbersIn(columns, cells));
    return kind === "number" && typeof answer === "string" ? { name, text: answer.trim() } : [];
  });

/** Whoever writes `1.340,50` means twelve hundred by `1.200`, whatever language their browser has. */
export function refuseMixedNumbers(fields: readonly FormField[], answers: Answers, locale: string): void {
  const numbers = numbersIn(fields, answers);
  const unclear = numbers.find(({ text }) => readingOf(text, locale));
  const foreign = numbers.find(({ text }) => {
    const readings = parseNumber(text)?.readings;
    return readings && readings[decimalMarkOf(locale)] === undefined;
  });
  if (!unclear || !foreign) return;
  throw new ProblemError({
    place: unclear.name,
    cause: `${unclear.text} would be read as ${readingOf(unclear.text, locale)}, but ${foreign.text} has the other decimal mark.`,
    fix: 'Choose how you write them under "Numbers and dates".',
  });
}
