import { Anchor, Card, Checkbox, Group, Stack, Text } from "@mantine/core";
import type { ReactNode } from "react";
import type { CauseRecord } from "../../../app/console/attention/records.ts";
import { momentOf } from "../shared/moment.ts";

/** The names of the ticked records, by id. */
export type Ticked = ReadonlyMap<string, string>;

interface Props {
  records: readonly CauseRecord[];
  /** Unset if there is nothing to do with several. */
  ticked: Ticked | undefined;
  onTick(records: readonly CauseRecord[], isTicked: boolean): void;
  onOpen(id: string): void;
}

const Pair = ({ name, children }: { name: string; children: ReactNode }): ReactNode => (
  <Text size="sm" lineClamp={3}>
    <Text span inherit c="dimmed">
      {name}:
    </Text>{" "}
    {children}
  </Text>
);

function Particulars({ reason, answers, differences }: CauseRecord): ReactNode {
  return (
    <>
      {reason && <Text size="sm">{reason}</Text>}
      <Group gap="2px 20px" align="flex-start">
        {differences.map(({ field, was, is }) => (
          <Pair key={field} name={field}>
            <b>{is || "empty"}</b>, before {was || "empty"}
          </Pair>
        ))}
        {answers
          .filter(({ question }) => !differences.some(({ field }) => field === question))
          .map(({ question, text }) => (
            <Pair key={question} name={question}>
              {text}
            </Pair>
          ))}
      </Group>
    </>
  );
}

export function RecordList({ records, ticked, onTick, onOpen }: Props): ReactNode {
  const count = records.filter(({ id }) => ticked?.has(id)).length;
  return (
    <Card p={0}>
      {ticked && (
        <Checkbox
          p="md"
          py="sm"
          label="Tick all on this page"
          checked={count === records.length}
          indeterminate={count > 0 && count < records.length}
          onChange={({ target }) => onTick(records, target.checked)}
        />
      )}
      <Stack component="ul" aria-label="Records" gap={0} m={0} p={0}>
        {records.map((record, index) => (
          <Group
            component="li"
            key={record.id}
            px="md"
            py="sm"
            gap="sm"
            wrap="nowrap"
            align="flex-start"
            style={{ borderTop: ticked || index > 0 ? "1px solid var(--rule)" : undefined }}
          >
            {ticked && (
              <Checkbox
                aria-label={`Tick ${record.name}`}
                checked={ticked.has(record.id)}
                onChange={({ target }) => onTick([record], target.checked)}
              />
            )}
            <Stack gap={2} miw={0} flex={1} style={{ overflowWrap: "anywhere" }}>
              <Group justify="space-between" gap="0 16px">
                <Anchor component="button" size="sm" fw={560} ta="left" onClick={() => onOpen(record.id)}>
                  {record.name}
                </Anchor>
                <Text size="xs" c="dimmed">
                  {record.origin && `${record.origin} · `}
                  {momentOf(record.time)}
                </Text>
              </Group>
              <Particulars {...record} />
            </Stack>
          </Group>
        ))}
      </Stack>
    </Card>
  );
}
