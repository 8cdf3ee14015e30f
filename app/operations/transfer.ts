import { type Problem, ProblemError, placed } from "../../schemas/problem.ts";
import { FORMAT_VERSION } from "../../schemas/stored-document.ts";
import { type Actor, requireAdmin } from "../core/access.ts";
import { problemsOf } from "../core/failures.ts";
import { redefine } from "../definitions/redefine.ts";
import { logChange, transferred } from "../workflows/history.ts";
import { addressFrom, type Listed, workflowNamed } from "../workflows/roster.ts";
import type { HandoverPorts } from "./ports.ts";
import { carryOver } from "./work-under-way.ts";

export interface Transferring {
  workflow: string;
  to: string;
  /** Only checks. */
  dryRun?: boolean | undefined;
}

export interface Transferred {
  id: string;
  from: string;
  to: string;
  /** Entries that were waiting or in doubt, and now go on. */
  resumed: number;
  /** Mails whose fate the former owner's mailbox has not told, by entry. They are not sent again. */
  inDoubt: Problem[];
  warnings: readonly Problem[];
}

/**
 * The log, the numbers and the source's cursor hang on the workflow's id, and so are not touched. Doing it
 * again finishes what a crash, or a change of owner by Terraform, has left.
 */
export async function transfer(
  ports: HandoverPorts,
  actor: Actor,
  asked: Transferring,
): Promise<Transferred> {
  requireAdmin(actor, "transfer a workflow");
  const workflow = await workflowNamed(ports.store, actor, asked.workflow);
  const { id, owner: from } = workflow;
  const to = addressFrom(asked.to);
  const refusal = (cause: string, fix: string) =>
    new ProblemError({ place: asked.workflow, cause, fix, inConsole: { place: "" } });
  if (workflow.state === "removed")
    throw refusal("It has been removed from the deployment.", "Apply it again, with the new owner.");
  if (workflow.managedBy === "terraform" && from !== to && !asked.dryRun) {
    throw new ProblemError({
      place: asked.workflow,
      cause: "Terraform manages it, and would give it back.",
      fix: "Check the new owner with --dry-run, change the owner in Terraform, and then run this again.",
      inConsole: { place: "", fix: "Have its owner changed in Terraform first, and then transfer it again." },
    });
  }
  const warnings = await ports.checkAs(id, to).catch((error) => {
    throw placed(`as ${to}`, new ProblemError(problemsOf(error), { cause: error }));
  });
  const result = { id, from, to, warnings };
  if (asked.dryRun) return { ...result, resumed: 0, inDoubt: [] };
  if (from !== to) await changeOwner(ports, actor, workflow, to);
  return { ...result, ...(await carryOver(ports, id, to)) };
}

const changeOwner = (
  { store, blobs, clock }: HandoverPorts,
  { address: by }: Actor,
  { id, owner: from }: Listed,
  to: string,
): Promise<void> =>
  store.transact(async (transaction) => {
    const [definition, team] = [await transaction.get("definitions", id), await transaction.get("teams", id)];
    const editors = team?.editors.filter((address) => address !== to && address !== from) ?? [];
    const owner = definition ? undefined : to;
    transaction.set("teams", id, { ...team, id, format: FORMAT_VERSION, editors, owner });
    if (definition) await redefine(transaction, { ...definition, owner: to }, { blobs, clock, by });
    else await logChange(transaction, { workflowId: id, by, at: clock.now() }, transferred(from, to));
  });
