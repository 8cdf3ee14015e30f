import type { Problem } from "../../schemas/problem.ts";
import type { Pause } from "../../schemas/stored-handover.ts";
import type { Reader } from "../core/ports/store.ts";

export const PAUSE_ID = "current";

export const PAUSED: Omit<Problem, "place"> = {
  cause: "It is paused, so nothing is taken in, made or sent.",
  fix: "Use paperline resume. paperline workflows history says who paused it.",
  inConsole: { fix: "An admin can resume it under “People and history”, which also says who paused it." },
};

export interface PauseState extends Pick<Pause, "isAll" | "workflowIds"> {
  holds(workflowId: string): boolean;
}

export async function readPause(reader: Reader): Promise<PauseState> {
  const { isAll = false, workflowIds = [] } = (await reader.get("pauses", PAUSE_ID)) ?? {};
  return { isAll, workflowIds, holds: (id) => isAll || workflowIds.includes(id) };
}

export async function unpaused(reader: Reader, workflowIds: readonly string[]): Promise<string[]> {
  const pause = await readPause(reader);
  return workflowIds.filter((id) => !pause.holds(id));
}
