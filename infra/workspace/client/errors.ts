import { type Explanation, RetryableFailure, SignInLost, WaitFailure } from "../../../app/core/failures.ts";
import { WAIT_FOR_PERSON_MS } from "../../../app/core/retries.ts";
import { HOUR_MS } from "../../../schemas/durations.ts";
import { ASK_ADMIN, type Problem, ProblemError } from "../../../schemas/problem.ts";
import { SIGN_IN } from "./sign-in-words.ts";
/** A longer pause is not sat out within a lease. */
export const LONGEST_PAUSE_MS = 120_000;

/** Time for a call that gave no answer to have its effect, before a look decides that it had none. */
export const SETTLE_MS = 10_000;

/** What Google answered. `status` is 0 when no answer came. */
export interface Answer {
  status: number;
  /** Such as `notFound`, `FAILED_PRECONDITION` or `exportSizeLimitExceeded`, the most specific first. */
  reasons: readonly string[];
  message: string;
  retryAfter?: string | undefined;
}

/** Google said no, and will again. Adapters catch it to explain it better, or where it means "done already". */
export class GoogleRefusal extends ProblemError {
  override readonly name = "GoogleRefusal";
  readonly answer: Answer;

  constructor(answer: Answer, problem: Problem) {
    super(problem);
    this.answer = answer;
  }
}

/** A passing failure. Unless it `wasThrottled`, the call may have had its effect. */
export class GoogleUnavailable extends RetryableFailure {
  readonly wasThrottled: boolean;

  constructor(why: Explanation, wasThrottled: boolean, notBeforeMs?: number) {
    super(why, { notBeforeMs });
    this.wasThrottled = wasThrottled;
  }
}

/** A refusal that Google also gives at random. It stands only if the last try gets it too. */
export class DoubtfulRefusal extends GoogleUnavailable {
  readonly refusal: GoogleRefusal;

  constructor(refusal: GoogleRefusal) {
    super(refusal.problems[0] ?? refusal.message, true);
    this.refusal = refusal;
  }
}

/** An API is turned off, or the sign-in does not cover it. Where there is another way, it need not be waited for. */
export class ApiClosed extends WaitFailure {
  constructor(why: Explanation) {
    super(why, { waitMs: WAIT_FOR_PERSON_MS });
  }
}

export const isRefusal = (error: unknown, ...statuses: number[]): error is GoogleRefusal =>
  error instanceof GoogleRefusal && (statuses.length === 0 || statuses.includes(error.answer.status));

/** For a `catch`: gives nothing for a refusal with one of these statuses, or with any if none is named. */
export const ignoring =
  (...statuses: number[]) =>
  (error: unknown): undefined => {
    if (!isRefusal(error, ...statuses)) throw error;
  };

interface ErrorBody {
  error?: {
    message?: string;
    status?: string;
    errors?: { reason?: string }[];
    details?: { reason?: string }[];
  };
}

/** `body` is JSON, parsed or not, or a web page. */
export function readAnswer(status: number, body: unknown, retryAfter?: string): Answer {
  const { error } = parsed(body);
  const listed = [...(error?.errors ?? []), ...(error?.details ?? [])].map(({ reason }) => reason);
  return {
    status,
    reasons: [...listed, error?.status].flatMap((reason) => reason ?? []),
    message: error?.message ?? "",
    retryAfter,
  };
}

function parsed(body: unknown): ErrorBody {
  const text =
    body instanceof ArrayBuffer || ArrayBuffer.isView(body)
      ? new TextDecoder().decode(body as ArrayBuffer)
      : body;
  try {
    return (typeof text === "string" ? JSON.parse(text) : text) ?? {};
  } catch {
    // The page that Google puts in front of a busy address comes with 429 or with 403.
    return /automated queries/.test(String(text)) ? { error: { status: "RESOURCE_EXHAUSTED" } } : {};
  }
}

const THROTTLED = /^(?:(?:user|sharing)?RateLimitExceeded|RATE_LIMIT_EXCEEDED|RESOURCE_EXHAUSTED)$/i;

