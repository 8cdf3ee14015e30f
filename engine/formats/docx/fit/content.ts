import type { Block, Paragraph } from "../../../fit/blocks.ts";
import type { Float } from "../../../fit/floats.ts";
import type { Room } from "../../../fit/shrink.ts";
import { OBJECT } from "../../../language/outline.ts";
import type { OfficePackage } from "../../../ooxml/package.ts";
import { child, descendants, type XmlElement } from "../../../ooxml/xml.ts";
import type { Span } from "../../../typeset/text.ts";
import { COMPLEX_SCRIPT } from "../complex-script.ts";
import { isOn } from "../flags.ts";
import { themeFontsOf } from "../fonts.ts";
import { type Styles, stylesOf } from "../styles.ts";
import { heightOfRow, insideOfCell, membersOf } from "./cells.ts";
import { floatsIn } from "./floats.ts";
import { emus, twips } from "./units.ts";

export interface WordSpan extends Span {
  /** Its `w:r` or `wp:inline`, or the `w:p` whose mark it is. */
  element: XmlElement;
}

/** Word's, where a file names none. */
const DEFAULTS = { family: "Times New Roman", size: 10, listIndent: 36 };
const SYMBOLS: Record<string, string> = {
  "w:tab": "\t",
  "w:br": "\n",
  "w:cr": "\n",
  "w:noBreakHyphen": "‑",
  "w:sym": "M",
};

/** The first of these mentions of a property to have one of the attributes. */
const attribute = (mentions: readonly XmlElement[], ...names: string[]): string | undefined =>
  mentions.flatMap(({ attributes }) => names.flatMap((name) => attributes[name] ?? []))[0];

const runsIn = (element: XmlElement): XmlElement[] =>
  element.children.flatMap((next) => (next.name === "w:r" ? next : runsIn(next)));

/** Reads paragraphs and tables as far as their size goes. */
export class ContentReader {
  readonly styles: Styles;
  readonly #themeFonts: { major?: string; minor?: string };

  constructor(template: OfficePackage) {
    this.styles = stylesOf(template);
    this.#themeFonts = themeFontsOf(template);
  }

  /** With the `room` that they have, their floating pictures are read too. */
  blocksOf(elements: readonly XmlElement[], room?: Room): Block[] {
    let above: XmlElement | undefined;
    const floatsOf = (paragraph: XmlElement): Float[] =>
      room && Number.isFinite(room.height) ? floatsIn(paragraph, room) : [];
    const read = (element: XmlElement): Block[] => {
      if (element.name !== "w:p" && element.name !== "w:tbl") return element.children.flatMap(read);
      const blocks =
        element.name === "w:p"
          ? [{ ...this.#paragraph(element, above), floats: floatsOf(element) }]
          : this.#rows(element, room);
      above = element.name === "w:p" ? element : undefined;
      return blocks;
    };
    return elements.flatMap(read);
  }

  #rows(table: XmlElement, room: Room | undefined): Block[] {
    return membersOf(table, "w:tr").map((row) => ({
      ...heightOfRow(row),
      cells: membersOf(row, "w:tc").map((cell) => {
        const { width, margins } = insideOfCell(cell, this.styles);
        const last = cell.children.findLast(({ name }) => name === "w:p");
        return {
          width,
          margins: margins + this.#space(last, "w:after"),
          blocks: this.blocksOf(cell.children, room && { ...room, width }),
        };
      }),
    }));
  }

  #space(paragraph: XmlElement | undefined, side: string, neighbour?: XmlElement): number {
    if (!paragraph) return 0;
    const styleOf = (one: XmlElement): unknown => child(child(one, "w:pPr"), "w:pStyle")?.attributes["w:val"];
    const isClosedUp =
      neighbour &&
      styleOf(neighbour) === styleOf(paragraph) &&
      isOn(this.styles.ofParagraph("w:contextualSpacing", paragraph)[0]);
    return isClosedUp ? 0 : (twips(attribute(this.styles.ofParagraph("w:spacing", paragraph), side)) ?? 0);
  }

