import {
  PDFArray,
  PDFDict,
  type PDFDocument,
  PDFName,
  type PDFObject,
  PDFRef,
  PDFStream,
} from "@cantoo/pdf-lib";
import { Spelling } from "../spelling.ts";
import { type PdfObject, PdfWriter, type Prefix, reference } from "../writer.ts";
import { Sheet } from "./sheet.ts";

/**
 * A PDF compiled to fixed bytes, but for its `open` objects, which each document writes anew.
 *
 * It keeps what the trailer, the open objects and `kept` lead to, and drops the rest. It numbers those objects anew,
 * so a document's bodies must take their references from `textOf` or `entriesOf`, and never from pdf-lib's `toString`.
 */
export class Blank {
  readonly #numbers = new Map<PDFRef, number>();
  readonly #spelling = new Spelling({
    reference: (ref) => {
      const number = this.#numbers.get(ref);
      // What it led to has been dropped.
      return number ? reference(number) : "null";
    },
  });
  readonly #prefix: Prefix;
  readonly #open: ReadonlyMap<PDFRef, PdfObject>;
  readonly #trailer: string;
  readonly #unusedPrefix: string;

  constructor(
    { context }: Pick<PDFDocument, "context">,
    open: readonly PDFRef[],
    kept: readonly PDFRef[] = [],
  ) {
    const { Root, Info } = context.trailerInfo;
    const trailer = context.obj({ Root, ...(Info && context.lookup(Info) && { Info }) });
    const isOpen = new Set(open);
    // A set's iterator also visits what is added meanwhile, and nothing twice.
    const reached = new Set<PDFObject | undefined>([trailer, ...open, ...kept]);
    for (const object of reached) {
      for (const part of object instanceof PDFRef ? [context.lookup(object)] : partsOf(object))
        reached.add(part);
    }
    const fixed = [...reached].filter(
      (one): one is PDFRef => one instanceof PDFRef && !isOpen.has(one) && !!context.lookup(one),
    );
    for (const ref of [...fixed, ...isOpen]) this.#numbers.set(ref, this.#numbers.size + 1);

    const writer = new PdfWriter();
    for (const ref of fixed) {
      const { body, stream } = this.#spelling.objectOf(context.lookup(ref));
      writer.write(writer.reserve(), body, stream);
    }
    this.#prefix = writer.toPrefix();
    this.#open = new Map([...isOpen].map((ref) => [ref, this.#spelling.objectOf(context.lookup(ref))]));
    this.#trailer = this.entriesOf(trailer);
    const keys = [...reached].flatMap((one) => (one instanceof PDFDict ? one.keys() : []));
    const taken = new Set(keys.map((key) => /^\/Pl\d+/.exec(key.asString())?.[0]));
    let count = 0;
    while (taken.has(`/Pl${count}`)) count++;
    this.#unusedPrefix = `/Pl${count}`;
  }

  /** Of the fixed part. */
  get byteLength(): number {
    return this.#prefix.bytes.length;
  }

  /** Begins a document. */
  start(): Sheet {
    return new Sheet(this.#prefix, this.#open, this.#trailer, this.#unusedPrefix);
  }

  /** As this file spells it. */
  textOf(object: PDFObject | undefined): string {
    return this.#spelling.textOf(object);
  }

  entriesOf(dict: PDFDict, without?: readonly PDFName[]): string {
    return this.#spelling.entriesOf(dict, without);
  }
}

function partsOf(object: PDFObject | undefined): PDFObject[] {
  if (object instanceof PDFStream)
    return object.dict.entries().flatMap(([key, value]) => (key === PDFName.Length ? [] : value));
  if (object instanceof PDFDict) return object.values();
  return object instanceof PDFArray ? object.asArray() : [];
}
