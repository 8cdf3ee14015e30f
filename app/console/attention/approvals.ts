import { z } from "zod";
import { ProblemError } from "../../../schemas/problem.ts";
import type { Entry } from "../../../schemas/stored.ts";
import { frozenValues } from "../../entries/inputs.ts";
import { findPage } from "../../operations/log/find.ts";
import { particularsOf } from "../../operations/log/mails.ts";
import { WHOLE_LOG } from "../../operations/log/partitions.ts";
import { entryFor, entryId } from "../log/access.ts";
import { approvalOf } from "../log/views.ts";
import { operation } from "../session/operation.ts";
import { recordPorts } from "./summary.ts";

const APPROVALS_SHOWN = 100;
const DECISIONS_SHOWN = 50;
/** The log is in the order of arrival, and an old record may have been decided today. */
const MAX_FOUND = 300;

/** What awaits the actor, and for an admin what awaits others after that. */
export const listApprovals = operation(z.object({}), async ({ actor, ports: { store } }) => {
  const limit = APPROVALS_SHOWN + 1;
  const own = await store.query("awaiting", { where: { awaiting: actor.address }, limit });
  const anyones = actor.isAdmin ? await store.query("awaitingAnyone", { limit }) : [];
  const all = [...own, ...anyones.filter(({ awaiting }) => awaiting !== actor.address)];
  return { approvals: all.slice(0, APPROVALS_SHOWN).map(approvalOf), hasMore: all.length > APPROVALS_SHOWN };
});

function decisionsOn(entry: Entry) {
  const { id, title, workflow } = approvalOf(entry);
  return (entry.decisions ?? [])
    .filter(({ on }) => on === "approval")
    .map(({ outcome, by, at, reason }) => ({ id, title, workflow, outcome, by, at, reason }));
}

/** The latest that the actor took, or that an admin took in her place. The log's search finds them, so they need no index. */
export const myDecisions = operation(z.object({}), async ({ actor: { address }, ports: { store } }) => {
  const pages = await Promise.all(
    ["approved", "rejected"].map((outcome) =>
      findPage(store, [WHOLE_LOG], { search: `${address} ${outcome}` }, { size: MAX_FOUND }),
    ),
  );
  const found = new Map(pages.flatMap(({ entries }) => entries).map((entry) => [entry.id, entry]));
  return [...found.values()]
    .flatMap((entry) => decisionsOn(entry).filter(({ by }) => by === address || entry.approver === address))
    .sort((one, other) => other.at - one.at)
    .slice(0, DECISIONS_SHOWN);
});

/** Who gets something once the drafts are approved. */
export const approvalRecipients = operation(z.object({ id: entryId }), async (session, { id }) => {
  const entry = await entryFor(session, id, { orAwaited: true });
  if (!entry.awaiting)
    throw new ProblemError({
      place: "",
      cause: "This draft no longer awaits approval.",
      fix: "Reload the page.",
    });
  const ports = recordPorts(session);
  const workflow = await ports.versions.get(entry.versionId);
  const values = await frozenValues({ ports, entry }, workflow);
  const { mails } = await particularsOf(ports, entry);
  return {
    mails: mails.map(({ to, subject, attachments, email }) => ({ to, subject, attachments, email })),
    sharedWith: [...new Set(workflow.deliveries.get("share")?.addresses(entry, values))],
  };
});
