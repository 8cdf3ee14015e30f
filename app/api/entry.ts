import { parse } from "node:path";
import type { ApiCode, ApiError } from "../../schemas/api-errors.ts";
import type { Entry, PlannedDocument } from "../../schemas/stored.ts";
import type { ApiKey } from "../../schemas/stored-api.ts";
import { FORMAT_VERSION } from "../../schemas/stored-document.ts";
import { API_WORKFLOW, type RequestEntry } from "../../schemas/stored-entry.ts";
import { FREE_LIMIT_REACHED } from "../accounts/plans.ts";
import { reasonFor } from "../core/failures.ts";
import { stepKey } from "../entries/steps.ts";
import { next } from "../lifecycle/next.ts";
import { addressOf, nameIn } from "./downloads.ts";
import { templateIdOf } from "./templates.ts";

/** A client that ignores its rate limit may be turned away millions of times. */
const RETENTION_DAYS = { usual: 400, throttled: 7 };

const SKIPPED: readonly ApiCode[] = [
  "QUOTA_EXCEEDED",
  "SUBSCRIPTION_EXPIRED",
  "RATE_LIMIT_CONCURRENT_EXCEEDED",
  "RATE_LIMIT_PER_MINUTE_EXCEEDED",
];

export interface Made {
  kind: PlannedDocument["merged"];
  format: "pdf" | PlannedDocument["merged"];
  /** The service's address, and the downloads' paths there. */
  root: string;
  paths: string[];
}

export interface Logged {
  requestId: string;
  /** A person in the console has one that is not stored, and is named by their address. */
  key: ApiKey & { isPerson?: boolean };
  at: number;
  /** Set once it is known to be deployed. */
  templateId?: string | undefined;
  /** Only what a person has filled in has one. */
  title?: string;
}

function verdictOf({ code, message, inConsole }: ApiError): NonNullable<Entry["verdict"]> {
  const cause = message === FREE_LIMIT_REACHED ? message : `${code}: ${message}`;
  return {
    status: SKIPPED.includes(code) ? "Skipped" : "Error",
    ...reasonFor([{ place: "", cause, fix: "", inConsole: { cause: inConsole } }]),
  };
}

const documentsOf = ({ kind, format, root, paths }: Made): PlannedDocument[] =>
  paths.map((path, index) => {
    const { name } = parse(nameIn(path));
    const files = [{ format, link: addressOf(root, path) }];
    return { id: `${index}`, destination: "", folders: [], name, wanted: name, merged: kind, files };
  });

/** A request's log entry. It is written once, finished, and has no record, so nothing can run it again. */
export function requestEntry(
  { requestId, key, at, templateId, title }: Logged,
  outcome: Made | ApiError,
  now: number,
): RequestEntry {
  const failure = outcome instanceof Error ? outcome : undefined;
  const documents = outcome instanceof Error ? [] : documentsOf(outcome);
  const steps = documents.flatMap((_, index) =>
    (["merge", "export"] as const).map(
      (kind) => [stepKey(kind, index), { kind, index, state: "done" }] as const,
    ),
  );
  const entry: RequestEntry = {
    id: requestId,
    format: FORMAT_VERSION,
    workflowId: API_WORKFLOW,
    workflowName: [key.isPerson ? "By hand" : "API", templateId].filter(Boolean).join(" "),
    templateId: templateId && templateIdOf(key.owner, templateId),
    versionId: "",
    markerId: "",
    origin: key.isPerson ? key.name : `key ${key.name || key.id}`,
    ...(title && { label: { name: title, addresses: [] } }),
    keyOwner: key.owner.toLowerCase(),
    takenAt: at,
    submittedAt: at,
    retentionDays: failure?.status === 429 ? RETENTION_DAYS.throttled : RETENTION_DAYS.usual,
    verdict: failure && verdictOf(failure),
    documents,
    emails: [],
    steps: Object.fromEntries(steps),
    logOrder: new Date(at).toISOString(),
    status: "Running",
    message: "",
  };
  return next(entry, now).entry;
}
