import { ProblemError } from "../../../schemas/problem.ts";
import { isFollowed } from "../../sources/index.ts";
import { readPause } from "../../workflows/pause-state.ts";
import type { Start } from "../session/workflow-ports.ts";
import type { Outputs } from "./contract.ts";
import { type OpenDraft, openDraft, openSourceAnyhow } from "./draft.ts";
import { errorsOf, findingsOf } from "./findings.ts";

function rowsRefOf({ outline, files }: OpenDraft): string | undefined {
  const { written } = outline.references.find(({ role, isFile }) => role === "source" && isFile) ?? {};
  return files.find(({ path }) => path === written)?.ref;
}

/** Whether it would replace a file of which some rows have yet to be taken in. */
async function dropsWaitingRows(draft: OpenDraft): Promise<boolean> {
  const { session, id, kept, owner } = draft;
  const { store, workflows } = session.ports;
  if (!kept || !(await workflows.repository.hasPendingImport(id))) return false;
  const saved = await openDraft(session, { id, text: kept.text, files: kept.files });
  if ([undefined, rowsRefOf(draft)].includes(rowsRefOf(saved))) return false;
  try {
    const { source } = await openSourceAnyhow(saved, workflows.accountOf(owner));
    return !!(await source.hasNew?.(store, id));
  } catch (error) {
    // Rows that cannot be read will never run.
    if (error instanceof ProblemError) return false;
    throw error;
  }
}

/** Why these rows should not be taken in now, if so. */
export async function obstacleToRows(
  draft: OpenDraft,
  { id, checked, source }: Start,
  asNew: boolean,
): Promise<Outputs["saveWorkflow"] | undefined> {
  const { store, clock } = draft.session.ports;
  const refused = (cause: string, fix: string) => ({
    outcome: "refused" as const,
    findings: findingsOf([{ place: "", setting: ["source", "file"], cause, fix }], "error"),
  });
  if (await dropsWaitingRows(draft))
    return refused(
      "The rows that were saved before have not run yet, and would be lost.",
      "Save again in a few minutes. If they should not run, save it switched off first.",
    );
  if (isFollowed(checked.version.settings)) return undefined;
  if ((await readPause(store)).holds(id))
    return refused(
      "It is paused, so these rows cannot run now.",
      "Save it switched off, or ask an admin to resume it.",
    );
  try {
    await source.accept?.(store, await store.get("workflows", id), {
      asNew,
      now: clock.now(),
      uses: checked.uses,
    });
    return undefined;
  } catch (error) {
    return { outcome: "refused", findings: errorsOf(error) };
  }
}
