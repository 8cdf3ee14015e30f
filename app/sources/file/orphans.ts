import type { RecordEntry } from "../../../schemas/stored-entry.ts";
import { isRecord } from "../../../schemas/stored-entry.ts";
import { inFittingBatches } from "../../core/fitting-batches.ts";
import { everyMatch } from "../../core/paging.ts";
import type { IntakePorts } from "../../entries/ports.ts";
import { isHeldChange, withdrawChange } from "../../intake/held-changes.ts";
import { overtaken } from "../../lifecycle/messages.ts";
import { next } from "../../lifecycle/next.ts";
import type { Reading } from "./identity.ts";
/** Notes which failed records no longer have their row in this file, and ends those that nothing could come of. */
export async function markOrphans(
  { store, clock }: IntakePorts,
  workflowId: string,
  origin: string,
  present: ReadonlySet<string>,
): Promise<void> {
  const marked = (entry: RecordEntry): RecordEntry => {
    const { verdict, id } = entry;
    if (!verdict || verdict.canRetry || present.has(id))
      return { ...entry, isOrphaned: !present.has(id) || undefined };
    return next(
      { ...entry, verdict: overtaken(entry, "The row has since been changed or removed.") },
      clock.now(),
    ).entry;
  };
  for await (const page of everyMatch(store, "ofWorkflowInStatus", {
    where: { workflowId, status: "Error" },
  })) {
    const stale = page.filter(
      (one) => one.origin.startsWith(origin) && !!one.isOrphaned === present.has(one.id),
    );
    await inFittingBatches(stale, async (batch) => {
      await store.transact(async (transaction) => {
        for (const one of await transaction.getMany(
          "generations",
          batch.map(({ id }) => id),
        )) {
          if (isRecord(one) && one.status === "Error") transaction.set("generations", one.id, marked(one));
        }
      });
    });
  }
}

/** Nobody need decide a change that has left its file, or whose file has been taken as a new batch. */
export async function withdrawOrphans(
  { store, clock }: IntakePorts,
  workflowId: string,
  origin: string,
  { batch }: Reading,
  present: ReadonlySet<string>,
): Promise<void> {
  for await (const page of everyMatch(store, "ofWorkflowInStatus", {
    where: { workflowId, status: "Waiting" },
  })) {
    const gone = page.filter(
      (one) => isHeldChange(one) && one.origin.startsWith(origin) && !present.has(one.id),
    );
    await inFittingBatches(gone, async (some) => {
      await store.transact(async (transaction) => {
        for (const { id, markerId, batch: its } of some) {
          const why =
            its === batch
              ? "The row has since been changed or removed."
              : "Its file was taken as a new batch.";
          const marker = await transaction.get("markers", markerId);
          // Should the row come back, it is judged again.
          if (marker?.heldId === id) transaction.set("markers", markerId, { ...marker, digest: "" });
          await withdrawChange(transaction, id, clock.now(), why);
        }
      });
    });
  }
}
