import { fixAt, type Problem, ProblemError } from "../../schemas/problem.ts";
import type { OpenContext, Source, SourceContext } from "../intake/source.ts";
import { addressOfSource, isFollowed, listSources, sourceKindOf } from "../sources/index.ts";
import type { AccountPorts } from "./account.ts";
import { type CheckedWorkflow, checkWorkflow, usesOf } from "./check.ts";
import type { LoadedWorkflow } from "./load.ts";

export interface ExaminedWorkflow {
  checked: CheckedWorkflow;
  source: Source;
}

/** Undefined if the workflow names none. Opening only reads. */
export async function openSource(
  account: Pick<AccountPorts, "sources">,
  loaded: LoadedWorkflow,
  stored: OpenContext["stored"],
): Promise<Source | undefined> {
  const { settings } = loaded.version;
  const kind = sourceKindOf(settings);
  if (!loaded.rows && addressOfSource(settings, kind) === undefined) return undefined;
  const { names: knownFields } = await usesOf(loaded);
  return kind.open({ ...loaded, settings, google: account.sources(settings), stored, knownFields });
}

/** Holds a workflow against its source as that is now. Throws every problem that would spoil a whole run. */
export async function examineWorkflow(
  account: AccountPorts,
  loaded: LoadedWorkflow,
  stored: NonNullable<SourceContext["stored"]>,
): Promise<ExaminedWorkflow> {
  const source = await openSource(account, loaded, async () => stored);
  if (!source)
    throw new ProblemError({
      ...loaded.placeOf(),
      cause: "No source is named.",
      fix: `Set ${listSources("disjunction", "source.")}.`,
      inConsole: { place: "", ...fixAt("source", (label) => `Choose one under ${label}.`) },
    });
  const outputs = account.outputs(loaded.version.settings);
  return { source, checked: await checkWorkflow(loaded, source.description, outputs) };
}

/** Checks a stored workflow as an account that need not be its owner, and gives the warnings. */
export async function checkAs(
  account: AccountPorts,
  loaded: LoadedWorkflow,
  stored: NonNullable<SourceContext["stored"]>,
): Promise<readonly Problem[]> {
  const { settings } = loaded.version;
  // A file of rows may be gone, and is read alike by every account.
  const source = isFollowed(settings) ? await openSource(account, loaded, async () => stored) : undefined;
  return (await checkWorkflow(loaded, source?.description, account.outputs(settings))).warnings;
}