const SIGN_IN_FIXES = {
  refused: "Run paperline auth login.",
  scope: "Run paperline auth login with the workflow's file, and tick every box.",
};

/** The kind of failure that an answer is. `api` is a name such as `Drive`. */
export function failureOf(answer: Answer, api: string, now: number, fixes = SIGN_IN_FIXES): Error {
  const { status, reasons, message } = answer;
  const has = (pattern: RegExp): boolean => reasons.some((reason) => pattern.test(reason));
  const wait = (why: string, waitMs = WAIT_FOR_PERSON_MS): Error => new WaitFailure(why, { waitMs });
  const pause = askedPause(answer, now);
  const signIn = fixes === SIGN_IN_FIXES ? SIGN_IN : ASK_ADMIN;
  if (has(/^dailyLimitExceeded/) || (status === 429 && /mail sending|per day/i.test(message))) {
    return wait(`The account's daily limit in ${api} is used up.`, pause ?? HOUR_MS);
  }
  if (has(/^downloadQuotaExceeded$/)) return wait("A file in Drive has been downloaded too often.", HOUR_MS);
  if (status === 429 || has(THROTTLED)) {
    const why = `${api} asks for a slower pace.`;
    return pause !== undefined && pause > LONGEST_PAUSE_MS
      ? wait(why, pause)
      : new GoogleUnavailable(why, true, pause);
  }
  if (status === 0) return new GoogleUnavailable(`${api} cannot be reached. Check the network.`, false);
  // A clash with someone else's edit. Drive's 409 is for an id that is taken, whatever it calls that.
  const isAborted = api !== "Drive" && has(/^ABORTED$/);
  if (status >= 500 || status === 408 || isAborted)
    return new GoogleUnavailable(
      { cause: `${api} is failing (${status}).`, fix: "", inConsole: { cause: `${api} is failing.` } },
      false,
      pause,
    );
  if (status === 401)
    return new SignInLost(
      { cause: "Google no longer accepts the sign-in.", fix: fixes.refused, inConsole: signIn },
      {
        waitMs: WAIT_FOR_PERSON_MS,
      },
    );
  if (has(/^ACCESS_TOKEN_SCOPE_INSUFFICIENT$/) || /insufficient authentication scopes/i.test(message)) {
    return new ApiClosed({
      cause: `The sign-in does not cover this use of ${api}.`,
      fix: fixes.scope,
      inConsole: signIn,
    });
  }
  if (
    has(/^(?:SERVICE_DISABLED|accessNotConfigured)$/) ||
    /has not been used in project|it is disabled/.test(message)
  ) {
    return new ApiClosed(
      `The ${api} API is turned off in the Google Cloud project. Turn it on${/ https:\S+/.exec(message)?.[0].replace(" ", " at ") ?? " in the Cloud console."}`,
    );
  }
  if (has(/^storageQuotaExceeded$/)) {
    return wait(
      "The account's Drive is full. Free some space. A service account has none, and needs a shared drive.",
      HOUR_MS,
    );
  }
  const isOfAccess = status === 403 || status === 404;
  const words = message && `: ${message.replace(/\.$/, "")}`;
  const refusal = new GoogleRefusal(answer, {
    place: "",
    cause: `${api} refused (${status})${words}.`,
    fix: isOfAccess
      ? "Check the link, and that the signed-in account has access."
      : "Run paperline doctor to see what works.",
    inConsole: { cause: `${api} refused${words}.`, ...(!isOfAccess && ASK_ADMIN) },
  });
  // Gmail says this of an account without a mailbox, and is reported to say it now and then of any other.
  return api === "Gmail" && has(/^failedPrecondition$/) ? new DoubtfulRefusal(refusal) : refusal;
}

/** From the header, or from the time that Gmail puts in its message. */
function askedPause({ retryAfter = "", message }: Answer, now: number): number | undefined {
  if (/^\d+$/.test(retryAfter)) return Number(retryAfter) * 1000;
  const moment = Date.parse(retryAfter || (/\d{4}-\d\d-\d\dT[\d:.]+Z/.exec(message)?.[0] ?? ""));
  return moment > now ? moment - now : undefined;
}
