import { deflateSync } from "node:zlib";
import {
  decodePDFRawStream,
  PDFArray,
  PDFDict,
  PDFName,
  type PDFPage,
  PDFRawStream,
  PDFRef,
} from "@cantoo/pdf-lib";
import {
  IDENTITY,
  type Matrix,
  matrixOf,
  matrixOnto,
  overlapOf,
  type Rectangle,
  rectangleOf,
  transformed,
} from "./geometry.ts";
import { at, entry, itemsOf, type Maybe, numberOf, oneOrMore } from "./objects.ts";
import type { PageSize } from "./sheet-layout.ts";

const name = PDFName.of;
const HIDDEN = 2;
const PRINTED = 4;
const NO_SIZE: Rectangle = [0, 0, 0, 0];

/** A form XObject that draws a page upright, from the origin to its size. */
export interface PageForm extends PageSize {
  ref: PDFRef;
}

/** What a printer draws of an annotation, such as a form's field, and where. */
function appearanceOf(annotation: Maybe): { ref: PDFRef; matrix: Matrix } | undefined {
  const flags = numberOf(at(annotation, "F")) ?? 0;
  if (!(annotation instanceof PDFDict) || (flags & (HIDDEN | PRINTED)) !== PRINTED) return undefined;
  const [states, state] = [at(annotation, "AP", "N"), at(annotation, "AS")];
  const ref =
    states instanceof PDFDict && state instanceof PDFName
      ? states.get(state)
      : entry(at(annotation, "AP"), "N");
  const stream = annotation.context.lookup(ref);
  if (!(ref instanceof PDFRef && stream instanceof PDFRawStream)) return undefined;
  stream.dict.set(name("Subtype"), name("Form"));
  const matrix = matrixOnto(rectangleOf(at(annotation, "Rect")) ?? NO_SIZE, stream);
  return matrix && { ref, matrix };
}

/** Makes a form's fields part of the page. Viewers would give a stack's fields of one name one value. */
export function flattenFields({ node, doc: { context } }: PDFPage): void {
  const annotations = at(node, "Annots");
  const members = itemsOf(annotations);
  const isField = (one: Maybe): boolean => at(one, "Subtype") === name("Widget");
  if (!(annotations instanceof PDFArray && members.some(isField))) return;
  node.set(name("Annots"), context.obj(annotations.asArray().filter((_, index) => !isField(members[index]))));
  const drawings = members
    .flatMap((one) => (isField(one) && appearanceOf(one)) || [])
    .map(({ ref, matrix }) => `q ${matrixOf(matrix)} cm ${node.newXObject("Field", ref)} Do Q\n`);
  node.addContentStream(context.register(context.stream(`\n${drawings.join("")}`)));
}

/** Adds the form to the page's own document. */
export function pageAsForm({ node, doc: { context } }: PDFPage): PageForm {
  const inherited = (key: string): Maybe => context.lookup(node.getInheritableAttribute(name(key)));
  const media = rectangleOf(inherited("MediaBox")) ?? NO_SIZE;
  const box = overlapOf(media, rectangleOf(inherited("CropBox")) ?? media);
  const form = (content: Uint8Array | string, entries: Record<string, Maybe>): PDFRef =>
    context.register(
      context.stream(deflateSync(content), {
        Subtype: "Form",
        BBox: [...box],
        Filter: "FlateDecode",
        ...entries,
      }),
    );

  const pieces = oneOrMore(at(node, "Contents")).flatMap((stream) =>
    stream instanceof PDFRawStream ? [decodePDFRawStream(stream).decode(), Buffer.from("\n")] : [],
  );
  const content = form(Buffer.concat(pieces), {
    Resources: inherited("Resources"),
    Group: node.get(name("Group")),
  });
  const layers = [
    { ref: content, matrix: IDENTITY },
    ...itemsOf(at(node, "Annots")).flatMap((annotation) => appearanceOf(annotation) ?? []),
  ];

  const unit = numberOf(at(node, "UserUnit")) ?? 1;
  const angle = ((numberOf(inherited("Rotate")) ?? 0) * Math.PI) / 180;
  const [cos, sin] = [Math.round(Math.cos(angle)) * unit, Math.round(Math.sin(angle)) * unit];
  const turn = [cos, -sin, sin, cos] as const;
  const [left, bottom, right, top] = transformed(box, [...turn, 0, 0]);
  const drawing = layers.map(({ matrix }, index) => `q ${matrixOf(matrix)} cm/L${index} Do Q`).join("\n");
  const XObject = Object.fromEntries(layers.map(({ ref }, index) => [`L${index}`, ref]));
  return {
    ref: form(drawing, {
      Matrix: context.obj([...turn, -left, -bottom]),
      Resources: context.obj({ XObject }),
    }),
    width: right - left,
    height: top - bottom,
  };
}
