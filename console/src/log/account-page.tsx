import {
  Badge,
  Button,
  Card,
  Group,
  Progress,
  SimpleGrid,
  Skeleton,
  Stack,
  Text,
  Title,
} from "@mantine/core";
import { IconExternalLink } from "@tabler/icons-react";
import { type ReactNode, useState } from "react";
import { UNNAMED_OWNER } from "../../../schemas/unnamed-owner.ts";
import { Loaded } from "../shared/loaded.tsx";
import { type Output, useAnswer } from "../shared/operations.ts";
import { Page } from "../shared/page.tsx";
import { GoogleSignIn, type SignInState } from "./google-sign-in.tsx";
import { MailSetupForm } from "./mail-setup.tsx";

type Account = Output<"myAccount">;

const PLAN_NAMES = { free: "Free", individual: "Individual", business: "Business" };

const Panel = ({
  title,
  badge,
  children,
}: {
  title: string;
  badge?: ReactNode;
  children: ReactNode;
}): ReactNode => (
  <Card>
    <Stack gap="sm" style={{ overflowWrap: "anywhere" }}>
      <Group justify="space-between">
        <Title order={2}>{title}</Title>
        {badge}
      </Group>
      {children}
    </Stack>
  </Card>
);

const Note = ({ children }: { children: ReactNode }): ReactNode => (
  <Text size="sm" c="dimmed">
    {children}
  </Text>
);

const Gauge = ({ left, limit, what }: { left: number; limit: number; what: string }): ReactNode => (
  <>
    <Text>
      <b>{left.toLocaleString()}</b> of {limit.toLocaleString()} {what}
    </Text>
    <Progress value={(100 * left) / limit} color={left < limit / 10 ? "red" : undefined} aria-label={what} />
  </>
);

const Plan = ({ plan, upgradeUrl }: Account): ReactNode => (
  <Panel title="Plan" badge={plan && <Badge>{PLAN_NAMES[plan.name]}</Badge>}>
    {plan?.today ? (
      <>
        <Gauge {...plan.today} what="generations left today" />
        <Note>
          {plan.hasLapsed && "Your paid plan has ended. "}A generation is one response or row, with all its
          documents. The count starts again at midnight ({plan.today.timeZone}).
        </Note>
      </>
    ) : (
      <Text>Unlimited generations</Text>
    )}
    {upgradeUrl && (
      <Button
        component="a"
        href={upgradeUrl}
        target="_blank"
        rel="noreferrer"
        w="fit-content"
        rightSection={<IconExternalLink size={16} />}
      >
        Upgrade
      </Button>
    )}
  </Panel>
);

function Mail(): ReactNode {
  const { data: mail, isError, isFetching, refetch } = useAnswer("mailQuota", {});
  return (
    <Panel title="Email quota" badge={isError && <Badge color="yellow">Could not be read</Badge>}>
      {isError ? (
        <>
          <Note>Paperline could not learn from Gmail how many more emails it may send.</Note>
          <Button variant="default" size="xs" w="fit-content" loading={isFetching} onClick={() => refetch()}>
            Try again
          </Button>
        </>
      ) : mail === undefined ? (
        <Skeleton height={48} role="status" aria-label="Asking Gmail" />
      ) : mail ? (
        <>
          <Gauge {...mail} what="emails left" />
          <Note>
            Gmail limits what {mail.address} sends in any 24 hours. Past that, emails wait and then go by
            themselves. Emails that you send outside Paperline are not counted here.
          </Note>
        </>
      ) : (
        <Note>Paperline is not sending through Gmail, so it has no quota to count.</Note>
      )}
    </Panel>
  );
}

function Google({ google }: { google: SignInState }): ReactNode {
  const { account, mayUseDrive, mayMail } = google;
  const isSignedIn = mayUseDrive || mayMail || !!account;
  const [isOpen, setOpen] = useState(false);
  return (
    <Panel
      title="Google"
      badge={
        <Badge color={isSignedIn ? "green" : "gray"}>{isSignedIn ? "Signed in" : "Not signed in"}</Badge>
      }
    >
      <Note>
        {mayUseDrive
          ? `Workflows use Forms, Sheets and Drive as ${account ?? "the account that Paperline signs in as"}.`
          : "Uploaded files work without Google. Forms, Sheets and Drive need your permission."}
      </Note>
      {isOpen ? (
        <GoogleSignIn google={google} withDrive />
      ) : (
        (account || !mayUseDrive) && (
          <Button variant="default" w="fit-content" onClick={() => setOpen(true)}>
            {mayUseDrive ? "Sign in again" : "Connect Forms, Sheets and Drive"}
          </Button>
        )
      )}
    </Panel>
  );
}

const You = ({ address, isAdmin }: Account): ReactNode => (
  <Panel title="You" badge={isAdmin && <Badge>Admin</Badge>}>
    <Text>{address === UNNAMED_OWNER ? "Whoever uses this computer" : address}</Text>
    <Note>
      {isAdmin
        ? "You see every workflow and the whole log."
        : "You see the workflows that you own or co-edit, and what awaits your approval."}
    </Note>
  </Panel>
);

/** Each panel has its own answer, so that one which fails or hangs holds up no other. */
export function AccountPage(): ReactNode {
  const account = useAnswer("myAccount", {});
  // A sign-in ends in another tab.
  const setup = useAnswer("mailSetup", {}, { refetchInterval: 3000 });
  return (
    <Page title="Account">
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Loaded answer={account}>
          {(account) => (
            <>
              <You {...account} />
              <Plan {...account} />
            </>
          )}
        </Loaded>
        <Loaded answer={setup}>
          {(setup) =>
            setup && (
              <Panel title="Sending email">
                <MailSetupForm setup={setup} />
              </Panel>
            )
          }
        </Loaded>
        <Mail key={`mail ${setup.data?.google.signIns ?? 0}`} />
        {setup.data && <Google key={setup.data.google.signIns} google={setup.data.google} />}
      </SimpleGrid>
    </Page>
  );
}
