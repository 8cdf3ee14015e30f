import { z } from "zod";
import { describeInConsole } from "../../../schemas/console-words.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import type { Entry, Status } from "../../../schemas/stored.ts";
import { API_WORKFLOW } from "../../../schemas/stored-entry.ts";
import { isMeant } from "../../operations/decide.ts";
import { findEntries } from "../../operations/log/find.ts";
import { type Chosen, hasMailInDoubt } from "../../operations/retry.ts";
import { listed } from "../../workflows/roster.ts";
import { operation, type Session } from "../session/operation.ts";
import { entriesFor, entryFor, entryId, partitionsOf, workflowChoice } from "./access.ts";
import { approvalOf, isRetriable } from "./views.ts";

/** For one request, which has to end in time. */
const AT_ONCE = 1000;
const APPROVALS_SHOWN = 100;

const ruling = z.object({
  decision: z.enum(["approve", "reject"]),
  reason: z.string().max(4000).optional(),
  change: z.enum(["correction", "new"]).optional(),
});

/** The newest that qualify, oldest first, and how many others it passed on the way. */
async function gather(
  session: Session,
  workflow: string | undefined,
  status: Status,
  qualifies: (entry: Entry) => boolean,
): Promise<{ entries: Entry[]; passed: number; hasMore: boolean }> {
  const entries: Entry[] = [];
  let passed = 0;
  for await (const entry of findEntries(session.ports.store, await partitionsOf(session, workflow), {
    status,
  })) {
    if (!qualifies(entry)) passed += entry.workflowId === API_WORKFLOW ? 0 : 1;
    else if (entries.length === AT_ONCE) return { entries, passed, hasMore: true };
    else entries.unshift(entry);
  }
  return { entries, passed, hasMore: false };
}

/** Gives what the person should know. */
async function retried({ ports }: Session, entries: readonly Entry[], chosen: Chosen): Promise<string[]> {
  const notes = new Set<string>();
  if (entries.length > 0) await ports.log.retry(chosen, (warning) => notes.add(describeInConsole([warning])));
  for (const id of new Set(entries.map(({ workflowId }) => workflowId))) {
    const workflow = await listed(ports.store, id);
    if (workflow?.state === "paused")
      notes.add(`${workflow.name} is paused. Its entries go on once it is resumed.`);
    else if (workflow?.state !== "enabled" && ports.runtime === "cloud")
      notes.add(`${workflow?.name ?? id} is switched off. Its entries go on once it is switched on.`);
  }
  return [...notes];
}

/** A mail that may have been delivered goes again only with `sendsAgain`. */
export const retryEntry = operation(
  z.object({ id: entryId, sendsAgain: z.boolean().default(false) }),
  async (session, { id, sendsAgain }) => {
    const entry = await entryFor(session, id);
    if (!isRetriable(entry))
      throw new ProblemError({
        place: "",
        cause: "This entry has nothing to retry now.",
        fix: "Look at its status.",
      });
    if (hasMailInDoubt(entry) && !sendsAgain)
      throw new ProblemError({
        place: "",
        cause: "Its email may have been delivered.",
        fix: "Open the entry, and confirm that it should be sent again.",
      });
    return { notes: await retried(session, [entry], sendsAgain ? [id] : { among: [id] }) };
  },
);

export const retryFailed = operation(
  z.object({ workflow: workflowChoice }),
  async (session, { workflow }) => {
    const { entries, passed, hasMore } = await gather(
      session,
      workflow,
      "Error",
      (entry) => isRetriable(entry) && !entry.isOrphaned && !hasMailInDoubt(entry),
    );
    const notes = await retried(session, entries, { among: entries.map(({ id }) => id) });
    return { retried: entries.length, leftAlone: passed, hasMore, notes };
  },
);

/** Of a held record, or of drafts that await approval. */
export const decideEntries = operation(
  ruling.extend({ ids: z.array(entryId).min(1).max(AT_ONCE) }),
  async (session, { ids, ...decided }) => {
    await entriesFor(session, ids, { orAwaited: true });
    await session.ports.log.decide(session.actor, ids, decided);
  },
);

export const decideHeld = operation(
  ruling.extend({ workflow: workflowChoice }),
  async (session, { workflow, ...decided }) => {
    const { entries, hasMore } = await gather(session, workflow, "Waiting", (entry) =>
      isMeant(entry, decided),
    );
    const ids = entries.map(({ id }) => id);
    if (ids.length > 0) await session.ports.log.decide(session.actor, ids, decided);
    return { decided: ids.length, hasMore };
  },
);

/** What awaits the actor, and for an admin what awaits others after that. */
export const listApprovals = operation(z.object({}), async ({ actor, ports: { store } }) => {
  const limit = APPROVALS_SHOWN + 1;
  const own = await store.query("awaiting", { where: { awaiting: actor.address }, limit });
  const anyones = actor.isAdmin ? await store.query("awaitingAnyone", { limit }) : [];
  const all = [...own, ...anyones.filter(({ awaiting }) => awaiting !== actor.address)];
  return { approvals: all.slice(0, APPROVALS_SHOWN).map(approvalOf), hasMore: all.length > APPROVALS_SHOWN };
});
