import { Group, Text } from "@mantine/core";
import type { ReactNode } from "react";
import { useEditing } from "../draft/editing.ts";
import { asList, asText } from "../draft/settings.ts";
import { withValue } from "../draft/yaml.ts";
import { anchorOf } from "../inputs/anchors.ts";
import { Chosen, DriveButton, UploadButton } from "../inputs/files.tsx";
import { FindingsAt } from "../inputs/findings.tsx";

const PATH = ["fonts"];

export function Fonts(): ReactNode {
  const { get, set, addFile } = useEditing();
  const fonts = [...new Set(asList(get(PATH)).map(asText))];
  const without = (font: string): string[] | undefined =>
    fonts.length > 1 ? fonts.filter((one) => one !== font) : undefined;
  return (
    <>
      <Text size="sm" c="dimmed">
        TrueType or OpenType files, used beside those that Paperline has. Bold and italic are files of their
        own.
      </Text>
      {fonts.map((font) => (
        <Chosen key={font} place={font} onRemove={() => set(PATH, without(font))} />
      ))}
      <FindingsAt path={PATH} />
      <Group gap="xs" {...anchorOf(PATH)}>
        <DriveButton kind="any" onPick={(address) => set(PATH, [...fonts, address])}>
          Choose a font from Drive
        </DriveButton>
        <UploadButton
          purpose="font"
          onUploaded={(file) =>
            addFile([...PATH, fonts.length], file, (text, name) => withValue(text, PATH, [...fonts, name]))
          }
        >
          Upload a font
        </UploadButton>
      </Group>
    </>
  );
}
