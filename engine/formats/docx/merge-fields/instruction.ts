import { type Field, type Item, isField } from "./tree.ts";

/** A word of an instruction, or what stands between two quotes. */
export interface Token {
  /** Where it starts, which may be its quote. */
  first: Item;
  items: Item[];
  /** Without that of the fields in it. */
  text: string;
  isQuoted: boolean;
}

export interface Instruction {
  /** What follows the field's name, but for switches. */
  args: Token[];
  /** In order, each by its character. */
  switches: { name: string; value: string; items: Item[] }[];
}

/** The switches that take a value, in any field and in some. */
const TAKES_VALUE = "*@#bf";
const OWN_VALUES: Record<string, string> = {
  ADDRESSBLOCK: "cel",
  GREETINGLINE: "cel",
  DISPLAYBARCODE: "hqrs",
  MERGEBARCODE: "hqrs",
  INCLUDEPICTURE: "c",
  SEQ: "rs",
  TOC: "acdlnopst",
  INDEX: "cdeghklpsz",
  TC: "l",
  XE: "rty",
};
const COMPARES = /^[<>=]$/;
const OPENS = /^["“”„]$/;

/** Stands for what is not a character. A paragraph's mark, tab or line break parts words as a space does. */
function characterOf(item: Item | undefined): string {
  if (!item) return " ";
  if (isField(item)) return "\uFFFC";
  return item.text || (["w:p", "w:tab", "w:br"].includes(item.element.name) ? " " : "\uFFFC");
}

/** By the grammar of ECMA-376 part 1, section 17.16.1. */
export function readInstruction({ code }: Field): Instruction {
  const args: Token[] = [];
  const switches: Instruction["switches"] = [];
  let at = 0;
  const next = (ahead = 0): string => characterOf(code[at + ahead]);
  const skipSpace = (): boolean => {
    while (at < code.length && !next().trim()) at++;
    return at < code.length;
  };

  function token(): Token {
    const first = code[at] as Item;
    const start = next();
    const items: Item[] = [];
    const isQuoted = OPENS.test(start);
    if (isQuoted) {
      const closes = start === '"' ? /^"$/ : OPENS;
      for (at++; at < code.length && !closes.test(next()); at++) {
        if (next() === "\\" && /^["\\]$/.test(next(1))) at++;
        items.push(code[at] as Item);
      }
      at++;
    } else {
      // People leave out the spaces around an operator.
      const mayCompare = args[0]?.text.toUpperCase() === "IF" && args.length < 3;
      const goesOn = (): boolean =>
        !/^[\s"\\]$/.test(next()) &&
        !(mayCompare && COMPARES.test(next()) !== COMPARES.test(start)) &&
        !(args.length === 0 && next() === "\uFFFC");
      do items.push(code[at++] as Item);
      while (goesOn());
    }
    return { first, items, isQuoted, text: items.map((item) => (isField(item) ? "" : item.text)).join("") };
  }

  while (skipSpace()) {
    if (next() !== "\\") {
      args.push(token());
      continue;
    }
    const name = next(1).toLowerCase();
    at += 2;
    const takesValue = (TAKES_VALUE + (OWN_VALUES[args[0]?.text.toUpperCase() ?? ""] ?? "")).includes(name);
    const value = takesValue && skipSpace() && next() !== "\\" ? token() : undefined;
    switches.push({ name, value: value?.text ?? "", items: value?.items ?? [] });
  }
  return { args: args.slice(1), switches };
}
