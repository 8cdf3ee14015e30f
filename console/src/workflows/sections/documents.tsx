import { Button, Checkbox, Group, Input, Stack, Text } from "@mantine/core";
import { IconWand } from "@tabler/icons-react";
import type { ReactNode } from "react";
import {
  FORMATS,
  formatOf,
  formatOfName,
  GOOGLE_FORMATS,
  kindOfName,
  OUTPUT_FORMATS,
  type OutputFormat,
  outputsOf,
} from "../../../../engine/formats/index.ts";
import { labelOf } from "../../../../schemas/setting-names.ts";
import { useAction } from "../../shared/operations.ts";
import { Problems, sayDone, sayFailed } from "../../shared/problems.tsx";
import { PREFILLED_CHOICES } from "../../shared/words.ts";
import { useEditing } from "../draft/editing.ts";
import { asList, asText } from "../draft/settings.ts";
import type { Path } from "../draft/yaml.ts";
import { anchorOf } from "../inputs/anchors.ts";
import { ChoiceSetting, SwitchSetting } from "../inputs/choices.tsx";
import { ConditionSetting } from "../inputs/condition.tsx";
import { Chosen, DriveButton, UploadButton, useNameOf } from "../inputs/files.tsx";
import { useRemarks } from "../inputs/findings.tsx";
import { AddButton, Item, More, Section, useItems } from "../inputs/layout.tsx";
import { TextSetting } from "../inputs/text.tsx";
import { PageEditorButton } from "../placing/page-editor.tsx";
import { DocumentOptions, Password, Sharing } from "./document-options.tsx";
import { TagMatches } from "./tags.tsx";

const LABELS: Partial<Record<OutputFormat, string>> = {
  pdf: "PDF",
  png: "Picture (PNG)",
  google: "Google copy",
  ...Object.fromEntries(FORMATS.map(({ extension, label }) => [extension, label])),
};

const LEFT_OVER = { place: "", cause: "The boxes and form fields were for a PDF or a picture.", fix: "" };

/** The format that a template's name or Google address shows. */
const formatShownBy = (text: string) =>
  formatOfName(text) ??
  GOOGLE_FORMATS.find(({ google }) => text.toLowerCase().includes(`/${google.path}/`))?.extension;

function useTemplateFormat(document: Path): ReturnType<typeof formatShownBy> {
  const template = asText(useEditing().get([...document, "template"]));
  const name = useNameOf(template);
  return formatShownBy(template) ?? formatShownBy(name);
}

function PdfSettings({ path, index }: { path: Path; index: number }): ReactNode {
  const { get, set } = useEditing();
  const paths = ["place", "fields", "flatten", "prefilled"].map((key) => [...path, key]);
  const isPicture = kindOfName(useNameOf(asText(get([...path, "template"]))))?.mediaType.startsWith("image/");
  if (useTemplateFormat(path) === "pdf")
    return (
      <>
        <PageEditorButton position={index} />
        {!isPicture && (
          <>
            <SwitchSetting path={[...path, "flatten"]} usual />
            <ChoiceSetting
              path={[...path, "prefilled"]}
              options={[["", "Tell me if the form has any"], ...PREFILLED_CHOICES]}
            />
          </>
        )}
      </>
    );
  return (
    paths.some((one) => get(one) !== undefined) && (
      <Problems problems={[LEFT_OVER]}>
        <Button variant="default" size="xs" onClick={() => paths.map((one) => set(one, undefined))}>
          Remove them
        </Button>
      </Problems>
    )
  );
}

