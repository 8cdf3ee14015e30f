import { ProblemError } from "../../schemas/problem.ts";
import type { Entry } from "../../schemas/stored.ts";
import { isRecord, type RecordEntry } from "../../schemas/stored-entry.ts";
import { allowanceOf, FREE_LIMIT_REACHED } from "../accounts/plans.ts";
import { openCounter } from "../core/counters.ts";
import { reasonOf } from "../core/failures.ts";
import { asManyAsFit } from "../core/fitting-batches.ts";
import type { Transaction } from "../core/ports/store.ts";
import { earlierRevisions } from "../entries/earlier-values.ts";
import { storedPathOf } from "../entries/history.ts";
import { type NameClaims, transactWithNames } from "../entries/names.ts";
import type { RoutePorts } from "../entries/ports.ts";
import { type FrozenRecord, thaw } from "../entries/records.ts";
import type { Revision } from "../entries/revisions.ts";
import { filesOf, isSameFile, type PreviousRevision, previousRevisionOf } from "../entries/revisions.ts";
import type { CompiledWorkflow } from "../entries/workflow.ts";
import { withNewCopy } from "../features/approval/drafts.ts";
import { gatherStacks } from "../features/stacks/gather.ts";
import { next } from "../lifecycle/next.ts";
import { DailyLimits } from "./limits.ts";
import { planRecord } from "./plan.ts";

export const ROUTE_LIMITS = {
  batch: 100,
  /** Documents and emails in a batch, which must fit in one transaction. */
  parts: 1000,
  /** How many of a workflow's records may be under way. The rest of a flood waits in the store. */
  window: 200,
} as const;

/** It takes no number, and can be retried after an upgrade or on another day. */
const OVER_FREE_LIMIT = { status: "Skipped", message: FREE_LIMIT_REACHED, canRetry: true } as const;

type Input = { workflow: CompiledWorkflow; record: FrozenRecord; earlier: Revision[] } | ProblemError;

/**
 * Admits the next records of a workflow's backlog. One transaction applies their conditions, numbers them in
 * source order and claims their file names, so routing twice, or twice at once, changes nothing.
 */
export async function route(ports: RoutePorts, workflowId: string): Promise<void> {
  const { store, bus } = ports;
  const where = { workflowId };
  const room =
    ROUTE_LIMITS.window - (await store.query("busy", { where, limit: ROUTE_LIMITS.window })).length;
  if (room === 0) return;
  const limit = Math.min(room, ROUTE_LIMITS.batch);
  const waiting = await store.query("backlog", { where, limit });
  if (waiting.length === 0) return gatherStacks({ ...ports, next }, workflowId);
  const count = await routeEntries(ports, waiting);
  const mayHaveMore = count < waiting.length || waiting.length === limit;
  if (mayHaveMore && count < room) await bus.publish([{ topic: "route", workflowId }]);
}

/** Routes the first of one workflow's waiting entries, as many as fit in a transaction, and gives how many. */
export async function routeEntries(ports: RoutePorts, waiting: readonly Entry[]): Promise<number> {
  const inputs = await inputsOf(waiting, ports);
  const { count, result: routed } = await asManyAsFit(waiting.slice(0, inputs.length), (pending) =>
    transactWithNames(ports, (transaction, names) => routeAll(transaction, names, pending, inputs, ports)),
  );
  for (const { entry } of routed) ports.observe(entry);
  await ports.bus.publish(routed.flatMap(({ wakeUps }) => wakeUps));
  return count;
}

async function inputsOf(pending: readonly Entry[], ports: RoutePorts): Promise<Input[]> {
  const { store, versions, blobs } = ports;
  const records = await store.getMany(
    "records",
    pending.map(({ id }) => id),
  );
  const inputs: Input[] = [];
  let parts = 0;
  for (const [index, entry] of pending.entries()) {
    if (parts > ROUTE_LIMITS.parts) break;
    try {
      const workflow = await versions.get(entry.versionId);
      parts += workflow.documents.length + workflow.version.emailIds.length;
      const record = await thaw(records[index], workflow.version.shape, blobs);
      inputs.push({ workflow, record, earlier: await earlierRevisions(ports, entry, workflow) });
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      inputs.push(error);
    }
  }
  return inputs;
}

