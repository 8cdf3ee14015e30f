import { RetryableFailure, WaitFailure } from "../../app/core/failures.ts";
import { WAIT_FOR_PERSON_MS } from "../../app/core/retries.ts";
import { ASK_ADMIN } from "../../schemas/problem.ts";

const LOG_IN = "gcloud auth application-default login";
export const APPLY = "Check the project's id, and run terraform apply.";

/** What an admin must put right first. */
export class SetupFailure extends WaitFailure {
  readonly obstacle: { cause: string; fix: string };

  constructor(obstacle: SetupFailure["obstacle"], options?: ErrorOptions) {
    const inConsole = { ...ASK_ADMIN, cause: "Paperline cannot use a part of Google Cloud that it needs." };
    super({ ...obstacle, inConsole }, { ...options, waitMs: WAIT_FOR_PERSON_MS });
    this.obstacle = obstacle;
  }
}

/** Keeps no cause, since the sign-in library's errors hold its requests. */
export const notSignedIn = (service: string): SetupFailure =>
  new SetupFailure({
    cause: `${service} needs Google Cloud credentials, and there are none or they have expired.`,
    fix: `Run ${LOG_IN}, or correct GOOGLE_APPLICATION_CREDENTIALS.`,
  });

export const notAllowed = (what: string, role: string, options?: ErrorOptions): SetupFailure =>
  new SetupFailure(
    {
      cause: `This account may not use ${what}, or its API is turned off.`,
      fix: `${APPLY} An admin needs ${role}, and signs in with ${LOG_IN}.`,
    },
    options,
  );

export const unavailable = (service: string, options?: ErrorOptions): RetryableFailure =>
  new RetryableFailure(`${service} is busy or cannot be reached.`, options);

/** The sign-in library tells these apart by their words alone. */
export const isSignInError = (error: unknown): boolean =>
  error instanceof Error &&
  /default credentials|GOOGLE_APPLICATION_CREDENTIALS|invalid_(grant|rapt|client)|unauthorized_client/.test(
    error.message,
  );

export const codeOf = (error: unknown): unknown => (error as { code?: unknown } | undefined)?.code;

/** Stops waiting after `ms`. The work cannot be cancelled, but `signal` tells it to start nothing more. */
export async function inTime<T>(
  service: string,
  ms: number,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => {
      controller.abort(new RetryableFailure(`${service} did not answer within ${ms / 1000} seconds.`));
      reject(controller.signal.reason);
    }, ms);
  });
  try {
    return await Promise.race([work(controller.signal), late]);
  } finally {
    clearTimeout(timer);
  }
}
