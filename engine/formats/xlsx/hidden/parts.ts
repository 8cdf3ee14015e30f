import { takesList } from "../../../spreadsheet/calculation/arrays.ts";
import { parse, type Term } from "../../../spreadsheet/calculation/parse.ts";
import type { Token } from "../../../spreadsheet/formula-tokens.ts";

/** A formula, or one of its operands or arguments. */
export interface Part {
  /** Its first token in the formula, and the one after its last. */
  start: number;
  end: number;
  tokens: Token[];
  /** A function's name or an operator's sign. */
  name: string;
  /** Nothing for an argument that is left out. */
  inner: (Part | undefined)[];
  /** Set if it is only a reference or a name. */
  token: Token | undefined;
  /** What the function around it takes in its place: any value, only a number, or nothing but cells. */
  takes: "value" | "number" | "cells";
}

/** Some of a formula's tokens, and what one document has in their place. */
export interface Cut {
  start: number;
  end: number;
  text: string;
}

const OF_CELLS = /^(?:ROW|COLUMN|CELL|ISREF|ISFORMULA|FORMULATEXT|SUBTOTAL|AGGREGATE)$/;
const OF_TABLES = /IFS?$|LOOKUP|MATCH|INDEX|RANK|COUNTBLANK|ROWS|COLUMNS/;

function takenBy(name: string, index: number): Part["takes"] {
  if (OF_CELLS.test(name)) return "cells";
  if (!takesList(name, index) || /^(?:CONCAT|TEXTJOIN|AND|X?OR)$/.test(name)) return "value";
  return OF_TABLES.test(name) ? "cells" : "number";
}

/** Nothing for a formula that cannot be parsed. */
export function partsOf(tokens: readonly Token[]): Part | undefined {
  const spans = new Map<Term<Token>, [start: number, end: number]>();
  const whole = parse<Token>(tokens, {
    range: (reference) => reference,
    name: (token) => ({ kind: "range", range: token }),
    found: (term, start, end) => spans.set(term, [start, end]),
  });
  function partOf(term: Term<Token>, takes: Part["takes"]): Part | undefined {
    const [start, end] = spans.get(term) ?? [];
    if (start === undefined || end === undefined) return undefined;
    const { name, terms } = term.kind === "call" ? term : { name: "", terms: [] };
    return {
      start,
      end,
      tokens: tokens.slice(start, end),
      name,
      inner: terms.map((one, index) => partOf(one, takenBy(name, index))),
      token: term.kind === "range" ? term.range : undefined,
      takes,
    };
  }
  return partOf(whole, "value");
}

export const innerOf = ({ inner }: Part): Part[] => inner.filter((part) => !!part);

export const leavesOf = (part: Part): Part[] => (part.token ? [part] : innerOf(part).flatMap(leavesOf));
