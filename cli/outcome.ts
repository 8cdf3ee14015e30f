import { join } from "node:path";
import { describeRequests } from "../app/operations/forecast/requests.ts";
import type { LogEntry } from "../app/operations/log/entries.ts";
import type { Outcome } from "../app/operations/log/outcome.ts";
import { LISTED } from "../app/operations/log/outcome.ts";
import type { Summary } from "../app/operations/log/tally.ts";
import { counted, EXIT, print, printJson, say } from "./output.ts";

export const describeSummary = ({
  records,
  success,
  skipped,
  error,
  waiting,
  unchanged,
}: Summary): string => {
  const parts = Object.entries({ done: success, skipped, failed: error, waiting, unchanged }).filter(
    ([, count]) => count > 0,
  );
  return `${counted(records, "record")}${parts.length > 0 ? ": " : ""}${parts.map(([word, count]) => `${count} ${word}`).join(", ")}.`;
};

export const noteBackfill = (count: number): void => say(`Backfilling ${counted(count, "earlier record")}.`);

export const describeEarlier = (count: number): string =>
  `${counted(count, "record")} from before the workflow will not run without --backfill.`;

export function noteEarlier({ earlier }: Pick<Outcome, "earlier">): void {
  if (earlier) say(describeEarlier(earlier));
}

export function notePause({ paused }: Outcome): void {
  if (paused)
    say(
      `${counted(paused, "record")} waiting because of a pause. Nothing is made or sent until paperline resume. paperline workflows history says who paused it.`,
    );
}

export const describeStack = ({ id, status, message, files }: LogEntry): string =>
  status === "Success"
    ? `${message} Print ${files.join()}`
    : status === "Error"
      ? `error: ${message} The entry to retry is ${id}.`
      : `waiting: A stack is not made yet. ${message}`;

/** Says what needs a person, prints the counts, and sets the exit code. */
export function presentOutcome(outcome: Outcome, flags: { json?: boolean; dir?: string }, lead = ""): void {
  const {
    summary,
    entries,
    failedBefore,
    isSourceFailing,
    changes,
    saved = 0,
    held = 0,
    paused = 0,
    mailed,
    questions = [],
    faults = [],
    stacks = [],
  } = outcome;
  noteEarlier(outcome);
  const failed = changes
    ? changes
        .filter(({ action }) => action === "error")
        .slice(0, LISTED)
        .map(({ origin, message }) => `${origin}: ${message}`)
    : entries.flatMap(({ status, message }) => (status === "Error" ? message : []));
  for (const message of failed) say(`error: ${message}`);
  if (summary.error > failed.length) say(`error: and ${summary.error - failed.length} more.`);
  for (const fault of faults.slice(0, LISTED)) say(`error: ${fault}`);
  if (faults.length > 0) say(`${counted(faults.length, "row")} that ran before would fail now.`);
  const waiting = entries.filter(
    ({ id, status }) => status === "Waiting" && !questions.some((one) => one.id === id),
  );
  for (const reason of new Set(waiting.map(({ message }) => message))) say(`waiting: ${reason}`);
  for (const { id, origin, label, changed = [], message } of questions)
    say(
      `waiting: ${message}\n  ${id}  ${origin}: ${label}${changed.length > 0 ? ` (${changed.join(", ")})` : ""}`,
    );
  notePause(outcome);
  if (summary.waiting > paused)
    say(
      `${counted(summary.waiting - paused, "record")} waiting. The next run goes on with all that need no decision.`,
    );
  if (held > 0) {
    const batch = outcome.isFile
      ? " For all of them, run again with --accept-changes, or with --as-new if the file is a new batch."
      : "";
    say(
      `To decide a held change, give its id to approve (a correction), approve --as-new (a new record) or reject.${batch}`,
    );
  }
  if (failedBefore > 0) {
    say(
      `${counted(failedBefore, "unchanged row")} failed in an earlier run. See paperline log --status Error. A corrected row of a sheet runs once it is marked again, and for other causes there is paperline retry.`,
    );
  }
  if (flags.json)
    printJson({
      ...summary,
      changes: changes?.map(({ id: _, workflowId: __, problems: ___, ...change }) => change),
    });
  else print(lead + describeSummary(summary));
  const requests = !flags.json && describeRequests(changes ?? []);
  if (requests) print(requests);
  if (mailed && !changes && !flags.json) print(`Mailed: ${counted(mailed, "record")}.`);
  if (saved > 0) {
    const where = flags.dir === undefined ? "the outbox" : join(flags.dir, "outbox");
    (flags.json ? say : print)(
      `Saved, not sent: the mails of ${counted(saved, "record")} are in ${where}. paperline send --smtp URL sends them.`,
    );
  }
  for (const stack of stacks) (flags.json || stack.status !== "Success" ? say : print)(describeStack(stack));
  const hasFailed =
    summary.error + faults.length > 0 || isSourceFailing || stacks.some(({ status }) => status === "Error");
  process.exitCode = hasFailed ? EXIT.someFailed : EXIT.done;
}
