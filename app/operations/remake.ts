import { faultAt, fixAt, mistake, type Problem } from "../../schemas/problem.ts";
import type { Entry, Stored, Version } from "../../schemas/stored.ts";
import type { RecordEntry } from "../../schemas/stored-entry.ts";
import { isRecord } from "../../schemas/stored-entry.ts";
import { FREE_LIMIT_REACHED } from "../accounts/plans.ts";
import { openCounter } from "../core/counters.ts";
import { inFittingBatches } from "../core/fitting-batches.ts";
import { idOf } from "../core/hash.ts";
import { allMatches, batchesOf } from "../core/paging.ts";
import type { Store, Transaction } from "../core/ports/store.ts";
import type { IntakePorts } from "../entries/ports.ts";
import { freeze, frozenRecord, thaw } from "../entries/records.ts";
import { leftOut, stackingFor } from "../features/stacks/queue.ts";
import { batchesIn, isOfBatch } from "../intake/batches.ts";
import { next } from "../lifecycle/next.ts";
import { replaced, unstartedEntry } from "../lifecycle/revise.ts";
import type { Renewal, Renewed } from "../workflows/renew.ts";
import { atEntry, NO_SUCH_ENTRY, namedEntries } from "./named.ts";
export interface Remaking {
  /** Entries' ids, or else every record's latest. */
  chosen: readonly string[] | "all";
  workflowId?: string | undefined;
  mails: boolean;
  /** Whether lookups take their tables as they are now. */
  looksUp?: boolean | undefined;
  /** Whether "all" reaches beyond a file's latest batch. */
  everyBatch?: boolean | undefined;
}

/** Why its documents cannot be made again, if so. */
export function obstacleToRemake(entry: Entry | undefined): Omit<Problem, "place"> | undefined {
  if (!entry) return NO_SUCH_ENTRY;
  if (!isRecord(entry) || entry.erasedAt || entry.documents.length === 0)
    return { cause: "The entry has no record's documents to make again.", fix: "Choose one that has." };
  if (entry.replacedBy !== undefined)
    return {
      cause: "A later revision has taken its place.",
      fix: `Choose that one, ${entry.replacedBy}.`,
      inConsole: { fix: "Open that one." },
    };
  if (entry.status !== "Success")
    return {
      cause: `The entry is ${entry.status}, so it may still owe someone a mail.`,
      fix: "Correct it, retry it or decide it first.",
    };
  return undefined;
}

/** Gives records a revision with their frozen values and today's templates, and gives their workflows. */
export async function remake(
  ports: IntakePorts,
  { chosen, workflowId, mails, looksUp, everyBatch }: Remaking,
  renewal: Renewal,
  warn: (leftAlone: Problem) => void,
): Promise<string[]> {
  const { entries, unfinished } =
    chosen === "all"
      ? await latestOf(ports.store, { workflowId, everyBatch }, warn)
      : { entries: await namedEntries(ports.store, chosen, obstacleToRemake), unfinished: [] };
  // First, so that a fault in a template stops all of it.
  const workflows = new Map<string, Renewed>();
  for (const versionId of new Set(entries.map((entry) => entry.versionId))) {
    const workflow = (await renewal(versionId)) as Renewed;
    if (looksUp && workflow.version.lookups?.some(({ isOfRows }) => isOfRows))
      throw mistake(
        "The tables came with --rows, so they cannot be read again.",
        "Name their file in the workflow.",
        {
          cause: "The workflow does not have its lookups' tables.",
          ...fixAt("lookups", (label) => `Upload them under ${label}.`),
        },
      );
    workflows.set(versionId, workflow);
  }

  // They count as failed for as long as they are not made again.
  for (const entry of unfinished.filter(isFailedRemake)) ports.observe(entry);

  const restacked = new Set<string>();
  for (const batch of batchesOf(entries, 50)) {
    const records = new Map<string, Stored["records"]>();
    for (const { id, versionId, origin, remake: last } of batch) {
      const { version, lookUp } = workflows.get(versionId) as Renewed;
      const stored = await ports.store.get("records", id);
      const old = await thaw(stored, version.shape, ports.blobs);
      const found = (looksUp && lookUp?.(old.fields)) || old.found;
      // Doing it again finishes what was cut short, and mails nobody twice.
      const isDone =
        chosen === "all" &&
        last &&
        (last.mails || !mails) &&
        version.id === versionId &&
        freeze(old.fields, version.shape, found) === freeze(old.fields, version.shape, old.found);
      if (isDone) {
        ports.observeUnchanged?.(origin);
        continue;
      }
      records.set(id, {
        ...(await frozenRecord(idOf(id, "remake"), { ...old, found }, version, ports.blobs)),
        seen: stored?.seen,
      });
      if (stackingFor(version) && !restacked.has(version.workflowId)) {
        restacked.add(version.workflowId);
        await listAsMissing(
          ports.store,
          unfinished.filter((one) => one.workflowId === version.workflowId),
        );
      }
    }
    await inFittingBatches(records.keys(), async (ids) => {
      const made = await ports.store.transact(async (transaction) => {
        const revisions: Entry[] = [];
        for (const previous of await transaction.getMany("generations", ids)) {
          if (!isRecord(previous) || obstacleToRemake(previous)) continue;
          const made = {
            record: records.get(previous.id) as Stored["records"],
            version: (workflows.get(previous.versionId) as Renewed).version,
          };
          revisions.push(
            await storeRemake(transaction, previous, { ...made, mails, now: ports.clock.now() }),
          );
        }
        return revisions;
      });
      for (const entry of made) ports.observe(entry);
    });
  }
  return [...new Set(entries.map((entry) => entry.workflowId))];
}

