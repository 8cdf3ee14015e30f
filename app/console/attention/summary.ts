import { type Problem, ProblemError } from "../../../schemas/problem.ts";
import type { Entry } from "../../../schemas/stored.ts";
import { withStoredAnswers } from "../../entries/answers-at-fault.ts";
import { labelText } from "../../entries/label.ts";
import type { IntakePorts } from "../../entries/ports.ts";
import { problemsOfEntry } from "../../lifecycle/messages.ts";
import { Versions } from "../../workflows/versions.ts";
import { AT_ONCE } from "../log/acting.ts";
import type { Session } from "../session/operation.ts";
import { type Kind, reasonOf } from "./causes.ts";
import { type Correction, correctionOf } from "./correction.ts";

const NAMES_SHOWN = 4;

export type RecordPorts = Pick<IntakePorts, "store" | "blobs" | "versions">;

export const recordPorts = ({ ports: { store, blobs } }: Session): RecordPorts => ({
  store,
  blobs,
  versions: new Versions(store, blobs),
});

/** The entries that a button is about. */
export interface Found {
  count: number;
  /** The oldest, as many as one request takes. */
  ids: string[];
  /** The first few. */
  names: string[];
}

/** Entries that one remedy serves. */
export interface Cause extends Found {
  id: string;
  kind: Kind;
  /** An approver learns no id, since she may not open the workflow. */
  workflows: { id: string | undefined; name: string }[];
  /** The first one's. `isExample` if others differ in their particulars. */
  problems: Problem[];
  isExample: boolean;
  correction: Correction | undefined;
  approver: string | undefined;
  since: number;
  resumesAt: number | undefined;
}

export const oldestFirst = (entries: readonly Entry[]): Entry[] =>
  entries.toSorted((one, other) => (one.logOrder < other.logOrder ? -1 : 1));

export const choiceOf = (entries: readonly Entry[]): Found => ({
  count: entries.length,
  ids: entries.slice(0, AT_ONCE).map(({ id }) => id),
  names: entries.slice(0, NAMES_SHOWN).map(labelText),
});

/** With the answers at fault. A workflow that can no longer be read must not hide its failures. */
export const problemsOf = (ports: RecordPorts, entry: Entry): Promise<Problem[]> =>
  withStoredAnswers(ports, entry, problemsOfEntry(entry)).catch((error) =>
    error instanceof ProblemError ? problemsOfEntry(entry) : Promise.reject(error),
  );

/** Of at least one entry, oldest first. */
export async function summaryOf(
  ports: RecordPorts,
  id: string,
  kind: Kind,
  entries: readonly Entry[],
): Promise<Cause> {
  const first = entries[0] as Entry;
  const reason = reasonOf(first, kind);
  const problems = reason ? await problemsOf(ports, first) : [];
  const workflows = new Map(entries.map(({ workflowId, workflowName }) => [workflowId, workflowName]));
  const dueTimes = kind === "waiting" ? entries.flatMap(({ dueAt }) => dueAt ?? []) : [];
  return {
    ...{ id, kind, ...choiceOf(entries) },
    workflows: [...workflows].map(([id, name]) => ({ id: kind === "approval" ? undefined : id, name })),
    problems,
    isExample:
      (entries.length > 1 && problems.some(({ fields }) => fields?.length)) ||
      entries.some((entry) => reasonOf(entry, kind) !== reason),
    correction: await correctionOf(ports.store, kind, entries, problems),
    approver: first.awaiting,
    since: first.submittedAt,
    resumesAt: dueTimes.length > 0 ? Math.min(...dueTimes) : undefined,
  };
}
