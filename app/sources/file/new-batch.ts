import { likelyMeaning } from "../../../engine/values/meaning.ts";
import { DAY_MS } from "../../../schemas/durations.ts";
import type { Problem } from "../../../schemas/problem.ts";
import type { Entry, StoredWorkflow } from "../../../schemas/stored.ts";
import type { Batch } from "../../../schemas/stored-workflow.ts";
import type { Culture, Value } from "../../../schemas/value.ts";
import type { Uses } from "../../binding/uses.ts";
import { idOf } from "../../core/hash.ts";
import type { Reader, Store } from "../../core/ports/store.ts";
import { batchesIn } from "../../intake/batches.ts";
import { isFromFile } from "../../intake/origin.ts";
import type { Confirm } from "../../intake/source.ts";
import { hashOfValues } from "../../intake/value-hash.ts";
import type { Reading, Rows } from "./identity.ts";
import { identifiedRows, usesOfRows } from "./identity.ts";
import { countUnchanged, keepsKey, readingIn, showsUnchanged } from "./reading.ts";

const ALIASES_KEPT = 8;

/** How a file is read as a new batch. The same file gives the same batch, so that nothing is made twice. */
export async function readingAsNew(
  store: Store,
  before: StoredWorkflow | undefined,
  rows: Rows,
  { culture, now, uses, confirm }: Options,
): Promise<Reading> {
  const last = before?.rows;
  const batches = batchesIn(last);
  const hashes = hashesOfFile(rows, culture, usesOfRows(uses, rows));
  const knownAs = (batch: Batch): Reading => {
    const aliases = [...new Set([...hashes, ...(batch.aliases ?? [])])].slice(0, ALIASES_KEPT);
    return readingIn({ ...batch, aliases }, last, rows);
  };
  /** Undefined if the batch had another key. */
  const within = (batch: Batch | undefined): Reading | undefined => {
    const reading = batch && knownAs(batch);
    return reading && keepsKey(batch, reading) ? reading : undefined;
  };
  const same = within(batches.find(({ aliases }) => aliases?.some((one) => hashes.includes(one))));
  if (same) return same;

  // An earlier file, as it ran, under a name that the latest does not have.
  const named =
    batches[0]?.fileName === rows.fileName
      ? undefined
      : within(batches.find(({ fileName }) => fileName === rows.fileName));
  if (before && named && (await countUnchanged(store, before.id, named, rows)) === rows.table.size)
    return named;

  const rank = (batches[0]?.rank ?? 0) + 1;
  const fresh = { batch: idOf(hashes, rank), rank, count: 0 };
  const previous = within(batches.find(({ batch }) => batch === last?.batch));
  if (!before || !previous) return knownAs(fresh);

  const { intakes, shownUnchanged } = await intakesOfRows(store, before.id, previous, rows);
  const isMostlyUnchanged = shownUnchanged > 0 && shownUnchanged * 2 >= rows.table.size;
  // Whoever corrects the rows that have just failed, and repeats the command, does not mean everyone to be mailed again.
  if (previous.batch && isMostlyUnchanged && (await hasJustFailed(store, before.id, previous, rows, now)))
    return previous;
  if (previous.batch && last?.fileName === rows.fileName && onlyAppends(intakes, previous, rows, now))
    return previous;
  const own = latestOwnIntake(intakes, previous);
  const takenAt = own !== undefined && now - own < DAY_MS ? own : undefined;
  let repeated = 0;
  for (const [at, { unchanged }] of intakes)
    if (at !== takenAt && now - at < SHORTEST_PERIOD_MS) repeated += unchanged;
  if (repeated * 2 >= rows.table.size && repeated > 0)
    await confirm?.(repetition(rows, repeated), "Is it a new batch?");
  return knownAs({
    ...fresh,
    carried: takenAt === undefined ? undefined : { batch: previous.batch, takenAt },
  });
}

/**
 * A new file is often run plainly at first, which makes some of its rows, or all. Gives when that
 * was, so that those rows are not made again.
 */
function latestOwnIntake(intakes: Intakes, { succeededAt }: Reading): number | undefined {
  const latest = [...intakes.keys()].reduce((one, other) => Math.max(one, other), 0);
  return (intakes.size > 1 || latest === succeededAt) && intakes.get(latest)?.changed === 0
    ? latest
    : undefined;
}

async function hasJustFailed(
  store: Store,
  workflowId: string,
  reading: Reading,
  rows: Rows,
  now: number,
): Promise<boolean> {
  const failed = await store.query("ofWorkflowInStatus", {
    where: { workflowId, status: "Error" },
    limit: 100,
  });
  const isOwn = ({ batch, origin, takenAt }: Entry): boolean =>
    batch === reading.batch && isFromFile(origin, rows.fileName) && now - takenAt < DAY_MS;
  return failed.some(isOwn);
}

/** A batch that comes sooner than this after the last may be that one, corrected. */
const SHORTEST_PERIOD_MS = 5 * DAY_MS;

interface Options {
  culture: Culture;
  now: number;
  uses: Uses;
  confirm?: Confirm | undefined;
}

/** Whoever adds a row to today's batch, and repeats the command, does not mean everyone to be mailed again. */
function onlyAppends(intakes: Intakes, { count }: Reading, { table }: Rows, now: number): boolean {
  const all = [...intakes];
  const unchanged = all.reduce((sum, [, counts]) => sum + counts.unchanged, 0);
  return count > 0 && unchanged === count && table.size > count && all.every(([at]) => now - at < DAY_MS);
}

const repetition = ({ fileName, table }: Rows, repeated: number): Problem => ({
  place: fileName,
  cause: `${repeated} of its ${table.size} rows ran, as they are now, in the last few days. As a new batch, they are made and mailed again.`,
  fix: "To correct the last batch instead, leave out --as-new.",
  inConsole: { fix: "To correct the last batch instead, save it without calling it a new batch." },
});

/** One of all its fields, which typing a note changes, and one of those used, which a tag added to a template does. */
function hashesOfFile({ fileName, table }: Rows, culture: Culture, used: Uses): string[] {
  const meaningOf = (value: Value): unknown =>
    value.items || value.fields ? hashOfValues([["", value]]) : likelyMeaning(value, culture);
  const [all, some]: [string[], string[]] = [[], []];
  for (const { fields } of table.everyRow()) {
    const meanings = [...fields].map(([name, value]) => [name, meaningOf(value)] as const);
    all.push(idOf(meanings.map(([, meaning]) => meaning)));
    some.push(idOf(meanings.filter(([name]) => used.has(name)).map(([, meaning]) => meaning)));
  }
  return [all, some].map((hashes) => idOf(fileName, hashes.sort()));
}

/** By when they were taken in: how many of the file's rows are as they were then, and how many are not. */
type Intakes = Map<number, { unchanged: number; changed: number }>;

async function intakesOfRows(
  store: Reader,
  workflowId: string,
  reading: Reading,
  rows: Rows,
): Promise<{ intakes: Intakes; shownUnchanged: number }> {
  const intakes: Intakes = new Map();
  let shownUnchanged = 0;
  for await (const batch of identifiedRows(store, workflowId, reading, rows)) {
    shownUnchanged += batch.filter(showsUnchanged).length;
    for (const { marker, problem, isEdited } of batch) {
      if (!marker || problem) continue;
      const counts = intakes.get(marker.takenAt) ?? { unchanged: 0, changed: 0 };
      counts[isEdited || marker.heldId ? "changed" : "unchanged"]++;
      intakes.set(marker.takenAt, counts);
    }
  }
  return { intakes, shownUnchanged };
}
