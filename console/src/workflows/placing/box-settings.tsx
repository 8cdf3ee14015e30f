import { Group, SimpleGrid, TextInput, Title } from "@mantine/core";
import type { ReactNode } from "react";
import { labelOf } from "../../../../schemas/setting-names.ts";
import { useEditing } from "../draft/editing.ts";
import { asText } from "../draft/settings.ts";
import type { Path } from "../draft/yaml.ts";
import { ChoiceSetting, NumberSetting, SuggestedSetting, SwitchSetting } from "../inputs/choices.tsx";
import { FindingList, useFindings, useRemarks } from "../inputs/findings.tsx";
import { RemoveButton } from "../inputs/layout.tsx";
import { ContentInputs, contentOf } from "./content.tsx";

function ColorSetting({ path }: { path: Path }): ReactNode {
  const { get, set } = useEditing();
  const written = asText(get(path)) || "#000000";
  return (
    <TextInput
      type="color"
      {...useRemarks(path)}
      value={written.replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3")}
      onChange={({ target }) => set(path, target.value)}
    />
  );
}

interface Props {
  path: Path;
  fonts: string[];
  pageCount: number;
  onPage(page: number): void;
  onRemove(): void;
}

export function BoxSettings({ path, fonts, pageCount, onPage, onRemove }: Props): ReactNode {
  const { get } = useEditing();
  const at = (key: string): Path => [...path, key];
  const isText = contentOf(asText(get(at("text")))).kind === "text";
  const title = labelOf(path);
  return (
    <>
      <Group justify="space-between">
        <Title order={3}>{title}</Title>
        <RemoveButton what={title} hasTyping onClick={onRemove} />
      </Group>
      <FindingList findings={useFindings(path).filter((one) => one.path.length === path.length)} isBeside />
      <ContentInputs path={at("text")} kinds={["text", "QRCODE", "IMAGE"]} />
      {isText && (
        <>
          <SuggestedSetting path={at("font")} placeholder="Arial" suggestions={fonts} />
          <SimpleGrid cols={2} spacing="xs">
            <NumberSetting path={at("size")} placeholder="12" isDecimal />
            <ColorSetting path={at("color")} />
            <SwitchSetting path={at("bold")} />
            <SwitchSetting path={at("italic")} />
          </SimpleGrid>
        </>
      )}
      <SimpleGrid cols={2} spacing="xs">
        <ChoiceSetting
          path={at("align")}
          options={[
            ["", "Automatic"],
            ["left", "Left"],
            ["center", "Centre"],
            ["right", "Right"],
          ]}
        />
        <ChoiceSetting
          path={at("verticalAlign")}
          usual={isText ? "top" : "middle"}
          options={[
            ["top", "Top"],
            ["middle", "Middle"],
            ["bottom", "Bottom"],
          ]}
        />
        <NumberSetting path={at("x")} isDecimal />
        <NumberSetting path={at("y")} isDecimal />
        <NumberSetting path={at("width")} isDecimal />
        <NumberSetting path={at("height")} isDecimal />
        {(pageCount > 1 || Number(get(at("page"))) > 1) && (
          <ChoiceSetting
            path={at("page")}
            usual="1"
            options={Array.from({ length: pageCount }, (_, before) => [`${before + 1}`, `${before + 1}`])}
            read={Number}
            onChange={(page) => onPage(Number(page))}
          />
        )}
      </SimpleGrid>
    </>
  );
}
