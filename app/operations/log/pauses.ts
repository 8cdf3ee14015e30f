import type { Entry } from "../../../schemas/stored.ts";
import type { PauseState } from "../../workflows/pause-state.ts";

export const PAUSED_MESSAGE = "Paused. It goes on once its workflow is resumed.";

export const isAnyPaused = (pause: PauseState | undefined): boolean =>
  !!pause && (pause.isAll || pause.workflowIds.length > 0);

/** A pause changes no entry, so one that is due is stored as running. To a person, it waits. */
export const asShown = (entry: Entry, pause: PauseState | undefined, message = PAUSED_MESSAGE): Entry =>
  entry.status === "Running" && pause?.holds(entry.workflowId)
    ? { ...entry, status: "Waiting", message }
    : entry;
