import { Badge, Stack } from "@mantine/core";
import { IconPaperclip } from "@tabler/icons-react";
import type { ReactNode } from "react";
import type { EmailPreview } from "../../../../app/console/workflows/contract.ts";
import { UNNAMED_OWNER } from "../../../../schemas/unnamed-owner.ts";
import { MailView } from "../../shared/mail-view.tsx";
import { Problems } from "../../shared/problems.tsx";

export function Mail({ mail }: { mail: EmailPreview }): ReactNode {
  const lines = {
    From: [mail.from.replace(UNNAMED_OWNER, "your address")],
    To: mail.to,
    Cc: mail.cc,
    Bcc: mail.bcc,
    "Reply to": mail.replyTo,
  };
  return (
    <Stack gap="xs">
      {mail.skipped && (
        <Problems problems={[{ place: "Not sent for this one", cause: mail.skipped, fix: "" }]} isWarning />
      )}
      <Problems problems={mail.problems} />
      {(mail.subject || mail.html) && (
        <MailView
          title={`Message of email ${mail.email + 1}`}
          subject={mail.subject}
          people={lines}
          html={mail.html}
          attachments={[...new Set(mail.attachments)].map((name) => (
            <Badge key={name} leftSection={<IconPaperclip size={12} />}>
              {name}
            </Badge>
          ))}
        />
      )}
    </Stack>
  );
}
