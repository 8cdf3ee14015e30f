import type { Values } from "../../engine/language/fill.ts";
import { type Problem, ProblemError, reworded } from "../../schemas/problem.ts";
import { isRecord } from "../../schemas/stored-entry.ts";
import { RetryableFailure, WaitFailure } from "../core/failures.ts";
import { frozenValues } from "./inputs.ts";
import type { StepContext } from "./ports.ts";
import type { CompiledWorkflow } from "./workflow.ts";

/** Whether the log shows its message. */
const isShown = (error: unknown): error is ProblemError | WaitFailure | RetryableFailure =>
  error instanceof ProblemError || error instanceof WaitFailure || error instanceof RetryableFailure;

/** A record's failure, without the passwords that it may quote. */
export function concealed(error: unknown, values: Values, { secrets }: CompiledWorkflow): unknown {
  if (!secrets || !isShown(error)) return error;
  const hide = (text: string): string => secrets.conceal(text, values);
  const hidden = (one: Problem): Problem => reworded(reworded(one, "cause", hide), "fix", hide);
  // It keeps its class, which says what follows from it.
  return Object.assign(
    error,
    { message: hide(error.message) },
    error instanceof ProblemError
      ? { problems: error.problems.map(hidden) }
      : { problem: hidden(error.problem) },
  );
}

export async function concealedInStep(error: unknown, context: StepContext): Promise<unknown> {
  if (!isShown(error) || !isRecord(context.entry)) return error;
  const workflow = await context.ports.versions.get(context.entry.versionId);
  return workflow.secrets ? concealed(error, await frozenValues(context, workflow), workflow) : error;
}
