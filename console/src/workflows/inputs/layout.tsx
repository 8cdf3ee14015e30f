import {
  ActionIcon,
  Badge,
  Box,
  Button,
  Card,
  Group,
  SimpleGrid,
  Stack,
  Text,
  ThemeIcon,
  Title,
} from "@mantine/core";
import { IconChevronDown, IconChevronRight, IconPlus, IconTrash } from "@tabler/icons-react";
import { type ReactNode, useState } from "react";
import { askToDiscard } from "../../shared/unsaved.tsx";
import { useEditing } from "../draft/editing.ts";
import { isWithin } from "../draft/settings.ts";
import type { Path } from "../draft/yaml.ts";
import { errorsAmong, useFindings } from "./findings.tsx";

interface SectionProps {
  step?: number;
  title: string;
  hint?: string;
  children: ReactNode;
}

export const Section = ({ step, title, hint, children }: SectionProps): ReactNode => (
  <Card component="section" aria-label={title}>
    <Stack>
      <Group gap="sm" wrap="nowrap" align="flex-start">
        {step && (
          <ThemeIcon variant="light" radius="xl" size={26} fz="sm" fw={620} aria-hidden>
            {step}
          </ThemeIcon>
        )}
        <div>
          <Title order={2}>{title}</Title>
          {hint && (
            <Text size="sm" c="dimmed">
              {hint}
            </Text>
          )}
        </div>
      </Group>
      {children}
    </Stack>
  </Card>
);

interface MoreProps {
  label: string;
  /** The settings that are tucked away. */
  at: Path;
  keys: string[];
  children: ReactNode;
}

/** Opens by itself for a finding or a sought setting inside, and stays open while that is being fixed. */
export function More({ label, at, keys, children }: MoreProps): ReactNode {
  const { get, sought } = useEditing();
  const paths = keys.map((key) => [...at, key]);
  const findings = useFindings(...paths);
  const [isOpen, setOpen] = useState<boolean>();
  if (isOpen === undefined && findings.length > 0) setOpen(true);
  if (!isOpen && sought && paths.some((path) => isWithin(sought, path))) setOpen(true);
  const Chevron = isOpen ? IconChevronDown : IconChevronRight;
  const badge =
    errorsAmong(findings).length > 0 ? (
      <Badge color="red">To fix</Badge>
    ) : (
      paths.some((path) => get(path) !== undefined) && <Badge>In use</Badge>
    );
  return (
    <Box>
      <Button
        variant="subtle"
        color="dark"
        size="compact-sm"
        fw={520}
        ml={-8}
        aria-expanded={!!isOpen}
        leftSection={<Chevron size={16} />}
        rightSection={badge}
        onClick={() => setOpen(!isOpen)}
      >
        {label}
      </Button>
      {isOpen && (
        <Stack mt="xs" mb="sm">
          {children}
        </Stack>
      )}
    </Box>
  );
}

export const Pair = ({ children }: { children: ReactNode }): ReactNode => (
  <SimpleGrid cols={{ base: 1, xs: 2 }} style={{ alignItems: "end" }}>
    {children}
  </SimpleGrid>
);

export const AddButton = ({ children, onClick }: { children: string; onClick(): void }): ReactNode => (
  <Button
    variant="light"
    size="compact-sm"
    leftSection={<IconPlus size={16} />}
    style={{ alignSelf: "flex-start" }}
    onClick={onClick}
  >
    {children}
  </Button>
);

interface RemoveProps {
  what: string;
  /** Whether something was typed into it, which is then asked about. */
  hasTyping?: boolean;
  onClick(): void;
}

const removing = (what: string) => ({
  title: `Remove ${what}?`,
  text: "Everything that was typed into it goes with it.",
  confirm: "Remove it",
});

export const RemoveButton = ({ what, hasTyping, onClick }: RemoveProps): ReactNode => (
  <ActionIcon
    variant="subtle"
    color="gray"
    size="lg"
    aria-label={`Remove ${what}`}
    title="Remove"
    onClick={() => (hasTyping ? askToDiscard(removing(what), onClick) : onClick())}
  >
    <IconTrash size={18} stroke={1.6} />
  </ActionIcon>
);

interface ItemProps {
  title: string;
  /** Buttons beside the one that removes it. */
  tools?: ReactNode;
  onRemove?: (() => void) | undefined;
  children: ReactNode;
}

/** One of several documents, emails or lookups. */
export const Item = ({ title, tools, onRemove, children }: ItemProps): ReactNode => (
  <Stack role="group" aria-label={title} gap="sm" pt="sm" style={{ borderTop: "1px solid var(--rule)" }}>
    <Group gap={4} wrap="nowrap">
      <Title order={3} flex={1} style={{ overflowWrap: "anywhere" }}>
        {title}
      </Title>
      {tools}
      {onRemove && <RemoveButton what={title} hasTyping onClick={onRemove} />}
    </Group>
    {children}
  </Stack>
);

/** The paths of a list's items, each with a key for React. */
export function useItems(path: Path): { path: Path; index: number; key: string }[] {
  const list = useEditing().get(path);
  return (Array.isArray(list) ? list : []).map((_, index) => ({
    path: [...path, index],
    index,
    key: String(index),
  }));
}
