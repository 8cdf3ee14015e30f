import { isGap, type Line, type Run, withoutEnd } from "../typeset/text.ts";
import { isWrapped, type Measure, type PieceSpan } from "./lines.ts";

/** In points. The converter may take a text that ends so near a tab stop to end on its other side. */
const NEAR_STOP = 0.5;

function traitOfTab({ x, width }: Run, { setting: { tabStops = [] } }: Measure): string {
  const isNear = tabStops.some(({ position }) => Math.abs(position - x) < NEAR_STOP);
  const stop = tabStops.findIndex(({ position }) => position > x);
  return isNear || width < NEAR_STOP ? `tab at ${x.toFixed(2)}` : `tab to ${stop}`;
}

function isDecorated({ span }: Run): boolean {
  const { isUnderlined, isStruck, background } = span as PieceSpan;
  return !!(isUnderlined || isStruck || background);
}

/**
 * What a paragraph's lines ask of the typesetter that another text of the same shape may not: the styles that show,
 * the tab stops that are reached, and gaps that are underlined. A proof holds only for the traits that it has seen.
 */
export function addTraits(traits: Set<string>, lines: readonly Line[], measure: Measure): void {
  const add = (trait: string): unknown => traits.add(`${measure.kind} ${trait}`);
  let inked: unknown;
  for (const [index, line] of lines.entries()) {
    const { runs } = line;
    for (const run of runs) {
      const { piece } = run.span as PieceSpan;
      if (run.text === "\t") add(`${traitOfTab(run, measure)} ${index > 0} ${piece.style}`);
      else if (piece !== inked && !isGap(run)) {
        inked = piece;
        add(`style ${piece.style}`);
      }
    }
    if (isWrapped(line, index, lines)) add("wraps");
    if (!isGap(runs.at(-1) as Run)) continue;
    const gaps = runs.slice(withoutEnd(runs).length).filter(isDecorated);
    if (gaps.length > 0) add(`ends in ${gaps.map(({ text }) => text).join("")}`);
  }
}
