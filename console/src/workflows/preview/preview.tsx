import {
  ActionIcon,
  Box,
  Button,
  Card,
  Group,
  Loader,
  NativeSelect,
  Stack,
  Text,
  Title,
} from "@mantine/core";
import { IconDownload, IconFileSearch, IconRefresh, IconSend } from "@tabler/icons-react";
import { keepPreviousData, useIsFetching, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { RecordChoice } from "../../../../app/console/workflows/contract.ts";
import type { ProblemError } from "../../../../schemas/problem.ts";
import { save } from "../../shared/files.ts";
import { Loaded } from "../../shared/loaded.tsx";
import { call, type Output, queryClient, useAction, useAnswer } from "../../shared/operations.ts";
import { PdfPages } from "../../shared/pdf-pages.tsx";
import { Problems, sayDone, sayFailed } from "../../shared/problems.tsx";
import { useEditing } from "../draft/editing.ts";
import { valuesOf } from "../draft/yaml.ts";
import { errorsAmong, FindingList } from "../inputs/findings.tsx";
import { useItems } from "../inputs/layout.tsx";
import { Mail } from "./email.tsx";
import { RecordPicker } from "./records.tsx";
import { UnsentTest } from "./unsent-test.tsx";
import { WholeRunButton } from "./whole-run.tsx";

const LIVE: unknown[] = ["checkDraft", "describeSource", "listRecords", "previewDocument", "previewEmails"];
const live = { predicate: ({ queryKey }: { queryKey: readonly unknown[] }) => LIVE.includes(queryKey[0]) };

interface Props {
  index: number;
  record: string | undefined;
  /** Until then, the last preview stays. */
  isReady: boolean;
}

function DocumentView({ index, record, isReady }: Props): ReactNode {
  const { settled: draft } = useEditing();
  // Writing an email makes no new PDF.
  const affecting = { ...valuesOf(draft.text), emails: undefined, enabled: undefined };
  const pdf = useQuery<Output<"previewDocument">, ProblemError>({
    queryKey: ["previewDocument", affecting, draft.files, index, record],
    queryFn: ({ signal }) => call("previewDocument", { draft, record, document: index }, signal),
    enabled: isReady,
    placeholderData: keepPreviousData,
    staleTime: 30_000,
    gcTime: 0,
  });
  if (pdf.isPending && !isReady) return null;
  return (
    <Loaded answer={pdf}>
      {(file) =>
        "skipped" in file ? (
          <Problems
            problems={[
              { place: "Not made for this one", cause: file.skipped, fix: "Choose another above to see it." },
            ]}
            isWarning
          />
        ) : (
          <>
            <PdfPages file={file} label={`Preview of ${file.name}`} />
            <Button
              variant="subtle"
              size="xs"
              flex="none"
              leftSection={<IconDownload size={16} />}
              onClick={() => save(file)}
            >
              {file.name}
            </Button>
          </>
        )
      }
    </Loaded>
  );
}

function EmailView({ index, record, isReady }: Props): ReactNode {
  const { settled: draft } = useEditing();
  const mails = useAnswer(
    "previewEmails",
    { draft, record },
    { enabled: isReady, placeholderData: keepPreviousData, gcTime: 0 },
  );
  if (mails.isPending && !isReady) return null;
  return (
    <Loaded answer={mails}>
      {(all) => all.map((mail) => mail.email === index && <Mail key={mail.email} mail={mail} />)}
    </Loaded>
  );
}

function saySent({ to }: Output<"sendTest">): void {
  if (to) sayDone(`The test is on its way to ${to}.`);
}

function Live(): ReactNode {
  const { draft, check, findings, sourceDraft } = useEditing();
  const source = JSON.stringify([sourceDraft.text, sourceDraft.files]);
  const [picked, setPicked] = useState<{ source: string; record: RecordChoice | undefined }>();
  const [wanted, setWanted] = useState("");
  const test = useAction("sendTest");
  const views = [
    ...useItems(["documents"]).map(({ index }) => ({
      label: `Document ${index + 1}`,
      index,
      View: DocumentView,
    })),
    ...useItems(["emails"]).map(({ index }) => ({ label: `Email ${index + 1}`, index, View: EmailView })),
  ];
  const view = views.find(({ label }) => label === wanted) ?? views[0];
  const record = picked?.source === source ? picked.record : undefined;
  const errors = errorsAmong(findings);
  const email = view?.View === EmailView ? view.index : undefined;
  return (
    <>
      <RecordPicker record={record} onChange={(next) => setPicked({ source, record: next })} />
      <Group gap="xs" justify="space-between">
        <NativeSelect
          aria-label="What to preview"
          data={views.map(({ label }) => label)}
          value={view?.label}
          onChange={({ target }) => setWanted(target.value)}
        />
        <Button
          variant="default"
          leftSection={<IconSend size={16} />}
          disabled={!check.data?.isReady}
          loading={test.isPending}
          onClick={() =>
            test.mutate({ draft, record: record?.key, email }, { onSuccess: saySent, onError: sayFailed })
          }
        >
          Send a test to me
        </Button>
      </Group>
      {!!test.data?.unsent.length &&
        test.variables.draft.text === draft.text &&
        test.variables.record === record?.key && <UnsentTest mails={test.data.unsent} onClose={test.reset} />}
      <WholeRunButton isReady={!!check.data?.isReady} />
      <Problems problems={check.error?.problems} />
      <FindingList
        findings={findings.filter(
          ({ severity, path }) => severity === "error" || (path.length < 3 && path[0] !== "source"),
        )}
      />
      {view && (
        <view.View
          index={view.index}
          record={record?.key}
          isReady={
            !!check.data &&
            !check.isPlaceholderData &&
            errors.every(({ path }) => view.View === DocumentView && path[0] === "emails")
          }
        />
      )}
    </>
  );
}

/** The real PDF and mail for any record. Nothing is sent or filed, but for a test. */
export function Preview(): ReactNode {
  const { hasBasics, sourceKind, isReadable } = useEditing();
  const isBusy = useIsFetching(live) > 0;
  return (
    <Card component="section" aria-label="Preview" aria-busy={isBusy} className="preview">
      <Stack gap="sm">
        <Group justify="space-between">
          <Title order={2}>Preview</Title>
          <ActionIcon
            variant="subtle"
            color="gray"
            aria-label="Refresh the preview"
            title="Refresh"
            onClick={() => queryClient.invalidateQueries(live)}
          >
            {isBusy ? <Loader size={16} /> : <IconRefresh size={18} />}
          </ActionIcon>
        </Group>
        {hasBasics ? (
          <Live />
        ) : (
          <Box ta="center" py={64} c="dimmed">
            <IconFileSearch size={40} stroke={1.2} />
            <Text size="sm" maw={280} mx="auto">
              {isReadable ? `Choose ${sourceKind ? "" : "a source and "}a template` : "Correct the YAML"} to
              see the real PDF and email here. Nothing is sent or saved.
            </Text>
          </Box>
        )}
      </Stack>
    </Card>
  );
}
