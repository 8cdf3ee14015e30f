import { type Problem, ProblemError } from "../../../schemas/problem.ts";
import type { SettingPath } from "../../../schemas/settings.ts";
import type { Finding } from "./contract.ts";

/** What is found in the records themselves names no setting, and belongs to the source. */
export const settingOf = ({ setting }: Pick<Problem, "setting">): SettingPath => setting ?? ["source"];

export const findingsOf = (problems: readonly Problem[], severity: Finding["severity"]): Finding[] =>
  problems.map((problem) => {
    const path = settingOf(problem);
    // A draft has no file, so that its lines and keys say nothing here.
    const place = problem.inConsole?.place ?? problem.place;
    return { ...problem, place, setting: path, severity, path };
  });

/** Rethrows what is no mistake in the draft. */
export function errorsOf(error: unknown): Finding[] {
  if (error instanceof ProblemError) return findingsOf(error.problems, "error");
  throw error;
}
