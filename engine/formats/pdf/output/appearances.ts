import { PDFName, PDFRawStream, type PDFRef } from "@cantoo/pdf-lib";
import { inverseOf, type Matrix, matrixOf, matrixOnto, rectangleOf } from "../../../pdf/geometry.ts";
import { at, dictOf, type Maybe, textOf } from "../../../pdf/objects.ts";
import { rememberedFor } from "../../../values/remembered.ts";
import { unpacker } from "../file/streams.ts";
import { type Field, isButton, type Widget } from "../form/fields.ts";
import { borrowsFont } from "../form/fonts.ts";
import type { Mark } from "../form/markup.ts";
import type { Copier } from "./copier.ts";
import { surroundOf, tickOf } from "./shapes.ts";

/** A form XObject in the copy, and the matrix that lays it on its widget (ISO 32000-1, 12.5.5). */
export interface Appearance {
  ref: PDFRef;
  matrix: Matrix;
}

/** In bytes. A longer appearance is a drawing, and no letter in a box. */
const LONGEST_MARK = 5000;

/** The entries of a form XObject that is drawn in a widget's frame. */
export const entriesFor = ({ width, height, matrix }: Widget) => ({
  Type: "XObject",
  Subtype: "Form",
  BBox: [0, 0, width, height],
  Matrix: [...matrix.slice(0, 4), 0, 0],
});

/** The template's own picture of a widget or a mark, in a state if it has several. */
export function ownAppearance({ dict }: { dict: Maybe }, state?: PDFName): PDFRawStream | undefined {
  const normal = at(dict, "AP", "N");
  const stream = state ? dictOf(normal)?.lookup(state) : normal;
  const [left = 0, bottom = 0, right = 0, top = 0] = rectangleOf(at(stream, "BBox")) ?? [];
  return stream instanceof PDFRawStream && right > left && top > bottom ? stream : undefined;
}

/** Whether the template has a value in the field, but no picture of it that can be trusted. */
export const needsDrawing = (field: Field, form: Maybe): boolean =>
  field.values.length > 0 &&
  !isButton(field) &&
  field.kind !== "image" &&
  (`${at(form, "NeedAppearances")}` === "true" || !field.widgets.every((widget) => ownAppearance(widget)));

/** Gives widgets the template's own appearances where those will do, and draws the others. */
export class Appearances {
  readonly #copier: Copier;
  readonly #resources: Maybe;
  readonly #operatorsOf: (stream: PDFRawStream) => string | undefined;

  constructor(copier: Copier, form: Maybe) {
    const unpack = unpacker();
    this.#operatorsOf = rememberedFor((stream) => unpack(stream)?.toString("latin1"));
    this.#copier = copier;
    this.#resources = at(form, "DR");
  }

  ofButton(field: Field, widget: Widget, isOn: boolean): Appearance | undefined {
    const own = ownAppearance(widget, isOn ? widget.state : PDFName.of("Off"));
    const operators = own && this.#operatorsOf(own);
    if (!own || !operators || !/\S/.test(operators))
      return this.#drawn(surroundOf(field, widget) + (isOn ? tickOf(field, widget) : ""), widget);
    if (!isOn || operators.length > LONGEST_MARK) return this.#copied(own, widget);
    const shapes = operators
      .split(/\bBT\b/)
      .map((piece, index) => (index ? piece.split(/\bET\b/)[1] : piece));
    if (shapes.length === 1 || !borrowsFont(at(own, "Resources") ?? this.#resources))
      return this.#copied(own, widget);
    // The mark is a letter of ZapfDingbats, which a viewer or a printer without that font leaves out.
    const bare = PDFRawStream.of(own.dict.clone(), Buffer.from(shapes.join(" "), "latin1"));
    for (const key of ["Filter", "DecodeParms"]) bare.dict.delete(PDFName.of(key));
    const box = this.#copied(bare, widget);
    const under = box
      ? `q ${matrixOf(inverseOf(widget.matrix))} cm ${matrixOf(box.matrix)} cm /Box Do Q\n`
      : "";
    return this.#drawn(under + tickOf(field, widget), widget, box && { XObject: { Box: box.ref } });
  }

  /** Of a field that no record fills. An empty one's own may still hold what was once typed. */
  atRest(field: Field, widget: Widget): Appearance | undefined {
    if (isButton(field)) return this.ofButton(field, widget, isTicked(field, widget));
    const own =
      (field.values.length > 0 || (field.kind === "image" && !field.signature)) && ownAppearance(widget);
    return own ? this.#copied(own, widget) : this.#drawn(surroundOf(field, widget), widget);
  }

  ofMark(mark: Mark): Appearance | undefined {
    const own = ownAppearance(mark);
    return own && this.#copied(own, mark);
  }

  #copied(stream: PDFRawStream, widget: Widget | Mark): Appearance | undefined {
    const ref = this.#copier.copy(stream) as PDFRef;
    const copy = dictOf(this.#copier.context.lookup(ref));
    if (!copy) return undefined;
    copy.set(PDFName.of("Subtype"), PDFName.of("Form"));
    // Viewers lend it the form's fonts.
    const lent = at(copy, "Resources")
      ? undefined
      : this.#copier.context.obj(this.#copier.pick(this.#resources, "Font"));
    if (lent) copy.set(PDFName.Resources, lent);
    return laidOn(ref, stream, widget);
  }

  #drawn(operators: string, widget: Widget, Resources = {}): Appearance | undefined {
    if (!operators) return undefined;
    const { context } = this.#copier;
    const stream = context.stream(operators, { ...entriesFor(widget), Resources });
    return laidOn(context.register(stream), stream, widget);
  }
}

export const isTicked = ({ values }: Field, { state }: Widget): boolean =>
  values.includes(textOf(state) ?? "");

function laidOn(ref: PDFRef, stream: PDFRawStream, { rectangle }: Widget | Mark): Appearance | undefined {
  const matrix = matrixOnto(rectangle, stream);
  return matrix && { ref, matrix };
}
