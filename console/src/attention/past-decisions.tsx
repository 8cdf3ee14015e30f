import { Badge, Card, Group, Stack, Text, Title } from "@mantine/core";
import type { ReactNode } from "react";
import { momentOf } from "../shared/moment.ts";
import { useAnswer } from "../shared/operations.ts";
import { Problems } from "../shared/problems.tsx";

export function PastDecisions(): ReactNode {
  const { data, error } = useAnswer("myDecisions", {});
  const me = useAnswer("whoAmI", {}).data?.address;
  if (!data?.length) return <Problems problems={error?.problems} />;
  return (
    <Stack gap="xs" component="section" aria-label="Your decisions">
      <Title order={2}>Your decisions</Title>
      <Card p={0} component="ul" m={0}>
        {data.map(({ id, title, workflow, outcome, by, at, reason }, index) => (
          <Group
            component="li"
            key={id}
            justify="space-between"
            wrap="nowrap"
            px="md"
            py="sm"
            style={{ borderTop: index > 0 ? "1px solid var(--rule)" : undefined, overflowWrap: "anywhere" }}
          >
            <div>
              <Text size="sm" fw={560}>
                {title}
              </Text>
              <Text size="sm" c="dimmed">
                {[workflow, momentOf(at), by !== me && `Decided by ${by}`, reason]
                  .filter(Boolean)
                  .join(" · ")}
              </Text>
            </div>
            <Badge color={outcome === "approved" ? "green" : "gray"} miw="max-content">
              {outcome === "approved" ? "Approved" : "Rejected"}
            </Badge>
          </Group>
        ))}
      </Card>
    </Stack>
  );
}
