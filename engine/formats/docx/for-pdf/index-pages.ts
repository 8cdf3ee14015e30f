import { Draft } from "../../../ooxml/draft.ts";
import { replacing } from "../../../ooxml/edits.ts";
import { OfficePackage } from "../../../ooxml/package.ts";
import { ancestor, descendants, type XmlElement } from "../../../ooxml/xml.ts";
import { firstPast } from "../../../values/search.ts";
import { ENTRY_MARK } from "../numbers/entry-writer.ts";
import { layoutOf, textRunsOf } from "./probe.ts";

/** An index that gets shorter may move the text after it. */
const MOST_TRIES = 3;

const anchorOf = (link: XmlElement | undefined): string | undefined => {
  const anchor = link?.attributes["w:anchor"];
  return anchor?.startsWith(ENTRY_MARK) ? anchor : undefined;
};

/** A term's pages are links that follow each other, each with its separator. */
const pageListsIn = (root: XmlElement): XmlElement[][] =>
  descendants(root, "w:p").flatMap(({ children }) => {
    const lists: XmlElement[][] = [[]];
    for (const one of children) {
      if (anchorOf(one)) lists.at(-1)?.push(one);
      else lists.push([]);
    }
    return lists.filter(({ length }) => length > 1);
  });

/** By the name of each bookmark. It lies with the text before it in its paragraph, or else with that after it. */
async function pagesOfBookmarks(
  version: Uint8Array,
  convert: (bytes: Uint8Array) => Promise<Uint8Array>,
): Promise<Map<string | undefined, number | undefined>> {
  const document = new OfficePackage(version);
  const [runs, { pages }] = [textRunsOf(document), await layoutOf(version, convert)];
  return new Map(
    descendants(document.xml(document.mainPart), "w:bookmarkStart").map((bookmark) => {
      const { attributes, start } = bookmark;
      const next = firstPast(runs, (run) => run.start > start);
      const before = runs[next - 1];
      const follows =
        before &&
        before.start > (ancestor(bookmark, "w:p")?.start ?? start) &&
        !/"page"/.test(before.source.slice(before.start, start));
      return [attributes["w:name"], follows ? pages[next - 1]?.last : pages[next]?.first];
    }),
  );
}

/** The document with each page named once for a term of an index. `versionOf` gives the file to convert for one. */
export async function withoutRepeatedPages(
  document: OfficePackage,
  versionOf: (document: OfficePackage) => Uint8Array,
  convert: (bytes: Uint8Array) => Promise<Uint8Array>,
): Promise<OfficePackage> {
  const root = document.xml(document.mainPart);
  const lists = pageListsIn(root);
  if (lists.length === 0) return document;
  const lastMark = descendants(root, "w:bookmarkStart").findLast(({ attributes }) =>
    attributes["w:name"]?.startsWith(ENTRY_MARK),
  );
  const mayMove = (lastMark?.start ?? 0) > (lists[0]?.[0]?.start ?? 0);
  let [shorter, key] = [document, ""];
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const pages = await pagesOfBookmarks(versionOf(shorter), convert);
    const repeated = lists.flatMap((links) => {
      let highest = -1;
      return links.filter((link) => {
        const [page, before] = [pages.get(anchorOf(link)), highest];
        highest = Math.max(highest, page ?? -1);
        return page !== undefined && page <= before;
      });
    });
    if (repeated.map(({ start }) => start).join() === key) return shorter;
    key = repeated.map(({ start }) => start).join();
    const draft = new Draft(document);
    draft.editPart(
      document.mainPart,
      repeated.map((link) => replacing(link, "")),
    );
    shorter = draft.toPackage();
    if (!mayMove) return shorter;
  }
  // To name a page twice is better than to leave one out.
  return document;
}
