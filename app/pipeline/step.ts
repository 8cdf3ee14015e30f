import { randomUUID } from "node:crypto";
import type { StepMessage } from "../../schemas/events.ts";
import { ProblemError } from "../../schemas/problem.ts";
import type { Entry, Step } from "../../schemas/stored.ts";
import { spentBlobs } from "../core/blob-keys.ts";
import { DeliveryUnknown, RetryableFailure, reasonOf, WaitFailure } from "../core/failures.ts";
import { SENDING } from "../core/ports/mailer.ts";
import type { Memory } from "../core/ports/memory.ts";
import { LeaseLost, storedMemory } from "../core/ports/memory.ts";
import type { TransactOptions } from "../core/ports/store.ts";
import { WAIT_AFTER_RETRIES_MS, withRetries } from "../core/retries.ts";
import { concealedInStep } from "../entries/concealing.ts";
import type { Action, Ports } from "../entries/ports.ts";
import { isClaimable } from "../entries/steps.ts";
import { next } from "../lifecycle/next.ts";
import { readied } from "../lifecycle/reclaim.ts";
import { readPause } from "../workflows/pause-state.ts";

/** Longer than any step takes, with its retries. */
export const LEASE_MS = 15 * 60_000;
/** A step that kills its worker every time must not do so for ever. */
const MAX_LOST_ATTEMPTS = 8;
/** One that ran alone has nobody else to blame. */
const MAX_LOST_ALONE = 2;
/** Steps that died with one process come back at different times, or all would be blamed for the one that kills it. */
const LEASE_SPREAD_MS = 5 * 60_000;

const paused = (): WaitFailure =>
  new WaitFailure("The workflow was paused before this mail left. It goes once that is resumed.", {
    waitMs: 10_000,
  });

const keepsCrashing = (times: number): ProblemError =>
  new ProblemError({
    place: "",
    cause: `Its worker stopped ${times} times in a row, as when a file is too large for its memory.`,
    fix: "Use smaller pictures or give it more memory, and retry this entry.",
  });

/**
 *     claim under a lease ─► act, outside any transaction ─► record, if the lease is still ours ─► publish
 *
 * A crash at any point leaves a state that the sweep wakes again.
 */
export async function runStep(
  ports: Ports,
  { workflowId, generationId, step: key }: StepMessage,
  action: Action,
  { isAlone = false } = {},
): Promise<void> {
  const { store, clock, bus, blobs } = ports;
  const lease = randomUUID();

  /** Changes the step if `isOurs`, and adds what follows from that. */
  const update = (
    isOurs: (step: Step) => boolean,
    change: (step: Step, entry: Entry) => [Step, Entry?],
    { isSending, ...options }: TransactOptions & { isSending?: boolean } = {},
  ) =>
    store.transact(async (transaction) => {
      if (isSending && (await readPause(transaction)).holds(workflowId)) throw paused();
      const stored = await transaction.get("generations", generationId);
      const step = stored?.steps[key];
      // The ports may be those of the account that the message's workflow acts as.
      if (stored?.workflowId !== workflowId || stored.verdict || !step || !isOurs(step)) return undefined;
      const [changed, base = stored] = change(step, stored);
      const result = next({ ...base, steps: { ...base.steps, [key]: changed } }, clock.now());
      transaction.set("generations", generationId, result.entry);
      return { ...result, step: changed };
    }, options);
  const holdsLease = (step: Step): boolean => step.lease === lease;

  /** After an edit or an erasure nothing is recorded, but the next revision may be waiting for the lease. */
  const release = (): Promise<void> =>
    store.transact(async (transaction) => {
      const stored = await transaction.get("generations", generationId);
      if (stored?.steps[key]?.lease === lease)
        transaction.set("generations", generationId, readied(stored, clock.now(), holdsLease));
    });

  const claimed = await update(
    (step) => isClaimable(step, clock.now()),
    ({ attempts = 0, starts = 0, ...step }, entry) => [
      {
        ...step,
        state: "running",
        lease,
        until: clock.now() + LEASE_MS + (attempts > 0 ? Math.round(Math.random() * LEASE_SPREAD_MS) : 0),
        attempts: attempts + 1,
        starts: starts + 1,
        message: undefined,
        problems: undefined,
      },
      { ...entry, attempts: Math.max(entry.attempts ?? 0, starts + 1) },
    ],
    { dispensable: !isAlone },
  );
  if (!claimed) return;

  const memory: Memory = storedMemory(claimed.step.memory ?? {}, async (kept) => {
    // An effect follows, which a successor must not find half done while its worker is alive.
    const renewed = (step: Step): [Step] => [
      { ...step, memory: kept, until: Math.max(step.until ?? 0, clock.now() + LEASE_MS) },
    ];
    const isSending = SENDING in kept && memory.recall(SENDING) === undefined;
    if (!(await update(holdsLease, renewed, { durable: true, isSending }))) throw new LeaseLost();
  });

  let outcome: Pick<Step, "state" | "until" | "message" | "problems" | "isDeliveryUnknown"> = {
    state: "done",
  };
  let record: Awaited<ReturnType<Action>>;
  try {
    const lost = (claimed.step.attempts ?? 1) - 1;
    if (lost >= (isAlone ? MAX_LOST_ALONE : MAX_LOST_ATTEMPTS)) throw keepsCrashing(lost);
    const { kind, task, index } = claimed.step;
    const context = { ports, entry: claimed.entry, kind, task, index, memory };
    record = await withRetries(
      () => action(context).catch(async (error) => Promise.reject(await concealedInStep(error, context))),
      clock,
    );
  } catch (error) {
    if (error instanceof LeaseLost) return release();
    outcome = outcomeOf(error, clock.now());
  }

  const finished = await update(
    holdsLease,
    ({ kind, task, index, starts, memory }, entry) => [
      { kind, task, index, starts, memory: outcome.state === "done" ? undefined : memory, ...outcome },
      record?.(entry),
    ],
    // Its file is stored, so a merge is harmless to repeat, and the export that follows records both.
    { dispensable: !isAlone && claimed.step.kind === "merge" && outcome.state === "done" },
  );
  if (!finished) return release();
  ports.observe(finished.entry);
  await bus.publish(finished.wakeUps);
  if (finished.entry.status === "Success") await blobs.remove(spentBlobs(finished.entry));
}

function outcomeOf(
  error: unknown,
  now: number,
): Pick<Step, "state" | "until" | "message" | "problems" | "isDeliveryUnknown"> {
  if (error instanceof WaitFailure)
    return { state: "waiting", until: now + error.waitMs, ...reasonOf(error) };
  if (error instanceof RetryableFailure)
    return { state: "waiting", until: now + WAIT_AFTER_RETRIES_MS, ...reasonOf(error) };
  return {
    state: "failed",
    ...reasonOf(error),
    isDeliveryUnknown: error instanceof DeliveryUnknown || undefined,
  };
}
