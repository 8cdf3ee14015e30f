import type { Message } from "../../schemas/events.ts";
import type { Entry } from "../../schemas/stored.ts";
import { inFittingBatches } from "../core/fitting-batches.ts";
import type { SweepPorts } from "../entries/ports.ts";
import { isClaimable, wakeUp } from "../entries/steps.ts";
import { hasRunEnded } from "../features/stacks/queue.ts";
import { next, WAKE_PATIENCE_MS } from "../lifecycle/next.ts";
import { forgetExpired } from "./retention.ts";

/** For each workflow in one sweep, so that a backlog causes no storm. */
const SWEEP_LIMIT = 200;

/** Wakes what is due in these workflows, and forgets what has expired. False when it found nothing to do. */
export async function sweep(ports: SweepPorts, workflowIds: readonly string[]): Promise<boolean> {
  const wakeUps: Message[] = [];
  for (const workflowId of workflowIds) {
    wakeUps.push(...(await dueSteps(ports, workflowId)));
    const [pending] = await ports.store.query("backlog", { where: { workflowId }, limit: 1 });
    if (pending || (await hasRunEnded(ports, workflowId))) wakeUps.push({ topic: "route", workflowId });
  }
  await ports.bus.publish(wakeUps);
  // Last, so that a file which cannot be deleted holds up no work.
  const expired = await forgetExpired(ports, SWEEP_LIMIT);
  return wakeUps.length + expired > 0;
}

/** Moves each one's due time on, so that the next sweep reaches others. */
async function dueSteps({ store, clock }: SweepPorts, workflowId: string): Promise<Message[]> {
  const now = clock.now();
  const due = await store.query("due", { where: { workflowId }, upTo: now, limit: SWEEP_LIMIT });
  const wakeUps: Message[] = [];
  await inFittingBatches(due, async (batch) => void wakeUps.push(...(await putOff(store, batch, now))));
  return wakeUps;
}

function putOff(store: SweepPorts["store"], due: readonly Entry[], now: number): Promise<Message[]> {
  return store.transact(async (transaction) => {
    const current = await transaction.getMany(
      "generations",
      due.map(({ id }) => id),
    );
    return current.flatMap((entry) => {
      if (entry?.dueAt === undefined || entry.dueAt > now) return [];
      // One that has ended was due only for a lease to run out.
      const dueAt = entry.verdict ? next(entry, now).entry.dueAt : now + WAKE_PATIENCE_MS;
      // It is counted when it next rests. A sole worker's lease is in memory, and would write over a count made now.
      const uncountedSince = entry.verdict && entry.uncountedSince;
      transaction.set("generations", entry.id, { ...entry, dueAt, uncountedSince });
      return Object.values(entry.steps)
        .filter((step) => !entry.verdict && isClaimable(step, now))
        .map((step) => wakeUp(entry, step));
    });
  });
}
