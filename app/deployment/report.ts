import { ProblemError } from "../../schemas/problem.ts";
import type { Intake } from "../../schemas/stored-deployment.ts";
import type { Workflow } from "../../schemas/workflow.ts";
import { WaitFailure } from "../core/failures.ts";
import { atSetting } from "../core/key-paths.ts";
import { NO_NEIGHBOURS } from "../definitions/neighbours.ts";
import type { StorePorts } from "../entries/ports.ts";
import type { SourcePorts } from "../intake/source.ts";
import { sourceKindOf } from "../sources/index.ts";
import { storedWorkflow } from "../workflows/stored.ts";

/** Brings a sheet's statuses into line with the store. */
export async function reportTo(
  ports: StorePorts,
  { id, knownFields = [] }: Intake,
  sourcesOf: (settings: Workflow) => SourcePorts,
): Promise<void> {
  const registered = await storedWorkflow(ports.store, id);
  if (!registered) return;
  const { settings } = registered.version;
  try {
    const source = await sourceKindOf(settings).open({
      ...{
        settings,
        knownFields,
        placeOf: atSetting,
        google: sourcesOf(settings),
        neighbours: NO_NEIGHBOURS,
      },
      stored: async () => ({ store: ports.store, workflowId: id }),
    });
    await source.report?.(ports, registered);
  } catch (error) {
    // Every poll reports too, and keeps the reason if that fails.
    if (!(error instanceof WaitFailure || error instanceof ProblemError)) throw error;
  }
}
