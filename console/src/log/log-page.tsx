import { Button, Card, Group, Text } from "@mantine/core";
import {
  IconChevronLeft,
  IconChevronRight,
  IconDownload,
  IconFileTypePdf,
  IconHistory,
  IconSearch,
} from "@tabler/icons-react";
import { type ReactNode, useState } from "react";
import { Link } from "react-router";
import type { Cursor } from "../../../app/operations/log/find.ts";
import { API_WORKFLOW } from "../../../schemas/stored-entry.ts";
import { Empty } from "../shared/empty.tsx";
import { save } from "../shared/files.ts";
import { Loaded } from "../shared/loaded.tsx";
import { useAction, useAnswer } from "../shared/operations.ts";
import { Page } from "../shared/page.tsx";
import { sayFailed } from "../shared/problems.tsx";
import { type Filter, useLogAddress } from "./address.ts";
import { RemakeButton } from "./again-buttons.tsx";
import { Chart } from "./chart.tsx";
import { EntryDrawer } from "./entry-drawer.tsx";
import { Filters } from "./filters.tsx";
import { RetryFailedButton } from "./retry-button.tsx";
import { Rows } from "./rows.tsx";
import { SavedMails } from "./saved-mails.tsx";

const SAVING = { onSuccess: save, onError: sayFailed };
const REFRESH_MS = { busy: 2000, calm: 15_000 };

function Selection({ ids, onClear }: { ids: string[]; onClear(): void }): ReactNode {
  const pdf = useAction("selectionPdf");
  return (
    <Card p="xs" pl="md" shadow="md" pos="sticky" bottom={16}>
      <Group gap="xs">
        <Text size="sm" fw={560} mr="auto" role="status">
          {ids.length} selected
        </Text>
        <Button variant="subtle" size="xs" onClick={onClear}>
          Clear
        </Button>
        <RemakeButton of={ids} size="xs" onDone={onClear} />
        <Button
          size="xs"
          leftSection={<IconFileTypePdf size={16} />}
          loading={pdf.isPending}
          onClick={() => pdf.mutate({ ids }, SAVING)}
        >
          Download as one PDF
        </Button>
      </Group>
    </Card>
  );
}

const NothingFound = ({ filter, hasMore }: { filter: Filter; hasMore: boolean }): ReactNode =>
  Object.values(filter).some(Boolean) ? (
    <Empty
      icon={IconSearch}
      title={hasMore ? "No match so far" : "No entry matches"}
      action={
        <Button variant="default" component={Link} to="/log">
          Show the whole log
        </Button>
      }
    >
      {hasMore
        ? "Go on to older entries."
        : filter.search && "Search finds any part of a name, an address, a file's name or a message."}
    </Empty>
  ) : (
    <Empty
      icon={IconHistory}
      title="Nothing has run yet"
      action={
        <Button component={Link} to="/workflows">
          Go to your workflows
        </Button>
      }
    >
      Every response or row that a workflow takes in appears here, with its documents and emails.
    </Empty>
  );

export function LogPage(): ReactNode {
  const { filter, cursors, entry, change, open, close, ...address } = useLogAddress();
  const [selected, setSelected] = useState<ReadonlySet<string>>(new Set());
  const csv = useAction("logCsv");
  const page = useAnswer(
    "logPage",
    { ...filter, after: cursors.at(-1) },
    {
      refetchInterval: ({ state }) =>
        REFRESH_MS[state.data?.rows.some(({ status }) => status === "Running") ? "busy" : "calm"],
    },
  );
  const shown = page.data?.rows ?? [];

  function turnTo(others: Cursor[]): void {
    address.turnTo(others);
    scrollTo({ top: 0 });
  }
  const onSelect = (ids: readonly string[], isSelected: boolean): void =>
    setSelected(
      new Set(isSelected ? [...selected, ...ids] : [...selected].filter((id) => !ids.includes(id))),
    );

  return (
    <Page
      title="Log"
      description="What happened to every response and row."
      actions={
        <>
          <Button
            variant="default"
            leftSection={<IconDownload size={18} />}
            loading={csv.isPending}
            onClick={() => csv.mutate(filter, SAVING)}
          >
            Export CSV
          </Button>
          {filter.workflow && shown.some(({ hasFiles }) => hasFiles) && filter.workflow !== API_WORKFLOW && (
            <RemakeButton of={{ workflow: filter.workflow }}>Make all again…</RemakeButton>
          )}
          {shown.some(({ isHeld }) => isHeld) && (
            <Button variant="default" component={Link} to="/attention">
              Decide held records
            </Button>
          )}
          {shown.some(({ status, canRetry }) => status === "Error" && canRetry) && (
            <RetryFailedButton workflow={filter.workflow} />
          )}
        </>
      }
    >
      <SavedMails workflow={filter.workflow} />
      <Chart workflow={filter.workflow} />
      <Filters filter={filter} onChange={change} />
      <Loaded answer={page}>
        {({ rows, next }) => (
          <>
            {rows.length === 0 ? (
              <NothingFound filter={filter} hasMore={!!next} />
            ) : (
              <Card p={0}>
                <Rows rows={rows} selected={selected} onSelect={onSelect} onOpen={open} />
              </Card>
            )}
            {(next || cursors.length > 0) && (
              <Group justify="center" component="nav" aria-label="Pages of the log">
                <Button
                  variant="default"
                  leftSection={<IconChevronLeft size={16} />}
                  disabled={cursors.length === 0}
                  onClick={() => turnTo(cursors.slice(0, -1))}
                >
                  Newer
                </Button>
                <Text size="sm" c="dimmed">
                  Page {cursors.length + 1}
                </Text>
                <Button
                  variant="default"
                  rightSection={<IconChevronRight size={16} />}
                  disabled={!next}
                  onClick={() => next && turnTo([...cursors, next])}
                >
                  Older
                </Button>
              </Group>
            )}
          </>
        )}
      </Loaded>
      {selected.size > 0 && <Selection ids={[...selected]} onClear={() => setSelected(new Set())} />}
      <EntryDrawer id={entry} onOpen={open} onClose={close} />
    </Page>
  );
}
