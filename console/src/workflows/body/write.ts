import type { JSONContent } from "@tiptap/core";
import { marksOf, openerOf } from "../../../../engine/language/blocks.ts";
import { OBJECT } from "../../../../engine/language/outline.ts";
import { type BlockTag, blocksByTag, edgesOf, lineOf, widenedAmong } from "./edges.ts";
import { blocksIn, isHtml, masked, tagsIn, textOf } from "./lines.ts";
import { lineHtml, tagHtml } from "./write-line.ts";

/** HTML, or a block's tag that stands between elements. */
type Piece = string | BlockTag;

const isEmpty = (node: JSONContent): boolean => node.type === "paragraph" && !textOf(node).trim();

const isPlain = (node: JSONContent): boolean =>
  node.type === "paragraph" &&
  !node.attrs?.isSpaced &&
  (node.content ?? []).every(({ marks = [] }) => marks.length === 0);

const paragraphsIn = (node: JSONContent): JSONContent[] =>
  node.type === "paragraph" ? [node] : (node.content ?? []).flatMap(paragraphsIn);

/** Without gaps, a line break and a new paragraph look the same, and so must mean the same to a block. */
function asLines(node: JSONContent): JSONContent[] {
  if (node.type !== "paragraph" || node.attrs?.isSpaced) return [node];
  const lines: JSONContent[][] = [[]];
  for (const child of node.content ?? []) {
    if (child.type === "hardBreak") lines.push([]);
    else lines.at(-1)?.push(child);
  }
  return lines.map((content) => ({ ...node, content }));
}

/** The editor's document as a mail's body. It stays plain text for as long as that shows the same. */
export function writeBody({ content = [] }: JSONContent): string {
  const nodes = content.slice(0, content.findLastIndex((node) => !isEmpty(node)) + 1);
  if (nodes.every(isPlain)) {
    const text = nodes.map(textOf).join("\n").replaceAll(OBJECT, "\n");
    const losesSpaces = /(?:^|[ \t])[ \t]\S/m.test(masked(text, tagsIn(text), "_"));
    if (!losesSpaces && !isHtml(text)) return text;
  }
  return htmlOf(nodes.flatMap(asLines));
}

function htmlOf(nodes: JSONContent[]): string {
  const blocks = blocksIn(nodes.flatMap(paragraphsIn).map(textOf));
  const widened = widenedAmong(blocks);
  const tagsByLine = new Map<number, BlockTag[]>();
  for (const tag of [...blocksByTag(blocks).keys()].sort((one, other) => one.from - other.from))
    if (!tagsByLine.get(lineOf(tag))?.push(tag)) tagsByLine.set(lineOf(tag), [tag]);
  let line = 0;

  function paragraph(node: JSONContent, element: string | undefined): Piece[] {
    const tags = tagsByLine.get(line++) ?? [];
    const { head, tail, from, to } = edgesOf({ text: textOf(node), tags }, widened);
    if (head.length > 0 && from === to) return head;
    const html = lineHtml(node, from, to, new Set(tags.map((tag) => tag.from)));
    return [...head, element ? `<${element}>${html}</${element}>` : html, ...tail];
  }

  /** A list or an item. A block that starts or ends with it goes around it, unless it only repeats a list's items. */
  function container({ type, attrs, content = [] }: JSONContent): Piece[] {
    const first = line;
    const pieces = content.flatMap((child) =>
      child.type === "paragraph"
        ? paragraph(child, content.length > 1 ? "div" : undefined)
        : container(child),
    );
    const isHtmlPiece = (piece: Piece): boolean => typeof piece === "string";
    if (!pieces.some(isHtmlPiece)) return pieces;
    const atEdges = new Set([
      ...pieces.slice(0, pieces.findIndex(isHtmlPiece)),
      ...pieces.slice(pieces.findLastIndex(isHtmlPiece) + 1),
    ]);
    function staysInside(piece: Piece): boolean {
      const block = typeof piece === "object" && widened.get(piece);
      if (!block) return true;
      const tags = marksOf(block);
      const isWithin = tags.every((tag) => lineOf(tag) >= first && lineOf(tag) < line);
      return isWithin && !(type === "listItem" && tags.every((tag) => atEdges.has(tag)));
    }
    const [start, end] = [pieces.findIndex(staysInside), pieces.findLastIndex(staysInside) + 1];
    const name = type === "listItem" ? "li" : type === "bulletList" ? "ul" : "ol";
    const opening = name === "ol" && (attrs?.start ?? 1) !== 1 ? `ol start="${Number(attrs?.start)}"` : name;
    const gap = name === "li" && end - start === 1 ? "" : "\n";
    const html = [`<${opening}>`, joined(pieces.slice(start, end)), `</${name}>`].join(gap);
    return [...pieces.slice(0, start), html, ...pieces.slice(end)];
  }

  /** A repeat around one list repeats its items, so that their numbers go on. */
  function withinLists(pieces: Piece[]): Piece[] {
    for (const [index, piece] of pieces.entries()) {
      const [opener, closer] = [pieces[index - 1], pieces[index + 1]];
      const block = typeof opener === "object" && widened.get(opener);
      const isRepeated =
        block && block.kind === "each" && openerOf(block) === opener && block.closer === closer;
      if (!isRepeated || typeof piece !== "string" || !/^<[ou]l/.test(piece)) continue;
      const [start = "", ...rest] = piece.split("\n");
      pieces.splice(
        index - 1,
        3,
        joined([start, opener, ...rest.slice(0, -1), block.closer, ...rest.slice(-1)]),
      );
      return withinLists(pieces);
    }
    return pieces;
  }

  return joined(
    withinLists(
      nodes.flatMap((node) =>
        node.type === "paragraph" ? paragraph(node, node.attrs?.isSpaced ? "p" : "div") : container(node),
      ),
    ),
  );
}

/** Each on a line of its own, which is left out of the mail if it holds only a block's tag. */
const joined = (pieces: readonly Piece[]): string =>
  pieces
    .map((piece) =>
      typeof piece === "string" ? piece : tagHtml(piece.site.block.text.slice(piece.from, piece.to)),
    )
    .join("\n");
