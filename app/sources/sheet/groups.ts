import {
  faultOf,
  type Group,
  gather,
  type Member,
  placeOfRows,
  recordIdOf,
} from "../../intake/groups/gather.ts";
import { withLateRows } from "../../intake/groups/late.ts";
import { isAutocrats } from "./autocrat.ts";
import { isAsking, isWanted, type Observation, type Tracked } from "./observe.ts";
import type { Binding } from "./pass.ts";
import { markerIdOf } from "./progress.ts";
import { toRun } from "./statuses.ts";
import { groupKeysOf } from "./view.ts";

export interface SheetMember extends Member {
  tracked: Tracked;
}

/** A group of which some rows have asked to run. */
export interface SheetGroup extends Group<SheetMember> {
  /** Why it does not run yet. */
  obstacle: { status: "Waiting" | "Error"; cause: string; fix: string } | undefined;
}

/** Paperline never writes this status, so no misplaced write can take a row out of its group. */
const SKIP = "Skip";

/** Under a schedule, an obstacle may be gone for weeks before the group is taken in. */
const CLEARED = "Waiting: This group is ready, and goes with the workflow's next run.";

/** It has not run, and neither a person nor the workflow's start has set it aside. */
export function isUnfinished({ row, rowState }: Tracked): boolean {
  if (rowState.revision > 0 || rowState.isEarlier || isAutocrats(rowState)) return false;
  if (isWanted(rowState) || rowState.remark) return true;
  return row.shown !== "outcome" && row.status.trim().toLowerCase() !== SKIP.toLowerCase();
}

/** The groups that one read asks for, in the sheet's order. */
export function askingGroups(
  { view, tracked, held }: Observation,
  { workflowId, layout, grouping }: Binding,
): SheetGroup[] {
  const keyOf = grouping && tracked.some(isAsking) && groupKeysOf(view, grouping);
  if (!keyOf) return [];
  const members = tracked
    .filter((one) => one.progress || isUnfinished(one))
    .map((one) => ({
      ...keyOf(one.row),
      line: one.row.index + 1,
      markerId: markerIdOf(workflowId, one.rowState.id),
      marker: one.progress?.marker,
      digest: one.rowState.digest,
      asks: isAsking(one),
      tracked: one,
    }));
  const records = new Map(
    tracked.flatMap(({ progress }) => (progress ? [[recordIdOf(progress.marker), progress.record]] : [])),
  );
  // A mere copy holds up nothing, but one of these rows is the original, and nobody knows which.
  const ids = new Set(tracked.map(({ rowState }) => rowState.id));
  const undecided = new Map(
    held.flatMap((row) => (ids.has(row.id) ? [] : [[keyOf(row).key, row.index + 1]])),
  );

  const obstacleTo = (group: Group<SheetMember>): SheetGroup["obstacle"] => {
    const fault = faultOf(group, grouping);
    if (fault) return { status: "Error", ...fault };
    const heldLine = undecided.get(group.rows[0].key);
    if (heldLine !== undefined)
      return { status: "Waiting", cause: `Row ${heldLine} of this group is held.`, fix: "See its status." };
    const unmarked = group.rows.filter((row) => !row.marker && !row.asks);
    if (unmarked.length === 0) return undefined;
    return {
      status: "Waiting",
      cause: `This group is not ready in ${placeOfRows(unmarked)}.`,
      fix: `There, ${toRun(layout.runWhen, "the status")}, or type ${SKIP} to leave a row out.`,
    };
  };
  // Rows that are not ready yet hold up no correction of the record that they will come late for.
  const asking = (groups: readonly Group<SheetMember>[]) =>
    groups.filter(({ marker, rows }) => marker || rows.some((row) => row.asks));
  return withLateRows(asking(gather(members, records)), grouping)
    .filter(({ rows }) => rows.some((row) => row.asks))
    .map((group) => ({ ...group, obstacle: obstacleTo(group) }));
}

/** By entry: what a row that has asked to run says while its group cannot, or has had to wait. */
export function obstacleStatuses(groups: readonly SheetGroup[]): Map<string, string> {
  const statuses = new Map<string, string>();
  for (const { rows, obstacle } of groups) {
    const status = obstacle ? `${obstacle.status}: ${obstacle.cause} ${obstacle.fix}` : CLEARED;
    for (const { asks, tracked } of rows) {
      const isOutdated = isWanted(tracked.rowState) && tracked.row.shown === "outcome";
      if (obstacle ? asks : isOutdated) statuses.set(tracked.rowState.id, status);
    }
  }
  return statuses;
}
