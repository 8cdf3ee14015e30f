import {
  type PDFContext,
  type PDFDict,
  PDFName,
  PDFNumber,
  type PDFObject,
  PDFParser,
  PDFRef,
} from "@cantoo/pdf-lib";
import { ProblemError } from "../../../../schemas/problem.ts";
import { beyondLimit, damaged } from "../../../pdf/objects.ts";

const MAX_VALUES = 2_000_000;
const MAX_NESTING = 100;

/** What the parsers of one file have in common. */
export interface Parsing {
  context: PDFContext;
  values: number;
  /** By object number, the objects that are a bare number. */
  lengths: ReadonlyMap<number, number>;
}

/** pdf-lib's parser, for one object at a time and within limits. Its own pass over a file has none. */
export class Parser extends PDFParser {
  declare readonly context: PDFContext;
  readonly #source: Buffer;
  readonly #parsing: Parsing;
  #nesting = 0;
  #bytesRead = 0;

  constructor(source: Buffer, parsing: Parsing) {
    super(source);
    this.context = parsing.context;
    this.#source = source;
    this.#parsing = parsing;
  }

  /** Undefined if none can be read there. */
  objectAt(offset: number): { object: PDFObject; end: number } | undefined {
    // Objects that overlap or never end would have the same bytes read again and again.
    if (this.#bytesRead > 4 * this.#source.length + 1000) throw damaged("its objects run into each other");
    this.bytes.moveTo(offset);
    this.#nesting = 0;
    try {
      return { object: this.parseObject(), end: this.bytes.offset() };
    } catch (error) {
      if (error instanceof ProblemError) throw error;
      return undefined;
    } finally {
      this.#bytesRead += Math.max(0, this.bytes.offset() - offset);
    }
  }

  override parseObject(): PDFObject {
    if (++this.#parsing.values > MAX_VALUES)
      throw beyondLimit(`has more than the limit of ${MAX_VALUES / 1e6} million values`);
    if (++this.#nesting > MAX_NESTING) throw damaged("its objects are nested too deeply");
    const object = super.parseObject();
    this.#nesting--;
    return object;
  }

  /** A stream's length may be an object that comes later. */
  protected override parseDict(): PDFDict {
    const dict = super.parseDict();
    const length = dict.get(PDFName.Length);
    const known = length instanceof PDFRef ? this.#parsing.lengths.get(length.objectNumber) : undefined;
    if (known !== undefined) dict.set(PDFName.Length, PDFNumber.of(known));
    if (length instanceof PDFNumber && !(Number.isInteger(length.asNumber()) && length.asNumber() >= 0))
      dict.delete(PDFName.Length);
    return dict;
  }

  protected override findEndOfStreamFallback(): number {
    const start = this.bytes.offset();
    const end = this.#source.indexOf("endstream", start);
    this.bytes.moveTo(end < 0 ? this.#source.length : end + "endstream".length);
    if (end < 0) throw new RangeError("The stream does not end.");
    const lineEnd = /\r?\n$|\r$/.exec(this.#source.toString("latin1", Math.max(start, end - 2), end));
    return end - (lineEnd?.[0].length ?? 0);
  }

  /** pdf-lib writes to the console about a very large number. */
  protected override parseRawNumber(): number {
    let length = 0;
    while (isOfNumber(this.bytes.peekAhead(length))) length++;
    if (length < 16) return super.parseRawNumber();
    const start = this.bytes.offset();
    this.bytes.moveTo(start + length);
    const number = Number.parseFloat(this.#source.toString("latin1", start, start + length)) || 0;
    return Math.max(-(2 ** 53), Math.min(number, 2 ** 53));
  }
}

const isOfNumber = (byte: number): boolean =>
  byte === 0x2b || (byte >= 0x2d && byte <= 0x39 && byte !== 0x2f);
