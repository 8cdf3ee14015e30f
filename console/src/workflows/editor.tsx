import { inPerson } from "../../../schemas/unnamed-owner.ts";
import "./editor.css";
import { Button, Group, Stack, Tabs } from "@mantine/core";
import { IconHistory, IconPlayerTrackPrev } from "@tabler/icons-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { Link } from "react-router";
import type { Draft, WorkflowDetail } from "../../../app/console/workflows/contract.ts";
import { useAnswer } from "../shared/operations.ts";
import { Page } from "../shared/page.tsx";
import { ShowSetting } from "../shared/problem-button.tsx";
import { Problems } from "../shared/problems.tsx";
import { Backfill } from "./backfill.tsx";
import { type Editing, EditingContext, useDraft } from "./draft/editing.ts";
import { asText } from "./draft/settings.ts";
import { useSeeking } from "./inputs/seeking.ts";
import { NewBatch } from "./new-batch.tsx";
import { PeoplePanel } from "./people.tsx";
import { PageEditor } from "./placing/page-editor.tsx";
import { Preview } from "./preview/preview.tsx";
import { Saving } from "./saving.tsx";
import { DocumentsSection } from "./sections/documents.tsx";
import { EmailsSection } from "./sections/emails.tsx";
import { OptionsSection } from "./sections/options.tsx";
import { SourceSection } from "./sections/source.tsx";
import { StateBadge } from "./state-badge.tsx";
import { type Saver, useSaving } from "./use-saving.ts";
import { YamlPanel } from "./yaml-panel.tsx";

const UNREADABLE = {
  place: "",
  cause: "The workflow's text has a mistake, so the form cannot show it.",
  fix: "Correct it under YAML.",
};
const READ_ONLY = {
  place: "",
  cause: "This workflow is managed outside the console, so changes can be previewed here but not saved.",
  fix: "Ask an admin to make them.",
};

/** A new workflow takes its source's title, until someone gives it another name. */
function useSourceAsName({ draft, source, get, set, isReadable }: Editing): void {
  const given = useRef("");
  const title = source.data?.fields.length
    ? source.data.title.replace(/\.(?:csv|tsv|xls[xm]?|xltx|ods|json)$/i, "")
    : "";
  useEffect(() => {
    if (draft.id || !isReadable || !title || title === given.current) return;
    if (["", given.current].includes(asText(get(["name"])))) set(["name"], title);
    given.current = title;
  });
}

function Actions({ workflow, saver }: { workflow: WorkflowDetail; saver: Saver }): ReactNode {
  const [isBackfilling, setBackfilling] = useState(false);
  const { kind } = workflow.source;
  return (
    <>
      {workflow.state === "enabled" && (kind === "form" || kind === "sheet") && (
        <Button
          variant="default"
          leftSection={<IconPlayerTrackPrev size={16} />}
          onClick={() => setBackfilling(true)}
        >
          Run earlier {kind === "form" ? "responses" : "rows"}
        </Button>
      )}
      {kind === "file" && workflow.may.save && !workflow.isArchived && <NewBatch saver={saver} />}
      <Button
        variant="default"
        component={Link}
        to={`/log?workflow=${workflow.id}`}
        leftSection={<IconHistory size={16} />}
      >
        View log
      </Button>
      {isBackfilling && <Backfill workflow={workflow} onClose={() => setBackfilling(false)} />}
    </>
  );
}

export function Editor({
  initial,
  workflow: opened,
}: {
  initial: Draft;
  workflow?: WorkflowDetail;
}): ReactNode {
  const editing = useDraft(initial, opened?.revision);
  const { id = "" } = editing.draft;
  // A new workflow stays in this editor after its first save.
  const created = useAnswer("getWorkflow", { id }, { enabled: !!id && !opened, gcTime: 0 });
  const workflow = opened ?? created.data;
  const [tab, setTab] = useState<string | null>("form");
  const maySave = workflow?.may.save ?? true;
  const showSetting = useSeeking(editing, () => setTab("form"));
  const saver = useSaving(editing);
  useSourceAsName(editing);
  const form = editing.isReadable ? (
    <Stack gap="lg">
      <SourceSection />
      <DocumentsSection />
      <EmailsSection />
      <OptionsSection />
    </Stack>
  ) : (
    <Problems problems={[UNREADABLE]} />
  );
  return (
    <EditingContext value={editing}>
      <ShowSetting value={showSetting}>
        <Page
          title={asText(editing.get(["name"])) || workflow?.name || "New workflow"}
          description={
            workflow ? (
              <Group gap="xs">
                <StateBadge workflow={workflow} /> Runs as {inPerson(workflow.owner)}
              </Group>
            ) : (
              "Three steps, then turn on “Run automatically” and save."
            )
          }
          actions={workflow && <Actions workflow={workflow} saver={saver} />}
        >
          <Problems problems={workflow?.problems} />
          {!maySave && <Problems problems={[READ_ONLY]} isWarning />}
          <Tabs
            value={tab}
            onChange={(next) => {
              setTab(next);
              editing.showPagesOf(undefined);
            }}
            variant="pills"
          >
            <Group className="editor-bar" justify="space-between" gap="xs">
              <Tabs.List>
                <Tabs.Tab value="form">Set up</Tabs.Tab>
                <Tabs.Tab value="yaml">YAML</Tabs.Tab>
                {workflow && <Tabs.Tab value="people">People and history</Tabs.Tab>}
              </Tabs.List>
              {maySave && <Saving saver={saver} />}
            </Group>
            {/* One panel serves every tab, so that the preview stays as it is between the first two. */}
            <Tabs.Panel value={tab ?? "form"}>
              {workflow && tab === "people" ? (
                <PeoplePanel workflow={workflow} />
              ) : editing.pagesOf !== undefined ? (
                <PageEditor position={editing.pagesOf} />
              ) : (
                <div className="editor-columns">
                  {tab === "yaml" ? <YamlPanel /> : form}

                  <Preview />
                </div>
              )}
            </Tabs.Panel>
          </Tabs>
        </Page>
      </ShowSetting>
    </EditingContext>
  );
}
