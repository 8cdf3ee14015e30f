import { Checkbox, Group, Stack, Text } from "@mantine/core";
import type { ReactNode } from "react";
import { labelOf } from "../../../../schemas/setting-names.ts";
import { BodySetting } from "../body/body-setting.tsx";
import { useEditing } from "../draft/editing.ts";
import { NEW_EMAIL } from "../draft/new-workflow.ts";
import { asList, asText } from "../draft/settings.ts";
import { isRecord, type Path, withValue } from "../draft/yaml.ts";
import { PeopleSetting, SwitchSetting } from "../inputs/choices.tsx";
import { ConditionSetting } from "../inputs/condition.tsx";
import { Chosen, DriveButton, UploadButton } from "../inputs/files.tsx";
import { useRemarks } from "../inputs/findings.tsx";
import { AddButton, Item, More, Pair, Section, useItems } from "../inputs/layout.tsx";
import { TextSetting } from "../inputs/text.tsx";
import { RespondentOffer } from "./respondent-offer.tsx";

const RESPONDENT = ["respondent"];

function Attachments({ path }: { path: Path }): ReactNode {
  const { get, rewrite, addFile, check } = useEditing();
  const ids = useItems(["documents"]).map(({ index }) => check.data?.documentIds[index]);
  const known = ids.filter((id) => id !== undefined);
  const entries = asList(get(path) ?? known);
  const files = entries.filter(isRecord);
  const chosen = entries.filter((entry) => !isRecord(entry)).map(asText);

  // A document's id is written down once a mail names it, or choosing another template would change it.
  const write = (text: string, next: unknown[]): string =>
    ids.reduce<string>(
      (last, id, index) => (id && next.includes(id) ? withValue(last, ["documents", index, "id"], id) : last),
      withValue(text, path, next),
    );
  const attach = (next: unknown[]): void => rewrite((text) => write(text, next));
  return (
    <>
      <Checkbox.Group
        {...useRemarks(path)}
        label={labelOf(["documents"])}
        value={chosen}
        onChange={(next) => attach([...next, ...files])}
      >
        <Group my={6}>
          {[...new Set([...known, ...chosen])].map((id) => (
            <Checkbox key={id} value={id} label={id} />
          ))}
        </Group>
      </Checkbox.Group>
      {files.map((entry) => (
        <Chosen
          key={asText(entry.file)}
          place={asText(entry.file)}
          onRemove={() => attach(entries.filter((one) => one !== entry))}
        />
      ))}
      {known.length === 0 ? (
        <Text size="sm" c="dimmed">
          Every document is attached. To change that, choose a source and a template first.
        </Text>
      ) : (
        <Group gap="xs">
          <DriveButton kind="any" onPick={(file) => attach([...entries, { file }])}>
            Add a file from Drive
          </DriveButton>
          <UploadButton
            purpose="attachment"
            onUploaded={(uploaded) =>
              addFile([...path, entries.length], uploaded, (text, file) =>
                write(text, [...entries, { file }]),
              )
            }
          >
            Upload a file
          </UploadButton>
        </Group>
      )}
    </>
  );
}

function Email({ path }: { path: Path }): ReactNode {
  const at = (key: string): Path => [...path, key];
  return (
    <>
      <PeopleSetting
        path={at("to")}
        description="“respondent” is the person who filled in the form, or whom the row is about."
        usual={RESPONDENT}
        suggestions={RESPONDENT}
      />
      <RespondentOffer path={path} />
      <TextSetting path={at("subject")} placeholder="The title of the form or sheet" kind="tags" />
      <BodySetting path={at("body")} />
      <Stack gap={4}>
        <More label={labelOf(at("attach"))} at={path} keys={["attach"]}>
          <Attachments path={at("attach")} />
        </More>
        <More label={labelOf(at("when"))} at={path} keys={["when"]}>
          <ConditionSetting path={at("when")} always="It is sent whenever a document is made." />
        </More>
        <More
          label="Copies and sender"
          at={path}
          keys={["cc", "bcc", "replyTo", "from", "fromName", "resend"]}
        >
          <PeopleSetting path={at("cc")} suggestions={RESPONDENT} />
          <PeopleSetting path={at("bcc")} suggestions={RESPONDENT} />
          <PeopleSetting path={at("replyTo")} suggestions={RESPONDENT} />
          <Pair>
            <TextSetting path={at("fromName")} kind="tags" />
            <TextSetting path={at("from")} placeholder="The owner's" />
          </Pair>
          <SwitchSetting path={at("resend")} usual />
        </More>
      </Stack>
    </>
  );
}

export function EmailsSection(): ReactNode {
  const { set } = useEditing();
  const emails = useItems(["emails"]);
  return (
    <Section
      step={3}
      title={labelOf(["emails"])}
      hint={emails.length > 0 ? "Who gets the documents." : "None is sent. The documents are only saved."}
    >
      {emails.map(({ path, key }) => (
        <Item key={key} title={labelOf(path)} onRemove={() => set(path, undefined)}>
          <Email path={path} />
        </Item>
      ))}
      <AddButton onClick={() => set(["emails", emails.length], NEW_EMAIL)}>Add an email</AddButton>
    </Section>
  );
}
