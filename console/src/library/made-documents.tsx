import { Badge, Box, Button, Group, Stack, Text } from "@mantine/core";
import { IconDownload } from "@tabler/icons-react";
import { type ReactNode, useState } from "react";
import { inPerson } from "../../../schemas/unnamed-owner.ts";
import { save } from "../shared/files.ts";
import { Loaded } from "../shared/loaded.tsx";
import { momentOf } from "../shared/moment.ts";
import { type Output, useAction, useAnswer } from "../shared/operations.ts";
import { sayFailed } from "../shared/problems.tsx";

type Entry = Output<"listMadeDocuments">["entries"][number];

function Line({ id, entry }: { id: string; entry: Entry }): ReactNode {
  const { mutateAsync } = useAction("downloadMadeDocument");
  const download = (index: number): Promise<void> =>
    mutateAsync({ id, entryId: entry.id, index }).then(save, sayFailed);
  return (
    <Group
      component="li"
      justify="space-between"
      gap="xs"
      py="sm"
      style={{ borderTop: "1px solid var(--rule)" }}
    >
      <Box flex="1 1 220px" style={{ overflowWrap: "anywhere" }}>
        <Text size="sm" fw={500}>
          {entry.failure ?? entry.files.map(({ name }) => name).join(", ")}
        </Text>
        <Text size="xs" c="dimmed">
          {momentOf(entry.at)} · by {inPerson(entry.by)}
        </Text>
      </Box>
      {entry.failure && <Badge color="red">Not made</Badge>}
      {entry.files.some(({ isKept }) => !isKept) && <Badge color="gray">No longer kept</Badge>}
      {entry.files
        .filter(({ isKept }) => isKept)
        .map(({ index, name }) => (
          <Button
            key={index}
            variant="default"
            size="xs"
            leftSection={<IconDownload size={16} />}
            aria-label={`Download ${name}`}
            onClick={() => download(index)}
          >
            {entry.files.length > 1 ? name : "Download"}
          </Button>
        ))}
    </Group>
  );
}

export function MadeDocuments({ id }: { id: string }): ReactNode {
  const [trail, setTrail] = useState<string[]>([]);
  const answer = useAnswer("listMadeDocuments", { id, after: trail.at(-1) });
  return (
    <Loaded answer={answer}>
      {({ entries, next }) => (
        <Stack gap="sm">
          <Text size="sm" c="dimmed">
            {entries.length === 0
              ? "Nothing has been made from this template yet, by hand or through the API."
              : "Made by hand or through the API. Each file can be downloaded for 24 hours."}
          </Text>
          <Box component="ul" m={0} p={0}>
            {entries.map((entry) => (
              <Line key={entry.id} id={id} entry={entry} />
            ))}
          </Box>
          {(next || trail.length > 0) && (
            <Group justify="flex-end" gap="xs">
              <Button
                variant="default"
                size="xs"
                disabled={trail.length === 0}
                onClick={() => setTrail(trail.slice(0, -1))}
              >
                Newer
              </Button>
              <Button
                variant="default"
                size="xs"
                disabled={!next}
                onClick={() => next && setTrail([...trail, next])}
              >
                Older
              </Button>
            </Group>
          )}
        </Stack>
      )}
    </Loaded>
  );
}
