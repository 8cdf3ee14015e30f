import type { OfficePackage } from "../../../ooxml/package.ts";
import { ancestor, descendants, type XmlElement } from "../../../ooxml/xml.ts";
import { storiesIn } from "../merge-fields/stories.ts";
import { type Field, fieldsOf, readItems } from "../merge-fields/tree.ts";
import { stylesOf } from "../styles.ts";
import {
  type Entry,
  endOf,
  markedText,
  marksFor,
  type Page,
  pagesFor,
  spotOf,
  startOf,
  switchesOf,
} from "./entries.ts";
import { liesIn } from "./ranges.ts";

interface Term {
  text: string;
  sortKey: string;
  pages: (string | Page)[];
  /** Such as "See Wages". */
  references: Set<string>;
  terms: Map<string, Term>;
}

const termOf = (text: string, sortKey = text): Term => ({
  text,
  sortKey,
  pages: [],
  references: new Set(),
  terms: new Map(),
});

const plain = (text: string): string => text.replace(/\\([:;])/g, "$1").trim();

function collatorFor(
  paragraph: XmlElement,
  document: OfficePackage,
  options?: Intl.CollatorOptions,
): Intl.Collator {
  const mentions = stylesOf(document).ofRun("w:lang", undefined, paragraph);
  const [language = ""] = mentions.flatMap(({ attributes }) => attributes["w:val"] ?? []);
  return new Intl.Collator([...(/^[a-z]{2,3}\b/i.exec(language) ?? []), "en"], options);
}

/** The `XE` fields of an index, each with what stands on its page: for one in a footnote, that note's mark. */
function marksOf(index: Field, fields: readonly Field[], document: OfficePackage): [Field, XmlElement][] {
  const inNotes = document
    .partsOf(document.mainPart, "footnotes", "endnotes")
    .flatMap((part) => fieldsOf(storiesIn(document.xml(part)).flatMap(readItems)));
  const references = new Map(
    descendants(document.xml(document.mainPart), "w:footnoteReference").map((one) => [
      one.attributes["w:id"],
      one,
    ]),
  );
  const orderOf = (element: XmlElement): number =>
    ancestor(element, "w:endnote") ? Number.MAX_SAFE_INTEGER : element.start;
  return marksFor(index, [...fields, ...inNotes], "XE", "I")
    .flatMap((field): [Field, XmlElement][] => {
      const note = ancestor(field.marks[0].element, "w:footnote");
      const element = note ? references.get(note.attributes["w:id"]) : field.marks[0].element;
      return element ? [[field, element]] : [];
    })
    .sort(([, one], [, other]) => orderOf(one) - orderOf(other));
}

/** By ECMA-376 part 1, sections 17.16.5.29 and 17.16.5.72. */
export function indexEntries(
  index: Field,
  document: OfficePackage,
  { fields, rangeOf }: { fields: readonly Field[]; rangeOf(field: Field): XmlElement[] | undefined },
): Entry[] {
  const switches = switchesOf(index);
  const [limit, pageAt] = [rangeOf(index), pagesFor(index, fields)];
  const top = termOf("");
  for (const [field, element] of marksOf(index, fields, document)) {
    if (limit && !liesIn(limit, element)) continue;
    let term = top;
    for (const level of markedText(field).split(/(?<!\\):/)) {
      const [text = "", sortKey] = level.split(/(?<!\\);/).map(plain);
      if (!text) continue;
      if (!term.terms.has(text)) term.terms.set(text, termOf(text, sortKey || text));
      term = term.terms.get(text) as Term;
    }
    const own = switchesOf(field);
    const emphasis = (["b", "i"] as const).filter((name) => own.has(name));
    const range = rangeOf(field);
    const [first, last] = [range?.[0], range?.at(-1)];
    const separator = term.pages.length > 0 ? (switches.get("l") ?? ", ") : undefined;
    if (own.has("t")) term.references.add(own.get("t") ?? "");
    else if (first && last) {
      const end = pageAt(endOf(last));
      term.pages.push(
        separator ?? "",
        { ...pageAt(startOf(first)), emphasis },
        { ...end, emphasis, separator: switches.get("g") ?? "–" },
      );
    } else
      term.pages.push({
        ...pageAt(spotOf(element)),
        emphasis,
        ...(separator !== undefined && { separator }),
      });
  }

  const { paragraph } = spotOf(index.marks[0].element);
  const { compare } = collatorFor(paragraph, document);
  const sorted = ({ terms }: Term): Term[] =>
    [...terms.values()].sort((one, other) => compare(one.sortKey, other.sortKey));
  const partsOf = ({ text, pages, references }: Term): Entry["parts"] => [
    text,
    ...(pages.length > 0 ? [switches.get("e") ?? ", ", ...pages] : []),
    ...[...references].map((one) => (switches.get("k") ?? ". ") + one),
  ];
  const runIn = (term: Term): Entry["parts"] => [
    ...partsOf(term),
    ...sorted(term).flatMap((one, at) => [at > 0 ? "; " : ": ", ...runIn(one)]),
  ];
  const linesOf = (term: Term, level: number): Entry[] =>
    switches.has("r")
      ? [{ level, number: "", parts: runIn(term) }]
      : [
          { level, number: "", parts: partsOf(term) },
          ...sorted(term).flatMap((one) => linesOf(one, level + 1)),
        ];

  const letters = collatorFor(paragraph, document, { sensitivity: "base" });
  const [from, to] = switches.get("p")?.match(/\p{L}/gu) ?? [];
  let previous: string | undefined;
  return sorted(top).flatMap((term) => {
    const initial = /^\p{L}/u.exec(term.sortKey)?.[0].toUpperCase() ?? "#";
    // É stands under E, but Ä under A only in some languages.
    const [base = initial] = initial.normalize("NFD");
    const letter = letters.compare(base, initial) === 0 ? base : initial;
    if (from && (letters.compare(letter, from) < 0 || letters.compare(letter, to ?? from) > 0)) return [];
    const heading = letter !== previous && switches.get("h")?.replace(/\p{L}/gu, letter);
    previous = letter;
    return [...(heading ? [{ level: 0, number: "", parts: [heading] }] : []), ...linesOf(term, 1)];
  });
}
