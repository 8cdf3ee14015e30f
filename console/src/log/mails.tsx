import { Badge, Button, Group, Stack, Text } from "@mantine/core";
import { useDisclosure } from "@mantine/hooks";
import { IconChevronDown, IconChevronUp } from "@tabler/icons-react";
import type { ReactNode } from "react";
import type { LoggedMail } from "../../../app/operations/log/mails.ts";
import { Loaded } from "../shared/loaded.tsx";
import { MailView } from "../shared/mail-view.tsx";
import { momentOf } from "../shared/moment.ts";
import { useAnswer } from "../shared/operations.ts";
import { FileButton, MailFileButton } from "./file-button.tsx";

const STATES = {
  sent: ["Sent", "green"],
  saved: ["Saved, not sent", "yellow"],
  waiting: ["Not sent yet", "gray"],
  failed: ["Failed", "red"],
  unknown: ["May have been sent", "red"],
} as const;

const WholeMail = ({ id, position }: { id: string; position: number }): ReactNode => (
  <Loaded answer={useAnswer("entryMail", { id, position })}>
    {({ documents, files, lacksPictures, ...mail }) => (
      <>
        <MailView
          {...mail}
          title={`Message of email ${position + 1}`}
          attachments={[
            ...documents.map((file) => <FileButton key={file.document} id={id} file={file} />),
            ...[...files.entries()].map(([file, name]) => (
              <MailFileButton key={`fixed ${file}`} of={{ id, position, file }} name={name} />
            )),
          ]}
        />
        {lacksPictures && (
          <Text size="xs" c="dimmed">
            Pictures from links and uploads are not kept, so a grey box stands for each.
          </Text>
        )}
      </>
    )}
  </Loaded>
);

function Mail({ id, mail }: { id: string; mail: LoggedMail }): ReactNode {
  const { state, time, subject, to, attachments, position } = mail;
  const [isOpen, { toggle }] = useDisclosure();
  const Chevron = isOpen ? IconChevronUp : IconChevronDown;
  return (
    <Stack gap={4}>
      <Group gap="xs">
        <Badge color={STATES[state][1]} miw="max-content">
          {STATES[state][0]}
        </Badge>
        <Text size="sm">{to.join(", ")}</Text>
        <Button
          variant="subtle"
          size="compact-sm"
          ml="auto"
          aria-expanded={isOpen}
          rightSection={<Chevron size={16} />}
          onClick={toggle}
        >
          Read the email
        </Button>
      </Group>
      <Text size="sm" c="dimmed">
        {[subject, attachments.join(", "), momentOf(time)].filter(Boolean).join(" · ")}
      </Text>
      {isOpen && <WholeMail id={id} position={position} />}
    </Stack>
  );
}

export const Mails = ({ id, mails }: { id: string; mails: LoggedMail[] }): ReactNode =>
  mails.map((mail) => <Mail key={`${mail.position} ${mail.state}`} id={id} mail={mail} />);
