import type { Outcome } from "../app/operations/log/outcome.ts";
import { LISTED } from "../app/operations/log/outcome.ts";
import { print } from "./output.ts";
/** A forecast, for a person: the first few records of each kind, but for those to which nothing would happen. */
export function listChanges({ changes = [], entries }: Outcome): void {
  const files = new Map(entries.map(({ id, files }) => [id, files]));
  for (const action of ["new", "revised", "held"] as const) {
    const some = changes.filter((change) => change.action === action);
    for (const { id = "", origin, label, fields, recipients, approval, replaces, message } of some.slice(
      0,
      LISTED,
    )) {
      print(
        action === "new"
          ? origin
          : `${origin}: ${action}${fields.length > 0 ? ` (${fields.join(", ")})` : ""}`,
      );
      if (label) print(`  for ${label}`);
      if (message && !approval) print(`  ${message}`);
      for (const path of files.get(id) ?? []) print(`  make ${path}`);
      for (const path of replaces) print(`  replace ${path}`);
      if (recipients.length > 0) print(`  mail ${recipients.join(", ")}`);
      if (approval) print(`  mail the draft to ${approval.approver} for approval`);
      if (approval?.recipients.length) print(`  once approved, send to ${approval.recipients.join(", ")}`);
    }
    if (some.length > LISTED)
      print(`and ${some.length - LISTED} more${action === "new" ? "" : ` ${action}`}`);
  }
}
