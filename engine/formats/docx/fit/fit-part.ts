import { refuseOverflow } from "../../../fit/blame.ts";
import { spansOf } from "../../../fit/blocks.ts";
import { ownText } from "../../../fit/own-text.ts";
import { plainlyFits } from "../../../fit/shrink.ts";
import type { Fitting } from "../../../language/nodes.ts";
import { pauses } from "../../../language/slices.ts";
import { type Edit, editedPart, setting } from "../../../ooxml/edits.ts";
import type { OfficePackage } from "../../../ooxml/package.ts";
import { descendants, parseXml, type XmlElement } from "../../../ooxml/xml.ts";
import { rememberedFor } from "../../../values/remembered.ts";
import { boxAt, type FixedBox, framesIn } from "./boxes.ts";
import { heightRuleOf, ownerOf } from "./cells.ts";
import { ContentReader, type WordSpan } from "./content.ts";
import { BOX_MARKS } from "./index.ts";
import { resizing } from "./resize.ts";
import { isRecordsPicture, measureOf, SMALLEST_PICTURE, sizesToFit } from "./sizes.ts";

const MARK_HERE = new RegExp(BOX_MARKS.source, "y");

/** Cells that grow can only be too narrow for pictures. Most records' have the same sizes, and need no parsing. */
const PICTURES = new RegExp(`${BOX_MARKS.source}|<wp:extent [^>]*>`, "g");
const lastFitting = rememberedFor((_: object): { pictures?: string } => ({}));

/** Shrinks the content of a filled part's boxes until it fits. `originals` are the template's. */
export async function fitPart(
  template: OfficePackage,
  { part, xml, originals }: { part: string; xml: string; originals: ReadonlyMap<string, FixedBox> },
  fitting: Fitting,
): Promise<string> {
  const allGrow = [...originals.values()].every(({ room }) => room.height === Number.POSITIVE_INFINITY);
  const pictures = allGrow ? xml.match(PICTURES)?.join() : undefined;
  if (pictures && lastFitting(originals).pictures === pictures) return xml.replace(BOX_MARKS, "");
  const root = parseXml(xml, part);
  const reader = new ContentReader(template);
  const resized = new Map<XmlElement, WordSpan>();
  const loosened = new Set<XmlElement>();
  const pauseIfDue = pauses(fitting.signal);
  for (const [box, original] of copiesIn(root, originals, reader)) {
    await pauseIfDue();
    const blocks = reader.blocksOf(box.content, box.room);
    if (plainlyFits({ blocks, room: box.room })) continue;
    const spans = spansOf(blocks) as WordSpan[];
    const hasPictures = spans.some(isRecordsPicture);
    const own = hasPictures ? [] : ownText(reader.blocksOf(original.content, original.room));
    let sized = await sizesToFit({ blocks, room: box.room, own }, fitting.fonts);
    const rule = box.element.name === "w:tc" && heightRuleOf(ownerOf(box.element, "w:tr"));
    // A row that is too low for a picture was drawn for its tag, and grows.
    if (!sized && hasPictures && rule && box.room.height < SMALLEST_PICTURE) {
      loosened.add(rule);
      sized = await sizesToFit(
        { blocks, room: { ...box.room, height: Number.POSITIVE_INFINITY } },
        fitting.fonts,
      );
    }
    if (!sized && Number.isFinite(box.room.height)) refuseOverflow({ ...box, spans }, fitting);
    for (const span of spans) {
      const next = (sized?.(span) ?? span) as WordSpan;
      // Within two boxes, it has to fit both.
      if (measureOf(next) < measureOf(resized.get(span.element) ?? span)) resized.set(span.element, next);
    }
  }
  const edits: Edit[] = [
    ...[...resized.values()].flatMap(resizing),
    ...[...loosened].map((rule) => setting(rule, "w:hRule", "atLeast")),
  ];
  if (pictures && edits.length === 0) lastFitting(originals).pictures = pictures;
  return editedPart(root, edits).replace(BOX_MARKS, "");
}

/** Each box of the document that holds values, with the template's that it is a copy of. */
function* copiesIn(
  root: XmlElement,
  originals: ReadonlyMap<string, FixedBox>,
  { styles }: ContentReader,
): Generator<[FixedBox, FixedBox]> {
  for (const element of descendants(root, "w:txbxContent", "w:tc")) {
    MARK_HERE.lastIndex = element.contentStart;
    const original = originals.get(MARK_HERE.exec(root.source)?.[1] ?? "");
    const box = original && boxAt(element, styles);
    if (box) yield [box, original];
  }
  for (const frame of [...originals.values()].some(({ key }) => key) ? framesIn(root, styles) : []) {
    const original = originals.get(frame.key ?? "");
    if (original) yield [frame, original];
  }
}
