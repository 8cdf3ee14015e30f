import { Group, Input, Stack, TextInput } from "@mantine/core";
import { IconLink } from "@tabler/icons-react";
import { type ReactNode, useState } from "react";
import { labelOf } from "../../../../schemas/setting-names.ts";
import { Problems } from "../../shared/problems.tsx";
import { useUnsaved } from "../../shared/unsaved.tsx";
import { useEditing } from "../draft/editing.ts";
import { kindOfLink, type SourceKind, withSource } from "../draft/new-workflow.ts";
import { asEntries, asList, asText } from "../draft/settings.ts";
import { anchorOf } from "../inputs/anchors.ts";
import {
  ChoiceSetting,
  ListSetting,
  optionsOf,
  SuggestedSetting,
  SwitchSetting,
} from "../inputs/choices.tsx";
import { Chosen, DriveButton, UploadButton } from "../inputs/files.tsx";
import { FindingList, FindingsAt } from "../inputs/findings.tsx";
import { More, Pair, Section } from "../inputs/layout.tsx";
import { TextSetting } from "../inputs/text.tsx";
import { RespondentOffer } from "./respondent-offer.tsx";

const NO_LINK =
  "This is no link to a Google Form or Sheet. Open yours for editing, and copy the address from the browser.";

const PERIODS = ["month", "week", "day", "year"];

/** `{ month: Date }` reads as “Date (its month)”. */
const BY_PERIOD = {
  show: (item: unknown): string =>
    asText(item) ||
    asEntries(item)
      .map(([period, column]) => `${column} (its ${period})`)
      .join(),
  read(text: string): unknown {
    const [, column, period = ""] = /^(.+) \(its (\w+)\)$/.exec(text) ?? [];
    return PERIODS.includes(period) ? { [period]: column } : text;
  },
};

function Chooser(): ReactNode {
  const { rewrite, addFile, sourceKind } = useEditing();
  const [link, setLink] = useState("");
  useUnsaved(link !== "");
  const choose = (kind: SourceKind, place: string): void => rewrite((text) => withSource(text, kind, place));
  function take(typed: string, isWhole: boolean): void {
    const kind = isWhole && kindOfLink(typed.trim());
    if (kind) choose(kind, typed.trim());
    setLink(kind ? "" : typed);
  }
  return (
    <Stack gap="xs" {...anchorOf(["source"])}>
      <TextInput
        aria-label="Link to a Google Form or Sheet"
        placeholder={
          sourceKind ? "To change it, paste another link" : "Paste the link to a Google Form or Sheet"
        }
        leftSection={<IconLink size={16} />}
        value={link}
        error={link.length > 40 && !kindOfLink(link.trim()) && NO_LINK}
        // A pasted link is whole. One that is typed is taken when the input is left.
        onChange={({ target }) => take(target.value, target.value.length > link.length + 1)}
        onBlur={() => take(link, true)}
        onKeyDown={({ key }) => key === "Enter" && take(link, true)}
      />
      <Group gap="xs">
        <DriveButton kind="form" onPick={(address) => choose("form", address)}>
          Choose a form
        </DriveButton>
        <DriveButton kind="sheet" onPick={(address) => choose("sheet", address)}>
          Choose a sheet
        </DriveButton>
        <div {...anchorOf(["source", "file"])}>
          <UploadButton
            purpose="rows"
            onUploaded={(file) =>
              addFile(["source", "file"], file, (text, name) => withSource(text, "file", name))
            }
          >
            Upload rows
          </UploadButton>
        </div>
      </Group>
    </Stack>
  );
}

