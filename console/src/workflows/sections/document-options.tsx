import { Switch } from "@mantine/core";
import type { ReactNode } from "react";
import { labelOf } from "../../../../schemas/setting-names.ts";
import { useEditing } from "../draft/editing.ts";
import type { Path } from "../draft/yaml.ts";
import { anchorOf } from "../inputs/anchors.ts";
import {
  ChoiceSetting,
  ListSetting,
  NumberSetting,
  PeopleSetting,
  SwitchSetting,
} from "../inputs/choices.tsx";
import { namesOf } from "../inputs/field-menu.tsx";
import { FindingList, useFindings } from "../inputs/findings.tsx";
import { More, Pair } from "../inputs/layout.tsx";
import { TextSetting } from "../inputs/text.tsx";
import { Labels } from "./labels.tsx";

export function Sharing({ path }: { path: Path }): ReactNode {
  const at = (key: string): Path => [...path, "share", key];
  const ofWhole = useFindings([...path, "share"]).filter((one) => one.path.length === path.length + 1);
  return (
    <More label={labelOf([...path, "share"])} at={path} keys={["share"]}>
      <FindingList findings={ofWhole} isBeside />
      <ChoiceSetting
        path={at("respondent")}
        options={[
          ["", "Has no access"],
          ["viewer", "Can view"],
          ["commenter", "Can comment"],
          ["editor", "Can edit"],
        ]}
      />
      <PeopleSetting path={at("viewers")} />
      <PeopleSetting path={at("commenters")} />
      <PeopleSetting path={at("editors")} />
      <SwitchSetting path={at("editorsCanShare")} usual />
      <SwitchSetting path={at("viewersCanDownload")} usual />
      <SwitchSetting path={at("notify")} />
    </More>
  );
}

export const Password = ({ path }: { path: Path }): ReactNode => (
  <More label="Password" at={path} keys={["password", "unlockedCopies"]}>
    <TextSetting
      path={[...path, "password"]}
      description="Usually a field that only the recipient knows. The preview opens without it, and a test email does not."
      kind="tags"
    />
    <SwitchSetting
      path={[...path, "unlockedCopies"]}
      description="Other formats and the joined PDF have no password. Anyone who can open their folder can read them."
    />
  </More>
);

function Combining({ path }: { path: Path }): ReactNode {
  const { get, set, fields } = useEditing();
  const isOn = get(path) !== undefined;
  return (
    <>
      <Switch
        {...anchorOf(path)}
        label={labelOf(path)}
        checked={isOn}
        // With a key that the form never removes, emptying the others does not switch it off.
        onChange={() => set(path, isOn ? undefined : { duplex: false })}
      />
      {isOn && (
        <>
          <TextSetting path={[...path, "fileName"]} />
          <Pair>
            <ListSetting path={[...path, "sortBy"]} suggestions={namesOf(fields)} />
            <NumberSetting path={[...path, "quietMinutes"]} placeholder="10" />
          </Pair>
          <Switch
            {...anchorOf([...path, "duplex"])}
            label={labelOf([...path, "duplex"])}
            checked={get([...path, "duplex"]) === true}
            onChange={({ target }) => set([...path, "duplex"], target.checked)}
          />
          <Labels path={path} />
        </>
      )}
    </>
  );
}

interface Props {
  path: Path;
  /** The id that it has now. */
  id: string | undefined;
  /** Follows the choice of engine. */
  children: ReactNode;
}

export function DocumentOptions({ path, id, children }: Props): ReactNode {
  const at = (key: string): Path => [...path, key];
  return (
    <More
      label="More about this document"
      at={path}
      keys={["folder", "keepSpaces", "dropEmptyLines", "combine", "engine", "id"]}
    >
      <TextSetting path={at("folder")} description="Made as needed. A / starts another level." kind="tags" />
      <SwitchSetting path={at("keepSpaces")} />
      <SwitchSetting path={at("dropEmptyLines")} />
      <Combining path={at("combine")} />
      <ChoiceSetting
        path={at("engine")}
        usual="auto"
        options={[
          ["auto", "In Google, where possible"],
          ["office", "As an Office file"],
        ]}
      />
      {children}
      <TextSetting path={at("id")} description="Emails refer to the document by it." placeholder={id} />
    </More>
  );
}
