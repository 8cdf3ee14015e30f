import { z } from "zod";
import { type Entry, STATUSES } from "../../../schemas/stored.ts";
import { API_WORKFLOW, isRecord } from "../../../schemas/stored-entry.ts";
import { withStoredAnswers } from "../../entries/answers-at-fault.ts";
import { problemsOfEntry } from "../../lifecycle/messages.ts";
import { csvOf } from "../../operations/log/csv.ts";
import { findEntries, findPage } from "../../operations/log/find.ts";
import { particularsOf } from "../../operations/log/mails.ts";
import { asShown } from "../../operations/log/pauses.ts";
import { type PauseState, readPause } from "../../workflows/pause-state.ts";
import { listWorkflows } from "../../workflows/roster.ts";
import { Versions } from "../../workflows/versions.ts";
import { Download, operation } from "../session/operation.ts";
import { entryFor, entryId, partitionsOf, workflowChoice } from "./access.ts";
import { differencesOf } from "./differences.ts";
import { historyOf } from "./history.ts";
import { detailOf, rowOf } from "./views.ts";

const PAGE_SIZE = 50;

const filter = z.object({
  workflow: workflowChoice,
  status: z.enum(STATUSES).optional(),
  search: z.string().max(200).optional(),
});

/** Only its words change with a pause, and not what can be done with it. */
function standingOf(entry: Entry, pause: PauseState): Partial<Pick<Entry, "status" | "message">> {
  const { status, message } = asShown(entry, pause);
  return status === entry.status ? {} : { status, message };
}

export const logPage = operation(
  filter.extend({ after: z.object({ logOrder: z.string().max(60), id: entryId }).optional() }),
  async (session, { workflow, after, ...search }) => {
    const partitions = await partitionsOf(session, workflow);
    const pause = await readPause(session.ports.store);
    const { entries, next } = await findPage(
      session.ports.store,
      partitions,
      { ...search, pause },
      {
        after,
        size: PAGE_SIZE,
      },
    );
    return { rows: entries.map((entry) => ({ ...rowOf(entry), ...standingOf(entry, pause) })), next };
  },
);

export const logEntry = operation(z.object({ id: entryId }), async (session, { id }) => {
  const { actor, ports } = session;
  const entry = await entryFor(session, id);
  const versions = new Versions(ports.store, ports.blobs);
  return {
    ...detailOf(entry, actor),
    ...standingOf(entry, await readPause(ports.store)),
    ...(await particularsOf({ ...ports, versions }, entry)),
    problems: await withStoredAnswers({ ...ports, versions }, entry, problemsOfEntry(entry)),
    differences: await differencesOf({ ...ports, versions }, entry),
    hasAnswers: isRecord(entry) && !entry.erasedAt,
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
  const pause = await readPause(session.ports.store);
  const entries = findEntries(session.ports.store, await partitionsOf(session, workflow), {
    ...search,
    pause,
  });
  return new Download(
    "Paperline log.csv",
    "text/csv; charset=utf-8",
    csvOf(entries, pause, session.ports.log.places),
  );
});
