import { describeProblem, type Problem } from "../schemas/problem.ts";

export const EXIT = { done: 0, someFailed: 1, notStarted: 2 } as const;

/** A respondent's text must not drive the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");

/** Standard output: the command's result. */
export const print = (text: string): void => void process.stdout.write(`${printable(text)}\n`);

/** What a problem holds for the console is no part of the output. */
function documented(_: string, value: unknown): unknown {
  const { place, cause, fix } = Object(value);
  return [place, cause, fix].every((part) => typeof part === "string") ? { place, cause, fix } : value;
}

export const printJson = (value: unknown): void =>
  void process.stdout.write(`${JSON.stringify(value, documented, 2)}\n`);

/** Standard error: progress, warnings and errors. */
export const say = (text: string): void => void process.stderr.write(`${printable(text).trimEnd()}\n`);

export const warn = (warning: Problem): void => say(`warning: ${describeProblem(warning)}`);

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const isoTime = (time: number | undefined): string | null =>
  time === undefined ? null : new Date(time).toISOString();
