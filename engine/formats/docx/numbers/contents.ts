import { Draft } from "../../../ooxml/draft.ts";
import { type Edit, replacing, without } from "../../../ooxml/edits.ts";
import type { OfficePackage } from "../../../ooxml/package.ts";
import {
  child,
  childrenNamed,
  descendants,
  outerXml,
  prefixOf,
  type XmlElement,
} from "../../../ooxml/xml.ts";
import { escapeAttribute } from "../../../splice/escape.ts";
import { codeOf, type Field, isField, kindOf } from "../merge-fields/tree.ts";
import { storyParts } from "../rewrite.ts";
import { type Contents, contentsIn, remadeContents } from "./contents-entries.ts";
import { switchesOf } from "./entries.ts";
import { EntryWriter, type Look } from "./entry-writer.ts";
import { Headings } from "./headings.ts";
import { rangeNameOf } from "./ranges.ts";
import { paragraphOf } from "./references.ts";

const INDENT_TWIPS = 220;
const COLUMN_GAP_TWIPS = 720;

/** For each table, the looks that the template gives its levels. */
export type Looks = readonly { code: string; byLevel: Map<number | undefined, Look> }[];

export function looksIn(template: OfficePackage): Looks {
  const bookmarks = descendants(template.xml(template.mainPart), "w:bookmarkStart");
  const marked = new Map(bookmarks.map((one) => [one.attributes["w:name"], paragraphOf(one)]));
  const headings = new Headings(template);
  return remadeContents(template).map(({ field, paragraphs, entries }) => {
    const byLevel = new Map<number | undefined, Look>();
    for (const paragraph of paragraphs.toReversed()) {
      const target = marked.get(/(?:anchor="|PAGEREF\s+)([^"\s<]+)/.exec(outerXml(paragraph))?.[1]);
      const named = /^(?:toc|index) (\d|heading)$/.exec(headings.styleOf(paragraph))?.[1];
      const level = named
        ? Number(named) || 0
        : entries.find((one) => target && one.target?.paragraph === target)?.level;
      const properties = child(paragraph, "w:pPr");
      const run = child(descendants(paragraph, "w:t")[0]?.parent, "w:rPr");
      if (!properties || descendants(paragraph, "w:t").length === 0) continue;
      byLevel.set(level, {
        paragraph: without(properties, childrenNamed(properties, "w:sectPr")),
        // Word shows the style Hyperlink on no entry, but other programs would.
        run: run?.children.filter(({ name }) => name !== "w:rStyle" && name !== "w:webHidden") ?? [],
        isTabbed: descendants(paragraph, "w:tab").filter(({ parent }) => parent?.name === "w:r").length > 1,
      });
    }
    return { code: codeOf(field), byLevel };
  });
}

/** For a level that the template's table has no entry of. */
function usualLook(document: OfficePackage, table: Field, level: number): Look {
  const kind = kindOf(table);
  const columns = (kind === "INDEX" && Number(switchesOf(table).get("c"))) || 1;
  const root = document.xml(document.mainPart);
  const w = prefixOf(root);
  const section = child(child(root, "w:body"), "w:sectPr");
  const { "w:left": left = 1440, "w:right": right = 1440 } = child(section, "w:pgMar")?.attributes ?? {};
  const between =
    Number(child(section, "w:pgSz")?.attributes["w:w"] ?? 12_240) - Number(left) - Number(right);
  const width = Math.round((between + COLUMN_GAP_TWIPS) / columns - COLUMN_GAP_TWIPS);
  const tabs = `<${w}tabs><${w}tab ${w}val="right" ${w}leader="dot" ${w}pos="${width || 9000}"/></${w}tabs>`;
  const style = new Headings(document).idOf(`${kind.toLowerCase()} ${level || "heading"}`);
  const properties = style
    ? `<${w}pStyle ${w}val="${escapeAttribute(style)}"/>${tabs}`
    : `${tabs}<${w}ind ${w}left="${Math.max(0, level - 1) * INDENT_TWIPS}"/>`;
  return { paragraph: `<${w}pPr>${properties}</${w}pPr>`, run: [], isTabbed: false };
}

