import { type RetryableFailure, WaitFailure } from "../app/core/failures.ts";

/** A service is down after many failures in a row, or after a few that span more than a hiccup. */
const DOWN_AFTER = { many: 20, few: 3, spanMs: 5000 };
const PAUSE_MS = 30_000;
const OUTAGE_WAIT_MS = 60_000;

export interface Breaker {
  /** Throws during a pause. */
  check(): void;
  succeeded(): void;
  /** Gives the failure to throw, which becomes a wait once the service counts as down. */
  failed(failure: RetryableFailure | WaitFailure): Error;
}

/** Lets thousands of jobs learn from the first few that a service is down, without each trying it. */
export function breaker(now: () => number): Breaker {
  let streak: { since: number; count: number } | undefined;
  let pause: { until: number; failure: WaitFailure } | undefined;

  function pauseFor(failure: WaitFailure): WaitFailure {
    pause = { until: now() + PAUSE_MS, failure };
    return failure;
  }

  return {
    check() {
      if (pause && now() < pause.until) throw pause.failure;
    },
    succeeded() {
      streak = undefined;
    },
    failed(failure) {
      if (failure instanceof WaitFailure) return pauseFor(failure);
      streak = { since: streak?.since ?? now(), count: (streak?.count ?? 0) + 1 };
      const hasLasted = streak.count >= DOWN_AFTER.few && now() - streak.since >= DOWN_AFTER.spanMs;
      if (streak.count < DOWN_AFTER.many && !hasLasted) return failure;
      return pauseFor(new WaitFailure(failure.problem, { waitMs: OUTAGE_WAIT_MS, cause: failure }));
    },
  };
}
