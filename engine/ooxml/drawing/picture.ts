import { safeAddress } from "../../language/address.ts";
import type { Content, EmbeddedPicture } from "../../language/nodes.ts";
import type { Picture, Text } from "../../language/outline.ts";
import { tagFilling } from "../../language/pictures.ts";
import type { Box } from "../../pictures/box.ts";
import { escapeAttribute } from "../../splice/escape.ts";
import type { Stretch } from "../../splice/tape.ts";
import { copyAround, findHoles, type Hole, labelHoles, linkHoles, type Position } from "../copy.ts";
import { type Edit, edited, replacing, setting } from "../edits.ts";
import type { OfficeJob } from "../job.ts";
import { declare } from "../namespaces.ts";
import { child, descendants, type XmlElement } from "../xml.ts";

export const EMU_PER_POINT = 12_700;
export const emu = (points: number): number => Math.max(1, Math.round(points * EMU_PER_POINT));

/** The elements that carry a drawing's id, name, alt texts and link. */
const IDENTITIES = ["wp:docPr", "pic:cNvPr", "p:cNvPr", "xdr:cNvPr"];
const ALT_TEXTS = ["title", "descr"];

export const firstPicture = (content: Content): EmbeddedPicture | undefined =>
  "items" in content && "request" in content
    ? content.items.find((item) => item.kind === "picture")
    : undefined;

/** The `a:hlinkClick` for a picture that leads somewhere, or "". */
export function clickLink({ link }: EmbeddedPicture, job: OfficeJob): string {
  const address = safeAddress(link ?? "");
  return address && `<a:hlinkClick ${declare("a", "r")} r:id="${job.link(address)}"/>`;
}

/** Tags in a drawing's alt texts and in its link's address. */
export function identityHoles<Job extends OfficeJob>(
  at: Position<Job>,
  identity: XmlElement,
  names = ALT_TEXTS,
): Hole<Job>[] {
  const link = child(identity, "a:hlinkClick");
  return [...labelHoles(at, identity, "alt text", ...names), ...(link ? linkHoles(at, link) : [])];
}

const sizesOf = (element: XmlElement): XmlElement[] =>
  descendants(element, "wp:extent", "xdr:ext", "a:ext").filter((size) => "cx" in size.attributes);

/** How much the groups around a shape scale it. */
function zoomOf({ parent }: XmlElement): Box {
  const outer = parent ? zoomOf(parent) : { width: 1, height: 1 };
  const properties = parent?.children.find(({ name }) => name.endsWith(":grpSpPr"));
  const [shown, own] = ["a:ext", "a:chExt"].map(
    (name) => child(child(properties, "a:xfrm"), name)?.attributes,
  );
  const along = (axis: string): number =>
    (Number(own?.[axis]) && Number(shown?.[axis]) / Number(own?.[axis])) || 1;
  return { width: outer.width * along("cx"), height: outer.height * along("cy") };
}

/**
 * Puts a DrawingML picture on the tape. `element` is all that goes when the picture is removed, and `box`
 * its size where it states none.
 */
export function recordPicture<Job extends OfficeJob>(
  at: Position<Job>,
  element: XmlElement,
  inherited: Box = { width: 240, height: 240 },
): Picture<Stretch<Job>> {
  const [size] = sizesOf(element);
  const stated = {
    width: Number(size?.attributes.cx) / EMU_PER_POINT,
    height: Number(size?.attributes.cy) / EMU_PER_POINT,
  };
  const own = stated.width > 0 && stated.height > 0 ? stated : inherited;
  const zoom = zoomOf(element);
  const box = { width: own.width * zoom.width, height: own.height * zoom.height };
  const identities = descendants(element, ...IDENTITIES);
  const holes = findHoles(element, (inner) => {
    // An alt text that is one tag names the picture's field, and is not filled in.
    const labels = ALT_TEXTS.filter((name) => !tagFilling(inner.attributes[name] ?? ""));
    return identities.includes(inner) ? identityHoles(at, inner, labels) : undefined;
  });
  const [stretch, labels] = at.tape.stretch(() => copyAround(at, element, holes));
  const altTexts = identities.flatMap(({ attributes }) =>
    ALT_TEXTS.flatMap((name) => attributes[name] || []),
  );
  const slot: Stretch<Job>["slot"] = () => (content, output) => {
    const picture = firstPicture(content);
    if (!picture) return;
    const unzoomed = { ...picture, width: picture.width / zoom.width, height: picture.height / zoom.height };
    output.write(at.frame, replaced(element, own, unzoomed, output.job));
  };
  return {
    kind: "picture",
    ref: { ...stretch, slot },
    altTexts,
    box,
    labels: labels as Text<Stretch<Job>>[],
  };
}

