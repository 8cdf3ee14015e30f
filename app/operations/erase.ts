import { ProblemError } from "../../schemas/problem.ts";
import type { Entry } from "../../schemas/stored.ts";
import { type Actor, requireAdmin } from "../core/access.ts";
import { entryBlobs } from "../core/blob-keys.ts";
import type { Transaction } from "../core/ports/store.ts";
import { blobsOfRecord, thaw } from "../entries/records.ts";
import { leftBy } from "../entries/revisions.ts";
import { erasedMeaning } from "../intake/erased.ts";
import { fileOfOrigin } from "../intake/origin.ts";
import { next } from "../lifecycle/next.ts";
import { logChange } from "../workflows/history.ts";
import { addressFrom, listed, workflowNamed } from "../workflows/roster.ts";
import { borrowedMemory, openDrafts } from "./drafts.ts";
import type { Filed } from "./filed.ts";
import { filedFor, removeFolders } from "./filed.ts";
import { dropLeftovers, lookAtLeftovers, seal } from "./leftovers.ts";
import { type HandoverPorts, isAtWork } from "./ports.ts";
import { findTraces } from "./traces.ts";
import { uploadsHolding } from "./uploaded-rows.ts";

const ERASED = "Erased.";
const STOPPED = { status: "Skipped", message: "Stopped, to be erased." } as const;
const ENTRY_ID = /^[0-9a-f]{20}$/;

export interface Erasing {
  /** Respondents' addresses, or ids of log entries. */
  who: readonly string[];
  workflow?: string | undefined;
  /** Whether filed documents and mails in the outbox go too. */
  files?: boolean | undefined;
  /** Without it, nothing changes, and the answer is what would. */
  isConfirmed?: boolean | undefined;
}

export interface Erasure {
  records: number;
  /** Log entries: one for each revision. */
  entries: string[];
  deletedFiles: string[];
  keptFiles: string[];
  /** Those of the kept that are not what Paperline wrote under that name. */
  otherFiles: string[];
  /** No longer where they were filed. */
  movedFiles: string[];
  /** They could not be reached or deleted, so their records are stopped but not erased, and keep their place. */
  unreachedFiles: string[];
  /** Subfolders of their own that could not be removed. */
  keptFolders: string[];
  /** Uploaded files that a workflow uses, and that hold their row. */
  uploads: string[];
  /** Entries that were stopped while a worker had them, and need another try. */
  atWork: string[];
  /** Entries with a draft that could not be removed from Gmail. */
  keptDrafts: string[];
  /** Other people's entries that hold the address. */
  mentions: string[];
  /** The entries of combined PDFs that have their pages, among other people's. */
  stacks: string[];
}

/** A record whose files are seen to. */
interface Cleared {
  revisions: Entry[];
  deleted: number;
  leftoversOf(entryId: string): string | undefined;
}

/**
 *     stop ─► remove drafts, files and blobs ─► blank the entries
 *
 * A record can be found until the last of these, so doing it again finishes what a crash has left.
 */
