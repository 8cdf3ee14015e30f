import { NativeSelect } from "@mantine/core";
import type { ReactNode } from "react";
import { useEditing } from "../draft/editing.ts";
import { asText } from "../draft/settings.ts";
import type { Path } from "../draft/yaml.ts";
import { labelOfField, namesOf } from "../inputs/field-menu.tsx";
import { useRemarks } from "../inputs/findings.tsx";
import { TextSetting } from "../inputs/text.tsx";

export const KINDS = { text: "Text", QRCODE: "QR code", IMAGE: "Picture" };
export type Kind = keyof typeof KINDS;

const ONE_TAG = /^\s*\{\{\s*(?:Embed\s+(QRCODE|IMAGE)\s*,\s*)?([^{}]*?)\s*\}\}\s*$/i;

/** `field` is what stands in its tag, if it is only one. */
export function contentOf(text: string): { kind: Kind; field: string | undefined } {
  const [, embed, field] = ONE_TAG.exec(text) ?? [];
  return { kind: (embed?.toUpperCase() as Kind | undefined) ?? "text", field };
}

export const tagFor = (kind: Kind, field: string): string =>
  kind === "text" ? `{{${field}}}` : `{{Embed ${kind}, ${field}}}`;

/** In a few words, for a box on the page. */
export function captionOf(text: string): string {
  const { kind, field } = contentOf(text);
  if (field === undefined) return text;
  return kind === "text" ? labelOfField(field) : `${KINDS[kind]}: ${labelOfField(field)}`;
}

/** As they are written in a tag. */
export const useFieldNames = (): string[] =>
  namesOf(useEditing().fields).map((name) => name.replace(/\s+/g, " ").trim());

interface Props {
  /** Of the text. */
  path: Path;
  kinds: readonly Kind[];
  /** What leaving it out means, where it may be left out. */
  usual?: string;
}

/** What fills a box or a form's field. */
export function ContentInputs({ path, kinds, usual }: Props): ReactNode {
  const { get, set } = useEditing();
  const names = useFieldNames();
  const remarks = useRemarks(path);
  const written = get(path);
  const content = contentOf(asText(written));
  const kind = written === undefined ? (kinds[0] ?? "text") : content.kind;
  const field = names.find((name) => name === content.field);
  const choices = [
    ...(usual ? [{ value: "", label: usual }] : []),
    ...(field || (usual && written === undefined)
      ? []
      : [{ value: "{}", label: written === "" && usual ? "Nothing" : "As written below", disabled: true }]),
    ...names.map((name) => ({ value: name, label: labelOfField(name) })),
  ];
  return (
    <>
      {kinds.length > 1 && (
        <NativeSelect
          label="Shows"
          data={kinds.map((value) => ({ value, label: KINDS[value] }))}
          value={kind}
          onChange={({ target }) => set(path, tagFor(target.value as Kind, field ?? names[0] ?? "Name"))}
        />
      )}
      <NativeSelect
        data={choices}
        {...(kind !== "text" && field && remarks)}
        label="Field"
        value={field ?? (usual && written === undefined ? "" : "{}")}
        onChange={({ target }) => set(path, target.value ? tagFor(kind, target.value) : undefined)}
      />
      {(kind === "text" || !field) && (
        <TextSetting path={path} description="Words and fields can be mixed." kind="tags" keepsEmpty />
      )}
    </>
  );
}
