import { linesPlace } from "../../../engine/rows/model/sheet.ts";
import { cultureOf } from "../../../schemas/culture.ts";
import { faultAt } from "../../../schemas/problem.ts";
import type { Entry, Version } from "../../../schemas/stored.ts";
import type { IntakePorts } from "../../entries/ports.ts";
import { takeIn } from "../../intake/arrivals.ts";
import { placeOfRows } from "../../intake/groups/gather.ts";
import { takeInGroups } from "../../intake/groups/take.ts";
import { Known } from "../../intake/known.ts";
import type { Arrival, Description, Polled, PollOptions } from "../../intake/source.ts";
import { NOTHING_POLLED } from "../../intake/source.ts";
import { ArrivalReader } from "./arrivals.ts";
import type { SheetGroup } from "./groups.ts";
import { askingGroups } from "./groups.ts";
import { loadLedger } from "./ledger.ts";
import { isAsking, isWanted, reopenedGroups, type Tracked } from "./observe.ts";
import { type Binding, runPass } from "./pass.ts";
import { preparation } from "./prepare.ts";
import { markerIdOf, ProgressReader, shortRecordId } from "./progress.ts";
import { logRefusals } from "./refusals.ts";
import { DONE, isMistyped } from "./statuses.ts";

/** The sheet as it was when it was opened, and the workflow was checked against it. */
export interface Opened {
  description: Description;
  /** The names of its columns. */
  columns: readonly string[];
}

/** Takes in the rows that ask to run, or `only` the records with these markers, from a read that shows their ids. */
export async function pollRows(
  ports: IntakePorts,
  binding: Binding,
  { description, columns }: Opened,
  version: Version,
  { backfill, onBackfill, isDryRun, skipsCounts, warn }: PollOptions,
  only?: ReadonlySet<string>,
): Promise<Polled> {
  const place = description.title;
  let hasAnnounced = false;
  const observation = await runPass(ports, binding, (seen, isLastRound) => {
    const earlier = backfill ? seen.tracked.filter(({ rowState }) => rowState.isEarlier) : [];
    if (earlier.length > 0 && !hasAnnounced) onBackfill(earlier.length);
    hasAnnounced ||= earlier.length > 0;
    for (const { rowState } of earlier)
      Object.assign(rowState, { isEarlier: undefined, wantedAt: rowState.revision });
    const prepare = isDryRun || isLastRound ? undefined : preparation(binding, seen);
    return prepare ?? { willAct: seen.tracked.some(isAsking) };
  });
  // Another pass is at work, and takes the rows in.
  if (!observation) return { ...NOTHING_POLLED, isIncomplete: true };

  const { tracked, held, view } = observation;
  const wanted = tracked.filter(({ rowState }) => isWanted(rowState));
  const isIntact = columns.every((name) => view.fields.some((field) => field.name === name && !field.isLost));
  const isStamped = ({ rowState }: Tracked): boolean => isDryRun || rowState.stamp === "seen";
  const { locale = description.locale, timeZone = description.timeZone } = version.settings;
  const culture = cultureOf({ locale, timeZone });
  const known = new Known(ports);
  const take = (arrivals: readonly Arrival[], store = ports.store): Promise<Entry[]> =>
    takeIn(
      { ...ports, store },
      version,
      arrivals.filter(({ markerId }) => only?.has(markerId) ?? true),
      ports.clock.now(),
      known,
    );
  const { grouping } = binding;
  const groups = isIntact ? askingGroups(observation, binding) : [];
  const due = groups.filter(({ obstacle, rows }) => !obstacle && rows.every((row) => isStamped(row.tracked)));
  let isOvertaken = false;
  if (grouping) {
    const reader = new ArrivalReader(
      view,
      due.flatMap(({ rows }) => rows.map((row) => row.tracked)),
      binding,
      version,
      culture,
    );
    const taken = await takeInGroups(ports.store, due, (some, store) =>
      take(
        some.map((group) => reader.ofGroup(group, grouping)),
        store,
      ),
    );
    isOvertaken = taken.length < due.length;
  } else if (isIntact) {
    const rows = wanted.filter(isStamped);
    const reader = new ArrivalReader(view, rows, binding, version, culture);
    await take(rows.map((row) => reader.ofRow(row)));
  }

  const { unchanged } = known.counts;
  if (unchanged > 0)
    warn({
      place,
      cause: `${unchanged} of the records that were marked again say what they said before, so nothing went out for them.`,
      fix: "To send one again, or make it again, use its entry in the log.",
    });
  for (const { obstacle, rows } of groups) {
    const asking = placeOfRows(rows.filter(({ asks }) => asks));
    if (obstacle?.status === "Waiting") warn(faultAt(`${place}, ${asking}`, obstacle));
  }
  if (isIntact && !wanted.every(isStamped))
    warn({
      place,
      cause: "The sheet was rearranged as it was read, so some rows have not run yet.",
      fix: "The next run takes them.",
    });
  if (held.length > 0) {
    const rows = linesPlace(
      "row",
      held.map(({ index }) => index + 1).sort((a, b) => a - b),
    );
    const fix = "If it is a new record, clear its id, and mark it to run. If not, delete it.";
    warn({
      place: `${place}, ${rows}`,
      cause: "This is held, since another row has the same Paperline id.",
      fix,
    });
  }
  const { runWhen } = binding.layout;
  const mistyped = view.rows.filter(({ shown, status }) => shown === "note" && isMistyped(status, runWhen));
  if (mistyped.length > 0)
    warn({
      place: `${place}, ${linesPlace(
        "row",
        mistyped.map(({ index }) => index + 1),
      )}`,
      cause: `The status is nearly "${runWhen}", so this does not run.`,
      fix: "Correct it, if it should.",
    });
  if (!skipsCounts) await tally(ports, binding, tracked, groups, known);
  const polled: Polled = {
    ...known.counts,
    earlier: tracked.filter(({ rowState }) => rowState.isEarlier).length,
  };
  const refusedBefore = grouping && isIntact ? await logRefusals(ports, binding, groups, take) : 0;
  polled.unchanged += refusedBefore;
  polled.failedBefore += refusedBefore;
  if (isOvertaken || !wanted.every(isStamped)) polled.isIncomplete = true;
  return isIntact ? polled : { ...polled, isOutdated: true };
}

