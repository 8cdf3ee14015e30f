import { ParseSpeeds, PDFDocument } from "@cantoo/pdf-lib";
import { preparedPassword } from "./encryption.ts";

/** `password` is for one that `lockPdf` has made. */
export const loadPdf = (pdf: Uint8Array, password?: string): Promise<PDFDocument> =>
  PDFDocument.load(pdf, {
    updateMetadata: false,
    parseSpeed: ParseSpeeds.Fast,
    password: password && preparedPassword(password),
  });
