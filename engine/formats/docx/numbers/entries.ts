import { ancestor, child, descendants, type XmlElement } from "../../../ooxml/xml.ts";
import { firstPast } from "../../../values/search.ts";
import { readInstruction } from "../merge-fields/instruction.ts";
import { type Field, kindOf, shownBy } from "../merge-fields/tree.ts";

/** A place in a part's source, between the runs of a paragraph. */
export interface Spot {
  paragraph: XmlElement;
  at: number;
}

/** The number of a spot's page. */
export interface Page {
  spot: Spot;
  /** Set if it follows another page of the same term, and goes with this separator where both are one. */
  separator?: string;
  /** A chapter's number. */
  prefix: string;
  emphasis?: ("b" | "i")[];
}

/** A line of a table of contents or of an index. */
export interface Entry {
  /** 0 for a letter that divides an index. */
  level: number;
  number: string;
  parts: (string | Page)[];
  /** What the whole line links to. */
  target?: Spot;
}

/** Right after a page break, LibreOffice takes a bookmark to be on the page before. So it moves on, past some text. */
function pastBreak(paragraph: XmlElement, at: number): Spot {
  const pieces = descendants(paragraph, "w:t", "w:br").filter(
    ({ name, attributes }) => name === "w:t" || attributes["w:type"] === "page",
  );
  const next = firstPast(pieces, ({ start }) => start > at);
  const text =
    (pieces[next - 1] ?? pieces[0])?.name === "w:br" && pieces.slice(next).find(({ name }) => name === "w:t");
  return { paragraph, at: text ? (text.parent?.end ?? at) : at };
}

export const insideOf = (paragraph: XmlElement): number =>
  child(paragraph, "w:pPr")?.end ?? paragraph.contentStart;

export const startOf = (paragraph: XmlElement): Spot => pastBreak(paragraph, insideOf(paragraph));

/** After its last text. */
export const endOf = (paragraph: XmlElement): Spot => ({
  paragraph,
  at: paragraph.children.findLast((one) => descendants(one, "w:t").length > 0)?.end ?? paragraph.contentEnd,
});

export function spotOf(element: XmlElement): Spot {
  const paragraph = ancestor(element, "w:p") ?? element;
  return pastBreak(paragraph, (element.parent?.name === "w:r" ? element.parent : element).start);
}

export const switchesOf = (field: Field): Map<string, string> =>
  new Map(
    readInstruction(field).switches.map(({ name, items }) => [
      name,
      items.map((item) => ("marks" in item ? "" : item.element.name === "w:tab" ? "\t" : item.text)).join(""),
    ]),
  );

/** What an `XE` or `TC` field says. */
export const markedText = (field: Field): string =>
  readInstruction(field)
    .args.map(({ text }) => text)
    .join(" ");

/** The `XE` or `TC` fields that have the table's `\f` letter, which is `usual` where none is given. */
export function marksFor(table: Field, fields: readonly Field[], kind: string, usual: string): Field[] {
  const typeOf = (field: Field): string => switchesOf(field).get("f")?.[0]?.toUpperCase() ?? usual;
  const type = typeOf(table);
  return fields.filter(
    (one) => kindOf(one) === kind && typeOf(one) === type && !ancestor(one.marks[0].element, "mc:Fallback"),
  );
}

export function sequenceNamed(name: string, fields: readonly Field[]): Field[] {
  const isNamed = (one: Field): boolean =>
    readInstruction(one).args[0]?.text.toLowerCase() === name.toLowerCase();
  return fields.filter((one) => kindOf(one) === "SEQ" && isNamed(one));
}

/** With `\s`, a table's pages follow the number that a sequence has reached, as in 2-14. */
export function pagesFor(table: Field, fields: readonly Field[]): (spot: Spot) => Page {
  const switches = switchesOf(table);
  const name = switches.get("s");
  const sequence = name ? sequenceNamed(name, fields) : [];
  return (spot) => {
    const last =
      sequence[firstPast(sequence, ({ marks }) => marks[0].element.start > spot.paragraph.end) - 1];
    return { spot, prefix: last ? shownBy(last) + (switches.get("d") ?? "-") : "" };
  };
}
