import {
  PDFContext,
  type PDFDict,
  PDFInvalidObject,
  type PDFObject,
  PDFRawStream,
  PDFRef,
} from "@cantoo/pdf-lib";
import { at, beyondLimit, damaged, dictOf, entry, numberOf, textOf } from "../../../pdf/objects.ts";
import { decrypt } from "./decrypt.ts";
import { Parser, type Parsing } from "./parser.ts";
import { type Unpack, unpacker } from "./streams.ts";

const MAX_BYTES = 100_000_000;
const MAX_OBJECTS = 300_000;
const START = /(?<!\d)(\d{1,10})[\s\0]{1,9}(\d{1,5})[\s\0]{0,9}obj|trailer/g;
const BARE_NUMBER = /(?<!\d)(\d{1,10}) 0 obj\s{1,9}(\d{1,10})\s{1,9}endobj/g;
const UNREADABLE = PDFInvalidObject.of(new Uint8Array());

export interface PdfFile {
  context: PDFContext;
  catalog: PDFDict;
  unpack: Unpack;
}

/** Reads the objects as they stand, so a wrong table of offsets does no harm. A later revision's replace earlier ones. */
export async function openPdf(bytes: Uint8Array): Promise<PdfFile> {
  if (bytes.length > MAX_BYTES) throw beyondLimit(`is larger than the limit of ${MAX_BYTES / 1e6} MB`);
  // Streams are views of it, and outlive the caller's bytes.
  const source = Buffer.from(bytes);
  const text = source.toString("latin1");
  const rest = text.slice(text.lastIndexOf("%%EOF") + 1);
  if (!rest.startsWith("%EOF") || rest.search(START) >= 0) throw damaged("it is cut short");

  const lengths = new Map<number, number>();
  for (const [, number, length] of text.matchAll(BARE_NUMBER)) lengths.set(Number(number), Number(length));
  const parsing = { context: PDFContext.create(), values: 0, lengths };
  const objects = objectsIn(text, new Parser(source, parsing), parsing.context);
  const { Root, Encrypt } = parsing.context.trailerInfo;
  if (dictOf(parsing.context.lookup(Encrypt))) parsing.context = await decrypt(objects, parsing.context);

  const { context } = parsing;
  const unpack = unpacker();
  const inOrder = [...objects].map(([ref, object]) => ({
    ref,
    object: context.lookup(ref) ?? UNREADABLE,
    isPacked: textOf(at(object, "Type")) === "ObjStm",
  }));
  for (const { ref, object, isPacked } of inOrder) {
    if (isPacked && object instanceof PDFRawStream) unpackObjects(object, unpack, parsing);
    else context.assign(ref, object);
  }
  const catalog = dictOf(context.lookup(Root));
  if (!catalog) throw damaged("its list of contents is missing");
  return { context, catalog, unpack };
}

/** In the order in which each was last written. They also go into `context`, with the trailer. */
function objectsIn(text: string, parser: Parser, context: PDFContext): Map<PDFRef, PDFObject> {
  const objects = new Map<PDFRef, PDFObject>();
  const starts = new RegExp(START);
  for (let count = 0, found = starts.exec(text); found; found = starts.exec(text)) {
    if (++count > MAX_OBJECTS) throw beyondLimit(`has more than the limit of ${MAX_OBJECTS} objects`);
    const { object = UNREADABLE, end = starts.lastIndex } = parser.objectAt(starts.lastIndex) ?? {};
    starts.lastIndex = end;
    if (found[1] && textOf(entry(object, "Type")) !== "XRef") {
      const ref = PDFRef.of(Number(found[1]), Number(found[2]));
      objects.delete(ref);
      objects.set(ref, object);
      context.assign(ref, object);
    } else
      for (const key of ["Root", "Encrypt", "ID"] as const) {
        const value = entry(object, key);
        if (value) context.trailerInfo[key] = value;
      }
  }
  return objects;
}

function unpackObjects(stream: PDFRawStream, unpack: Unpack, parsing: Parsing): void {
  const content = unpack(stream);
  const first = numberOf(at(stream, "First"));
  if (!content || !first) throw damaged("a part of it cannot be unpacked");
  const parser = new Parser(content, parsing);
  for (const [, number, offset] of content.toString("latin1", 0, first).matchAll(/(?<!\d)(\d+)\s+(\d+)/g))
    parsing.context.assign(
      PDFRef.of(Number(number)),
      parser.objectAt(first + Number(offset))?.object ?? UNREADABLE,
    );
}
