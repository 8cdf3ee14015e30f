import {
  PDFArray,
  PDFDict,
  type PDFHexString,
  PDFInvalidObject,
  PDFName,
  type PDFObject,
  PDFRef,
  PDFStream,
  type PDFString,
} from "@cantoo/pdf-lib";
import { isString, type Maybe } from "./objects.ts";
import type { PdfObject } from "./writer.ts";

/** What a file writes in its own way. */
interface Rules {
  reference(ref: PDFRef): string;
  string?(string: PDFString | PDFHexString): string;
  stream?(content: Uint8Array): Uint8Array;
  /** What stands for an entry's value. Undefined leaves the entry out. */
  entry?(value: PDFObject, key: PDFName, dict: PDFDict): Maybe;
}

/** Writes pdf-lib's objects for another file than the one that they were read from. */
export class Spelling {
  readonly #rules: Rules;

  constructor(rules: Rules) {
    this.#rules = rules;
  }

  /** A direct object or a reference. A stream cannot be a direct object. */
  textOf(object: Maybe): string {
    if (object instanceof PDFRef) return this.#rules.reference(object);
    if (object instanceof PDFArray) {
      const items = object.asArray().map((item) => this.textOf(item));
      return `[${items.join(" ")}]`;
    }
    if (object instanceof PDFDict) return `<<${this.entriesOf(object)}>>`;
    if (!object || object instanceof PDFStream || object instanceof PDFInvalidObject) return "null";
    return isString(object) && this.#rules.string ? this.#rules.string(object) : object.toString();
  }

  /** A dictionary without its brackets, so that more can be added to it. */
  entriesOf(dict: PDFDict, without: readonly PDFName[] = []): string {
    const { entry } = this.#rules;
    let text = "";
    for (const [key, own] of dict.entries()) {
      const value = without.includes(key) ? undefined : entry ? entry(own, key, dict) : own;
      if (value) text += `${key} ${this.textOf(value)}`;
    }
    return text;
  }

  /** An indirect object. */
  objectOf(object: Maybe): PdfObject {
    if (!(object instanceof PDFStream)) return { body: this.textOf(object) };
    // One that pdf-lib has made names its filter only now.
    object.updateDict();
    const content = object.getContents();
    const stream = this.#rules.stream?.(content) ?? content;
    return { body: `<<${this.entriesOf(object.dict, [PDFName.Length])}/Length ${stream.length}>>`, stream };
  }
}
