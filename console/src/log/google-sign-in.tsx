import { Anchor, Button, FileButton, List, Text } from "@mantine/core";
import type { ReactNode } from "react";
import { uploadOf } from "../shared/files.ts";
import { type Output, useAction } from "../shared/operations.ts";
import { Problems, sayFailed } from "../shared/problems.tsx";

export type SignInState = NonNullable<Output<"mailSetup">>["google"];

const CLOUD = "https://console.cloud.google.com";

const Outside = ({ href, children }: { href: string; children: ReactNode }): ReactNode => (
  <Anchor href={href} target="_blank" rel="noreferrer" underline="always" inherit>
    {children}
  </Anchor>
);

/** For Gmail alone, or `withDrive` also for Forms, Sheets and Drive. */
export function GoogleSignIn({
  google: { hasClient, problems },
  withDrive = false,
}: {
  google: SignInState;
  withDrive?: boolean;
}): ReactNode {
  const { mutate, data, error, isPending } = useAction("signInToGoogle");
  const start = async (file: File | null): Promise<void> =>
    void (file && mutate({ client: await uploadOf(file), withDrive }));
  return (
    <>
      {data && problems.length === 0 ? (
        <Text size="sm">
          <Outside href={data.url}>Open Google's sign-in page</Outside>, tick every box, and come back here.
        </Text>
      ) : hasClient ? (
        <Button w="fit-content" variant="default" loading={isPending} onClick={() => mutate({ withDrive })}>
          Sign in with Google
        </Button>
      ) : (
        <>
          <Text size="sm">
            Google wants each office to register Paperline once. It takes about five minutes.
          </Text>
          <List type="ordered" size="sm">
            <List.Item>
              <Outside href={`${CLOUD}/projectcreate`}>Create a project</Outside>, and{" "}
              {withDrive ? (
                <Outside href={`${CLOUD}/apis/library`}>
                  enable the Drive, Forms, Docs, Slides, Sheets and Gmail APIs
                </Outside>
              ) : (
                <Outside href={`${CLOUD}/apis/library/gmail.googleapis.com`}>enable the Gmail API</Outside>
              )}{" "}
              in it.
            </List.Item>
            <List.Item>
              <Outside href={`${CLOUD}/auth/overview`}>Press Get started</Outside>. Choose the audience
              Internal if you can, or else add yourself as a test user.
            </List.Item>
            <List.Item>
              Under <Outside href={`${CLOUD}/auth/clients`}>Clients</Outside>, create a Desktop app, and
              download its JSON file.
            </List.Item>
          </List>
          <FileButton accept=".json" onChange={(file) => start(file).catch(sayFailed)}>
            {(props) => (
              <Button {...props} w="fit-content" variant="default" loading={isPending}>
                Upload that file
              </Button>
            )}
          </FileButton>
        </>
      )}
      <Problems problems={error?.problems ?? problems} />
    </>
  );
}
