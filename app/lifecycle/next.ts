import { DAY_MS } from "../../schemas/durations.ts";
import type { Message } from "../../schemas/events.ts";
import type { Entry, Status, Step } from "../../schemas/stored.ts";
import { FORMAT_VERSION } from "../../schemas/stored-document.ts";
import { hasSampleAddress } from "../core/sample-addresses.ts";
import { DELIVERIES } from "../deliveries/index.ts";
import { isDone, isFinal, keyOfStep, leasedSteps, type NewStep, wakeUp } from "../entries/steps.ts";
import { awaitedApprover, lacksSignOff, stepsBeforeSignOff } from "../features/approval/state.ts";
import { stackAtOf } from "../features/stacks/queue.ts";
import { messageOf } from "./messages.ts";
import { wordsOfEntry } from "./words.ts";

/** How long a wake-up may take before the sweep takes it for lost. */
export const WAKE_PATIENCE_MS = 120_000;

/** Adds the steps that can follow, and derives the status. The only place where either is decided. */
export function next<E extends Entry>(before: E, now: number): { entry: E; wakeUps: Message[] } {
  const added = before.verdict ? [] : unblockedSteps(before);
  const steps = { ...before.steps };
  for (const step of added) steps[keyOfStep(step)] = step;
  const all = before.verdict ? [] : Object.values(steps);
  const has = (...states: Step["state"][]): boolean => all.some(({ state }) => states.includes(state));

  const entry: E = { ...before, format: FORMAT_VERSION, steps };
  const awaiting = awaitedApprover(entry);
  const isBusy = has("ready", "running");
  const status: Status =
    before.verdict?.status ??
    (isBusy || before.backlogPlace !== undefined
      ? "Running"
      : has("waiting") || before.held
        ? "Waiting"
        : has("failed")
          ? "Error"
          : awaiting
            ? "Waiting"
            : "Success");
  const dueTimes = (before.verdict ? leasedSteps(before, now) : all).flatMap(({ state, until }) =>
    state === "ready" ? now + WAKE_PATIENCE_MS : (until ?? []),
  );

  const isOver = isFinal({ status });
  entry.status = status;
  entry.message = messageOf(before, status, all, awaiting);
  entry.awaiting = awaiting;
  entry.unsentSince = hasUnsentMail(entry) ? (before.unsentSince ?? now) : undefined;
  entry.uncountedSince = isOver && status !== before.countedAs ? (before.uncountedSince ?? now) : undefined;
  entry.busySince = isBusy ? (before.busySince ?? now) : undefined;
  entry.dueAt = dueTimes.length > 0 ? Math.min(...dueTimes) : undefined;
  entry.expiresAt = isOver ? (before.expiresAt ?? now + before.retentionDays * DAY_MS) : undefined;
  if (status !== before.status || entry.message !== before.message) entry.changedAt = now;
  if (before.stacking) entry.stackAt = stackAtOf(before, entry, now);
  // Indexing words is dear, so it waits until the entry comes to rest.
  if (status !== "Running") entry.words = wordsOfEntry(entry);
  return { entry, wakeUps: added.map((step) => wakeUp(entry, step)) };
}

function unblockedSteps(entry: Entry): Step[] {
  const making = entry.documents.map(
    ({ isNative, keptFrom }, index): NewStep => ({
      kind: isNative || keptFrom || isDone(entry, "merge", index) ? "export" : "merge",
      index,
    }),
  );
  const wanted = lacksSignOff(entry)
    ? stepsBeforeSignOff(entry, making)
    : [
        ...making,
        ...DELIVERIES.flatMap(({ step, ready }) => ready(entry).map((one) => ({ ...step, ...one }))),
      ];
  return wanted.filter((step) => !entry.steps[keyOfStep(step)]).map((step) => ({ ...step, state: "ready" }));
}

/** A replaced revision's saved mails are its successor's to send. */
export const hasUnsentMail = ({
  verdict,
  replacedBy,
  emails,
  awaiting,
  isRequestSaved,
}: Pick<Entry, "verdict" | "replacedBy" | "emails" | "awaiting" | "isRequestSaved">): boolean =>
  !verdict &&
  replacedBy === undefined &&
  (emails.some(({ isSaved, recipients = [] }) => isSaved && !hasSampleAddress(recipients)) ||
    (!!awaiting && !!isRequestSaved && !hasSampleAddress([awaiting])));
