import { AppShell, Burger, Group, NavLink, Text } from "@mantine/core";
import { useDisclosure, useMediaQuery } from "@mantine/hooks";
import { ModalsProvider } from "@mantine/modals";
import {
  IconFiles,
  IconHistory,
  IconInbox,
  IconKey,
  IconRoute,
  IconSignature,
  IconUserCircle,
} from "@tabler/icons-react";
import type { ReactNode } from "react";
import { Outlet, NavLink as RouteLink } from "react-router";
import { UNNAMED_OWNER } from "../../../schemas/unnamed-owner.ts";
import { AttentionCount } from "../attention/count.tsx";
import { useAnswer } from "../shared/operations.ts";
import { useLeavingGuard } from "../shared/unsaved.tsx";
import icon from "./icon.svg";

const PAGES = [
  { to: "/workflows", label: "Workflows", Icon: IconRoute },
  { to: "/attention", label: "Needs attention", Icon: IconInbox, count: <AttentionCount /> },
  { to: "/log", label: "Log", Icon: IconHistory },
  { to: "/approvals", label: "Approvals", Icon: IconSignature },
  { to: "/templates", label: "Templates", Icon: IconFiles },
  { to: "/keys", label: "API keys", Icon: IconKey },
  { to: "/account", label: "Account", Icon: IconUserCircle },
];

/** What surrounds every page. */
export function Frame(): ReactNode {
  const [isOpen, { toggle, close }] = useDisclosure();
  const isWide = useMediaQuery("(min-width: 48em)");
  const me = useAnswer("whoAmI", {});
  useLeavingGuard();
  return (
    <ModalsProvider>
      <AppShell
        header={{ height: 56 }}
        navbar={{ width: 232, breakpoint: "sm", collapsed: { mobile: !isOpen } }}
        padding={{ base: "md", sm: "xl" }}
      >
        <AppShell.Header>
          <Group h="100%" px="md" gap="sm" wrap="nowrap">
            <Burger
              opened={isOpen}
              onClick={toggle}
              hiddenFrom="sm"
              size="sm"
              aria-label="Menu"
              aria-expanded={isOpen}
            />
            <img src={icon} alt="" width={28} height={28} />
            <Text fw={650}>Paperline</Text>
            <Text size="sm" c="dimmed" ml="auto" truncate>
              {me.data?.address !== UNNAMED_OWNER && me.data?.address}
            </Text>
          </Group>
        </AppShell.Header>
        <AppShell.Navbar p="sm" inert={!isWide && !isOpen}>
          {PAGES.map(({ to, label, Icon, count }) => (
            <NavLink
              key={to}
              component={RouteLink}
              to={to}
              label={label}
              onClick={close}
              leftSection={<Icon size={20} stroke={1.6} />}
              rightSection={count}
              fw={500}
              bdrs="md"
            />
          ))}
        </AppShell.Navbar>
        <AppShell.Main bg="var(--backdrop)">
          <Outlet />
        </AppShell.Main>
      </AppShell>
    </ModalsProvider>
  );
}
