import { Badge, Box, Button, Card, Group, Stack, Text } from "@mantine/core";
import { useDisclosure } from "@mantine/hooks";
import { modals } from "@mantine/modals";
import { IconKey, IconPlus } from "@tabler/icons-react";
import type { ReactNode } from "react";
import { personOf } from "../../../schemas/unnamed-owner.ts";
import { Empty } from "../shared/empty.tsx";
import { Loaded } from "../shared/loaded.tsx";
import { momentOf } from "../shared/moment.ts";
import { type Output, useAction, useAnswer } from "../shared/operations.ts";
import { Page } from "../shared/page.tsx";
import { sayFailed } from "../shared/problems.tsx";
import { NewKey } from "./new-key.tsx";

const COLORS = { Active: "green", "Used up": "yellow", Expired: "yellow", Revoked: "gray" };

const counted = (count: number): string => count.toLocaleString("en-US");
const lastDayOf = (endsAt: number): string =>
  new Date(endsAt - 1).toLocaleDateString(undefined, { dateStyle: "medium", timeZone: "UTC" });

function KeyCard({ shown }: { shown: Output<"listApiKeys">["keys"][number] }): ReactNode {
  const { id, owner, limits, used, createdAt, endsAt, state } = shown;
  const name = shown.name || id;
  const revoke = useAction("revokeApiKey", ["listApiKeys"]);
  const askToRevoke = (): string =>
    modals.openConfirmModal({
      title: `Revoke ${name}?`,
      children: (
        <Text size="sm">Software that uses this key will be refused at once. This cannot be undone.</Text>
      ),
      labels: { confirm: "Revoke", cancel: "Keep it" },
      confirmProps: { color: "red.9" },
      onConfirm: () => revoke.mutate({ id }, { onError: sayFailed }),
    });
  return (
    <Card component="li" py="md">
      <Group gap="md" style={{ overflowWrap: "anywhere" }}>
        <Box flex="1 1 280px">
          <Group gap="xs">
            <Text fw={600}>{name}</Text>
            <Badge color={COLORS[state]}>{state}</Badge>
          </Group>
          <Text size="xs" c="dimmed" mt={2}>
            {personOf(owner)} · created {momentOf(createdAt)}
            {endsAt !== undefined && ` · until ${lastDayOf(endsAt)}`}
          </Text>
        </Box>
        <Box flex="1 1 280px">
          <Text size="sm">
            {counted(used)} of {counted(limits.documents)} documents made
          </Text>
          <Text size="xs" c="dimmed" mt={2}>
            {counted(limits.perMinute)} requests a minute · {counted(limits.concurrent)} at once ·{" "}
            {limits.seconds} seconds each
          </Text>
        </Box>
        <Button
          variant="default"
          size="xs"
          aria-label={`Revoke ${name}`}
          disabled={state === "Revoked"}
          loading={revoke.isPending}
          onClick={askToRevoke}
        >
          Revoke
        </Button>
      </Group>
    </Card>
  );
}

export function KeysPage(): ReactNode {
  const answer = useAnswer("listApiKeys", {});
  const [isCreating, { open, close }] = useDisclosure();
  const create = (
    <Button leftSection={<IconPlus size={18} />} onClick={open} disabled={!answer.data}>
      New key
    </Button>
  );
  return (
    <Page
      title="API keys"
      description="A key lets other software ask for documents from your deployed templates."
      actions={create}
    >
      <Loaded answer={answer}>
        {({ keys, defaults, highest }) => (
          <>
            {keys.length === 0 ? (
              <Empty icon={IconKey} title="No keys yet">
                Give each program a key of its own, so that you can see its use and stop it alone.
              </Empty>
            ) : (
              <Stack component="ul" gap="sm" m={0} p={0}>
                {keys.map((shown) => (
                  <KeyCard key={shown.id} shown={shown} />
                ))}
              </Stack>
            )}
            {isCreating && <NewKey defaults={defaults} highest={highest} onClose={close} />}
          </>
        )}
      </Loaded>
    </Page>
  );
}
