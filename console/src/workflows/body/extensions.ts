import { Extension, type Extensions } from "@tiptap/core";
import { Bold } from "@tiptap/extension-bold";
import { Document } from "@tiptap/extension-document";
import { HardBreak } from "@tiptap/extension-hard-break";
import { Italic } from "@tiptap/extension-italic";
import { Link } from "@tiptap/extension-link";
import { BulletList, ListItem, ListKeymap, OrderedList } from "@tiptap/extension-list";
import { Paragraph } from "@tiptap/extension-paragraph";
import { Text } from "@tiptap/extension-text";
import { UndoRedo } from "@tiptap/extensions";
import { type Node, Slice } from "@tiptap/pm/model";
import { Plugin } from "@tiptap/pm/state";
import { Decoration, DecorationSet } from "@tiptap/pm/view";
import { edgesOf, widenedAmong } from "./edges.ts";
import { blocksIn, paragraphsOf, tagsIn, textOf } from "./lines.ts";

/** Enter starts the next line, as in a mail program. Only HTML that came with `<p>` has gaps. */
const Line = Paragraph.extend({
  addAttributes: () => ({
    isSpaced: { default: false, rendered: false, parseHTML: ({ tagName }) => tagName === "P" },
  }),
  parseHTML: () => [{ tag: "p" }, { tag: "div:not(:has(div, p, ul, ol))" }],
  renderHTML: ({ node }) => [node.attrs.isSpaced ? "p" : "div", 0],
});

/** Tints the tags, and marks the lines that hold only a block's, which the mail does not have. */
function decorationsOf(doc: Node): DecorationSet {
  const lines: { text: string; at: number; size: number }[] = [];
  doc.descendants((node, at) => {
    if (node.isTextblock) lines.push({ text: textOf(node.toJSON()), at, size: node.nodeSize });
  });
  const widened = widenedAmong(blocksIn(lines.map(({ text }) => text)));
  const bare = new Set(
    [...widened.keys()].flatMap(({ site: { block, marks } }) => {
      const { from, to } = edgesOf({ text: block.text, tags: marks }, widened);
      return from === to ? block.ref : [];
    }),
  );
  return DecorationSet.create(
    doc,
    lines.flatMap(({ text, at, size }, index) => [
      ...(bare.has(index) ? [Decoration.node(at, at + size, { class: "body-block" })] : []),
      ...tagsIn(text).map(({ from, to }) =>
        Decoration.inline(at + 1 + from, at + 1 + to, { class: "body-tag", spellcheck: "false" }),
      ),
    ]),
  );
}

const Tags = Extension.create({
  name: "tags",
  addProseMirrorPlugins: () => [
    new Plugin({
      props: {
        decorations: ({ doc }) => decorationsOf(doc),
        // The editor's own drops empty lines.
        clipboardTextParser: (text, _at, _isPlain, { state }) =>
          Slice.maxOpen(state.schema.nodeFromJSON({ type: "doc", content: paragraphsOf(text) }).content),
      },
    }),
  ],
});

export const EXTENSIONS: Extensions = [
  ...[Document, Line, Text, HardBreak, Bold, Italic, BulletList, ListItem, ListKeymap, UndoRedo, Tags],
  // Letters and Roman numerals would not be written into the mail.
  OrderedList.extend({
    addAttributes: () => ({ start: { default: 1, parseHTML: (list) => (list as HTMLOListElement).start } }),
    addProseMirrorPlugins: () => [],
  }),
  // It would take {{client.Email}} for an address.
  Link.configure({ openOnClick: false, autolink: false, linkOnPaste: false }),
];

/** Those for bold and italic would eat the `_` of a tag. */
export const TYPING_RULES = [BulletList.name, OrderedList.name];
