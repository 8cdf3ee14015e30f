import { Anchor, Group, Stack, Table, Text } from "@mantine/core";
import type { ReactNode } from "react";
import { momentOf } from "../shared/moment.ts";
import type { Output } from "../shared/operations.ts";
import { EarlierFileButton, FileButton } from "./file-button.tsx";
import { mailedTo, StatusBadge } from "./words.tsx";

type Entry = Output<"logEntry">;

export const Differences = ({ differences }: Pick<Entry, "differences">): ReactNode => (
  <Table withTableBorder layout="fixed" fz="sm">
    <Table.Thead>
      <Table.Tr>
        <Table.Th>What changed</Table.Th>
        <Table.Th>Before</Table.Th>
        <Table.Th>Now</Table.Th>
      </Table.Tr>
    </Table.Thead>
    <Table.Tbody>
      {differences.map(({ field, was, is }) => (
        <Table.Tr key={field}>
          <Table.Td>{field}</Table.Td>
          <Table.Td>{was}</Table.Td>
          <Table.Td>{is}</Table.Td>
        </Table.Tr>
      ))}
    </Table.Tbody>
  </Table>
);

const WHY = { first: "First made", corrected: "Corrected", remade: "Made again", held: "Changed" };

/** Each version of the record, with its own files. */
export const History = ({ entry, onOpen }: { entry: Entry; onOpen(id: string): void }): ReactNode =>
  entry.history.map(({ id, why, changed, time, status, files, rescued, ...mailed }, index) => (
    <Stack
      key={id}
      gap={4}
      component="section"
      aria-label={`${WHY[why]}, ${momentOf(time)}, version ${entry.history.length - index}`}
    >
      <Group gap="xs">
        {id === entry.id ? (
          <Text size="sm" fw={560}>
            {WHY[why]} (this one)
          </Text>
        ) : (
          <Anchor component="button" size="sm" fw={560} onClick={() => onOpen(id)}>
            {WHY[why]}
          </Anchor>
        )}
        {status !== "Success" && <StatusBadge status={status} />}
        <Text size="sm" c="dimmed">
          {momentOf(time)}
        </Text>
      </Group>
      <Text size="sm" c="dimmed">
        {[changed.length > 0 && `Changed: ${changed.join(", ")}`, mailedTo(mailed)]
          .filter(Boolean)
          .join(". ")}
      </Text>
      <Group gap="xs">
        {files.map((file) => (
          <FileButton key={`${file.document} ${file.format}`} id={id} file={file} />
        ))}
        {rescued.map((path) => (
          <EarlierFileButton key={path} id={id} path={path} />
        ))}
      </Group>
    </Stack>
  ));
