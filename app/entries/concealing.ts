import type { Values } from "../../engine/language/fill.ts";
import { ProblemError, reworded } from "../../schemas/problem.ts";
import { isRecord } from "../../schemas/stored-entry.ts";
import { frozenValues } from "./inputs.ts";
import type { StepContext } from "./ports.ts";
import type { CompiledWorkflow } from "./workflow.ts";

/** A record's failure, without the passwords that it may quote. */
export function concealed(error: unknown, values: Values, { secrets }: CompiledWorkflow): unknown {
  if (!secrets || !(error instanceof ProblemError)) return error;
  const hide = (text: string): string => secrets.conceal(text, values);
  // It keeps its class, which says what follows from it.
  return Object.assign(error, {
    message: hide(error.message),
    problems: error.problems.map((one) => reworded(reworded(one, "cause", hide), "fix", hide)),
  });
}

export async function concealedInStep(error: unknown, context: StepContext): Promise<unknown> {
  if (!(error instanceof ProblemError) || !isRecord(context.entry)) return error;
  const workflow = await context.ports.versions.get(context.entry.versionId);
  return workflow.secrets ? concealed(error, await frozenValues(context, workflow), workflow) : error;
}
