import { afterAll, beforeAll, describe } from "vitest";
import { needsEmulators } from "../support/emulators.ts";
import { type Artifact, scratchArtifact } from "./harness/artifact.ts";
import { type Stack, startStack } from "./harness/stack.ts";
import { api } from "./suites/api.ts";
import { approval } from "./suites/approval.ts";
import { contents } from "./suites/artifact.ts";
import { burst } from "./suites/burst.ts";
import { commands } from "./suites/commands.ts";
import { consoleService } from "./suites/console.ts";
import { crashes } from "./suites/crashes.ts";
import { deliveries } from "./suites/deliveries.ts";
import { deploy } from "./suites/deploy.ts";
import { guards } from "./suites/guards.ts";
import { handover } from "./suites/handover.ts";
import { journey } from "./suites/journey.ts";
import { loading } from "./suites/loading.ts";
import { stacks } from "./suites/stacks.ts";

// One file, so that all share one build, and one start of the emulators and the functions.
let built: Artifact;
beforeAll(async () => {
  built = await scratchArtifact();
});
afterAll(() => built?.stop());

contents(() => built);

describe.skipIf(!needsEmulators())("the built functions on Google's emulators", { timeout: 180_000 }, () => {
  let stack: Stack;
  beforeAll(async () => {
    stack = await startStack({ built, longestPauseMs: 200 });
  });
  afterAll(() => stack?.stop());

  for (const suite of [
    deliveries,
    loading,
    crashes,
    guards,
    commands,
    deploy,
    handover,
    approval,
    stacks,
    api,
    consoleService,
    burst,
    journey,
  ])
    suite(() => stack);
});
