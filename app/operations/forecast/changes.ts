import type { Problem } from "../../../schemas/problem.ts";
import type { Entry } from "../../../schemas/stored.ts";
import { problemsOfEntry } from "../../lifecycle/messages.ts";
import { describeRequests } from "./requests.ts";

/** What a run does with one record. */
export interface RecordChange {
  /** Its entry's, unless it is unchanged. Several records may have come from the same row of a file. */
  id?: string;
  origin: string;
  /** Whom it is about, unless it is unchanged. */
  label?: string | undefined;
  action: "new" | "revised" | "unchanged" | "held" | "error";
  /** The used fields that say something else than before. */
  fields: string[];
  /** Who is mailed. */
  recipients: string[];
  /** Set if its drafts are mailed to an approver. These recipients get nothing before the decision. */
  approval?: { approver: string; recipients: string[] } | undefined;
  /** The filed documents that it overwrites or removes, by their paths from the working folder. */
  replaces: string[];
  /** Why it is held, fails or makes nothing. */
  message?: string;
  /** The same for the console, and whose settings they name. */
  workflowId?: string;
  problems?: Problem[];
}

export const unchangedAt = (origin: string): RecordChange => ({
  origin,
  action: "unchanged",
  fields: [],
  recipients: [],
  replaces: [],
});

/** `gone` are the positions of the emails that had gone before this run. */
export function changeOf(entry: Entry, gone: ReadonlySet<number> = new Set()): RecordChange {
  const {
    origin,
    status,
    held,
    message,
    changed = [],
    replaces = [],
    emails,
    previousId,
    number,
    verdict,
  } = entry;
  const isRevision = previousId !== undefined && number !== undefined;
  const isIgnored = isRevision && verdict?.status === "Skipped" && !verdict.canRetry;
  const mailed = emails.flatMap(({ recipients = [], isInherited }, index) =>
    isInherited || gone.has(index) ? [] : recipients,
  );
  return {
    id: entry.id,
    origin,
    label: entry.label?.name ?? entry.label?.addresses[0],
    action:
      status === "Error" ? "error" : held ? "held" : isIgnored ? "unchanged" : isRevision ? "revised" : "new",
    fields: changed,
    recipients: [...new Set(mailed)],
    replaces,
    ...(status !== "Success" && {
      message: message.replace(`${origin}: `, ""),
      workflowId: entry.workflowId,
      problems: problemsOfEntry(entry),
    }),
  };
}

export const LISTED_OF_EACH = 50;

/** A forecast that fits on a page. */
export interface Forecast {
  counts: Record<RecordChange["action"], number>;
  /** How many people are mailed, counted once for each record, and how many files are replaced. */
  mails: number;
  replaced: number;
  /** What is said of approval, if anyone is asked for it. */
  approval: string | undefined;
  /** The first few of each kind, but for the unchanged. */
  changes: RecordChange[];
}

export function forecastOf(all: readonly RecordChange[]): Forecast {
  const counts = { new: 0, revised: 0, unchanged: 0, held: 0, error: 0 };
  const changes = all.filter(({ action }) => ++counts[action] <= LISTED_OF_EACH && action !== "unchanged");
  const sum = (key: "recipients" | "replaces"): number =>
    all.reduce((count, change) => count + change[key].length, 0);
  return {
    counts,
    mails: sum("recipients"),
    replaced: sum("replaces"),
    approval: describeRequests(all),
    changes,
  };
}
