import { isDeepStrictEqual } from "node:util";
import { mistake, ProblemError } from "../../../schemas/problem.ts";
import { Report } from "../../core/report.ts";
import { outlineOf } from "../../workflows/outline.ts";
import { listed as listedIn } from "../../workflows/roster.ts";
import type { Session } from "../session/operation.ts";
import type { Start } from "../session/workflow-ports.ts";
import { accessViolations } from "./access.ts";
import { markArchived } from "./archive.ts";
import { examineDraft } from "./check.ts";
import type { Draft, Finding, Input, Outputs, WorkflowDetail } from "./contract.ts";
import { likelyId, type OpenDraft, openDraft } from "./draft.ts";
import { findingsOf } from "./findings.ts";
import { obstacleToRows } from "./rows.ts";
import { getWorkflow } from "./visible.ts";

type Result = Outputs["saveWorkflow"];

const EDITS = ["created", "changed", "enabled", "disabled", "transferred"];

/** What kept the forecast from being made may have cleared since. */
const UNANNOUNCED = {
  place: "",
  cause: "A moment ago, Paperline could not tell what saving would send.",
  fix: "Save again, and it will show you first.",
};

async function stale({ session, id }: OpenDraft): Promise<Result> {
  const changes = await session.ports.store.query("changesOf", { where: { workflowId: id }, limit: 50 });
  const { isLogged } = (await session.ports.workflows.repository.get(id)) ?? {};
  const { by, at } = changes.find(({ kind }) => isLogged && EDITS.includes(kind)) ?? {};
  return { outcome: "stale", by, at, workflow: await getWorkflow(session, { id }) };
}

/** A first save may come again, as when its answer was lost. A second workflow would mail everybody twice. */
async function repeated(draft: OpenDraft): Promise<Result | undefined> {
  const { session, listed, text, files } = draft;
  if (listed) return undefined;
  const id = likelyId(session, draft);
  if ((await listedIn(session.ports.store, id))?.owner !== session.actor.address) return undefined;
  const workflow = await getWorkflow(session, { id });
  const contents = (all: Draft["files"]) => new Map(all.map(({ path, ref }) => [path, ref]));
  const isSame = workflow.text === text && isDeepStrictEqual(contents(workflow.files), contents(files));
  return isSame ? { outcome: "saved", workflow, findings: [] } : undefined;
}

/** Stopping a workflow must work even for someone who can no longer open what it uses. */
function onlySwitchesOff({ outline, kept, files }: OpenDraft): boolean {
  const { values } = outlineOf(kept?.text ?? "");
  return (
    isDeepStrictEqual(outline.values, { ...values, enabled: false }) && isDeepStrictEqual(files, kept?.files)
  );
}

async function filesOf({ files, neighbours }: OpenDraft): Promise<Map<string, Uint8Array>> {
  const report = new Report();
  const contents = new Map<string, Uint8Array>();
  for (const { path } of files) {
    const bytes = await neighbours.read(path).catch((error) => report.caught(path, error));
    if (bytes) contents.set(path, bytes);
  }
  report.throwIfRefused();
  return contents;
}

export async function saveWorkflow(
  session: Session,
  { revision, acceptsChanges, asNew, backfill, lacksForecast, ...input }: Input<"saveWorkflow">,
): Promise<Result> {
  const { repository } = session.ports.workflows;
  const draft = await openDraft(session, input.draft);
  const { id, listed, kept, text, outline } = draft;
  if (listed?.managedBy === "terraform")
    throw mistake(
      "An admin manages this workflow in Terraform, which would undo any change made here.",
      "Ask them to change it.",
    );
  if (listed && !kept) throw mistake("This workflow has been removed.", "Make a new one.");
  if (kept && kept.revision !== revision) return stale(draft);
  const first = await repeated(draft);
  if (first) return first;

  let findings: Finding[] = [];
  let start: Start | undefined;
  if (outline.isEnabled === false) {
    findings = onlySwitchesOff(draft) ? [] : await accessViolations(draft);
    if (findings.length > 0) return { outcome: "refused", findings };
  } else {
    ({
      start,
      check: { findings },
    } = await examineDraft(draft));
    if (!start) return { outcome: "refused", findings };
    const obstacle = await obstacleToRows(draft, start, asNew);
    if (obstacle) return obstacle;
    if (lacksForecast) return { outcome: "refused", findings: findingsOf([UNANNOUNCED], "error") };
  }
  const saving = { id, actor: session.actor, text, files: await filesOf(draft), revision: kept?.revision };
  const saved = await repository.put({ ...saving, acceptsChanges, asNew });
  if (!saved) return (await repeated(draft)) ?? stale(draft);
  if (start)
    await repository.start({
      ...start,
      revision: saved,
      acceptsChanges,
      asNew,
      ...(backfill && { backfill }),
    });
  if (start && listed) await markArchived(session, id, false);
  return { outcome: "saved", workflow: await getWorkflow(session, { id }), findings };
}

/** A new workflow that the actor owns. Its text should say `enabled: false` unless it is to run at once. */
export async function createWorkflow(
  session: Session,
  { text, files = [] }: Pick<Draft, "text"> & Partial<Pick<Draft, "files">>,
): Promise<WorkflowDetail> {
  const result = await saveWorkflow(session, { draft: { text, files }, acceptsChanges: false, asNew: false });
  if (result.outcome === "saved") return result.workflow;
  throw result.outcome === "refused"
    ? new ProblemError(result.findings.filter(({ severity }) => severity === "error"))
    : mistake("Another workflow has just taken its id.", "Try again.");
}
