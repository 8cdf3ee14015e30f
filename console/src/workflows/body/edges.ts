import { marksOf, openerOf } from "../../../../engine/language/blocks.ts";
import { OBJECT } from "../../../../engine/language/outline.ts";
import type { Mark } from "../../../../engine/language/survey.ts";
import { runsOn } from "../../../../engine/language/widen.ts";
import type { Block } from "./lines.ts";

export type BlockTag = Mark<number>;

export const lineOf = ({ site }: BlockTag): number => site.block.ref;

/** Those of `tags` that a line starts and ends with, and where the rest of it lies. */
export function edgesOf(
  { text, tags: all }: { text: string; tags: readonly BlockTag[] },
  tags: ReadonlyMap<BlockTag, Block>,
): { head: BlockTag[]; tail: BlockTag[]; from: number; to: number } {
  const rest = all.filter((tag) => tags.has(tag));
  const [head, tail]: [BlockTag[], BlockTag[]] = [[], []];
  let [from, to] = [0, text.length];
  const isBlank = (start: number, end: number): boolean => !text.slice(start, end).trim();
  for (let next = rest[0]; next && isBlank(from, next.from); next = rest[0]) {
    head.push(...rest.splice(0, 1));
    from = text.length - text.slice(next.to).trimStart().length;
  }
  for (let last = rest.at(-1); last && isBlank(last.to, to); last = rest.at(-1)) {
    tail.unshift(...rest.splice(-1));
    to = text.slice(0, last.from).trimEnd().length;
  }
  return { head, tail, from, to };
}

export const blocksByTag = (blocks: readonly Block[]): Map<BlockTag, Block> =>
  new Map(blocks.flatMap((block) => marksOf(block).map((tag) => [tag, block])));

/** As in a document, a block takes whole paragraphs and list items if all its tags stand at their edges. */
export function widenedAmong(blocks: readonly Block[]): Map<BlockTag, Block> {
  const edges = blocksByTag(blocks);
  const lines = new Set([...edges.keys()].map(({ site }) => site));
  const found = [...lines].map(({ block, marks }) => edgesOf({ text: block.text, tags: marks }, edges));
  const heads = new Set(found.flatMap(({ head }) => head));
  const tails = new Set(found.flatMap(({ tail }) => tail));
  const widened = blocks.filter((block) => {
    const [opener, { closer }] = [openerOf(block), block];
    if (opener.site !== closer.site) return marksOf(block).every((tag) => heads.has(tag) || tails.has(tag));
    const breaksItsLines = closer.site.block.text[closer.from - 1] === OBJECT;
    const staysInLine =
      block.branches.length > 1 || breaksItsLines || (block.kind === "each" && runsOn(block));
    return heads.has(opener) && tails.has(closer) && !staysInLine;
  });
  // One that stays in its line may stand between another and the edge.
  return widened.length < blocks.length ? widenedAmong(widened) : edges;
}
