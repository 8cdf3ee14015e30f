import { Badge, Button, Group, NativeSelect, Paper, Stack, Text } from "@mantine/core";
import { IconCheck } from "@tabler/icons-react";
import type { ReactNode } from "react";
import type { TagMatch } from "../../../../app/console/workflows/contract.ts";
import { useEditing } from "../draft/editing.ts";
import { isWithin } from "../draft/settings.ts";
import type { Path } from "../draft/yaml.ts";
import { labelOfField, ownNamesOf } from "../inputs/field-menu.tsx";
import { FindingList, useFindings } from "../inputs/findings.tsx";

function Unmatched({ tag, suggestion }: TagMatch): ReactNode {
  const { set, fields } = useEditing();
  const names = ownNamesOf(fields);
  const match = (field: string): void => set(["mappings", tag], field);
  return (
    <Paper withBorder p="xs" bg="var(--mantine-color-yellow-light)">
      <Text size="sm" mb={6} style={{ overflowWrap: "anywhere" }}>
        <b>{`{{${tag}}}`}</b> matches no field. What should fill it?
      </Text>
      <Group gap="xs">
        {suggestion && names.includes(suggestion) && (
          <Button size="xs" maw="100%" onClick={() => match(suggestion)}>
            Use “{suggestion}”
          </Button>
        )}
        <NativeSelect
          size="xs"
          aria-label={`Field for ${tag}`}
          value=""
          data={[{ value: "", label: "Choose a field…" }, ...names]}
          onChange={({ target }) => match(target.value)}
        />
      </Group>
    </Paper>
  );
}

/** The tags of the template at `path`, what fills each, and whatever else was found in it. */
export function TagMatches({ path }: { path: Path }): ReactNode {
  const { check, hasBasics } = useEditing();
  const tags =
    (hasBasics && check.data?.tags.filter(({ paths }) => paths.some((one) => isWithin(one, path)))) || [];
  // A tag that is asked about below needs no complaint as well.
  const findings = useFindings(path).filter(
    ({ cause }) => !tags.some(({ tag, field }) => !field && cause.startsWith(`{{${tag}}} matches no field`)),
  );
  if (tags.length + findings.length === 0) return null;
  return (
    <Stack gap="xs">
      <FindingList findings={findings} isBeside />
      {tags.map((match) => !match.field && <Unmatched key={match.tag} {...match} />)}
      <Group gap={6} role="group" aria-label="Tags that are matched">
        {tags.map(
          ({ tag, field }) =>
            field && (
              <Badge key={tag} color="green" leftSection={<IconCheck size={12} />}>
                {tag === field ? labelOfField(tag) : `${tag} ← ${labelOfField(field)}`}
              </Badge>
            ),
        )}
      </Group>
    </Stack>
  );
}
