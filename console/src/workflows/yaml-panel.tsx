import { Button, Group, Textarea } from "@mantine/core";
import { IconDownload } from "@tabler/icons-react";
import type { ReactNode } from "react";
import { ChooseFile } from "../shared/buttons.tsx";
import { save } from "../shared/files.ts";
import { sayFailed } from "../shared/problems.tsx";
import { useEditing } from "./draft/editing.ts";
import { FindingList } from "./inputs/findings.tsx";
import { Section } from "./inputs/layout.tsx";

const MAX_BYTES = 300_000;
const CODE = { input: { fontFamily: "var(--mantine-font-family-monospace)", fontSize: 13 } };

export const saveYaml = (text: string): void =>
  save(new File([text], "workflow.yaml", { type: "application/yaml" }));

export function YamlPanel(): ReactNode {
  const { draft, rewrite, findings, guard } = useEditing();

  async function load(file: File): Promise<void> {
    if (file.size > MAX_BYTES)
      throw new Error(`${file.name} is too large to be a workflow. Choose a .yaml file.`);
    const text = await file.text();
    guard(() => rewrite(() => text), {
      title: `Load ${file.name}?`,
      text: "It replaces every setting, and your unsaved changes will be lost.",
      confirm: "Load it",
    });
  }
  return (
    <Section
      title="The workflow as a file"
      hint="The same settings, as text. Your comments stay when you use the form."
    >
      <Textarea
        aria-label="YAML"
        autosize
        minRows={16}
        spellCheck={false}
        autoCapitalize="off"
        maxLength={MAX_BYTES}
        styles={CODE}
        value={draft.text}
        onChange={({ target: { value } }) => rewrite(() => value)}
      />
      <FindingList findings={findings} />
      <Group gap="xs">
        <Button
          variant="default"
          size="xs"
          leftSection={<IconDownload size={16} />}
          onClick={() => saveYaml(draft.text)}
        >
          Download
        </Button>
        <ChooseFile
          accept=".yaml,.yml,.json"
          onChoose={(file) => load(file).catch(sayFailed)}
          variant="default"
          size="xs"
        >
          Load a file
        </ChooseFile>
      </Group>
    </Section>
  );
}
