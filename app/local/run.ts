import { basename } from "node:path";
import { type Problem, ProblemError } from "../../schemas/problem.ts";
import type { Workflow } from "../../schemas/workflow.ts";
import { allMatches } from "../core/paging.ts";
import type { Confirm, Watching } from "../intake/source.ts";
import { type Outcome, outcomeOf } from "../operations/log/outcome.ts";
import { Tally } from "../operations/log/tally.ts";
import { isFollowed, listSources, sourceKindOf } from "../sources/index.ts";
import { checkWorkflow } from "../workflows/check.ts";
import { type ExaminedWorkflow, openSource } from "../workflows/examine.ts";
import { runIntake, type TakenIn } from "../workflows/intake.ts";
import { noteSwitch } from "../workflows/local-changes.ts";
import { usesStaging } from "../workflows/needs.ts";
import { PAUSED, readPause } from "../workflows/pause-state.ts";
import { readWorkflow, takeRowsFrom, type WorkflowFile } from "../workflows/read.ts";
import { findWorkflow, type Registration } from "../workflows/register.ts";
import type { Timing } from "../workflows/schedule.ts";
import type { LocalPipeline, MachinePorts } from "./ports.ts";
import { TolerantSource } from "./tolerant-source.ts";

export interface RunSettings {
  /** `apply` takes records in and leaves them. `dry` tries what a run would do next; `check` also tries a file's other rows. */
  mode: "real" | "apply" | "dry" | "check";
  rows?: string | undefined;
  withoutPdf?: boolean | undefined;
  /** Takes the changes in doubt as corrections. */
  acceptChanges?: boolean | undefined;
  /** Takes the file as a new batch. */
  asNew?: boolean | undefined;
  confirm?: Confirm | undefined;
  backfill?: boolean | undefined;
  onBackfill?(count: number): void;
  /** When the console switched it on, if it has not run since. */
  since?: number | undefined;
  /** Set by `serve`, which takes records in only when the workflow's schedule says so. */
  keepsSchedule?: boolean | undefined;
  /** Set where the console has logged who changed the workflow. */
  isLogged?: boolean | undefined;
  /** Without its password. */
  smtp?: string | undefined;
  warn(warning: Problem): void;
}

const isDry = ({ mode }: RunSettings): boolean => mode === "dry" || mode === "check";

/** `run` is a person's request to take records in now, and so are a backfill and `apply` with rows. */
const timingOf = ({ mode, keepsSchedule, rows, backfill }: RunSettings): Timing =>
  backfill ? "now" : keepsSchedule ? "whenDue" : mode === "apply" && !rows ? "later" : "now";

