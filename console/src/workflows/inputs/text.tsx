import { Box, Group, Textarea, TextInput } from "@mantine/core";
import { type ReactNode, useRef } from "react";
import { flushSync } from "react-dom";
import { useEditing } from "../draft/editing.ts";
import { asText } from "../draft/settings.ts";
import type { Path } from "../draft/yaml.ts";
import { FieldMenu } from "./field-menu.tsx";
import { useRemarks } from "./findings.tsx";

export interface SettingProps {
  path: Path;
  /** Only for a part of a setting, such as a rule's field. A setting's own is in `LABELS`. */
  label?: string;
  description?: string;
  /** What holds while it is empty. */
  placeholder?: string;
}

interface Props extends SettingProps {
  /** `tags` has a field picker, and `message` is also several lines. */
  kind?: "plain" | "tags" | "message";
  /** An emptied setting is otherwise removed. */
  keepsEmpty?: boolean;
  /** Stands beside a message's field picker. */
  children?: ReactNode;
}

export function TextSetting({
  path,
  description,
  kind = "plain",
  keepsEmpty,
  children,
  ...shown
}: Props): ReactNode {
  const { get, set } = useEditing();
  const ref = useRef<HTMLInputElement & HTMLTextAreaElement>(null);
  const wasFocused = useRef(false);
  const value = asText(get(path));
  const input = {
    ...useRemarks(path, description),
    ...shown,
    ref,
    value,
    onFocus: () => {
      wasFocused.current = true;
    },
    onChange: ({ target }: { target: { value: string } }) =>
      set(path, target.value || (keepsEmpty ? "" : undefined)),
  };

  function insert(tag: string): void {
    const { selectionStart, selectionEnd } = (wasFocused.current && ref.current) || {};
    const before = value.slice(0, selectionStart ?? value.length) + tag;
    flushSync(() => set(path, before + value.slice(selectionEnd ?? value.length)));
    ref.current?.focus();
    ref.current?.setSelectionRange(before.length, before.length);
  }

  const menu = kind !== "plain" && (
    <FieldMenu into={input.label} isMessage={kind === "message"} onPick={insert} />
  );
  if (kind !== "message") return <TextInput {...input} rightSection={menu} rightSectionPointerEvents="all" />;
  return (
    <Box>
      <Textarea {...input} autosize minRows={5} maxRows={20} mb="xs" />
      <Group justify="space-between" gap="xs">
        {menu}
        {children}
      </Group>
    </Box>
  );
}
