import { Draft } from "../../../ooxml/draft.ts";
import { prepending } from "../../../ooxml/edits.ts";
import type { OfficePackage } from "../../../ooxml/package.ts";
import { child, descendants, outerXml, prefixOf, type XmlElement } from "../../../ooxml/xml.ts";
import { firstPast } from "../../../values/search.ts";
import { readInstruction } from "../merge-fields/instruction.ts";
import { fieldsInMainPart } from "../merge-fields/stories.ts";
import { type Field, kindOf } from "../merge-fields/tree.ts";
import { nameOf } from "./bookmarks.ts";
import { type Copy, copyFinder } from "./copies.ts";
import { paragraphsOf } from "./labels.ts";

const MARK = /<\?range (\S+?)\?>/g;
const SWITCHES: Record<string, string> = { TOC: "b", INDEX: "b", XE: "r" };

/** The bookmark that a table is limited to, or whose pages an entry of an index gives. */
export const rangeNameOf = (field: Field): string | undefined =>
  readInstruction(field)
    .switches.find(({ name }) => name === SWITCHES[kindOf(field)])
    ?.value.toLowerCase();

export const hasRangeMarks = (file: OfficePackage): boolean =>
  file.xml(file.mainPart).source.includes("<?range ");

/** A block may hide, repeat or part a bookmark's ends. So each paragraph within one is marked, and its copies with it. */
export function withRangeMarks(template: OfficePackage): OfficePackage {
  const names = new Set(fieldsInMainPart(template).flatMap((field) => rangeNameOf(field) ?? []));
  if (names.size === 0) return template;
  const root = template.xml(template.mainPart);
  const ends = new Map(descendants(root, "w:bookmarkEnd").map((one) => [one.attributes["w:id"], one.start]));
  const ranges = descendants(root, "w:bookmarkStart").filter((one) => names.has(nameOf(one)));
  const edits = paragraphsOf(root).flatMap((paragraph) => {
    const properties = child(paragraph, "w:pPr");
    // Word ends a bookmark of whole paragraphs at the start of the next.
    const firstRun = descendants(paragraph, "w:r")[0]?.start ?? Number.POSITIVE_INFINITY;
    const marks = ranges
      .filter(
        ({ start, attributes }) => start < paragraph.end && (ends.get(attributes["w:id"]) ?? 0) > firstRun,
      )
      .map((one) => `<?range ${encodeURIComponent(nameOf(one))}?>`)
      .join("");
    const tag = `${prefixOf(paragraph)}pPr`;
    return marks ? prepending(properties ?? paragraph, properties ? marks : `<${tag}>${marks}</${tag}>`) : [];
  });
  const draft = new Draft(template);
  draft.editPart(template.mainPart, edits);
  return draft.toPackage();
}

export function withoutRangeMarks(document: OfficePackage): OfficePackage {
  const draft = new Draft(document);
  draft.setPart(document.mainPart, document.text(document.mainPart).replace(MARK, ""));
  return draft.toPackage();
}

/** Gives the paragraphs of a field's bookmark, or undefined if it names none. Within a repeat, they are those of its own copy. */
export function rangeFinder(root: XmlElement): (field: Field) => XmlElement[] | undefined {
  const copiesOf = copyFinder(root);
  /** For each name: its paragraphs in each copy and, under undefined, in all. */
  const ranges = new Map<string, { blocks: Set<string>; within: Map<Copy | undefined, XmlElement[]> }>();
  for (const paragraph of root.source.includes("<?range ") ? paragraphsOf(root) : []) {
    for (const [, name = ""] of outerXml(child(paragraph, "w:pPr")).matchAll(MARK)) {
      const range = ranges.get(name) ?? { blocks: new Set(), within: new Map() };
      ranges.set(name, range);
      for (const copy of [undefined, ...copiesOf(paragraph)]) {
        if (copy) range.blocks.add(copy.block);
        if (!range.within.get(copy)?.push(paragraph)) range.within.set(copy, [paragraph]);
      }
    }
  }
  return (field) => {
    const name = rangeNameOf(field);
    if (name === undefined) return undefined;
    const range = ranges.get(encodeURIComponent(name));
    const copy = copiesOf(field.marks[0].element).findLast(({ block }) => range?.blocks.has(block));
    return range?.within.get(copy) ?? [];
  };
}

/** Whether an element lies in one of these paragraphs, which are in their order. */
export function liesIn(paragraphs: readonly XmlElement[], { start }: XmlElement): boolean {
  return (paragraphs[firstPast(paragraphs, ({ end }) => end > start)]?.start ?? start + 1) <= start;
}
