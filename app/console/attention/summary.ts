import type { Problem } from "../../../schemas/problem.ts";
import type { Entry } from "../../../schemas/stored.ts";
import { labelText } from "../../entries/label.ts";
import { problemsOfEntry } from "../../lifecycle/messages.ts";
import { AT_ONCE } from "../log/acting.ts";
import { type Kind, reasonOf } from "./causes.ts";

const NAMES_SHOWN = 4;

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

/** Of at least one entry, oldest first. */
export function summaryOf(id: string, kind: Kind, entries: readonly Entry[]): Cause {
  const first = entries[0] as Entry;
  const reason = reasonOf(first, kind);
  const workflows = new Map(entries.map(({ workflowId, workflowName }) => [workflowId, workflowName]));
  const dueTimes = kind === "waiting" ? entries.flatMap(({ dueAt }) => dueAt ?? []) : [];
  return {
    ...{ id, kind, ...choiceOf(entries) },
    workflows: [...workflows].map(([id, name]) => ({ id: kind === "approval" ? undefined : id, name })),
    problems: reason ? problemsOfEntry(first) : [],
    isExample: entries.some((entry) => reasonOf(entry, kind) !== reason),
    approver: first.awaiting,
    since: first.submittedAt,
    resumesAt: dueTimes.length > 0 ? Math.min(...dueTimes) : undefined,
  };
}
