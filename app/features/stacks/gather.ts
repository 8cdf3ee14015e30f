import type { Message } from "../../../schemas/events.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import { type Entry, FORMAT_VERSION } from "../../../schemas/stored.ts";
import type { RecordEntry, StackEntry } from "../../../schemas/stored-entry.ts";
import { FREE_LIMIT_REACHED } from "../../accounts/plans.ts";
import { openCounter } from "../../core/counters.ts";
import { asManyAsFit } from "../../core/fitting-batches.ts";
import { idOf } from "../../core/hash.ts";
import { everyMatch } from "../../core/paging.ts";
import type { Transaction } from "../../core/ports/store.ts";
import { type NameClaims, transactWithNames } from "../../entries/names.ts";
import type { RoutePorts } from "../../entries/ports.ts";
import { NO_PREVIOUS_REVISION } from "../../entries/revisions.ts";
import { stepKey } from "../../entries/steps.ts";
import type { CompiledWorkflow } from "../../entries/workflow.ts";
import { hasRunEnded, isPrintable, PARKED } from "./queue.ts";

/** What one transaction can take. A longer run goes on in another stack. */
export const STACK_LIMITS = { records: 2000, storedBytes: 6_000_000 } as const;

type Opened = { entry: StackEntry; wakeUps: Message[] };

/** `next` starts a new entry's steps. */
type GatherPorts = RoutePorts & { next(entry: StackEntry, now: number): Opened };

type Gathering = { transaction: Transaction; names: NameClaims; ports: GatherPorts; now: number };

/**
 * Ends a run. One transaction takes its records off the queue and makes a log entry for each stack, so a document
 * is in exactly one. From there a stack is an ordinary entry, with one export step.
 */
export async function gatherStacks(ports: GatherPorts, workflowId: string): Promise<void> {
  if (!(await hasRunEnded(ports, workflowId))) return;
  const { queued, isFull } = await readQueue(ports, workflowId);
  const workflows = new Map<string, CompiledWorkflow | undefined>();
  for (const versionId of new Set(queued.map((record) => record.versionId))) {
    // A version that is lost must not hold up routing.
    const unlessLost = (error: unknown) =>
      error instanceof ProblemError ? undefined : Promise.reject(error);
    workflows.set(versionId, await ports.versions.get(versionId).catch(unlessLost));
  }
  // Outside, so that each run of the transaction wants the same name.
  const now = ports.clock.now();
  const { result: opened } = await asManyAsFit(queued, (batch) =>
    transactWithNames(ports, (transaction, names) =>
      stackAll(batch, isFull || batch.length < queued.length, workflows, { transaction, names, ports, now }),
    ),
  );
  for (const { entry } of opened) ports.observe(entry);
  await ports.bus.publish(opened.flatMap(({ wakeUps }) => wakeUps));
}

async function stackAll(
  queued: readonly Entry[],
  isFull: boolean,
  workflows: ReadonlyMap<string, CompiledWorkflow | undefined>,
  gathering: Gathering,
): Promise<Opened[]> {
  const { transaction } = gathering;
  const records = (await transaction.getMany("generations", idsOf(queued))).filter(
    (one): one is RecordEntry => one?.stackAt !== undefined && workflows.has(one.versionId),
  );
  const current = worthStacking(records);
  const stacks: Opened[] = [];
  for (const documentId of new Set(current.flatMap(({ stacking }) => stacking?.left ?? []))) {
    const members = current.filter((record) => wants(record, documentId) && isPrintable(record, documentId));
    const workflow = workflows.get(members.at(-1)?.versionId ?? "");
    const missing = current.filter((record) => isMissing(record, documentId));
    const stack = { members: idsOf(members), missing: idsOf(missing) };
    const entry = workflow && (await entryFor(workflow, documentId, stack, gathering));
    if (entry) stacks.push(entry);
  }
  const listed = new Set(stacks.flatMap(({ entry }) => entry.stack.missing));
  // A queue that is full of parked records would never reach the others.
  const parkable = new Set(isFull ? [] : current.filter(({ id }) => !listed.has(id)));
  for (const record of records)
    transaction.set("generations", record.id, gathered(record, parkable.has(record)));
  return stacks;
}

