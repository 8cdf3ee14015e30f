import type { Float } from "../../../fit/floats.ts";
import type { Room } from "../../../fit/shrink.ts";
import { outermost } from "../../../ooxml/drafting.ts";
import { ancestor, child, type XmlElement } from "../../../ooxml/xml.ts";
import { styleOf } from "./text-boxes.ts";
import { emus, lengthOf } from "./units.ts";

/** A floating picture or shape, in points. */
interface Anchor {
  /** In lower case, such as `square` or `topandbottom`. */
  wrap: string;
  /** The only side on which text may stand. */
  side: string | undefined;
  width: number;
  height: number;
  /** An offset, or a word such as `right`. */
  x: number | string;
  y: number | string;
  followsText: boolean;
  /** Set if it is placed on the page, and not in its box. */
  isOnPage: boolean;
  /** Left, top, right and bottom. */
  distances: number[];
}

const SHARES: Record<string, number> = { center: 0.5, right: 1, bottom: 1, outside: 1 };
const VML_DISTANCES = { left: 9, top: 0, right: 9, bottom: 0 };
const OF_TEXT = /^(?:paragraph|line|text|column|char(?:acter)?)$/;

function drawingAnchor(anchor: XmlElement): Anchor {
  const wrap = anchor.children.find(({ name }) => name.startsWith("wp:wrap"));
  const [across, down] = ["wp:positionH", "wp:positionV"].map((name) => child(anchor, name));
  const placeOf = (position: XmlElement | undefined): number | string =>
    child(position, "wp:align")?.text ?? emus(child(position, "wp:posOffset")?.text) ?? 0;
  const { cx, cy } = child(anchor, "wp:extent")?.attributes ?? {};
  const follows = [across, down].map((one) => OF_TEXT.test(one?.attributes.relativeFrom ?? "text"));
  const isInCell = !!ancestor(anchor, "w:tc", "w:txbxContent");
  return {
    wrap: wrap?.name.slice("wp:wrap".length).toLowerCase() ?? "none",
    side: wrap?.attributes.wrapText,
    width: emus(cx) ?? 0,
    height: emus(cy) ?? 0,
    x: placeOf(across),
    y: placeOf(down),
    followsText: !!follows[1],
    isOnPage:
      follows.includes(false) && (!isInCell || /^(?:0|false)$/.test(anchor.attributes.layoutInCell ?? "")),
    distances: [..."LTRB"].map((side) => emus(anchor.attributes[`dist${side}`]) ?? 0),
  };
}

function vmlAnchor(shape: XmlElement): Anchor {
  const wrap = shape.children.find(({ tag }) => tag.endsWith(":wrap"))?.attributes;
  const length = (name: string): number | undefined => lengthOf(styleOf(shape, name), 0.75);
  const placeOf = (axis: string, margin: string): number | string =>
    styleOf(shape, `mso-position-${axis}`)?.replace("absolute", "") || (length(margin) ?? 0);
  const follows = ["horizontal", "vertical"].map((axis) =>
    OF_TEXT.test(styleOf(shape, `mso-position-${axis}-relative`) ?? "text"),
  );
  return {
    wrap: (styleOf(shape, "position") === "absolute" && wrap?.type?.toLowerCase()) || "none",
    side: wrap?.side,
    width: length("width") ?? 0,
    height: length("height") ?? 0,
    x: placeOf("horizontal", "margin-left"),
    y: placeOf("vertical", "margin-top"),
    followsText: !!follows[1],
    isOnPage: follows.includes(false) && !ancestor(shape, "w:tc", "w:txbxContent"),
    distances: Object.entries(VML_DISTANCES).map(
      ([side, usual]) => length(`mso-wrap-distance-${side}`) ?? usual,
    ),
  };
}

/** Programs keep it within its box. */
function floatOf({ wrap, side, width, height, x, y, followsText, distances }: Anchor, room: Room): Float {
  const within = (place: number | string, spare: number): number =>
    Math.min(
      Math.max(0, spare),
      typeof place === "number" ? place : Math.max(0, spare) * (SHARES[place] ?? 0),
    );
  const [before = 0, above = 0, after = 0, below = 0] = distances;
  const left = Math.max(0, within(x, room.width - width));
  const isLeftWider = left > room.width - left - width;
  const free =
    wrap === "topandbottom" ? "" : side === "largest" ? (isLeftWider ? "left" : "right") : (side ?? "both");
  return {
    left: /^(?:left|both)/.test(free) ? left - before : 0,
    right: /^(?:right|both)/.test(free) ? left + width + after : room.width,
    top: within(y, room.height - height) - above,
    height: above + height + below,
    ...(followsText && { lowestTop: Math.max(0, room.height - height) - above }),
  };
}

/** What a paragraph's text, and that after it, has to flow around in a box of this size. */
export const floatsIn = (paragraph: XmlElement, room: Room): Float[] =>
  outermost(paragraph, ({ name }) => ["w:drawing", "w:pict", "w:object", "mc:Fallback"].includes(name))
    .filter(({ name }) => name !== "mc:Fallback")
    .flatMap(({ children }) => children)
    .flatMap((one) =>
      one.name === "wp:anchor" ? drawingAnchor(one) : one.name.startsWith("v:") ? vmlAnchor(one) : [],
    )
    .filter(({ wrap, isOnPage }) => wrap !== "none" && !isOnPage)
    .map((anchor) => floatOf(anchor, room));
