import { ProblemError } from "../../../schemas/problem.ts";
import { changeEditors } from "../../operations/editors.ts";
import { setPaused } from "../../operations/pause.ts";
import { readHistory } from "../../workflows/roster.ts";
import type { Operation, Session } from "../session/operation.ts";
import { archiveWorkflow } from "./archive.ts";
import { backfill, countBackfill } from "./backfill.ts";
import { checkDraft } from "./check.ts";
import { type DriveListing, INPUTS, type Input, type Outputs } from "./contract.ts";
import { copyWorkflow } from "./copy.ts";
import { forecastDraft } from "./forecast.ts";
import { describeTemplatePages, drawTemplatePage, previewPage } from "./pages.ts";
import { previewDocument, previewEmails, sendTest } from "./preview.ts";
import { saveWorkflow } from "./save.ts";
import { describeSource, listRecords, starterTemplate } from "./source.ts";
import { downloadFile, uploadFile } from "./uploads.ts";
import { getWorkflow, listSummaries, visibleWorkflow } from "./visible.ts";

type Name = keyof typeof INPUTS;

async function browseDrive({ actor, ports }: Session, query: Input<"browseDrive">): Promise<DriveListing> {
  const drive = await ports.workflows
    .accountOf(actor.address)
    .drive()
    .catch((error) => (error instanceof ProblemError && error.problems[0]) || Promise.reject(error));
  return "list" in drive
    ? { isConnected: true, ...(await drive.list(query)) }
    : { isConnected: false, reason: drive };
}

const idOfVisible = async (session: Session, id: string): Promise<string> =>
  (await visibleWorkflow(session, id)).id;

const RUNS: { [N in Name]: (session: Session, input: Input<N>) => Promise<Outputs[N]> } = {
  listWorkflows: listSummaries,
  getWorkflow,
  uploadFile,
  downloadFile,
  describeSource,
  listRecords,
  starterTemplate,
  checkDraft,
  previewDocument,
  previewPage,
  describeTemplatePages,
  drawTemplatePage,
  previewEmails,
  sendTest,
  saveWorkflow,
  forecastDraft,
  copyWorkflow,
  archiveWorkflow,
  countBackfill,
  backfill,
  browseDrive,
  changeEditors: async (session, { id, ...change }) =>
    changeEditors(session.ports, session.actor, await idOfVisible(session, id), change),
  workflowHistory: async (session, { id, limit }) =>
    readHistory(session.ports.store, session.actor, { workflow: await idOfVisible(session, id), limit }),
  transferWorkflow: async (session, { id, ...asked }) =>
    session.ports.workflows.transfer(session.actor, { ...asked, workflow: await idOfVisible(session, id) }),
  async pauseWorkflow(session, { id, isPaused, reason }) {
    const { actor, ports } = session;
    const workflow = id && (await idOfVisible(session, id));
    const { isChanged, isAll } = await setPaused(ports, actor, isPaused ? "paused" : "resumed", {
      workflow,
      reason,
    });
    if (workflow && isChanged && !isPaused) await ports.workflows.wake(workflow);
    return { isChanged, isAll };
  },
};

export const WORKFLOW_OPERATIONS = Object.fromEntries(
  Object.entries(RUNS).map(([name, run]) => [name, { input: INPUTS[name as Name], run }]),
) as { [N in Name]: Operation<(typeof INPUTS)[N], Outputs[N]> };
