import { PDFDict, PDFName, type PDFRef, PDFString } from "@cantoo/pdf-lib";
import { at, inherited, lineOf } from "../../../pdf/objects.ts";
import type { PdfFile } from "../file/open.ts";
import type { Page } from "../file/pages.ts";
import { Copier } from "./copier.ts";
import { Navigation } from "./navigation.ts";

export interface CopiedPage {
  ref: PDFRef;
  annotate(annotation: PDFRef): void;
  /** Draws a form XObject over all that the page has so far. */
  cover(form: PDFRef): void;
}

/** What a template shows, without its form, in a file of its own. */
export interface Copy {
  copier: Copier;
  catalog: PDFDict;
  pages: CopiedPage[];
}

/** The tags for screen readers stay behind too: they know nothing of the values, which would go unread. */
export function copyOf(file: PdfFile, pages: readonly Page[]): Copy {
  const copier = new Copier(file.context);
  const { context } = copier;
  const tree = context.nextRef();
  const refs = new Map(pages.map(({ dict }) => [dict, context.nextRef()]));
  const navigation = new Navigation(copier, file.catalog, refs);
  const streamOf = (operators: string): PDFRef => context.register(context.stream(operators));
  const dictAt = (outer: PDFDict, key: string): PDFDict => {
    if (!(at(outer, key) instanceof PDFDict)) outer.set(PDFName.of(key), context.obj({}));
    return at(outer, key) as PDFDict;
  };

  const copies = pages.map(({ dict, mediaBox, contents, unbalanced }): CopiedPage => {
    const line = lineOf(dict);
    const Annots = context.obj(navigation.linksOf(dict));
    // Whatever state the page's content ends in, what follows starts afresh.
    const Contents = context.obj([
      streamOf("q\n".repeat(unbalanced.restores + 1)),
      ...contents.map((stream) => copier.copy(stream)),
      streamOf("\nQ".repeat(unbalanced.saves + 1)),
    ]);
    const page = context.obj({
      Type: "Page",
      Parent: tree,
      MediaBox: [...mediaBox],
      ...Object.fromEntries(
        ["Resources", "CropBox", "Rotate"].map((key) => [key, copier.copy(inherited(line, key))]),
      ),
      ...copier.pick(dict, "BleedBox TrimBox ArtBox UserUnit Group"),
      Contents,
      Annots,
    });
    const ref = refs.get(dict) as PDFRef;
    context.assign(ref, page);
    const resources = dictAt(page, "Resources");
    return {
      ref,
      annotate: (annotation) => Annots.push(annotation),
      cover(form) {
        const forms = dictAt(resources, "XObject");
        let name = `Paperline${form.objectNumber}`;
        while (at(forms, name)) name += "x";
        forms.set(PDFName.of(name), form);
        Contents.push(streamOf(`\n/${name} Do`));
      },
    };
  });

  context.assign(tree, context.obj({ Type: "Pages", Count: pages.length, Kids: [...refs.values()] }));
  const catalog = context.obj({
    Type: "Catalog",
    Pages: tree,
    Outlines: navigation.outlineOf(at(file.catalog, "Outlines")),
    ...copier.pick(file.catalog, "OCProperties OutputIntents Lang PageLabels PageLayout"),
    ViewerPreferences: copier.pick(at(file.catalog, "ViewerPreferences"), "Direction Duplex PrintScaling"),
  });
  context.trailerInfo.Root = context.register(catalog);
  context.trailerInfo.Info = context.register(context.obj({ Producer: PDFString.of("Paperline") }));
  return { copier, catalog, pages: copies };
}
