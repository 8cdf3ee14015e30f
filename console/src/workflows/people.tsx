import { Badge, Button, Group, Stack, Text, TextInput, Timeline } from "@mantine/core";
import { type ReactNode, useState } from "react";
import type { WorkflowDetail } from "../../../app/console/workflows/contract.ts";
import type { Change } from "../../../schemas/stored-handover.ts";
import { inPerson, personOf } from "../../../schemas/unnamed-owner.ts";
import { Loaded } from "../shared/loaded.tsx";
import { momentOf } from "../shared/moment.ts";
import { useAction, useAnswer } from "../shared/operations.ts";
import { Problems } from "../shared/problems.tsx";
import { useUnsaved } from "../shared/unsaved.tsx";
import { ABOUT_WORKFLOWS, AdminSection } from "./admin.tsx";
import { RemoveButton, Section } from "./inputs/layout.tsx";

const DEEDS: Record<Change["kind"], string> = {
  created: "Created",
  changed: "Changed",
  enabled: "Switched on",
  disabled: "Switched off",
  editors: "Co-editors changed",
  transferred: "Transferred",
  paused: "Paused",
  resumed: "Resumed",
  erased: "Entries erased",
  archived: "Archived",
  restored: "Restored",
};

const Person = ({ address, children }: { address: string; children: ReactNode }): ReactNode => (
  <Group justify="space-between" wrap="nowrap" mih={34}>
    <Text size="sm" truncate>
      {personOf(address)}
    </Text>
    {children}
  </Group>
);

function Editors({ workflow: { id, owner, editors, may } }: { workflow: WorkflowDetail }): ReactNode {
  const change = useAction("changeEditors", ABOUT_WORKFLOWS);
  const [address, setAddress] = useState("");
  useUnsaved(address !== "");
  return (
    <Section
      title="People"
      hint="Co-editors can change this workflow and read its log. It always files and sends as its owner."
    >
      <Stack gap={4}>
        <Person address={owner}>
          <Badge flex="none">Owner</Badge>
        </Person>
        {editors.map((editor) => (
          <Person key={editor} address={editor}>
            {may.invite && (
              <RemoveButton what={editor} onClick={() => change.mutate({ id, remove: [editor] })} />
            )}
          </Person>
        ))}
      </Stack>
      {may.invite && (
        <form
          onSubmit={(event) => {
            event.preventDefault();
            change.mutate({ id, add: [address] }, { onSuccess: () => setAddress("") });
          }}
        >
          <Group gap="xs" align="flex-end">
            <TextInput
              type="email"
              required
              withAsterisk={false}
              label="Co-editor's email address"
              flex={1}
              value={address}
              onChange={({ target }) => setAddress(target.value)}
            />
            <Button type="submit" variant="default" loading={change.isPending}>
              Add
            </Button>
          </Group>
        </form>
      )}
      <Problems problems={change.error?.problems} />
    </Section>
  );
}

function Archive({ workflow: { id, isArchived } }: { workflow: WorkflowDetail }): ReactNode {
  const archive = useAction("archiveWorkflow", ABOUT_WORKFLOWS);
  return (
    <Section
      title="No longer needed?"
      hint="An archived workflow leaves the list. Its documents and its log stay, and it can be restored."
    >
      <Button
        variant="default"
        mr="auto"
        loading={archive.isPending}
        onClick={() => archive.mutate({ id, isArchived: !isArchived })}
      >
        {isArchived ? "Restore" : "Archive"}
      </Button>
      <Problems problems={archive.error?.problems} />
    </Section>
  );
}

function History({ id }: { id: string }): ReactNode {
  const history = useAnswer("workflowHistory", { id, limit: 200 });
  return (
    <Section title="History">
      <Loaded answer={history}>
        {(changes) => (
          <Timeline bulletSize={12} lineWidth={2}>
            {changes.map(({ id, kind, detail, by, at }) => (
              <Timeline.Item key={id} style={{ overflowWrap: "anywhere" }}>
                <Text size="sm" lh={1.2}>
                  <b>{DEEDS[kind]}</b>
                  {detail && `: ${inPerson(detail)}`}
                </Text>
                <Text size="xs" c="dimmed" mt={4}>
                  {personOf(by)}, {momentOf(at)}
                </Text>
              </Timeline.Item>
            ))}
          </Timeline>
        )}
      </Loaded>
    </Section>
  );
}

export const PeoplePanel = ({ workflow }: { workflow: WorkflowDetail }): ReactNode => (
  <div className="editor-columns">
    <Stack gap="lg">
      <Editors workflow={workflow} />
      {workflow.may.administer && <AdminSection workflow={workflow} />}
      {workflow.may.invite && <Archive workflow={workflow} />}
    </Stack>
    <History id={workflow.id} />
  </div>
);
