import { Alert, Button, Stack, Text } from "@mantine/core";
import { IconDownload } from "@tabler/icons-react";
import type { ReactNode } from "react";
import { Link } from "react-router";
import type { UnsentMail } from "../../../../app/console/workflows/contract.ts";
import { save } from "../../shared/files.ts";
import { MailView } from "../../shared/mail-view.tsx";

const download = ({ name, base64 }: UnsentMail["files"][number]): void =>
  save(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));

/** The test, where no mail is sent. */
export const UnsentTest = ({ mails, onClose }: { mails: UnsentMail[]; onClose(): void }): ReactNode => (
  <Stack gap="xs" flex="none">
    <Alert color="yellow" withCloseButton closeButtonLabel="Close the test" onClose={onClose}>
      <Text size="sm">This computer is not set up to send email, so here is the test.</Text>
      <Button component={Link} to="/account" size="xs" mt="xs">
        Set up email
      </Button>
    </Alert>
    {[...mails.entries()].map(([position, { subject, html, files }]) => (
      <MailView
        key={position}
        title={`Message of test ${position + 1}`}
        {...{ subject, html, people: {} }}
        attachments={[...files.entries()].map(([index, file]) => (
          <Button
            key={index}
            variant="default"
            size="xs"
            leftSection={<IconDownload size={16} />}
            aria-label={`Download ${file.name}`}
            onClick={() => download(file)}
          >
            {file.name}
          </Button>
        ))}
      />
    ))}
  </Stack>
);
