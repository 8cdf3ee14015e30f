import { afterAll, beforeAll, expect, test } from "vitest";
import { FAULTS } from "./machine/chaos.ts";
import { type Outcome, openSimulator, type Simulator, totalCounts } from "./run/pool.ts";

const SEEDS = 600;
const TIME_LIMIT_MS = 25 * 60_000;

let simulator: Simulator;
let outcomes: Outcome[];
beforeAll(async () => {
  simulator = await openSimulator();
  // In one process, which pays only once for compiling the code.
  outcomes = await simulator.run({ from: 1, seeds: SEEDS, jobs: 1 });
}, TIME_LIMIT_MS);
afterAll(() => simulator?.close());

test("no schedule breaks a promise (replay one with npm run simulate -- --from SEED --seeds 1 --trace)", () => {
  expect(outcomes).toHaveLength(SEEDS);
  expect(outcomes.flatMap(({ seed, violations }) => violations.map((one) => ({ seed, ...one })))).toEqual([]);
});

test("every kind of fault, edit and ending occurs", () => {
  expect(Object.keys(totalCounts(outcomes))).toEqual(
    expect.arrayContaining([
      ...FAULTS,
      ...["message reordered", "worker thawed", "notification", "outage", "entries approved"],
      ...["authorisation revoked", "authorisation restored", "row made Ready again", "sheet rearranged"],
      "new row corrected",
      ...["response", "form", "sheet", "template", "workflow"].map((what) => `${what} edited`),
      ...["limit", "plan", "mail", "gmail"].map((quota) => `quota exhausted: ${quota}`),
      "ended as Success",
      ...["address", "delivery unknown"].map((why) => `ended as Error: ${why}`),
      ...["Free limit", "No generation conditions", "Replaced by an edit"].map(
        (why) => `ended as Skipped: ${why}`,
      ),
    ]),
  );
});

test("a seed gives the same trace in a fresh process as after other seeds", async () => {
  for (const { seed, digest } of outcomes.slice(-8)) {
    simulator.stopWorkers();
    expect(await simulator.run({ from: seed, seeds: 1, jobs: 1 })).toMatchObject([{ digest }]);
  }
  expect(new Set(outcomes.map(({ digest }) => digest)).size).toBe(SEEDS);
});