async function tally(
  ports: IntakePorts,
  { workflowId, tab }: Binding,
  tracked: readonly Tracked[],
  groups: readonly SheetGroup[],
  known: Known,
): Promise<void> {
  const unread = await new ProgressReader(ports.store, workflowId).read(
    tracked.flatMap(({ row, rowState }) => (rowState.settled && row.status !== DONE ? rowState.id : [])),
  );
  const counted = new Set([
    ...reopenedGroups(tracked),
    ...groups.map(({ markerId }) => shortRecordId(markerId)),
  ]);
  for (const { row, rowState, progress } of tracked) {
    if (rowState.revision === 0 || isWanted(rowState) || counted.has(rowState.group ?? "")) continue;
    if (rowState.group) counted.add(rowState.group);
    const entry = (progress ?? unread.get(rowState.id))?.latest;
    known.add(entry, `${tab.title}, row ${row.index + 1}`);
  }
}

/** Has the rows of these failed records ask to run, if they have been edited since, and takes them in. */
export async function rereadRows(
  ports: IntakePorts,
  binding: Binding,
  opened: Opened,
  version: Version,
  failed: readonly Entry[],
): Promise<void> {
  const { store } = ports;
  const records = new Set(failed.map(({ markerId }) => markerId));
  const { rowStates } = await loadLedger(store, binding.workflowId);
  const groups = new Set([...records].map(shortRecordId));
  const own = rowStates.filter(({ id, group }) =>
    group ? groups.has(group) : records.has(markerIdOf(binding.workflowId, id)),
  );
  const taken = await new ProgressReader(store, binding.workflowId).read(own.map(({ id }) => id));

  let isEdited = false;
  await runPass(ports, binding, ({ tracked }) => {
    for (const { rowState } of tracked) {
      const { digest = rowState.digest, revision } = taken.get(rowState.id)?.marker ?? {};
      if (digest === rowState.digest || revision !== rowState.revision) continue;
      Object.assign(rowState, { wantedAt: revision, settled: undefined });
      isEdited = true;
    }
    return { willAct: isEdited };
  });
  const options = { backfill: false, onBackfill() {}, isDryRun: false, skipsCounts: true, warn() {} };
  if (isEdited) await pollRows(ports, binding, opened, version, options, records);
}
