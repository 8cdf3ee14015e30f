import {
  ParseSpeeds,
  type PDFContext,
  PDFDocument,
  PDFName,
  type PDFObject,
  type PDFRef,
} from "@cantoo/pdf-lib";
import { mistake } from "../../../../schemas/problem.ts";
import { hexString } from "../../../pdf/encryption.ts";
import { at, numberOf } from "../../../pdf/objects.ts";
import { Spelling } from "../../../pdf/spelling.ts";

/** Changing the content, annotating, or filling in fields (ISO 32000-1, table 22). */
const MAY_CHANGE = 0b10_1000;
const MAY_FILL = 0b1_0000_0000;

const spelling = new Spelling({
  reference: String,
  string: (string) => hexString(string.asBytes()),
  // Without their type, pdf-lib leaves streams of objects packed.
  entry: (value) => (value === PDFName.of("ObjStm") ? undefined : value),
});

/**
 * Many official forms are encrypted, yet open without a password and allow filling in. pdf-lib decrypts only whole
 * files, and spoils literal strings, so it is given the objects as a plain file with hexadecimal ones.
 */
export async function decrypt(
  objects: ReadonlyMap<PDFRef, PDFObject>,
  context: PDFContext,
): Promise<PDFContext> {
  const { Encrypt, ID } = context.trailerInfo;
  const pieces: (string | Uint8Array)[] = ["%PDF-1.7\n"];
  for (const [{ objectNumber, generationNumber }, object] of objects) {
    const { body, stream } = spelling.objectOf(object);
    pieces.push(`${objectNumber} ${generationNumber} obj\n${body}`);
    if (stream) pieces.push("stream\r\n", stream, "\nendstream");
    pieces.push("\nendobj\n");
  }
  const id = ID ? spelling.textOf(context.lookup(ID)) : "[<>]";
  pieces.push(`trailer<</Encrypt ${spelling.textOf(Encrypt)}/ID ${id}>>`);
  const file = Buffer.concat(
    pieces.map((one) => (typeof one === "string" ? Buffer.from(one, "latin1") : one)),
  );

  const options = { password: "", updateMetadata: false, preserveXFA: true, parseSpeed: ParseSpeeds.Fast };
  const opened = await PDFDocument.load(file, options).catch(() => {
    throw mistake(
      "The PDF is encrypted, and cannot be opened without its password.",
      "Open it with the password, and save a copy that has none.",
    );
  });
  const handler = context.lookup(Encrypt);
  const allowing = MAY_CHANGE | (numberOf(at(handler, "R")) === 2 ? 0 : MAY_FILL);
  if ((numberOf(at(handler, "P")) ?? 0) & allowing) return opened.context;
  throw mistake(
    "The PDF is encrypted with an owner's password, and its permissions forbid filling it in.",
    "Ask its author for a copy without that protection.",
  );
}
