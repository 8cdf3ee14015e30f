import { ActionIcon, Group, Input } from "@mantine/core";
import { IconBold, IconItalic, IconLink, IconList, IconListNumbers } from "@tabler/icons-react";
import type { JSONContent } from "@tiptap/core";
import { EditorContent, useEditor } from "@tiptap/react";
import { type ReactNode, useId, useState } from "react";
import type { Path } from "../draft/yaml.ts";
import { FieldMenu } from "../inputs/field-menu.tsx";
import { useRemarks } from "../inputs/findings.tsx";
import { EXTENSIONS, TYPING_RULES } from "./extensions.ts";
import { LinkForm } from "./link-form.tsx";
import { writeBody } from "./write.ts";

const FORMATS = [
  { name: "bold", label: "Bold", Icon: IconBold, command: "toggleBold" },
  { name: "italic", label: "Italic", Icon: IconItalic, command: "toggleItalic" },
  { name: "link", label: "Link", Icon: IconLink, command: undefined },
  { name: "bulletList", label: "Bulleted list", Icon: IconList, command: "toggleBulletList" },
  { name: "orderedList", label: "Numbered list", Icon: IconListNumbers, command: "toggleOrderedList" },
] as const;

interface Props {
  path: Path;
  /** What it starts from. */
  body: string;
  content: JSONContent;
  onChange(body: string): void;
  /** Stands at the toolbar's end. */
  children: ReactNode;
}

export function RichText({ path, body, content, onChange, children }: Props): ReactNode {
  const { label, error, description, ...anchor } = useRemarks(path);
  const [isLinking, setLinking] = useState(false);
  const id = useId();
  const editor = useEditor({
    extensions: EXTENSIONS,
    content,
    enableInputRules: TYPING_RULES,
    enablePasteRules: false,
    shouldRerenderOnTransaction: true,
    editorProps: {
      attributes: {
        ...anchor,
        role: "textbox",
        "aria-multiline": "true",
        "aria-labelledby": `${id}-label`,
        "aria-invalid": String(!!error),
        "aria-describedby": `${id}-description ${id}-error`,
      },
      handleKeyDown(_, { key, ctrlKey, metaKey }) {
        const isForLink = key === "k" && (ctrlKey || metaKey);
        if (isForLink) setLinking(true);
        return isForLink;
      },
    },
    // Undoing every edit gives the very text back.
    onUpdate: ({ editor: { state, schema } }) =>
      onChange(state.doc.eq(schema.nodeFromJSON(content)) ? body : writeBody(state.doc.toJSON())),
  });
  const [hasCursor, setHasCursor] = useState(false);

  function insert(text: string): void {
    if (!hasCursor) editor.commands.setTextSelection(editor.state.doc.content.size);
    editor.view.dispatch(editor.state.tr.insertText(text).scrollIntoView());
    editor.view.focus();
  }
  return (
    <Input.Wrapper
      {...{ id, label, error, description }}
      labelElement="div"
      labelProps={{ onClick: () => editor.view.focus() }}
    >
      <div className="body-frame" data-invalid={!!error || undefined}>
        <Group className="body-bar" gap={4} role="group" aria-label="Formatting">
          {FORMATS.map(({ name, label, Icon, command }) => (
            <ActionIcon
              key={name}
              variant={editor.isActive(name) ? "light" : "subtle"}
              color={editor.isActive(name) ? undefined : "gray"}
              aria-label={label}
              aria-pressed={editor.isActive(name)}
              title={label}
              // The selection stays in view.
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => {
                if (!command) return setLinking(true);
                editor.commands[command]();
                editor.view.focus();
              }}
            >
              <Icon size={18} stroke={1.8} />
            </ActionIcon>
          ))}
          <FieldMenu into={label} isMessage onPick={insert} />
          {children}
        </Group>
        {isLinking && <LinkForm editor={editor} onClose={() => setLinking(false)} />}
        <EditorContent editor={editor} className="body-text" onFocus={() => setHasCursor(true)} />
      </div>
    </Input.Wrapper>
  );
}
