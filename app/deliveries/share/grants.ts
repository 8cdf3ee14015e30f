import type { Values } from "../../../engine/language/fill.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import type { DocumentSettings } from "../../../schemas/workflow.ts";
import type { Binder } from "../../binding/binder.ts";
import { bindMailboxes, FIX_ADDRESS, MAX_RECIPIENTS } from "../../binding/recipients.ts";
import type { Grant, Sharing } from "../../core/ports/destination.ts";

/** From the weakest role to the strongest. */
const ROLES = ["viewer", "commenter", "editor"] as const;

/** What gives a document's sharing for a record. */
export function bindSharing(
  share: NonNullable<DocumentSettings["share"]>,
  binder: Binder,
): (values: Values) => Sharing {
  const { editorsCanShare, viewersCanDownload, notify } = share;
  const respondent = bindMailboxes(binder, "respondent", share.respondent ? ["respondent"] : []);
  const lists = ROLES.map((role) => ({
    role,
    mailboxes: bindMailboxes(binder, `${role}s`, share[`${role}s`]),
  }));
  const refusal = (cause: string): ProblemError =>
    new ProblemError({ ...binder.shortPlace(), cause, fix: FIX_ADDRESS });
  return (values) => {
    const own = respondent(values);
    if (share.respondent && own.length === 0)
      throw refusal("The respondent has no address to share the document with.");
    const grants = new Map<string, Grant>();
    for (const { role, mailboxes } of lists) {
      for (const { address } of [...mailboxes(values), ...(role === share.respondent ? own : [])])
        grants.set(address.toLowerCase(), { address, role });
    }
    if (grants.size > MAX_RECIPIENTS)
      throw refusal(`It would be shared with more than the limit of ${MAX_RECIPIENTS} people.`);
    return { grants: [...grants.values()], editorsCanShare, viewersCanDownload, notify };
  };
}
