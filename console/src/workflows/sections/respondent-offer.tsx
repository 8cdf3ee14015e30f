import { Button, Group, Text } from "@mantine/core";
import type { ReactNode } from "react";
import { useEditing } from "../draft/editing.ts";
import { isWithin } from "../draft/settings.ts";
import type { Path } from "../draft/yaml.ts";

const MOST_OFFERED = 4;

/** Offers the columns that hold addresses, while a setting within `path` lacks the respondent's. */
export function RespondentOffer({ path = [] }: { path?: Path }): ReactNode {
  const { set, source, findings } = useEditing();
  const columns = source.data?.addressFields?.slice(0, MOST_OFFERED) ?? [];
  const isLacking = findings.some(
    (finding) => finding.inConsole?.leadsTo === "source.respondentEmail" && isWithin(finding.path, path),
  );
  if (!isLacking || columns.length === 0) return null;
  return (
    <Group gap="xs">
      <Text size="sm">For the respondent's address:</Text>
      {columns.map((column) => (
        <Button
          key={column}
          size="xs"
          maw="100%"
          variant={columns.length === 1 ? "filled" : "default"}
          onClick={() => set(["source", "respondentEmail"], column)}
        >
          Use “{column}”
        </Button>
      ))}
    </Group>
  );
}
