import type { Culture } from "../../../../schemas/value.ts";
import { type Call, callsOf, literalOf } from "../../../spreadsheet/calls.ts";
import { callsIn, type Token, textOf } from "../../../spreadsheet/formula-tokens.ts";
import { isEnglishPattern, localPattern } from "../../../spreadsheet/local-pattern.ts";
import { kindOf } from "../../../spreadsheet/typing.ts";
import { remembered } from "../../../values/remembered.ts";

/**
 * A formula's `TEXT` calls, unless a format is in its author's language, as `"TT.MM.JJJJ"` is. LibreOffice reads them in
 * the language of the cell's own format, so a cell with these must stay English.
 */
export function englishTexts(tokens: readonly Token[]): Call[] {
  const calls = callsOf(tokens, "TEXT");
  return calls.every(({ args }) => isEnglishPattern(literalOf(args[1]) ?? "")) ? calls : [];
}

const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** Formulas for the separators that a number has. `FIXED` and `DOLLAR` write those of whichever program calculates. */
const ENGLISH_MARKS = ['","', '"."'];
const PROGRAMS_MARKS = ["MID(FIXED(10000,0),3,1)", "MID(FIXED(0,1),2,1)"];

const marksOf = remembered((locale): [group: string, mark: string] => {
  const parts = new Intl.NumberFormat(locale, { numberingSystem: "latn" }).formatToParts(1_234_567.5);
  const [group = ",", mark = "."] = ["group", "decimal"].map(
    (type) => parts.find((part) => part.type === type)?.value,
  );
  return [group, mark];
});

/** What goes around a number with these separators to give it the locale's. */
function swapOf(locale: string, [oldGroup, oldMark]: readonly string[]): [before: string, after: string] {
  const [group, mark] = marksOf(locale);
  if (group === "," && mark === ".") return ["", ""];
  return ["SUBSTITUTE(".repeat(3), `,${oldGroup},"|"),${oldMark},${quoted(mark)}),"|",${quoted(group)})`];
}

/**
 * What to write for the tokens of those calls, `FIXED` and `DOLLAR` in a locale. A date's format can name its language, but a number's cannot,
 * so its separators are swapped, unless something may compute with the text, as another formula that `isRead` says may.
 */
export function localTexts(
  tokens: readonly Token[],
  isRead: () => boolean,
): Map<Token, (culture: Culture) => string> {
  const writers = new Map<Token, (culture: Culture) => string>();
  const put = (token: Token | undefined, write: (locale: string) => string): void => {
    if (token)
      writers.set(token, ({ locale, localeIsChosen }) => (localeIsChosen ? write(locale) : textOf(token)));
  };
  const signAt = (token: Token | undefined, step: number): string =>
    textOf(tokens[tokens.indexOf(token as Token) + step] ?? { kind: "other", text: "" });
  for (const { name, args, ends } of [...englishTexts(tokens), ...callsOf(tokens, "FIXED", "DOLLAR")]) {
    const [pattern, marks] =
      name === "TEXT" ? [literalOf(args[1]) ?? "", ENGLISH_MARKS] : ["0.00", PROGRAMS_MARKS];
    const kind = kindOf(pattern);
    if (kind === "date") put(args[1]?.[0], (locale) => quoted(localPattern(pattern, locale)));
    if (kind !== "number" || /[|"\\]|\p{L}[.,]/u.test(pattern)) continue;
    const signs = signAt(ends[0], -1) + signAt(ends[1], 1);
    const names = callsIn(tokens);
    const isJoined = signs.includes("&") || names.some((name) => /CONCAT|TEXTJOIN/.test(name));
    if (names.includes("VALUE") || /[-+*/^=<>]/.test(signs) || (!isJoined && isRead())) continue;
    put(ends[0], (locale) => `${swapOf(locale, marks)[0]}${name}`);
    put(ends[1], (locale) => `)${swapOf(locale, marks)[1]}`);
  }
  return writers;
}
