import type { Collection, Stored } from "../../../schemas/stored.ts";
import { RetryableFailure } from "../failures.ts";
import type { Queries, QueryName } from "./queries.ts";

/** Firestore's limits, which every adapter enforces so that nothing comes to depend on a laxer one. */
export const STORE_LIMITS = { documentBytes: 1_000_000, transactionBytes: 9_000_000 } as const;

/** What it writes and deletes is over the limit. Nothing was written. */
export class TransactionTooLarge extends RangeError {}

/** It has outlasted the 20 seconds for which Firestore holds its locks. Nothing was written. */
export class TransactionTooSlow extends RetryableFailure {}

export interface Reader {
  get<C extends Collection>(collection: C, id: string): Promise<Stored[C] | undefined>;
  /** One round trip. Results are in the order of `ids`. */
  getMany<C extends Collection>(collection: C, ids: readonly string[]): Promise<(Stored[C] | undefined)[]>;
}

/** Writes are held until the commit, and later reads in the same transaction see them. */
export interface Transaction extends Reader {
  set<C extends Collection>(collection: C, id: string, document: Stored[C]): void;
  delete(collection: Collection, id: string): void;
}

export interface QueryOptions<Q extends QueryName> {
  /** A value for each of the query's `equal` and `contains` fields. */
  where?: Record<string, string>;
  /** For a search: at least one. */
  terms?: readonly string[] | undefined;
  /** Keeps documents whose ordering field is at most this. */
  upTo?: string | number;
  limit: number;
  /** The last document of the page before. */
  after?: Stored[Queries[Q]["collection"]] | undefined;
}

export interface TransactOptions {
  /** It also survives a power cut, at the price of a disk flush. */
  durable?: boolean;
  /** Its writes matter only to later transactions, and only while this process lives, as a sole worker's leases do. */
  dispensable?: boolean;
}

export interface Store extends Reader {
  /**
   * Serialisable and atomic; a throw writes nothing. `work` may run again under contention, so it must
   * have no effects, and it must wait for no other service. See `inFittingBatches` for work on many documents.
   */
  transact<T>(work: (transaction: Transaction) => Promise<T>, options?: TransactOptions): Promise<T>;
  /** Documents that lack the ordering field never match. Ties are ordered by id, in the same direction. */
  query<Q extends QueryName>(name: Q, options: QueryOptions<Q>): Promise<Stored[Queries[Q]["collection"]][]>;
  close(): Promise<void>;
}
