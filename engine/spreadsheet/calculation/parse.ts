import { type Reference, type Token, textOf } from "../formula-tokens.ts";
import type { Scalar } from "./model.ts";
import { type Outcome, UNKNOWN } from "./operand.ts";

/** An operator is a call too, by its sign. */
export type Term<Range> =
  | { kind: "constant"; value: Scalar }
  | { kind: "range"; range: Range }
  | { kind: "call"; name: string; terms: Term<Range>[] }
  | { kind: "array"; rows: Scalar[][] }
  /** One value of an array, as a function is applied to each. */
  | { kind: "given"; outcome: Outcome }
  | { kind: "unknown" };

export interface Names<Range> {
  range(reference: Reference): Range | undefined;
  name(token: Token): Term<Range>;
  /** Is told where each term is written: its first token, and the one after its last. */
  found?(term: Term<Range>, start: number, end: number): void;
}

/** From the loosest to the tightest. */
const LEVELS = [["=", "<>", "<", "<=", ">", ">="], ["&"], ["+", "-"], ["*", "/"], ["^"]];
const DEEPEST = 64;
const MOST_WORDS = 2000;

/** Tokens part what belongs together, as `<=` and `1E+3`. */
function wordsOf(tokens: readonly Token[]): { words: Token[]; starts: number[] } {
  const words: Token[] = [];
  const starts: number[] = [];
  for (const [index, token] of tokens.entries()) {
    const [last, text] = [words.at(-1), textOf(token)];
    const both = last && last.kind !== "reference" && token.kind !== "reference" ? last.text + text : "";
    if (last && /^(?:<[=>]|>=|[\d.]+E[-+]\d*)$/i.test(both))
      words[words.length - 1] = { kind: last.kind === "name" ? "name" : "other", text: both };
    else if (text.trim()) starts[words.push(token) - 1] = index;
  }
  return { words, starts };
}

/** A formula with anything else in it, such as an intersection, is unknown as a whole. */
export function parse<Range>(tokens: readonly Token[], names: Names<Range>): Term<Range> {
  const { words, starts } = wordsOf(tokens);
  let at = 0;
  let depth = 0;
  /** What the names of `LET` stand for, and how many words that is when written out. */
  let bound = new Map<string, { term: Term<Range>; size: number }>();
  let added = 0;
  const take = (...signs: readonly string[]): string | undefined => {
    const word = words[at];
    if (word?.kind !== "other" || !signs.includes(word.text)) return undefined;
    at++;
    return word.text;
  };
  const call = (name: string, ...terms: Term<Range>[]): Term<Range> => ({ kind: "call", name, terms });
  const constant = (value: Scalar): Term<Range> => ({ kind: "constant", value });

  const found = (from: number, term: Term<Range>): Term<Range> => {
    names.found?.(term, starts[from] ?? 0, starts[at] ?? tokens.length);
    return term;
  };

  function binary(level = 0): Term<Range> {
    const signs = LEVELS[level];
    if (!signs) return unary();
    const from = at;
    let term = binary(level + 1);
    for (let sign = take(...signs); sign; sign = take(...signs))
      term = found(from, call(sign, term, binary(level + 1)));
    return term;
  }

  function unary(): Term<Range> {
    if (++depth > DEEPEST) throw UNKNOWN;
    const from = at;
    const sign = take("-", "+");
    let term = sign === "-" ? call("*", constant(-1), unary()) : sign ? unary() : atom();
    found(from, term);
    while (take("%")) term = found(from, call("/", term, constant(100)));
    depth--;
    return term;
  }

  function list(): Term<Range>[] {
    const terms: Term<Range>[] = [];
    if (take(")")) return terms;
    do {
      const next = words[at];
      terms.push(next?.kind === "other" && /[,)]/.test(next.text) ? constant(null) : binary());
    } while (take(","));
    if (!take(")")) throw UNKNOWN;
    return terms;
  }

  /** The last argument of `LET`, with each name's term in its place. */
  function withNames(): Term<Range> {
    const outer = bound;
    bound = new Map(outer);
    for (let word = words[at]; word?.kind === "name"; word = words[at]) {
      const next = words[at + 1];
      if (next?.kind !== "other" || next.text !== ",") break;
      at += 2;
      const before = at + added;
      const term = binary();
      bound.set(word.text.toUpperCase(), { term, size: at + added - before });
      if (!take(",")) throw UNKNOWN;
    }
    const result = binary();
    if (!take(")")) throw UNKNOWN;
    bound = outer;
    return result;
  }

  function array(): Term<Range> {
    const rows: Scalar[][] = [];
    do {
      const row: Scalar[] = [];
      do {
        const isNegative = take("-");
        const term = atom();
        if (term.kind !== "constant") throw UNKNOWN;
        row.push(isNegative ? -Number(term.value) : term.value);
      } while (take(","));
      rows.push(row);
    } while (take(";"));
    if (!take("}")) throw UNKNOWN;
    return { kind: "array", rows };
  }

  function atom(): Term<Range> {
    if (take("{")) return array();
    if (take("#")) {
      const error = words.slice(at, at + 3).map(textOf);
      at += error[1] === "/" && /^(?:N|DIV)$/.test(error[0] ?? "") ? 3 : 1;
      return { kind: "unknown" };
    }
    if (take("(")) {
      const [term, ...others] = list();
      return term && others.length === 0 ? term : { kind: "unknown" };
    }
    const word = words[at++];
    if (!word || word.kind === "other") throw UNKNOWN;
    if (word.kind === "reference") {
      const range = names.range(word);
      return range ? { kind: "range", range } : { kind: "unknown" };
    }
    if (word.kind === "string") return constant(word.text.slice(1, -1).replaceAll('""', '"'));
    const name = word.text.toUpperCase().replace(/^(?:_XL\w+\.)+/, "");
    // For `found`, each term must stay where it is written.
    if (take("(")) return name === "LET" && !names.found ? withNames() : call(name, ...list());
    const meant = bound.get(word.text.toUpperCase());
    added += meant?.size ?? 0;
    if (added > MOST_WORDS) throw UNKNOWN;
    if (meant) return meant.term;
    if (name === "TRUE" || name === "FALSE") return constant(name === "TRUE");
    return /^[\d.]/.test(name) && Number.isFinite(Number(name)) ? constant(Number(name)) : names.name(word);
  }

  try {
    const term = words.length <= MOST_WORDS && binary();
    return term && at === words.length ? term : { kind: "unknown" };
  } catch (error) {
    if (error === UNKNOWN) return { kind: "unknown" };
    throw error;
  }
}