/** The element with another picture in it, centred in the old one's box. */
function replaced(element: XmlElement, box: Box, picture: EmbeddedPicture, job: OfficeJob): string {
  const edits: Edit[] = [];
  const link = clickLink(picture, job);
  for (const identity of descendants(element, ...IDENTITIES)) {
    const { tag, attributes } = identity;
    const id = identity.name === "wp:docPr" ? job.newId() : (attributes.id ?? 0);
    const oldLink = child(identity, "a:hlinkClick");
    const kept = oldLink ? element.source.slice(oldLink.start, oldLink.end) : "";
    const names = `name="${escapeAttribute(attributes.name ?? "")}" descr="${escapeAttribute(picture.alt)}"`;
    edits.push(replacing(identity, `<${tag} id="${id}" ${names}>${link || kept}</${tag}>`));
  }
  for (const blip of descendants(element, "a:blip")) {
    edits.push(
      replacing(blip, `<a:blip ${declare("a", "r")} r:embed="${job.draft.addPicture(job.part, picture)}"/>`),
    );
  }
  for (const crop of descendants(element, "a:srcRect", "a:fillRect"))
    edits.push(replacing(crop, `<${crop.tag}/>`));
  for (const size of sizesOf(element)) {
    edits.push(replacing(size, `<${size.tag} cx="${emu(picture.width)}" cy="${emu(picture.height)}"/>`));
  }
  const shifted = (position: string | undefined, axis: keyof Box): string =>
    String(Math.round(Number(position ?? 0) + ((box[axis] - picture[axis]) * EMU_PER_POINT) / 2));
  // In a Word drawing, the anchor holds the position and the picture's own offset stays zero.
  for (const offset of element.name === "w:drawing" ? [] : descendants(element, "a:off")) {
    edits.push(setting(offset, "x", shifted(offset.attributes.x, "width")));
    edits.push(setting(offset, "y", shifted(offset.attributes.y, "height")));
  }
  for (const offset of descendants(element, "wp:posOffset")) {
    const axis = offset.parent?.name === "wp:positionH" ? "width" : "height";
    edits.push({ start: offset.contentStart, end: offset.contentEnd, xml: shifted(offset.text, axis) });
  }
  return edited(element, edits);
}

/** Points, from the top left. `rotation` is in degrees, clockwise about the centre. */
export interface Rectangle extends Box {
  x: number;
  y: number;
  rotation?: number;
}

export const UNITS_PER_DEGREE = 60_000;

/** A `p:pic` or `xdr:pic` for the part being written. */
export function newPicture(
  prefix: "p" | "xdr",
  picture: EmbeddedPicture,
  { x, y, width, height, rotation }: Rectangle,
  job: OfficeJob,
  id: number = job.newId(),
): string {
  const turn = rotation ? ` rot="${Math.round(rotation * UNITS_PER_DEGREE)}"` : "";
  const offset = `x="${Math.round(x * EMU_PER_POINT)}" y="${Math.round(y * EMU_PER_POINT)}"`;
  const tagged = (name: string, content: string, attributes = ""): string =>
    `<${prefix}:${name}${attributes}>${content}</${prefix}:${name}>`;
  const names = ` id="${id}" name="Picture ${id}" descr="${escapeAttribute(picture.alt)}"`;
  const identity =
    tagged("cNvPr", clickLink(picture, job), names) +
    tagged("cNvPicPr", '<a:picLocks noChangeAspect="1"/>') +
    (prefix === "p" ? "<p:nvPr/>" : "");
  const fill = `<a:blip r:embed="${job.draft.addPicture(job.part, picture)}"/><a:stretch><a:fillRect/></a:stretch>`;
  const shape =
    `<a:xfrm${turn}><a:off ${offset}/><a:ext cx="${emu(width)}" cy="${emu(height)}"/></a:xfrm>` +
    '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom>';
  return tagged(
    "pic",
    tagged("nvPicPr", identity) + tagged("blipFill", fill) + tagged("spPr", shape),
    ` ${declare(prefix, "a", "r")}`,
  );
}
