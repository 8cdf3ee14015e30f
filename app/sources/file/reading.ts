import { quoteName } from "../../../engine/language/names.ts";
import { type Location, ProblemError } from "../../../schemas/problem.ts";
import type { StoredWorkflow } from "../../../schemas/stored.ts";
import type { Batch } from "../../../schemas/stored-workflow.ts";
import type { Reader } from "../../core/ports/store.ts";
import { identifyColumns } from "../../entries/columns.ts";
import { batchesIn } from "../../intake/batches.ts";
import type { Identified, Reading, Rows } from "./identity.ts";
import { identifiedRows } from "./identity.ts";

const EARLIER_COLUMNS_KEPT = 8;
const BATCHES_KEPT = 24;

/** How this file is read within a batch, given how the last one was. */
export function readingIn(batch: Batch, last: Reading | undefined, rows: Rows): Reading {
  const { table, keyFields, fileName } = rows;
  const columns = identifyColumns(
    table.columns.map(({ name }) => name),
    last?.columns ?? [],
  );
  const identityOf = (field: string): string | undefined =>
    columns.find(({ name }) => name === field)?.identity;
  const key = keyFields.map(identityOf).join("\n") || undefined;
  const identities = last?.columns.map(({ identity }) => identity);
  const outgrown =
    identities && columns.some(({ identity }) => !identities.includes(identity)) ? [{ identities }] : [];
  const earlierColumns = [...outgrown, ...(last?.earlierColumns ?? [])].slice(0, EARLIER_COLUMNS_KEPT);
  const others = batchesIn(last)
    .filter((other) => other.batch !== batch.batch)
    .slice(0, BATCHES_KEPT);
  return { ...batch, fileName, key, columns, earlierColumns, others: others.length > 0 ? others : undefined };
}

export const keepsKey = ({ key }: Batch, reading: Reading): boolean =>
  key === undefined || key === reading.key;

/** How a file is read that nobody has called a new batch. `keyPlace` names the setting. */
export async function readingAfter(
  store: Reader,
  before: StoredWorkflow | undefined,
  rows: Rows,
  keyPlace: Location,
): Promise<Reading> {
  const batch = (before && (await batchOfFile(store, before, rows))) ?? { count: 0 };
  const reading = readingIn(batch, before?.rows, rows);
  if (keepsKey(batch, reading)) return reading;
  throw new ProblemError({
    ...keyPlace,
    cause: `Earlier runs told rows apart by ${batch.key?.split("\n").map(quoteName).join(" and ")}. With another key, or none, every row would be made and mailed again.`,
    fix: "Put that key back or, if this file is a new batch, run it with --as-new.",
    inConsole: { place: "", fix: "Put that key back, or make a new workflow." },
  });
}

/** January's file must not correct February. Its rows say which batch it is, and its name settles a tie. */
async function batchOfFile(
  store: Reader,
  { id, rows: last }: StoredWorkflow,
  rows: Rows,
): Promise<Batch | undefined> {
  const [latest, ...earlier] = batchesIn(last);
  if (!latest || earlier.length === 0 || latest.fileName === rows.fileName) return latest;
  const named = earlier.find(({ fileName }) => fileName === rows.fileName);
  let best = { batch: latest, unchanged: -1 };
  for (const batch of named ? [named, latest] : [latest, ...earlier]) {
    const reading = readingIn(batch, last, rows);
    const unchanged = keepsKey(batch, reading) ? await countUnchanged(store, id, reading, rows) : -1;
    if (unchanged > best.unchanged) best = { batch, unchanged };
  }
  return best.batch;
}

export const showsUnchanged = ({ row, marker, isEdited }: Identified): boolean =>
  !!marker && !marker.heldId && !isEdited && !row.isHidden;

export async function countUnchanged(
  store: Reader,
  workflowId: string,
  reading: Reading,
  rows: Rows,
): Promise<number> {
  let unchanged = 0;
  for await (const some of identifiedRows(store, workflowId, reading, rows))
    unchanged += some.filter(showsUnchanged).length;
  return unchanged;
}
