import { describeInConsole } from "../../schemas/console-words.ts";
import { ProblemError } from "../../schemas/problem.ts";
import type { Entry, StoredWorkflow } from "../../schemas/stored.ts";
import { problemsOf, WaitFailure } from "../core/failures.ts";
import type { IntakePorts } from "../entries/ports.ts";
import { NOTHING_POLLED } from "../intake/source.ts";
import { isFollowed, sourceKindOf } from "../sources/index.ts";
import type { ExaminedWorkflow } from "./examine.ts";
import { runIntake } from "./intake.ts";
import type { Registration } from "./register.ts";
import { storedWorkflow } from "./stored.ts";
/** Has the sources that can be asked read the rows of these failed records again. Gives what reports to each. */
export async function rereadFailed(
  ports: IntakePorts,
  failed: readonly Entry[],
  examine: (workflow: StoredWorkflow) => Promise<ExaminedWorkflow>,
  registrationOf: (workflow: StoredWorkflow) => Registration,
): Promise<(() => Promise<void>)[]> {
  const reports: (() => Promise<void>)[] = [];
  for (const workflowId of new Set(failed.map((entry) => entry.workflowId))) {
    const known = await storedWorkflow(ports.store, workflowId);
    if (
      !known ||
      !isFollowed(known.version.settings) ||
      sourceKindOf(known.version.settings).topic !== "sheets"
    )
      continue;
    const registration = registrationOf(known.workflow);
    try {
      const examined = await examine(known.workflow);
      // Rows that are Ready are for the next run.
      const source = { ...examined.source, poll: async () => NOTHING_POLLED };
      const { registered } = await runIntake(ports, { ...examined, source }, registration, {
        timing: "later",
      });
      const own = failed.filter((entry) => entry.workflowId === workflowId);
      await examined.source.reread?.({ ...ports, lookUp: examined.checked.lookUp }, registered, own);
      reports.push(async () => examined.source.report?.(ports, registered));
    } catch (error) {
      if (!(error instanceof ProblemError || error instanceof WaitFailure)) throw error;
      const told = (why: string): string =>
        `Its rows could not be read again, so they are retried as they came in. ${why}`;
      const inConsole = { cause: told(describeInConsole(problemsOf(error))) };
      registration.warn({ place: known.workflow.name, cause: told(error.message), fix: "", inConsole });
    }
  }
  return reports;
}
