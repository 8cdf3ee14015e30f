import { DAY_MS } from "../schemas/durations.ts";
import { ProblemError } from "../schemas/problem.ts";

/** When the day that `--until` names ends, in UTC. */
export function endOf(day: string): number {
  const start = Date.parse(`${day}T00:00:00Z`);
  if (start > 0 && new Date(start).toISOString().startsWith(day)) return start + DAY_MS;
  throw new ProblemError({
    place: "--until",
    cause: `"${day}" is no date.`,
    fix: "Write it like 2027-12-31.",
  });
}
