import { HOUR_MS } from "../../schemas/durations.ts";
import type { Problem } from "../../schemas/problem.ts";
import { ProblemError } from "../../schemas/problem.ts";
import type { Entry, Version } from "../../schemas/stored.ts";
import type { Definition, Intake } from "../../schemas/stored-deployment.ts";
import { problemsOf, WaitFailure } from "../core/failures.ts";
import { allMatches } from "../core/paging.ts";
import { workflowOf } from "../definitions/definitions.ts";
import {
  type Alarm,
  hashOfDefinition,
  IMPORT_ATTEMPT_MS,
  keptOf,
  pollTopicOf,
  withoutPendingImport,
} from "../definitions/health.ts";
import { POLLING, pollInterval, SWEEP_SLACK_MS } from "../intake/polling.ts";
import type { PollOptions } from "../intake/source.ts";
import { sourceKindOf } from "../sources/index.ts";
import type { AccountPorts } from "../workflows/account.ts";
import { usesOf } from "../workflows/check.ts";
import { type ExaminedWorkflow, examineWorkflow } from "../workflows/examine.ts";
import { type IntakeOptions, runIntake, type TakenIn } from "../workflows/intake.ts";
import { usesStaging } from "../workflows/needs.ts";
import { readPause } from "../workflows/pause-state.ts";

import { type DeploymentPorts, registrationOf } from "./ports.ts";
import { isResting } from "./rest.ts";

/** Runs the intake, has what it brought routed, and reports to the source. */
export async function takeFrom(
  ports: DeploymentPorts,
  workflowId: string,
  examined: ExaminedWorkflow,
  { warn = () => {}, ...options }: IntakeOptions & Partial<Pick<PollOptions, "warn">>,
): Promise<Omit<TakenIn, "registered"> & { hasBrought: boolean }> {
  let hasBrought = false;
  function observe(entry: Entry): void {
    hasBrought ||= entry.backlogPlace !== undefined;
    ports.observe(entry);
  }
  const registration = registrationOf(ports.store, workflowId, warn);
  const { registered, ...taken } = await runIntake({ ...ports, observe }, examined, registration, options);
  if (hasBrought) await ports.bus.publish([{ topic: "route", workflowId }]);
  await examined.source.report?.(ports, registered);
  return { ...taken, hasBrought };
}

/** Polls a form or a sheet for each workflow that follows it. One's failure is its own, and is kept for an admin. */
export async function pollSource(
  ports: DeploymentPorts,
  kind: Intake["kind"],
  sourceId: string,
  alarm: Alarm,
  isNotification = false,
): Promise<void> {
  const { store } = ports;
  const pause = await readPause(store);
  for (const intake of await allMatches(store, "ofSource", { where: { sourceId } })) {
    if (pause.holds(intake.id)) continue;
    const definition =
      intake.isEnabled && pollTopicOf(intake) === kind && (await store.get("definitions", intake.id));
    // The sweep takes up a changed one.
    if (!definition || hashOfDefinition(definition) !== intake.digest) continue;
    if (!intake.owedRows && (await isResting(ports, intake, intake.polledAt))) continue;
    const after = intake.owedRows
      ? await takePendingImport(ports, definition, intake)
      : await polled(ports, definition, intake, isNotification);
    await store.transact(async (transaction) => {
      if ((await transaction.get("intakes", intake.id))?.digest === intake.digest)
        transaction.set("intakes", intake.id, after);
    });
    // One failure may be a hiccup.
    if (after.problems.length > 0 && intake.problems.length > 0) alarm("source_failing", intake.id);
    if (after.watch?.problem && after.watch !== intake.watch) alarm("watch_dead", intake.id);
  }
}

async function polled(
  ports: DeploymentPorts,
  definition: Definition,
  intake: Intake,
  isNotification: boolean,
): Promise<Intake> {
  const now = ports.clock.now();
  const warnings: Problem[] = [];
  const after: Intake = { ...intake, polledAt: now, problems: [] };
  // A notification may come before Google's lists show its cause.
  let isWorthAnother = now + SWEEP_SLACK_MS < (intake.dueAt ?? 0);
  let latest = Number.POSITIVE_INFINITY;
  try {
    const examined = await examineDefinition(ports, definition);
    after.knownFields = (await usesOf(examined.checked)).names;
    warnings.push(...examined.checked.warnings);
    const options = {
      timing: "whenDue" as const,
      skipsCounts: true,
      since: intake.since,
      warn: (warning: Problem) => void warnings.push(warning),
    };
    const { hasBrought, isOutdated, earlier, scheduledAt } = await takeFrom(
      ports,
      intake.id,
      examined,
      options,
    );
    latest = scheduledAt ?? latest;
    if (earlier > 0) {
      const cause = `Records from before the workflow have not run: ${earlier}.`;
      warnings.push({
        place: "",
        cause,
        fix: "To run them, apply it with --backfill.",
        inConsole: { fix: "To run them, choose “Run earlier responses”." },
      });
    }
    if (hasBrought || isOutdated) after.busyAt = now;
    if ((intake.watch?.dueAt ?? 0) <= now)
      after.watch = await upkeep(ports, ports.accountOf(definition.owner), examined.checked.version);
  } catch (error) {
    after.problems = keptOf(problemsOf(error));
    isWorthAnother = intake.problems.length === 0;
  }
  if (after.watch?.isOn && (isNotification || intake.watch?.hasNotified))
    after.watch = { ...after.watch, hasNotified: true };
  const isWatched = !!after.watch?.hasNotified && after.problems.length === 0;
  const interval = isWorthAnother ? POLLING.busy : pollInterval(now - after.busyAt, isWatched);
  return { ...after, warnings: keptOf(warnings), dueAt: Math.min(now + interval, latest) };
}

/** A definition as it is stored, held against its source as its owner. */
export async function examineDefinition(
  { store, blobs, accountOf }: DeploymentPorts,
  definition: Definition,
): Promise<ExaminedWorkflow> {
  const account = accountOf(definition.owner);
  const loaded = await account.load(workflowOf(definition, blobs));
  return examineWorkflow(account, loaded, { store, workflowId: definition.id });
}

const UPKEEP_MS = HOUR_MS;

/** Sees to Google's notifications, and clears away stray conversions. */
async function upkeep(
  { store, clock }: DeploymentPorts,
  account: AccountPorts,
  version: Version,
): Promise<NonNullable<Intake["watch"]>> {
  const { settings } = version;
  // The next upkeep tries again.
  if (usesStaging(version)) await account.removeStrays(store).catch(() => {});
  const now = clock.now();
  const off = { dueAt: now + UPKEEP_MS, isOn: false };
  try {
    return { ...off, ...(await sourceKindOf(settings).watch?.(settings, account.sources(settings), now)) };
  } catch (error) {
    if (error instanceof ProblemError) return { ...off, problem: error.problems[0] };
    // A passing failure says nothing of the watch, and the next poll tries again.
    if (error instanceof WaitFailure) return { ...off, dueAt: now };
    throw error;
  }
}

/** Takes in the rows of a save that was cut short. Gives the intake as it is afterwards. */
async function takePendingImport(
  ports: DeploymentPorts,
  definition: Definition,
  intake: Intake,
): Promise<Intake> {
  const now = ports.clock.now();
  try {
    await takeFrom(ports, intake.id, await examineDefinition(ports, definition), {
      timing: "now",
      ...intake.owedRows,
    });
    return withoutPendingImport(intake);
  } catch (error) {
    return { ...intake, problems: keptOf(problemsOf(error)), dueAt: now + IMPORT_ATTEMPT_MS };
  }
}
