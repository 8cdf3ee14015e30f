import { DateTime } from "luxon";
import { z } from "zod";
import { isTimeZone } from "../../../schemas/culture.ts";
import { STATUSES } from "../../../schemas/stored.ts";
import { API_WORKFLOW } from "../../../schemas/stored-entry.ts";
import { problemsOfEntry } from "../../lifecycle/messages.ts";
import { countFinished } from "../../operations/log/aggregation.ts";
import { withStoredAnswers } from "../../operations/log/answers-at-fault.ts";
import { csvOf } from "../../operations/log/csv.ts";
import { countsBetween } from "../../operations/log/days.ts";
import { findEntries, findPage } from "../../operations/log/find.ts";
import { particularsOf } from "../../operations/log/mails.ts";
import { listWorkflows } from "../../workflows/roster.ts";
import { Versions } from "../../workflows/versions.ts";
import { Download, operation } from "../session/operation.ts";
import { entryFor, entryId, partitionsOf, workflowChoice } from "./access.ts";
import { differencesOf } from "./differences.ts";
import { historyOf } from "./history.ts";
import { detailOf, rowOf } from "./views.ts";

const PAGE_SIZE = 50;
const CHART_DAYS = 30;

const filter = z.object({
  workflow: workflowChoice,
  status: z.enum(STATUSES).optional(),
  search: z.string().max(200).optional(),
});

export const logPage = operation(
  filter.extend({ after: z.object({ logOrder: z.string().max(60), id: entryId }).optional() }),
  async (session, { workflow, after, ...search }) => {
    const partitions = await partitionsOf(session, workflow);
    const { entries, next } = await findPage(session.ports.store, partitions, search, {
      after,
      size: PAGE_SIZE,
    });
    return { rows: entries.map(rowOf), next };
  },
);

export const logEntry = operation(z.object({ id: entryId }), async (session, { id }) => {
  const { actor, ports } = session;
  const entry = await entryFor(session, id);
  const versions = new Versions(ports.store, ports.blobs);
  return {
    ...detailOf(entry, actor),
    ...(await particularsOf({ ...ports, versions }, entry)),
    problems: await withStoredAnswers({ ...ports, versions }, entry, problemsOfEntry(entry)),
    differences: await differencesOf({ ...ports, versions }, entry),
    history: await historyOf(ports, entry),
  };
});

/** What the log can be narrowed to. */
export const logWorkflows = operation(z.object({}), async (session) => {
  const { actor, ports } = session;
  const workflows = (await listWorkflows(ports.store, actor)).map(({ id, name }) => ({ id, name }));
  const { entries } = await findPage(ports.store, await partitionsOf(session, API_WORKFLOW), {}, { size: 1 });
  return entries.length > 0 ? [...workflows, { id: API_WORKFLOW, name: "PDF API" }] : workflows;
});

export const logCsv = operation(filter, async (session, { workflow, ...search }) => {
  const entries = findEntries(session.ports.store, await partitionsOf(session, workflow), search);
  return new Download(
    "Paperline log.csv",
    "text/csv; charset=utf-8",
    csvOf(entries, session.ports.log.places),
  );
});

/** Oldest first, by the day on which the entries were taken in. */
export const logChart = operation(
  z.object({ workflow: workflowChoice, timeZone: z.string().max(100) }),
  async (session, { workflow, timeZone }) => {
    const { ports } = session;
    // In a deployment only the sweep counts, so that nothing contends with it.
    if (ports.runtime === "local") await countFinished(ports, 1);
    const today = DateTime.fromMillis(ports.clock.now(), { zone: isTimeZone(timeZone) ? timeZone : "UTC" });
    const days = Array.from({ length: CHART_DAYS + 1 }, (_, index) =>
      today.plus({ days: index + 1 - CHART_DAYS }).startOf("day"),
    );
    const counts = await countsBetween(ports.store, await partitionsOf(session, workflow), days.map(Number));
    return counts.map((one, index) => ({ day: days[index]?.toISODate() ?? "", ...one }));
  },
);
