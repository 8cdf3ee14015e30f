import {
  Box,
  Card,
  ColorSwatch,
  Flex,
  Group,
  Skeleton,
  Text,
  Title,
  Tooltip,
  VisuallyHidden,
} from "@mantine/core";
import type { ReactNode } from "react";
import { type Output, useAnswer } from "../shared/operations.ts";
import { Problems } from "../shared/problems.tsx";

type Day = Output<"logChart">[number];

const HEIGHT = 88;
/** From the top of a bar down. */
const SERIES = [
  { key: "Error", word: "failed", color: "var(--mantine-color-red-8)" },
  { key: "Waiting", word: "waiting", color: "var(--mantine-color-yellow-6)" },
  { key: "Skipped", word: "skipped", color: "var(--mantine-color-gray-5)" },
  { key: "Success", word: "succeeded", color: "var(--mantine-color-indigo-5)" },
] as const;
const DAY = new Intl.DateTimeFormat(undefined, { day: "numeric", month: "short", timeZone: "UTC" });

const nameOf = ({ day }: Day): string => DAY.format(new Date(day));
const totalOf = (day: Day): number => SERIES.reduce((sum, { key }) => sum + day[key], 0);
const inWords = (day: Day): string =>
  `${nameOf(day)}: ${SERIES.map(({ key, word }) => `${day[key].toLocaleString()} ${word}`)
    .reverse()
    .join(", ")}`;

function Bars({ days }: { days: Day[] }): ReactNode {
  const most = Math.max(...days.map(totalOf));
  return (
    <>
      <Flex h={HEIGHT} gap={3} mt="sm" aria-hidden style={{ borderBottom: "1px solid var(--rule)" }}>
        {days.map((day) => (
          <Tooltip key={day.day} label={inWords(day)} events={{ hover: true, touch: true, focus: false }}>
            <Flex flex={1} direction="column" justify="flex-end">
              {SERIES.map(
                ({ key, color }) =>
                  day[key] > 0 && <Box key={key} bg={color} h={`${(100 * day[key]) / most}%`} mih={3} />,
              )}
            </Flex>
          </Tooltip>
        ))}
      </Flex>
      <Group justify="space-between" mt={4} c="dimmed" fz="xs" aria-hidden>
        <span>{days[0] && nameOf(days[0])}</span>
        {most > 0 && <span>Busiest day: {most.toLocaleString()}</span>}
        <span>Today</span>
      </Group>
      <VisuallyHidden component="ul">
        {days.filter(totalOf).map((day) => (
          <li key={day.day}>{inWords(day)}</li>
        ))}
      </VisuallyHidden>
    </>
  );
}

export function Chart({ workflow }: { workflow: string | undefined }): ReactNode {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  const { data: days, error } = useAnswer("logChart", { workflow, timeZone }, { refetchInterval: 60_000 });
  return (
    <Card component="section" aria-label="Last 30 days">
      <Group justify="space-between" gap="xs">
        <Title order={2} size="h3">
          Last 30 days
        </Title>
        <Group gap="md" style={{ rowGap: 2 }}>
          {days &&
            [...SERIES].reverse().map(({ key, word, color }) => (
              <Group key={key} gap={6}>
                <ColorSwatch color={color} size={10} withShadow={false} />
                <Text size="sm">
                  <b>{days.reduce((sum, day) => sum + day[key], 0).toLocaleString()}</b> {word}
                </Text>
              </Group>
            ))}
        </Group>
      </Group>
      {days ? (
        <Bars days={days} />
      ) : error ? (
        <Problems problems={error.problems} />
      ) : (
        <Skeleton h={HEIGHT + 22} mt="sm" />
      )}
    </Card>
  );
}
