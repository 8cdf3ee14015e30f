import { Draft } from "../../../ooxml/draft.ts";
import { type Edit, replacing } from "../../../ooxml/edits.ts";
import { OfficePackage } from "../../../ooxml/package.ts";
import {
  ancestor,
  child,
  closeTag,
  descendants,
  openTag,
  outerXml,
  prefixOf,
  type XmlElement,
} from "../../../ooxml/xml.ts";

const ADDRESS = "https://paperline.invalid/run-";
const BREAK = /:br\s[^>]*:type=["'](?:page|column)/;
const NUMBER = /paperline\.invalid\/run-(\d+)/;

export const textRunsOf = (document: OfficePackage): XmlElement[] =>
  descendants(document.xml(document.mainPart), "w:r").filter((run) => child(run, "w:t")?.text);

/** Where a converter has put the body's text. */
export interface Layout {
  /** For each of `textRunsOf`, the pages that it starts and ends on, from 0. */
  pages: { first: number; last: number }[];
  total: number;
  /** The same for two versions only if they have the same text on each page. */
  key: string;
}

/** Converts a copy in which each run is a link, since every converter tells where its links lie. */
export async function layoutOf(
  version: Uint8Array,
  convert: (bytes: Uint8Array) => Promise<Uint8Array>,
): Promise<Layout> {
  const document = new OfficePackage(version);
  const runs = textRunsOf(document);
  const unlinked = descendants(document.xml(document.mainPart), "w:hyperlink").flatMap((link) => [
    replacing({ start: link.start, end: link.contentStart }, ""),
    replacing({ start: link.contentEnd, end: link.end }, ""),
  ]);
  const linked = runs.flatMap((run, index): Edit[] => {
    const w = prefixOf(run);
    const mark = (type: string): string => `<${w}r><${w}fldChar ${w}fldCharType="${type}"/></${w}r>`;
    const code = `<${w}r><${w}instrText>HYPERLINK "${ADDRESS}${index}"</${w}instrText></${w}r>`;
    const { start } = child(run, "w:t") as XmlElement;
    const since = Math.max(runs[index - 1]?.end ?? 0, ancestor(run, "w:p")?.start ?? 0);
    // LibreOffice loses a page break that a field follows.
    const filler = BREAK.test(run.source.slice(since, start)) ? `<${w}t>\u200B</${w}t>` : "";
    const opening = mark("begin") + code + mark("separate") + openTag(run) + outerXml(child(run, "w:rPr"));
    return [
      { start, end: start, xml: filler + closeTag(run) + opening },
      { start: run.end, end: run.end, xml: mark("end") },
    ];
  });
  const draft = new Draft(document);
  draft.editPart(document.mainPart, [...linked, ...unlinked]);
  const { linksByPage } = await import("../../../pdf/links.ts");
  const pdf = await convert(draft.toBytes());
  // A dry run's converter gives no pages.
  if (pdf.length === 0) return { pages: [], total: 0, key: "" };
  const numbers = (await linksByPage(pdf)).map((links) =>
    links.flatMap((link) => NUMBER.exec(link)?.[1] ?? []).map(Number),
  );
  const found = new Map<number, { first: number; last: number }>();
  for (const [page, onPage] of numbers.entries())
    for (const number of onPage) found.set(number, { first: found.get(number)?.first ?? page, last: page });
  let page = 0;
  const pages = runs.map((_, index) => {
    // Text that can be no link, as within some fields, lies with what comes before it.
    const own = found.get(index) ?? { first: page, last: page };
    page = own.last;
    return own;
  });
  // A link is listed once for each of its lines.
  return { pages, total: numbers.length, key: numbers.join(";") };
}
