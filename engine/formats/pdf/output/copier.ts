import {
  PDFArray,
  PDFContext,
  PDFDict,
  PDFHexString,
  PDFInvalidObject,
  PDFName,
  PDFNull,
  type PDFObject,
  PDFRawStream,
  PDFRef,
} from "@cantoo/pdf-lib";
import { at, damaged, dictOf, hexOf, type Maybe, textOf } from "../../../pdf/objects.ts";

/** Whatever leads to one of these, it stays behind. */
const BARRED_TYPES =
  /^(?:Catalog|Pages?|Annot|Action|Filespec|EmbeddedFile|Metadata|Sig|StructTreeRoot|StructElem)$/;
/** Metadata, an editor's private copy of the artwork, attachments, and a way to draw another file. */
const BARRED_KEYS = /^(?:Metadata|PieceInfo|LastModified|EF|StructParents?)$/;
const BARRED_IN_STREAMS = /^(?:Length|AF|OPI|Ref|Alternates|F|FFilter|FDecodeParms)$/;

const isFieldOrScript = (dict: PDFDict): boolean =>
  at(dict, "FT") instanceof PDFName || textOf(at(dict, "S")) === "JavaScript";

/** Copies parts of a template into a new file. Nothing gets there that is not asked for, or that those parts lead to. */
export class Copier {
  readonly context = PDFContext.create();
  readonly #source: PDFContext;
  readonly #refs = new Map<PDFObject, PDFRef>();
  readonly #pending: [PDFObject, PDFRef][] = [];

  constructor(source: PDFContext) {
    this.#source = source;
  }

  /** An array, a dictionary or a stream is copied once, and this gives a reference to it. */
  copy(object: Maybe): PDFObject | undefined {
    const copy = object && this.#shared(object);
    for (let next = this.#pending.pop(); next; next = this.#pending.pop())
      this.context.assign(next[1], this.#clone(next[0]));
    return copy === PDFNull ? undefined : copy;
  }

  /** Copies of the values that `keys` have in a dictionary. */
  pick(dict: Maybe, keys: string): Record<string, PDFObject | undefined> {
    return Object.fromEntries(keys.split(" ").map((key) => [key, this.copy(at(dict, key))]));
  }

  #shared(object: PDFObject): PDFObject {
    if (object instanceof PDFInvalidObject) throw damaged("a part of a page cannot be read");
    if (!dictOf(object) && !(object instanceof PDFArray))
      return object instanceof PDFRef ? PDFNull : this.#clone(object);
    const known = this.#refs.get(object);
    if (known) return known;
    const ref = this.context.nextRef();
    this.#refs.set(object, ref);
    this.#pending.push([object, ref]);
    return ref;
  }

  #clone(object: PDFObject): PDFObject {
    const inner = (value: PDFObject): PDFObject =>
      value instanceof PDFRef
        ? this.#shared(this.#source.lookup(value) ?? PDFNull)
        : value instanceof PDFRawStream
          ? PDFNull
          : this.#clone(value);
    if (object instanceof PDFHexString) return hexOf(object.asBytes());
    if (object instanceof PDFArray) return this.context.obj(object.asArray().map(inner));
    const dict = dictOf(object);
    if (!dict) return object;
    if (BARRED_TYPES.test(textOf(at(dict, "Type")) ?? "") || isFieldOrScript(dict)) return PDFNull;
    const isStream = object instanceof PDFRawStream;
    const entries = dict.entries().filter(([name]) => {
      const key = name.asString().slice(1);
      return !BARRED_KEYS.test(key) && !(isStream && BARRED_IN_STREAMS.test(key));
    });
    const copy = PDFDict.fromMapWithContext(
      new Map(entries.map(([key, value]) => [key, inner(value)])),
      this.context,
    );
    return isStream ? PDFRawStream.of(copy, object.contents) : copy;
  }
}
