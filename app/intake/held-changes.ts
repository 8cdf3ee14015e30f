import type { Entry, Marker } from "../../schemas/stored.ts";
import { FORMAT_VERSION } from "../../schemas/stored-document.ts";
import type { RecordEntry } from "../../schemas/stored-entry.ts";
import { lostFromStore } from "../core/failures.ts";
import { inFittingBatches } from "../core/fitting-batches.ts";
import { idOf } from "../core/hash.ts";
import type { Transaction } from "../core/ports/store.ts";
import { latestRevision } from "../entries/history.ts";
import type { IntakePorts } from "../entries/ports.ts";
import { backlogged } from "../lifecycle/holds.ts";
import { next } from "../lifecycle/next.ts";
import { replaced } from "../lifecycle/revise.ts";
// A change in doubt has its entry, but its marker goes on naming the earlier one until a person has decided.

export const heldChange = (doubt: string): NonNullable<Entry["held"]> => ({
  kind: "change",
  message: `Held: ${doubt} Is it a correction, or a new record?`,
});

export const isHeldChange = (entry: Entry | undefined): entry is RecordEntry =>
  entry?.held?.kind === "change";

/** For one whose row has since changed again, or gone. */
export async function withdrawChange(
  transaction: Transaction,
  id: string,
  now: number,
  message = "Replaced by an edit.",
): Promise<void> {
  const entry = await transaction.get("generations", id);
  // Its rejection can no longer be undone.
  if (entry?.verdict?.held)
    transaction.set("generations", id, { ...entry, verdict: { ...entry.verdict, held: undefined } });
  if (isHeldChange(entry))
    transaction.set(
      "generations",
      id,
      next({ ...entry, held: undefined, verdict: { status: "Skipped", message } }, now).entry,
    );
}

/** Gives the entry, which is stored and due. */
export async function acceptChange(
  transaction: Transaction,
  held: RecordEntry,
  { asNew, now }: { asNew: boolean; now: number },
): Promise<RecordEntry> {
  const marker = await transaction.get("markers", held.markerId);
  if (!marker) throw lostFromStore("The record");
  const accepted = asNew
    ? await apart(transaction, held, marker, now)
    : await inPlace(transaction, held, marker, now);
  const { entry } = next(await backlogged(accepted, transaction), now);
  transaction.set("generations", entry.id, entry);
  return entry;
}

async function inPlace(
  transaction: Transaction,
  held: RecordEntry,
  marker: Marker,
  now: number,
): Promise<RecordEntry> {
  const stored =
    held.previousId === undefined ? undefined : await transaction.get("generations", held.previousId);
  const previous = await latestRevision(transaction, stored);
  if (previous) transaction.set("generations", previous.id, replaced(previous, held.id, now));
  // The earlier one may have been numbered while this waited.
  const number = held.number ?? previous?.number;
  const takenAt = number === undefined ? held.takenAt : marker.takenAt;
  transaction.set("markers", marker.id, {
    ...marker,
    generationId: held.id,
    number,
    takenAt,
    heldId: undefined,
    late: undefined,
  });
  return { ...held, number, takenAt, previousId: previous?.id ?? held.previousId };
}

/** The earlier record stays as it is, with all that it has issued. */
async function apart(
  transaction: Transaction,
  held: RecordEntry,
  marker: Marker,
  now: number,
): Promise<RecordEntry> {
  const { late, revision, digest, size } = marker;
  const markerId = late ? idOf(held.id, "late") : marker.id;
  const id = late ? idOf(markerId, revision) : held.id;
  const record = await transaction.get("records", held.id);
  if (!record) throw lostFromStore("The record");
  const { blob, asNew } = record;
  transaction.set(
    "records",
    id,
    asNew
      ? { ...record, values: undefined, blob: undefined, ...asNew, asNew: blob ? { blob } : undefined, id }
      : record,
  );

  transaction.set("markers", markerId, {
    id: markerId,
    format: FORMAT_VERSION,
    revision,
    digest,
    generationId: id,
    takenAt: now,
    size: late?.rows.length ?? size,
  });

  if (late) {
    for (const row of await transaction.getMany("markers", late.rows))
      if (row)
        transaction.set("markers", row.id, { ...row, takenAt: now, group: { id: markerId, revision } });
    transaction.set("markers", marker.id, {
      ...marker,
      heldId: undefined,
      late: undefined,
      size: (size ?? 0) - late.rows.length,
    });
    transaction.delete("generations", held.id);
    transaction.delete("records", held.id);
    // A sheet goes by this to bring its rows' statuses up to date.
    const earlier = await transaction.get("generations", marker.generationId);
    if (earlier) transaction.set("generations", earlier.id, { ...earlier, changedAt: now });
  }
  const origin = late?.origin ?? held.origin;
  return {
    ...held,
    id,
    markerId,
    origin,
    takenAt: now,
    number: undefined,
    previousId: undefined,
    changed: undefined,
  };
}

/** Takes those of these entries that are held changes as corrections. */
export async function acceptChanges(ports: IntakePorts, ids: Iterable<string>): Promise<void> {
  await inFittingBatches(ids, async (batch) => {
    const accepted = await ports.store.transact(async (transaction) => {
      const entries: Entry[] = [];
      for (const entry of (await transaction.getMany("generations", batch)).filter(isHeldChange))
        entries.push(await acceptChange(transaction, entry, { asNew: false, now: ports.clock.now() }));
      return entries;
    });
    for (const entry of accepted) ports.observe(entry);
  });
}
