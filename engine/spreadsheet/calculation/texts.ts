import { numfmt } from "../../values/numfmt.ts";
import { isEnglishPattern } from "../local-pattern.ts";
import { kindOf } from "../typing.ts";
import { listOf } from "./arrays.ts";
import { derived, numberOf, type Operand, Stop, stringOf, truthOf, UNKNOWN } from "./operand.ts";
import { joinedText, OPERATORS } from "./operators.ts";
import type { Formula } from "./program.ts";
import { SCALARS } from "./scalars.ts";
import type { Definition } from "./scope.ts";
import { formatted } from "./shown-text.ts";

const LONGEST_TEXT = 32_767;

/** The first `count` arguments are texts, and the others whole numbers. */
const textual =
  (count: number, compute: (texts: string[], numbers: number[]) => string | number | boolean): Definition =>
  (terms, scope) => {
    const operands = terms.slice(0, count).map((term) => scope.value(term));
    const numbers = terms.slice(count).map((term) => Math.floor(scope.number(term).value));
    if (numbers.some((number) => number < 0)) throw UNKNOWN;
    const value = compute(operands.map(stringOf), numbers);
    if (typeof value === "string" && value.length > LONGEST_TEXT) throw UNKNOWN;
    return { value, from: derived(null, ...operands).from };
  };

function placeOf(wanted: string, text: string, start = 1): number {
  const at = start < 1 ? -1 : text.indexOf(wanted, start - 1);
  if (at < 0) throw new Stop("#VALUE!");
  return at + 1;
}

const text: Definition = ([term, format], scope) => {
  const [operand, written] = [scope.value(term), stringOf(scope.value(format))];
  const { value, from } = operand;
  const isDate = kindOf(written) === "date" || /JJ|AA|TT/i.test(written);
  if (isDate && typeof value !== "string") scope.date(term);
  // Programs differ on these.
  if (
    !written ||
    typeof value === "boolean" ||
    (typeof value === "string" && /@/.test(written) && written !== "@")
  )
    throw UNKNOWN;
  if (written === "@" || (typeof value === "string" && !/\d/.test(value)))
    return { value: stringOf(operand), from };
  const { locale } = scope.calculation.merge.culture;
  const pattern = isEnglishPattern(written) ? written : numfmt().delocalize(written, locale);
  if (!pattern || !isEnglishPattern(pattern) || !numfmt().isValidFormat(pattern)) throw UNKNOWN;
  const number = numberOf({ ...operand, isAsFilled: false });
  if (isDate && number < 0) throw UNKNOWN;
  // Without `from`, as a name of a month in the reader's language may well be in a table that lacks this one.
  return { value: formatted(number, pattern, scope.calculation) };
};

const TWO: Formula = { kind: "constant", value: 2 };

const fixed: Definition = ([term = TWO, digits = TWO, isUngrouped], scope) => {
  const { value, from } = (SCALARS.ROUND as Definition)([term, digits], scope);
  const places = Math.trunc(scope.number(digits).value);
  // Programs differ on these, and on digits that are left out between commas.
  if (places > 15 || Math.abs(Number(value)) >= 1e15 || scope.value(digits).value === null) throw UNKNOWN;
  const whole = truthOf(scope.value(isUngrouped)) ? "0" : "#,##0";
  const pattern = places > 0 ? `${whole}.${"0".repeat(places)}` : whole;
  return { value: formatted(Number(value) || 0, pattern, scope.calculation), from };
};

/** The currency is that of the reader's program, and programs differ on how they write a debt. */
const dollar: Definition = (terms, scope) => {
  const { value, from } = fixed(terms, scope);
  const { region } = new Intl.Locale(scope.calculation.merge.culture.locale).maximize();
  if (region !== "US" || scope.number(terms[0]).value < 0) throw UNKNOWN;
  return { value: `$${value}`, from };
};

const isFilled = ({ value }: Operand): boolean => value !== null && value !== "";

export const TEXTS: Record<string, Definition> = {
  TEXT: text,
  FIXED: fixed,
  DOLLAR: dollar,
  CONCATENATE: OPERATORS["&"] as Definition,
  CONCAT: (terms, scope) => joinedText(listOf(terms, scope)),
  TEXTJOIN([separator, skipsBlanks, ...terms], scope) {
    const list = listOf(terms, scope);
    return joinedText(
      truthOf(scope.value(skipsBlanks)) ? list.filter(isFilled) : list,
      stringOf(scope.value(separator)),
    );
  },
  LEN: textual(1, ([text = ""]) => text.length),
  TRIM: textual(1, ([text = ""]) => text.replace(/ +/g, " ").replace(/^ | $/g, "")),
  UPPER: textual(1, ([text = ""]) => text.replace(/[^ß]+/g, (letters) => letters.toUpperCase())),
  LOWER: textual(1, ([text = ""]) => text.toLowerCase()),
  PROPER: textual(1, ([text = ""]) =>
    text.toLowerCase().replace(/(?<![\p{L}\p{M}])\p{L}/gu, (letter) => letter.toUpperCase()),
  ),
  LEFT: textual(1, ([text = ""], [count = 1]) => text.slice(0, count)),
  RIGHT: textual(1, ([text = ""], [count = 1]) => text.slice(Math.max(0, text.length - count))),
  MID: textual(1, ([text = ""], [start = 0, count = 0]) => {
    if (start < 1) throw UNKNOWN;
    return text.slice(start - 1, start - 1 + count);
  }),
  REPT: textual(1, ([text = ""], [count = 0]) => {
    if (text.length * count > LONGEST_TEXT) throw UNKNOWN;
    return text.repeat(count);
  }),
  EXACT: textual(2, ([one, other]) => one === other),
  FIND: textual(2, ([wanted = "", text = ""], [start]) => placeOf(wanted, text, start)),
  SEARCH: textual(2, ([wanted = "", text = ""], [start]) => {
    if (/[*?~]/.test(wanted)) throw UNKNOWN;
    return placeOf(wanted.toLowerCase(), text.toLowerCase(), start);
  }),
  SUBSTITUTE: textual(3, ([text = "", old = "", other = ""], [only]) => {
    if (text.length * other.length > LONGEST_TEXT ** 1.5) throw UNKNOWN;
    let count = 0;
    return old ? text.replaceAll(old, () => (!only || ++count === only ? other : old)) : text;
  }),
  REPLACE: ([text, start, count, other], scope) =>
    textual(
      2,
      ([own = "", put = ""], [at = 1, length = 0]) => own.slice(0, at - 1) + put + own.slice(at - 1 + length),
    )(
      [text, other, start, count].filter((term) => !!term),
      scope,
    ),
  // Past ASCII, a code's letter depends on the computer.
  CHAR: textual(0, (_, [code = 0]) => {
    if (code < 9 || (code > 126 && code !== 160)) throw UNKNOWN;
    return String.fromCharCode(code);
  }),
};