/** With its tabs, which an index takes for separators. */
const exactCodeOf = ({ code }: Field): string =>
  code
    .map((item) => (isField(item) ? "" : item.element.name === "w:tab" ? "\t" : item.text))
    .join("")
    .trim();

/** Makes each table anew from the document's own headings, captions or marks. Only a layout can tell their pages. */
export function withRightContents(document: OfficePackage, looks: Looks): OfficePackage {
  const roots = new Map(storyParts(document).map((part) => [part, document.xml(part)]));
  const writer = new EntryWriter([...roots.values()]);
  const { w } = writer;

  /** A block may have changed what a table's bookmark holds. So that Word lists the same, it gets one around its entries. */
  function codeFor({ field, entries, paragraphs: [first] }: Contents): { code: string; marks: string } {
    const code = exactCodeOf(field);
    if (rangeNameOf(field) === undefined) return { code, marks: "" };
    const spots = entries
      .flatMap(
        ({ target, parts }) => target ?? parts.flatMap((part) => (typeof part === "string" ? [] : part.spot)),
      )
      .filter(({ paragraph }) => paragraph.source === first?.source)
      .sort((one, other) => one.at - other.at);
    const { name, marks } = writer.range(spots[0]?.paragraph, spots.at(-1)?.paragraph);
    return { code: code.replace(/\\b\s*(?:"[^"]*"|[^\s\\]*)/i, `\\b ${name}`), marks };
  }

  function tableEdit(table: Contents): Edit {
    const { field, paragraphs, entries } = table;
    const [first, last] = [paragraphs[0], paragraphs.at(-1)] as [XmlElement, XmlElement];
    const [begin, end] = [field.marks[0].element, field.marks.at(-1)?.element ?? last];
    const byLevel = looks.find(({ code }) => code === codeOf(field))?.byLevel ?? new Map();
    const emptyLike = (paragraph: XmlElement) => ({
      properties: outerXml(child(paragraph, "w:pPr")),
      xml: "",
    });
    // An index in columns is a section, and begins by ending the one before it.
    const breaks = paragraphs.slice(0, -1).filter((one) => descendants(one, "w:sectPr").length > 0);
    const lines = [
      ...breaks.filter((one) => one === first).map(emptyLike),
      ...entries.map((entry) => {
        const look: Look = byLevel.get(entry.level) ?? usualLook(document, field, entry.level);
        byLevel.set(entry.level, look);
        return { properties: look.paragraph, xml: writer.entry(entry, look) };
      }),
      ...breaks.filter((one) => one !== first).map(emptyLike),
    ];
    // The last paragraph may go on with other text, or end a section.
    const after = last.children.filter(({ start }) => start > end.start);
    const isOwnLine = first === last || descendants(last, "w:t").some(({ start }) => start < end.start);
    if (!isOwnLine || lines.length === 0 || breaks.length > 0 || descendants(last, "w:sectPr").length > 0)
      lines.push(emptyLike(last));
    const before = first.children.filter((one) => one.name !== "w:pPr" && one.end <= begin.start);
    const markers = (first.parent?.children ?? [])
      .flatMap((one) => (one.start >= first.start && one.end <= last.end ? [one, ...one.children] : []))
      .filter(
        ({ name, start }) => /^w:(?:bookmark|perm)/.test(name) && start > begin.start && start < end.start,
      );
    const { code, marks } = codeFor(table);
    const head =
      [...before, ...markers].map(outerXml).join("") + marks + writer.opening(code, ` ${w}dirty="true"`);
    const tail = writer.mark("end") + after.map(outerXml).join("");
    const xml = lines.map(
      ({ properties, xml }, index) =>
        `<${w}p>${properties}${index === 0 ? head : ""}${xml}${index === lines.length - 1 ? tail : ""}</${w}p>`,
    );
    return replacing({ start: first.start, end: last.end }, xml.join(""));
  }

  const tables = contentsIn(document)
    .filter(({ field }) => looks.some(({ code }) => code === codeOf(field)))
    .map(tableEdit);
  const draft = new Draft(document);
  for (const [part, root] of roots) {
    const edits = [...(part === document.mainPart ? tables : []), ...writer.bookmarksIn(root)];
    if (edits.length > 0) draft.editPart(part, edits);
  }
  return draft.toPackage();
}
