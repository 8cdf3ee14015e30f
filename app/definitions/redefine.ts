import { fixAt, type Problem, ProblemError } from "../../schemas/problem.ts";
import type { Definition, Intake } from "../../schemas/stored-deployment.ts";
import { FORMAT_VERSION } from "../../schemas/stored-document.ts";
import type { Blobs } from "../core/ports/blobs.ts";
import type { Transaction } from "../core/ports/store.ts";
import type { SweepPorts } from "../entries/ports.ts";
import { created, type Deed, logChange, switched, transferred } from "../workflows/history.ts";
import { outlineOf } from "../workflows/outline.ts";
import { sourceIn, workflowOf } from "./definitions.ts";
import { hashOfDefinition, keptOf } from "./health.ts";

type Context = Pick<SweepPorts, "blobs" | "clock"> & { by: string };

/** Follows a definition from now on, and logs how it differs from the last. */
export async function follow(
  transaction: Transaction,
  definition: Definition,
  { blobs, clock, by }: Context,
): Promise<Intake> {
  const { id } = definition;
  const before = await transaction.get("intakes", id);
  const after = intakeFor(definition, before, blobs, clock.now());
  transaction.set("intakes", id, after);
  await logChange(transaction, { workflowId: id, by, at: clock.now() }, ...deeds(definition, before, after));
  return after;
}

export function redefine(
  transaction: Transaction,
  definition: Definition,
  context: Context,
): Promise<Intake> {
  transaction.set("definitions", definition.id, definition);
  return follow(transaction, definition, context);
}

function deeds(definition: Definition, before: Intake | undefined, after: Intake): Deed[] {
  if (!before) return [created(after.owner)];
  const isEdited = hashOfDefinition({ ...definition, owner: before.owner }) !== before.digest;
  const edit: Deed = before.isEnabled === after.isEnabled ? { kind: "changed" } : switched(after.isEnabled);
  return [
    ...(isEdited ? [edit] : []),
    ...(before.owner === after.owner ? [] : [transferred(before.owner, after.owner)]),
  ];
}

const NO_SOURCE: Problem = {
  place: "source",
  cause: "It names neither a form nor a sheet, so nothing comes in.",
  fix: "Set source.form or source.sheet.",
  inConsole: fixAt("source", (label) => `Choose one under ${label}.`),
};

/** For a text that cannot be parsed. */
const SAYS_OFF = /\benabled\W+false\b/i;

/** How a new or changed definition is followed from now on. */
function intakeFor(
  definition: Definition,
  before: Intake | undefined,
  blobs: Pick<Blobs, "get">,
  now: number,
): Intake {
  const { id, owner, managedBy } = definition;
  const fresh = {
    id,
    format: FORMAT_VERSION,
    digest: hashOfDefinition(definition),
    owner,
    busyAt: now,
  } as const;
  try {
    const { settings } = workflowOf(definition, blobs);
    const { kind, sourceId } = sourceIn(settings);
    // One that could never be read was meant for this source too.
    const isSameSource = (before?.sourceId ?? sourceId) === sourceId;
    const isSameWatch = before?.sourceId === sourceId && before.owner === owner && !before.watch?.problem;
    const isSameContent =
      before?.digest === hashOfDefinition({ ...definition, owner: before?.owner ?? owner });
    const owedRows = isSameContent ? before?.owedRows : undefined;
    return {
      ...fresh,
      warnings: [],
      kind,
      sourceId,
      isEnabled: settings.enabled,
      since: (isSameSource ? before?.since : undefined) ?? (settings.enabled ? now : undefined),
      dueAt: (kind ?? owedRows) && now,
      owedRows,
      knownFields: before?.knownFields,
      problems: !kind && managedBy === "terraform" ? [NO_SOURCE] : [],
      watch: isSameWatch ? before.watch : undefined,
    };
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    // What was taken in before goes on from its stored version, unless this switches it off.
    return {
      ...fresh,
      warnings: [],
      sourceId: before?.sourceId,
      isEnabled: !!before?.isEnabled && outlineOf(definition.text).isEnabled !== false,
      // Responses that come until it is corrected are its own.
      since: before?.since ?? (SAYS_OFF.test(definition.text) ? undefined : now),
      problems: keptOf(error.problems),
    };
  }
}
