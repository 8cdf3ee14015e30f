import {
  PDFArray,
  type PDFDict,
  PDFName,
  PDFNull,
  PDFNumber,
  type PDFObject,
  type PDFRef,
} from "@cantoo/pdf-lib";
import { destinationName, namedDestinations } from "../../../pdf/copy-pages.ts";
import { at, dictOf, isString, itemsOf, type Maybe, numberOf, textOf } from "../../../pdf/objects.ts";
import type { Copier } from "./copier.ts";

const ORDINARY_ADDRESS = /^\s*(?:https?:|mailto:|tel:|www\.)/i;
const MAX_LEVELS = 50;

type Entries = Record<string, PDFObject | undefined>;

/** Makes links and bookmarks anew. They lead to a page or an ordinary address, and do nothing else. */
export class Navigation {
  readonly #copier: Copier;
  readonly #pages: ReadonlyMap<Maybe, PDFRef>;
  readonly #named: ReadonlyMap<string, PDFArray>;
  readonly #seen = new Set<PDFDict>();

  /** `pages` has the copy of each page. */
  constructor(copier: Copier, catalog: PDFDict, pages: ReadonlyMap<Maybe, PDFRef>) {
    this.#copier = copier;
    this.#pages = pages;
    this.#named = namedDestinations(catalog);
  }

  linksOf(page: PDFDict): PDFRef[] {
    const { context } = this.#copier;
    return itemsOf(at(page, "Annots")).flatMap((link) => {
      const target = textOf(at(link, "Subtype")) === "Link" && this.#isNew(link) && this.#targetOf(link);
      if (!target) return [];
      const look = this.#copier.pick(link, "Rect Border BS C F H QuadPoints");
      return context.register(context.obj({ Type: "Annot", Subtype: "Link", ...look, ...target }));
    });
  }

  outlineOf(root: Maybe): PDFRef | undefined {
    const { context } = this.#copier;
    const ref = context.nextRef();
    const { entries, shown } = this.#childrenOf(root, ref, 0);
    context.assign(ref, context.obj({ Type: "Outlines", ...entries, Count: shown }));
    return shown > 0 ? ref : undefined;
  }

  #childrenOf(parent: Maybe, Parent: PDFRef, level: number): { entries: Entries; shown: number } {
    const { context } = this.#copier;
    const items: Maybe[] = [];
    for (let item = at(parent, "First"); level < MAX_LEVELS && this.#isNew(item); item = at(item, "Next"))
      items.push(item);
    const refs = items.map(() => context.nextRef());
    let shown = items.length;
    for (const [index, ref] of refs.entries()) {
      const item = items[index];
      const below = this.#childrenOf(item, ref, level + 1);
      const isOpen = (numberOf(at(item, "Count")) ?? 0) > 0;
      if (isOpen) shown += below.shown;
      const Count = (isOpen ? below.shown : -below.shown) || undefined;
      const own = { ...this.#copier.pick(item, "Title C F"), ...this.#targetOf(item), ...below.entries };
      context.assign(
        ref,
        context.obj({ ...own, Count, Parent, Prev: refs[index - 1], Next: refs[index + 1] }),
      );
    }
    return { entries: { First: refs[0], Last: refs.at(-1) }, shown };
  }

  #isNew(object: Maybe): boolean {
    const dict = dictOf(object);
    return !!dict && !this.#seen.has(dict) && !!this.#seen.add(dict);
  }

  #targetOf(holder: Maybe): Entries | undefined {
    const { context } = this.#copier;
    const kind = textOf(at(holder, "A", "S"));
    const address = at(holder, "A", "URI");
    if (kind === "URI" && isString(address) && ORDINARY_ADDRESS.test(textOf(address) ?? ""))
      return { A: context.obj({ S: "URI", URI: this.#copier.copy(address) }) };
    const written = kind === "GoTo" ? at(holder, "A", "D") : at(holder, "Dest");
    const [page, ...view] = itemsOf(
      written instanceof PDFArray ? written : this.#named.get(destinationName(written) ?? ""),
    );
    const copy = this.#pages.get(page);
    const plain = view
      .slice(0, 5)
      .map((one) => (one instanceof PDFName || one instanceof PDFNumber ? one : PDFNull));
    return copy && { Dest: context.obj([copy, ...plain]) };
  }
}
