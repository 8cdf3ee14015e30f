import { Badge, Button, Card, Group, Progress, SimpleGrid, Stack, Text, Title } from "@mantine/core";
import { IconExternalLink } from "@tabler/icons-react";
import type { ReactNode } from "react";
import { Loaded } from "../shared/loaded.tsx";
import { type Output, useAnswer } from "../shared/operations.ts";
import { Page } from "../shared/page.tsx";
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

const Mail = ({ mail }: Account): ReactNode => (
  <Panel title="Email quota">
    {mail ? (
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

const Google = ({ isSignedIn }: { isSignedIn: boolean }): ReactNode => (
  <Panel
    title="Google"
    badge={<Badge color={isSignedIn ? "green" : "gray"}>{isSignedIn ? "Signed in" : "Not signed in"}</Badge>}
  >
    {isSignedIn ? (
      <Note>This computer has a Google sign-in, which workflows use for Forms, Sheets, Drive and Gmail.</Note>
    ) : (
      <Note>Uploaded files work without Google. Forms, Sheets and Drive need a sign-in with Google.</Note>
    )}
  </Panel>
);

export function AccountPage(): ReactNode {
  const answer = useAnswer("myAccount", {});
  // A sign-in ends in another tab.
  const setup = useAnswer("mailSetup", {}, { refetchInterval: 3000 }).data;
  return (
    <Page title="Account">
      <Loaded answer={answer}>
        {(account) => (
          <SimpleGrid cols={{ base: 1, md: 2 }}>
            <Panel title="You" badge={account.isAdmin && <Badge>Admin</Badge>}>
              <Text>{account.address}</Text>
              <Note>
                {account.isAdmin
                  ? "You see every workflow and the whole log."
                  : "You see the workflows that you own or co-edit, and what awaits your approval."}
              </Note>
            </Panel>
            <Plan {...account} />
            {setup && (
              <Panel title="Sending email">
                <MailSetupForm setup={setup} />
              </Panel>
            )}
            <Mail {...account} />
            {account.google && <Google {...account.google} />}
          </SimpleGrid>
        )}
      </Loaded>
    </Page>
  );
}
