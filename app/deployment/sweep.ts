import type { CloudMessage } from "../../schemas/events.ts";
import { describeProblem } from "../../schemas/problem.ts";
import type { Definition, Intake } from "../../schemas/stored-deployment.ts";
import { FORMAT_VERSION } from "../../schemas/stored-document.ts";
import { allMatches } from "../core/paging.ts";
import type { Bus } from "../core/ports/bus.ts";
import { type Alarm, hashOfDefinition, pollTopicOf } from "../definitions/health.ts";
import type { SweepPorts } from "../entries/ports.ts";
import { SWEEP_SLACK_MS } from "../intake/polling.ts";
import { aggregate } from "../operations/log/aggregation.ts";
import { upgradeStore } from "../operations/upgrade.ts";
import { sweep } from "../pipeline/sweep.ts";
import { TERRAFORM } from "../workflows/history.ts";
import { readPause } from "../workflows/pause-state.ts";

/** A sweep has other work too, and the next goes on from there. */
const UPGRADED_PAGES = 25;

/** Notices changed definitions, asks for the polls that are due, and wakes the steps that are. */
export async function sweepDeployment(
  ports: SweepPorts & { bus: Bus<CloudMessage> },
  alarm: Alarm,
): Promise<void> {
  const { store, bus, clock } = ports;
  await upgradeStore(ports, UPGRADED_PAGES);
  const definitions = await allMatches(store, "definitions");
  const stored = await store.getMany(
    "intakes",
    definitions.map(({ id }) => id),
  );
  const pause = await readPause(store);
  const enabled: Intake[] = [];
  for (const [index, definition] of definitions.entries()) {
    const known = stored[index];
    const intake =
      known?.digest === hashOfDefinition(definition) ? known : await notice(definition, ports, alarm);
    if (intake?.isEnabled && !pause.holds(intake.id)) enabled.push(intake);
  }
  const polls = new Map<string, CloudMessage>();
  for (const intake of enabled) {
    const { sourceId, dueAt = 0 } = intake;
    const topic = pollTopicOf(intake);
    if (topic && sourceId && dueAt <= clock.now() + SWEEP_SLACK_MS) polls.set(sourceId, { topic, sourceId });
  }
  await bus.publish([...polls.values()]);
  await sweep(
    ports,
    enabled.map(({ id }) => id),
  );
  const faults = enabled.flatMap(({ id, problems: [first] }) =>
    first ? [[id, describeProblem(first)] as const] : [],
  );
  const summaries = await aggregate(ports, new Map(faults));
  await bus.publish(summaries.map((digestId): CloudMessage => ({ topic: "email", digestId })));
  await store.transact(async (transaction) =>
    transaction.set("deployments", "sweep", { id: "sweep", format: FORMAT_VERSION, at: clock.now() }),
  );
}

/** Every other change of a definition is followed in its own transaction, so this one is Terraform's. */
async function notice(
  { id }: Definition,
  { store, blobs, clock }: SweepPorts,
  alarm: Alarm,
): Promise<Intake | undefined> {
  // Few sweeps meet a change, so the others need not load the workflow's parser.
  const { follow } = await import("../definitions/redefine.ts");
  const intake = await store.transact(async (transaction) => {
    const [definition, before] = [
      await transaction.get("definitions", id),
      await transaction.get("intakes", id),
    ];
    if (!definition || before?.digest === hashOfDefinition(definition)) return definition && before;
    return follow(transaction, definition, { blobs, clock, by: TERRAFORM });
  });
  if (intake?.problems.length) alarm("source_failing", id);
  return intake;
}
