import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import type { Store } from "../../../app/core/ports/store.ts";
import type { HandoverPorts, Upload } from "../../../app/operations/ports.ts";
import { checkAs } from "../../../app/workflows/examine.ts";
import { usesGoogle } from "../../../app/workflows/needs.ts";
import { readWorkflow } from "../../../app/workflows/read.ts";
import { UPLOADS } from "../../../schemas/console.ts";
import { type Problem, ProblemError } from "../../../schemas/problem.ts";
import { filesUnder } from "../../local/old-files.ts";
import { explainDatabaseError, openDatabase, whenFree } from "../../local/sqlite/database.ts";
import { COMPACT_TERMS } from "../../local/sqlite/search-schema.ts";
import { localAccount } from "../shared/local-account.ts";
import { type JobOptions, withJob } from "./jobs.ts";
import type { Machine } from "./machine.ts";
import { withLocalPipeline } from "./pipeline.ts";
import { WorkingFolder } from "./working-folder.ts";

/** Holds the folder's lock, so it waits for a run to end. */
export const withLocalHandover = <T>(
  options: JobOptions,
  use: (ports: HandoverPorts) => Promise<T>,
): Promise<T> =>
  withJob(options, ({ machine, pipeline }) =>
    withLocalPipeline(machine, pipeline, ({ ports }) =>
      use({
        ...ports,
        hasRivals: false,
        checkAs: (id, account) =>
          checkHere(machine, ports.store, id, {
            account,
            signedIn: localAccount(options.env ?? process.env),
          }),
        // A machine has one sign-in, whichever account is asked for.
        cleanupOf: async () => (await machine.workspace()).cleanup(),
        folder: machine.folder.destination,
        uploads: async () => uploadsIn(machine.folder),
      }),
    ),
  );

function uploadsIn({ blobs, workflows, storedPath }: WorkingFolder): Upload[] {
  const at = ({ path }: { path: string }): Upload => ({
    place: storedPath(path),
    read: () => readFile(path),
  });
  return [
    ...filesUnder(workflows)
      .filter(({ path }) => !path.endsWith(".yaml"))
      .map(at),
    ...filesUnder(join(blobs, UPLOADS.folder)).map((file) => ({ ...at(file), remove: () => rm(file.path) })),
  ];
}

async function checkHere(
  machine: Machine,
  store: Store,
  workflowId: string,
  { account, signedIn }: { account: string; signedIn: string },
): Promise<readonly Problem[]> {
  const stored = await store.get("workflows", workflowId);
  const workflow = await readWorkflow(machine.folder.fullPath(stored?.file ?? ""), machine.disk);
  const { settings } = workflow;
  if (usesGoogle(settings) && account !== signedIn) {
    throw new ProblemError({
      place: "",
      cause: `On one machine a workflow acts as whoever is signed in, and that is ${signedIn}.`,
      fix: `Run paperline auth login as ${account} first.`,
      inConsole: { fix: `Sign in with Google as ${account} first, under Account.`, leadsTo: "account" },
    });
  }
  return checkAs(machine, await machine.load(workflow, true), { store, workflowId });
}

/** SQLite keeps what was deleted in its free pages, its log and its search index, until they are written over. */
export async function scrubStore(dir: string): Promise<void> {
  const { store } = new WorkingFolder(dir);
  const database = await openDatabase(store);
  try {
    await whenFree(() => database.exec(`${COMPACT_TERMS}; VACUUM; PRAGMA wal_checkpoint(TRUNCATE);`));
  } catch (error) {
    throw explainDatabaseError(error, store);
  } finally {
    database.close();
  }
}
