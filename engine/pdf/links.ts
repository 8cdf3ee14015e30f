import { loadPdf } from "./load.ts";
import { at, itemsOf, textOf } from "./objects.ts";

/** The addresses that each page's links lead to. */
export const linksByPage = async (pdf: Uint8Array): Promise<string[][]> =>
  (await loadPdf(pdf))
    .getPages()
    .map(({ node }) => itemsOf(at(node, "Annots")).flatMap((link) => textOf(at(link, "A", "URI")) ?? []));
