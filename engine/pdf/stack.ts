import { type PDFDocument, PDFHexString, type PDFPage } from "@cantoo/pdf-lib";
import { mistake, ProblemError } from "../../schemas/problem.ts";
import { copierOf, copyPages } from "./copy-pages.ts";
import { loadPdf } from "./load.ts";
import { flattenFields, pageAsForm } from "./page-form.ts";
import type { PageSize, SheetLayout } from "./sheet-layout.ts";
import { Sheets } from "./sheets.ts";
import { PdfWriter, reference } from "./writer.ts";

/** A stack is held in memory, and twice while it is finished. */
const MAX_STACK_BYTES = 400_000_000;

export interface StackOptions {
  title: string;
  /** Follows each document of an odd number of pages with a blank one, so that no two share a sheet. */
  duplex?: boolean;
  /** Puts several pages on each sheet, as labels. */
  layout?: SheetLayout | undefined;
  maxBytes?: number;
}

export interface PartOptions {
  password?: string | undefined;
  /** Its pages are no labels, and follow the sheets as they are. */
  isWhole?: boolean;
}

/** The stack is as it was, and can go on with other documents. */
export class UnreadablePdf extends ProblemError {
  constructor(place: string, options?: ErrorOptions) {
    super(
      {
        place,
        cause: "Its PDF is damaged or locked with a password.",
        fix: "Leave it out, or make it again.",
      },
      options,
    );
  }
}

const text = (value: string): string => PDFHexString.fromText(value).toString();

function sizeOf(page: PDFPage): PageSize {
  const { width, height } = page.getSize();
  return page.getRotation().angle % 180 === 0 ? { width, height } : { width: height, height: width };
}

/** Joins any PDFs, one at a time, with a bookmark each. What several of them hold is kept once. */
export class PdfStack {
  /** Of the sheets, or else of the last page so far. */
  pageSize: PageSize | undefined;
  readonly #options: StackOptions;
  readonly #writer = new PdfWriter();
  readonly #tree = this.#writer.reserve();
  readonly #sheets: Sheets | undefined;
  readonly #pages: number[] = [];
  readonly #bookmarks: { title: string; page: number }[] = [];

  constructor(options: StackOptions) {
    const { layout, duplex } = options;
    this.#options = options;
    this.#sheets = layout && new Sheets(layout, this.#writer, duplex);
    this.pageSize = layout;
  }

  /** Of the label that had to shrink most for its sheet. */
  get smallestScale(): number {
    return this.#sheets?.smallestScale ?? 1;
  }

  async add(pdf: Uint8Array, bookmark: string, { password, isWhole }: PartOptions = {}): Promise<void> {
    const { maxBytes = MAX_STACK_BYTES } = this.#options;
    const sheets = isWhole ? undefined : this.#sheets;
    const page = await loadPdf(pdf, password)
      .then((document) => (sheets ? this.#addLabels(document, sheets) : this.#addPages(document)))
      .catch((cause) => Promise.reject(new UnreadablePdf(bookmark, { cause })));
    if (this.#writer.size > maxBytes) {
      throw mistake(
        `The documents together are larger than the limit of ${maxBytes / 1e6} MB for one PDF.`,
        "Print them from their own files, and use smaller pictures or fewer records next time.",
      );
    }
    this.#bookmarks.push({ title: bookmark, page });
  }

  /** Once, after at least one document. */
  finish(): Uint8Array {
    const writer = this.#writer;
    const pages = [...(this.#sheets?.write(this.#tree) ?? []), ...this.#pages];
    writer.write(this.#tree, `<</Type/Pages/Count ${pages.length}/Kids[${pages.map(reference).join(" ")}]>>`);
    const outline = `/Outlines ${reference(this.#outline())}/PageMode/UseOutlines`;
    // Fitting a sheet to the printer's margins would move every label off its place.
    const printing = this.#sheets ? "/ViewerPreferences<</PrintScaling/None>>" : "";
    const catalog = writer.share(`<</Type/Catalog/Pages ${reference(this.#tree)}${outline}${printing}>>`);
    const info = writer.share(`<</Title${text(this.#options.title)}/Producer(Paperline)>>`);
    return writer.finish(`/Root ${reference(catalog)}/Info ${reference(info)}`);
  }

  /** Gives the page on which the document starts, as `#addLabels` does. */
  #addPages(document: PDFDocument): number {
    const size = sizeOf(document.getPage(document.getPageCount() - 1));
    for (const page of document.getPages()) flattenFields(page);
    const pages = copyPages(document, this.#writer, this.#tree);
    if (this.#options.duplex && pages.length % 2 === 1) pages.push(this.#blankPage(size));
    this.pageSize = size;
    for (const page of pages) this.#pages.push(page);
    return pages[0] as number;
  }

  #addLabels(document: PDFDocument, sheets: Sheets): number {
    const { numberOf } = copierOf(document, this.#writer);
    const forms = document.getPages().map(pageAsForm);
    if (forms.length === 0 || !forms.every(({ width, height }) => width > 0 && height > 0))
      throw new RangeError("It has no page, or one without a size.");
    return sheets.add(forms.map(({ ref, ...size }) => ({ ...size, number: numberOf(ref) })));
  }

  #blankPage({ width, height }: PageSize): number {
    const body = `<</Type/Page/Parent ${reference(this.#tree)}/MediaBox[0 0 ${width} ${height}]/Resources<<>>>>`;
    return this.#writer.write(this.#writer.reserve(), body);
  }

  #outline(): number {
    const writer = this.#writer;
    const root = writer.reserve();
    const items = this.#bookmarks.map(() => writer.reserve());
    const link = (key: string, number: number | undefined): string =>
      number ? `/${key} ${reference(number)}` : "";
    for (const [index, { title, page }] of this.#bookmarks.entries()) {
      const links = link("Parent", root) + link("Prev", items[index - 1]) + link("Next", items[index + 1]);
      writer.write(items[index] as number, `<</Title${text(title)}${links}/Dest[${reference(page)}/Fit]>>`);
    }
    const ends = link("First", items[0]) + link("Last", items.at(-1));
    return writer.write(root, `<</Type/Outlines${ends}/Count ${items.length}>>`);
  }
}
