import { Button, Group, PasswordInput, Radio, Stack, Text, TextInput } from "@mantine/core";
import { type ReactNode, useState } from "react";
import { NumberField } from "../shared/number-field.tsx";
import { type Output, useAction } from "../shared/operations.ts";
import { Problems, sayDone } from "../shared/problems.tsx";
import { useUnsaved } from "../shared/unsaved.tsx";
import { GoogleSignIn } from "./google-sign-in.tsx";

type Setup = NonNullable<Output<"mailSetup">>;

const GmailSignIn = ({ google }: Pick<Setup, "google">): ReactNode =>
  google.mayMail ? (
    <Text size="sm">Emails go from {google.account ?? "the account that Paperline signs in as"}.</Text>
  ) : (
    <GoogleSignIn google={google} />
  );

export function MailSetupForm({ setup }: { setup: Setup }): ReactNode {
  const [way, setWay] = useState(setup.way);
  const [server, setServer] = useState({
    host: "",
    user: "",
    from: "",
    ...setup.server,
    port: (setup.server?.port ?? 587) as number | string,
    password: "",
  });
  const { mutate, isPending, error } = useAction("setUpMail", ["mailSetup", "myAccount"]);
  const [saved, setSaved] = useState(server);
  useUnsaved(way === "smtp" && server !== saved);
  if (setup.isFixed)
    return <Text size="sm">Emails go through the mail server that Paperline was started with.</Text>;

  const input = (name: "host" | "user" | "password" | "from") => ({
    value: server[name],
    onChange: ({ target }: { target: HTMLInputElement }) => setServer({ ...server, [name]: target.value }),
  });
  return (
    <Stack
      component="form"
      gap="sm"
      onSubmit={(event) => {
        event.preventDefault();
        mutate(way === "smtp" ? { ...server, port: Number(server.port), way } : { way }, {
          onSuccess() {
            setSaved(server);
            sayDone("Email is set up. Emails that were saved earlier wait in the log until you send them.");
          },
        });
      }}
    >
      <Radio.Group label="Send emails" value={way} onChange={(value) => setWay(value as typeof way)}>
        <Stack gap="xs" mt="xs">
          <Radio
            value="outbox"
            label="Not yet"
            description="Those of uploaded files are only saved. Forms and sheets use Gmail."
          />
          <Radio value="gmail" label="By Gmail" />
          <Radio value="smtp" label="Through a mail server (SMTP)" />
        </Stack>
      </Radio.Group>
      {way === "gmail" && <GmailSignIn google={setup.google} />}
      {way === "smtp" && (
        <>
          <Group grow align="flex-start">
            <TextInput
              label="Server"
              placeholder="smtp.example.org"
              required
              withAsterisk={false}
              {...input("host")}
            />
            <NumberField
              label="Port"
              value={server.port}
              onChange={(port) => setServer({ ...server, port })}
            />
          </Group>
          <TextInput label="User name" autoComplete="off" {...input("user")} />
          <PasswordInput
            label="Password"
            autoComplete="new-password"
            description={`It stays on this computer.${setup.server?.user ? " Leave it empty to keep the one that is stored." : ""}`}
            {...input("password")}
          />
          <TextInput
            label="Send from"
            description="Only if that is not the user name."
            type="email"
            {...input("from")}
          />
        </>
      )}
      <Problems problems={error?.problems} />
      <Button
        type="submit"
        w="fit-content"
        loading={isPending}
        disabled={way === "gmail" && !setup.google.mayMail}
      >
        {way === "smtp" ? "Test and save" : "Save"}
      </Button>
    </Stack>
  );
}
