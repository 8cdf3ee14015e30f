import { type LayoutFormat, Unsupported } from "./format.ts";
import { type Convert, type Found, type Plan, probe } from "./probes.ts";
import type { Skeleton } from "./skeleton.ts";

/** Where a paragraph's lines may stand, in points from the page's left. */
export interface Edges {
  /** The left edge of its first line. */
  first: number;
  /** That of the others. Undefined where the converter has shown no second line. */
  left: number | undefined;
  right: number;
}

/** Converters round places to a tenth of a point. */
export const isSamePlace = (one: number, other: number): boolean => Math.abs(one - other) < 0.16;

/** In points. The right edge is known only as well as the width of a probe. */
const SAME_WIDTH = 1.5;

/**
 * Asks the converter, which knows all about indents, lists, tables and boxes. Undefined for a slot that shows nowhere,
 * such as one in a slide's notes.
 */
export async function measureEdges(
  skeleton: Skeleton,
  lineCounts: readonly number[],
  {
    format,
    convert,
    contexts,
    widthOf,
  }: { format: LayoutFormat; convert: Convert; contexts: readonly string[]; widthOf(found: Found): number },
): Promise<(Edges | undefined)[]> {
  const plan: Plan = lineCounts.map((count) => Array.from({ length: count }, () => [0]));
  const [left, right] = await Promise.all([
    probe(skeleton, { plan, align: "left" }, format, convert),
    probe(skeleton, { plan, align: "right" }, format, convert),
  ]);
  if (left.found.some(({ mark }) => !mark.isPlain))
    throw new Unsupported(
      "a filled text is turned or half transparent, or its font has no bold or italic of its own",
    );
  if (left.found.length === 0)
    throw new Unsupported("the converter's PDF has none of the filled paragraphs as text");
  const edges = plan.map((): Partial<Edges> => ({}));
  for (const { probe, x } of left.found)
    Object.assign(edges[probe.slot] ?? {}, { [probe.line ? "left" : "first"]: x });
  const ends = new Map<string, number>();
  for (const one of right.found) {
    const { slot, line } = one.probe;
    // Where letters are spaced, a line that ends in a break stands further in than the last.
    const context = `${line + 1 === lineCounts[slot]} ${contexts[slot]}`;
    const end = one.x + widthOf(one);

    // A short text would pass its proof, and a long one run off the narrower page.
    if (Math.abs((ends.get(context) ?? end) - end) > SAME_WIDTH)
      throw new Unsupported("a filled paragraph is not equally wide wherever it shows");
    ends.set(context, end);
    Object.assign(edges[slot] ?? {}, { right: end });
  }
  return edges.map(({ first, left, right }) =>
    first === undefined || right === undefined ? undefined : { first, left, right },
  );
}
