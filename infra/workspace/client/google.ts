import { RetryableFailure, WaitFailure } from "../../../app/core/failures.ts";
import type { Clock } from "../../../app/core/ports/clock.ts";
import { WAIT_AFTER_RETRIES_MS, withRetries } from "../../../app/core/retries.ts";
import {
  type Answer,
  DoubtfulRefusal,
  failureOf,
  GoogleUnavailable,
  LONGEST_PAUSE_MS,
  readAnswer,
} from "./errors.ts";
import type { Pacer } from "./pacer.ts";
import { costOf } from "./quotas.ts";

/** One Google account's way of signing in. */
export interface Credentials {
  /** The same whenever it is the same account, as far as can be told without asking Google. No secret. */
  key: string;
  /** A current access token. Throws `WaitFailure`, with the fix, when the authorisation is lost. */
  token(): Promise<string>;
  /** Drops a token that Google refused. False if there is no way to get another. */
  discard(token: string): boolean;
  /** What a person must do when Google refuses even a fresh token, and when the token lacks a scope. */
  fixes?: { refused: string; scope: string };
}

const TIMEOUT_MS = 200_000;

/** The second argument of every client method. Uploads heed `rootUrl` only when it is given here. */
export interface RequestOptions {
  headers: Record<string, string>;
  rootUrl?: string;
  retry: false;
  timeout: number;
}

export interface CallOptions {
  /**
   * For a call that must not have its effect twice. It is retried only when Google has throttled it; after
   * any other passing failure, `GoogleUnavailable` is thrown at once.
   */
  atMostOnce?: boolean;
}

export interface GoogleSettings {
  credentials: Credentials;
  clock: Clock;
  pacer: Pacer;
  /** Replaces the root of every Workspace API. */
  rootUrl?: string | undefined;
}

/** Makes one account's calls: paced, signed, retried by the one policy, and failing in the pipeline's terms. */
export class Google {
  readonly settings: GoogleSettings;

  constructor(settings: GoogleSettings) {
    this.settings = { ...settings, rootUrl: settings.rootUrl?.replace(/\/*$/, "/") };
  }

  /**
   * `method` is the discovery id, such as `drive.files.get`. `request` runs once for each try, so it must make
   * its streams afresh. Throws `GoogleRefusal`, or `WaitFailure`, as it does when the tries are used up.
   */
  async call<T>(
    method: string,
    request: (options: RequestOptions) => Promise<{ data: T }>,
    { atMostOnce }: CallOptions = {},
  ): Promise<T> {
    const isInDoubt = (error: unknown): boolean =>
      !!atMostOnce && error instanceof GoogleUnavailable && !error.wasThrottled;
    try {
      return await withRetries(
        () => this.#attempt(method, request),
        this.settings.clock,
        (error) => !isInDoubt(error) && error.notBeforeMs <= LONGEST_PAUSE_MS,
      );
    } catch (error) {
      if (error instanceof DoubtfulRefusal) throw error.refusal;
      if (!(error instanceof RetryableFailure) || isInDoubt(error)) throw error;
      throw new WaitFailure(error.problem, {
        waitMs: Math.max(WAIT_AFTER_RETRIES_MS, error.notBeforeMs),
        cause: error,
      });
    }
  }

  async #attempt<T>(
    method: string,
    request: (options: RequestOptions) => Promise<{ data: T }>,
    mayRefresh = true,
  ): Promise<T> {
    const { credentials, pacer, clock, rootUrl } = this.settings;
    await pacer.admit(credentials.key, costOf(method));
    const token = await credentials.token();
    try {
      const headers = { authorization: `Bearer ${token}` };
      return (await request({ headers, retry: false, timeout: TIMEOUT_MS, ...(rootUrl && { rootUrl }) }))
        .data;
    } catch (error) {
      const answer = answerIn(error);
      if (!answer) throw error;
      if (answer.status === 401 && mayRefresh && credentials.discard(token))
        return this.#attempt(method, request, false);
      // The client's error is not kept as a cause, since it holds the token.
      throw failureOf(
        answer,
        method.replace(/^(\w)(\w*).*/, (_, first, rest) => first.toUpperCase() + rest),
        clock.now(),
        credentials.fixes,
      );
    }
  }
}

interface ClientError {
  config?: unknown;
  code?: unknown;
  message?: string;
  response?: { status: number; data: unknown; headers?: Headers };
}

/** Undefined for an error that did not come from the request. */
function answerIn(error: unknown): Answer | undefined {
  const { config, code, response, message } = (error ?? {}) as ClientError;
  if (!response)
    return config || /^(?:E[A-Z]+|ERR_STREAM|UND_ERR)/.test(String(code))
      ? readAnswer(0, undefined)
      : undefined;
  const answer = readAnswer(
    response.status,
    response.data,
    response.headers?.get("retry-after") ?? undefined,
  );
  // A streamed body is found only in the error's message.
  const isRead = answer.message !== "" || answer.reasons.length > 0;
  return isRead ? answer : { ...readAnswer(response.status, message), retryAfter: answer.retryAfter };
}
