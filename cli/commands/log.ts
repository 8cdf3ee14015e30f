import type { LogEntry, LogFilter } from "../../app/operations/log/entries.ts";
import { readLocalLog } from "../../infra/runtimes/local/log.ts";
import { ProblemError } from "../../schemas/problem.ts";
import { STATUSES, type Status } from "../../schemas/stored.ts";
import { type CloudFlags, cloudCommands } from "../cloud.ts";
import { limitIn } from "../limit.ts";
import { print, printJson, say } from "../output.ts";

const CLOUD_LIMIT = 1000;

interface Flags extends CloudFlags {
  dir: string;
  status?: string;
  search?: string;
  limit?: string;
  json?: boolean;
}

export async function log(flags: Flags): Promise<void> {
  const { project, dir } = flags;
  const filter = { status: statusNamed(flags.status), search: flags.search, withParticulars: flags.json };
  const limit = limitIn(flags.limit) ?? (project === undefined ? Number.POSITIVE_INFINITY : CLOUD_LIMIT);
  const entries =
    project === undefined
      ? await localEntries(dir, filter, limit)
      : await (await cloudCommands()).readCloudLog({ project }, filter, limit);
  if (entries.length === 0)
    say(`The log in ${project ?? dir} has no ${flags.status || flags.search ? "such " : ""}entries.`);
  if (flags.json) printJson(entries);
  else for (const entry of entries) print(describe(entry));
  if (entries.length === limit && !flags.limit) say(`These are the newest ${limit}. For more, give --limit.`);
}

async function localEntries(dir: string, filter: LogFilter, limit: number): Promise<LogEntry[]> {
  const entries: LogEntry[] = [];
  for await (const entry of readLocalLog(dir, filter)) if (entries.push(entry) >= limit) break;
  return entries;
}

function statusNamed(name: string | undefined): Status | undefined {
  const status = STATUSES.find((one) => one.toLowerCase() === name?.toLowerCase());
  if (name === undefined || status) return status;
  throw new ProblemError({
    place: "--status",
    cause: `"${name}" is no status.`,
    fix: `Use one of ${STATUSES.join(", ")}.`,
  });
}

const toTheMinute = (time: string): string => `${time.slice(0, 16).replace("T", " ")} UTC`;

function describe({
  id,
  time,
  status,
  workflow,
  label,
  number,
  message,
  files,
  recipients,
  unsent,
  replacedBy,
  sharedWith,
  decisions,
}: LogEntry): string {
  const sent = recipients.filter((address) => !unsent.includes(address));
  const head = `${id}  ${toTheMinute(time)}  ${status.padEnd(7)}  ${workflow}${number === undefined ? "" : ` #${number}`}`;
  const details = [
    message,
    ...decisions.map(
      ({ outcome, by, time, reason }) =>
        `${outcome} by ${by} on ${toTheMinute(time)}${reason ? `: ${reason}` : ""}`,
    ),
    ...files,
    sharedWith.length > 0 ? `shared with ${sharedWith.join(", ")}` : "",
    sent.length > 0 ? `mailed to ${sent.join(", ")}` : "",
    unsent.length > 0 ? `Saved, not sent: the mail to ${unsent.join(", ")}` : "",
    replacedBy ? `replaced by ${replacedBy}` : "",
  ];
  return [`${head}  ${label}`.trimEnd(), ...details.filter(Boolean)].join("\n    ");
}
