import { Button, Group, List, Modal, Stack, Text } from "@mantine/core";
import type { ReactNode } from "react";
import type { Draft, Outputs } from "../../../app/console/workflows/contract.ts";
import { nameOfSetting } from "../../../schemas/setting-names.ts";
import { personOf } from "../../../schemas/unnamed-owner.ts";
import { momentOf } from "../shared/moment.ts";
import { ClosingForSettings } from "../shared/problem-button.tsx";
import { useEditing } from "./draft/editing.ts";
import { changedSettings } from "./draft/settings.ts";
import { valuesOf } from "./draft/yaml.ts";
import { saveYaml } from "./yaml-panel.tsx";

interface AskProps {
  title: string;
  /** The button that changes nothing. */
  cancel?: string;
  onClose(): void;
  actions: ReactNode;
  children: ReactNode;
}

export const Ask = ({ title, cancel = "Cancel", onClose, actions, children }: AskProps): ReactNode => (
  <Modal opened title={title} onClose={onClose} size="lg">
    <Stack fz="sm" style={{ overflowWrap: "anywhere" }}>
      <ClosingForSettings onClose={onClose}>{children}</ClosingForSettings>
      <Group justify="flex-end" gap="xs">
        <Button variant="default" onClick={onClose} data-autofocus>
          {cancel}
        </Button>
        {actions}
      </Group>
    </Stack>
  </Modal>
);

export type Stale = Extract<Outputs["saveWorkflow"], { outcome: "stale" }>;

interface ConflictProps {
  stale: Stale;
  /** What both started from. */
  base: Draft;
  onClose(): void;
  onTakeTheirs(): void;
  onOverwrite(): void;
}

export function Conflict({
  stale: { by, at, workflow },
  base,
  onClose,
  onTakeTheirs,
  onOverwrite,
}: ConflictProps): ReactNode {
  const { draft } = useEditing();
  const changes = [
    ...changedSettings(valuesOf(base.text), valuesOf(workflow.text)).map(nameOfSetting),
    ...workflow.files
      .filter((file) => !base.files.some(({ ref }) => ref === file.ref))
      .map(({ path }) => path),
  ].filter(Boolean);
  return (
    <Ask
      title="This workflow was changed while you were editing"
      cancel="Keep editing"
      onClose={onClose}
      actions={
        <>
          <Button variant="default" onClick={onTakeTheirs}>
            Use theirs, drop mine
          </Button>
          <Button color="red.9" onClick={onOverwrite}>
            Save mine over theirs
          </Button>
        </>
      }
    >
      <Text size="sm">
        {personOf(by ?? "Someone")} saved it{at ? ` on ${momentOf(at)}` : ""}. Your changes have not been
        saved.
        {changes.length > 0 && " They changed:"}
      </Text>
      <List size="sm">
        {[...new Set(changes)].map((name) => (
          <List.Item key={name}>{name}</List.Item>
        ))}
      </List>
      <Button variant="subtle" size="compact-sm" mr="auto" onClick={() => saveYaml(draft.text)}>
        Download a copy of mine
      </Button>
    </Ask>
  );
}
