import { Button, Group, TextInput } from "@mantine/core";
import type { Editor } from "@tiptap/core";
import { type ReactNode, type SubmitEvent, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { useUnsaved } from "../../shared/unsaved.tsx";
import { FieldMenu } from "../inputs/field-menu.tsx";
import { addressFor } from "./address.ts";

const LABEL = "Link's address";

/** Links what is selected, or changes the link that the cursor is in. */
export function LinkForm({ editor, onClose }: { editor: Editor; onClose(): void }): ReactNode {
  const [before] = useState<string>(editor.getAttributes("link").href ?? "");
  const [typed, setTyped] = useState(before);
  const [isRefused, setRefused] = useState(false);
  const input = useRef<HTMLInputElement>(null);
  useUnsaved(typed !== before);

  function insert(tag: string): void {
    const start = typed.slice(0, input.current?.selectionStart ?? undefined) + tag;
    flushSync(() => setTyped(start + typed.slice(input.current?.selectionEnd ?? typed.length)));
    input.current?.focus();
    input.current?.setSelectionRange(start.length, start.length);
  }
  function close(): void {
    editor.view.focus();
    onClose();
  }
  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const href = addressFor(typed);
    setRefused(!href);
    if (!href) return;
    const link = { type: "text", text: typed.trim(), marks: [{ type: "link", attrs: { href } }] };
    if (editor.state.selection.empty && !editor.isActive("link")) editor.commands.insertContent(link);
    else editor.chain().extendMarkRange("link").setMark("link", { href }).run();
    // What is typed next must not replace the link.
    editor.commands.setTextSelection(editor.state.selection.to);
    close();
  }
  function remove(): void {
    editor.chain().extendMarkRange("link").unsetLink().run();
    close();
  }
  return (
    <form className="body-bar" onSubmit={submit}>
      <Group gap="xs" align="flex-start">
        <TextInput
          ref={input}
          aria-label={LABEL}
          placeholder="example.org, or a field"
          autoFocus
          flex="1 1 200px"
          value={typed}
          error={isRefused && "Write the address of a web page, or an email address."}
          rightSection={<FieldMenu into={LABEL} isAddress onPick={insert} />}
          rightSectionPointerEvents="all"
          onChange={({ target }) => {
            setTyped(target.value);
            setRefused(false);
          }}
          onKeyDown={({ key }) => key === "Escape" && close()}
        />
        <Button type="submit">Apply</Button>
        <Button variant="default" onClick={before ? remove : close}>
          {before ? "Remove link" : "Cancel"}
        </Button>
      </Group>
    </form>
  );
}
