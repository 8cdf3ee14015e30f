import type { Line, Span, Typesetter } from "../typeset/text.ts";
import { type Float, linesAround, topOfRow } from "./floats.ts";

/** A text's layout, whatever format it is read from. Lengths are in points. */
export type Block = Paragraph | Row;

export interface Paragraph {
  /** Its last may be empty, and gives an empty line its height. */
  spans: readonly Span[];
  left: number;
  right: number;
  indent: number;
  tabStops?: readonly number[];
  /** The space above it. */
  before: number;
  /** Those that hang on it. */
  floats?: readonly Float[];
  heightOf(line: Line): number;
}

export interface Row {
  height: number;
  isExact: boolean;
  /** `width` is within the margins, and `margins` those above and below. */
  cells: readonly { width: number; margins: number; blocks: readonly Block[] }[];
}

export interface Extent {
  width: number;
  height: number;
  lines: number;
}

/** Programs round widths each in their own way, so a line that only just fits may not. */
const USABLE_WIDTH = 0.995;

const floatsOf = (block: Block): readonly Float[] => ("floats" in block && block.floats) || [];

/** `width` may be infinite, for text that does not wrap. */
export function extentOf(
  blocks: readonly Block[],
  width: number,
  typesetter: Typesetter,
  resized = (span: Span): Span => span,
): Extent {
  const extent: Extent = { width: 0, height: 0, lines: 0 };
  // One that is placed in the box itself also narrows the paragraphs before its own.
  const floats = blocks.flatMap(floatsOf).filter(({ lowestTop }) => lowestTop === undefined);
  for (const block of blocks) {
    if ("cells" in block) {
      let [height, lines] = [block.height, 0];
      for (const cell of block.isExact ? [] : block.cells) {
        const inner = extentOf(cell.blocks, cell.width, typesetter, resized);
        [height, lines] = [Math.max(height, inner.height + cell.margins), Math.max(lines, inner.lines)];
      }
      const rowWidth = block.cells.reduce((total, cell) => total + cell.width, 0);
      extent.height = topOfRow(floats, { top: extent.height, width: rowWidth, height }, width) + height;
      extent.lines += lines;
      continue;
    }
    const { left, right, indent, tabStops } = block;
    const column = { width: (width - left - right) * USABLE_WIDTH, indent, tabStops };
    for (const { lowestTop, top, ...float } of floatsOf(block))
      if (lowestTop !== undefined) floats.push({ ...float, top: Math.min(extent.height + top, lowestTop) });
    const paragraph = {
      spans: block.spans.map(resized),
      left,
      top: extent.height + block.before,
      heightOf: block.heightOf,
    };
    const { count, bottom, rest } = linesAround(floats, paragraph, column, typesetter);
    extent.height = bottom;
    extent.lines += count;
    for (const line of rest ? typesetter.lines(rest, count > 0 ? { ...column, indent: 0 } : column) : []) {
      extent.width = Math.max(extent.width, left + line.width + right);
      extent.height += block.heightOf(line);
      extent.lines++;
    }
  }
  return extent;
}

export const spansOf = (blocks: readonly Block[]): Span[] =>
  blocks.flatMap((block) =>
    "cells" in block ? block.cells.flatMap((cell) => spansOf(cell.blocks)) : block.spans,
  );

export const textOfSpans = (spans: readonly Pick<Span, "text">[]): string =>
  spans.map(({ text }) => text).join("");

/** Empty paragraphs at the end may be cut off. */
export const withoutEmptyEnd = (blocks: readonly Block[]): Block[] =>
  blocks.slice(0, blocks.findLastIndex((block) => "cells" in block || textOfSpans(block.spans).trim()) + 1);
