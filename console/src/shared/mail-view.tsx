import { Box, Group, Paper, Text } from "@mantine/core";
import type { ReactNode } from "react";

// A link would otherwise open within the frame. The sandbox lets it open nowhere.
const HEAD =
  '<!doctype html><base target="_blank"><style>body{font:14px/1.5 Arial,sans-serif;margin:12px;overflow-wrap:anywhere}</style>';

interface Props {
  /** Names the message for a screen reader. */
  title: string;
  subject: string;
  /** By their headings, such as `Cc`. */
  people: Record<string, readonly string[]>;
  html: string;
  attachments: ReactNode;
}

/** A mail as its reader sees it, on white in either scheme. Nothing in it can run, or ask another host for anything. */
export const MailView = ({ title, subject, people, html, attachments }: Props): ReactNode => (
  <Paper withBorder style={{ overflow: "hidden", overflowWrap: "anywhere" }}>
    <Box p="sm" bg="var(--backdrop)">
      <Text fw={600}>{subject}</Text>
      {Object.entries(people).map(
        ([label, some]) =>
          some.some(Boolean) && (
            <Text key={label} size="xs" c="dimmed">
              {label}: {some.join(", ")}
            </Text>
          ),
      )}
      <Group gap={6} mt={6}>
        {attachments}
      </Group>
    </Box>
    <iframe
      title={title}
      sandbox=""
      srcDoc={HEAD + html}
      style={{ display: "block", width: "100%", height: 340, border: 0, background: "white" }}
    />
    {/* A dialog cannot hear Tab within the frame, so without a stop after it the focus would leave. */}
    <Text
      tabIndex={0}
      className="mantine-focus-auto"
      size="xs"
      c="dimmed"
      bg="var(--backdrop)"
      px="sm"
      py={4}
      style={{ outlineOffset: -2 }}
    >
      End of the email
    </Text>
  </Paper>
);
