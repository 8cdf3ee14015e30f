import type { PDFRef } from "@cantoo/pdf-lib";
import { matrixOf } from "../../../pdf/geometry.ts";
import type { Page } from "../file/pages.ts";
import { type Field, isButton, type Widget } from "../form/fields.ts";
import type { Appearance, Appearances } from "./appearances.ts";
import type { Copy } from "./copy.ts";
import type { FormWriter } from "./form-writer.ts";
import { surroundOf } from "./shapes.ts";

/** Makes the form part of its pages, as they would be printed. A field that is `filled` shows even if it would not print. */
export function flattened(
  copy: Copy,
  pages: readonly Page[],
  fields: readonly Field[],
  filled: ReadonlySet<Field>,
  appearances: Appearances,
): FormWriter {
  const { context } = copy.copier;
  const forms = new Map<string, PDFRef>();
  const drawing = (appearance: Appearance | undefined, named: Map<string, PDFRef>): string => {
    if (!appearance) return "";
    const name = `W${appearance.ref.objectNumber}`;
    named.set(name, appearance.ref);
    return `q ${matrixOf(appearance.matrix)} cm /${name} Do Q\n`;
  };

  const fixed = pages.map(() => ({ operators: "", forms: new Map<string, PDFRef>() }));
  /** For a button, its operators when off and on. For others, what comes before the answer's. */
  const slots = new Map<Widget, string[]>();
  for (const field of fields) {
    for (const widget of field.widgets.filter(({ isHidden }) => !isHidden)) {
      const page = fixed[widget.page] as (typeof fixed)[number];
      if (!filled.has(field))
        page.operators += widget.prints ? drawing(appearances.atRest(field, widget), page.forms) : "";
      else if (isButton(field))
        slots.set(
          widget,
          [false, true].map((isOn) => drawing(appearances.ofButton(field, widget, isOn), forms)),
        );
      else {
        const start = `q ${matrixOf(widget.matrix)} cm\n`;
        const surround = surroundOf(field, widget);
        page.operators += surround && `${start}${surround}Q\n`;
        slots.set(widget, [start]);
      }
    }
  }
  for (const [index, { operators, forms }] of fixed.entries()) {
    if (!operators) continue;
    const BBox = [...(pages[index] as Page).mediaBox];
    const entries = {
      Type: "XObject",
      Subtype: "Form",
      BBox,
      Resources: { XObject: Object.fromEntries(forms) },
    };
    copy.pages[index]?.cover(context.register(context.flateStream(operators, entries)));
  }

  return {
    open: [],
    forms,
    pages: [...slots.keys()].map(({ page }) => page),
    write(field, answer, drawings, { overlays }) {
      for (const [index, widget] of field.widgets.entries()) {
        const slot = slots.get(widget);
        if (!slot) continue;
        if (isButton(field)) overlays[widget.page] += slot[Number(answer.chosen.includes(index))] as string;
        else if (drawings[index]) overlays[widget.page] += `${slot[0]}${drawings[index]}Q\n`;
      }
    },
  };
}
