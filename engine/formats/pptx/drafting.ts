import { Draft, reachable } from "../../ooxml/draft.ts";
import {
  localName,
  outermost,
  withoutCustomXml,
  withoutElements,
  withoutKinds,
} from "../../ooxml/drafting.ts";
import { type Edit, replacing } from "../../ooxml/edits.ts";
import type { OfficePackage } from "../../ooxml/package.ts";
import type { Preparation } from "../../ooxml/reader.ts";
import { child, descendants, prefixOf, textIn, type XmlElement } from "../../ooxml/xml.ts";
import { blockTagsIn, isForReader, isOffSlide, partsBlock } from "../../slides/drafting.ts";
import { escapeText } from "../../splice/escape.ts";
import { animatedShapes, repairs } from "./animations.ts";
import { withDatesAsTags } from "./dates.ts";
import { readDeck, type Slide } from "./deck.ts";

/** The last is where Google keeps its own copy of comments. */
const OF_REVIEW = /^(?:comments|commentAuthors|authors|changesInfo|revisionInfo|presentationmetadata)$/;

/** With the elements that name the comments of a slide, and its stored data. */
function withoutReview(template: OfficePackage): OfficePackage {
  const naming = [...reachable(template)].filter(
    (part) => part && template.partsOf(part, "comments", "customXml", "presentationmetadata").length > 0,
  );
  const unnamed = withoutElements(template, naming, (root) =>
    outermost(
      root,
      (one) =>
        one.name === "p:custData" ||
        one.children.some((next) => /^(?:commentRel|slidesCustomData)$/.test(localName(next))),
    ),
  );
  return withoutCustomXml(withoutKinds(unnamed, OF_REVIEW));
}

const textOf = (...roots: XmlElement[]): string => roots.map((root) => textIn(root, "a:t")).join("");

const toBlockTags = (element: XmlElement): Edit[] =>
  descendants(element, "a:p").flatMap((paragraph) => {
    const [a, tags] = [prefixOf(paragraph), blockTagsIn(textOf(paragraph))];
    if (tags === textOf(paragraph) || child(paragraph, "a:fld")) return [];
    return replacing(
      paragraph,
      `<${a}p>${tags && `<${a}r><${a}t>${escapeText(tags)}</${a}t></${a}r>`}</${a}p>`,
    );
  });

/** A shape that holds one end of a block stays for that tag alone. */
const removing = (shape: XmlElement): Edit[] =>
  partsBlock(textOf(shape)) ? toBlockTags(shape) : [replacing(shape, "")];

/** A hidden slide that a link, a zoom or a custom show leads to is part of the show. Any other is a leftover. */
function withoutHiddenSlides(template: OfficePackage): OfficePackage {
  const { mainPart } = template;
  const { slides, designs } = readDeck(template);
  const root = template.xml(mainPart);
  const inShows = descendants(root, "p:sld").map(({ attributes }) => attributes["r:id"]);
  const isWanted = ({ part, entry }: Slide): boolean =>
    !["0", "false"].includes(template.xml(part).attributes.show ?? "") ||
    inShows.includes(entry.attributes["r:id"]);
  const kept = new Set([...designs, ...slides.filter(isWanted).map(({ part }) => part)]);
  for (const part of kept) for (const linked of template.partsOf(part, "slide")) kept.add(linked);
  const leftovers = slides.filter(({ part }) => !kept.has(part));
  const gone = leftovers.filter(
    ({ part, notes }) =>
      !partsBlock(textOf(...[part, notes].flatMap((one) => (one ? template.xml(one) : [])))),
  );
  if (leftovers.length === 0 || leftovers.length === slides.length) return template;

  const draft = new Draft(template);
  for (const { part, notes } of leftovers.filter((slide) => !gone.includes(slide))) {
    const slide = template.xml(part);
    const shapes = descendants(slide, "p:spTree")
      .flatMap(({ children }) => children)
      .filter(({ name }) => !/GrpSpPr$|^p:extLst$/i.test(name));
    draft.editPart(part, [...shapes, ...descendants(slide, "p:timing")].flatMap(removing));
    draft.unrelate(part, ({ kind }) => /^(?:diagram\w+|media|video|audio)$/.test(kind));
    if (notes) draft.editPart(notes, toBlockTags(template.xml(notes)));
  }
  const isGone = (target: string | undefined): boolean => gone.some(({ part }) => part === target);
  const entries = descendants(root, "p:sldId", "p14:sldId").filter(({ attributes }) =>
    gone.some(({ entry }) => entry.attributes.id === attributes.id),
  );
  draft.editPart(
    mainPart,
    entries.map((entry) => replacing(entry, "")),
  );
  draft.unrelate(mainPart, ({ target }) => isGone(target));
  // The outline view remembers which slides were folded.
  for (const view of template.partsOf(mainPart, "viewProps")) {
    draft.editPart(
      view,
      descendants(template.xml(view), "p:sldLst").map((list) => replacing(list, "")),
    );
    draft.unrelate(view, ({ kind }) => kind === "slide");
  }
  return draft.toPackage();
}

