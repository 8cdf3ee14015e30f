import { Switch } from "@mantine/core";
import type { ReactNode } from "react";
import { useEditing } from "../draft/editing.ts";
import type { Path } from "../draft/yaml.ts";
import {
  ChoiceSetting,
  ListSetting,
  NumberSetting,
  PeopleSetting,
  SwitchSetting,
} from "../inputs/choices.tsx";
import { namesOf } from "../inputs/field-menu.tsx";
import { FindingList, named, useFindings } from "../inputs/findings.tsx";
import { More, Pair } from "../inputs/layout.tsx";
import { TextSetting } from "../inputs/text.tsx";
import { Labels } from "./labels.tsx";

export function Sharing({ path }: { path: Path }): ReactNode {
  const at = (key: string): Path => [...path, "share", key];
  const ofWhole = useFindings([...path, "share"]).filter((one) => one.path.length === path.length + 1);
  return (
    <More label="Share it in Drive" at={path} keys={["share"]}>
      <FindingList findings={ofWhole.map(named)} />
      <ChoiceSetting
        path={at("respondent")}
        label="The respondent"
        options={[
          ["", "Has no access"],
          ["viewer", "Can view"],
          ["commenter", "Can comment"],
          ["editor", "Can edit"],
        ]}
      />
      <PeopleSetting path={at("viewers")} label="Viewers" />
      <PeopleSetting path={at("commenters")} label="Commenters" />
      <PeopleSetting path={at("editors")} label="Editors" />
      <SwitchSetting path={at("editorsCanShare")} label="Editors can share it further" usual />
      <SwitchSetting path={at("viewersCanDownload")} label="Viewers can download, print and copy it" usual />
      <SwitchSetting path={at("notify")} label="Drive tells them by email" />
    </More>
  );
}

export const Password = ({ path }: { path: Path }): ReactNode => (
  <More label="Password" at={path} keys={["password", "unlockedCopies"]}>
    <TextSetting
      path={[...path, "password"]}
      label="The PDF opens with"
      description="Usually a field that only the recipient knows. The preview opens without it, and a test email does not."
      kind="tags"
    />
    <SwitchSetting
      path={[...path, "unlockedCopies"]}
      label="File unlocked copies for the office"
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
        label="Also join them into one PDF, for printing"
        checked={isOn}
        // With a key that the form never removes, emptying the others does not switch it off.
        onChange={() => set(path, isOn ? undefined : { duplex: false })}
      />
      {isOn && (
        <>
          <TextSetting path={[...path, "fileName"]} label="Name of the joined PDF" />
          <Pair>
            <ListSetting path={[...path, "sortBy"]} label="Sort by" suggestions={namesOf(fields)} />
            <NumberSetting
              path={[...path, "quietMinutes"]}
              label="Minutes to wait for more"
              placeholder="10"
            />
          </Pair>
          <Switch
            label="Start each on a new sheet, for printing on both sides"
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
      <TextSetting
        path={at("folder")}
        label="Subfolder"
        description="Made as needed. A / starts another level."
        kind="tags"
      />
      <SwitchSetting path={at("keepSpaces")} label="Keep spaces in file names" />
      <SwitchSetting path={at("dropEmptyLines")} label="Leave out lines whose tags are all empty" />
      <Combining path={at("combine")} />
      <ChoiceSetting
        path={at("engine")}
        label="A Google template is filled"
        usual="auto"
        options={[
          ["auto", "In Google, where possible"],
          ["office", "As an Office file"],
        ]}
      />
      {children}
      <TextSetting
        path={at("id")}
        label="Short name"
        description="Emails refer to the document by it."
        placeholder={id}
      />
    </More>
  );
}
