import { basename } from "node:path";
import { type Problem, ProblemError } from "../../schemas/problem.ts";
import type { Version } from "../../schemas/stored.ts";
import type { Definition } from "../../schemas/stored-deployment.ts";
import { FORMAT_VERSION } from "../../schemas/stored-document.ts";
import { type Actor, requireAdmin, requireEditor } from "../core/access.ts";
import type { Disk } from "../core/ports/files.ts";
import { fileOf, storeFiles } from "../definitions/definitions.ts";
import { identify, type Naming } from "../definitions/identity.ts";
import { storedPath } from "../definitions/neighbours.ts";
import { redefine } from "../definitions/redefine.ts";
import type { Confirm, Polled } from "../intake/source.ts";
import { forecastIntake } from "../operations/forecast/dry-run.ts";
import type { Outcome } from "../operations/log/outcome.ts";
import { isFollowed } from "../sources/index.ts";
import { type ExaminedWorkflow, examineWorkflow } from "../workflows/examine.ts";
import { TERRAFORM } from "../workflows/history.ts";
import { refuseTakenClaims } from "../workflows/intake.ts";
import { decoded } from "../workflows/parse.ts";
import { PAUSED, readPause } from "../workflows/pause-state.ts";
import { readWorkflow, takeRowsFrom, workflowIn } from "../workflows/read.ts";
import { listed } from "../workflows/roster.ts";
import { takeFrom } from "./poll.ts";
import { type DeploymentPorts, registrationOf } from "./ports.ts";

export interface ApplyOptions extends Naming {
  rows?: string | undefined;
  backfill?: boolean | undefined;
  acceptChanges?: boolean | undefined;
  asNew?: boolean | undefined;
  confirm?: Confirm | undefined;
  onBackfill?(count: number): void;
  warn(warning: Problem): void;
}

/** A workflow's file on an admin's machine, as the deployment would hold it. */
async function draft({ store }: DeploymentPorts, actor: Actor, path: string, disk: Disk, naming: Naming) {
  const local = await readWorkflow(path, disk);
  const { id, owner, existing } = await identify(store, local, naming);
  const team = await listed(store, id);
  if (team) requireEditor(actor, team, `change the workflow "${id}"`);
  if (owner !== (team?.owner ?? actor.address)) requireAdmin(actor, `have a workflow act as ${owner}`);
  const bytes = await disk.readFile(path);
  const files = new Map<string, Uint8Array>();
  const read = async (name: string): Promise<Uint8Array> => {
    const content = await local.neighbours.read(name);
    files.set(name, content);
    return content;
  };
  const workflow = workflowIn(bytes, fileOf(id), { ...local.neighbours, storedPath, read }, basename(path));
  return {
    id,
    by: actor.address,
    owner,
    existing,
    workflow,
    files,
    text: decoded(bytes) ?? "",
    neighbours: { ...local.neighbours, storedPath },
  };
}

type Draft = Awaited<ReturnType<typeof draft>>;

async function checkDraft(
  { store, accountOf }: DeploymentPorts,
  { id, owner, workflow, neighbours }: Draft,
  disk: Disk,
  { rows, warn }: ApplyOptions,
): Promise<ExaminedWorkflow> {
  const account = accountOf(owner);
  const { settings, placeOf } = workflow;
  if (rows) takeRowsFrom(workflow, rows, disk);
  const loaded = await account.load(workflow);
  if (settings.schedule !== undefined && !isFollowed(settings) && !rows) {
    throw new ProblemError({
      ...placeOf("schedule"),
      cause: "A deployment cannot read a file of rows again when the time comes.",
      fix: "Use a Google sheet as the source, or remove schedule and apply the file when it is due.",
    });
  }
  // Through these neighbours, a file of rows is read without becoming part of the definition.
  const examined = await examineWorkflow(account, { ...loaded, neighbours }, { store, workflowId: id });
  const { checked, source } = examined;
  await refuseTakenClaims(store, checked, source.description.claims, id, registrationOf(store, id, warn));
  for (const warning of checked.warnings) warn(warning);
  return examined;
}

/** Names every problem that the deployment would have with a workflow's file, as its owner, and what applying it would do. Stores nothing. */
export async function checkFor(
  ports: DeploymentPorts,
  actor: Actor,
  path: string,
  disk: Disk,
  options: ApplyOptions,
): Promise<Pick<Outcome, "engines" | "pdfWays" | "changes"> & Polled> {
  const drafted = await draft(ports, actor, path, disk, options);
  const { id, owner } = drafted;
  const examined = await checkDraft(ports, drafted, disk, options);
  const fileLoader = (version: Version) => ports.accountOf(owner).fileLoader(version);
  const since = (await ports.store.get("intakes", id))?.since;
  const forecast = await forecastIntake(
    { ...ports, fileLoader },
    examined,
    registrationOf(ports.store, id, options.warn),
    { since },
  );
  return { ...forecast, engines: examined.checked.engines, pdfWays: await examined.checked.pdfWays() };
}

export interface Applied extends Partial<Polled> {
  id: string;
  owner: string;
  isEnabled: boolean;
  /** When its schedule next takes records in. */
  scheduledAt?: number | undefined;
}

/** Checks a workflow's file, stores it with the files that it names, and takes in what is new. */
export async function applyTo(
  ports: DeploymentPorts,
  actor: Actor,
  path: string,
  disk: Disk,
  options: ApplyOptions,
): Promise<Applied> {
  const { warn, backfill, onBackfill, asNew, confirm, acceptChanges: acceptsChanges } = options;
  const drafted = await draft(ports, actor, path, disk, options);
  const { id, owner, existing, workflow } = drafted;
  // Terraform cannot ask for a backfill, so the same file may be applied for that.
  if (
    existing?.managedBy === "terraform" &&
    (existing.text.replace(/\r\n?/g, "\n") !== drafted.text || existing.owner !== owner)
  ) {
    const fix = "Change it in Terraform's workflows variable, or give this one another --id.";
    throw new ProblemError({ place: basename(path), cause: `Terraform manages the workflow "${id}".`, fix });
  }
  const applied = { id, owner, isEnabled: workflow.settings.enabled };
  // Stopping a workflow must work even when its source or its templates are gone.
  if (!applied.isEnabled) {
    await define(ports, drafted, existing?.files ?? []);
    return applied;
  }
  const examined = await checkDraft(ports, drafted, disk, options);
  const isWantedNow = backfill || !isFollowed(workflow.settings);
  // A form's or a sheet's workflow can be corrected during a pause, since the first poll after it catches up.
  const paused = (await readPause(ports.store)).holds(id) && { place: basename(path), ...PAUSED };
  if (paused && isWantedNow) throw new ProblemError(paused);
  const onAccepted = async (): Promise<void> =>
    define(ports, drafted, await storeFiles(ports.blobs, drafted.files));
  if (paused) {
    await onAccepted();
    warn(paused);
    return applied;
  }
  const timing = isWantedNow ? "now" : "later";
  const intake = { timing, backfill, onBackfill, acceptsChanges, asNew, confirm, onAccepted, warn } as const;
  return { ...applied, ...(await takeFrom(ports, id, examined, intake)) };
}

function define(
  { store, blobs, clock }: DeploymentPorts,
  { id, by, owner, text, existing }: Draft,
  files: Definition["files"],
): Promise<void> {
  const definition: Definition =
    existing?.managedBy === "terraform"
      ? existing
      : { id, format: FORMAT_VERSION, owner, text, files, managedBy: "command" };
  return store.transact(async (transaction) => {
    await redefine(transaction, definition, { blobs, clock, by: definition === existing ? TERRAFORM : by });
  });
}