export async function erase(ports: HandoverPorts, actor: Actor, asked: Erasing): Promise<Erasure> {
  requireAdmin(actor, "erase a respondent");
  const { store } = ports;
  const { who, workflow, isConfirmed } = asked;
  const addresses = who.filter((one) => !ENTRY_ID.test(one)).map(addressFrom);
  const { records, mentions, stacks, respondents, erased, sharedFolders } = await findTraces(ports, {
    addresses,
    entryIds: who.filter((one) => ENTRY_ID.test(one)),
    workflowId: workflow === undefined ? undefined : (await workflowNamed(store, actor, workflow)).id,
  });
  const result: Erasure = {
    records: 0,
    entries: [],
    deletedFiles: [],
    keptFiles: [],
    ...{ otherFiles: [], movedFiles: [], unreachedFiles: [], keptFolders: [], uploads: [] },
    atWork: [],
    keptDrafts: [],
    mentions,
    stacks,
  };
  // All first, so that one record's failure lets no other's mail go.
  const stopped = isConfirmed ? await Promise.all(records.map((found) => stop(ports, found))) : records;
  const fileNames = new Set(
    respondents.size > 0 ? [] : records.flat().map(({ origin }) => fileOfOrigin(origin)),
  );
  for (const upload of await uploadsHolding(ports, {
    addresses: [...addresses, ...respondents.values()],
    fileNames,
  })) {
    if (!upload.remove) result.uploads.push(upload.place);
    else if (isConfirmed) await upload.remove();
  }
  // Before anything is deleted, after which a folder might look unmounted.
  const filed: Filed[][] = [];
  for (const revisions of stopped) filed.push(await filedFor(ports, revisions));
  const left = await lookAtLeftovers(
    ports,
    erased.map(({ filings }) => filings),
  );

  /** False if one could not be reached. */
  async function settle(files: readonly Filed[], workflowId = ""): Promise<boolean> {
    const owner = (await listed(store, workflowId))?.owner ?? actor.address;
    const unreached = result.unreachedFiles.length;
    for (const file of files) {
      const fate = await fateOf(file, asked, owner);
      result[fate].push(file.place);
      if (fate === "otherFiles") result.keptFiles.push(file.place);
    }
    return result.unreachedFiles.length === unreached;
  }

  const finished: typeof erased = [];
  for (const [index, one] of erased.entries())
    if ((await settle(left[index] ?? [], one.entry.workflowId)) && isConfirmed && asked.files)
      finished.push(one);

  const cleared: Cleared[] = [];
  for (const [index, revisions] of stopped.entries()) {
    const ids = revisions.map(({ id }) => id);
    if (
      isConfirmed &&
      revisions.some(({ steps }) => Object.values(steps).some((step) => isAtWork(ports, step)))
    ) {
      result.atWork.push(...ids);
      continue;
    }
    const [files, deletedBefore] = [filed[index] ?? [], result.deletedFiles.length];
    if (!(await settle(files, revisions[0]?.workflowId))) continue;
    result.records++;
    result.entries.push(...ids);
    if (!isConfirmed) continue;
    const kept = asked.files ? [] : files.flatMap(({ state, filing }) => (state === "moved" ? [] : filing));
    const leftoversOf = (id: string): string | undefined => {
      const address = respondents.get(id);
      // Revisions mostly share their address, and one note for each address will do.
      const isFirst = ids.find((one) => respondents.get(one) === address) === id;
      return address && isFirst && kept.length > 0 ? seal(id, address, kept) : undefined;
    };
    cleared.push({ revisions, deleted: result.deletedFiles.length - deletedBefore, leftoversOf });
  }
  if (asked.files)
    result.keptFolders = await removeFolders(
      ports,
      [
        ...cleared.flatMap(({ revisions }) => revisions),
        ...finished.map(({ filings }) => ({ documents: filings })),
      ],
      sharedFolders,
    );
  for (const one of cleared) {
    result.keptDrafts.push(...(await removeDrafts(ports, one.revisions)));
    await forget(ports, actor, one);
  }
  for (const { entry } of finished) await dropLeftovers(ports, actor, entry.id);
  return result;
}

async function fateOf(
  { state, remove }: Filed,
  { files, isConfirmed }: Erasing,
  owner: string,
): Promise<`${"deleted" | "kept" | "other" | "moved" | "unreached"}Files`> {
  if (state === "moved") return "movedFiles";
  if (!files) return "keptFiles";
  if (state === "other") return "otherFiles";
  return state === "own" && (!isConfirmed || (await remove(owner))) ? "deletedFiles" : "unreachedFiles";
}

/** No step of an entry with a verdict can be claimed, or remember anything, so no mail of it can leave. */
const stop = ({ store, clock }: HandoverPorts, revisions: readonly Entry[]): Promise<Entry[]> =>
  store.transact(async (transaction) =>
    (
      await transaction.getMany(
        "generations",
        revisions.map(({ id }) => id),
      )
    ).flatMap((entry) => {
      if (!entry || entry.status === "Success") return entry ?? [];
      const halted = { ...entry, backlogPlace: undefined, held: undefined, verdict: STOPPED };
      const stopped = next(halted, clock.now()).entry;
      transaction.set("generations", entry.id, stopped);
      return stopped;
    }),
  );

