import type { Column, Line, Span, Typesetter } from "../typeset/text.ts";

/** What text flows around, with the distance that it keeps. In points from its box's top left. */
export interface Float {
  left: number;
  right: number;
  top: number;
  height: number;
  /** Set if `top` counts from its paragraph: how far down it can move with that. */
  lowestTop?: number;
}

/** Word sets no text in a narrower gap. */
const LEAST_GAP = 18;

const bottomOf = ({ top, height }: Float): number => top + height;

/** The widths that these floats leave between two edges, from left to right. */
function gapsBetween(floats: readonly Float[], left: number, right: number): number[] {
  const gaps: number[] = [];
  let at = left;
  for (const float of floats.toSorted((one, other) => one.left - other.left)) {
    gaps.push(Math.min(float.left, right) - at);
    at = Math.max(at, float.right);
  }
  return [...gaps, right - at].filter((gap) => gap >= LEAST_GAP);
}

/** Where a table's row can start, from `top` down. It cannot flow, so it needs a gap of its whole width. */
export function topOfRow(
  floats: readonly Float[],
  row: { top: number; width: number; height: number },
  room: number,
): number {
  const beside = floats.filter((one) => one.top < row.top + row.height && bottomOf(one) > row.top);
  if (beside.length === 0 || gapsBetween(beside, 0, room).some((gap) => gap >= row.width)) return row.top;
  return topOfRow(floats, { ...row, top: Math.min(...beside.map(bottomOf)) }, room);
}

function spansAfter(spans: readonly Span[], { runs }: Line): Span[] {
  let taken = runs.reduce((total, { text }) => total + text.length, 0);
  return spans.flatMap((span, index) => {
    const text = span.text.slice(taken);
    taken = Math.max(0, taken - span.text.length);
    return text || (index + 1 === spans.length && !span.box) ? { ...span, text } : [];
  });
}

/** Sets a paragraph from `top` down, as far as there are floats. Gives the lines, where they end, and the text that is left. */
export function linesAround(
  floats: readonly Float[],
  paragraph: { spans: readonly Span[]; left: number; top: number; heightOf(line: Line): number },
  column: Column,
  typesetter: Typesetter,
): { count: number; bottom: number; rest: readonly Span[] | undefined } {
  const { left, heightOf } = paragraph;
  let rest: readonly Span[] | undefined = paragraph.spans;
  let [count, top] = [0, paragraph.top];
  while (rest && floats.some((float) => bottomOf(float) > top)) {
    const linesIn = (spans: readonly Span[], width: number): [Line, ...Line[]] =>
      typesetter.lines(spans, { ...column, width, indent: count > 0 ? 0 : (column.indent ?? 0) }) as [Line];
    const usual = heightOf(linesIn(rest, column.width)[0]);
    const beside = floats.filter(
      (one) =>
        one.top < top + usual && bottomOf(one) > top && one.right > left && one.left < left + column.width,
    );
    let height: number | undefined;
    for (const gap of beside.length > 0 ? gapsBetween(beside, left, left + column.width) : [column.width]) {
      const [line, next]: [Line, ...Line[]] = linesIn(rest, gap);
      // A word that is too long for the gap waits for a wider one.
      if (beside.length > 0 && (line.endsInWord || line.width > gap)) continue;
      height = Math.max(height ?? 0, heightOf(line));
      rest = next && spansAfter(rest, line);
      if (!rest || line.runs.at(-1)?.text === "\n") break;
    }
    if (height !== undefined) count++;
    top = height === undefined ? Math.min(...beside.map(bottomOf)) : top + height;
  }
  return { count, bottom: top, rest };
}
