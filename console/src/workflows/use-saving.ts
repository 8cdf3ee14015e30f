import { useState } from "react";
import type { Draft, Outputs, WorkflowDetail } from "../../../app/console/workflows/contract.ts";
import { queryClient, useAction } from "../shared/operations.ts";
import { sayDone, sayFailed } from "../shared/problems.tsx";
import { ABOUT_WORKFLOWS } from "./admin.tsx";
import type { Editing } from "./draft/editing.ts";
import { sourceKindOf } from "./draft/new-workflow.ts";
import { valueAt, valuesOf } from "./draft/yaml.ts";

export const draftOf = ({ id, text, files }: WorkflowDetail): Draft => ({ id, text, files });

/** What is to be saved. It is the draft that was forecast, whatever has been typed since. */
export interface Attempt {
  draft: Draft;
  acceptsChanges: boolean;
  asNew: boolean;
  backfill?: boolean;
  lacksForecast?: boolean;
}

type Question = { attempt: Attempt } & (
  | { outcome: "forecast"; forecast: NonNullable<Outputs["forecastDraft"]> }
  | Exclude<Outputs["saveWorkflow"], { outcome: "saved" }>
);

export interface Saver {
  isBusy: boolean;
  /** Whether it is on as it was last saved. */
  wasOn: boolean;
  question: Question | undefined;
  close(): void;
  /** Asks first, if anything would go out. */
  askOrSave(draft: Draft, asNew?: boolean): Promise<void>;
  save(attempt: Attempt, revision?: string): Promise<void>;
  takeTheirs(theirs: WorkflowDetail): void;
}

const isOn = ({ text }: Draft): boolean => valuesOf(text)?.enabled !== false;

function rowsIn({ text, files }: Draft): string | undefined {
  const name = valueAt(valuesOf(text), ["source", "file"]);
  return JSON.stringify(files.find(({ path }) => path === name));
}

export function useSaving({ replace, base, setBase }: Editing): Saver {
  const [question, setQuestion] = useState<Question>();
  const saving = useAction("saveWorkflow", ABOUT_WORKFLOWS);
  const forecasting = useAction("forecastDraft");
  const wasOn = !!base.draft.id && isOn(base.draft);
  const close = (): void => setQuestion(undefined);

  async function save(attempt: Attempt, revision = base.revision): Promise<void> {
    close();
    const answer = await saving.mutateAsync({ ...attempt, revision }).catch(sayFailed);
    if (!answer) return;
    if (answer.outcome !== "saved") return setQuestion({ ...answer, attempt });
    const saved = draftOf(answer.workflow);
    setBase({ draft: saved, revision: answer.workflow.revision });
    queryClient.setQueryData(["getWorkflow", { id: saved.id }], answer.workflow);
    // What was typed meanwhile stays, as unsaved.
    replace((now) => (now === attempt.draft ? saved : { ...now, id: saved.id }));
    if (attempt.asNew) sayDone("The new batch is saved. The log shows how each row fares.");
    else sayDone(`Saved. The workflow is ${isOn(saved) ? "on" : "off until you switch it on"}.`);
    // Not through the router, which would put another editor in this one's place while someone types in it.
    if (!base.draft.id) history.replaceState(history.state, "", `/workflows/${saved.id}`);
  }

  async function askOrSave(draft: Draft, asNew = false): Promise<void> {
    const attempt = { draft, acceptsChanges: false, asNew };
    const forecast = isOn(draft) ? await forecasting.mutateAsync(attempt).catch(sayFailed) : null;
    if (forecast === undefined) return;
    const hasNewRows =
      asNew ||
      (!wasOn && sourceKindOf(valuesOf(draft.text)) !== "form") ||
      rowsIn(draft) !== rowsIn(base.draft);
    if (forecast && (forecast.isEventful || hasNewRows))
      setQuestion({ outcome: "forecast", forecast, attempt });
    // Saving says what is wrong with a draft that has no forecast.
    else await save({ ...attempt, lacksForecast: !forecast });
  }

  function takeTheirs(theirs: WorkflowDetail): void {
    close();
    setBase({ draft: draftOf(theirs), revision: theirs.revision });
    replace(draftOf(theirs));
  }

  return {
    isBusy: saving.isPending || forecasting.isPending,
    wasOn,
    question,
    close,
    askOrSave,
    save,
    takeTheirs,
  };
}
