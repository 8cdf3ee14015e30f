import { describeInConsole, plainOrigin } from "../../../schemas/console-words.ts";
import type { Problem } from "../../../schemas/problem.ts";
import type { Entry, PlannedDocument, Status, Step } from "../../../schemas/stored.ts";
import { inPerson } from "../../../schemas/unnamed-owner.ts";
import type { Actor } from "../../core/access.ts";
import { DELIVERIES } from "../../deliveries/index.ts";
import { labelText } from "../../entries/label.ts";
import { fileName } from "../../entries/revisions.ts";
import { stepName } from "../../entries/steps.ts";
import { isHeldChange } from "../../intake/held-changes.ts";
import { consoleMessageOf, isByHand, problemsIn, problemsOfEntry } from "../../lifecycle/messages.ts";
import { type LogEntry, logEntryOf } from "../../operations/log/entries.ts";
import { obstacleToRemake } from "../../operations/remake.ts";
import { canReopen } from "../../operations/reopen.ts";
import { obstacleToResend } from "../../operations/resend.ts";
import { hasMailInDoubt, obstacleTo } from "../../operations/retry.ts";

export interface Row
  extends Pick<LogEntry, "id" | "time" | "workflow" | "number" | "recipients" | "unsent" | "origin"> {
  status: Status;
  message: string;
  /** What `message` says, each with the setting that it is about. */
  problems: Problem[];
  /** Its label: whom it is about, or else its documents' names or where its record is. */
  title: string;
  /** Those that its record gave, whether or not they were mailed. */
  addresses: string[];
  documents: string[];
  hasFiles: boolean;
  canRetry: boolean;
  hasMailInDoubt: boolean;
  isHeld: boolean;
  /** Held, until a person says whether it is a correction or a new record. */
  isChange: boolean;
  isReplaced: boolean;
}

export interface Detail extends Row, Pick<LogEntry, "sharedWith" | "decisions"> {
  workflowId: string;
  canResend: boolean;
  canRemake: boolean;
  canReopen: boolean;
  isPutAside: boolean;
  steps: {
    key: string;
    label: string;
    state: Step["state"];
    message: string | undefined;
    problems: Problem[];
    resumesAt: number | undefined;
  }[];
  /** `link` is set for a file in Drive. The others are fetched by `entryFile`. */
  files: {
    document: number;
    format: PlannedDocument["files"][number]["format"];
    name: string;
    link: string | undefined;
  }[];
  /** Set if the actor may sign it off. */
  approval: Approval | undefined;
}

/** All that an approver learns of an entry. */
export interface Approval extends Pick<Row, "id" | "time" | "workflow" | "title"> {
  approver: string;
  isRevision: boolean;
  /** `link` is to a Google copy, which the approver may edit. */
  drafts: { document: number; name: string; link: string | undefined }[];
}

export const isRetriable = (entry: Entry): boolean => entry.status !== "Running" && !obstacleTo(entry);

export function rowOf(entry: Entry): Row {
  const { id, time, workflow, status, number, recipients, unsent, origin, files, label } = logEntryOf(entry);
  return {
    ...{ id, time, workflow, status, number, recipients, unsent },
    origin: isByHand(entry) ? `Filled in by ${inPerson(origin)}` : plainOrigin(origin),
    message: consoleMessageOf(entry),
    problems: problemsOfEntry(entry),
    title: label || "Erased entry",
    addresses: entry.label?.addresses ?? [],
    documents: [...new Set(entry.documents.map(({ name }) => name))],
    hasFiles: files.length > 0,
    canRetry: isRetriable(entry),
    hasMailInDoubt: hasMailInDoubt(entry),
    isHeld: !!entry.held,
    isChange: isHeldChange(entry),
    isReplaced: entry.replacedBy !== undefined,
  };
}

export function approvalOf(entry: Entry): Approval {
  const { id, time, workflow, approver = "" } = logEntryOf(entry);
  return {
    ...{ id, time, workflow, approver },
    title: labelText(entry),
    isRevision: !!entry.previousId,
    drafts: entry.documents.map(({ name, files }, document) => ({
      document,
      name,
      link: files.find(({ format }) => format === "google")?.link,
    })),
  };
}

const STEP_ORDER = ["merge", "draft", "request", "export", ...DELIVERIES.map(({ step }) => stepName(step))];

function labelOf(step: Step, entry: Entry): string {
  const name = entry.documents[step.index]?.name;
  const own: Record<string, string> = {
    merge: `Fill in the template for ${name}`,
    draft: `Make the draft of ${name}`,
    request: entry.isRequestSaved
      ? `Saved, not sent: the request to ${entry.approver}`
      : `Ask ${entry.approver} to approve`,
    export: entry.documents[step.index]?.keptFrom ? `Keep ${name} as it is` : `Save ${name}`,
  };
  const delivery = DELIVERIES.find((one) => stepName(one.step) === stepName(step));
  return delivery?.describe(entry, step.index) ?? own[stepName(step)] ?? "";
}

export function detailOf(entry: Entry, actor: Actor): Detail {
  const { sharedWith, decisions } = logEntryOf(entry);
  const rank = (step: Step): number => STEP_ORDER.indexOf(stepName(step));
  const maySign = entry.awaiting && (actor.isAdmin || entry.awaiting === actor.address);
  return {
    ...rowOf(entry),
    ...{ sharedWith, decisions, workflowId: entry.workflowId },
    canResend: !obstacleToResend(entry),
    canRemake: !obstacleToRemake(entry),
    canReopen: canReopen(entry),
    isPutAside: !!entry.putAside,
    steps: Object.entries(entry.steps)
      // A verdict has called off whatever was still to do.
      .filter(([, { state }]) => !entry.verdict || state === "done" || state === "failed")
      // Nor is a mail that failed, and was sent another way, anything that was done.
      .filter(
        ([, step]) =>
          stepName(step) !== "email" || step.state !== "done" || entry.emails[step.index]?.recipients,
      )
      .sort(([, one], [, other]) => rank(one) - rank(other) || one.index - other.index)
      .map(([key, step]) => ({
        key,
        label: labelOf(step, entry),
        state: step.state,
        message: step.message && describeInConsole(problemsIn(step)),
        problems: problemsIn(step),
        resumesAt: step.state === "waiting" ? step.until : undefined,
      })),
    files: filesShown(entry),
    approval: maySign ? approvalOf(entry) : undefined,
  };
}

/** What a replaced entry's link leads to says something else by now. */
export const filesShown = ({ documents, replacedBy }: Entry): Detail["files"] =>
  documents.flatMap(({ name, files }, document) =>
    files.flatMap(({ format, link, id }) =>
      link && !(replacedBy && format === "google" && files.length > 1)
        ? { document, format, name: fileName(name, format), link: replacedBy ? undefined : id && link }
        : [],
    ),
  );
