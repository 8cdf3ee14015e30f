import type { Room } from "../../../fit/shrink.ts";
import { textShareOf } from "../../../ooxml/drawing/text-area.ts";
import { child, descendants, type XmlElement } from "../../../ooxml/xml.ts";
import { emus, lengthOf, twips } from "./units.ts";

/** Left, top, right and bottom, in points. */
const INSETS = [7.2, 3.6, 7.2, 3.6];

const LETTER_HEIGHT = 792;

function closest(element: XmlElement, ...names: string[]): XmlElement | undefined {
  let at = element.parent;
  while (at && !names.includes(at.name)) at = at.parent;
  return at;
}

/** The room in a `w:txbxContent`. Undefined if it is not known. */
export function roomInTextBox(content: XmlElement): Room | undefined {
  const holder = content.parent;
  if (holder?.name === "wps:txbx" && holder.parent) return withLinked(holder, holder.parent);
  if (holder?.name !== "v:textbox") return undefined;
  // The copy for older programs is set as the shape is, so that both say the same.
  const fallback = closest(content, "mc:Fallback");
  const choice = child(fallback?.parent, "mc:Choice");
  const twin =
    fallback &&
    choice &&
    descendants(choice, content.name)[descendants(fallback, content.name).indexOf(content)];
  return twin ? roomInTextBox(twin) : withLinkedVml(holder);
}

/** Text flows on through the boxes that are linked to its own. */
function withLinked({ attributes: { id } }: XmlElement, shape: XmlElement): Room | undefined {
  const room = roomInShape(shape);
  const story = id === undefined ? undefined : closest(shape, "w:body", "w:hdr", "w:ftr");
  for (const { attributes, parent } of story ? descendants(story, "wps:linkedTxbx") : []) {
    const more = attributes.id === id && parent && roomInShape(parent);
    if (room && more) room.height += (more.height * more.width) / room.width;
  }
  return room;
}

function roomInShape(shape: XmlElement): Room | undefined {
  const body = child(shape, "wps:bodyPr");
  const properties = child(shape, "wps:spPr");
  const size =
    child(child(properties, "a:xfrm"), "a:ext") ??
    child(closest(shape, "wp:anchor", "wp:inline"), "wp:extent");
  if (!size) return undefined;
  const along = (axis: "cx" | "cy"): number => {
    let length = emus(size.attributes[axis]) ?? 0;
    for (
      let group = closest(shape, "wpg:wgp", "wpg:grpSp");
      group;
      group = closest(group, "wpg:wgp", "wpg:grpSp")
    ) {
      const transform = child(child(group, "wpg:grpSpPr"), "a:xfrm");
      const [outer, inner] = ["a:ext", "a:chExt"].map((name) =>
        Number(child(transform, name)?.attributes[axis]),
      );
      if (outer && inner) length *= outer / inner;
    }
    return length;
  };
  const insets = ["lIns", "tIns", "rIns", "bIns"].map((name) => emus(body?.attributes[name]));
  const share = textShareOf(child(properties, "a:prstGeom"), { width: along("cx"), height: along("cy") });
  const isVertical = (body?.attributes.vert ?? "horz") !== "horz";
  if (!child(body, "a:spAutoFit")) return within(share.width, share.height, insets, isVertical);
  return isVertical || body?.attributes.wrap === "none"
    ? undefined
    : within(share.width, pageHeightAt(shape), insets, false);
}

/** A box that grows with its text still ends with the page. */
function pageHeightAt(element: XmlElement): number {
  const size = child(closest(element, "w:body")?.children.at(-1), "w:pgSz");
  return twips(size?.attributes["w:h"]) || LETTER_HEIGHT;
}

export const styleOf = (element: XmlElement, name: string): string | undefined =>
  new RegExp(`(?:^|;)\\s*${name}\\s*:([^;]*)`).exec(element.attributes.style ?? "")?.[1]?.trim();

/** Word also names a box as its own next one. */
function withLinkedVml(first: XmlElement): Room | undefined {
  const room = roomInVml(first);
  const story = closest(first, "w:body", "w:hdr", "w:ftr");
  const chain = new Set([first]);
  for (const box of chain) {
    const id = styleOf(box, "mso-next-textbox")?.replace(/^#/, "");
    const isNext = ({ parent }: XmlElement): boolean =>
      [parent?.attributes.id, parent?.attributes["o:spid"]].some(
        (one) => one?.replaceAll("_x0020_", " ") === id,
      );
    const next = id && story && descendants(story, "v:textbox").find(isNext);
    if (next) chain.add(next);
    const more = box !== first && roomInVml(box);
    if (room && more) room.height += (more.height * more.width) / room.width;
  }
  return room;
}

export function roomInVml(box: XmlElement): Room | undefined {
  const shape = box.parent;
  const grows = styleOf(box, "mso-fit-shape-to-text")?.startsWith("t");
  if (!shape || (grows && styleOf(shape, "mso-wrap-style") === "none")) return undefined;
  const along = (one: XmlElement, axis: 0 | 1): number => {
    const group = one.parent?.name === "v:group" ? one.parent : undefined;
    const unit = group
      ? along(group, axis) / (Number(group.attributes.coordsize?.split(",")[axis]) || 1000)
      : 0.75;
    return lengthOf(styleOf(one, axis ? "height" : "width"), unit) ?? 0;
  };
  const share = shape.name === "v:oval" ? Math.SQRT1_2 : 1;
  const insets = box.attributes.inset?.split(",").map(emus) ?? [];
  return within(
    along(shape, 0) * share,
    grows ? pageHeightAt(shape) : along(shape, 1) * share,
    insets,
    !!styleOf(box, "layout-flow")?.startsWith("vertical"),
  );
}

function within(
  width: number,
  height: number,
  insets: (number | undefined)[],
  isVertical: boolean,
): Room | undefined {
  const [left = 0, top = 0, right = 0, bottom = 0] = INSETS.map((usual, side) => insets[side] ?? usual);
  const [across, down] = [width - left - right, height - top - bottom];
  if (across <= 0 || height <= 0) return undefined;
  return isVertical ? { width: down, height: across } : { width: across, height: down };
}
