import { randomBytes } from "node:crypto";
import { type PDFDocument, PDFName, PDFRef } from "@cantoo/pdf-lib";
import { type Encryption, encryptionWith, hexString } from "./encryption.ts";
import { loadPdf } from "./load.ts";
import { Spelling } from "./spelling.ts";
import { PdfWriter, reference } from "./writer.ts";

/** How a file of version 1.7 says that it uses revision 6. */
const EXTENSION = { BaseVersion: "1.7", ExtensionLevel: 8 };

/** Encrypts a PDF with AES-256. No two calls give the same bytes. */
export async function lockPdf(pdf: Uint8Array, password: string): Promise<Uint8Array> {
  const document = await loadPdf(pdf);
  document.catalog.set(PDFName.of("Extensions"), document.context.obj({ ADBE: EXTENSION }));
  return rewritten(document, encryptionWith(password));
}

export const unlockPdf = async (pdf: Uint8Array, password: string): Promise<Uint8Array> =>
  rewritten(await loadPdf(pdf, password));

/** All that the trailer leads to. */
function rewritten({ context }: PDFDocument, encryption?: Encryption): Uint8Array {
  const writer = new PdfWriter();
  const numbers = new Map<PDFRef, number>();
  const encrypted = (bytes: Uint8Array): Uint8Array => encryption?.encrypt(bytes) ?? bytes;
  const spelling = new Spelling({
    reference(ref) {
      if (!numbers.has(ref)) numbers.set(ref, writer.reserve());
      return reference(numbers.get(ref) as number);
    },
    string: (string) => hexString(encrypted(string.asBytes())),
    stream: encrypted,
  });

  const { Root, Info } = context.trailerInfo;
  const id = hexString(randomBytes(16));
  const info = Info instanceof PDFRef ? `/Info ${spelling.textOf(Info)}` : "";
  let trailer = `/Root ${spelling.textOf(Root)}${info}/ID[${id}${id}]`;
  // A map's iterator also visits what is added meanwhile, so a long chain of bookmarks needs no recursion.
  for (const [ref, number] of numbers) {
    const { body, stream } = spelling.objectOf(context.lookup(ref));
    writer.write(number, body, stream);
  }
  if (encryption) trailer += `/Encrypt ${reference(writer.share(encryption.dictionary))}`;
  return writer.finish(trailer);
}
