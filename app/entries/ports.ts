import type { LoadFile } from "../../engine/language/embeds.ts";
import type { Entry, Version } from "../../schemas/stored.ts";
import type { Step } from "../../schemas/stored-entry.ts";
import type { Metering } from "../accounts/plans.ts";
import type { Blobs } from "../core/ports/blobs.ts";
import type { Bus } from "../core/ports/bus.ts";
import type { Clock } from "../core/ports/clock.ts";
import type { Destination } from "../core/ports/destination.ts";
import type { NativePorts } from "../core/ports/editors.ts";
import type { Mailer } from "../core/ports/mailer.ts";
import type { Memory } from "../core/ports/memory.ts";
import type { Store } from "../core/ports/store.ts";
import type { RecipientDomains } from "../core/recipient-domains.ts";
import type { Converters } from "../documents/converters.ts";
import type { LookUp } from "./records.ts";
import type { CompiledWorkflow } from "./workflow.ts";

/** All that the pipeline touches. A runtime supplies it. */
export interface Ports extends NativePorts, Converters {
  store: Store;
  bus: Bus;
  blobs: Blobs;
  clock: Clock;

  versions: VersionStore;
  destination(key: string): Destination;
  /** `isBegun` when the mail has started on its way, and so can take no other. */
  mailer(version: Version, isBegun?: boolean): Promise<Mailer>;
  fileLoader(version: Version): LoadFile;
  /** Told of each entry that a commit has moved on. */
  observe(entry: Entry): void;
  /** Where an approver decides: in the console if there is one, else by a command with these flags. */
  approvals: { consoleUrl: string | undefined; flags: string };
  /** Told whom an entry has asked for approval, and who gets its documents after that. */
  observeRequest?(entryId: string, request: { approver: string; recipients: string[] }): void;
  recipientDomains?: RecipientDomains;
  /** Set where each delivery is only tried. */
  isDryRun?: boolean;
  metering?: Metering | undefined;

  /** When the documents made so far are combined. Unset, it is after a quiet spell, as for a server. */
  runEnds?: "whenIdle" | "never" | undefined;
}

// A deployed function wires only the ports of its own part.
export type StorePorts = Pick<Ports, "store" | "clock">;
export type SweepPorts = StorePorts & Pick<Ports, "blobs" | "bus" | "runEnds">;
export type IntakePorts = StorePorts &
  Pick<Ports, "blobs" | "versions" | "observe"> & {
    /** The workflow's tables, as they were read for this intake. */
    lookUp?: LookUp | undefined;
    /** Told of each record that a source still has, and for which there is nothing to do. */
    observeUnchanged?: ((origin: string, entryId?: string) => void) | undefined;
  };
export type RoutePorts = IntakePorts &
  Pick<Ports, "bus" | "metering" | "runEnds"> & {
    destination(key: string): Pick<Destination, "has" | "read" | "isRemote">;
  };

export interface StepContext {
  ports: Ports;
  entry: Entry;
  /** The position of the step's document or email in the entry. */
  index: number;
  kind: Step["kind"];
  task?: Step["task"];
  memory: Memory;
}

/** Has the step's effects, harmlessly if it has had them before, and gives what to record. */
export type Action = (context: StepContext) => Promise<((entry: Entry) => Entry) | undefined>;

/** The stored versions of workflows. Steps work from these, never from files that may have changed since. */
export interface VersionStore {
  get(id: string): Promise<CompiledWorkflow>;
  /** Gives the version with its id. Writes nothing if that is `storedId`, as it is at most polls. */
  save(draft: Version, files: ReadonlyMap<string, Uint8Array>, storedId?: string): Promise<Version>;
}
