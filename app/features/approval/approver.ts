import type { Values } from "../../../engine/language/fill.ts";
import { readMailboxes } from "../../../engine/text/addresses.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import type { Binder } from "../../binding/binder.ts";
import { bindMailboxes, FIX_ADDRESS } from "../../binding/recipients.ts";

/** What gives a record's one approver, in lower case. */
export function bindApprover(by: string, binder: Binder): (values: Values) => string {
  if ((readMailboxes(by)?.length ?? 0) > 1) {
    binder.report.refuse(binder.place("by"), {
      cause: "It names several approvers, and one decides.",
      fix: "Give one address.",
    });
  }
  const mailboxes = bindMailboxes(binder, "by", [by]);
  return (values) => {
    const [approver, ...others] = mailboxes(values);
    if (approver && others.length === 0) return approver.address.toLowerCase();
    throw new ProblemError({
      ...binder.shortPlace("by"),
      cause: `${by} gives ${approver ? "several addresses" : "no address"}, and there must be one approver.`,
      fix: FIX_ADDRESS,
    });
  };
}
