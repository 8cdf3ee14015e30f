import { ProblemError } from "../../../schemas/problem.ts";
import type { Risk, SheetState } from "../../../schemas/stored-sheets.ts";
import { RetryableFailure, WaitFailure } from "../../core/failures.ts";
import type { SheetsPort, Tab } from "../../core/ports/sheets.ts";
import { WAIT_AFTER_RETRIES_MS } from "../../core/retries.ts";
import type { StorePorts } from "../../entries/ports.ts";
import type { Grouping } from "../../intake/groups/grouping.ts";
import { ChangeReader } from "./changes.ts";
import { floodAfter } from "./flood.ts";
import { type Ledger, loadLedger, saveLedger } from "./ledger.ts";
import { type Observation, observe } from "./observe.ts";
import { ProgressReader } from "./progress.ts";
import { runsWhenEmpty } from "./statuses.ts";
import { type Layout, viewOf } from "./view.ts";

const MAX_ROUNDS = 16;
const MAX_FAILURES_IN_A_ROW = 4;
/** Too soon after a read for a row to have run and a person to have marked it again. */
const LATE_MS = 5000;

/** For so long, Google may still carry out a write whose call broke off. */
const STRAY_MS = 30_000;

/** One workflow on one tab. */
export interface Binding {
  sheets: SheetsPort;
  tab: Tab;
  layout: Layout;
  /** Names its status column. */
  claim: string;
  workflowId: string;
  grouping: Grouping | undefined;
}

/** What to do about one read. */
export interface Move {
  /** Runs once the ledger is saved. Without one, the pass is over. */
  write?: (() => Promise<void>) | undefined;
  risk?: Risk | undefined;
  /** Whether the caller will act on this read after the pass. */
  willAct?: boolean;
}

/**
 * Reads, saves what it has learned, writes, and reads back, until nothing is left to write. Gives the last read,
 * or nothing if the sheet would not keep still. `decide` may change the row states that it is shown.
 */
export async function runPass(
  { store, clock }: StorePorts,
  { sheets, tab, layout, claim, workflowId, grouping }: Binding,
  decide: (observation: Observation, isLastRound: boolean) => Move,
): Promise<Observation | undefined> {
  const reader = new ProgressReader(store, workflowId);
  const changes = new ChangeReader(store, workflowId, clock.now());
  const { runWhen } = layout;
  let failures = 0;
  // Another pass may read, and strike it from the ledger, before the write has landed.
  let ownRisk: Risk | undefined;
  let saved: Ledger | undefined;
  let ownBreak: number | undefined;

  for (let round = 1; round <= MAX_ROUNDS; round++) {
    // In this order, the read is newer than every read that the ledger has learned from.
    const before: Ledger = saved ?? (await loadLedger(store, workflowId));
    const brokeAt = ownBreak ?? before.state.claimBrokeAt;
    const claimBrokeAt = brokeAt !== undefined && clock.now() - brokeAt < STRAY_MS ? brokeAt : undefined;
    const view = viewOf(await sheets.read(tab), layout, before.state.columns);
    const readAt = clock.now();
    const baseline = runsWhenEmpty(runWhen) ? claim : undefined;
    const hadStatusColumn = view.columns.status.index !== undefined;
    const { outdates, checked } = await changes.since(before.state.checked);
    const observation = await observe(view, before, reader, {
      runWhen,
      isBaseline: isBaseline(before.state, baseline, hadStatusColumn),
      risk: before.state.risk ?? ownRisk,
      hasStrayClaim: brokeAt !== undefined,
      outdates,
      grouping,
      now: clock.now(),
    });
    const { write, risk, willAct = !!write } = decide(observation, round === MAX_ROUNDS);
    const autocratJob = view.hasAutocratColumns ? layout.autocratJob : before.state.autocratJob;
    const flood = floodAfter(before.state.flood, observation.tracked);
    const after: Ledger = {
      state: {
        ...before.state,
        columns: view.fields,
        baseline,
        hadStatusColumn,
        autocratJob,
        checked,
        risk,
        claimBrokeAt,
        flood,
      },
      rowStates: [...observation.tracked.map(({ rowState }) => rowState), ...observation.absent],
    };
    saved = await saveLedger(store, before, after, willAct);
    if (!saved) continue;
    if (!write) return observation;
    // Another pass may have answered a request meanwhile, and the cell may hold a new one.
    const isLate = risk?.kind === "blind" && clock.now() - readAt > LATE_MS;
    if (isLate && (await store.get("sheets", workflowId))?.serial !== saved.state.serial) {
      saved = undefined;
      continue;
    }
    ownRisk = risk;
    try {
      await write();
      failures = 0;
    } catch (error) {
      // A refusal may only mean that rows were deleted, or that another pass has added the columns.
      if (!(error instanceof RetryableFailure || error instanceof ProblemError)) throw error;
      if (error instanceof RetryableFailure && risk?.kind === "claim") ownBreak = clock.now();
      if (++failures === MAX_FAILURES_IN_A_ROW) throw lasting(error);
      if (error instanceof RetryableFailure)
        await clock.sleep(Math.max(500 * 2 ** failures, error.notBeforeMs));
    }
  }
  return undefined;
}

const isBaseline = (state: SheetState, baseline: string | undefined, hasStatusColumn: boolean): boolean =>
  baseline !== undefined && (state.baseline !== baseline || (state.hadStatusColumn && !hasStatusColumn));

const lasting = (error: Error): Error =>
  error instanceof RetryableFailure
    ? new WaitFailure(error.problem, { waitMs: WAIT_AFTER_RETRIES_MS })
    : error;
