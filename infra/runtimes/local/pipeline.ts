import { rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { driveIdOf } from "../../../app/core/places.ts";
import type { Store } from "../../../app/core/ports/store.ts";
import { registryIn } from "../../../app/core/registry.ts";
import type { Ports } from "../../../app/entries/ports.ts";
import { reclaim } from "../../../app/lifecycle/reclaim.ts";
import type { LocalPipeline } from "../../../app/local/ports.ts";
import type { DryRun } from "../../../app/operations/forecast/dry-run.ts";
import { dryRun } from "../../../app/operations/forecast/dry-run.ts";
import { handle } from "../../../app/pipeline/handle.ts";
import { withRecovery } from "../../../app/pipeline/recover.ts";
import { refilling } from "../../../app/pipeline/refill.ts";
import { sweep } from "../../../app/pipeline/sweep.ts";
import { unpaused } from "../../../app/workflows/pause-state.ts";
import { Versions } from "../../../app/workflows/versions.ts";
import { folderBlobs } from "../../local/folder-blobs.ts";
import { lockFolder } from "../../local/folder-lock.ts";
import { processBus } from "../../local/process-bus.ts";
import { NO_REGISTRY } from "../shared/account-services.ts";
import type { Machine } from "./machine.ts";
import { localMailers, type MailOptions } from "./mailers.ts";
import { pauseWatcher } from "./pause.ts";
import { servedAddress } from "./served-address.ts";
import { openLocalStore, withSqliteStore } from "./store.ts";
import { warmingUp } from "./warm-up.ts";

// Commits are grouped from whatever waits together, so more steps at once make fewer commits.
const CONCURRENCY = { route: 1, merge: 64, export: 64, share: 32, email: 16 };

export interface LocalOptions extends Pick<Ports, "observe">, MailOptions {
  /** Lets steps that wait go on waiting until they are due, as when no person has asked for this run. */
  keepsWaits?: boolean | undefined;
  /** Called if another process works in the folder, which is then waited for. */
  onWait?(): void;
  /** Replaces some of the ports. */
  adapt?(ports: Ports): Ports;
}

/** Runs `use` with the pipeline on one machine, as the only worker in its folder. */
export async function withLocalPipeline<T>(
  machine: Machine,
  options: LocalOptions,
  use: (pipeline: LocalPipeline) => Promise<T>,
): Promise<T> {
  const { folder } = machine;
  const lock = await lockFolder(folder.hidden, options.onWait);
  const cleanUps: (() => unknown)[] = [lock.release];
  try {
    const store = await openLocalStore(folder.store, { isSoleWriter: true });
    folder.closeToOthers();
    const blobs = folder.openBlobs();
    const registry = registryIn(store);
    const mailers = localMailers(machine, store, options);
    const isPaused = pauseWatcher(store);
    const bus = processBus({
      concurrency: CONCURRENCY,
      handle: async (message) => ((await isPaused(message.workflowId)) ? undefined : handle(ports, message)),
    });
    cleanUps.unshift(bus.close, mailers.close, store.close);
    rmSync(folder.temp, { recursive: true, force: true });
    let onProgress: (() => void) | undefined;
    let refill: Ports["observe"] | undefined;
    const real: Ports = {
      store,
      blobs,
      bus,
      clock: machine.clock,
      converter: machine.converter,
      driveConverter: machine.driveConverter(registry),
      editors: machine.editors(registry),
      pictureHost: machine.pictureHost,
      versions: new Versions(store, blobs),
      destination: machine.destinations(registry),
      mailer: mailers.mailer,
      fileLoader: (version) => machine.fileLoader(version),
      approvals: {
        consoleUrl: machine.consoleUrl ?? servedAddress(folder),
        flags: `--dir "${machine.folder.root}"`,
      },
      metering: machine.metering,
      recipientDomains: machine.recipientDomains,
      observe(entry) {
        options.observe(entry);
        if (entry.backlogPlace !== undefined) warmUp(entry.versionId);
        onProgress?.();
        refill?.(entry);
      },
      runEnds: options.keepsWaits ? undefined : "whenIdle",
    };
    const ports = options.adapt?.(real) ?? real;
    const warmUp = warmingUp(ports);
    const work: LocalPipeline["work"] = async (workflowIds, listener) => {
      onProgress = listener;
      await withRecovery(ports, await unpaused(store, workflowIds), async () => {
        // Only once nothing is at work are all leases dead ones.
        await bus.idle();
        await reclaim(ports, workflowIds, options.keepsWaits);
        refill = refilling(bus);
        try {
          while (await sweep(ports, await unpaused(store, workflowIds))) await bus.idle();
        } finally {
          refill = undefined;
        }
      });
    };
    return await use({ ports, work });
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}

/** It takes no lock and writes nothing. Unless it `knowsHistory`, it is as if nothing had run. */
export function withDryRun<T>(
  machine: Machine,
  { observe, knowsHistory }: Partial<Pick<Ports, "observe">> & { knowsHistory: boolean },
  use: (pipeline: DryRun) => Promise<T>,
): Promise<T> {
  const { folder, clock, metering, recipientDomains } = machine;
  const run = (store?: Store): Promise<T> =>
    use(
      dryRun({
        ...{ store, blobs: store && folderBlobs(folder.blobs), clock, metering, recipientDomains, observe },
        converter: machine.converter,
        destination: machine.destinations(NO_REGISTRY),
        fileLoader: (version) => machine.fileLoader(version),
        linkTo: (key, path) =>
          driveIdOf(key) ? [key, ...path].join("/") : pathToFileURL(join(folder.fullPath(key), ...path)).href,
      }),
    );
  return knowsHistory && folder.isUsed ? withSqliteStore(folder.store, run) : run();
}
