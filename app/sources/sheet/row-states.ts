import type { Risk, RowState, Shown } from "../../../schemas/stored-sheets.ts";
import { autocratRemarkOn } from "./autocrat.ts";
import { newRowId } from "./own-columns.ts";
import { isOwn, remarkStatus, runsWhenEmpty } from "./statuses.ts";
import { marksHash, type SheetRow } from "./view.ts";

/** What one read says of the sheet as a whole. */
export interface Reading {
  runWhen: string;
  isBaseline: boolean;
  /** Set if such writes may have landed on other rows. */
  doubt: Risk["kind"] | undefined;
  /** Whether a claim that broke off may have landed since the last read. */
  hasStrayClaim: boolean;
  /** What the held rows with each id say. */
  heldShown: ReadonlyMap<string, ReadonlySet<Shown>>;
  stampedIds: ReadonlySet<string>;
  /** The hashes of the rows that have an id, and of their copies. */
  originals: ReadonlySet<string>;
}

/** A row that has been away may have missed a revision of its group. */
export const isSettled = ({ settled, goneSince }: RowState, row: SheetRow): boolean =>
  goneSince === undefined && settled === marksHash(row);

/** A new row that repeats another, and has its status, or may have lost its id to a misplaced write. */
const isCopy = (before: RowState | undefined, row: SheetRow, { originals, doubt }: Reading): boolean =>
  !before && originals.has(row.digest) && (isOwn(row.shown) || (doubt === "ids" && row.shown === "ready"));

/** Whether the row says that it is ready, or must have said so before a misplaced write. */
function asksToRun(
  before: RowState | undefined,
  { shown, id }: SheetRow,
  { doubt, hasStrayClaim, runWhen }: Reading,
): boolean {
  if (shown === "ready") return true;
  // A claim changes only a cell that said it was ready.
  const isExplained = before?.isResumed || before?.shown === "processing" || before?.shown === "ready";
  if (hasStrayClaim && before?.shown === "outcome" && shown === "processing" && !isExplained) return true;
  if (doubt === "claim") return shown === "processing" && !isExplained;
  if (doubt !== "blind" || before || !runsWhenEmpty(runWhen)) return false;
  return shown === "processing" || (shown === "outcome" && !id);
}

function remarkOn(before: RowState | undefined, row: SheetRow, reading: Reading): RowState["remark"] {
  if (isCopy(before, row, reading)) return "copied";
  if (row.shown === "note" || row.shown === "blank") return undefined;
  if (before?.remark && before.remark !== "autocratBegan")
    return row.status === remarkStatus(before.remark, reading.runWhen) ? undefined : before.remark;
  if (row.shown === "ready") return undefined;
  if (!before && reading.stampedIds.has(row.id)) return "copied";
  return reading.doubt === "blind" && !isOwn(before?.shown) ? "overwritten" : undefined;
}

/** A row's state, given what it was at the last read. `revision` is 0 until the row is taken in. */
export function rowStateAfter(
  before: RowState | undefined,
  row: SheetRow,
  revision: number,
  reading: Reading,
): RowState {
  const { runWhen, isBaseline, doubt, heldShown } = reading;
  const id = before?.id ?? newRowId();
  const isReady = row.shown === "ready";
  const copies = heldShown.get(id);

  const wasWanted = before?.wantedAt === revision;
  const staysEarlier = before?.isEarlier && runsWhenEmpty(runWhen) && (isReady || row.shown === "processing");
  const autocrats = revision === 0 ? autocratRemarkOn(before, row) : undefined;
  const isEarlier = !autocrats && (!!staysEarlier || (isBaseline && isReady && revision === 0 && !wasWanted));
  // Nobody emptied this cell to ask for anything.
  const wasEmptied = isReady && (isBaseline || (doubt === "clear" && isOwn(before?.shown)));
  // With ids astray, this may be a twin of the row that ran, whose Ready is no new one.
  const mayBeTwin =
    isReady && revision > 0 && doubt === "ids" && row.id !== id && row.digest === before?.digest;
  const isArmed =
    !wasEmptied && !mayBeTwin && (before ? before.armedAt === revision : !isCopy(before, row, reading));
  const isWithdrawn = row.shown === "note" || row.shown === "blank";
  const wanted =
    !autocrats && !isEarlier && (wasWanted ? !isWithdrawn : isArmed && asksToRun(before, row, reading));

  const stamped = row.id === id ? "seen" : before?.stamp === "sent" ? "sent" : "resent";
  const stamp = before?.stamp ? stamped : wanted || isEarlier ? "sent" : undefined;
  return {
    id,
    digest: row.digest,
    // A held copy may be the only one left at the next read, and its Processing is then no request.
    shown: !isReady && (copies?.has("ready") || copies?.has("processing")) ? "processing" : row.shown,
    stamp,
    strayId: (!stamp && row.id) || undefined,
    revision,
    armedAt: isArmed || !(isReady || copies?.has("ready")) ? revision : undefined,
    wantedAt: wanted ? revision : undefined,
    isEarlier: isEarlier || undefined,
    isResumed: (before?.isResumed && before.shown === row.shown) || undefined,
    remark:
      autocrats ?? (revision === 0 && !wanted && !isEarlier ? remarkOn(before, row, reading) : undefined),
    settled: before && isSettled(before, row) && !wanted ? before.settled : undefined,
  };
}
