import { Button } from "@mantine/core";
import { type ReactNode, useState } from "react";
import { useEditing } from "../draft/editing.ts";
import { asText } from "../draft/settings.ts";
import type { Path } from "../draft/yaml.ts";
import { TextSetting } from "../inputs/text.tsx";
import { readBody } from "./read.ts";
import { RichText } from "./rich-text.tsx";

const TOO_RICH =
  "It has HTML beyond bold, italics, links and lists, so it is edited as text, and nothing is lost.";

const opened = (body: string, count = 0) => ({ body, written: body, content: readBody(body), count });

export function BodyEditor({ path }: { path: Path }): ReactNode {
  const { get, set } = useEditing();
  const body = asText(get(path));
  const [start, setStart] = useState(() => opened(body));
  const [isText, setText] = useState(!start.content);
  // It has been changed elsewhere, as when the email before it is removed.
  if (body !== start.written) setStart(opened(body, start.count + 1));
  if (!start.content && !isText) setText(true);

  const toggle = (
    <Button
      variant="subtle"
      color="gray"
      size="compact-xs"
      ml="auto"
      onClick={() => {
        setStart(opened(body, start.count + 1));
        setText(!isText);
      }}
    >
      {isText ? "Edit with formatting" : "Edit as HTML"}
    </Button>
  );
  if (isText || !start.content)
    return (
      <TextSetting path={path} kind="message" description={start.content ? "Plain text, or HTML." : TOO_RICH}>
        {start.content && toggle}
      </TextSetting>
    );
  return (
    <RichText
      key={start.count}
      {...{ path, body: start.body, content: start.content }}
      onChange={(written) => {
        setStart((last) => ({ ...last, written }));
        set(path, written || undefined);
      }}
    >
      {toggle}
    </RichText>
  );
}
