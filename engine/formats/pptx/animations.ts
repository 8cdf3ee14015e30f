import { type Edit, editedPart, replacing, setting } from "../../ooxml/edits.ts";
import { childrenNamed, descendants, parseXml, type XmlElement } from "../../ooxml/xml.ts";
import { identityOf } from "./placeholders.ts";

/** Carries a paragraph's index in the template through the merge. */
export const INDEX_ATTRIBUTE = "paperline-index";
const INDEXES = new RegExp(` ${INDEX_ATTRIBUTE}="\\d+">`, "g");

const TARGETS = ["p:spTgt", "p:inkTgt"];
const BUILDS = ["p:bldP", "p:bldDgm", "p:bldOleChart", "p:bldGraphic"];
const CONNECTIONS = ["a:stCxn", "a:endCxn"];
const NODE_LISTS = ["p:tnLst", "p:childTnLst", "p:subTnLst"];

export const shapesAnimatedByParagraph = (root: XmlElement): Set<string | undefined> =>
  new Set(descendants(root, "p:pRg").map((range) => range.parent?.parent?.attributes.spid));

const shapeIdsIn = (root: XmlElement): Set<string | undefined> =>
  new Set(descendants(root, "p:cNvPr").map(({ attributes }) => attributes.id));

/**
 * Gives what mends a filled copy of `template`, where an animation or a connector names a shape or paragraph
 * that has gone or moved. PowerPoint takes such a slide for damaged.
 */
export function referenceRepairer(template: XmlElement): (xml: string, part: string) => string {
  if (descendants(template, ...TARGETS, ...CONNECTIONS).length === 0) return (xml) => xml;
  const known = shapeIdsIn(template);
  return (xml, part) => {
    const root = parseXml(xml, part);
    const present = shapeIdsIn(root);
    const isGone = (id: string | undefined): boolean => known.has(id) && !present.has(id);
    return editedPart(root, repairs(root, isGone, paragraphFinder(root))).replace(INDEXES, ">");
  };
}

export const animatedShapes = (root: XmlElement): Set<string | undefined> =>
  new Set(descendants(root, ...TARGETS).map(({ attributes }) => attributes.spid));

/** Takes out the animations and connections of shapes that go. `indexesNow` tells where paragraphs have moved. */
export function repairs(
  root: XmlElement,
  isGone: (id: string | undefined) => boolean,
  indexesNow?: ReturnType<typeof paragraphFinder>,
): Edit[] {
  const loose = descendants(root, ...CONNECTIONS).filter(({ attributes }) => isGone(attributes.id));
  return [
    ...loose.map((connection) => replacing(connection, "")),
    ...descendants(root, "p:timing").flatMap((timing) => timingEdits(timing, isGone, indexesNow)),
  ];
}

function timingEdits(
  timing: XmlElement,
  isGone: (id: string | undefined) => boolean,
  indexesNow: ReturnType<typeof paragraphFinder> | undefined,
): Edit[] {
  const removed = new Set<XmlElement>();
  const moves = new Map<XmlElement, Edit[]>();
  const targets = descendants(timing, ...TARGETS);
  for (const target of targets) {
    const [range] = descendants(target, "p:pRg");
    const indexes = range && indexesNow?.(target.attributes.spid, range);
    if (isGone(target.attributes.spid) || indexes?.length === 0) removeNodeAround(target, removed);
    else if (range && indexes)
      moves.set(range, [
        setting(range, "st", String(indexes[0])),
        setting(range, "end", String(indexes.at(-1))),
      ]);
  }
  const isKept = ({ parent }: XmlElement): boolean => !parent || (!removed.has(parent) && isKept(parent));
  const animated = new Set(targets.filter(isKept).map(({ attributes }) => attributes.spid));
  for (const list of childrenNamed(timing, "p:bldLst")) {
    const builds = descendants(list, ...BUILDS);
    const idle = removed.size > 0 ? builds.filter(({ attributes }) => !animated.has(attributes.spid)) : [];
    for (const unwanted of idle.length === builds.length ? [list] : idle) removed.add(unwanted);
  }
  return [
    ...[...moves].flatMap(([range, edits]) => (isKept(range) ? edits : [])),
    ...[...removed].filter(isKept).map((element) => replacing(element, "")),
  ];
}

/** Tells where the paragraphs that `range` names in the template, and their copies, stand now. */
function paragraphFinder(
  root: XmlElement,
): (id: string | undefined, range: XmlElement) => number[] | undefined {
  const originals = new Map(
    descendants(root, "p:sp")
      .toReversed()
      .map((shape) => [
        identityOf(shape)?.attributes.id,
        descendants(shape, "a:p").map(({ attributes }) => Number(attributes[INDEX_ATTRIBUTE])),
      ]),
  );
  return (id, { attributes: { st, end } }) =>
    originals
      .get(id)
      ?.flatMap((original, index) => (Number(st) <= original && original <= Number(end) ? index : []));
}

/** A list of time nodes may not be empty, so the last to go takes the node around the list with it. */
function removeNodeAround(element: XmlElement, removed: Set<XmlElement>): void {
  const { parent } = element;
  if (!parent || element.name === "p:timing") removed.add(element);
  else if (!NODE_LISTS.includes(parent.name)) removeNodeAround(parent, removed);
  else {
    removed.add(element);
    if (parent.children.every((node) => removed.has(node))) removeNodeAround(parent, removed);
  }
}
