import { Blank } from "../../../pdf/drawing/blank.ts";
import { Canvas } from "../../../pdf/drawing/canvas.ts";
import { streamOf } from "../../../pdf/drawing/sheet.ts";
import { matrixOf } from "../../../pdf/geometry.ts";
import { reference } from "../../../pdf/writer.ts";
import type { Page } from "../file/pages.ts";
import type { Field } from "../form/fields.ts";
import type { Source } from "../source.ts";
import { Appearances } from "./appearances.ts";
import { copyOf } from "./copy.ts";
import { editable } from "./editable.ts";
import { flattened } from "./flattened.ts";
import type { FormWriter, Job } from "./form-writer.ts";
import { numbers } from "./shapes.ts";

/** Deflating a usual font would take a fifth of a record's time, to save two kilobytes. */
const WORTH_DEFLATING = 8192;

/** Writes one document. `fill` must write each field that the printer was made for. */
export type Printer = (
  fill: (canvas: Canvas, form: FormWriter, job: Job) => Promise<void>,
) => Promise<Uint8Array>;

/** Compiles all that no record changes. `boxPages` are those that have boxes on them, from 0. */
export function printerOf(
  source: Source,
  filled: ReadonlySet<Field>,
  boxPages: readonly number[],
  isFlat: boolean,
): Printer {
  const { file, pages, fields } = source;
  const copy = copyOf(file, pages);
  const { context } = copy.copier;
  const appearances = new Appearances(copy.copier, source.form);
  for (const mark of source.marks) {
    const drawn = appearances.ofMark(mark);
    if (!drawn) continue;
    const BBox = [...(pages[mark.page] as Page).mediaBox];
    const entries = { Type: "XObject", Subtype: "Form", BBox, Resources: { XObject: { Mark: drawn.ref } } };
    copy.pages[mark.page]?.cover(
      context.register(context.stream(`${matrixOf(drawn.matrix)} cm /Mark Do`, entries)),
    );
  }
  const form = isFlat
    ? flattened(copy, pages, fields, filled, appearances)
    : editable(copy, source.form, fields, filled, appearances);
  const overlays = [...new Set([...form.pages, ...boxPages])].map((page) => {
    const ref = context.register(context.obj({}));
    copy.pages[page]?.cover(ref);
    return {
      page,
      ref,
      entries: `/Type/XObject/Subtype/Form/BBox[${numbers(...(pages[page] as Page).mediaBox)}]`,
    };
  });
  const blank = new Blank(
    { context },
    [...form.open, ...overlays.map(({ ref }) => ref)],
    [...form.forms.values()],
  );
  const forms = [...form.forms].map(([name, ref]) => `/${name} ${blank.textOf(ref)}`).join("");

  return async (fill) => {
    const sheet = blank.start();
    const canvas = new Canvas(sheet);
    const resources = sheet.reserve();
    const job = { blank, sheet, resources: reference(resources), overlays: pages.map(() => "") };
    await fill(canvas, form, job);
    for (const { page, ref, entries } of overlays)
      sheet.write(ref, ...streamOf(job.overlays[page] ?? "", `${entries}/Resources ${job.resources}`));
    const { fonts, pictures } = canvas.finish(WORTH_DEFLATING);
    sheet.write(resources, `<</Font<<${fonts}>>/XObject<<${forms}${pictures}>>>>`);
    return sheet.finish();
  };
}
