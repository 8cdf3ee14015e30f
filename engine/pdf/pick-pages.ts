import { PDFName, PDFObjectCopier } from "@cantoo/pdf-lib";
import { loadPdf } from "./load.ts";

export const countPages = async (pdf: Uint8Array): Promise<number> => (await loadPdf(pdf)).getPageCount();

/**
 * `sources` are versions of one document, one for each page. Gives the first, with each page drawn as its own
 * version draws it, so that links and bookmarks stay. Undefined unless all have that many pages.
 */
export async function pickPages(sources: readonly Uint8Array[]): Promise<Uint8Array | undefined> {
  const [first, ...others] = new Set(sources);
  const target = first && (await loadPdf(first));
  if (target?.getPageCount() !== sources.length) return undefined;
  for (const source of others) {
    const version = await loadPdf(source);
    if (version.getPageCount() !== sources.length) return undefined;
    const copier = PDFObjectCopier.for(version.context, target.context);
    for (const [index, { node }] of version.getPages().entries()) {
      for (const key of sources[index] === source ? ["Contents", "Resources"].map(PDFName.of) : []) {
        const value = node.getInheritableAttribute(key);
        if (value) target.getPage(index).node.set(key, copier.copy(value));
      }
    }
  }
  return others.length > 0 ? target.save({ useObjectStreams: false }) : first;
}
