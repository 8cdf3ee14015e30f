import type { DocumentSnapshot, Firestore, Transaction } from "@google-cloud/firestore";
import { type Store, TransactionTooSlow } from "../../app/core/ports/store.ts";
import type { Collection } from "../../schemas/stored.ts";
import { decodeDocument, isValidId, type ReadJson } from "../store/documents.ts";
import { checkQuery } from "../store/query.ts";
import { collectWrites, readerOf } from "../store/transaction.ts";
import { codeOf } from "./failures.ts";
import { firestoreClient, REQUEST_MS } from "./firestore-client.ts";
import { page, rarestTerm } from "./firestore-queries.ts";
import { type FieldsBefore, stageWrites } from "./firestore-writes.ts";
import { GRPC } from "./grpc-failures.ts";

const MAX_ATTEMPTS = 10;
/** With all its reruns. */
const TRANSACTION_MS = 90_000;
/** Firestore then releases the locks of one run. */
const LOCK_DEADLINE_MS = 20_000;

/** As Google bills them. `retries` are a transaction's reruns, after another has won a document. */
export interface Operations {
  reads: number;
  writes: number;
  deletes: number;
  retries: number;
}

export interface FirestoreOptions {
  projectId: string;
  /** Told of each read, rerun and commit as it happens. */
  onOperations?: ((operations: Operations) => void) | undefined;
}

/**
 * A document is kept as its JSON, beside a few flat fields. Firestore's own maps would reorder keys, refuse
 * arrays of arrays and index every answer.
 */
export async function openFirestoreStore({ projectId, onOperations }: FirestoreOptions): Promise<Store> {
  const { firestore, call, explain, close } = firestoreClient(projectId);
  const count = (some: Partial<Operations>): void =>
    onOperations?.({ reads: 0, writes: 0, deletes: 0, retries: 0, ...some });

  async function snapshotsOf(
    source: Firestore | Transaction,
    collection: Collection,
    ids: readonly string[],
  ): Promise<DocumentSnapshot[]> {
    const references = [...new Set(ids)]
      .filter(isValidId)
      .map((id) => firestore.collection(collection).doc(id));
    if (references.length === 0) return [];
    const snapshots = await source.getAll(...references);
    count({ reads: snapshots.length });
    return snapshots;
  }

  /** One run of a transaction, up to its commit. */
  async function run<T>(
    transaction: Transaction,
    work: Parameters<typeof collectWrites<T>>[1],
  ): Promise<{ result: T; staged: Partial<Operations> }> {
    const seen = new Map<string, DocumentSnapshot>();
    let lockedAt: number | undefined;
    // Past the deadline the client would run all of it again, only to meet the deadline again.
    function requireLocks(): void {
      if (lockedAt !== undefined && performance.now() - lockedAt > LOCK_DEADLINE_MS)
        throw new TransactionTooSlow(
          `A transaction outlasted Firestore's ${LOCK_DEADLINE_MS / 1000} seconds.`,
        );
    }
    const read: ReadJson = async (collection, ids) => {
      const snapshots = await snapshotsOf(transaction, collection, ids)
        .finally(requireLocks)
        // The client reruns a transaction for a bare status. That is for contention, not for an outage.
        .catch((error: unknown) => Promise.reject(codeOf(error) === GRPC.aborted ? error : explain(error)));
      lockedAt ??= performance.now();
      for (const snapshot of snapshots) seen.set(snapshot.ref.path, snapshot);
      return jsonOf(ids, snapshots);
    };
    const { result, writes } = await collectWrites(read, work, { checksReplaced: true });
    requireLocks();
    const before: FieldsBefore = (collection, id) => seen.get(`${collection}/${id}`)?.data();
    return { result, staged: stageWrites(firestore, transaction, writes, before) };
  }

  return {
    ...readerOf(async (collection, ids) =>
      jsonOf(ids, await call(REQUEST_MS, () => snapshotsOf(firestore, collection, ids))),
    ),
    // Every commit is durable here.
    transact: (work) =>
      call(TRANSACTION_MS, async (signal) => {
        let runs = 0;
        const { result, staged } = await firestore.runTransaction(
          async (transaction) => {
            signal.throwIfAborted();
            if (runs++ > 0) count({ retries: 1 });
            const outcome = await run(transaction, work);
            signal.throwIfAborted();
            return outcome;
          },
          { maxAttempts: MAX_ATTEMPTS },
        );
        count(staged);
        return result;
      }),
    async query(name, options) {
      const query = checkQuery(name, options);
      if (query.limit === 0) return [];
      const { docs } = await call(REQUEST_MS, async () => {
        const term = await rarestTerm(firestore, query, (reads) => count({ reads }));
        return page(firestore, query, term).get();
      });
      count({ reads: Math.max(docs.length, 1) });
      return docs.map((snapshot) => decodeDocument(query.collection, snapshot.get("json")));
    },
    close,
  };
}

function jsonOf(ids: readonly string[], snapshots: readonly DocumentSnapshot[]): (string | undefined)[] {
  const found = new Map(snapshots.map((snapshot) => [snapshot.id, snapshot.get("json")]));
  return ids.map((id) => found.get(id));
}
