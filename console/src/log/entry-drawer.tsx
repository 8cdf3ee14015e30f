import { Anchor, Button, Drawer, Group, Loader, Stack, Text, Title } from "@mantine/core";
import {
  IconCircleCheck,
  IconCircleDashed,
  IconCircleX,
  IconClock,
  IconDownload,
  IconExternalLink,
} from "@tabler/icons-react";
import type { ReactNode } from "react";
import { Link } from "react-router";
import type { Detail } from "../../../app/console/log/views.ts";
import { save } from "../shared/files.ts";
import { Loaded } from "../shared/loaded.tsx";
import { momentOf } from "../shared/moment.ts";
import { useAction, useAnswer } from "../shared/operations.ts";
import { sayFailed } from "../shared/problems.tsx";
import { inConsoleWords } from "../shared/wording.ts";
import { EntryDecision } from "./decision.tsx";
import { Drafts } from "./drafts.tsx";
import { RetryButton } from "./retry-button.tsx";
import { StatusBadge } from "./words.tsx";

const mark = (label: string, color: string) =>
  ({
    size: 20,
    role: "img",
    "aria-label": label,
    color: `var(--mantine-color-${color})`,
    style: { flex: "none" },
  }) as const;

const STEP_MARKS: Record<Detail["steps"][number]["state"], ReactNode> = {
  done: <IconCircleCheck {...mark("Done", "green-8")} />,
  failed: <IconCircleX {...mark("Failed", "red-8")} />,
  waiting: <IconClock {...mark("Waiting", "yellow-9")} />,
  ready: <IconCircleDashed {...mark("Next", "gray-6")} />,
  running: <Loader size={20} role="img" aria-label="At work" />,
};

const Section = ({ title, children }: { title: string; children: ReactNode }): ReactNode => (
  <Stack gap="xs">
    <Title order={3}>{title}</Title>
    {children}
  </Stack>
);

function FileButton({
  id,
  file: { link, name, document, format },
}: {
  id: string;
  file: Detail["files"][number];
}): ReactNode {
  const { mutate, isPending } = useAction("entryFile");
  const look = { variant: "default", size: "xs", maw: "100%" } as const;
  return link ? (
    <Button
      {...look}
      component="a"
      href={link}
      target="_blank"
      rel="noreferrer"
      leftSection={<IconExternalLink size={16} />}
    >
      {name}
    </Button>
  ) : (
    <Button
      {...look}
      loading={isPending}
      leftSection={<IconDownload size={16} />}
      onClick={() => mutate({ id, document, format }, { onSuccess: save, onError: sayFailed })}
    >
      {name}
    </Button>
  );
}

function Entry({ entry }: { entry: Detail }): ReactNode {
  const { id, title, status, message, steps, files, approval } = entry;
  const facts = Object.entries({
    Record: entry.origin,
    Number: entry.number,
    "Emailed to": entry.recipients.join(", "),
    "Shared with": entry.sharedWith.join(", "),
    "Entry id": id,
  }).filter(([, value]) => value || value === 0);
  const isExplained = steps.some((step) => step.message && message.includes(step.message));
  return (
    <Stack gap="lg" style={{ overflowWrap: "anywhere" }}>
      <Stack gap="xs" align="flex-start">
        <Title order={2}>{title}</Title>
        <Group gap="xs">
          <StatusBadge status={status} />
          <Text size="sm" c="dimmed">
            {entry.workflow} · {momentOf(entry.time)}
          </Text>
        </Group>
        {message && !isExplained && <Text size="sm">{inConsoleWords(message)}</Text>}
        {entry.canRetry && (
          <Group gap="md">
            <RetryButton row={entry} />
            <Anchor component={Link} to={`/workflows/${entry.workflowId}`} size="sm">
              Open the workflow
            </Anchor>
          </Group>
        )}
      </Stack>
      {(entry.isHeld || approval) && <EntryDecision id={id} title={title} isHeld={entry.isHeld} />}
      {steps.length > 0 && (
        <Section title="Steps">
          {steps.map(({ key, label, state, message, resumesAt }) => (
            <Group key={key} gap="xs" wrap="nowrap" align="flex-start">
              {STEP_MARKS[state]}
              <div>
                <Text size="sm">{label}</Text>
                {message && (
                  <Text size="sm" c={state === "failed" ? "red.9" : "dimmed"}>
                    {inConsoleWords(message ?? "")} {resumesAt && `Next try: ${momentOf(resumesAt)}.`}
                  </Text>
                )}
              </div>
            </Group>
          ))}
        </Section>
      )}
      {files.length > 0 && (
        <Section title="Files">
          <Group gap="xs">
            {files.map((file) => (
              <FileButton key={`${file.document} ${file.format}`} id={id} file={file} />
            ))}
          </Group>
        </Section>
      )}
      <Section title="Details">
        {facts.map(([name, value]) => (
          <Group key={name} gap="xs" wrap="nowrap" align="flex-start">
            <Text size="sm" c="dimmed" w={96} flex="none">
              {name}
            </Text>
            <Text size="sm">{value}</Text>
          </Group>
        ))}
        {entry.decisions.map(({ on, outcome, by, time, reason }) => (
          <Text key={`${on} ${time}`} size="sm">
            {outcome === "rejected" ? "Rejected" : on === "approval" ? "Approved" : "Released"} by {by},{" "}
            {momentOf(time)}
            {reason && `: ${reason}`}
          </Text>
        ))}
      </Section>
      {approval && <Drafts approval={approval} />}
    </Stack>
  );
}

function LoadedEntry({ id }: { id: string }): ReactNode {
  const answer = useAnswer(
    "logEntry",
    { id },
    { refetchInterval: ({ state }) => state.data?.status === "Running" && 2000 },
  );
  return <Loaded answer={answer}>{(entry) => <Entry entry={entry} />}</Loaded>;
}

export const EntryDrawer = ({ id, onClose }: { id: string | undefined; onClose(): void }): ReactNode => (
  <Drawer opened={!!id} onClose={onClose} title="Log entry" size="lg">
    {id && <LoadedEntry key={id} id={id} />}
  </Drawer>
);
