import { Autocomplete, NativeSelect, Switch, TagsInput } from "@mantine/core";
import { type ReactNode, useState } from "react";
import { NumberField } from "../../shared/number-field.tsx";
import { useUnsaved } from "../../shared/unsaved.tsx";
import { useEditing } from "../draft/editing.ts";
import { asList, asText } from "../draft/settings.ts";
import { DROPDOWN, labelOfField, ownNamesOf, tagOf } from "./field-menu.tsx";
import { useRemarks } from "./findings.tsx";
import type { SettingProps } from "./text.tsx";

/** Pairs of a value and its label. The value "" leaves the setting out. */
export type Options = readonly (readonly [value: string, label: string])[];

export const optionsOf = (names: readonly string[]): Options =>
  names.map((name) => [name, labelOfField(name)]);

interface ChoiceProps extends SettingProps {
  options: Options;
  /** The value that leaving it out means. */
  usual?: string;
  /** For a value that is not text in the workflow. */
  read?(value: string): unknown;
  onChange?(value: string): void;
}

export function ChoiceSetting({
  path,
  description,
  options,
  usual = "",
  read = String,
  onChange,
  ...shown
}: ChoiceProps): ReactNode {
  const { get, set } = useEditing();
  const value = asText(get(path)) || usual;
  // What the YAML says is shown even if it is not on offer.
  const offered = new Map(options);
  if (!offered.has(value)) offered.set(value, value || "Choose…");
  return (
    <NativeSelect
      {...useRemarks(path, description)}
      {...shown}
      data={[...offered].map(([value, label]) => ({ value, label }))}
      value={value}
      onChange={({ target }) => {
        set(path, target.value === usual ? undefined : read(target.value));
        onChange?.(target.value);
      }}
    />
  );
}

export function SwitchSetting({
  path,
  description,
  usual = false,
}: SettingProps & { usual?: boolean }): ReactNode {
  const { get, set } = useEditing();
  return (
    <Switch
      {...useRemarks(path, description)}
      checked={(get(path) ?? usual) === true}
      onChange={({ target }) => set(path, target.checked === usual ? undefined : target.checked)}
    />
  );
}

export function NumberSetting({
  path,
  description,
  ...shown
}: SettingProps & { isDecimal?: boolean }): ReactNode {
  const { get, set } = useEditing();
  return (
    <NumberField
      {...useRemarks(path, description)}
      {...shown}
      value={asText(get(path))}
      onChange={(value) => set(path, value === "" ? undefined : value)}
    />
  );
}

/** Any text, with suggestions. */
export function SuggestedSetting({
  path,
  description,
  suggestions,
  ...shown
}: SettingProps & { suggestions: string[] }): ReactNode {
  const { get, set } = useEditing();
  return (
    <Autocomplete
      {...useRemarks(path, description)}
      {...shown}
      data={[...new Set(suggestions)]}
      limit={50}
      comboboxProps={DROPDOWN}
      value={asText(get(path))}
      onChange={(value) => set(path, value || undefined)}
    />
  );
}

interface ListProps extends SettingProps {
  suggestions?: string[];
  /** What leaving it out means. */
  usual?: string[];
  /** For items that are not plain text in the workflow. */
  spelling?: { show(item: unknown): string; read(text: string): unknown };
}

export function ListSetting({
  path,
  description,
  suggestions = [],
  usual,
  placeholder,
  spelling = { show: asText, read: (text) => text },
}: ListProps): ReactNode {
  const { get, set } = useEditing();
  const items = asList(get(path) ?? usual).map(spelling.show);
  const [typed, setTyped] = useState("");
  useUnsaved(typed !== "");
  return (
    <TagsInput
      placeholder={items.length === 0 ? placeholder : undefined}
      {...useRemarks(path, description)}
      data={[...new Set(suggestions)]}
      // A field's title may hold commas, and the server splits addresses by itself.
      splitChars={[]}
      comboboxProps={DROPDOWN}
      searchValue={typed}
      onSearchChange={setTyped}
      value={items}
      onChange={(next) => set(path, next.length > 0 || usual ? next.map(spelling.read) : undefined)}
    />
  );
}

/** Addresses, and fields that hold them. */
export function PeopleSetting({ suggestions = [], ...props }: ListProps): ReactNode {
  const { fields } = useEditing();
  const tags = ownNamesOf(fields).map((name) => tagOf(name, fields));
  return (
    <ListSetting
      placeholder="Type an address, or choose a field"
      {...props}
      suggestions={[...suggestions, ...tags]}
    />
  );
}
