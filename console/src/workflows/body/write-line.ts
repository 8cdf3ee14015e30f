import type { JSONContent } from "@tiptap/core";
import { OBJECT } from "../../../../engine/language/outline.ts";
import { escapeAttribute, escapeText } from "../../../../engine/splice/escape.ts";
import { ENTITY } from "../../../../engine/text/html-tokens.ts";
import { tagsIn, textOf } from "./lines.ts";

const ELEMENTS = { link: "a", bold: "b", italic: "i" };

/** As it was typed, but for what would be read as HTML. `<<Name>>` must show as text if it matches no field. */
export const tagHtml = (tag: string): string =>
  tag.startsWith("<")
    ? escapeText(tag)
    : tag.replace(ENTITY, (entity) => `&amp;${entity.slice(1)}`).replace(/<(?=\/?[a-z])/gi, "&lt;");

function addressHtml(href: string): string {
  let [html, at] = ["", 0];
  for (const { from, to } of tagsIn(href)) {
    html += escapeAttribute(href.slice(at, from)) + tagHtml(href.slice(from, to));
    at = to;
  }
  return html + escapeAttribute(href.slice(at));
}

/** Start tags without their brackets, the outermost first. */
const elementsOf = ({ marks = [] }: JSONContent): string[] =>
  Object.entries(ELEMENTS).flatMap(([type, name]) => {
    const mark = marks.find((one) => one.type === type);
    return !mark ? [] : type === "link" ? `${name} href="${addressHtml(mark.attrs?.href ?? "")}"` : name;
  });

function characterHtml(character: string, before: string | undefined): string {
  if (character === OBJECT) return "<br>";
  // HTML shows several spaces as one, and none at a line's start.
  const isLost = /[ \t]/.test(character) && /^[ \t\uFFFC]?$/.test(before ?? "");
  return isLost || character === "\u00A0" ? "&nbsp;" : escapeText(character);
}

/**
 * A paragraph from `from` to `to`. A tag is formatted as a whole, and one of a block, at `blockTags`, not at all:
 * hiding the block would otherwise take the end of a format with it.
 */
export function lineHtml(
  paragraph: JSONContent,
  from: number,
  to: number,
  blockTags: ReadonlySet<number>,
): string {
  const text = textOf(paragraph);
  const formats = (paragraph.content ?? []).flatMap((node) =>
    Array<string[]>(node.text?.length ?? 1).fill(elementsOf(node)),
  );
  const tagEnds = new Map(tagsIn(text).map((tag) => [tag.from, tag.to]));
  let html = "";
  let open: string[] = [];
  function format(wanted: string[]): void {
    const differing = open.findIndex((element, index) => element !== wanted[index]);
    const kept = differing < 0 ? open.length : differing;
    for (const element of open.slice(kept).reverse()) html += `</${element.split(" ")[0]}>`;
    for (const element of wanted.slice(kept)) html += `<${element}>`;
    open = wanted;
  }
  for (let at = from; at < to; ) {
    const end = tagEnds.get(at);
    const own = end ? formats.slice(at, end).find(({ length }) => length > 0) : formats[at];
    format((!blockTags.has(at) && own) || []);
    html += end
      ? tagHtml(text.slice(at, end))
      : characterHtml(text.charAt(at), at > from ? text[at - 1] : undefined);
    at = end ?? at + 1;
  }
  format([]);
  // A last line that is empty would have no height.
  return from === to || text[to - 1] === OBJECT ? `${html}<br>` : html;
}
