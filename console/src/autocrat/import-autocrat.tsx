import { Badge, Button, Card, Group, Modal, Stack, Text, TextInput } from "@mantine/core";
import { useDisclosure } from "@mantine/hooks";
import { IconTransferIn } from "@tabler/icons-react";
import { type FormEvent, type ReactNode, useState } from "react";
import { Link } from "react-router";
import type { MovedJob } from "../../../app/console/autocrat.ts";
import { useAction } from "../shared/operations.ts";
import { Problems } from "../shared/problems.tsx";
import { counted } from "../shared/words.ts";

const OUTCOMES = {
  created: { label: "Imported", color: "green" },
  known: { label: "Imported before", color: "gray" },
  failed: { label: "Not imported", color: "red" },
};

function Job({ name, outcome, workflowId, finished, doneSince, untouched, notes }: MovedJob): ReactNode {
  const { label, color } = OUTCOMES[outcome];
  return (
    <Card component="li" padding="md" style={{ gap: 10 }}>
      <Group gap="xs">
        <Text fw={600} style={{ overflowWrap: "anywhere" }}>
          {name}
        </Text>
        <Badge color={color}>{label}</Badge>
        {workflowId && (
          <Button
            component={Link}
            to={`/workflows/${workflowId}`}
            variant="default"
            size="xs"
            ml="auto"
            aria-label={`Review ${name}`}
          >
            Review
          </Button>
        )}
      </Group>
      {outcome !== "failed" && (
        <Text size="sm">
          Autocrat has finished {counted(finished, "row")}, which will never be sent again.{" "}
          {doneSince > 0 && `Paperline has done ${counted(doneSince, "row")} since. `}
          That leaves {counted(untouched, "row")} to do.
        </Text>
      )}
      <Problems problems={notes} isWarning={outcome !== "failed"} />
    </Card>
  );
}

function MovedJobs({ jobs, onClose }: { jobs: MovedJob[]; onClose(): void }): ReactNode {
  const created = jobs.filter(({ outcome }) => outcome === "created").length;
  return (
    <Stack>
      {/* The button that had the focus has gone. */}
      <Text size="sm" tabIndex={-1} ref={focus} style={{ outline: "none" }}>
        {created === 0
          ? "No new workflow was made."
          : `Paperline made ${counted(created, "workflow")}, switched off. Read what differs before you switch one on.`}
      </Text>
      <Stack component="ul" gap="xs" m={0} p={0}>
        {jobs.map((job) => (
          <Job key={job.name} {...job} />
        ))}
      </Stack>
      <Button ml="auto" onClick={onClose}>
        Done
      </Button>
    </Stack>
  );
}

const focus = (element: HTMLElement | null): void => element?.focus();

function Steps({ onClose }: { onClose(): void }): ReactNode {
  const [sheet, setSheet] = useState("");
  const importing = useAction("importAutocrat", ["listWorkflows"]);
  function submit(event: FormEvent): void {
    event.preventDefault();
    importing.mutate({ sheet });
  }

  if (importing.data) return <MovedJobs jobs={importing.data} onClose={onClose} />;
  return (
    <Stack component="form" onSubmit={submit}>
      <Text size="sm">
        Each Autocrat job in a spreadsheet becomes a workflow, switched off for you to review. Importing sends
        nothing and changes nothing in the spreadsheet.
      </Text>
      <TextInput
        label="Link to the spreadsheet"
        description="The one from which you open Autocrat."
        placeholder="https://docs.google.com/spreadsheets/d/…"
        required
        withAsterisk={false}
        data-autofocus
        value={sheet}
        onChange={({ target }) => setSheet(target.value)}
      />
      <Problems problems={importing.error?.problems} />
      <Group justify="flex-end" gap="xs">
        <Button variant="default" onClick={onClose}>
          Cancel
        </Button>
        <Button type="submit" loading={importing.isPending}>
          Import
        </Button>
      </Group>
    </Stack>
  );
}

export function ImportAutocrat(): ReactNode {
  const [isOpen, { open, close }] = useDisclosure();
  return (
    <>
      <Button variant="default" leftSection={<IconTransferIn size={16} />} onClick={open}>
        Import from Autocrat
      </Button>
      <Modal
        opened={isOpen}
        onClose={close}
        title="Import from Autocrat"
        size="lg"
        closeOnClickOutside={false}
      >
        <Steps onClose={close} />
      </Modal>
    </>
  );
}
