import type { LoadFile } from "../../engine/language/embeds.ts";
import type { Problem } from "../../schemas/problem.ts";
import type { Entry, StoredWorkflow, Version } from "../../schemas/stored.ts";
import type { Definition } from "../../schemas/stored-deployment.ts";
import type { Actor } from "../core/access.ts";
import { lostFromStore } from "../core/failures.ts";
import { allMatches } from "../core/paging.ts";
import { fileOf, workflowOf } from "../definitions/definitions.ts";
import { decide, type Ruling } from "../operations/decide.ts";
import type { RecordChange } from "../operations/forecast/changes.ts";
import type { Remaking } from "../operations/remake.ts";
import { remake } from "../operations/remake.ts";
import { type Chosen, retry } from "../operations/retry.ts";
import { sweep } from "../pipeline/sweep.ts";
import type { ExaminedWorkflow } from "../workflows/examine.ts";
import { checkAs } from "../workflows/examine.ts";
import { unpaused } from "../workflows/pause-state.ts";
import type { Renewal } from "../workflows/renew.ts";
import { renewalFromFiles } from "../workflows/renew.ts";
import { rereadFailed } from "../workflows/reread.ts";
import { examineDefinition } from "./poll.ts";
import type { DeploymentPorts } from "./ports.ts";
import { registrationOf } from "./ports.ts";

/** Has the functions take up what is due in these workflows. */
export async function wake(ports: DeploymentPorts, workflowIds: readonly string[]): Promise<void> {
  await sweep(ports, await unpaused(ports.store, workflowIds));
}

async function renewalIn(
  ports: DeploymentPorts,
  warn: (warning: Problem) => void,
  isRemake = false,
): Promise<Renewal> {
  const definitions = new Map(
    (await allMatches(ports.store, "definitions")).map((one) => [fileOf(one.id), one]),
  );
  return renewalFromFiles(ports, {
    locate: (file) => (definitions.has(file) ? file : undefined),
    load(file) {
      const definition = definitions.get(file) as Definition;
      return ports.accountOf(definition.owner).load(workflowOf(definition, ports.blobs));
    },
    smtp: undefined,
    warn,
    isRemake,
  });
}

/** Gives the workflows to wake. */
export async function retryIn(
  ports: DeploymentPorts,
  chosen: Chosen,
  warn: (warning: Problem) => void,
): Promise<string[]> {
  const { store } = ports;
  async function examine({ id }: StoredWorkflow): Promise<ExaminedWorkflow> {
    const definition = await store.get("definitions", id);
    if (!definition) throw lostFromStore("The workflow");
    return examineDefinition(ports, definition);
  }
  const reread = async (failed: readonly Entry[]) =>
    void (await rereadFailed(ports, failed, examine, ({ id }) => registrationOf(store, id, warn)));
  return retry(ports, chosen, await renewalIn(ports, warn), warn, { hasRivals: true, reread });
}

/** Gives the workflows to wake. */
export const remakeIn = async (
  ports: DeploymentPorts,
  asked: Remaking,
  warn: (warning: Problem) => void,
): Promise<string[]> => remake(ports, asked, await renewalIn(ports, warn, true), warn);

/** What `act` and the steps after it would do. It gives the workflows to work on. */
export async function forecastIn(
  ports: DeploymentPorts,
  act: (ports: DeploymentPorts) => Promise<readonly string[]>,
): Promise<RecordChange[]> {
  const fileLoader =
    (version: Version): LoadFile =>
    async (file) => {
      const owner = (await ports.store.get("definitions", version.workflowId))?.owner ?? "";
      return ports.accountOf(owner).fileLoader(version)(file);
    };
  const dry = (await import("../operations/forecast/dry-run.ts")).dryRun({ ...ports, fileLoader });
  await dry.work(await act({ ...dry.ports, accountOf: ports.accountOf, bus: { async publish() {} } }));
  return dry.changes();
}

/** Gives the workflows to wake. */
export async function decideIn(
  ports: DeploymentPorts,
  actor: Actor,
  chosen: readonly string[] | "held",
  ruling: Ruling,
): Promise<string[]> {
  return reported(ports, await decide(ports, actor, chosen, ruling));
}

/** No step follows a rejection or its undoing, so none would bring it to the sheet. */
export async function reported(ports: DeploymentPorts, workflowIds: string[]): Promise<string[]> {
  const intakes = await ports.store.getMany("intakes", workflowIds);
  await ports.bus.publish(
    intakes.flatMap((intake) =>
      intake?.kind === "sheets" ? { topic: "report", workflowId: intake.id } : [],
    ),
  );
  return workflowIds;
}

/** Has a workflow's backlog routed, and its source polled. */
export async function wakeWorkflow({ store, bus }: DeploymentPorts, workflowId: string): Promise<void> {
  const { kind, sourceId } = (await store.get("intakes", workflowId)) ?? {};
  await bus.publish([
    { topic: "route", workflowId },
    ...(kind && sourceId ? [{ topic: kind, sourceId }] : []),
  ]);
}

/** The warnings of a stored workflow, checked as an account that need not be its owner. */
export async function checkDefinitionAs(
  { store, blobs, accountOf }: DeploymentPorts,
  workflowId: string,
  address: string,
): Promise<readonly Problem[]> {
  const definition = await store.get("definitions", workflowId);
  if (!definition) throw lostFromStore("The workflow");
  const account = accountOf(address);
  return checkAs(account, await account.load(workflowOf(definition, blobs)), { store, workflowId });
}
