import { Anchor, Drawer, Group, Loader, Stack, Text, Title } from "@mantine/core";
import { IconCircleCheck, IconCircleDashed, IconCircleX, IconClock } from "@tabler/icons-react";
import type { ReactNode } from "react";
import { Link } from "react-router";
import type { Detail } from "../../../app/console/log/views.ts";
import { inPerson } from "../../../schemas/unnamed-owner.ts";
import { Loaded } from "../shared/loaded.tsx";
import { momentOf } from "../shared/moment.ts";
import type { Output } from "../shared/operations.ts";
import { useAnswer } from "../shared/operations.ts";
import { Problems } from "../shared/problems.tsx";
import { guardAll } from "../shared/unsaved.tsx";
import { RemakeButton, ResendButton } from "./again-buttons.tsx";
import { Answers } from "./answers.tsx";
import { decisionWord, EntryDecision, ReopenButton } from "./decision.tsx";
import { Drafts } from "./drafts.tsx";
import { FileButton } from "./file-button.tsx";
import { Differences, History } from "./history.tsx";
import { Mails } from "./mails.tsx";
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

type Opening = { onOpen(id: string): void };

function Entry({ entry, onOpen }: { entry: Output<"logEntry"> } & Opening): ReactNode {
  const { id, title, status, message, steps, files, approval } = entry;
  const facts = Object.entries({
    Address: entry.addresses.join(", "),
    Record: entry.origin,
    Number: entry.number,
    "Shared with": entry.sharedWith.join(", "),
  }).filter(([, value]) => value || value === 0);
  const isStuck = entry.problems.length > 0 && (status === "Error" || steps.some((step) => step.message));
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
        {isStuck ? (
          <Problems problems={entry.problems} workflowId={entry.workflowId} isWarning={status !== "Error"} />
        ) : (
          message && <Text size="sm">{message}</Text>
        )}
        {entry.isPutAside && <Text size="sm">It was put aside, and no longer needs attention.</Text>}
        {entry.isReplaced && (
          <Text size="sm">This is an earlier version. Its files are as they were then.</Text>
        )}
        <Group gap="sm">
          {entry.canRetry && <RetryButton row={entry} />}
          {entry.canResend && !entry.hasMailInDoubt && <ResendButton entry={entry} onOpen={onOpen} />}
          {entry.canReopen && <ReopenButton id={id} />}
          {entry.canRemake && <RemakeButton of={[id]} />}
          {entry.canRetry && (
            <Anchor component={Link} to={`/workflows/${entry.workflowId}`} size="sm">
              Open the workflow
            </Anchor>
          )}
        </Group>
      </Stack>
      {entry.differences.length > 0 && <Differences differences={entry.differences} />}

      {(entry.isHeld || approval) && (
        <EntryDecision id={id} title={title} isHeld={entry.isHeld} isChange={entry.isChange} />
      )}
      {steps.length > 0 && (
        <Section title="Steps">
          {steps.map(({ key, label, state, resumesAt }) => (
            <Group key={key} gap="xs" wrap="nowrap" align="flex-start">
              {STEP_MARKS[state]}
              <div>
                <Text size="sm">{label}</Text>
                {resumesAt && (
                  <Text size="sm" c="dimmed">
                    Next try: {momentOf(resumesAt)}.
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
      {entry.mails.length > 0 && (
        <Section title="Emails">
          <Mails id={id} mails={entry.mails} />
        </Section>
      )}

      {entry.hasAnswers && (
        <Section title="Answers">
          <Answers id={id} />
        </Section>
      )}
      {entry.history.length > 0 && (
        <Section title="History">
          <History entry={entry} onOpen={onOpen} />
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
            {decisionWord(on, outcome)} by {inPerson(by)}, {momentOf(time)}
            {reason && `: ${reason}`}
          </Text>
        ))}
      </Section>
      {approval && <Drafts approval={approval} />}
    </Stack>
  );
}

function LoadedEntry({ id, onOpen }: { id: string } & Opening): ReactNode {
  const answer = useAnswer(
    "logEntry",
    { id },
    { refetchInterval: ({ state }) => state.data?.status === "Running" && 2000 },
  );
  return <Loaded answer={answer}>{(entry) => <Entry entry={entry} onOpen={onOpen} />}</Loaded>;
}

export const EntryDrawer = ({
  id,
  onOpen,
  onClose,
}: { id: string | undefined; onClose(): void } & Opening): ReactNode => (
  <Drawer opened={!!id} onClose={() => guardAll(onClose)} title="Log entry" size="lg">
    {id && <LoadedEntry key={id} id={id} onOpen={(other) => guardAll(() => onOpen(other))} />}
  </Drawer>
);
