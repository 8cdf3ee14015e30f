import { isUtf8 } from "node:buffer";
import {
  PDFArray,
  PDFDict,
  PDFHexString,
  PDFName,
  PDFNumber,
  type PDFObject,
  PDFRawStream,
  PDFString,
  pdfDocEncodingDecode,
} from "@cantoo/pdf-lib";
import { mistake, type ProblemError } from "../../schemas/problem.ts";
import { rememberedFor } from "../values/remembered.ts";

// pdf-lib's own getters throw where an entry has an unexpected type. Viewers pass over it, and so do these.

export type Maybe = PDFObject | undefined;

const MAX_DEPTH = 100;
const PIECE = 10_000;

export const damaged = (how: string): ProblemError =>
  mistake(`The PDF is damaged: ${how}.`, "Download it again, or open it and save a new copy.");

export const beyondLimit = (what: string): ProblemError =>
  mistake(`The PDF ${what}.`, "Use a smaller or simpler file, such as only the pages that you need.");

export const dictOf = (object: Maybe): PDFDict | undefined =>
  object instanceof PDFRawStream ? object.dict : object instanceof PDFDict ? object : undefined;

/** What the keys lead to, one within the other. */
export const at = (object: Maybe, ...keys: string[]): Maybe =>
  keys.reduce((outer, key) => dictOf(outer)?.lookup(PDFName.of(key)), object);

/** The entry as it is written, which may be a reference. */
export const entry = (object: Maybe, key: string): Maybe => dictOf(object)?.get(PDFName.of(key));

export const numberOf = (object: Maybe): number | undefined =>
  object instanceof PDFNumber ? object.asNumber() : undefined;

export const itemsOf = (array: Maybe): Maybe[] =>
  array instanceof PDFArray ? array.asArray().map((_, index) => array.lookup(index)) : [];

/** An array's items, or else the one object. */
export const oneOrMore = (object: Maybe): Maybe[] =>
  object instanceof PDFArray ? itemsOf(object) : object ? [object] : [];

export const numbersOf = (array: Maybe): number[] => itemsOf(array).flatMap((item) => numberOf(item) ?? []);

export const isString = (object: Maybe): object is PDFString | PDFHexString =>
  object instanceof PDFString || object instanceof PDFHexString;

const decoded = rememberedFor((object: PDFString | PDFHexString | PDFName): string => {
  const bytes = Buffer.from(object.asBytes());
  const start = bytes.toString("hex", 0, 3);
  if (start.startsWith("feff")) return new TextDecoder("utf-16be").decode(bytes).replaceAll("\0", "");
  if (start.startsWith("fffe")) return new TextDecoder("utf-16le").decode(bytes).replaceAll("\0", "");
  if (start === "efbbbf" || (object instanceof PDFName && isUtf8(bytes)))
    return new TextDecoder().decode(bytes);
  // In pieces, since pdf-lib passes each byte as an argument.
  let text = "";
  for (let from = 0; from < bytes.length; from += PIECE)
    text += pdfDocEncodingDecode(bytes.subarray(from, from + PIECE));
  return text.replaceAll("\0", "");
});

/** Of a string or a name. */
export const textOf = (object: Maybe): string | undefined =>
  isString(object) || object instanceof PDFName ? decoded(object) : undefined;

/** The dictionary and those above it, which it inherits from. */
export function lineOf(dict: PDFDict): PDFDict[] {
  const line = [dict];
  for (let parent = dictOf(at(dict, "Parent")); parent; parent = dictOf(at(parent, "Parent"))) {
    if (line.push(parent) > MAX_DEPTH) throw damaged("its parts contain each other");
  }
  return line;
}

export const inherited = (line: readonly Maybe[], key: string): Maybe =>
  at(
    line.find((dict) => at(dict, key)),
    key,
  );

export const hexOf = (bytes: Uint8Array): PDFHexString => PDFHexString.of(Buffer.from(bytes).toString("hex"));

export const stringOf = (text: string): PDFHexString =>
  hexOf(/^[ -~\r\n]*$/.test(text) ? Buffer.from(text) : Buffer.from(`\uFEFF${text}`, "utf16le").swap16());
