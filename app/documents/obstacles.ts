import { formatOf, needsPdf, type OutputFormat, outputsOf } from "../../engine/formats/index.ts";
import { isOffice } from "../../engine/ooxml/format.ts";
import { fontsNamed } from "../../engine/typeset/font-library.ts";
import { asDrawn, type FontSource, NO_FONTS } from "../../engine/typeset/fonts.ts";
import { undrawnProblem } from "../../engine/typeset/undrawn.ts";
import { fixAt, type Problem } from "../../schemas/problem.ts";
import type { Converter, OwnFont } from "../core/ports/converter.ts";
import { withOwnFonts } from "./fonts.ts";
import { undrawnIn } from "./letters.ts";
import type { Template } from "./template.ts";

/** Why a template cannot give this format here, if so. */
export async function formatObstacle(
  template: Template,
  format: OutputFormat,
  converter: Converter,
): Promise<Omit<Problem, "place"> | undefined> {
  const outputs = outputsOf(formatOf(template.format));
  if (needsPdf(format) && isOffice(template.format)) return converter.obstacle(template.format);
  if (outputs.includes(format)) return undefined;
  return {
    cause: `A .${template.format} template cannot give a .${format} file.`,
    fix: `Ask for ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(outputs.filter((output) => output !== "google"))}.`,
  };
}

/** Why the template's own text cannot be drawn in a PDF, if so. */
export async function lettersObstacle(
  { format, characters, embeddedFonts }: Template,
  converter: Converter,
  own: readonly OwnFont[] = [],
): Promise<Omit<Problem, "place"> | undefined> {
  if (!isOffice(format)) return undefined;
  const fonts = converter.fonts && withOwnFonts(own, converter.fonts);
  // Symbol fonts keep their signs in the private area, and LibreOffice draws them from its own.
  const [character] = fonts ? await undrawnIn(characters.replace(/\p{Co}/gu, ""), embeddedFonts, fonts) : [];
  return character === undefined ? undefined : undrawnProblem("The template", character);
}

/** What will look different in a PDF, for want of fonts. */
export async function fontWarnings(
  { format, fonts }: Template,
  converter: Converter,
  own: readonly OwnFont[] = [],
): Promise<Omit<Problem, "place">[]> {
  const others = fonts.filter((font) => fontsNamed(own, font).length === 0);
  const missing = await (isOffice(format)
    ? converter.missingFonts(others)
    : missingIn(converter.fonts, others));
  return missing.map((font) => ({
    cause: `The font "${font}" is not installed, so the PDF uses another and lines may break elsewhere.`,
    fix: "Install it, add its file to the workflow's fonts, or use another font.",
    inConsole: fixAt("fonts", (label) => `Upload it under ${label}, or use another font.`),
  }));
}

/** For text that Paperline draws itself. */
async function missingIn(source: FontSource = NO_FONTS, families: readonly string[]): Promise<string[]> {
  const missing: string[] = [];
  for (const family of families) {
    const [file] = await asDrawn(source).filesOf({ family, bold: false, italic: false });
    if (file?.isStandIn) missing.push(family);
  }
  return missing;
}

/** For a converter that takes none of a workflow's own fonts. */
export const ownFontWarnings = (
  { format, fonts }: Template,
  own: readonly OwnFont[],
): Omit<Problem, "place">[] =>
  fonts
    .filter((font) => isOffice(format) && fontsNamed(own, font).length > 0)
    .map((font) => ({
      cause: `The converter here takes none of the workflow's fonts, so the PDF has "${font}" only if the converter has it too.`,
      fix: "Install it where the converter runs, or use a PDF template.",
    }));
