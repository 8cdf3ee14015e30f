import { createRequire } from "node:module";
import type { RE2JS } from "re2js";
import { mistake } from "../../schemas/problem.ts";
import { remembered } from "../values/remembered.ts";

const require = createRequire(import.meta.url);

const LONGEST_PATTERN = 1000;
/** Matching takes time in proportion to the text times the program, which `(a{1000})…` inflates. */
const LARGEST_PROGRAM = 10_000;
const NEEDS_BACKTRACKING = /\(\?<?[=!]|\\[1-9]/;

/** The compiled pattern, or the reason why there is none. The reason never quotes the pattern. */
const compile = remembered((pattern): RE2JS | string => {
  if (pattern.length > LONGEST_PATTERN) return `The pattern is longer than ${LONGEST_PATTERN} characters.`;
  // Loaded on first use: few workflows need it, and it would lengthen every start.
  const re2: typeof import("re2js") = require("re2js");
  try {
    const compiled = re2.RE2JS.compile(pattern);
    return compiled.programSize() > LARGEST_PROGRAM ? "The pattern repeats too much." : compiled;
  } catch (error) {
    if (!(error instanceof re2.RE2JSException)) throw error;
    if (NEEDS_BACKTRACKING.test(pattern)) return "A pattern cannot look ahead, look behind or refer back.";
    const reason = error instanceof re2.RE2JSSyntaxException ? `: ${error.getDescription()}` : "";
    return `The pattern is not a regular expression${reason}.`;
  }
});

/** Why `matches` cannot use the pattern, as a sentence. */
export function patternFault(pattern: string): string | undefined {
  const compiled = compile(pattern);
  return typeof compiled === "string" ? compiled : undefined;
}

/** Whether the pattern is found anywhere in the text, in linear time. */
export function matches(text: string, pattern: string): boolean {
  const compiled = compile(pattern);
  if (typeof compiled === "string") throw mistake(compiled, "Write the pattern in RE2 syntax.");
  return compiled.matcher(text).find();
}