  #paragraph(paragraph: XmlElement, above: XmlElement | undefined): Paragraph {
    const mentions = (name: string): XmlElement[] => this.styles.ofParagraph(name, paragraph);
    const [indents, spacing] = [mentions("w:ind"), mentions("w:spacing")];
    const isListed = mentions("w:numPr").length > 0;
    const left = twips(attribute(indents, "w:left", "w:start")) ?? (isListed ? DEFAULTS.listIndent : 0);
    const hanging = isListed ? 0 : twips(attribute(indents, "w:hanging"));
    const [rule, line] = [attribute(spacing, "w:lineRule"), twips(attribute(spacing, "w:line")) || 0];
    const tabs = mentions("w:tabs").flatMap(({ children }) => children);
    return {
      spans: [
        ...runsIn(paragraph).flatMap((run) => this.#spans(run, paragraph)),
        this.#span("", paragraph, child(child(paragraph, "w:pPr"), "w:rPr"), paragraph),
      ],
      left,
      right: twips(attribute(indents, "w:right", "w:end")) ?? 0,
      indent: hanging === undefined ? (twips(attribute(indents, "w:firstLine")) ?? 0) : -hanging,
      tabStops: tabs
        .filter(({ attributes }) => ["left", "start"].includes(attributes["w:val"] ?? ""))
        .map(({ attributes }) => (twips(attributes["w:pos"]) ?? 0) - left)
        .sort((one, other) => one - other),
      before: Math.max(this.#space(paragraph, "w:before", above), this.#space(above, "w:after", paragraph)),
      heightOf({ ascent, descent, runs }) {
        if (rule === "exact" && line) return line;
        if (rule === "atLeast") return Math.max(line, ascent + descent);
        // A multiple is written in 240ths, and leaves a picture's line as it is.
        return (ascent + descent) * (runs.some(({ span }) => span.box) ? 1 : line / 12 || 1);
      },
    };
  }

  #spans(run: XmlElement, paragraph: XmlElement): WordSpan[] {
    const properties = child(run, "w:rPr");
    const text = run.children
      .map(({ name, text }) => (name === "w:t" ? text : (SYMBOLS[name] ?? "")))
      .join("");
    const inline = run.children.flatMap(
      (next) =>
        child(next.name === "w:drawing" ? next : descendants(next, "w:drawing")[0], "wp:inline") ?? [],
    );
    const pictures = inline.map((element) => {
      const { cx, cy } = child(element, "wp:extent")?.attributes ?? {};
      return {
        ...this.#span(OBJECT, element, properties, paragraph),
        box: { width: emus(cx) ?? 0, height: emus(cy) ?? 0 },
      };
    });
    return text ? [this.#span(text, run, properties, paragraph), ...pictures] : pictures;
  }

  #span(
    text: string,
    element: XmlElement,
    properties: XmlElement | undefined,
    paragraph: XmlElement,
  ): WordSpan {
    const mentions = (name: string): XmlElement[] => this.styles.ofRun(name, properties, paragraph);
    const isSet = (name: string): boolean => this.styles.isToggled(name, properties, paragraph);
    const isComplex = COMPLEX_SCRIPT.test(text);
    const halfPoints =
      (isComplex && attribute(mentions("w:szCs"), "w:val")) || attribute(mentions("w:sz"), "w:val");
    const fonts = mentions("w:rFonts");
    const family = (isComplex && attribute(fonts, "w:cs")) || attribute(fonts, "w:asciiTheme", "w:ascii");
    const themed = /^(major|minor)[A-Z]/.exec(family ?? "")?.[1] as "major" | "minor" | undefined;
    return {
      element,
      text: isSet("w:caps") || isSet("w:smallCaps") ? text.toUpperCase() : text,
      font: {
        family: (themed ? this.#themeFonts[themed] : family) || DEFAULTS.family,
        bold: isSet("w:b"),
        italic: isSet("w:i"),
      },
      size: Number(halfPoints) / 2 || DEFAULTS.size,
      letterSpacing: twips(attribute(mentions("w:spacing"), "w:val")) ?? 0,
      // As in Word, which takes more room than LibreOffice does.
      isKerned: false,
      hasLigatures: false,
    };
  }
}
