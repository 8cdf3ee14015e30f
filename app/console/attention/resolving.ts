import { z } from "zod";
import { hasUnsentMail } from "../../lifecycle/next.ts";
import { isMeant } from "../../operations/decide.ts";
import { markAside } from "../../operations/put-aside.ts";
import { canReopen } from "../../operations/reopen.ts";
import { hasMailInDoubt } from "../../operations/retry.ts";
import { entriesFor, entryId } from "../log/access.ts";
import { AT_ONCE, isRetriedInBulk, retried, ruling } from "../log/acting.ts";
import { isRetriable } from "../log/views.ts";
import { operation } from "../session/operation.ts";

// Each takes the ids that the person saw, so nothing that has come in since is decided unseen. Each leaves out those
// that a colleague has dealt with meanwhile, and says which it changed.
const chosen = z.object({ ids: z.array(entryId).min(1).max(AT_ONCE) });

const idsOf = (entries: readonly { id: string }[]): string[] => entries.map(({ id }) => id);

/** With `sendsAgain`, of mails that may have been delivered, and otherwise of all but those. */
export const retryEntries = operation(
  chosen.extend({ sendsAgain: z.boolean().default(false) }),
  async (session, { ids, sendsAgain }) => {
    const entries = (await entriesFor(session, ids)).filter((entry) =>
      sendsAgain ? isRetriable(entry) && hasMailInDoubt(entry) : isRetriedInBulk(entry),
    );
    const changed = idsOf(entries);
    return { changed, notes: await retried(session, entries, sendsAgain ? changed : { among: changed }) };
  },
);

export const sendSavedEntries = operation(chosen, async (session, { ids }) => {
  const saved = new Set(idsOf((await entriesFor(session, ids)).filter(hasUnsentMail)));
  if (saved.size > 0) await session.ports.log.send({ isChosen: ({ id }) => saved.has(id) });
  return { changed: [...saved] };
});

export const decideHeld = operation(chosen.extend(ruling.shape), async (session, { ids, ...decided }) => {
  const changed = idsOf((await entriesFor(session, ids)).filter((entry) => isMeant(entry, decided)));
  if (changed.length > 0) await session.ports.log.decide(session.actor, changed, decided);
  return { changed };
});

export const undoRejection = operation(chosen, async (session, { ids }) => {
  const rejected = idsOf((await entriesFor(session, ids)).filter(canReopen));
  if (rejected.length > 0) await session.ports.log.reopen(session.actor, rejected);
  const after = await session.ports.store.getMany("generations", rejected);
  return { changed: after.flatMap((entry) => (entry?.held ? entry.id : [])) };
});

export const putAside = operation(
  chosen.extend({ isAside: z.boolean() }),
  async (session, { ids, isAside }) => {
    const own = idsOf(await entriesFor(session, ids));
    return { changed: await markAside(session.ports, own, isAside ? session.actor.address : undefined) };
  },
);
