import { Badge, Box, Group, Paper, Stack, Text } from "@mantine/core";
import { IconPaperclip } from "@tabler/icons-react";
import type { ReactNode } from "react";
import type { EmailPreview } from "../../../../app/console/workflows/contract.ts";
import { Problems } from "../../shared/problems.tsx";

// A link would otherwise open within the frame. The sandbox lets it open nowhere.
const HEAD =
  '<!doctype html><base target="_blank"><style>body{font:14px/1.5 Arial,sans-serif;margin:12px;overflow-wrap:anywhere}</style>';

export function Mail({ mail }: { mail: EmailPreview }): ReactNode {
  const lines = { From: [mail.from], To: mail.to, Cc: mail.cc, Bcc: mail.bcc, "Reply to": mail.replyTo };
  return (
    <Stack gap="xs">
      {mail.skipped && (
        <Problems problems={[{ place: "Not sent for this one", cause: mail.skipped, fix: "" }]} isWarning />
      )}
      <Problems problems={mail.problems} />
      {(mail.subject || mail.html) && (
        <Paper withBorder style={{ overflow: "hidden", overflowWrap: "anywhere" }}>
          <Box p="sm" bg="var(--backdrop)">
            <Text fw={600}>{mail.subject}</Text>
            {Object.entries(lines).map(
              ([label, people]) =>
                people.some(Boolean) && (
                  <Text key={label} size="xs" c="dimmed">
                    {label}: {people.join(", ")}
                  </Text>
                ),
            )}
            <Group gap={6} mt={6}>
              {[...new Set(mail.attachments)].map((name) => (
                <Badge key={name} leftSection={<IconPaperclip size={12} />}>
                  {name}
                </Badge>
              ))}
            </Group>
          </Box>
          <iframe
            title={`Message of email ${mail.email + 1}`}
            sandbox=""
            srcDoc={HEAD + mail.html}
            style={{ display: "block", width: "100%", height: 340, border: 0 }}
          />
        </Paper>
      )}
    </Stack>
  );
}
