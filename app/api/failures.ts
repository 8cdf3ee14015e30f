import { ApiError } from "../../schemas/api-errors.ts";
import { describeInConsole } from "../../schemas/console-words.ts";
import { describeProblem, ProblemError, within } from "../../schemas/problem.ts";
import { problemsOf, RetryableFailure, SignInLost, WaitFailure } from "../core/failures.ts";

const MOST_PROBLEMS = 10;

/** For a `catch` block: a problem becomes the fault of the body's field at `path`, or at the problem's own place. */
export function blamedOn(path: string, error: unknown): unknown {
  if (!(error instanceof ProblemError)) return error;
  const own = error.problems.slice(0, MOST_PROBLEMS);
  const problems = own.map((problem) => within(path, problem));
  // A template's own places say more than that it was the data.
  const shown = path === "data" ? own : problems;
  const refusal = new ApiError(
    "INVALID_REQUEST_PAYLOAD",
    problems.map(describeProblem).join(" ").trim(),
    undefined,
    describeInConsole(shown),
  );
  return Object.assign(refusal, { problems: shown });
}

/** What the client is told of a failure that is not its own. */
export function answerTo(fault: unknown): ApiError {
  const inConsole = describeInConsole(problemsOf(fault));
  if (fault instanceof SignInLost)
    return new ApiError("TOKEN_REFRESH_FAILED", fault.message, undefined, inConsole);
  if (fault instanceof WaitFailure)
    return new ApiError("SERVICE_CAPACITY_EXCEEDED", fault.message, fault.waitMs, inConsole);
  if (fault instanceof RetryableFailure)
    return new ApiError(
      "SERVICE_CAPACITY_EXCEEDED",
      fault.message,
      Math.max(1000, fault.notBeforeMs),
      inConsole,
    );
  return new ApiError(
    "INTERNAL_SERVER_ERROR",
    fault instanceof ProblemError
      ? fault.message
      : "Paperline failed unexpectedly. Give its admin the X-Request-Id.",
    undefined,
    inConsole,
  );
}