/** Checks a workflow's file, takes in what is new, and works until nothing is due. `tally` observes the pipeline. */
export async function runWorkflow(
  machine: MachinePorts,
  file: string,
  tally: Tally,
  options: RunSettings,
): Promise<Outcome> {
  const { account, disk } = machine;
  const { mode, smtp, warn } = options;
  const workflow = await readWorkflow(file, disk);
  const { settings, placeOf } = workflow;
  if (options.rows) takeRowsFrom(workflow, options.rows, disk);
  const nothing = { summary: tally.summary, entries: [], failedBefore: 0 };

  if (!isDry(options) && (await isPausedAfterSwitch(machine, workflow)))
    throw new ProblemError({ place: basename(file), ...PAUSED });
  if (!settings.enabled) {
    warn({
      ...placeOf("enabled"),
      cause: "The workflow is turned off, so nothing runs.",
      fix: "Set it to true.",
    });
    if (!isDry(options)) await watch(machine, settings);
    if (mode !== "check") return nothing;
  }

  const loaded = await account.load(workflow, options.withoutPdf);
  const registration: Registration = {
    file: disk.storedPath(loaded.file),
    ...(!options.isLogged && { by: machine.user }),
    stillExists: (stored) => !!machine.locate(stored),
    smtp,
    warn,
  };
  const source = await machine.withStore((store) =>
    openSource(account, loaded, async () => {
      const found = store && (await findWorkflow(store, loaded, registration));
      return store && found && { store, workflowId: found.workflow.id };
    }),
  );
  const checked = await checkWorkflow(loaded, source?.description, account.outputs(settings));
  for (const warning of checked.warnings) warn(warning);
  const { engines } = checked;
  const pdfWays = mode === "check" ? await checked.pdfWays() : undefined;
  if (!source) {
    const fix = `Give --rows FILE, or set ${listSources("disjunction", "source.")}.`;
    const problem = { place: basename(file), cause: "No source is named.", fix };
    if (mode !== "check") throw new ProblemError(problem);
    warn({ ...problem, cause: `${problem.cause} The tags were not held against any fields.` });
    return { ...nothing, engines, pdfWays };
  }

  let ofValues: Problem[] = [];
  const runOn =
    (tally: Tally) =>
    async (pipeline: LocalPipeline): Promise<Outcome> => {
      const { unchanged, registered, ...found } = await takeInAndWork(
        machine,
        pipeline,
        { checked, source },
        registration,
        options,
      );
      tally.unchanged = unchanged;
      ofValues = pipeline.warnings?.() ?? [];
      const isFile = !!source.description.file;
      return {
        ...(await outcomeOf(tally, pipeline.ports, registered.workflow.id)),
        ...found,
        engines,
        pdfWays,
        isFile,
        changes: pipeline.changes?.(),
      };
    };
  const outcome = await machine.withPipeline(
    runOn(tally),
    isDry(options) ? { knowsHistory: true } : undefined,
  );
  if (mode !== "check" || !outcome.isFile || outcome.summary.unchanged === 0) {
    for (const warning of ofValues) warn(warning);
    return outcome;
  }

  // Rows that have run are the best test of a template that has changed since.
  const afresh = new Tally();
  const { changes = [] } = await machine.withPipeline(runOn(afresh), {
    knowsHistory: false,
    observe: (entry) => afresh.observe(entry),
  });
  for (const warning of ofValues) warn(warning);
  const named = new Set(outcome.changes?.flatMap(({ action, origin }) => (action === "error" ? origin : [])));
  const failing = changes.filter(({ action, origin }) => action === "error" && !named.has(origin));
  return { ...outcome, faults: failing.map(({ origin, message }) => `${origin}: ${message}`) };
}

async function takeInAndWork(
  machine: MachinePorts,
  { ports, work }: LocalPipeline,
  { checked, source: opened }: ExaminedWorkflow,
  registration: Registration,
  options: RunSettings,
): Promise<TakenIn & Pick<Outcome, "isSourceFailing">> {
  const { mode, warn, backfill, onBackfill, since, asNew, acceptChanges: acceptsChanges } = options;
  const { settings } = checked.version;
  const tolerant = new TolerantSource(opened, ports, warn);
  const { registered, ...taken } = await runIntake(
    ports,
    { checked, source: isFollowed(settings) ? { ...opened, poll: tolerant.poll } : opened },
    registration,
    {
      timing: timingOf(options),
      isDryRun: isDry(options),
      backfill,
      onBackfill,
      since,
      acceptsChanges,
      asNew,
      confirm: isDry(options) ? undefined : options.confirm,
    },
  );

  if (!isDry(options)) {
    const { problem } = (await tolerant.attempt(() => watch(machine, settings))) ?? {};
    if (problem) warn(problem);
    await tolerant.report(registered);
  }
  if (mode !== "apply")
    await work(
      [registered.workflow.id],
      mode === "real" ? () => tolerant.reportIfDue(registered) : undefined,
    );
  if (mode === "real") {
    await tolerant.report(registered);
    // The next run sweeps again.
    if (usesStaging(checked.version)) await machine.account.removeStrays(ports.store).catch(() => {});
  }
  return { ...taken, registered, isSourceFailing: tolerant.hasFailed };
}

const watch = async ({ account, clock }: MachinePorts, settings: Workflow): Promise<Watching | undefined> =>
  sourceKindOf(settings).watch?.(settings, account.sources(settings), clock.now());

/** Logs that the workflow was turned on or off, and says whether it is paused. */
const isPausedAfterSwitch = (
  { withStore, disk, clock, user: by }: MachinePorts,
  { file, settings }: WorkflowFile,
): Promise<boolean> =>
  withStore(async (store) => {
    if (!store) return false;
    const workflows = await allMatches(store, "workflows");
    const known =
      workflows.find((one) => one.file === disk.storedPath(file)) ??
      workflows.find((one) => one.name === settings.name);
    if (known) await noteSwitch({ store, clock }, { workflowId: known.id, by }, settings.enabled);
    return (await readPause(store)).holds(known?.id ?? "");
  });
