import { decimal } from "../../../pdf/drawing/text.ts";
import { at, textOf } from "../../../pdf/objects.ts";
import { type Field, FLAGS, type Widget } from "../form/fields.ts";
import type { Colour } from "../form/look.ts";

// Operators for what a widget shows besides text, in its own frame.

/** How far a Bézier curve's control points lie along the tangents of a quarter circle. */
const KAPPA = 0.5523;
const FILLS = ["", "g", "", "rg", "k"];

export const numbers = (...values: readonly number[]): string => values.map(decimal).join(" ");
export const filling = (colour: Colour): string => `${numbers(...colour)} ${FILLS[colour.length]} `;
const stroking = (colour: Colour): string => filling(colour).toUpperCase();

const path = (...points: [number, number][]): string =>
  points.map((point, index) => `${numbers(...point)} ${index ? "l" : "m"} `).join("");

function circle(x: number, y: number, radius: number): string {
  const [r, k] = [radius, radius * KAPPA];
  const quarters = [
    [x + r, y + k, x + k, y + r, x, y + r],
    [x - k, y + r, x - r, y + k, x - r, y],
    [x - r, y - k, x - k, y - r, x, y - r],
    [x + k, y - r, x + r, y - k, x + r, y],
  ];
  return `${path([x + r, y])}${quarters.map((curve) => `${numbers(...curve)} c `).join("")}`;
}

/** The letter of ZapfDingbats that stands for its mark: 4 is a tick, 8 a cross, l a dot and n a square. */
const markOf = ({ flags }: Field, { dict }: Widget): string =>
  textOf(at(dict, "MK", "CA")) || (flags & FLAGS.radio ? "l" : "4");

/** A comb has a cell for each letter. */
export const cellsOf = ({ kind, flags, maxLength }: Field): number | undefined =>
  kind === "text" && flags & FLAGS.comb && !(flags & FLAGS.multiline) ? maxLength : undefined;

/** What its border takes from each side. */
export const insetOf = ({ look: { border } }: Widget): number =>
  border.colour.length > 0 ? border.width * ("BI".includes(border.style) ? 2 : 1) : 0;

/** Its background and border. */
export function surroundOf(field: Field, widget: Widget): string {
  const { width, height, look } = widget;
  const { colour, width: line, style, dashes } = look.border;
  const isRound = !!(field.flags & FLAGS.radio) && field.kind === "radio" && markOf(field, widget) === "l";
  const outline = (inset: number): string =>
    isRound
      ? circle(width / 2, height / 2, Math.min(width, height) / 2 - inset)
      : `${numbers(inset, inset, width - 2 * inset, height - 2 * inset)} re `;
  let operators = look.background.length > 0 ? `${filling(look.background)}${outline(0)}f\n` : "";
  if (colour.length > 0 && line > 0) {
    if ("BI".includes(style) && !isRound) {
      const [near, right, top] = [1.5 * line, width - 1.5 * line, height - 1.5 * line];
      const [light, shade] = style === "B" ? [1, 0.5] : [0.5, 0.75];
      operators += `${decimal(line)} w ${light} G ${path([near, near], [near, top], [right, top])}S `;
      operators += `${shade} G ${path([right, top], [right, near], [near, near])}S\n`;
    }
    operators += `${stroking(colour)}${decimal(line)} w ${style === "D" ? `[${numbers(...dashes.slice(0, 10))}]0 d ` : ""}`;
    operators += style === "U" ? path([0, line / 2], [width, line / 2]) : outline(line / 2);
    const cells = cellsOf(field) ?? 0;
    for (let cell = 1; cell < cells && cells < Math.min(width, 1000) && style !== "U"; cell++)
      operators += path([(cell * width) / cells, 0], [(cell * width) / cells, height]);
    operators += "S\n";
  }
  return operators && `q ${operators}Q\n`;
}

/** For a check box or radio button that brings no picture of itself ticked. */
export function tickOf(field: Field, widget: Widget): string {
  const [x, y] = [widget.width / 2, widget.height / 2];
  const r = 0.6 * Math.max(1, Math.min(x, y) - insetOf(widget));
  const marks: Record<string, string> = {
    l: `${circle(x, y, 0.85 * r)}f`,
    n: `${numbers(x - r, y - r, 2 * r, 2 * r)} re f`,
    u: `${path([x - r, y], [x, y + r], [x + r, y], [x, y - r])}f`,
    8: `${path([x - r, y - r], [x + r, y + r])}${path([x - r, y + r], [x + r, y - r])}S`,
  };
  const tick = `${path([x - r, y], [x - 0.3 * r, y - 0.8 * r], [x + r, y + 0.9 * r])}S`;
  const { colour } = widget.look;
  const mark = marks[markOf(field, widget).charAt(0)] ?? tick;
  return `q ${filling(colour)}${stroking(colour)}${decimal(0.35 * r)} w 1 J 1 j ${mark} Q\n`;
}
