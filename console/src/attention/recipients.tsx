import { Paper, Stack, Text, Title } from "@mantine/core";
import type { ReactNode } from "react";
import { Loaded } from "../shared/loaded.tsx";
import { useAnswer } from "../shared/operations.ts";

/** Who gets something once an entry's drafts are approved. */
export function Recipients({ id }: { id: string }): ReactNode {
  const answer = useAnswer("approvalRecipients", { id });
  return (
    <Loaded answer={answer}>
      {({ mails, sharedWith }) => (
        <Paper withBorder p="md" bg="var(--backdrop)" style={{ overflowWrap: "anywhere" }}>
          <Stack gap="xs">
            <Title order={3}>Once you approve</Title>
            {mails.map(({ email, to, subject, attachments }) => (
              <div key={`${email} ${to.join()}`}>
                <Text size="sm">
                  It is emailed to <b>{to.join(", ")}</b>
                </Text>
                <Text size="sm" c="dimmed">
                  {[subject, attachments.join(", ")].filter(Boolean).join(" · ")}
                </Text>
              </div>
            ))}
            {sharedWith.length > 0 && (
              <Text size="sm">
                It is shared with <b>{sharedWith.join(", ")}</b>
              </Text>
            )}
            {mails.length + sharedWith.length === 0 && (
              <Text size="sm">It is filed, and emailed to nobody.</Text>
            )}
          </Stack>
        </Paper>
      )}
    </Loaded>
  );
}
