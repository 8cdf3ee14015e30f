import { deflateSync } from "node:zlib";
import type { PDFRef } from "@cantoo/pdf-lib";
import { type PdfObject, PdfWriter, type Prefix } from "../writer.ts";

/** Deflating less would cost more time than the rest of a page, to save a kilobyte or two. */
const WORTH_DEFLATING = 8192;

/** A stream object of plain data, such as operators. `entries` are further ones of its dictionary. */
export function streamOf(
  data: string | Uint8Array,
  entries = "",
  worthDeflating = WORTH_DEFLATING,
): [body: string, stream: Uint8Array] {
  const bytes = typeof data === "string" ? Buffer.from(data, "latin1") : data;
  if (bytes.length < worthDeflating) return [`<<${entries}>>`, bytes];
  return [`<<${entries}/Filter/FlateDecode>>`, deflateSync(bytes, { level: 1 })];
}

/** A stream's dictionary is given its `/Length` where it has none. */
const withLength = (body: string, stream: Uint8Array | undefined): string =>
  !stream || /\/Length\s/.test(body) ? body : `<</Length ${stream.length}${body.trimStart().slice(2)}`;

/** One document, written over a blank. Bodies are PDF syntax, in Latin-1. */
export class Sheet {
  /** No name in the blank starts with it, not even if the blank was itself drawn here. */
  readonly unusedPrefix: string;
  readonly #writer: PdfWriter;
  readonly #unwritten = new Map<PDFRef, { number: number; original: PdfObject }>();
  readonly #trailer: string;

  constructor(prefix: Prefix, open: ReadonlyMap<PDFRef, PdfObject>, trailer: string, unusedPrefix: string) {
    this.unusedPrefix = unusedPrefix;
    this.#writer = new PdfWriter(prefix);
    for (const [ref, original] of open) this.#unwritten.set(ref, { number: this.reserve(), original });
    this.#trailer = trailer;
  }

  /** A number for an object that is referred to before it is written. */
  reserve(): number {
    return this.#writer.reserve();
  }

  /** Writes one of the blank's open objects, or a reserved one, and gives its number. */
  write(target: PDFRef | number, body: string, stream?: Uint8Array): number {
    const number = typeof target === "number" ? target : this.#unwritten.get(target)?.number;
    if (!number) throw new Error(`${target} is not open, or is written already.`);
    if (typeof target !== "number") this.#unwritten.delete(target);
    return this.#writer.write(number, withLength(body, stream), stream);
  }

  add(body: string, stream?: Uint8Array): number {
    return this.write(this.reserve(), body, stream);
  }

  /** An open object that was not written stays as it is in the blank. */
  finish(): Uint8Array {
    for (const [ref, { original }] of this.#unwritten) this.write(ref, original.body, original.stream);
    return this.#writer.finish(this.#trailer);
  }
}
