import { DAY_MS } from "../../../schemas/durations.ts";
import { type Entry, FORMAT_VERSION } from "../../../schemas/stored.ts";
import type { Counts } from "../../../schemas/stored-log.ts";
import { idOf } from "../../core/hash.ts";
import type { Reader, Transaction } from "../../core/ports/store.ts";
import { type Partition, partitionsWith } from "./partitions.ts";

const QUARTER_MS = 900_000;
/** A month, with room for time zones. */
const KEPT_DAYS = 35;

const noCounts = (): Counts => ({ Success: 0, Skipped: 0, Error: 0, Waiting: 0 });

const dayOf = (time: number): number => Math.floor(time / DAY_MS);
const idFor = ({ workflowId = "", keyOwner = "" }: Partition, day: number): string =>
  idOf(workflowId, keyOwner, day % KEPT_DAYS);

/** One entry more or fewer, at a time and in a status. */
interface Change {
  time: number;
  status: keyof Counts;
  by: 1 | -1;
}

/** The date that the log lists it under, unless that is yet to come. */
export const chartTimeOf = ({ submittedAt }: Entry, now: number): number => Math.min(submittedAt, now);

/** Earlier releases counted by the time of intake, and left out what waits. */
export const isMiscounted = ({ status, countedAs, countedAt, takenAt, submittedAt }: Entry): boolean =>
  countedAt === undefined &&
  (status === "Waiting" ||
    (status === countedAs && Math.floor(takenAt / QUARTER_MS) !== Math.floor(submittedAt / QUARTER_MS)));

/** Moves an entry from where the chart has it to its status and date. */
export const changesFor = (entry: Entry, now: number): Change[] => [
  { time: chartTimeOf(entry, now), status: entry.status as keyof Counts, by: 1 },
  ...(entry.countedAs
    ? [{ time: entry.countedAt ?? entry.takenAt, status: entry.countedAs as keyof Counts, by: -1 } as const]
    : []),
];

/** Counts entries that rest under their status, and no longer under the one that they were counted as. */
export async function recount(
  transaction: Transaction,
  entries: readonly Entry[],
  now: number,
): Promise<void> {
  const byDocument = new Map<string, Change[]>();
  for (const entry of entries) {
    for (const change of changesFor(entry, now).filter(
      ({ time }) => dayOf(now) - dayOf(time) < KEPT_DAYS - 1,
    )) {
      for (const id of partitionsWith(entry).map((partition) => idFor(partition, dayOf(change.time))))
        if (!byDocument.get(id)?.push(change)) byDocument.set(id, [change]);
    }
  }
  const stored = await transaction.getMany("logDays", [...byDocument.keys()]);
  for (const [index, [id, changes]] of [...byDocument].entries()) {
    const dayNumber = dayOf((changes[0] as Change).time);
    const quarters = stored[index]?.dayNumber === dayNumber ? structuredClone(stored[index].quarters) : {};
    for (const { time, status, by } of changes) {
      const quarter = Math.floor((time % DAY_MS) / QUARTER_MS);
      const counts = quarters[quarter] ?? noCounts();
      quarters[quarter] = { ...counts, [status]: (counts[status] ?? 0) + by };
    }
    transaction.set("logDays", id, { id, format: FORMAT_VERSION, dayNumber, quarters });
  }
}

/** The counts from each of these times to the next. It reads one document for each day and partition. */
export async function countsBetween(
  store: Reader,
  partitions: readonly Partition[],
  bounds: readonly number[],
  unstored: readonly Change[],
): Promise<Counts[]> {
  const [first, last] = [dayOf(bounds[0] ?? 0), dayOf(bounds.at(-1) ?? 0)];
  const days = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const stored = await store.getMany(
    "logDays",
    partitions.flatMap((partition) => days.map((day) => idFor(partition, day))),
  );
  const sums = bounds.slice(1).map(noCounts);
  const sumAt = (time: number): Counts | undefined => sums[bounds.findLastIndex((bound) => bound <= time)];
  for (const { time, status, by } of unstored) {
    const sum = sumAt(time);
    if (sum) sum[status] += by;
  }
  for (const { dayNumber, quarters } of stored.flatMap((one) => one ?? [])) {
    for (const [quarter, counts] of Object.entries(quarters)) {
      const sum = sumAt(dayNumber * DAY_MS + Number(quarter) * QUARTER_MS);
      if (sum) for (const status of Object.keys(sum) as (keyof Counts)[]) sum[status] += counts[status] ?? 0;
    }
  }
  return sums;
}
