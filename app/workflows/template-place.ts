import { pdfSettingAt } from "../../engine/formats/pdf/places.ts";
import type { PdfSettings } from "../../schemas/pdf-template.ts";
import { type Place, within } from "../../schemas/problem.ts";

/** A problem with a box or a form's field is placed in the template, but is mended in its own setting. */
export const inTemplate =
  (name: string, index: number, settings: PdfSettings): Place =>
  (inner) => {
    const whole = within({ place: name, setting: ["documents", index, "template"] }, inner);
    const own = pdfSettingAt(inner.place ?? "", settings);
    return own
      ? { ...whole, setting: ["documents", index, ...own], inConsole: { ...inner.inConsole, place: "" } }
      : whole;
  };
