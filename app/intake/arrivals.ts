import { type Entry, FORMAT_VERSION, type Version } from "../../schemas/stored.ts";
import { inFittingBatches } from "../core/fitting-batches.ts";
import { idOf } from "../core/hash.ts";
import { labelOf } from "../entries/label.ts";
import type { IntakePorts } from "../entries/ports.ts";
import { freeze, frozenRecord, storedValues } from "../entries/records.ts";
import { judge } from "./judge.ts";
import { Known } from "./known.ts";
import type { Arrival } from "./source.ts";
import type { FrozenArrival } from "./store-arrivals.ts";
import { revisionOf, storeBatch } from "./store-arrivals.ts";
import { isStoppedUnissued } from "./unissued.ts";

const BATCH = { records: 200, characters: 2_000_000 };

/**
 * Stores each arrival's frozen values with its entry, in order. One that says nothing new gets no entry, and is added
 * to `known`. Gives the entry that stands for each, unless another intake got there first.
 */
export async function takeIn(
  ports: IntakePorts,
  version: Version,
  arrivals: readonly Arrival[],
  takenAt: number,
  known = new Known(ports),
): Promise<Entry[]> {
  const entries: Entry[] = [];
  let batch: FrozenArrival[] = [];
  let characters = 0;
  for (const [index, arrival] of arrivals.entries()) {
    const frozen = await freezeArrival(ports, version, arrival);
    batch.push(frozen);
    // An entry that is replaced is written too.
    characters += (frozen.record.values?.length ?? 0) * (arrival.marker || arrival.earlier ? 2 : 1);
    if (index < arrivals.length - 1 && characters < BATCH.characters && batch.length < BATCH.records)
      continue;
    await inFittingBatches(batch, async (some) => {
      const stored = await ports.store.transact((transaction) =>
        storeBatch(transaction, some, version, takenAt),
      );
      for (const {
        arrival: { judgement, origin },
        entry,
      } of stored) {
        if (judgement.same) known.add(entry, origin);
        else ports.observe(entry);
        entries.push(entry);
      }
    });
    batch = [];
    characters = 0;
  }
  return entries;
}

async function freezeArrival(ports: IntakePorts, version: Version, arrival: Arrival): Promise<FrozenArrival> {
  const judged = arrival.judgement ?? (await judge(ports, version, arrival));
  const { marker, earlier = marker, responseId, fields, late } = arrival;
  const id = idOf(arrival.markerId, revisionOf(arrival));
  if (judged.same) {
    const record = { id, format: FORMAT_VERSION, responseId, values: freeze(fields, version.shape) };
    return { ...arrival, judgement: judged, record };
  }

  // Nothing is lost by replacing what never went out.
  const doubt =
    earlier && (await isStoppedUnissued(ports.store, earlier, judged.previous))
      ? undefined
      : (arrival.doubt ?? judged.doubt);
  const record = await frozenRecord(id, { responseId, fields, found: judged.found }, version, ports.blobs);
  if (doubt && (late || ports.lookUp)) {
    const own = late?.fields ?? fields;
    record.asNew = await storedValues(
      id,
      { fields: own, found: ports.lookUp?.(own) },
      version.shape,
      ports.blobs,
    );
  }
  const workflow = await ports.versions.get(version.id);
  // The cells of a faulty row may have shifted, and a password with them.
  const isUnsafe = arrival.problem && workflow.secrets;
  const label = isUnsafe ? undefined : labelOf({ responseId, fields, found: judged.found }, workflow);
  return { ...arrival, judgement: { ...judged, doubt }, record, label };
}
