import { faultAt, type Problem } from "../../schemas/problem.ts";
import type { Entry, Marker, Stored, Version } from "../../schemas/stored.ts";
import { FORMAT_VERSION } from "../../schemas/stored-document.ts";
import type { RecordEntry } from "../../schemas/stored-entry.ts";
import { openCounter } from "../core/counters.ts";
import { reasonFor } from "../core/failures.ts";
import type { Transaction } from "../core/ports/store.ts";
import { latestRevision } from "../entries/history.ts";
import { MAX_INLINE_LENGTH } from "../entries/records.ts";
import { next } from "../lifecycle/next.ts";
import { replaced, unstartedEntry } from "../lifecycle/revise.ts";
import { heldChange, withdrawChange } from "./held-changes.ts";
import type { Judgement } from "./judge.ts";
import type { Arrival } from "./source.ts";
export type FrozenArrival = Arrival & { judgement: Judgement; record: Stored["records"] };

export const revisionOf = ({ marker, earlier }: Arrival): number =>
  Math.max(marker?.revision ?? 0, earlier?.revision ?? 0) + 1;

export async function storeBatch(
  transaction: Transaction,
  batch: readonly FrozenArrival[],
  version: Version,
  now: number,
): Promise<{ arrival: FrozenArrival; entry: Entry }[]> {
  const places = await openCounter(transaction, version.workflowId, "arrivals");
  const markers = await transaction.getMany(
    "markers",
    batch.map(({ markerId }) => markerId),
  );
  const stored: { arrival: FrozenArrival; entry: Entry }[] = [];
  for (const [index, arrival] of batch.entries()) {
    const marker = markers[index];
    const { marker: seen } = arrival;
    if (marker?.revision !== seen?.revision || marker?.generationId !== seen?.generationId) continue;
    const earlier = arrival.earlier ? await transaction.get("markers", arrival.earlier.id) : marker;
    const { same } = arrival.judgement;
    if (earlier?.heldId !== undefined && earlier.heldId !== same?.id)
      await withdrawChange(transaction, earlier.heldId, now);
    const entry =
      same && earlier
        ? await storeUnchanged(transaction, arrival, earlier, same, version)
        : await storeRevision(transaction, arrival, earlier, { version, place: places.next++, now });
    stored.push({ arrival, entry });
  }
  places.save();
  return stored;
}

/** Its revision rises all the same, which tells a sheet that the row's request has been answered. */
async function storeUnchanged(
  transaction: Transaction,
  arrival: FrozenArrival,
  earlier: Marker,
  same: Entry,
  version: Version,
): Promise<Entry> {
  const {
    markerId: id,
    digest,
    record: { values = "" },
  } = arrival;
  const held = earlier.heldId === same.id ? {} : { heldId: undefined, late: undefined };
  transaction.set("markers", id, {
    ...earlier,
    ...held,
    id,
    digest,
    revision: revisionOf(arrival),
    isOutgrown: undefined,
  });
  const record = values.length <= MAX_INLINE_LENGTH && (await transaction.get("records", same.id));
  if (record) transaction.set("records", same.id, { ...record, seen: { versionId: version.id, values } });
  return same;
}

async function storeRevision(
  transaction: Transaction,
  arrival: FrozenArrival,
  earlier: Marker | undefined,
  { version, place, now }: { version: Version; place: number; now: number },
): Promise<Entry> {
  const { judgement, late } = arrival;
  const previous =
    earlier &&
    (await latestRevision(transaction, await transaction.get("generations", earlier.generationId)));
  const isIgnored = !!earlier && !arrival.earlier && !late && isEditIgnored(version, earlier, previous);
  const verdict = verdictOf(arrival, isIgnored);
  const held = !verdict && judgement.doubt ? heldChange(judgement.doubt) : undefined;
  const runs = !verdict && !held;
  const blank = blankEntry(arrival, { marker: earlier, previous }, place, version, now);
  const { entry } = next({ ...blank, verdict, held, backlogPlace: runs ? place : undefined }, now);

  if (previous && runs) transaction.set("generations", previous.id, replaced(previous, entry.id, now));
  transaction.set("generations", entry.id, entry);
  if (!verdict) transaction.set("records", entry.id, arrival.record);
  transaction.set("markers", arrival.markerId, {
    id: arrival.markerId,
    format: FORMAT_VERSION,
    revision: revisionOf(arrival),
    digest: arrival.digest,
    generationId: ((isIgnored || held) && entry.previousId) || entry.id,
    heldId: held && entry.id,
    late: held && late && { rows: late.rows, origin: late.origin },
    number: entry.number,
    takenAt: held && earlier ? earlier.takenAt : entry.takenAt,
    remains: earlier?.remains,
  });
  return entry;
}

const IGNORED_EDIT: Problem = {
  place: "",
  cause: "It was edited after it ran, and onEdit is skip.",
  fix: "",
  inConsole: {
    cause: "It was edited after it ran, and the workflow only notes edits.",
    leadsTo: "source.onEdit",
  },
};

function verdictOf({ problem }: Arrival, isIgnoredEdit: boolean): Entry["verdict"] {
  if (problem) return { status: "Error", ...reasonFor([faultAt("", problem)]) };
  return isIgnoredEdit ? { status: "Skipped", ...reasonFor([IGNORED_EDIT]) } : undefined;
}

function blankEntry(
  { record, markerId, origin, batch, judgement, submittedAt: submitted }: FrozenArrival,
  { marker, previous }: { marker: Marker | undefined; previous: Entry | undefined },
  place: number,
  version: Version,
  now: number,
): RecordEntry {
  const number = marker?.number ?? previous?.number;
  return {
    ...unstartedEntry(version, { id: record.id, markerId, origin, submittedAt: submitted ?? now, place }),
    // A revision keeps its date along with its number.
    takenAt: marker && number !== undefined ? marker.takenAt : now,
    number,
    batch,
    previousId: previous?.id ?? marker?.generationId,
    changed: judgement.changed,
  };
}

const isEditIgnored = ({ settings }: Version, marker: Marker, previous: Entry | undefined): boolean =>
  settings.source.onEdit === "skip" &&
  marker.number !== undefined &&
  previous?.status !== "Error" &&
  previous?.decisions?.at(-1)?.outcome !== "rejected";
