import { isDeepStrictEqual } from "node:util";
import { type Problem, ProblemError } from "../../schemas/problem.ts";
import { FORMAT_VERSION, type StoredWorkflow, type Version } from "../../schemas/stored.ts";
import { idOf } from "../core/hash.ts";
import { allMatches } from "../core/paging.ts";
import type { Store } from "../core/ports/store.ts";
import { emailIdsAfter } from "../deliveries/email/ids.ts";
import type { IntakePorts } from "../entries/ports.ts";
import type { Registered } from "../intake/source.ts";
import { followedIdOf } from "../sources/index.ts";
import type { LoadedWorkflow } from "./load.ts";
import { noteVersion } from "./local-changes.ts";
import { storedWorkflow } from "./stored.ts";

export interface Registration {
  /** The workflow's file, as a stored path. */
  file: string;
  /** Set where workflows have ids, so that none need be recognised. */
  id?: string;
  /** Who runs it, where no definition's change is logged instead. */
  by?: string;
  stillExists(file: string): boolean | Promise<boolean>;
  /** Whether its messages may name that other workflow. Unset where all are one person's. */
  mayName?(id: string): Promise<boolean>;
  smtp: string | undefined;
  warn(warning: Problem): void;
}

/**
 * The stored workflow that a file stands for. Taking it for a new one would make every document again, and
 * taking another for it would replace that one's documents.
 */
export async function findWorkflow(
  store: Store,
  loaded: LoadedWorkflow,
  { file, id, stillExists }: Registration,
): Promise<Registered | undefined> {
  if (id !== undefined) return storedWorkflow(store, id);
  const workflows = await allMatches(store, "workflows");
  const versions = await store.getMany(
    "versions",
    workflows.map(({ versionId }) => versionId),
  );
  const all = workflows.map((workflow, index) => ({ workflow, version: versions[index] as Version }));
  const { name, settings } = loaded.version;
  const likeness = (version: Version): string =>
    idOf(
      version.settings.documents.map(({ template }) => template),
      followedIdOf(version.settings),
    );
  const exist = await Promise.all(workflows.map((workflow) => stillExists(workflow.file)));
  const moved = all.filter((_, index) => !exist[index]);
  const same =
    all.find(({ workflow }) => workflow.file === file) ??
    moved.find(({ version }) => version.name === name) ??
    moved.find(
      ({ version }) =>
        !(settings.name && version.settings.name) && likeness(version) === likeness(loaded.version),
    );
  const namesake = all.find(({ version }) => settings.name !== undefined && version.settings.name === name);
  if (same || !namesake) return same;
  if (isDeepStrictEqual(namesake.version.settings, JSON.parse(JSON.stringify(settings)))) return namesake;
  throw new ProblemError({
    ...loaded.placeOf("name"),
    cause: `Another workflow of this name has run in this working folder: ${namesake.workflow.file}, as seen from there.`,
    fix: "Give this one another name or, if it replaces that one, remove that file.",
  });
}

/** Stores the workflow as it is now. `own` is what its source keeps on it. */
export async function saveWorkflow(
  { store, versions, clock }: IntakePorts,
  loaded: LoadedWorkflow,
  known: Registered | undefined,
  { file, id: fixedId, smtp, by }: Registration,
  own: Partial<StoredWorkflow>,
): Promise<Registered> {
  const { name, settings } = loaded.version;
  const id = known?.workflow.id ?? fixedId ?? (await unusedId(store, name));
  const server = smtp ?? known?.workflow.smtp;

  const emailIds = emailIdsAfter(known?.version, settings.emails);
  const version = await versions.save(
    {
      ...loaded.version,
      workflowId: id,
      emailIds,
      delivery: smtp || (server && settings.mailer === "auto") ? "smtp" : loaded.version.delivery,
    },
    loaded.files,
    known?.version.id,
  );
  const workflow: StoredWorkflow = {
    ...known?.workflow,
    id,
    format: FORMAT_VERSION,
    name,
    file,
    versionId: version.id,
    smtp: server,
    delivery: version.delivery,
    ...own,
  };
  if (idOf(workflow) !== idOf(known?.workflow))
    await store.transact(async (transaction) => {
      // A rival poll may have moved the schedule on.
      const schedule = settings.schedule ? (await transaction.get("workflows", id))?.schedule : undefined;
      transaction.set("workflows", id, { ...workflow, schedule });
      if (by)
        await noteVersion(transaction, { workflowId: id, by, at: clock.now() }, known?.version, version);
    });
  return { workflow, version };
}

async function unusedId(store: Store, name: string): Promise<string> {
  let count = 0;
  while (await store.get("workflows", idOf(name, count))) count++;
  return idOf(name, count);
}
