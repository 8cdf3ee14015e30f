import { Button, Card, Drawer, Group, Stack, Text, Title } from "@mantine/core";
import { IconSignature } from "@tabler/icons-react";
import { type ReactNode, useState } from "react";
import type { Approval } from "../../../app/console/log/views.ts";
import { EntryDecision } from "../log/decision.tsx";
import { Drafts } from "../log/drafts.tsx";
import { Empty } from "../shared/empty.tsx";
import { Loaded } from "../shared/loaded.tsx";
import { momentOf } from "../shared/moment.ts";
import { useAnswer } from "../shared/operations.ts";
import { Page } from "../shared/page.tsx";
import { guardAll } from "../shared/unsaved.tsx";
import { PastDecisions } from "./past-decisions.tsx";
import { Recipients } from "./recipients.tsx";

function Heading({
  approval: { title, workflow, time, approver, isRevision, drafts },
}: {
  approval: Approval;
}): ReactNode {
  const me = useAnswer("whoAmI", {}).data?.address;
  const facts = [
    drafts.map(({ name }) => name).join(", "),
    workflow,
    momentOf(time),
    isRevision && "Edited record",
    me && approver !== me && `Awaits ${approver}`,
  ];
  return (
    <Stack gap={2} miw={0} style={{ overflowWrap: "anywhere" }}>
      <Title order={2} size="h3">
        {title}
      </Title>
      <Text size="sm" c="dimmed">
        {facts.filter(Boolean).join(" · ")}
      </Text>
    </Stack>
  );
}

export function ApprovalsPage(): ReactNode {
  const answer = useAnswer("listApprovals", {}, { refetchInterval: 30_000 });
  const [openId, setOpenId] = useState<string>();
  const open = answer.data?.approvals.find(({ id }) => id === openId);
  return (
    <Page title="Approvals" description="Nothing is shared or emailed until it is approved.">
      <Loaded answer={answer}>
        {({ approvals, hasMore }) =>
          approvals.length === 0 ? (
            <Empty icon={IconSignature} title="Nothing awaits your approval">
              When a document needs your sign-off, you get an email and it appears here.
            </Empty>
          ) : (
            <Stack gap="xs">
              {approvals.map((approval) => (
                <Card key={approval.id} p="md">
                  <Group justify="space-between" wrap="nowrap">
                    <Heading approval={approval} />
                    <Button
                      flex="none"
                      variant="light"
                      aria-label={`Review ${approval.title}`}
                      onClick={() => setOpenId(approval.id)}
                    >
                      Review
                    </Button>
                  </Group>
                </Card>
              ))}
              {hasMore && (
                <Text size="sm" c="dimmed" ta="center">
                  More appear as you decide these.
                </Text>
              )}
            </Stack>
          )
        }
      </Loaded>
      <PastDecisions />
      <Drawer
        opened={!!open}
        onClose={() => guardAll(() => setOpenId(undefined))}
        title="Review the draft"
        size="xl"
      >
        {open && (
          <Stack key={open.id} gap="lg">
            <Heading approval={open} />
            <Recipients id={open.id} />
            <EntryDecision id={open.id} title={open.title} />
            <Drafts approval={open} />
          </Stack>
        )}
      </Drawer>
    </Page>
  );
}
