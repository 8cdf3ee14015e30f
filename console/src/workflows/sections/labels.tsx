import { SimpleGrid, Text, TextInput } from "@mantine/core";
import type { ReactNode } from "react";
import { PAPERS } from "../../../../schemas/papers.ts";
import { labelOf } from "../../../../schemas/setting-names.ts";
import { useEditing } from "../draft/editing.ts";
import { asText } from "../draft/settings.ts";
import { isRecord, type Path } from "../draft/yaml.ts";
import { anchorOf } from "../inputs/anchors.ts";
import { NumberSetting, SuggestedSetting, SwitchSetting } from "../inputs/choices.tsx";
import { FindingsAt } from "../inputs/findings.tsx";
import { More } from "../inputs/layout.tsx";

const MARGINS = ["top", "bottom", "left", "right"];
const GAPS = ["columns", "rows"];

/** The workflow may give one length for all of them. */
function Lengths({ path, keys }: { path: Path; keys: string[] }): ReactNode {
  const { get, set } = useEditing();
  const written = get(path);
  const each = isRecord(written) ? written : Object.fromEntries(keys.map((key) => [key, written]));
  function change(key: string, length: string): void {
    const given = Object.entries({ ...each, [key]: length }).filter(([, one]) => asText(one));
    set(path, given.length > 0 ? Object.fromEntries(given) : undefined);
  }
  return keys.map((key) => (
    <TextInput
      key={key}
      {...anchorOf([...path, key])}
      label={labelOf([...path, key])}
      placeholder="Automatic"
      value={asText(each[key])}
      onChange={({ target }) => change(key, target.value)}
    />
  ));
}

/** `path` is that of `combine`. */
export function Labels({ path }: { path: Path }): ReactNode {
  const at = (key: string): Path => [...path, key];
  return (
    <More
      label="As labels or badges"
      at={path}
      keys={["sheet", "landscape", "columns", "rows", "margin", "gap"]}
    >
      <SuggestedSetting
        path={at("sheet")}
        description="A name, or a size such as 100x150mm. Make the template's page the size of one label."
        suggestions={Object.keys(PAPERS)}
      />
      <SwitchSetting path={at("landscape")} />
      <SimpleGrid cols={2} spacing="xs">
        <NumberSetting path={at("columns")} placeholder="1" />
        <NumberSetting path={at("rows")} placeholder="1" />
        <Lengths path={at("margin")} keys={MARGINS} />
        <Lengths path={at("gap")} keys={GAPS} />
      </SimpleGrid>
      <Text size="xs" c="dimmed">
        Write lengths with their unit, such as 7.2mm or 0.5in.
      </Text>
      <FindingsAt path={at("margin")} />
      <FindingsAt path={at("gap")} />
    </More>
  );
}