const idsOf = (entries: readonly Entry[]): string[] => entries.map(({ id }) => id);

/** One that failed before it was planned may have wanted any document. */
const mayHave = ({ documents }: Entry, documentId: string): boolean =>
  documents.length === 0 || documents.some(({ id }) => id === documentId);

const wants = (record: Entry, documentId: string): boolean =>
  !!record.stacking?.left.includes(documentId) && mayHave(record, documentId);

const isMissing = (record: Entry, documentId: string): boolean =>
  wants(record, documentId)
    ? !isPrintable(record, documentId)
    : !!record.stacking?.isLeftOut && mayHave(record, documentId);

async function readQueue(
  { store }: RoutePorts,
  workflowId: string,
): Promise<{ queued: Entry[]; isFull: boolean }> {
  const queued: Entry[] = [];
  let bytes = 0;
  for await (const page of everyMatch(store, "unstacked", { where: { workflowId } })) {
    for (const record of page) {
      bytes += Buffer.byteLength(JSON.stringify(record));
      if (queued.length === STACK_LIMITS.records || bytes > STACK_LIMITS.storedBytes)
        return { queued, isFull: true };
      queued.push(record);
    }
  }
  return { queued, isFull: false };
}

/** In source order, without those that were skipped, have been edited since, or will queue again when they rest. */
function worthStacking(records: readonly RecordEntry[]): RecordEntry[] {
  const place = ({ number }: Entry): number => number ?? Number.MAX_SAFE_INTEGER;
  return records
    .filter((record) => record.replacedBy === undefined && record.held?.kind !== "change")
    .filter(({ status, isOrphaned }) => status !== "Running" && !isOrphaned)
    .filter(({ status, message }) => status !== "Skipped" || message === FREE_LIMIT_REACHED)
    .sort((one, other) => place(one) - place(other) || (one.logOrder < other.logOrder ? -1 : 1));
}

function gathered(record: RecordEntry, mayPark: boolean): RecordEntry {
  const { stacking, status } = record;
  if (!stacking || status === "Running") return { ...record, stackAt: undefined };
  const left = stacking.left.filter((id) => wants(record, id) && !isPrintable(record, id));
  const isLeftOut = (mayPark && stacking.isLeftOut) || undefined;
  const stackAt = isLeftOut || (mayPark && left.length > 0) ? PARKED : undefined;
  return { ...record, stacking: { ...stacking, left, isGathered: true, isLeftOut }, stackAt };
}

/** Undefined if the document is no longer combined. */
async function entryFor(
  { version, documents }: CompiledWorkflow,
  documentId: string,
  stack: StackEntry["stack"],
  { transaction, names, ports, now }: Gathering,
): Promise<Opened | undefined> {
  const document = documents.find(({ id }) => id === documentId);
  if (!document?.combine) return undefined;
  const { workflowId, settings } = version;
  const places = await openCounter(transaction, workflowId, "arrivals");
  const place = places.next++;
  places.save();
  const id = idOf(workflowId, "stack", place);
  const name = document.combine.nameAt(now);
  const { destination, template } = document;
  const wanted = { id: documentId, destination, folders: [], name, wanted: name, merged: template.format };
  const opened = ports.next(
    {
      id,
      format: FORMAT_VERSION,
      workflowId,
      workflowName: version.name,
      versionId: version.id,
      markerId: id,
      origin: `the stack ${name}`,
      takenAt: now,
      submittedAt: now,
      retentionDays: settings.retentionDays,
      stack,
      documents: [await names.claim({ ...wanted, files: [{ format: "pdf" }] }, id, NO_PREVIOUS_REVISION)],
      emails: [],
      steps: { [stepKey("merge", 0)]: { kind: "merge", index: 0, state: "done" } },
      logOrder: `${new Date(now).toISOString()} ${String(place).padStart(10, "0")}`,
      status: "Running",
      message: "",
    },
    now,
  );
  transaction.set("generations", id, opened.entry);
  return opened;
}
