import type { Memberships } from "../../intake/groups/samples.ts";
import type { SourceContext } from "../../intake/source.ts";
import { isUnfinished } from "./groups.ts";
import { loadLedger } from "./ledger.ts";
import { observe } from "./observe.ts";
import { ProgressReader } from "./progress.ts";
import type { View } from "./view.ts";

const NEVER_RUN = { getMany: async () => [] };

/** Looks at the rows as a poll does, and saves nothing. */
export async function membershipsInSheet(
  view: View,
  runWhen: string,
  stored: SourceContext["stored"],
): Promise<Memberships> {
  const ledger = stored ? await loadLedger(stored.store, stored.workflowId) : { rowStates: [] };
  const reader = new ProgressReader(stored?.store ?? NEVER_RUN, stored?.workflowId ?? "");
  const { tracked } = await observe(view, ledger, reader, {
    runWhen,
    isBaseline: false,
    risk: undefined,
    hasStrayClaim: false,
    outdates: () => false,
    grouping: undefined,
    now: 0,
  });
  const memberships = new Map<number, string | undefined>();
  for (const one of tracked) {
    const { revision, group, id } = one.rowState;
    if (revision > 0) memberships.set(one.row.index + 1, group ?? id);
    else if (isUnfinished(one)) memberships.set(one.row.index + 1, undefined);
  }
  return memberships;
}
