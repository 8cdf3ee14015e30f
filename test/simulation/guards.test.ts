import { afterAll, beforeAll, expect, test } from "vitest";
import { GUARDS } from "./guards/index.ts";
import { catchWithout, openSimulator, type Simulator } from "./run/pool.ts";

let simulator: Simulator;
beforeAll(async () => {
  simulator = await openSimulator();
});
afterAll(() => simulator?.close());

/** Few schedules catch these, so the search begins at one that has. */
const FIRST_SEEDS = {
  "create-if-absent": 24,
  claim: 169,
  "earlier-revision": 239,
  "copy-id": 227,
  "gmail-sending": 69,
};

// It searches for a seed, since any change to the product may change what a given one does.
test.each(Object.keys(GUARDS))(
  "without the guard %s, some schedule breaks a promise",
  async (guard) => {
    expect(
      await catchWithout(simulator, guard, { from: FIRST_SEEDS[guard] ?? 1, seeds: 2000, jobs: 1 }),
      guard,
    ).toBeDefined();
  },
  20 * 60_000,
);
