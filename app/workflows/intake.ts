import { quoteName } from "../../engine/language/names.ts";
import { ProblemError } from "../../schemas/problem.ts";
import type { Entry } from "../../schemas/stored.ts";
import { allMatches } from "../core/paging.ts";
import type { Store } from "../core/ports/store.ts";
import type { IntakePorts } from "../entries/ports.ts";
import { acceptChanges, isHeldChange } from "../intake/held-changes.ts";
import { releaseAnswered } from "../intake/release.ts";
import type { Confirm, Source } from "../intake/source.ts";
import { NOTHING_POLLED, type Polled, type PollOptions, type Registered } from "../intake/source.ts";
import { allHeld } from "../lifecycle/holds.ts";
import { isFollowed } from "../sources/index.ts";
import type { CheckedWorkflow } from "./check.ts";
import type { ExaminedWorkflow } from "./examine.ts";
import { findWorkflow, type Registration, saveWorkflow } from "./register.ts";
import { isTimeToTake, onSchedule, scheduleOf, type Timing } from "./schedule.ts";

export interface IntakeOptions extends Partial<Omit<PollOptions, "warn">> {
  timing: Timing;
  /** A person has said that the changes in doubt are corrections. */
  acceptsChanges?: boolean | undefined;
  /** A person has said that the file is a new batch. */
  asNew?: boolean | undefined;
  confirm?: Confirm | undefined;
  /** Called once nothing can refuse the workflow, and before anything is stored. */
  onAccepted?(): Promise<void>;
}

export interface TakenIn extends Polled {
  registered: Registered;
  /** When the workflow's schedule next takes records in. */
  scheduledAt: number | undefined;
}

/**
 * The intake of every source, on one machine and in a deployment: stores the workflow as it is now and, if its
 * schedule allows, takes in what is new. Doing it again adds nothing.
 */
export async function runIntake(
  given: IntakePorts,
  { checked, source }: ExaminedWorkflow,
  registration: Registration,
  {
    timing,
    onAccepted,
    backfill = false,
    onBackfill = () => {},
    isDryRun = false,
    acceptsChanges,
    asNew,
    confirm,
    ...options
  }: IntakeOptions,
): Promise<TakenIn> {
  const held = new Set<string>();
  function observe(entry: Entry): void {
    if (isHeldChange(entry)) held.add(entry.id);
    given.observe(entry);
  }
  const ports = { ...given, observe, lookUp: checked.lookUp };
  const { store, clock } = ports;
  const { claims } = source.description;
  const found = await findWorkflow(store, checked, registration);
  await refuseTakenClaims(store, checked, claims, found?.workflow.id ?? registration.id, registration);

  const takes = isTimeToTake(
    scheduleOf(checked.version.settings, found?.workflow.schedule, clock.now()),
    timing,
    clock.now(),
  );
  if (asNew && !source.accept) {
    throw new ProblemError({
      place: "--as-new",
      cause: "Only a file can be taken as a new batch.",
      fix: "Leave it out. Changes that are held can be approved as new records.",
    });
  }
  const own = takes
    ? await source.accept?.(store, found?.workflow, { asNew, confirm, now: clock.now(), uses: checked.uses })
    : undefined;
  await onAccepted?.();
  const registered = await saveWorkflow(ports, checked, found, registration, {
    ...own,
    ...(claims && { claims: claims.map(({ key }) => key) }),
  });
  const { version } = registered;
  // Rows that stand in for the source say nothing of its deleted questions.
  if (found?.version.hold && !version.hold && isFollowed(version.settings))
    await releaseAnswered(ports, version);

  const { warn } = registration;
  const { taken, dueAt } = await onSchedule(ports, registered, takes ? timing : "later", (since) =>
    source.poll(ports, registered, {
      ...options,
      backfill,
      onBackfill,
      isDryRun,
      warn,
      since: options.since ?? since,
    }),
  );
  if (acceptsChanges) {
    // A file vouches only for the rows that it has, but a form lists only its latest responses.
    for (const entry of isFollowed(version.settings) ? await allHeld(store) : [])
      if (entry.workflowId === version.workflowId) held.add(entry.id);
    await acceptChanges(given, held);
  }
  return { ...NOTHING_POLLED, ...taken, registered, scheduledAt: dueAt };
}

export async function refuseTakenClaims(
  store: Store,
  { placeOf }: CheckedWorkflow,
  claims: Source["description"]["claims"],
  ownId: string | undefined,
  { stillExists, mayName }: Pick<Registration, "stillExists" | "mayName">,
): Promise<void> {
  for (const { key, what } of claims ?? []) {
    for (const other of await allMatches(store, "claimants", { where: { claims: key } })) {
      if (other.id === ownId || !(await stillExists(other.file))) continue;
      const rival =
        !mayName || (await mayName(other.id))
          ? `The workflow ${quoteName(other.name)}`
          : "A colleague's workflow";
      throw new ProblemError({
        ...placeOf("source", "statusColumn"),
        cause: `${rival} already writes to ${what}.`,
        fix: "Give each workflow a status column of its own.",
      });
    }
  }
}
