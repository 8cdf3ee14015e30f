import { PDFArray, PDFDict, type PDFDocument, PDFName, type PDFRef } from "@cantoo/pdf-lib";
import { at, dictOf, isString, itemsOf, type Maybe } from "./objects.ts";
import { Spelling } from "./spelling.ts";
import { type PdfWriter, reference } from "./writer.ts";

const name = PDFName.of;
const INHERITED = ["Resources", "MediaBox", "CropBox", "Rotate"].map(name);
/** They point into the document's page tree, structure tree and article threads, which stay behind. */
const OF_THE_DOCUMENT = ["Parent", "StructParents", "B"].map(name);

interface Copier {
  /** Writes the object and all that it refers to. */
  numberOf(ref: PDFRef): number;
  spelling: Spelling;
}

/**
 * An object is written after all that it refers to, so equal fonts and pictures have equal text, whatever their
 * numbers were, and the writer keeps one. Those in `numbers` are left to the caller.
 */
export function copierOf(
  document: PDFDocument,
  writer: PdfWriter,
  numbers = new Map<PDFRef, number>(),
): Copier {
  const destinations = namedDestinations(document.catalog);
  const open = new Set<PDFRef>();

  function numberOf(ref: PDFRef): number {
    // An object that leads back to itself needs its number early, and is not shared.
    if (open.has(ref) && !numbers.has(ref)) numbers.set(ref, writer.reserve());
    const known = numbers.get(ref);
    if (known) return known;
    open.add(ref);
    const object = document.context.lookup(ref);
    const { body, stream } = spelling.objectOf(object);
    // An annotation may belong to one page only.
    const isAnnotation = object instanceof PDFDict && object.has(name("Rect"));
    const own = numbers.get(ref) ?? (isAnnotation ? writer.reserve() : undefined);
    const number = own ? writer.write(own, body, stream) : writer.share(body, stream);
    numbers.set(ref, number);
    return number;
  }

  const spelling = new Spelling({
    reference: (ref) => reference(numberOf(ref)),
    // Every document of a stack has the same names for its places, so links are given the places themselves.
    entry(value, key, dict) {
      const link = dict.get(name("S")) === name("GoTo") ? name("D") : name("Dest");
      const place = key === link ? destinationName(dict.lookup(key)) : undefined;
      return place === undefined ? value : (destinations.get(place) ?? value);
    },
  });

  return { numberOf, spelling };
}

/** Writes a document's pages under `parent`, and gives their numbers. */
export function copyPages(document: PDFDocument, writer: PdfWriter, parent: number): number[] {
  const pages = document.getPages();
  const numbers = new Map(pages.map(({ ref }) => [ref, writer.reserve()]));
  const { spelling } = copierOf(document, writer, numbers);
  return pages.map(({ ref, node }) => {
    for (const key of INHERITED) {
      const value = node.getInheritableAttribute(key);
      if (value) node.set(key, value);
    }
    const body = `<<${spelling.entriesOf(node, OF_THE_DOCUMENT)}/Parent ${reference(parent)}>>`;
    return writer.write(numbers.get(ref) as number, body);
  });
}

export const destinationName = (object: Maybe): string | undefined =>
  object instanceof PDFName || isString(object)
    ? Buffer.from(object.asBytes()).toString("latin1")
    : undefined;

/** The places that a document's links know by name, in either of the forms of ISO 32000-1, 12.3.2.3. */
export function namedDestinations(catalog: PDFDict): Map<string, PDFArray> {
  const found = new Map<string, PDFArray>();
  const add = (key: Maybe, value: Maybe): void => {
    const place = at(value, "D") ?? value;
    if (place instanceof PDFArray) found.set(destinationName(key) ?? "", place);
  };
  const plain = dictOf(at(catalog, "Dests"));
  if (plain) for (const key of plain.keys()) add(key, plain.lookup(key));

  // A set's iterator also visits what is added meanwhile, and nothing twice.
  const nodes = new Set([at(catalog, "Names", "Dests")]);
  for (const node of nodes) {
    for (const kid of itemsOf(at(node, "Kids"))) nodes.add(kid);
    const pairs = itemsOf(at(node, "Names"));
    for (let index = 0; index < pairs.length; index += 2) add(pairs[index], pairs[index + 1]);
  }
  return found;
}
