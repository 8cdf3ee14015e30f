import { Group, Text } from "@mantine/core";
import type { ReactNode } from "react";
import { labelOf } from "../../../../schemas/setting-names.ts";
import { useAnswer } from "../../shared/operations.ts";
import { useEditing } from "../draft/editing.ts";
import { asText } from "../draft/settings.ts";
import type { Path } from "../draft/yaml.ts";
import { anchorOf } from "../inputs/anchors.ts";
import { ChoiceSetting, optionsOf, SuggestedSetting } from "../inputs/choices.tsx";
import { namesOf } from "../inputs/field-menu.tsx";
import { Chosen, DriveButton, UploadButton } from "../inputs/files.tsx";
import { FindingList, useFindings } from "../inputs/findings.tsx";
import { AddButton, Item, Pair } from "../inputs/layout.tsx";
import { MoveButtons } from "../inputs/moving.tsx";
import { NameInput, PairsSetting, useEntries } from "../inputs/pairs.tsx";

/** Those of an uploaded workbook, or without a `place` those of the source. */
function useTabsOf(place: string): string[] {
  const { draft, source } = useEditing();
  const files = draft.files.filter(({ path }) => path === place);
  const table = { id: draft.id, text: JSON.stringify({ source: { file: place } }), files };
  const own = useAnswer("describeSource", { draft: table }, { enabled: files.length > 0 });
  return (place ? own : source).data?.tabs ?? [];
}

function Lookup({ path }: { path: Path }): ReactNode {
  const { get, set, addFile, fields } = useEditing();
  const file = [...path, "file"];
  const place = asText(get(file));
  const unplaced = useFindings(path).filter((one) => one.path[2] !== "tab" && one.path.length < 4);
  const at = fields.findIndex(({ origin, name }) => origin === "lookup" && name === path[1]);
  // A lookup can use only those above it.
  const others = fields.filter(
    ({ origin }, index) => origin === "source" || (origin === "lookup" && (at < 0 || index < at)),
  );
  const tabs = useTabsOf(place);
  return (
    <>
      <Pair>
        <NameInput path={path} label="Name in tags" />
        <SuggestedSetting path={[...path, "tab"]} suggestions={tabs} />
      </Pair>
      {place && <Chosen place={place} onRemove={() => set(file, undefined)} />}
      <Group gap="xs" role="group" aria-label={labelOf(file)} {...anchorOf(file)}>
        <DriveButton kind="table" onPick={(address) => set(file, address)}>
          Use a table in Drive
        </DriveButton>
        <UploadButton purpose="lookup" onUploaded={(uploaded) => addFile(file, uploaded)}>
          Upload a table
        </UploadButton>
      </Group>
      <PairsSetting
        path={[...path, "match"]}
        nameLabel={labelOf([...path, "match"])}
        names={fields[at]?.children}
        addLabel="Match another column"
      >
        {(pair) => <ChoiceSetting path={pair} options={optionsOf(namesOf(others))} />}
      </PairsSetting>
      <FindingList findings={unplaced} isBeside />
    </>
  );
}

export function Lookups(): ReactNode {
  const { set, fields } = useEditing();
  const { entries, unused } = useEntries(["lookups"]);
  const [first = ""] = namesOf(fields);
  return (
    <>
      <Text size="sm" c="dimmed">
        {
          "Find a row in another tab or file. With a lookup named client, a template can say {{client.Address}}."
        }
      </Text>
      {entries.map(({ key, path }) => (
        <Item
          key={key}
          title={labelOf(path)}
          tools={<MoveButtons path={path} what={labelOf(path)} />}
          onRemove={() => set(path, undefined)}
        >
          <Lookup path={path} />
        </Item>
      ))}
      <AddButton onClick={() => set(unused("table"), { match: { [first || "Name"]: first } })}>
        Add a lookup
      </AddButton>
    </>
  );
}