async function routeAll(
  transaction: Transaction,
  names: NameClaims,
  pending: readonly Entry[],
  inputs: readonly Input[],
  { clock, metering }: RoutePorts,
): Promise<ReturnType<typeof next>[]> {
  const numbers = await openCounter(transaction, pending[0]?.workflowId ?? "", "numbers");
  const limits = new DailyLimits(transaction, clock.now());
  const allowance = metering && (await allowanceOf(transaction, metering, clock.now()));
  const planned: { entry: RecordEntry; previous: PreviousRevision }[] = [];
  for (const [index, stored] of (
    await transaction.getMany(
      "generations",
      pending.map(({ id }) => id),
    )
  ).entries()) {
    if (
      !isRecord(stored) ||
      stored.backlogPlace === undefined ||
      stored.versionId !== pending[index]?.versionId
    )
      continue;
    const input = inputs[index] as Input;
    const previous = await previousRevisionOf(stored, "earlier" in input ? input.earlier : [], transaction);
    const unrouted = { ...stored, backlogPlace: undefined };
    const wanted = planOrFail(unrouted, input, numbers.next, previous);
    const entry =
      allowance?.left === 0 && !wanted.verdict
        ? { ...unrouted, verdict: OVER_FREE_LIMIT }
        : await unlessHeld(unrouted, wanted, input, limits);
    if (!entry.verdict && !entry.held) allowance?.count(transaction, 1);
    if (stored.number === undefined && entry.number !== undefined) numbers.next = entry.number + 1;
    planned.push({ entry, previous });
  }
  numbers.save();

  await names.prepare(planned.flatMap(({ entry }) => entry.documents));
  const markers = await transaction.getMany(
    "markers",
    planned.map(({ entry }) => entry.markerId),
  );
  const routed: ReturnType<typeof next>[] = [];
  for (const [index, { entry, previous }] of planned.entries()) {
    const result = next(await withNames(entry, previous, names), clock.now());
    transaction.set("generations", entry.id, result.entry);
    const marker = markers[index];
    // Its key may since have been given to a new record.
    if (marker?.generationId === entry.id && marker.number !== entry.number)
      transaction.set("markers", marker.id, { ...marker, number: entry.number });
    routed.push(result);
  }
  return routed;
}

/** Whatever goes wrong is that record's alone, or it would hold up all that follow it. */
function planOrFail(
  entry: RecordEntry,
  input: Input,
  nextNumber: number,
  previous: PreviousRevision,
): RecordEntry {
  try {
    if (input instanceof ProblemError) throw input;
    const number = entry.number ?? Math.max(nextNumber, input.workflow.version.settings.numberStart);
    return planRecord(entry, input.record, input.workflow, { number, previous });
  } catch (error) {
    return { ...entry, verdict: { status: "Error", ...reasonOf(error), canRetry: true } };
  }
}

/** A held record takes no number, and one that makes nothing counts against no limit. */
async function unlessHeld(
  unrouted: RecordEntry,
  planned: RecordEntry,
  input: Input,
  limits: DailyLimits,
): Promise<RecordEntry> {
  if (unrouted.isApproved || input instanceof ProblemError) return planned;
  const { workflow, record } = input;
  const message = workflow.version.hold;
  if (message) return { ...unrouted, held: { kind: "question", message } };
  const held = planned.verdict
    ? undefined
    : await limits.admit(workflow, planned, record, unrouted.number !== undefined);
  return held ? { ...unrouted, held } : planned;
}

async function withNames(
  entry: RecordEntry,
  previous: PreviousRevision,
  names: NameClaims,
): Promise<RecordEntry> {
  if (entry.verdict || entry.held) return entry;
  const documents: Entry["documents"] = [];
  for (const document of entry.documents) {
    const named = document.keptFrom ? document : await names.claim(document, entry.markerId, previous);
    documents.push(entry.approver && !document.keptFrom ? withNewCopy(named) : named);
  }
  if (entry.previousId === undefined) return { ...entry, documents };
  // An earlier file lives on only as it is, or as one that replaces it.
  const kept = documents.filter(({ keptFrom }) => keptFrom).flatMap(filesOf);
  const overwritten = documents.flatMap((document) =>
    filesOf({ ...document, files: document.files.filter(({ replaces }) => replaces) }),
  );
  const obsolete = previous.files.filter(
    (file) => ![...kept, ...overwritten].some((own) => isSameFile(own, file)),
  );
  const replaces = overwritten.map(storedPathOf);
  for (const file of obsolete) if (!(await names.wasChanged(file))) replaces.push(storedPathOf(file));
  return {
    ...entry,
    documents,
    obsolete: obsolete.length > 0 ? obsolete : undefined,
    replaces: replaces.length > 0 ? replaces : undefined,
  };
}
