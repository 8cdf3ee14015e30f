import { outermost } from "../../../ooxml/drafting.ts";
import type { OfficePackage } from "../../../ooxml/package.ts";
import { ancestor, type XmlElement } from "../../../ooxml/xml.ts";
import { fieldsInMainPart } from "../merge-fields/stories.ts";
import { type Field, kindOf } from "../merge-fields/tree.ts";
import {
  type Entry,
  markedText,
  marksFor,
  pagesFor,
  type Spot,
  sequenceNamed,
  spotOf,
  startOf,
  switchesOf,
} from "./entries.ts";
import { Headings } from "./headings.ts";
import { indexEntries } from "./index-entries.ts";
import { countParagraphs, labelOf, paragraphsOf } from "./labels.ts";
import { definitionOf, LEVELS, Lists, settingOf } from "./lists.ts";
import { liesIn, rangeFinder } from "./ranges.ts";

/** A table of contents or of figures, or an index. */
export interface Contents {
  field: Field;
  /** Those in which the field begins and ends, and all between. */
  paragraphs: XmlElement[];
  entries: Entry[];
}

/** A heading, a caption or a `TC` field. Its number is undefined if that cannot be worked out. */
interface Source {
  spot: Spot;
  level: number;
  number: string | undefined;
  text: string;
  isPageless?: boolean;
}

const IN_A_LINE: Record<string, string> = { "w:tab": " ", "w:br": " ", "w:noBreakHyphen": "-" };

export const lineOf = (paragraph: XmlElement, from = 0): string =>
  outermost(paragraph, ({ name }) => ["w:t", "w:pPr", "w:txbxContent"].includes(name) || name in IN_A_LINE)
    .filter(({ start }) => start >= from)
    .map(({ name, text }) => (name === "w:t" ? text : (IN_A_LINE[name] ?? "")))
    .join("")
    .trim();

function isIn(range: string | undefined, level: number | undefined): boolean {
  const [from = 1, to = LEVELS] = range?.match(/\d/g)?.map(Number) ?? [];
  return level !== undefined && level >= from && level <= to;
}

/** A table whose headings are not found in the template is made in some other way. */
export const remadeContents = (template: OfficePackage): Contents[] =>
  contentsIn(template).filter(({ entries }) => entries.length > 0);

function headingLevels(
  switches: Map<string, string>,
  headings: Headings,
): (paragraph: XmlElement) => number | undefined {
  const styles = new Map(
    Array.from(
      (switches.get("t") ?? "").toLowerCase().matchAll(/([^,;]+)(?:[,;]\s*(\d)(?=[,;]|$))?/g),
      ([, style = "", level = 1]) => [style.trim(), Number(level)],
    ),
  );
  const takesHeadings = switches.has("o") || ![..."tufl"].some((name) => switches.has(name));
  return (paragraph) => {
    // The table's own title, whose style is based on a heading's.
    if (/^(?:toc|contents) heading$/.test(headings.styleOf(paragraph))) return undefined;
    const level =
      (takesHeadings ? headings.levelOf(paragraph) : undefined) ??
      (switches.has("u") || switches.has("o") ? headings.outlineLevelOf(paragraph) : undefined);
    return styles.get(headings.styleOf(paragraph)) ?? (isIn(switches.get("o"), level) ? level : undefined);
  };
}

/** A document's tables (ECMA-376 part 1, section 17.16.5.68) and indexes. One that cannot be worked out is left to Word. */
export function contentsIn(document: OfficePackage): Contents[] {
  const root = document.xml(document.mainPart);
  const fields = fieldsInMainPart(document);
  const headings = new Headings(document);
  const counted = countParagraphs(root, new Lists(document));
  const all = paragraphsOf(root);
  const rangeOf = rangeFinder(root);
  const counters = fields.filter((one) => kindOf(one) === "SEQ");

  function numberOf(paragraph: XmlElement): string | undefined {
    const number = counted.get(paragraph);
    const label = number ? labelOf(number, number.level, false) : "";
    const dot = number && settingOf(definitionOf(number, number.level), "w:lvlText")?.endsWith(".");
    return label && dot ? `${label}.` : label;
  }

  /** With `\a`, they lack their label and number. */
  function captionsOf(switches: Map<string, string>): Source[] {
    const ends = sequenceNamed(switches.get("c") ?? switches.get("a") ?? "", counters)
      .flatMap(({ marks }) => marks.at(-1)?.element ?? [])
      .filter((end) => !ancestor(end, "mc:Fallback"));
    return [...new Map(ends.map((end) => [spotOf(end).paragraph, end]))].map(([paragraph, { end }]) => ({
      spot: startOf(paragraph),
      level: 1,
      number: numberOf(paragraph),
      text: switches.has("c") ? lineOf(paragraph) : lineOf(paragraph, end).replace(/^[\s.:–—-]+/, ""),
    }));
  }

  function headingsOf(switches: Map<string, string>, paragraphs: readonly XmlElement[]): Source[] {
    const levelOf = headingLevels(switches, headings);
    return paragraphs.flatMap((paragraph) => {
      const level = levelOf(paragraph);
      return level
        ? { spot: startOf(paragraph), level, number: numberOf(paragraph), text: lineOf(paragraph) }
        : [];
    });
  }

  function markedFor(table: Field, switches: Map<string, string>): Source[] {
    return (switches.has("f") || switches.has("l") ? marksFor(table, fields, "TC", "C") : []).flatMap(
      (mark) => {
        const own = switchesOf(mark);
        const [level, spot] = [Number(own.get("l")) || 1, spotOf(mark.marks[0].element)];
        const source = { spot, level, number: "", text: markedText(mark).trim(), isPageless: own.has("n") };
        return isIn(switches.get("l"), level) ? source : [];
      },
    );
  }

  function entriesOf(table: Field, own: readonly XmlElement[]): Entry[] | undefined {
    const [switches, limit, pageAt] = [switchesOf(table), rangeOf(table), pagesFor(table, counters)];
    const isOfCaptions = switches.has("c") || switches.has("a");
    const sources = [
      ...(isOfCaptions ? captionsOf(switches) : headingsOf(switches, limit ?? all)),
      ...markedFor(table, switches),
    ]
      .filter(
        ({ text, spot }) => text && !liesIn(own, spot.paragraph) && (!limit || liesIn(limit, spot.paragraph)),
      )
      .sort((one, other) => one.spot.at - other.spot.at);
    if (sources.some(({ number }) => number === undefined)) return undefined;
    return sources.map(({ spot, level, number = "", text, isPageless }) => {
      const hasPage = !isPageless && !(switches.has("n") && isIn(switches.get("n"), level));
      return {
        level,
        number,
        target: spot,
        parts: hasPage ? [text, switches.get("p") ?? "\t", pageAt(spot)] : [text],
      };
    });
  }

  return fields.flatMap((field) => {
    const kind = kindOf(field);
    if (!field.isClosed || (kind !== "TOC" && kind !== "INDEX")) return [];
    const [first, last] = [field.marks[0], field.marks.at(-1)].map((mark) => ancestor(mark?.element, "w:p"));
    if (!first?.parent || first.parent !== last?.parent) return [];
    const paragraphs = first.parent.children.filter(
      ({ name, start }) => name === "w:p" && start >= first.start && start <= last.start,
    );
    const entries =
      kind === "TOC" ? entriesOf(field, paragraphs) : indexEntries(field, document, { fields, rangeOf });
    return entries ? { field, paragraphs, entries } : [];
  });
}
