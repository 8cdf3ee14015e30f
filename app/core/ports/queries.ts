import type { Collection } from "../../../schemas/stored.ts";

export interface QueryDeclaration {
  collection: Collection;
  /** Top-level fields that must equal a given value. */
  equal?: readonly string[];
  /** A top-level array that must hold a given value. */
  contains?: string;
  /**
   * Takes `terms`, of those that `termsOfEntry` gives. It finds every entry that has them all, and may find some that
   * have only one. It is as quick in a long log as in a short one.
   */
  isSearch?: boolean;
  orderBy: string;
  descending?: boolean;
}

const NEWEST_FIRST = { collection: "generations", orderBy: "logOrder", descending: true } as const;

/** Every query that Paperline makes. The databases' indexes are generated from these. */
export const QUERIES = {
  workflows: { collection: "workflows", orderBy: "name" },
  claimants: { collection: "workflows", contains: "claims", orderBy: "name" },
  licences: { collection: "licences", orderBy: "holder" },
  templates: { collection: "templates", orderBy: "name" },
  keys: { collection: "keys", orderBy: "createdAt" },
  expiredReplays: { collection: "replays", orderBy: "expiresAt" },
  definitions: { collection: "definitions", orderBy: "owner" },
  ofSource: { collection: "intakes", equal: ["sourceId"], orderBy: "digest" },
  changes: { collection: "changes", orderBy: "place", descending: true },
  changesOf: { collection: "changes", equal: ["workflowId"], orderBy: "place", descending: true },
  backlog: { collection: "generations", equal: ["workflowId"], orderBy: "backlogPlace" },
  busy: { collection: "generations", equal: ["workflowId"], orderBy: "busySince" },
  due: { collection: "generations", equal: ["workflowId"], orderBy: "dueAt" },
  changed: { collection: "generations", equal: ["workflowId"], orderBy: "changedAt" },
  unstacked: { collection: "generations", equal: ["workflowId"], orderBy: "stackAt" },
  lastUnstacked: { collection: "generations", equal: ["workflowId"], orderBy: "stackAt", descending: true },
  inStatus: { ...NEWEST_FIRST, equal: ["status"] },
  awaiting: { ...NEWEST_FIRST, equal: ["awaiting"] },
  unsent: { collection: "generations", orderBy: "unsentSince" },
  expired: { collection: "generations", orderBy: "expiresAt" },
  log: NEWEST_FIRST,
  ofTemplate: { ...NEWEST_FIRST, equal: ["templateId"] },
  search: { ...NEWEST_FIRST, isSearch: true },
  ofWorkflow: { ...NEWEST_FIRST, equal: ["workflowId"] },
  ofWorkflowInStatus: { ...NEWEST_FIRST, equal: ["workflowId", "status"] },
  ofWorkflowSearch: { ...NEWEST_FIRST, equal: ["workflowId"], isSearch: true },
  ofKeyOwner: { ...NEWEST_FIRST, equal: ["keyOwner"] },
  ofKeyOwnerInStatus: { ...NEWEST_FIRST, equal: ["keyOwner", "status"] },
  ofKeyOwnerSearch: { ...NEWEST_FIRST, equal: ["keyOwner"], isSearch: true },
  awaitingAnyone: { collection: "generations", orderBy: "awaiting" },
  uncounted: { collection: "generations", orderBy: "uncountedSince" },
  outages: { collection: "outages", orderBy: "since" },
  dueDigests: { collection: "digests", orderBy: "dueAt" },
} as const satisfies Record<string, QueryDeclaration>;

export type Queries = typeof QUERIES;
export type QueryName = keyof Queries;
