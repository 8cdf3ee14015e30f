import { describeProblem, type Problem, type Words } from "./problem.ts";
import { nameOfSetting } from "./setting-names.ts";

/** What the console says of a problem. Beside its setting's input, it need not name that. */
export function consoleWordsOf(problem: Problem, { isBeside = false } = {}): Words {
  const { place, cause, fix } = { ...problem, ...problem.inConsole };
  const { setting, value } = isBeside ? ({} as Partial<Problem>) : problem;
  const name = nameOfSetting(setting ?? []);
  const isQuoted = !value || `${place} ${cause}`.includes(value);
  return { place: [isQuoted ? name : `${name} (“${value}”)`, place].filter(Boolean).join(", "), cause, fix };
}

/** For where the console has room only for text. */
export const describeInConsole = (problems: readonly Problem[]): string =>
  [...new Set(problems.map((problem) => describeProblem(consoleWordsOf(problem)).trim()))].join(" ");

/** Where a record is, without a response's id, which tells a person nothing. */
export const plainOrigin = (origin: string): string => origin.replace(/, response [\w-]+$/, "");
