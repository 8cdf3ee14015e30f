import { DAY_MS } from "../../../schemas/durations.ts";
import type { Risk, RowState, Shown } from "../../../schemas/stored-sheets.ts";
import { isLeftOut } from "../../intake/groups/gather.ts";
import type { Grouping, GroupKey } from "../../intake/groups/grouping.ts";
import type { Changes } from "./changes.ts";
import { identify } from "./identity.ts";
import { type Ledger, MAX_GONE_ROWS } from "./ledger.ts";
import { type Progress, type ProgressReader, shortRecordId } from "./progress.ts";
import { isSettled, rowStateAfter } from "./row-states.ts";
import { isOwn } from "./statuses.ts";
import { groupKeysOf, orderHash, type SheetRow, type View } from "./view.ts";

/** For so long, a deleted row that is put back is still the same record. */
const GONE_ROWS_KEPT_MS = 30 * DAY_MS;

/** A row with its row state, brought up to date. */
export interface Tracked {
  row: SheetRow;
  rowState: RowState;
  /** Absent if it has never been taken in, or is settled. */
  progress: Progress | undefined;
}

export interface Observation {
  view: View;
  tracked: readonly Tracked[];
  held: readonly SheetRow[];
  /** The row states that no row stands for. */
  absent: readonly RowState[];
  /** Of rows that were deleted before they settled, whose links may have landed on others. */
  departed: ReadonlyMap<string, Progress>;
  /** Set if such writes may have landed on other rows. */
  doubt: Risk["kind"] | undefined;
}

export interface Circumstances {
  runWhen: string;
  /** Rows with an empty status are from before the workflow, or have just lost their status column. */
  isBaseline: boolean;
  risk: Risk | undefined;
  hasStrayClaim: boolean;
  outdates: Changes["outdates"];
  grouping: Grouping | undefined;
  now: number;
}

export const isWanted = ({ wantedAt, revision }: RowState): boolean => wantedAt === revision;

/** It is marked, or has been put back after its group was made again without it. */
export const isAsking = ({ rowState, progress }: Tracked): boolean =>
  isWanted(rowState) || (!!progress && isLeftOut(progress.marker, progress.record));

/** The groups that have run, and are asked to again. */
export const reopenedGroups = (tracked: readonly Tracked[]): Set<string> =>
  new Set(tracked.flatMap((one) => (isAsking(one) && one.rowState.group) || []));

/** A group runs again as a whole, so its other rows are needed too, and will have a new status. */
async function unsettleGroups(
  tracked: readonly Tracked[],
  reader: ProgressReader,
  keyOf: ((row: SheetRow) => GroupKey) | undefined,
): Promise<void> {
  const reopened = reopenedGroups(tracked);
  // So does one that a new row has come late for.
  const late = new Set(
    tracked.flatMap((one) => (keyOf && isAsking(one) && !one.rowState.group ? keyOf(one.row).key : [])),
  );
  for (const {
    row,
    rowState: { group },
  } of late.size > 0 ? tracked : [])
    if (group && late.has(keyOf?.(row).key ?? "")) reopened.add(group);
  if (reopened.size === 0) return;
  const others = tracked.filter(({ rowState }) => rowState.settled && reopened.has(rowState.group ?? ""));
  const found = await reader.read(others.map(({ rowState }) => rowState.id));
  for (const one of others) {
    one.progress = found.get(one.rowState.id);
    one.rowState.settled = undefined;
  }
}

const hasLanded = (row: SheetRow, { id, stamp }: RowState, risk: Risk | undefined): boolean =>
  risk?.kind === "ids" ? row.id === (stamp ? id : "") : isOwn(row.shown);

/** Works out what each row is, and what it asks for. */
export async function observe(
  view: View,
  { rowStates }: Pick<Ledger, "rowStates">,
  reader: ProgressReader,
  { runWhen, isBaseline, risk, hasStrayClaim, outdates, grouping, now }: Circumstances,
): Promise<Observation> {
  const { known: identified, held } = identify(view, rowStates);
  const known = new Map(identified);
  for (const [row, rowState] of identified)
    if (rowState.settled && outdates(row, rowState)) known.set(row, { ...rowState, settled: undefined });
  // An earlier row is not taken in until the ledger says that it is wanted.
  const unsettled = [...known].filter(
    ([row, rowState]) => rowState.stamp && !rowState.isEarlier && !isSettled(rowState, row),
  );
  const progress = await reader.read(unsettled.map(([, { id }]) => id));

  const landed = [...known].filter(
    ([row, rowState]) => rowState.isTarget && hasLanded(row, rowState, risk),
  ).length;
  // An id that has landed on an equal row looks as if it had landed well, but leaves a row over.
  const targets = new Set(rowStates.flatMap(({ isTarget, digest }) => (isTarget ? digest : [])));
  const isOneOver =
    risk?.kind === "ids" &&
    view.rows.some((row) => !known.has(row) && !held.has(row) && targets.has(row.digest));
  const hasKeptStill = !!risk?.order && risk.order === orderHash(view);
  const doubt = risk && !hasKeptStill && (landed < risk.count || isOneOver) ? risk.kind : undefined;
  const heldShown = new Map<string, Set<Shown>>();
  for (const { id, shown } of held) heldShown.set(id, (heldShown.get(id) ?? new Set<Shown>()).add(shown));
  const stampedIds = new Set(rowStates.flatMap(({ id, stamp }) => (stamp ? id : [])));
  const originals = new Set(
    [...known].flatMap(([{ digest }, { stamp, remark }]) => (stamp || remark ? digest : [])),
  );
  const reading = { runWhen, isBaseline, doubt, hasStrayClaim, heldShown, stampedIds, originals };
  const tracked = view.rows
    .filter((row) => !held.has(row))
    .map((row) => {
      const before = known.get(row);
      const own = before && progress.get(before.id);
      const revision = own?.marker.revision ?? before?.revision ?? 0;
      const group = own ? own.marker.group && shortRecordId(own.marker.group.id) : before?.group;
      return { row, rowState: { ...rowStateAfter(before, row, revision, reading), group }, progress: own };
    });
  await unsettleGroups(
    tracked,
    reader,
    grouping?.late === "separate" ? undefined : grouping && groupKeysOf(view, grouping),
  );

  const present = new Set(identified.values());
  const absent = rowStates
    .filter((rowState) => rowState.stamp && !present.has(rowState))
    .map((rowState) => ({
      ...rowState,
      isTarget: undefined,
      // Changes pass it by while its row is held.
      settled: heldShown.has(rowState.id) ? undefined : rowState.settled,
      // Held rows are given a status, which must not be mistaken for a request once one of them is left.
      shown: heldShown.has(rowState.id) ? ("processing" as const) : rowState.shown,
      goneSince: heldShown.has(rowState.id) ? undefined : (rowState.goneSince ?? now),
    }))
    .filter(({ goneSince = now }) => now - goneSince < GONE_ROWS_KEPT_MS)
    .sort((one, other) => (other.goneSince ?? now) - (one.goneSince ?? now))
    .slice(0, MAX_GONE_ROWS);
  const lately = absent.filter(({ settled, goneSince = now }) => !settled && now - goneSince < DAY_MS);
  const departed = await reader.read(lately.map(({ id }) => id));
  return { view, tracked, held: [...held], absent, departed, doubt };
}
