import { decodePDFRawStream, PDFArray, type PDFDict, PDFNumber, PDFRawStream } from "@cantoo/pdf-lib";
import { at, itemsOf } from "../objects.ts";

/** A font of a PDF, as far as reading its text goes. */
export interface PdfFont {
  /** Without its subset's prefix. */
  name: string;
  /** Its descriptor's `/Ascent` and `/Descent`, by which a viewer sizes a selection. */
  height: string;
  /** How many bytes a letter's code has. */
  codeLength: 1 | 2;
  textOf(code: number): string;
  /** In ems. */
  widthOf(code: number): number;
}

export const streamText = (stream: PDFRawStream): string =>
  Buffer.from(decodePDFRawStream(stream).decode()).toString("latin1");

const numberOf = (object: unknown): number => (object instanceof PDFNumber ? object.asNumber() : 0);

export function readFont(font: PDFDict): PdfFont {
  const [descendant] = itemsOf(at(font, "DescendantFonts")) as PDFDict[];
  const widths = descendant ? compositeWidths(descendant) : simpleWidths(font);
  const descriptor = at(descendant ?? font, "FontDescriptor") as PDFDict | undefined;
  const usual = numberOf(at(descendant, "DW"));
  const texts = textsOf(at(font, "ToUnicode"));
  return {
    name: String(at(font, "BaseFont")).replace(/^\/(?:[A-Z]{6}\+)?/, ""),
    height: ["Ascent", "Descent"].map((key) => `/${key} ${numberOf(at(descriptor, key))}`).join(""),
    codeLength: descendant ? 2 : 1,
    textOf: (code) => texts.get(code) ?? "\uFFFD",
    widthOf: (code) => (widths.get(code) ?? usual) / 1000,
  };
}

function simpleWidths(font: PDFDict): Map<number, number> {
  const first = numberOf(at(font, "FirstChar"));
  return new Map(itemsOf(at(font, "Widths")).map((width, index) => [first + index, numberOf(width)]));
}

/** Either `first [widths]` or `first last width` (ISO 32000-1, 9.7.4.3). */
function compositeWidths(font: PDFDict): Map<number, number> {
  const widths = new Map<number, number>();
  const list = itemsOf(at(font, "W"));
  while (list.length > 0) {
    const [first, next] = [numberOf(list.shift()), list.shift()];
    if (next instanceof PDFArray)
      for (const [index, width] of itemsOf(next).entries()) widths.set(first + index, numberOf(width));
    else {
      const width = numberOf(list.shift());
      for (let code = first; code <= numberOf(next); code++) widths.set(code, width);
    }
  }
  return widths;
}

/** LibreOffice lists each code by itself, and the typesetter a range with each code's text. */
function textsOf(map: unknown): Map<number, string> {
  const texts = new Map<number, string>();
  const lists = map instanceof PDFRawStream ? streamText(map).match(/beginbf.*?endbf/gs) : undefined;
  for (const [, first = "", one = "", several] of (lists?.join("") ?? "").matchAll(
    /<(\w+)>\s*<(\w*)>\s*(?:\[<(.*?)>\])?/g,
  ))
    for (const [index, text] of (several?.split("><") ?? [one]).entries())
      texts.set(Number.parseInt(first, 16) + index, Buffer.from(text, "hex").swap16().toString("utf16le"));
  return texts;
}
