import { Button, Group, Switch, Text } from "@mantine/core";
import type { ReactNode } from "react";
import { labelOf } from "../../../schemas/setting-names.ts";
import { Ask, Conflict } from "./dialogs.tsx";
import { useEditing } from "./draft/editing.ts";
import { anchorOf } from "./inputs/anchors.ts";
import { errorsAmong, FindingList } from "./inputs/findings.tsx";
import { RunQuestion } from "./run-question.tsx";
import type { Saver } from "./use-saving.ts";

/** The switch, the Save button, and whatever saving has to ask. */
export function Saving({ saver }: { saver: Saver }): ReactNode {
  const { draft, replace, base, isDirty, get, set, isReadable } = useEditing();
  const { question, close, save } = saver;
  const isOn = get(["enabled"]) !== false;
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
        {isDirty ? "Unsaved" : draft.id && "Saved"}
      </Text>
      <Button
        // Never disabled: an address that is still being typed counts only once its input is left.
        variant={isDirty ? "filled" : "default"}
        loading={saver.isBusy}
        onClick={() => saver.askOrSave(draft)}
      >
        Save
      </Button>
      {question?.outcome === "forecast" && (
        <RunQuestion
          {...question}
          isSwitchingOn={!saver.wasOn}
          onClose={close}
          onConfirm={(attempt) => {
            // A new batch's file comes into the editor only now, so that cancelling leaves no trace.
            if (question.attempt.asNew) replace(attempt.draft);
            void save(attempt);
          }}
        />
      )}
      {question?.outcome === "refused" && (
        <Ask title="Not saved yet" cancel="Keep editing" onClose={close} actions={null}>
          {isOn && !question.attempt.asNew
            ? "Fix these first, or switch the workflow off to save it as it is."
            : "Fix these first."}
          <FindingList findings={errorsAmong(question.findings)} />
        </Ask>
      )}
      {question?.outcome === "stale" && (
        <Conflict
          stale={question}
          base={base.draft}
          onClose={close}
          onTakeTheirs={() => saver.takeTheirs(question.workflow)}
          onOverwrite={() => save(question.attempt, question.workflow.revision)}
        />
      )}
    </Group>
  );
}
