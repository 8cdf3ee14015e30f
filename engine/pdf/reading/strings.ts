import {
  PDFArray,
  PDFDict,
  type PDFDocument,
  PDFHexString,
  type PDFObject,
  PDFRef,
  PDFString,
} from "@cantoo/pdf-lib";

/** The texts that a PDF holds beside its pages' content, such as bookmarks and alt texts, each under its key. */
export function stringsOf({ context }: PDFDocument): { key: string; text: string }[] {
  const strings: { key: string; text: string }[] = [];
  const { Root, Info } = context.trailerInfo;
  // A map's iterator also visits what is added meanwhile, and nothing twice.
  const reached = new Map<PDFObject | undefined, string>([Root, Info].map((one) => [one, ""]));
  for (const [object, key] of reached) {
    if (object instanceof PDFString || object instanceof PDFHexString)
      strings.push({ key, text: object.decodeText() });
    else if (object instanceof PDFRef) reached.set(context.lookup(object), key);
    else if (object instanceof PDFArray) for (const one of object.asArray()) reached.set(one, key);
    else if (object instanceof PDFDict)
      for (const [name, one] of object.entries()) reached.set(one, name.decodeText());
  }
  return strings;
}
