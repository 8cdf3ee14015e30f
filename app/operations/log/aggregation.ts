import { FORMAT_VERSION } from "../../../schemas/stored-document.ts";
import { inFittingBatches } from "../../core/fitting-batches.ts";
import { allMatches } from "../../core/paging.ts";
import type { StorePorts } from "../../entries/ports.ts";
import { chartTimeOf, recount } from "./days.ts";
import { noteTrouble } from "./troubles.ts";

const BATCH = 200;
/** Enough to keep up with a flood, at one stocktake a minute. */
const MAX_BATCHES = 15;
/** A source that fails for less has had a hiccup. */
const OUTAGE_MS = 30 * 60_000;

/**
 * Brings entries that have come to rest into the chart, and those that have failed into their owner's summary mail. Steps only
 * mark their own entry, so a burst contends for no counter. The mark goes in the same transaction, so each counts once.
 */
export async function countFinished({ store, clock }: StorePorts, batches = MAX_BATCHES): Promise<void> {
  for (let page = 0; page < batches; page++) {
    const ids = (await store.query("uncounted", { limit: BATCH })).map(({ id }) => id);
    if (ids.length === 0) return;
    await inFittingBatches(ids, async (batch) => {
      await store.transact(async (transaction) => {
        const now = clock.now();
        const entries = (await transaction.getMany("generations", batch)).flatMap((one) =>
          one?.uncountedSince === undefined ? [] : one,
        );
        await recount(transaction, entries, now);
        const failures = new Map<string, string[]>();
        for (const entry of entries) {
          const { id, workflowId, status, countedAs } = entry;
          const counted = { countedAs: status, countedAt: chartTimeOf(entry, now) };
          transaction.set("generations", id, { ...entry, ...counted, uncountedSince: undefined });
          if (status === "Error" && countedAs !== status)
            failures.set(workflowId, [...(failures.get(workflowId) ?? []), id]);
        }
        for (const [workflowId, entryIds] of failures)
          await noteTrouble(transaction, { workflowId, failed: entryIds.length, entryIds }, now);
      });
    });
    if (ids.length < BATCH) return;
  }
}

/** Is given why each source that is failing now does, by workflow. An outage reaches the summary mail once, however long it lasts. */
export async function trackOutages(
  { store, clock }: StorePorts,
  faults: ReadonlyMap<string, string>,
): Promise<void> {
  const now = clock.now();
  const known = new Map((await allMatches(store, "outages")).map((outage) => [outage.id, outage]));
  for (const id of new Set([...known.keys(), ...faults.keys()])) {
    const [seen, sourceFault] = [known.get(id), faults.get(id)];
    if (seen && sourceFault && (seen.isReported || now < seen.since + OUTAGE_MS)) continue;
    await store.transact(async (transaction) => {
      const outage = await transaction.get("outages", id);
      if (!sourceFault) return transaction.delete("outages", id);
      const since = outage?.since ?? now;
      const isReported = now >= since + OUTAGE_MS;
      if (outage?.isReported) return;
      transaction.set("outages", id, { id, format: FORMAT_VERSION, since, isReported });
      if (isReported) await noteTrouble(transaction, { workflowId: id, failed: 0, sourceFault }, now);
    });
  }
}

/** Keeps the chart's counts and the owners' summary mails up to date. Gives the ids of those to send now. */
export async function aggregate(
  ports: StorePorts,
  sourceFaults: ReadonlyMap<string, string>,
): Promise<string[]> {
  await countFinished(ports);
  await trackOutages(ports, sourceFaults);
  return (await ports.store.query("dueDigests", { upTo: ports.clock.now(), limit: BATCH })).map(
    ({ id }) => id,
  );
}