function Template({ path }: { path: Path }): ReactNode {
  const { get, set, addFile, source, sourceDraft } = useEditing();
  const starter = useAction("starterTemplate");
  const place = asText(get(path));
  const generate = (): void =>
    starter.mutate(
      { draft: sourceDraft },
      {
        onError: sayFailed,
        onSuccess(file) {
          addFile(path, file);
          sayDone("The starter is ready. To restyle it, download it, edit it and upload it again.");
        },
      },
    );
  return (
    <Input.Wrapper
      {...anchorOf(path)}
      label={labelOf(path)}
      labelElement="div"
      description={
        !place &&
        "A document, presentation or spreadsheet with tags such as {{Full Name}}. Or a PDF or a picture, to place fields on."
      }
    >
      <Stack gap="xs" mt={6}>
        {place && <Chosen place={place} />}

        <Group gap="xs">
          <DriveButton kind="template" onPick={(address) => set(path, address)}>
            Choose from Drive
          </DriveButton>
          <UploadButton purpose="template" onUploaded={(file) => addFile(path, file)}>
            Upload a template
          </UploadButton>
          {!place && (
            <Button
              variant="default"
              size="xs"
              leftSection={<IconWand size={16} />}
              disabled={!source.data?.fields.length}
              loading={starter.isPending}
              onClick={generate}
            >
              Make a starter
            </Button>
          )}
        </Group>
      </Stack>
    </Input.Wrapper>
  );
}

function Destination({ path }: { path: Path }): ReactNode {
  const { get, set } = useEditing();
  const place = asText(get(path));
  return (
    <Input.Wrapper labelElement="div" {...useRemarks(path)}>
      <Stack gap="xs" my={6}>
        {place && <Chosen place={place} isFolder onRemove={() => set(path, undefined)} />}
        <Group gap="xs">
          <DriveButton kind="folder" onPick={(address) => set(path, address)}>
            Choose a folder
          </DriveButton>
          {!place && (
            <Text size="xs" c="dimmed">
              Without one, Paperline keeps the files itself.
            </Text>
          )}
        </Group>
      </Stack>
    </Input.Wrapper>
  );
}

function Formats({ path: document }: { path: Path }): ReactNode {
  const { get, set } = useEditing();
  const path = [...document, "formats"];
  const chosen = asList(get(path) ?? "pdf").map(asText);
  const own = useTemplateFormat(document);
  const possible = own ? outputsOf(formatOf(own)) : OUTPUT_FORMATS;
  const offered = OUTPUT_FORMATS.filter((format) => [...possible, ...chosen].includes(format));
  return (
    <Checkbox.Group {...useRemarks(path)} value={chosen} onChange={(next) => set(path, next)}>
      <Group my={6}>
        {offered.map((format) => (
          <Checkbox key={format} value={format} label={LABELS[format]} />
        ))}
      </Group>
    </Checkbox.Group>
  );
}

export function DocumentsSection(): ReactNode {
  const { get, set, check } = useEditing();
  const documents = useItems(["documents"]);
  return (
    <Section step={2} title={labelOf(["documents"])} hint="What is made, and where it goes.">
      {documents.map(({ path, index, key }) => (
        <Item
          key={key}
          title={labelOf(path)}
          onRemove={documents.length > 1 ? () => set(path, undefined) : undefined}
        >
          <Template path={[...path, "template"]} />
          <TagMatches path={[...path, "template"]} />
          {get([...path, "template"]) !== undefined && (
            <>
              <PdfSettings path={path} index={index} />
              <Destination path={[...path, "destination"]} />
              <TextSetting
                path={[...path, "fileName"]}
                placeholder="The template's name and a number"
                kind="tags"
              />
              <Formats path={path} />
              <Stack gap={4}>
                <More label={labelOf([...path, "when"])} at={path} keys={["when"]}>
                  <ConditionSetting path={[...path, "when"]} always="It is made for every response or row." />
                </More>
                <Password path={path} />
                <Sharing path={path} />
                <DocumentOptions path={path} id={check.data?.documentIds[index]}>
                  <Problems
                    problems={check.data?.engines.find((one) => one.document === index)?.reasons}
                    isWarning
                  />
                </DocumentOptions>
              </Stack>
            </>
          )}
        </Item>
      ))}
      {documents.every(({ path }) => get([...path, "template"])) && (
        <AddButton onClick={() => set(["documents", documents.length], {})}>Add a document</AddButton>
      )}
    </Section>
  );
}
