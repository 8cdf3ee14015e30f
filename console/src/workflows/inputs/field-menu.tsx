import { ActionIcon, Button, Combobox, useCombobox } from "@mantine/core";
import { IconBraces } from "@tabler/icons-react";
import { type ReactNode, useEffect, useId, useState } from "react";
import type { FieldChoice } from "../../../../app/console/workflows/contract.ts";
import { useEditing } from "../draft/editing.ts";

const BUILTINS = new Map([
  ["_date", "Date"],
  ["_time", "Time"],
  ["_timestamp", "When it was submitted"],
  ["_number", "Running number"],
  ["_formTitle", "Title of the form or sheet"],
  ["_responseId", "Id of the response"],
  ["_respondentEmail", "Respondent's email address"],
]);

export const labelOfField = (name: string): string => BUILTINS.get(name) ?? name;

/** A lookup is only ever used by its columns. */
export const namesOf = (fields: readonly FieldChoice[]): string[] => [
  ...new Set(
    fields.flatMap(({ name, origin, children }) =>
      origin === "lookup" ? children.map((child) => `${name}.${child}`) : name === "_link" ? [] : name,
    ),
  ),
];

/** The source's fields, and those that lookups and computed values add. */
export const ownNamesOf = (fields: readonly FieldChoice[]): string[] =>
  namesOf(fields.filter(({ origin }) => origin !== "builtin"));

export const tagOf = (name: string, fields: readonly FieldChoice[]): string =>
  fields.find((field) => field.name === name)?.tag ?? `{{${name}}}`;

/** There are many, so none is kept while closed. Within `main`, a screen reader finds it among the page's content. */
export const DROPDOWN = { keepMounted: false, portalProps: { target: "main" } };

const takeFocus = (input: HTMLInputElement | null): void => input?.focus({ preventScroll: true });

interface Props {
  /** The input's label. */
  into: string;
  /** A mail's body also takes links and pictures. */
  isMessage?: boolean;
  /** A link's address also takes the link to the document. */
  isAddress?: boolean;
  onPick(tag: string): void;
}

export function FieldMenu({ into, isMessage, isAddress, onPick }: Props): ReactNode {
  const { fields } = useEditing();
  const [search, setSearch] = useState("");
  const listId = useId();
  const box = useCombobox({ onDropdownClose: () => setSearch("") });
  useEffect(() => {
    if (search) box.selectFirstOption();
  }, [search, box.selectFirstOption]);
  const own = ownNamesOf(fields);
  const groups = {
    Fields: own.map((name) => [name, tagOf(name, fields)]),
    "Always there": [
      ...[...BUILTINS].map(([name, label]) => [label, `{{${name}}}`]),
      ...(isMessage || isAddress ? [["Link to the document", "{{_link}}"]] : []),
    ],
    Pictures: (isMessage ? own : []).flatMap((name) => [
      [`QR code of ${name}`, `{{Embed QRCODE, ${name}}}`],
      [`Picture in ${name}`, `{{Embed IMAGE, ${name}}}`],
    ]),
  };
  const target = { "aria-label": `Insert a field into ${into}`, onClick: () => box.toggleDropdown() };
  return (
    <Combobox
      store={box}
      width={280}
      position="bottom-end"
      {...DROPDOWN}
      onOptionSubmit={(tag) => {
        box.closeDropdown();
        onPick(tag);
      }}
    >
      <Combobox.Target withAriaAttributes={false} targetType="button">
        {isMessage ? (
          <Button variant="light" size="compact-sm" leftSection={<IconBraces size={16} />} {...target}>
            Insert a field
          </Button>
        ) : (
          <ActionIcon variant="subtle" title="Insert a field" {...target}>
            <IconBraces size={16} />
          </ActionIcon>
        )}
      </Combobox.Target>
      <Combobox.Dropdown>
        <Combobox.Search
          ref={takeFocus}
          onKeyDown={({ key }) => key === "Escape" && box.focusTarget()}
          role="combobox"
          aria-expanded
          aria-controls={listId}
          aria-label="Search fields"
          placeholder="Search fields"
          value={search}
          onChange={(event) => setSearch(event.currentTarget.value)}
        />
        <Combobox.Options id={listId} aria-label="Fields" mah={260} style={{ overflowY: "auto" }}>
          {Object.entries(groups).map(([group, choices]) => (
            <Combobox.Group key={group} label={group}>
              {choices
                .filter(([label]) => label?.toLowerCase().includes(search.trim().toLowerCase()))
                .map(([label, tag = ""]) => (
                  <Combobox.Option key={tag} value={tag}>
                    {label}
                  </Combobox.Option>
                ))}
            </Combobox.Group>
          ))}
        </Combobox.Options>
      </Combobox.Dropdown>
    </Combobox>
  );
}
