import {
  Alert,
  Button,
  type ButtonProps,
  Checkbox,
  Group,
  Modal,
  NativeSelect,
  Stack,
  Text,
  TextInput,
} from "@mantine/core";
import { useDisclosure } from "@mantine/hooks";
import { type ReactNode, useRef, useState } from "react";
import { ForecastView } from "../shared/forecast.tsx";
import { Loaded } from "../shared/loaded.tsx";
import { type Input, type Output, useAction, useAnswer } from "../shared/operations.ts";
import { Problems, sayDone } from "../shared/problems.tsx";
import { useUnsaved } from "../shared/unsaved.tsx";
import { counted, ENTRY_ANSWERS } from "./words.tsx";

/** Above the entry's drawer. */
const OVER_DRAWER = 300;

interface Resending {
  entry: Output<"logEntry">;
  /** Shows another entry. */
  onOpen(id: string): void;
}

function ResendDialog({ entry, onOpen, onClose }: Resending & { onClose(): void }): ReactNode {
  const { id, mails, isReplaced, history } = entry;
  const [present] = history;
  const choices = [...new Map(mails.map((mail) => [String(mail.email), mail]))];
  const [email, setEmail] = useState(choices[0]?.[0] ?? "1");
  const [to, setTo] = useState("");
  const { mutate, isPending, error } = useAction("resendEntry", ENTRY_ANSWERS);
  const guard = useUnsaved(!!to.trim());
  const cancel = (): void => guard(onClose);
  return (
    <Modal opened onClose={cancel} title="Send this email again?" zIndex={OVER_DRAWER}>
      <Stack
        component="form"
        onSubmit={(event) => {
          event.preventDefault();
          mutate({ id, email: Number(email), to: to.trim() || undefined }, { onSuccess: onClose });
        }}
      >
        {isReplaced ? (
          <Alert color="yellow" title="A newer version has taken this one's place">
            <Text size="sm">This one sends its own, earlier text and files.</Text>
            {present && (
              <Button variant="default" size="xs" mt="xs" onClick={() => onOpen(present.id)}>
                Open the present version
              </Button>
            )}
          </Alert>
        ) : (
          <Text size="sm">It goes again with the very files that it had.</Text>
        )}
        {choices.length > 1 && (
          <NativeSelect
            label="Which email"
            value={email}
            onChange={({ target }) => setEmail(target.value)}
            data={choices.map(([value, { subject, to }]) => ({
              value,
              label: `${subject} (${to.join(", ")})`,
            }))}
          />
        )}
        <TextInput
          label="Send it to another address"
          description="Leave this empty to send it to the record's own recipients."
          type="email"
          value={to}
          onChange={({ target }) => setTo(target.value)}
        />
        <Problems problems={error?.problems} />
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={cancel}>
            Cancel
          </Button>
          <Button type="submit" loading={isPending}>
            {isReplaced ? "Send the earlier version" : "Send again"}
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}

export function ResendButton(resending: Resending): ReactNode {
  const button = useRef<HTMLButtonElement>(null);
  const [isOpen, { open, close }] = useDisclosure(false, { onClose: () => button.current?.focus() });
  return (
    <>
      <Button ref={button} variant="default" onClick={open}>
        Send again…
      </Button>
      {isOpen && <ResendDialog {...resending} onClose={close} />}
    </>
  );
}

type Of = Input<"remakeEntries">["of"];

function RemakeForm({ of, onClose, onDone }: { of: Of; onClose(): void; onDone(): void }): ReactNode {
  const [mails, setMails] = useState(false);
  const [looksUp, setLooksUp] = useState(false);
  const forecast = useAnswer(
    "forecastRemake",
    { of, mails, looksUp },
    { gcTime: 0, refetchOnWindowFocus: false },
  );
  const { mutate, isPending, error } = useAction("remakeEntries", ENTRY_ANSWERS);
  const count = forecast.data?.counts.revised ?? 0;
  function onSuccess(): void {
    sayDone(`Making the documents of ${counted(count, "record", "records")} again.`);
    onDone();
  }
  return (
    <Stack>
      <Text size="sm">They keep their values and numbers, and get the templates as they are saved now.</Text>
      <Checkbox
        label="Also email the new documents"
        checked={mails}
        onChange={({ target }) => setMails(target.checked)}
      />
      <Checkbox
        label="Take values from other tables as they are now"
        description="Such as a client's corrected address. Prices may change too."
        checked={looksUp}
        onChange={({ target }) => setLooksUp(target.checked)}
      />
      <Loaded answer={forecast}>
        {(found) => (
          <>
            <ForecastView forecast={found} />
            {found.notes.map((note) => (
              <Text key={note} size="sm">
                Left out: {note}
              </Text>
            ))}
          </>
        )}
      </Loaded>
      <Problems problems={error?.problems} />
      <Group justify="flex-end" gap="xs">
        <Button variant="default" onClick={onClose}>
          Cancel
        </Button>
        <Button
          disabled={count === 0}
          loading={isPending}
          onClick={() => mutate({ of, mails, looksUp }, { onSuccess })}
        >
          Make again
        </Button>
      </Group>
    </Stack>
  );
}

export function RemakeButton({
  of,
  onDone,
  children = "Make again…",
  ...look
}: { of: Of; onDone?(): void } & ButtonProps): ReactNode {
  const [isOpen, { open, close }] = useDisclosure();
  function done(): void {
    close();
    onDone?.();
  }
  return (
    <>
      <Button variant="default" {...look} onClick={open}>
        {children}
      </Button>
      <Modal
        opened={isOpen}
        onClose={close}
        title="Make these documents again?"
        size="lg"
        zIndex={OVER_DRAWER}
      >
        {isOpen && <RemakeForm of={of} onClose={close} onDone={done} />}
      </Modal>
    </>
  );
}
