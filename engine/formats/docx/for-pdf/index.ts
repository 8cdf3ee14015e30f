import { createHash } from "node:crypto";
import { mistake } from "../../../../schemas/problem.ts";
import { Draft } from "../../../ooxml/draft.ts";
import { OfficePackage } from "../../../ooxml/package.ts";
import { ancestor, child, descendants } from "../../../ooxml/xml.ts";
import { readInstruction } from "../merge-fields/instruction.ts";
import { drop, replaceField } from "../merge-fields/output.ts";
import { refusal } from "../merge-fields/refusals.ts";
import { allItems, isRunningHead, withStories } from "../merge-fields/stories.ts";
import {
  atomsOf,
  codeOf,
  type Field,
  fieldsOf,
  type Item,
  isField,
  kindOf,
  shownBy,
} from "../merge-fields/tree.ts";
import { ENTRY_MARK } from "../numbers/entry-writer.ts";
import { withoutRepeatedPages } from "./index-pages.ts";
import { isPageSum, type Pages, requireOneLine, settle } from "./page-fields.ts";
import { isPlain, PLAIN_FILES } from "./plain.ts";
import { layoutOf } from "./probe.ts";
import { type Heads, RunningHeads } from "./running-heads.ts";

const MOST_CONVERSIONS = 30;

/** Converters get these wrong, and what the document shows for them is right. */
function isShownRight(field: Field): boolean {
  const kind = kindOf(field);
  // Without its table around it, an entry's page is worked out like any other reference's.
  if (kind === "TOC")
    return shownBy(field)
      ? atomsOf(field.result).some(({ element }) =>
          ancestor(element, "w:hyperlink")?.attributes["w:anchor"]?.startsWith(ENTRY_MARK),
        )
      : readInstruction(field).switches.some(({ name }) => /^[abfl]$/.test(name));
  if (kind === "SEQ") return readInstruction(field).switches.some(({ name }) => /^[srch]$/.test(name));
  return /^(?:IF|INDEX|NUMWORDS|NUMCHARS)$/.test(kind);
}

/**
 * Converters cannot work out an `IF` about pages, or a header's `STYLEREF`. So the document is converted once for each text that such fields
 * give, and each page is taken from the PDF that is right for it.
 */
export async function wordToPdf(
  bytes: Uint8Array,
  convert: (bytes: Uint8Array) => Promise<Uint8Array>,
): Promise<Uint8Array> {
  if (PLAIN_FILES.has(bytes)) return convert(bytes);
  const document = new OfficePackage(bytes);
  if (isPlain(document)) return convert(bytes);
  const all = fieldsOf(allItems(document));
  const mayRefresh = all.some((field) => kindOf(field) === "TOC" && !isShownRight(field));
  const barCode = all.find((field) => kindOf(field) === "DISPLAYBARCODE");
  if (barCode)
    throw refusal(
      barCode,
      "is a kind of bar code that a PDF would leave out.",
      "Change its kind to QR, paste it as a picture, or send the .docx.",
    );
  const sections = descendants(document.xml(document.mainPart), "w:sectPr");
  const [start, ...restarts] = sections.map((one) => child(one, "w:pgNumType")?.attributes["w:start"]);

  function versionOf(source: OfficePackage, index: number, total: number, heads: Heads): Uint8Array {
    const visit = (items: readonly Item[]): void => {
      for (const field of items.filter((item): item is Field => isField(item) && item.isClosed)) {
        const isInMargin = !!ancestor(field.marks[0].element, "w:hdr", "w:ftr");
        const isKnown = total === 1 || (isInMargin && !restarts.some(Boolean));
        const pages: Pages = {
          PAGE: isKnown ? Number(start ?? 1) + index : undefined,
          NUMPAGES: total,
          SECTIONPAGES: total === 1 || sections.length <= 1 ? total : undefined,
        };
        const head = isRunningHead(field) ? heads.get(codeOf(field)) : undefined;
        if (head !== undefined) replaceField(field, head);
        // LibreOffice loses bookmarks and page breaks beside these marks.
        else if (kindOf(field) === "XE" || (kindOf(field) === "TC" && !mayRefresh)) drop([field]);
        else if (isPageSum(field)) settle(field, pages);
        else if (kindOf(field) === "SECTIONPAGES" && pages.SECTIONPAGES) replaceField(field, `${total}`);
        else {
          if (isShownRight(field)) drop([...field.marks, ...field.code]);
          visit(field.result);
        }
      }
    };
    return new Draft(withStories(source, visit)).toBytes();
  }

  const firstHeads = new RunningHeads(document).on(0, undefined);
  const indexed = await withoutRepeatedPages(document, (one) => versionOf(one, 0, 1, firstHeads), convert);
  const runningHeads = new RunningHeads(indexed);
  const versionFor = (index: number, total: number, heads: Heads): Uint8Array =>
    versionOf(indexed, index, total, heads);

  const pdfs = new Map<string, Uint8Array>();
  const keyOf = (version: Uint8Array): string => createHash("sha256").update(version).digest("base64");
  async function pdfOf(version: Uint8Array): Promise<Uint8Array> {
    if (pdfs.size >= MOST_CONVERSIONS) throw uneven();
    const pdf = pdfs.get(keyOf(version)) ?? (await convert(version));
    pdfs.set(keyOf(version), pdf);
    return pdf;
  }

  const [shortest, longest] = runningHeads.extremes;
  const first = await pdfOf(versionFor(0, 1, runningHeads.on(0, undefined)));
  const fields = all.filter((one) => isPageSum(one) || kindOf(one) === "SECTIONPAGES");
  // A dry run's converter gives no pages to count.
  if ((fields.length === 0 && !runningHeads.vary) || first.length === 0) return first;
  const { countPages, pickPages } = await import("../../../pdf/pick-pages.ts");
  let total = await countPages(first);
  // A footer that shows only on longer documents may itself add a page.
  if (total > 1) total = await countPages(await pdfOf(versionFor(0, total, runningHeads.on(0, undefined))));
  const layout =
    runningHeads.vary && total > 1 ? await layoutOf(versionFor(0, total, longest), convert) : undefined;
  if (layout && layout.total !== total) throw uneven();
  const sources: Uint8Array[] = [];
  let last = "";
  for (let index = 0; index < total; index++) {
    const heads = runningHeads.on(index, layout);
    const key = JSON.stringify([...heads.values(), fields.length > 0 && index]);
    sources.push((key === last && sources.at(-1)) || (await pdfOf(versionFor(index, total, heads))));
    last = key;
  }
  if (new Set(sources).size > 1) {
    fields.forEach(requireOneLine);
    // A header that takes another line on some pages would have lines of the body lost or shown twice.
    if (layout && layout.key !== (await layoutOf(versionFor(0, total, shortest), convert)).key)
      throw uneven();
  }
  const pdf = await pickPages(sources);
  if (!pdf) throw uneven();
  return pdf;
}

const uneven = (): Error =>
  mistake(
    "Word's fields that differ from page to page, such as IF and STYLEREF, change this document too much for a PDF to show them.",
    "Keep their text to one line, give it a section or a first page of its own, or send the .docx.",
  );
