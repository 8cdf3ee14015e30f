import { BeyondApi } from "../../../engine/template/native.ts";
import type { Message } from "../../../schemas/events.ts";
import type { Problem } from "../../../schemas/problem.ts";
import { isRecord } from "../../../schemas/stored-entry.ts";
import { allMatches, batchesOf, everyMatch } from "../../core/paging.ts";
import type { Blobs } from "../../core/ports/blobs.ts";
import type { FilePath } from "../../core/ports/destination.ts";
import type { Store } from "../../core/ports/store.ts";
import { withStoredAnswers } from "../../entries/answers-at-fault.ts";
import type { IntakePorts, Ports, RoutePorts } from "../../entries/ports.ts";
import { wakeUp } from "../../entries/steps.ts";
import type { Polled } from "../../intake/source.ts";
import { readied } from "../../lifecycle/reclaim.ts";
import { handle } from "../../pipeline/handle.ts";
import { ROUTE_LIMITS, routeEntries } from "../../pipeline/route.ts";
import type { ExaminedWorkflow } from "../../workflows/examine.ts";
import type { IntakeOptions } from "../../workflows/intake.ts";
import { runIntake } from "../../workflows/intake.ts";
import type { Registration } from "../../workflows/register.ts";
import { Versions } from "../../workflows/versions.ts";
import { ComparedBlanks } from "./blanks.ts";
import type { RecordChange } from "./changes.ts";
import { changeOf, LISTED_OF_EACH, unchangedAt } from "./changes.ts";
import { scratchBlobs, scratchStore } from "./scratch.ts";
/** What a dry run reads of the real world. Without a store, nothing has run before. */
export interface DryRunPorts
  extends Pick<Ports, "clock" | "fileLoader" | "metering" | "recipientDomains">,
    Pick<RoutePorts, "destination"> {
  store: Store | undefined;
  blobs: Blobs | undefined;
  /** For its fonts, which decide what fits and shows. */
  converter?: Pick<Ports["converter"], "fonts">;
  observe?: Ports["observe"] | undefined;
  /** The address that a file would have. */
  linkTo?(key: string, path: FilePath): string;
}

export interface DryRun {
  ports: Ports & Pick<IntakePorts, "observeUnchanged">;
  /** Goes on until nothing is due in these workflows. */
  work(workflowIds: readonly string[]): Promise<void>;
  /** In their sources' order. */
  changes(): RecordChange[];
  /** What only the records' values show. */
  warnings(): Problem[];
}

const NO_PDF = { toPdf: async () => ({ pdf: new Uint8Array() }) };

/**
 * The one forecast: the real intake and the real steps, on a store that keeps nothing. Templates are filled and mails
 * composed, but nothing is converted, filed, shared or sent.
 */
