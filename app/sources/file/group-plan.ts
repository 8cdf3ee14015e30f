import { reworded } from "../../../schemas/problem.ts";
import type { Entry, Marker } from "../../../schemas/stored.ts";
import type { Fields } from "../../../schemas/value.ts";
import { isFinal } from "../../entries/steps.ts";
import { faultOf, type Group, type Member, type Reason } from "../../intake/groups/gather.ts";
import type { Grouping } from "../../intake/groups/grouping.ts";
import { hasLostRows, joined, withLateRows } from "../../intake/groups/late.ts";

export interface FileMember extends Member {
  fields: Fields;
  /** A hidden row stays in the record that it ran in, and joins no other. */
  isHidden: boolean;
  /** Why the row cannot run. */
  problem: Reason | undefined;
  /** The record of a row that has left the file, and that this one resembles. */
  resembles: Marker | undefined;
}

export interface FileGroup extends Group<FileMember> {
  /** The one that tells how the record stands, until it expires. */
  entry?: Entry | undefined;
  /** It has lost rows since it failed or was rejected, and its rows are on no document yet. */
  isUnissued?: boolean;
}

export interface Plan {
  /** None of their rows shows. */
  hidden: FileGroup[];
  due: FileGroup[];
  /** Their rows join no record, so they run once the fault is put right. */
  refused: { group: FileGroup; reason: Reason }[];
  unchanged: FileGroup[];
  /** Those of the unchanged that have lost rows, as when old rows are archived. */
  shrunk: FileGroup[];
}

export function planGroups(gathered: readonly FileGroup[], grouping: Grouping, hasKey: boolean): Plan {
  const plan: Plan = { hidden: [], due: [], refused: [], unchanged: [], shrunk: [] };
  const badRows = new Map<string, Reason>();
  for (const { rows } of gathered) {
    const { problem, line } = rows.find((row) => row.problem) ?? {};
    if (problem)
      badRows.set(
        rows[0].key,
        reworded(problem, "cause", (cause) => `Row ${line} holds up its group. ${cause}`),
      );
  }

  const groups: FileGroup[] = withDepartedRecords(
    withLateRows(withEditedRows(gathered, grouping, hasKey), grouping),
  );
  for (const group of groups) {
    if (group.rows.every(({ isHidden }) => isHidden)) {
      plan.hidden.push(group);
      continue;
    }
    const isShrunk = hasLostRows(group);
    // Rows that were only saved anew are no reason to make a record again without its others.
    const asks = group.rows.some((row) => row.asks && !(row.joins && isShrunk));
    if (asks || group.isUnissued || (isShrunk && group.marker?.late)) {
      const reason = badRows.get(group.rows[0].key) ?? faultOf(group, grouping);
      if (reason) plan.refused.push({ group, reason });
      else plan.due.push(group);
      continue;
    }
    plan.unchanged.push(group);
    // Should it yet fail or be rejected, the loss must still show.
    if (isShrunk && (!group.entry || isFinal(group.entry))) plan.shrunk.push(group);
  }
  plan.due.sort((one, other) => one.rows[0].line - other.rows[0].line);
  return plan;
}

/** Without a key, a corrected row looks new, and its record has lost one. */
function withEditedRows(groups: readonly FileGroup[], { late }: Grouping, hasKey: boolean): FileGroup[] {
  const shrunk = new Map(
    groups.flatMap((group) =>
      group.isUnissued || (!hasKey && hasLostRows(group)) ? [[group.rows[0].key, group]] : [],
    ),
  );
  return joined(groups, ({ rows }) => {
    const earlier = shrunk.get(rows[0].key);
    for (const row of earlier ? rows : [])
      row.doubt =
        late === "revise"
          ? undefined
          : `Its group has lost a row, so row ${row.line} may be that row, edited.`;
    return earlier;
  });
}

/** A new group that resembles one whose rows have all gone may be that one, corrected. */
function withDepartedRecords(groups: readonly FileGroup[]): FileGroup[] {
  const taken = new Set(groups.map(({ markerId }) => markerId));
  return groups.map((group) => {
    if (group.marker) return group;
    const marker = group.rows.find(({ resembles }) => resembles?.size && !taken.has(resembles.id))?.resembles;
    if (marker) taken.add(marker.id);
    else for (const row of group.rows) if (row.resembles) row.doubt = undefined;
    return marker ? { ...group, markerId: marker.id, marker } : group;
  });
}
