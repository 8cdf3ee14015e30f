import { Button, Checkbox, Group, List, Modal, Stack, TextInput } from "@mantine/core";
import { useDisclosure } from "@mantine/hooks";
import { type ReactNode, type SubmitEvent, useState } from "react";
import { useNavigate } from "react-router";
import type { WorkflowSummary } from "../../../app/console/workflows/contract.ts";
import { useAction } from "../shared/operations.ts";
import { Problems, sayDone } from "../shared/problems.tsx";

const BY_SOURCE: Record<string, string> = {
  file: "It has no rows until you upload new ones.",
  sheet:
    "It gets a status column of its own in the sheet. Rows that are there now run only if you ask. New rows may run in both.",
  form: "It reads the same form. While both are on, each new response runs in both.",
};

function CopyForm({ workflow, onClose }: { workflow: WorkflowSummary; onClose(): void }): ReactNode {
  const { id, source } = workflow;
  const [name, setName] = useState(`${workflow.name} (copy)`);
  const [keepsRows, setKeepsRows] = useState(false);
  const copy = useAction("copyWorkflow", ["listWorkflows"]);
  const navigate = useNavigate();
  function onSuccess(made: WorkflowSummary): void {
    sayDone("Copied. The copy is off until you switch it on.");
    void navigate(`/workflows/${made.id}`);
  }
  function submit(event: SubmitEvent): void {
    event.preventDefault();
    copy.mutate({ id, name, keepsRows }, { onSuccess });
  }
  return (
    <Stack component="form" onSubmit={submit}>
      <TextInput
        label="Name of the copy"
        required
        withAsterisk={false}
        pattern=".*\S.*"
        maxLength={200}
        data-autofocus
        value={name}
        onChange={({ target }) => setName(target.value)}
      />
      <List size="sm" spacing={4}>
        <List.Item>It is yours, and starts switched off, with an empty log.</List.Item>
        <List.Item>
          Its numbers start afresh, so they may repeat the original's. Set where under Settings.
        </List.Item>
        <List.Item>It never replaces the original's documents.</List.Item>
        {BY_SOURCE[source.kind] && !keepsRows && <List.Item>{BY_SOURCE[source.kind]}</List.Item>}
      </List>
      {source.kind === "file" && (
        <Checkbox
          label="Copy the rows too"
          description="Everybody in them gets documents and emails again, once the copy is on."
          checked={keepsRows}
          onChange={({ target }) => setKeepsRows(target.checked)}
        />
      )}
      <Problems problems={copy.error?.problems} />
      <Group justify="flex-end" gap="xs">
        <Button variant="default" onClick={onClose}>
          Cancel
        </Button>
        <Button type="submit" loading={copy.isPending}>
          Make the copy
        </Button>
      </Group>
    </Stack>
  );
}

export function CopyWorkflow({ workflow }: { workflow: WorkflowSummary }): ReactNode {
  const [isOpen, { open, close }] = useDisclosure();
  return (
    <>
      <Button variant="default" size="xs" flex="none" aria-label={`Copy ${workflow.name}`} onClick={open}>
        Copy
      </Button>
      <Modal opened={isOpen} onClose={close} title="Copy this workflow" closeOnClickOutside={false}>
        <CopyForm workflow={workflow} onClose={close} />
      </Modal>
    </>
  );
}