/** Gives the entries whose drafts may remain. A closed mailbox must not keep the rest from being erased. */
async function removeDrafts(ports: HandoverPorts, revisions: readonly Entry[]): Promise<string[]> {
  const kept: string[] = [];
  for (const entry of revisions) {
    for (const draft of openDrafts(entry)) {
      await ports
        .cleanupOf(draft.mailbox)
        .then((cleanup) => cleanup.settleMail(borrowedMemory(ports.store, entry.id, draft)))
        .catch(() => kept.push(entry.id));
    }
  }
  return kept;
}

async function forget(
  ports: HandoverPorts,
  { address: by }: Actor,
  { revisions, deleted, leftoversOf }: Cleared,
): Promise<void> {
  const { store, blobs, clock } = ports;
  await noteMeaning(ports, revisions);
  const ids = revisions.map(({ id }) => id);
  const records = await store.getMany("records", ids);
  await blobs.remove([...revisions.flatMap(entryBlobs), ...records.flatMap(blobsOfRecord)]);
  await store.transact(
    async (transaction) => {
      const at = clock.now();
      const entries = (await transaction.getMany("generations", ids)).flatMap((one) =>
        one && !one.erasedAt ? one : [],
      );
      if (!entries[0]) return;
      await leaveRemains(transaction, entries);
      for (const entry of entries) {
        transaction.set("generations", entry.id, { ...blanked(entry, at), leftovers: leftoversOf(entry.id) });
        transaction.delete("records", entry.id);
      }
      const detail = `entries ${ids.join(", ")}; filed copies deleted: ${deleted}`;
      await logChange(transaction, { workflowId: entries[0].workflowId, by, at }, { kind: "erased", detail });
    },
    { durable: true },
  );
}

/** Before the values go, or a file that is saved anew would bring their row back as a new one. */
async function noteMeaning(
  { store, blobs, versions }: HandoverPorts,
  revisions: readonly Entry[],
): Promise<void> {
  for (const { id, markerId, versionId } of revisions) {
    const [marker, stored] = [await store.get("markers", markerId), await store.get("records", id)];
    if (marker?.generationId !== id || !stored) continue;
    try {
      const workflow = await versions.get(versionId);
      const erased = erasedMeaning((await thaw(stored, workflow.version.shape, blobs)).fields, workflow);
      await store.transact(async (transaction) => {
        const current = await transaction.get("markers", markerId);
        if (current) transaction.set("markers", markerId, { ...current, erased });
      });
    } catch (error) {
      // An attempt before this one has deleted them, or they are lost.
      if (!(error instanceof ProblemError)) throw error;
    }
  }
}

/** As expiry does. The marker keeps the record from running again, and lets a later edit replace its files. */
async function leaveRemains(transaction: Transaction, entries: readonly Entry[]): Promise<void> {
  const succeeded = new Set(entries.map(({ previousId }) => previousId));
  for (const { markerId } of entries.filter(({ id }) => !succeeded.has(id))) {
    const marker = await transaction.get("markers", markerId);
    let last = entries.find(({ id }) => id === marker?.generationId);
    while (last?.documents.length === 0) last = entries.find(({ id }) => id === last?.previousId);
    if (!marker || !last || marker.takenAt !== last.takenAt) continue;
    const { filed, mailed } = leftBy(last);
    transaction.set("markers", markerId, { ...marker, remains: { filed, mailed } });
  }
}

/** Names what it keeps, so that a field added later is erased too. Its number stays accounted for. */
function blanked(entry: Entry, erasedAt: number): Entry {
  const { id, format, workflowId, workflowName, versionId, markerId, previousId, number } = entry;
  const { takenAt, submittedAt, retentionDays, logOrder, expiresAt, countedAs, countedAt, batch } = entry;
  const verdict = entry.status === "Success" ? undefined : ({ status: "Skipped", message: ERASED } as const);
  const bare: Entry = {
    ...{ id, format, workflowId, workflowName, versionId, markerId, previousId, number },
    ...{ takenAt, submittedAt, retentionDays, logOrder, expiresAt, batch, erasedAt, verdict },
    ...{ countedAs, countedAt },
    ...{ origin: "", documents: [], emails: [], steps: {}, status: "Skipped", message: "" },
  };
  return { ...next(bare, erasedAt).entry, message: ERASED };
}
