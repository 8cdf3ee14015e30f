import { Button, Group, Switch, Text } from "@mantine/core";
import { type ReactNode, useState } from "react";
import type { Draft, Outputs, WorkflowDetail } from "../../../app/console/workflows/contract.ts";
import { mapOf } from "../../../app/core/references.ts";
import type { Forecast } from "../../../app/operations/forecast/changes.ts";
import { labelOf } from "../../../schemas/setting-names.ts";
import { isEventful } from "../shared/forecast.tsx";
import { queryClient, useAction } from "../shared/operations.ts";
import { sayDone, sayFailed } from "../shared/problems.tsx";
import { ABOUT_WORKFLOWS } from "./admin.tsx";
import { Ask, Conflict, type Stale } from "./dialogs.tsx";
import { useEditing } from "./draft/editing.ts";
import { valuesOf } from "./draft/yaml.ts";
import { anchorOf } from "./inputs/anchors.ts";
import { errorsAmong, FindingList } from "./inputs/findings.tsx";
import { PLAIN, RunQuestion } from "./run-question.tsx";

export const draftOf = ({ id, text, files }: WorkflowDetail): Draft => ({ id, text, files });

type Question =
  { outcome: "forecast"; forecast: Forecast } | Exclude<Outputs["saveWorkflow"], { outcome: "saved" }>;

/** The switch, the Save button, and whatever saving has to ask. */
export function Saving({ workflow }: { workflow: WorkflowDetail | undefined }): ReactNode {
  const { draft, replace, base, setBase, isDirty, get, set, isReadable, sourceKind } = useEditing();
  const [question, setQuestion] = useState<Question>();
  const saving = useAction("saveWorkflow", ABOUT_WORKFLOWS);
  const forecasting = useAction("forecastDraft");
  const isOn = get(["enabled"]) !== false;
  const wasOn = !!workflow && valuesOf(base.draft.text)?.enabled !== false;
  const close = (): void => setQuestion(undefined);

  async function save(revision = base.revision, { acceptsChanges, asNew } = PLAIN): Promise<void> {
    close();
    const answer = await saving.mutateAsync({ draft, revision, acceptsChanges, asNew }).catch(sayFailed);
    if (!answer) return;
    if (answer.outcome !== "saved") return setQuestion(answer);
    const saved = draftOf(answer.workflow);
    setBase({ draft: saved, revision: answer.workflow.revision });
    queryClient.setQueryData(["getWorkflow", { id: saved.id }], answer.workflow);
    // What was typed meanwhile stays, as unsaved.
    replace((now) => (now === draft ? saved : { ...now, id: saved.id }));
    sayDone(isOn ? "Saved. The workflow is on." : "Saved. The workflow is off until you switch it on.");
    // Not through the router, which would put another editor in this one's place while someone types in it.
    if (!workflow) history.replaceState(history.state, "", `/workflows/${saved.id}`);
  }
  function takeTheirs({ workflow: theirs }: Stale): void {
    close();
    setBase({ draft: draftOf(theirs), revision: theirs.revision });
    replace(draftOf(theirs));
  }
  async function askOrSave(): Promise<void> {
    // Saving says what is wrong with a draft that has no forecast.
    const forecast = isOn ? await forecasting.mutateAsync({ draft }).catch(sayFailed) : null;
    if (forecast === undefined) return;
    const rowsIn = ({ text, files }: Draft) =>
      JSON.stringify(files.find(({ path }) => path === mapOf(valuesOf(text)?.source).file));
    const hasNewRows = (!wasOn && sourceKind !== "form") || rowsIn(draft) !== rowsIn(base.draft);
    if (forecast && (isEventful(forecast) || hasNewRows)) setQuestion({ outcome: "forecast", forecast });
    else await save();
  }

  return (
    <Group gap="sm">
      <Switch
        {...anchorOf(["enabled"])}
        label={labelOf(["enabled"])}
        checked={isOn}
        disabled={!isReadable}
        onChange={({ target }) => set(["enabled"], target.checked)}
      />
      <Text size="sm" c="dimmed" role="status">
        {isDirty ? "Unsaved" : workflow && "Saved"}
      </Text>
      <Button
        // Never disabled: an address that is still being typed counts only once its input is left.
        variant={isDirty ? "filled" : "default"}
        loading={saving.isPending || forecasting.isPending}
        onClick={askOrSave}
      >
        Save
      </Button>
      {question?.outcome === "forecast" && (
        <RunQuestion
          forecast={question.forecast}
          isSwitchingOn={!wasOn}
          onClose={close}
          onConfirm={(answer) => save(base.revision, answer)}
        />
      )}
      {question?.outcome === "refused" && (
        <Ask title="Not saved yet" cancel="Keep editing" onClose={close} actions={null}>
          {isOn ? "Fix these first, or switch the workflow off to save it as it is." : "Fix these first."}
          <FindingList findings={errorsAmong(question.findings)} />
        </Ask>
      )}
      {question?.outcome === "stale" && (
        <Conflict
          stale={question}
          base={base.draft}
          onClose={close}
          onTakeTheirs={() => takeTheirs(question)}
          onOverwrite={() => save(question.workflow.revision, { ...PLAIN, ...saving.variables })}
        />
      )}
    </Group>
  );
}
