import fc from "fast-check";
import { afterAll, vi } from "vitest";

fc.configureGlobal({ seed: Number(process.env.PAPERLINE_TEST_SEED ?? 20270301) });

// Test files share a process, so each leaves the environment as it found it.
const before = { ...process.env };
afterAll(async () => {
  // A module that a closed console is still loading would be broken for every later file.
  await vi.dynamicImportSettled();

  vi.unstubAllEnvs();
  for (const name of Object.keys(process.env)) if (!(name in before)) delete process.env[name];
  Object.assign(process.env, before);
});
