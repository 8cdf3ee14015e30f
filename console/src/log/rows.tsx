import { Anchor, Box, Checkbox, Table, Text, VisuallyHidden } from "@mantine/core";
import type { ReactNode } from "react";
import type { Row } from "../../../app/console/log/views.ts";
import { momentOf } from "../shared/moment.ts";
import { RetryButton } from "./retry-button.tsx";
import { mailedTo, StatusBadge } from "./words.tsx";

interface Props {
  rows: readonly Row[];
  selected: ReadonlySet<string>;
  onSelect(ids: readonly string[], isSelected: boolean): void;
  onOpen(id: string): void;
}

/** What tells namesakes apart, and is not shown already. */
function particularsOf({ title, documents, addresses, recipients, message }: Row): string[] {
  const letters = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, "");
  const [address] = recipients.length > 0 && !message ? [] : addresses;
  return [documents.join(", "), address ?? ""].filter((text) => text && letters(text) !== letters(title));
}

export function Rows({ rows, selected, onSelect, onOpen }: Props): ReactNode {
  const selectable = rows.filter(({ hasFiles }) => hasFiles).map(({ id }) => id);
  const chosen = selectable.filter((id) => selected.has(id)).length;
  return (
    <Table verticalSpacing="sm" horizontalSpacing="sm" highlightOnHover layout="fixed">
      <Table.Thead>
        <Table.Tr>
          <Table.Th w={44}>
            <VisuallyHidden>Selected</VisuallyHidden>
            <Checkbox
              aria-label="Select all on this page"
              disabled={selectable.length === 0}
              checked={chosen > 0 && chosen === selectable.length}
              indeterminate={chosen > 0 && chosen < selectable.length}
              onChange={({ target }) => onSelect(selectable, target.checked)}
            />
          </Table.Th>
          <Table.Th>Entry</Table.Th>
          <Table.Th w="18%" visibleFrom="md">
            Workflow
          </Table.Th>
          <Table.Th w={190} visibleFrom="md">
            Submitted
          </Table.Th>
          <Table.Th w={96}>Status</Table.Th>
          <Table.Th w={136} visibleFrom="md">
            <VisuallyHidden>Action</VisuallyHidden>
          </Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody style={{ overflowWrap: "anywhere" }}>
        {rows.map((row) => (
          <Table.Tr key={row.id}>
            <Table.Td>
              <Checkbox
                aria-label={`Select ${row.title}`}
                disabled={!row.hasFiles}
                checked={selected.has(row.id)}
                onChange={({ target }) => onSelect([row.id], target.checked)}
              />
            </Table.Td>
            <Table.Td>
              <Anchor component="button" size="sm" fw={560} ta="left" onClick={() => onOpen(row.id)}>
                {row.title}
              </Anchor>
              <Text span size="sm" c="dimmed">
                {particularsOf(row).map((text) => ` · ${text}`)}
              </Text>
              <Text size="sm" c="dimmed" lineClamp={2}>
                {row.isReplaced && row.status === "Success" && "An earlier version. "}
                {row.message || mailedTo(row)}
              </Text>
              <Box hiddenFrom="md" c="dimmed" fz="xs" mt={2}>
                {row.workflow} · {momentOf(row.time)}
              </Box>
            </Table.Td>
            <Table.Td visibleFrom="md">{row.workflow}</Table.Td>
            <Table.Td visibleFrom="md">{momentOf(row.time)}</Table.Td>
            <Table.Td>
              <StatusBadge status={row.status} />
            </Table.Td>
            <Table.Td visibleFrom="md" ta="right">
              {row.canRetry && row.status === "Error" && (
                <RetryButton row={row} variant="default" size="xs" />
              )}
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