export function dryRun(real: DryRunPorts): DryRun {
  const store = scratchStore(real.store);
  const written = new Map<string, Uint8Array>();
  const blobs = scratchBlobs(real.blobs, written);
  const queue: Message[] = [];
  const unchanged: { origin: string; id: string }[] = [];
  const changes = new Map<string, RecordChange>();
  const requests = new Map<string, RecordChange["approval"]>();
  const goneBefore = new Map<string, Set<number>>();
  const blanks = new ComparedBlanks();
  const backlog = new Map<string, number>();

  const ports: DryRun["ports"] = {
    ...{ store, blobs, clock: real.clock, fileLoader: real.fileLoader, metering: real.metering },
    recipientDomains: real.recipientDomains,
    isDryRun: true,
    runEnds: "never",
    versions: new Versions(store, blobs, (field, id) => blanks.note(field, id)),
    bus: { publish: async (messages) => void queue.push(...messages) },
    converter: {
      ...NO_PDF,
      fonts: real.converter?.fonts,
      obstacle: async () => undefined,
      missingFonts: async () => [],
      async close() {},
    },
    driveConverter: NO_PDF,
    // The mirror fails on the same values, and needs no copy.
    editors: { copy: () => Promise.reject(new BeyondApi([])) },
    pictureHost: undefined,
    approvals: { consoleUrl: undefined, flags: "" },
    destination: (key) => ({
      obstacle: async () => undefined,
      has: (path) => real.destination(key).has(path),
      read: async (path, id) => (id ? undefined : real.destination(key).read(path)),
      put: async (path) => ({ link: real.linkTo?.(key, path) ?? [key, ...path].join("/") }),
      async remove() {},
    }),
    mailer: () => Promise.reject(new TypeError("A dry run has no mailer.")),
    observe(entry) {
      if (entry.backlogPlace !== undefined) backlog.set(entry.id, entry.backlogPlace);
      if (isRecord(entry)) changes.set(entry.id, changeOf(entry, goneBefore.get(entry.id)));
      real.observe?.(entry);
    },
    observeRequest: (id, request) => void requests.set(id, request),
    observeUnchanged: (origin, id = "") => void unchanged.push({ origin, id }),
  };

  async function drain(): Promise<void> {
    while (queue.length > 0)
      await Promise.all(queue.splice(0, ROUTE_LIMITS.batch).map((message) => handle(ports, message)));
    for (const key of written.keys()) if (key.startsWith("work/")) written.delete(key);
  }

  /** As a run does with what an earlier one has left. */
  async function resume(id: string): Promise<void> {
    const entry = await store.transact(async (transaction) => {
      const stored = await transaction.get("generations", id);
      const ready =
        stored &&
        readied(stored, real.clock.now(), ({ state }) => state === "running" || state === "waiting");
      if (ready) transaction.set("generations", id, ready);
      return ready;
    });
    if (!entry || entry.verdict || entry.stack) return;
    goneBefore.set(id, new Set(entry.emails.flatMap(({ recipients }, index) => (recipients ? index : []))));
    for (const step of Object.values(entry.steps))
      if (step.state === "ready") queue.push(wakeUp(entry, step));
  }

  return {
    ports,
    async work(workflowIds) {
      for (const workflowId of workflowIds) {
        const where = { workflowId };
        for await (const page of everyMatch(store, "due", { where })) {
          for (const { id } of page) await resume(id);
          await drain();
        }
        for (const { id, backlogPlace = 0 } of await allMatches(store, "backlog", { where }))
          backlog.set(id, backlog.get(id) ?? backlogPlace);
        const ids = [...backlog].sort(([, one], [, other]) => one - other).map(([id]) => id);
        for (const batch of batchesOf(ids, ROUTE_LIMITS.batch)) {
          const waiting = (await store.getMany("generations", batch))
            .filter(isRecord)
            .filter((one) => one.workflowId === workflowId);
          while (waiting.length > 0) waiting.splice(0, await routeEntries(ports, waiting));
          await drain();
        }
      }
    },
    warnings: () => blanks.warnings((id) => changes.has(id)),
    changes() {
      const { compare } = new Intl.Collator("en", { numeric: true });
      // A record that is taken up again, as when its table was corrected, has been counted as unchanged first.
      const rest = unchanged.flatMap(({ origin, id }) => (changes.has(id) ? [] : unchangedAt(origin)));
      const changed = [...changes].map(([id, change]) =>
        requests.has(id) ? { ...change, approval: requests.get(id) } : change,
      );
      return [...changed, ...rest].sort((one, other) => compare(one.origin, other.origin));
    },
  };
}

/** What taking a workflow's records in now would do. */
export async function forecastIntake(
  real: DryRunPorts,
  examined: ExaminedWorkflow,
  registration: Registration,
  options: Omit<IntakeOptions, "timing">,
): Promise<Polled & { changes: RecordChange[] }> {
  const { ports, work, changes, warnings } = dryRun(real);
  const { registered, ...polled } = await runIntake(ports, examined, registration, {
    ...options,
    timing: "now",
    isDryRun: true,
  });
  await work([registered.workflow.id]);
  for (const warning of warnings()) registration.warn(warning);
  const all = changes();
  for (const change of all.filter(({ action }) => action === "error").slice(0, LISTED_OF_EACH)) {
    const entry = await ports.store.get("generations", change.id ?? "");
    change.problems = await withStoredAnswers(ports, entry, change.problems ?? []);
  }
  return { ...polled, changes: all };
}
