import type { Entry } from "../../../schemas/stored.ts";
import { FORMAT_VERSION } from "../../../schemas/stored-document.ts";
import { isRecord, type PlannedEmail } from "../../../schemas/stored-entry.ts";
import type { Transaction } from "../../core/ports/store.ts";
import { isApproverAsked } from "../../features/approval/state.ts";
import { hasUnsentMail } from "../../lifecycle/next.ts";

/** Notes on format 1's entries what later ones say themselves: which mails were only saved, and which revisions have been replaced. */
export const toFormat2 =
  async (entries: readonly Entry[]) =>
  async (transaction: Transaction): Promise<void> => {
    for (const { id } of entries.filter(needsUpgrade)) await upgradeEntry(transaction, id);
  };

/** Since then, a mail that has gone has its time. */
const isUnmarked = ({ recipients, at, isInherited }: PlannedEmail): boolean =>
  !!recipients && at === undefined && !isInherited;

const needsUpgrade = ({ emails, previousId, awaiting }: Entry): boolean =>
  previousId !== undefined || !!awaiting || emails.some(isUnmarked);

async function upgradeEntry(transaction: Transaction, id: string): Promise<void> {
  const entry = await transaction.get("generations", id);
  if (!isRecord(entry)) return;
  if ((await transaction.get("versions", entry.versionId))?.delivery === "outbox") {
    const at = entry.changedAt ?? entry.takenAt;
    const emails = entry.emails.map((email) => (isUnmarked(email) ? { ...email, at, isSaved: true } : email));
    const saved = {
      ...entry,
      format: FORMAT_VERSION,
      emails,
      isRequestSaved: isApproverAsked(entry) || undefined,
    };
    transaction.set("generations", id, { ...saved, unsentSince: hasUnsentMail(saved) ? at : undefined });
  }

  // An edit that was only logged has no record, and a revision that says what `changed` is not format 1's.
  const hasReplaced =
    entry.previousId !== undefined && !entry.changed && (await transaction.get("records", id));
  const previous = hasReplaced ? await transaction.get("generations", entry.previousId ?? "") : undefined;
  if (isRecord(previous))
    transaction.set("generations", previous.id, { ...previous, replacedBy: id, unsentSince: undefined });
}
