import { createHash } from "node:crypto";
import { PDFRawStream } from "@cantoo/pdf-lib";
import { at, dictOf, itemsOf, type Maybe, textOf } from "../../../pdf/objects.ts";
import type { EmbeddedFont } from "../../../typeset/fonts.ts";
import type { Unpack } from "../file/streams.ts";
import { styleOf } from "./look.ts";

const MOST_FONTS = 20;
const SUBSET = /^[A-Z]{6}\+/;
const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

function programOf(font: Maybe): Maybe {
  const descriptor = at(itemsOf(at(font, "DescendantFonts"))[0] ?? font, "FontDescriptor");
  return at(descriptor, "FontFile2") ?? at(descriptor, "FontFile3") ?? at(descriptor, "FontFile");
}

const fontsIn = (resources: Maybe): Maybe[] => {
  const fonts = dictOf(at(resources, "Font"));
  return fonts?.keys().map((key) => fonts.lookup(key)) ?? [];
};

/** Whether these resources leave it to the viewer to find one of their fonts. */
export const borrowsFont = (resources: Maybe): boolean => {
  const fonts = fontsIn(resources);
  return fonts.length === 0 || fonts.some((font) => !programOf(font) && !at(font, "CharProcs"));
};

/** The whole TrueType and OpenType fonts that a form brings for its fields. */
export async function fontsOfForm(form: Maybe, unpack: Unpack): Promise<EmbeddedFont[]> {
  const found: EmbeddedFont[] = [];
  for (const font of fontsIn(at(form, "DR")).filter(programOf).slice(0, MOST_FONTS)) {
    const [name, program] = [textOf(at(font, "BaseFont")), programOf(font)];
    const bytes = name && !SUBSET.test(name) && program instanceof PDFRawStream && unpack(program);
    if (!bytes) continue;
    const id = createHash("sha256").update(bytes).digest("base64");
    const file = { id, style: styleOf(name), read: async () => bytes };
    const face = await (await import("../../../typeset/face.ts")).faceOf(file);
    // A subset that does not say so may still list the letters whose shapes it lacks.
    const shaping = { isKerned: false, hasLigatures: false, isRightToLeft: false, before: "", after: "" };
    const isWhole =
      face.has(LETTERS) &&
      face
        .shape(LETTERS, shaping)
        .clusters.every(({ sign }) => sign.glyphs.some(({ id }) => face.outlineOf(id).length > 0));
    if (isWhole) found.push(file);
  }
  return found;
}
