import { Button, Card, Group, Stack, Text, ThemeIcon, Title } from "@mantine/core";
import { type Icon, IconChevronRight } from "@tabler/icons-react";
import type { ReactNode } from "react";
import { Link } from "react-router";
import type { Cause } from "../../../app/console/attention/summary.ts";
import { momentOf } from "../shared/moment.ts";
import { headingOf, LOOKS, namesOf } from "./kinds.ts";
import { Reason } from "./reason.tsx";
import { Remedies, wordsFor } from "./remedies.tsx";

interface Props {
  Icon: Icon;
  color: string;
  title: string;
  facts: string;
  children: ReactNode;
}

export const NeedCard = ({ Icon: Picture, color, title, facts, children }: Props): ReactNode => (
  <Card component="article" aria-label={title} p="md">
    <Group wrap="nowrap" align="flex-start" gap="md">
      <ThemeIcon color={color} variant="light" radius="xl" size={40} visibleFrom="xs">
        <Picture size={22} stroke={1.6} />
      </ThemeIcon>
      <Stack gap="xs" miw={0} flex={1} style={{ overflowWrap: "anywhere" }}>
        <div>
          <Title order={2} size="h3">
            {title}
          </Title>
          <Text size="sm" c="dimmed">
            {facts}
          </Text>
        </div>
        {children}
      </Stack>
    </Group>
  </Card>
);

export const factsOf = ({ workflows, count, since, resumesAt }: Cause): string =>
  [
    workflows.map(({ name }) => name).join(", "),
    `${count > 1 ? "the first " : ""}came in ${momentOf(since)}`,
    resumesAt && `next try ${momentOf(resumesAt)}`,
  ]
    .filter(Boolean)
    .join(" · ");

export function CauseCard({ cause }: { cause: Cause }): ReactNode {
  const { id, kind, count, ids, names } = cause;
  const { Icon, color } = LOOKS[kind];
  // Nobody can judge these by their names alone.
  const isForReading = kind === "approval" || kind === "held" || kind === "change";
  return (
    <NeedCard Icon={Icon} color={color} title={headingOf(cause)} facts={factsOf(cause)}>
      <Text size="sm" fw={560}>
        {namesOf(names, count)}
      </Text>
      <Reason cause={cause} />
      <Group gap="xs" mt={4}>
        {isForReading && (
          <Button component={Link} to={kind === "approval" ? "/approvals" : `/attention/${id}`} size="xs">
            Review
          </Button>
        )}
        <Remedies cause={cause} choice={{ ids, names, words: wordsFor(ids, count) }} />
        {!isForReading && (
          <Button
            component={Link}
            to={`/attention/${id}`}
            size="xs"
            variant="subtle"
            rightSection={<IconChevronRight size={14} />}
          >
            {count === 1 ? "See the record" : "See the records"}
          </Button>
        )}
      </Group>
    </NeedCard>
  );
}