function Options({ columns }: { columns: string[] }): ReactNode {
  const { get, set, sourceKind } = useEditing();
  const folders = asList(get(["source", "imageFolders"])).map(asText);
  const setFolders = (next: string[]): void =>
    set(["source", "imageFolders"], next.length > 0 ? [...new Set(next)] : undefined);
  return (
    <More
      label="More about the source"
      at={["source"]}
      keys={["respondentEmail", "onEdit", "groupBy", "imageFolders", "autocrat", "encoding", "hiddenRows"]}
    >
      <ChoiceSetting
        path={["source", "respondentEmail"]}
        options={[["", "Find it automatically"], ...optionsOf(columns)]}
      />
      <ChoiceSetting
        path={["source", "onEdit"]}
        usual="regenerate"
        options={[
          ["regenerate", "Make its documents again"],
          ["skip", "Only note it in the log"],
        ]}
      />
      {sourceKind !== "form" && (
        <Pair>
          <ListSetting
            path={["source", "groupBy", "field"]}
            placeholder="Each row has its own"
            suggestions={[
              ...columns,
              ...PERIODS.flatMap((period) => columns.map((column) => BY_PERIOD.show({ [period]: column }))),
            ]}
            spelling={BY_PERIOD}
          />
          {get(["source", "groupBy"]) !== undefined && (
            <TextSetting path={["source", "groupBy", "as"]} placeholder="item" />
          )}
        </Pair>
      )}
      {get(["source", "groupBy"]) !== undefined && (
        <ChoiceSetting
          path={["source", "groupBy", "late"]}
          usual="ask"
          options={[
            ["ask", "Hold it, and ask me"],
            ["revise", "Make those documents again, with it"],
            ["separate", "Give it documents of its own"],
          ]}
        />
      )}
      {sourceKind === "file" && (
        <ChoiceSetting
          path={["source", "hiddenRows"]}
          usual="skip"
          options={[
            ["skip", "Leave them out"],
            ["run", "Run them too"],
          ]}
        />
      )}
      {sourceKind === "file" && (
        <SuggestedSetting
          path={["source", "encoding"]}
          description="Only for a CSV file that is not in UTF-8."
          placeholder="Find it automatically"
          suggestions={["windows-1252", "windows-1250", "windows-1251", "macintosh", "Shift_JIS", "GB18030"]}
        />
      )}
      {get(["source", "autocrat"]) !== undefined && (
        <>
          <TextSetting
            path={["source", "autocrat", "job"]}
            description="Rows that this job has finished are never sent again."
            keepsEmpty
          />
          <SwitchSetting path={["source", "autocrat", "hasRun"]} usual />
        </>
      )}
      <Input.Wrapper
        {...anchorOf(["source", "imageFolders"])}
        label={labelOf(["source", "imageFolders"])}
        labelElement="div"
        description="A link in an answer can only bring in a picture from these."
      >
        <Stack gap="xs" mt="xs">
          {folders.map((folder) => (
            <Chosen
              key={folder}
              place={folder}
              isFolder
              onRemove={() => setFolders(folders.filter((one) => one !== folder))}
            />
          ))}
          <FindingsAt path={["source", "imageFolders"]} />
          <Group>
            <DriveButton kind="folder" onPick={(address) => setFolders([...folders, address])}>
              Add a folder
            </DriveButton>
          </Group>
        </Stack>
      </Input.Wrapper>
    </More>
  );
}

export function SourceSection(): ReactNode {
  const { get, source, sourceKind, findings } = useEditing();
  const { title, fields = [], tabs = [] } = source.data ?? {};
  const columns = fields.filter(({ origin }) => origin === "source").map(({ name }) => name);
  const isOfWhole = ({ path }: { path: unknown[] }): boolean =>
    path[0] === "source" && (path.length === 1 || path[1] === sourceKind);
  return (
    <Section step={1} title={labelOf(["source"])} hint="Each response or row gets its own documents.">
      {sourceKind && (
        <Chosen
          place={asText(get(["source", sourceKind]))}
          name={sourceKind === "file" ? undefined : title || labelOf(["source", sourceKind])}
          note={
            source.isFetching || source.isPending
              ? "Reading…"
              : `${labelOf(["source", sourceKind])}, ${columns.length} fields`
          }
        />
      )}
      <Problems problems={source.error?.problems} />
      <FindingList findings={findings.filter(isOfWhole)} isBeside />
      <RespondentOffer />
      <Chooser />
      {sourceKind !== "form" && (tabs.length > 1 || get(["source", "tab"]) !== undefined) && (
        <ChoiceSetting
          path={["source", "tab"]}
          options={[["", "Find it automatically"], ...optionsOf(tabs)]}
        />
      )}
      {sourceKind === "file" && (
        <ListSetting
          path={["source", "key"]}
          description="One, or several together. A corrected row then replaces its documents when you upload the file again."
          placeholder="None"
          suggestions={columns}
        />
      )}
      {sourceKind === "sheet" && (
        <Pair>
          <TextSetting path={["source", "statusColumn"]} placeholder="Status" />
          <SuggestedSetting
            path={["source", "runWhen"]}
            placeholder="Ready"
            suggestions={["Ready", "empty"]}
          />
        </Pair>
      )}
      {sourceKind && <Options columns={columns} />}
    </Section>
  );
}
