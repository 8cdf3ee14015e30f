import { isDeepStrictEqual } from "node:util";
import { MINUTE_MS } from "../../schemas/durations.ts";
import { describeProblem, type Problem } from "../../schemas/problem.ts";
import type { StoredWorkflow } from "../../schemas/stored.ts";
import { problemsOf } from "../core/failures.ts";
import { allMatches } from "../core/paging.ts";
import type { Disk } from "../core/ports/files.ts";
import type { Store } from "../core/ports/store.ts";
import { pollInterval } from "../intake/polling.ts";
import { aggregate } from "../operations/log/aggregation.ts";
import type { Outcome } from "../operations/log/outcome.ts";
import { isFollowed } from "../sources/index.ts";
import { outlineOf } from "../workflows/outline.ts";
import { readWorkflow } from "../workflows/read.ts";
import { listed } from "../workflows/roster.ts";
import { scheduleOf } from "../workflows/schedule.ts";
import type { MachinePorts, RunRequest } from "./ports.ts";
import type { RunSettings } from "./run.ts";

/** How a workflow's last turn went. */
export interface Turn {
  workflowId: string;
  workflow: string;
  at: number;
  outcome: Outcome | undefined;
  problems: Problem[];
}

export interface ServePorts extends Pick<MachinePorts, "clock" | "disk" | "fullPath" | "locate"> {
  store: Store;
  requests: {
    of(workflowId: string): RunRequest | undefined;
    /** One that was made since stays. */
    settle(workflowId: string, request: RunRequest): void;
    /** Resolves at this process's next request. */
    next(): { signal: Promise<void>; cancel(): void };
  };
  run(path: string, settings: RunSettings): Promise<Outcome>;
  /** Goes on with what was taken in, and reads no source. */
  work(workflowId: string, warn: (warning: Problem) => void): Promise<Outcome>;
  /** Is given the ids of the summary mails that are due, once a minute. */
  upkeep(summaryIds: readonly string[]): Promise<void>;
  onTurn(turn: Turn): void;
  /** Told why the chart or a summary mail could not be seen to. */
  onFault?(error: unknown): void;
}

/** A time beyond the longest pause was set while the clock was fast. */
const isAhead = (time: number, now: number): boolean =>
  time > now && time <= now + pollInterval(Number.POSITIVE_INFINITY);

/** Gives each stored workflow its turn, until stopped. The folder is locked only during a turn, so other commands can work in between. */
export async function giveTurns(ports: ServePorts, signal: AbortSignal): Promise<void> {
  const { store, clock, requests } = ports;
  const turns = new Map<string, { dueAt: number; busyAt: number; requestId?: string | undefined }>();
  const sourceFaults = new Map<string, string>();
  let upkeepAt = 0;

  while (!signal.aborted) {
    const woken = requests.next();
    for (const workflow of await allMatches(store, "workflows")) {
      const { id } = workflow;
      const at = clock.now();
      const { dueAt, busyAt, requestId } = turns.get(id) ?? { dueAt: at, busyAt: at };
      const request = requests.of(id);
      const isWoken = !!request && request.id !== requestId;
      if ((isAhead(dueAt, at) && !isWoken) || signal.aborted) continue;

      const { outcome, problems } = await takeTurn(ports, workflow, request);
      const hasFailed = !outcome || outcome.isSourceFailing;
      // One that failed is tried again at the usual pace.
      if (request && !hasFailed) requests.settle(id, request);
      const { records = 0, unchanged = 0 } = outcome?.summary ?? {};
      const lastBusy = records > unchanged || isWoken ? at : Math.min(busyAt, at);
      // So is a scheduled time that is still to be made up for.
      const { scheduledAt = at } = outcome ?? {};
      turns.set(id, {
        requestId: request?.id,
        busyAt: lastBusy,
        dueAt: Math.min(
          at + pollInterval(at - lastBusy),
          scheduledAt > at ? scheduledAt : Number.POSITIVE_INFINITY,
        ),
      });
      // A turn's warnings come before the problem that ended it.
      const fault = hasFailed && problems.at(-1);
      if (fault) sourceFaults.set(id, describeProblem(fault));
      else sourceFaults.delete(id);
      ports.onTurn({ outcome, problems, workflowId: id, workflow: workflow.name, at });
    }
    if (!isAhead(upkeepAt, clock.now())) {
      upkeepAt = clock.now() + MINUTE_MS;
      await upkeep(ports, sourceFaults).catch(ports.onFault);
    }
    if (!signal.aborted) await Promise.race([clock.sleep(5000), woken.signal]);
    woken.cancel();
  }
}

/** It changes only entries that rest, so it needs no lock. */
async function upkeep(ports: ServePorts, sourceFaults: Map<string, string>): Promise<void> {
  for (const id of sourceFaults.keys())
    if ((await listed(ports.store, id))?.state !== "enabled") sourceFaults.delete(id);
  await ports.upkeep(await aggregate(ports, sourceFaults));
  // Any search brings the index up to date, so a person's need not wait for that.
  await ports.store.query("search", { terms: ["any"], limit: 0 });
}

/** The file is read afresh, so an edit takes effect by itself. A file of rows is read only when its schedule is due, or on request. */
async function takeTurn(
  ports: ServePorts,
  { id, file, schedule }: StoredWorkflow,
  request: RunRequest | undefined,
): Promise<Pick<Turn, "outcome" | "problems">> {
  const { store, disk, clock } = ports;
  const idle = { outcome: undefined, problems: [] };
  // Once a workflow is archived, the loss of its file is no fault.
  if (!ports.locate(file) && (await store.get("teams", id))?.isArchived) return idle;

  const problems: Problem[] = [];
  const warn = (warning: Problem): void => void problems.push(warning);
  // Whatever fails, the other workflows must still have their turns.
  const note = (error: unknown): undefined => void problems.push(...problemsOf(error));

  const path = ports.fullPath(file);
  const settings = (await readWorkflow(path, disk).catch(note))?.settings;
  if (!settings && (await isDraft(path, disk))) return idle;

  const now = clock.now();
  const coming = settings && scheduleOf(settings, schedule, now);
  // A new or changed schedule has yet to be stored.
  const readsFile = !!coming && (coming.dueAt <= now || !isDeepStrictEqual(coming, schedule));
  const hasSource =
    !!settings && (isFollowed(settings) || readsFile || (!!request?.readsRows && settings.enabled));
  const { readsRows: isLogged, since, backfill, asNew, acceptsChanges: acceptChanges } = request ?? {};
  const run = {
    mode: "real",
    keepsSchedule: true,
    isLogged,
    since,
    backfill,
    acceptChanges,
    asNew,
    warn,
  } as const;
  const outcome = hasSource ? await ports.run(path, run).catch(note) : undefined;
  if (outcome || !settings?.enabled) return { outcome, problems };

  // What was taken in goes on from its stored version, even if its form has gone.
  const rest = await ports.work(id, warn).catch(note);
  return { outcome: rest && { ...rest, scheduledAt: coming?.dueAt, isSourceFailing: hasSource }, problems };
}

/** One that is switched off may be unfinished. */
const isDraft = (path: string, disk: Disk): Promise<boolean> =>
  disk.readFile(path).then(
    (bytes) => outlineOf(Buffer.from(bytes).toString()).isEnabled === false,
    () => false,
  );
