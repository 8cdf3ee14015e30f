import { Anchor, Box, Button, Card, Group, Stack, Text, TextInput, ThemeIcon, Title } from "@mantine/core";
import {
  IconFile,
  IconFileSpreadsheet,
  IconForms,
  IconLayoutGrid,
  IconPlus,
  IconRoute,
  IconSearch,
  IconTable,
} from "@tabler/icons-react";
import { type ReactNode, useState } from "react";
import { Link } from "react-router";
import type { WorkflowSummary } from "../../../app/console/workflows/contract.ts";
import { personOf } from "../../../schemas/unnamed-owner.ts";
import { ImportAutocrat } from "../autocrat/import-autocrat.tsx";
import { Gallery } from "../gallery/gallery.tsx";
import { Empty } from "../shared/empty.tsx";
import { Loaded } from "../shared/loaded.tsx";
import { useAnswer } from "../shared/operations.ts";
import { Page } from "../shared/page.tsx";
import { Problems } from "../shared/problems.tsx";
import { CopyWorkflow } from "./copy-workflow.tsx";
import { StateBadge } from "./state-badge.tsx";

const SOURCES = {
  form: { Icon: IconForms, label: "Google Form", color: "violet" },
  sheet: { Icon: IconTable, label: "Google Sheet", color: "green" },
  file: { Icon: IconFileSpreadsheet, label: "File", color: "blue" },
  none: { Icon: IconFile, label: "No source yet", color: "gray" },
};

const FEW = 6;

function Row({ workflow }: { workflow: WorkflowSummary }): ReactNode {
  const { id, name, owner, source, problems } = workflow;
  const { Icon, label, color } = SOURCES[source.kind as keyof typeof SOURCES] ?? {
    ...SOURCES.none,
    label: source.kind,
  };
  return (
    <Card component="li" padding="md" style={{ gap: 12 }}>
      <Group gap="sm">
        <ThemeIcon variant="light" color={color} size={40} visibleFrom="xs">
          <Icon size={22} stroke={1.6} />
        </ThemeIcon>
        <Box flex="1 1 220px" miw={0} style={{ overflowWrap: "anywhere" }}>
          <Anchor component={Link} to={`/workflows/${id}`} fw={600}>
            {name}
          </Anchor>
          <Text size="sm" c="dimmed">
            {source.title ? `${label}: ${source.title}` : label} · {personOf(owner)}
          </Text>
        </Box>
        <StateBadge workflow={workflow} />
        {workflow.state !== "removed" && <CopyWorkflow workflow={workflow} />}
        <Button
          component={Link}
          to={`/log?workflow=${id}`}
          variant="default"
          size="xs"
          flex="none"
          aria-label={`Log of ${name}`}
        >
          Log
        </Button>
      </Group>
      <Problems problems={problems} workflowId={id} />
    </Card>
  );
}

export function Rows({ workflows }: { workflows: WorkflowSummary[] }): ReactNode {
  const [search, setSearch] = useState("");
  const archived = workflows.filter(({ isArchived }) => isArchived).length;
  const [showsArchived, setShowsArchived] = useState(false);
  const shown = workflows.filter(({ isArchived }) => showsArchived || !isArchived);
  const found = shown.filter(({ name, owner, source }) =>
    [name, owner, source.title].join(" ").toLowerCase().includes(search.trim().toLowerCase()),
  );
  return (
    <>
      {workflows.length > FEW && (
        <TextInput
          aria-label="Search workflows"
          placeholder="Search by name, source or owner"
          leftSection={<IconSearch size={16} />}
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
      )}
      <Stack component="ul" gap="xs" m={0} p={0}>
        {found.map((workflow) => (
          <Row key={workflow.id} workflow={workflow} />
        ))}
      </Stack>
      {found.length === 0 && search && <Text c="dimmed">No workflow matches.</Text>}
      {archived > 0 && (
        <Button variant="subtle" mr="auto" onClick={() => setShowsArchived(!showsArchived)}>
          {showsArchived ? "Hide" : "Show"} {archived} archived
        </Button>
      )}
    </>
  );
}

export const NewButton = ({ search = "", children }: { search?: string; children: string }): ReactNode => (
  <Button component={Link} to={`/workflows/new${search}`} leftSection={<IconPlus size={16} />}>
    {children}
  </Button>
);

export function WorkflowList(): ReactNode {
  const workflows = useAnswer("listWorkflows", {});
  return (
    <Page
      title="Workflows"
      description="Each turns the responses to a form, or the rows of a sheet, into documents and emails."
      actions={
        <>
          <ImportAutocrat />
          <Button
            component={Link}
            to="/examples"
            variant="default"
            leftSection={<IconLayoutGrid size={16} />}
          >
            Examples
          </Button>
          <NewButton>New workflow</NewButton>
        </>
      }
    >
      <Loaded answer={workflows}>
        {(all) =>
          all.length > 0 ? (
            <Rows workflows={all} />
          ) : (
            <>
              <Empty
                icon={IconRoute}
                title="No workflows yet"
                action={<NewButton>Make your first</NewButton>}
              >
                All you need is the link to a Google Form or Sheet, or a file of rows. Paperline can write a
                first template for you.
              </Empty>
              <Title order={2}>Or begin from an example</Title>
              <Gallery />
            </>
          )
        }
      </Loaded>
    </Page>
  );
}