const isUnfinished = ({ status, message }: Entry): boolean =>
  status === "Error" || status === "Waiting" || message === FREE_LIMIT_REACHED;

const isFailedRemake = ({ remake, status }: Entry): boolean => !!remake && status === "Error";

const FAILED_BEFORE = {
  cause: "Making it again has failed before, and remake does not try a second time.",
  fix: "Mend what its error says, and then run paperline retry with its id, or with --failed.",
  inConsole: {
    cause: "Making it again has failed before.",
    fix: "Mend what its entry in the log says, and retry that.",
  },
};

const NEVER_MADE = {
  cause: "The record has no documents yet, so it is left out.",
  fix: "Correct it, retry it or decide it first.",
};

/** The new stack takes the place of the earlier ones, so it must say whom it lacks. */
const listAsMissing = (store: Store, unfinished: readonly Entry[]): Promise<unknown> =>
  inFittingBatches(
    unfinished.map(({ id }) => id),
    (ids) =>
      store.transact(async (transaction) => {
        for (const entry of await transaction.getMany("generations", ids))
          if (isRecord(entry) && isUnfinished(entry))
            transaction.set("generations", entry.id, leftOut(entry));
      }),
  );

/** Oldest first: those that can be made again, and those that failed or wait. */
async function latestOf(
  store: Store,
  { workflowId, everyBatch }: Pick<Remaking, "workflowId" | "everyBatch">,
  warn: (leftAlone: Problem) => void,
): Promise<{ entries: Entry[]; unfinished: Entry[] }> {
  const all =
    workflowId === undefined
      ? await allMatches(store, "log")
      : await allMatches(store, "ofWorkflow", { where: { workflowId } });
  const workflows = everyBatch
    ? []
    : await store.getMany("workflows", [...new Set(all.map((one) => one.workflowId))]);
  const batches = new Map(workflows.map((one) => [one?.id, batchesIn(one?.rows)[0]]));
  let earlier = 0;
  const unfinished: Entry[] = [];
  const entries = all.reverse().filter((entry) => {
    if (!isRecord(entry) || entry.replacedBy !== undefined || entry.erasedAt) return false;
    const hasDocuments = !entry.verdict && entry.documents.length > 0;
    const batch = batches.get(entry.workflowId);
    if (batch && !isOfBatch(entry, batch)) {
      if (hasDocuments) earlier++;
      return false;
    }
    const isLeftOut = isUnfinished(entry) && !entry.isOrphaned;
    if (isLeftOut) unfinished.push(entry);
    else if (!hasDocuments) return false;
    const obstacle = isFailedRemake(entry)
      ? FAILED_BEFORE
      : hasDocuments
        ? obstacleToRemake(entry)
        : NEVER_MADE;
    if (obstacle) warn(faultAt(atEntry(`${entry.origin} (${entry.id})`, entry), obstacle));
    return !obstacle;
  });
  if (earlier > 0)
    warn({
      place: "",
      cause: `The records of earlier batches, ${earlier} in all, are left as they are.`,
      fix: "To make those again too, add --every-batch.",
      inConsole: { fix: "To make one of those again, open it in the log." },
    });
  return { entries, unfinished };
}

/** The marker's revision stays, since it counts what the source has brought. */
async function storeRemake(
  transaction: Transaction,
  previous: RecordEntry,
  {
    record,
    version,
    mails,
    now,
  }: { record: Stored["records"]; version: Version; mails: boolean; now: number },
): Promise<Entry> {
  const { markerId, origin, submittedAt, takenAt, number, batch } = previous;
  const places = await openCounter(transaction, version.workflowId, "arrivals");
  const place = places.next++;
  places.save();
  const { id } = record;
  const revision: RecordEntry = {
    ...unstartedEntry(version, { id, markerId, origin, submittedAt, place }),
    ...{ takenAt, number, batch, previousId: previous.id, backlogPlace: place, remake: { mails } },
    // What a deleted question holds is only what has come since.
    isApproved: true,
  };
  const { entry } = next(revision, now);
  transaction.set("generations", previous.id, replaced(previous, id, now));
  transaction.set("generations", id, entry);
  transaction.set("records", id, record);
  const marker = await transaction.get("markers", markerId);
  if (marker?.generationId === previous.id)
    transaction.set("markers", markerId, { ...marker, generationId: id });
  return entry;
}
