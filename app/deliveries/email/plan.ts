import type { Values } from "../../../engine/language/fill.ts";
import type { PlannedDocument, PlannedEmail, RecordEntry } from "../../../schemas/stored-entry.ts";
import { idOf } from "../../core/hash.ts";
import { SENDING } from "../../core/ports/mailer.ts";
import type { PreviousRevision, Revision } from "../../entries/revisions.ts";
import type { CompiledDocument } from "../../entries/workflow.ts";
import type { CompiledEmail } from "./compose.ts";
import type { Receipt } from "./receipts.ts";
import { addressesOf, lastReceipts } from "./receipts.ts";
/** In place of an earlier attempt's memory, where that was of a mail to other people too. */
export const IN_DOUBT = "in doubt";

interface Planning {
  entry: RecordEntry;
  values: Values;
  previous: PreviousRevision;
  documents: readonly CompiledDocument[];
}

export const positionsOf = (ids: readonly string[], documents: readonly { id: string }[]): number[] =>
  documents.flatMap(({ id }, index) => (ids.includes(id) ? index : []));

/** It would say "attached", with nothing. */
export const lacksItsDocuments = ({ needs }: CompiledEmail, documents: readonly { id: string }[]): boolean =>
  needs.length > 0 && positionsOf(needs, documents).length === 0;

/** A mail goes to whoever has not had its content. Those who have are noted, for later revisions and for `send`. */
export function planEmail(email: CompiledEmail, planning: Planning): PlannedEmail[] {
  const { entry, values, previous } = planning;
  const { id, resend } = email;
  if (!email.when(values) || lacksItsDocuments(email, entry.documents)) return [];
  const whole = { id, needs: positionsOf(email.needs, entry.documents), links: email.links || undefined };
  if (entry.previousId === undefined || entry.remake?.mails) return [whole];

  const receipts = lastReceipts(email, previous.revisions);
  const addresses = addressesOf(email, values);
  // Who had it is forgotten once the earlier entries have expired.
  if (receipts.size === 0) return entry.remake || (!resend && previous.mailed.includes(id)) ? [] : [whole];
  if (!addresses) return entry.remake ? [] : [whole];

  const had = new Map<Receipt, string[]>();
  const due: string[] = [];
  for (const address of addresses) {
    const receipt = receipts.get(address);
    if (receipt && (!resend || entry.remake || isSameContent(email, receipt.revision, planning)))
      had.set(receipt, [...(had.get(receipt) ?? []), address]);
    else if (!entry.remake) due.push(address);
  }
  if (due.length === addresses.length) return [whole];

  const others = [...had].map(([{ planned, doubt, addresses: all }, only]): PlannedEmail => {
    if (!doubt)
      return { ...whole, isInherited: true, recipients: only, at: planned.at, isSaved: planned.isSaved };
    // The very same mail is taken up where the last revision left it.
    const isSameMail = all.length === only.length && only.length === addresses.length;
    return { ...whole, only, memory: isSameMail ? doubt : { [SENDING]: IN_DOUBT } };
  });
  return due.length > 0 ? [{ ...whole, only: due }, ...others] : others;
}

function isSameContent(
  email: CompiledEmail,
  earlier: Revision,
  { entry, values, documents }: Planning,
): boolean {
  const before = earlier.values?.fields;
  if (!before || !email.uses.isSame(before, values.fields)) return false;
  return email.needs.every((id) => {
    const [was, is] = [earlier.entry, entry].map((one) =>
      one.documents.find((document) => document.id === id),
    );
    if (!was || !is) return !was && !is;
    // A link dies with its file.
    if (was.isLinked || (email.links && placeOfDocument(was) !== placeOfDocument(is))) return false;
    return documents.find((document) => document.id === id)?.uses.isSame(before, values.fields);
  });
}

const placeOfDocument = ({ destination, folders, wanted, audience }: PlannedDocument): string =>
  idOf(destination, folders, wanted, audience);
