import { Button, Group, Text, TextInput } from "@mantine/core";
import { type ReactNode, useState } from "react";
import type { WorkflowDetail } from "../../../app/console/workflows/contract.ts";
import { useAction } from "../shared/operations.ts";
import { Problems, sayDone } from "../shared/problems.tsx";
import { useUnsaved } from "../shared/unsaved.tsx";
import { Ask } from "./dialogs.tsx";
import { Section } from "./inputs/layout.tsx";

export const ABOUT_WORKFLOWS = ["getWorkflow", "listWorkflows", "workflowHistory"] as const;

function Transfer({ id }: { id: string }): ReactNode {
  const [to, setTo] = useState("");
  const dryRun = useAction("transferWorkflow");
  const transfer = useAction("transferWorkflow", ABOUT_WORKFLOWS);
  useUnsaved(!!to.trim());
  function confirm(address: string): void {
    dryRun.reset();
    transfer.mutate(
      { id, to: address },
      {
        onSuccess(done) {
          setTo("");
          sayDone(`${done.to} now owns this workflow.`);
        },
      },
    );
  }
  return (
    <>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          transfer.reset();
          dryRun.mutate({ id, to, dryRun: true });
        }}
      >
        <Group gap="xs" align="flex-end">
          <TextInput
            type="email"
            required
            withAsterisk={false}
            label="New owner"
            flex={1}
            value={to}
            onChange={({ target }) => setTo(target.value)}
          />
          <Button type="submit" variant="default" loading={dryRun.isPending || transfer.isPending}>
            Transfer…
          </Button>
        </Group>
      </form>
      <Problems problems={(dryRun.error ?? transfer.error)?.problems} />
      <Problems problems={transfer.data?.inDoubt} isWarning />
      {dryRun.data && (
        <Ask
          title="Transfer this workflow?"
          onClose={dryRun.reset}
          actions={<Button onClick={() => confirm(dryRun.data.to)}>Transfer</Button>}
        >
          <Text size="sm">
            {dryRun.data.to} can open all that it needs. From now on it will file and send as them. The log
            and the numbers stay, and {dryRun.data.from} keeps access only if you add them as a co-editor.
          </Text>
          <Problems problems={dryRun.data.warnings} isWarning />
        </Ask>
      )}
    </>
  );
}

export function AdminSection({ workflow: { id, state } }: { workflow: WorkflowDetail }): ReactNode {
  const pause = useAction("pauseWorkflow", ABOUT_WORKFLOWS);
  const [reason, setReason] = useState("");
  const isPaused = state === "paused";
  useUnsaved(!isPaused && !!reason.trim());
  return (
    <Section
      title="For admins"
      hint="A paused workflow makes and sends nothing, and catches up once it is resumed."
    >
      <Group gap="xs" align="flex-end">
        {!isPaused && (
          <TextInput
            label="Reason for a pause"
            placeholder="Optional"
            flex={1}
            maxLength={500}
            value={reason}
            onChange={({ target }) => setReason(target.value)}
          />
        )}
        <Button
          variant="default"
          disabled={!isPaused && state !== "enabled"}
          loading={pause.isPending}
          onClick={() =>
            pause.mutate(
              { id, isPaused: !isPaused, reason: (!isPaused && reason) || undefined },
              { onSuccess: () => setReason("") },
            )
          }
        >
          {isPaused ? "Resume" : "Pause"}
        </Button>
        {isPaused && pause.data?.isAll && (
          <Button variant="default" onClick={() => pause.mutate({ isPaused: false })}>
            All workflows are paused. Resume them
          </Button>
        )}
      </Group>
      <Problems problems={pause.error?.problems} />
      <Transfer id={id} />
    </Section>
  );
}
