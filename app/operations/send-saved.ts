import { ProblemError } from "../../schemas/problem.ts";
import type { Entry } from "../../schemas/stored.ts";
import type { PlannedEmail, RecordEntry } from "../../schemas/stored-entry.ts";
import { isRecord } from "../../schemas/stored-entry.ts";
import { inFittingBatches } from "../core/fitting-batches.ts";
import { allMatches } from "../core/paging.ts";
import { deliveryNow } from "../deliveries/email/way.ts";
import type { IntakePorts } from "../entries/ports.ts";
import { stepKey } from "../entries/steps.ts";
import { hasUnsentMail } from "../lifecycle/next.ts";
import { readied } from "../lifecycle/reclaim.ts";
export interface Sending {
  workflowId?: string | undefined;
  /** Set where mail has a way out, whatever its workflow says. */
  hasServer: boolean;
  /** Whose mails may be sent. Without it, everyone's. */
  isChosen?(entry: Entry): boolean;
}

/** Has the mails that were only saved to the outbox sent, each once, and gives their workflows. */
export async function sendSaved(
  ports: IntakePorts,
  { workflowId, hasServer, isChosen }: Sending,
): Promise<string[]> {
  const { store, versions, clock } = ports;
  const saved = (await allMatches(store, "unsent")).filter(
    (entry) => (workflowId ?? entry.workflowId) === entry.workflowId && (isChosen?.(entry) ?? true),
  );
  for (const versionId of hasServer ? [] : new Set(saved.map(({ versionId }) => versionId))) {
    const { version } = await versions.get(versionId);
    if ((await deliveryNow(store, version)) !== "outbox") continue;
    throw new ProblemError({
      place: version.name,
      cause: "Its mail has no way out but the outbox, so nothing was sent.",
      fix: "Give --smtp, set up mail in the console, or set the workflow's mailer to gmail and run it.",
      inConsole: {
        fix: "Set up email under Account, or choose another way to send in the workflow.",
        leadsTo: "account",
      },
    });
  }

  await inFittingBatches(saved, async (batch) => {
    const due = await store.transact(async (transaction) => {
      const current = await transaction.getMany(
        "generations",
        batch.map(({ id }) => id),
      );
      const entries = current
        .filter(isRecord)
        .filter(hasUnsentMail)
        .map((entry) => withSavedMailsDue(entry, clock.now()));
      for (const entry of entries) transaction.set("generations", entry.id, entry);
      return entries;
    });
    for (const entry of due) ports.observe(entry);
  });
  return [...new Set(saved.map((entry) => entry.workflowId))];
}

function withSavedMailsDue(entry: RecordEntry, now: number): RecordEntry {
  const steps = { ...entry.steps };
  const pairOf = (id: string, address: string): string => `${id} ${address.toLowerCase()}`;
  // A mail may have been saved twice, or sent again since.
  const served = new Set(
    entry.emails.flatMap(({ id, recipients = [], isSaved }) =>
      isSaved ? [] : recipients.map((one) => pairOf(id, one)),
    ),
  );
  const emails = entry.emails.map((email, index): PlannedEmail => {
    const { id, needs, links, to, recipients = [] } = email;
    if (!email.isSaved) return email;
    const only = recipients
      .filter((address) => !served.has(pairOf(id, address)))
      .map((one) => one.toLowerCase());
    for (const address of only) served.add(pairOf(id, address));
    delete steps[stepKey("email", index)];
    return only.length > 0 ? { id, needs, links, to, only } : { id, needs, links, isInherited: true };
  });
  if (entry.awaiting && entry.isRequestSaved) delete steps[stepKey("request", 0)];
  return readied({ ...entry, steps, emails, isRequestSaved: undefined }, now, () => false);
}
