import { clipped, describeProblem, type Fault, type Problem, ProblemError } from "../../schemas/problem.ts";

// A permanent failure is a `ProblemError`. These are the others.

/** Text alone is for what reads the same everywhere. */
export type Explanation = string | Fault;

abstract class PassingFailure extends Error {
  readonly problem: Problem;

  constructor(why: Explanation, options?: ErrorOptions) {
    const problem = { place: "", ...(typeof why === "string" ? { cause: why, fix: "" } : why) };
    super(describeProblem(problem).trim(), options);
    this.problem = problem;
  }
}

/** Worth trying again within seconds. The message is for users: it is shown if the tries run out. */
export class RetryableFailure extends PassingFailure {
  override readonly name = "RetryableFailure";
  /** The least pause that the other side has asked for. */
  readonly notBeforeMs: number;

  constructor(why: Explanation, options?: ErrorOptions & { notBeforeMs?: number | undefined }) {
    super(why, options);
    this.notBeforeMs = options?.notBeforeMs ?? 0;
  }
}

/** Nothing can be done for a while, as when a quota is spent. The message says why, and what would help. */
export class WaitFailure extends PassingFailure {
  override readonly name = "WaitFailure";
  readonly waitMs: number;

  constructor(why: Explanation, options: ErrorOptions & { waitMs: number }) {
    super(why, options);
    this.waitMs = options.waitMs;
  }
}

/** Google no longer takes the account's sign-in. */
export class SignInLost extends WaitFailure {}

/** The mail may or may not have left. Only a person may decide to send it again. */
export class DeliveryUnknown extends ProblemError {
  override readonly name = "DeliveryUnknown";

  constructor(why: string, options?: ErrorOptions) {
    const problem: Problem = {
      place: "",
      cause: `delivery unknown: ${why}.`,
      fix: "Ask the recipient whether it came. If not, retry this entry by its id.",
      inConsole: { fix: "Ask the recipient whether it came. If not, send it again." },
    };
    super(problem, options);
  }
}

export const lostFromStore = (what: string): ProblemError =>
  new ProblemError({
    place: "",
    cause: `${what} is no longer in Paperline's store.`,
    fix: "Restore the hidden .paperline folder, or the deployment's bucket, from a backup.",
    inConsole: { fix: "Ask an admin to restore Paperline's data from a backup." },
  });

const MAX_MESSAGE_LENGTH = 2000;
const MAX_STORED_PROBLEMS = 10;

const oneLine = (text: string): string => text.replaceAll("\n", " ").slice(0, MAX_MESSAGE_LENGTH);

/** Any failure, for a person to read. */
export function problemsOf(error: unknown): readonly Problem[] {
  if (error instanceof ProblemError) return error.problems;
  if (error instanceof PassingFailure) return [error.problem];
  const detail = error instanceof Error ? error.message : String(error);
  return [
    {
      place: "",
      cause: oneLine(`Paperline failed unexpectedly: ${detail}.`),
      fix: "Retry this entry, and report it if it fails again.",
      inConsole: {
        cause: "Paperline failed unexpectedly.",
        fix: "Try again, and tell an admin if it fails again.",
      },
    },
  ];
}

/** Why something has failed or waits, as an entry stores it. */
export interface Reason {
  message: string;
  /** Only where the console would not say the same as `message`. */
  problems?: Problem[] | undefined;
}

export function reasonFor(problems: readonly Problem[]): Reason {
  const message = oneLine(problems.map((problem) => describeProblem(problem).trim()).join(" "));
  if (!problems.some(({ setting, fields, inConsole }) => setting ?? fields ?? inConsole)) return { message };
  const kept = problems.slice(0, MAX_STORED_PROBLEMS).map((one) => clipped(one, oneLine));
  return { message, problems: kept };
}

export const reasonOf = (error: unknown): Reason => reasonFor(problemsOf(error));