function isBeside(shape: XmlElement | undefined, size: XmlElement | undefined): boolean {
  if (shape?.parent?.name !== "p:spTree") return false;
  const frame =
    child(shape, "p:xfrm") ?? child(child(shape, "p:spPr") ?? child(shape, "p:grpSpPr"), "a:xfrm");
  const { x, y } = child(frame, "a:off")?.attributes ?? {};
  const boxOf = (one: XmlElement | undefined) => ({
    width: Number(one?.attributes.cx),
    height: Number(one?.attributes.cy),
  });
  // People park a slide's music there.
  const plays = descendants(shape, "a:audioFile", "a:wavAudioFile", "a:videoFile").length > 0;
  const rotation = Number(frame?.attributes.rot);
  return (
    !plays &&
    isOffSlide({ x: Number(x), y: Number(y), ...boxOf(child(frame, "a:ext")), rotation }, boxOf(size))
  );
}

const idsIn = (shape: XmlElement): (string | undefined)[] =>
  descendants(shape, "p:cNvPr").map(({ attributes }) => attributes.id);

/** Those hidden in the Selection Pane, and those beside the slide that no animation may bring onto it. */
function hiddenShapes(slide: XmlElement, size: XmlElement | undefined): XmlElement[] {
  const animated = animatedShapes(slide);
  return descendants(slide, "p:cNvPr").flatMap(({ attributes, parent }) => {
    const shape = parent?.parent;
    if (!shape || !/^p:(?:spTree|grpSp)$/.test(shape.parent?.name ?? "")) return [];
    const isHidden = ["1", "true"].includes(attributes.hidden ?? "");
    return isHidden || (isBeside(shape, size) && !idsIn(shape).some((id) => animated.has(id))) ? shape : [];
  });
}

function withoutHiddenShapes(template: OfficePackage): OfficePackage {
  const draft = new Draft(template);
  const size = child(template.xml(template.mainPart), "p:sldSz");
  for (const part of template.partsOf(template.mainPart, "slide")) {
    const slide = template.xml(part);
    const shapes = hiddenShapes(slide, size);
    const gone = new Set(shapes.filter((shape) => !partsBlock(textOf(shape))).flatMap(idsIn));
    if (shapes.length > 0)
      draft.editPart(part, [...shapes.flatMap(removing), ...repairs(slide, (id) => gone.has(id))]);
  }
  return draft.toPackage();
}

/** Of the author's own notes, only a block's tags stay. */
function withoutRemarks(template: OfficePackage): OfficePackage {
  const draft = new Draft(template);
  for (const { part, notes } of readDeck(template).slides) {
    const root = notes && template.xml(notes);
    if (!root || isForReader(textOf(root))) continue;
    const edits = toBlockTags(root);
    if (blockTagsIn(textOf(root))) draft.editPart(notes, edits);
    else if (edits.length > 0) draft.unrelate(part, ({ kind }) => kind === "notesSlide");
  }
  return draft.toPackage();
}

export const PREPARATIONS: readonly Preparation[] = [
  withoutReview,
  withoutHiddenSlides,
  withoutHiddenShapes,
  withoutRemarks,
  withDatesAsTags,
];
