import type { Paragraph } from "../../../fit/blocks.ts";
import { contextOf } from "../../../layout/context.ts";
import { type Alignment, type LayoutFormat, type Look, Unsupported } from "../../../layout/format.ts";
import { ancestor, child, descendants, outerXml, type XmlElement } from "../../../ooxml/xml.ts";
import type { TabStop } from "../../../typeset/text.ts";
import { ContentReader, type WordSpan } from "../fit/content.ts";
import { twips } from "../fit/units.ts";
import { isOn } from "../flags.ts";
import type { Styles } from "../styles.ts";
import { FLOATS, LEADS } from "./paragraph.ts";

const ALIGNMENTS: Record<string, Alignment> = {
  left: "left",
  start: "left",
  center: "center",
  right: "right",
  end: "right",
  both: "justify",
};

/** Properties of text that the typesetter does not draw, with the values that change nothing. */
const UNDRAWN: readonly [name: string, noun: string, neutral?: string][] = [
  ["w:smallCaps", "in small capitals"],

  ["w:w", "stretched", "100"],

  ["w:bdr", "framed", "nil"],
  ["w:dstrike", "struck through twice"],
  ["w:u", "underlined in a special way", "single"],
  ["w:rtl", "from right to left"],
  ["w:cs", "in a complex script"],
  ["w:vanish", "hidden"],
  ["w:em", "stressed with marks"],
  ["w:outline", "outlined"],
  ["w:shadow", "shadowed"],
  ["w:emboss", "embossed"],
  ["w:imprint", "engraved"],
];

const WRAPPED =
  /<wp:wrap(?:Square|Tight|Through)|<w10:wrap type="(?:square|tight|through)|<w:tblpPr|<w:framePr/;
const TAB_KINDS: Record<string, TabStop["align"]> = {
  left: "left",
  start: "left",
  num: "left",
  center: "center",
  right: "right",
  end: "right",
};
const HIGHLIGHTS: Record<string, string> = {
  yellow: "ffff00",
  green: "00ff00",
  cyan: "00ffff",
  magenta: "ff00ff",
  red: "ff0000",
  white: "ffffff",
  lightGray: "c0c0c0",
};
/** Of raised and lowered text, in LibreOffice. */
const SCRIPT_SCALE = 0.58;
const USUAL_TAB = 36;
const WIDEST_PAGE = 1600;

const settingOf = (mentions: readonly XmlElement[]): string | undefined =>
  isOn(mentions[0]) && mentions[0]?.attributes["w:val"] !== "none"
    ? (mentions[0]?.attributes["w:val"] ?? "on")
    : undefined;

/** A highlight goes before a shading. One that a style gives would stay behind the probe. */
function backgroundOf(mentions: readonly XmlElement[], run: XmlElement): string | undefined {
  const colors = mentions.flatMap(({ name, attributes, parent }) => {
    const { "w:val": kind = "clear", "w:fill": fill = "auto" } = attributes;
    if (kind === "none" || kind === "nil" || (kind === "clear" && fill === "auto")) return [];
    const color = name === "w:highlight" ? HIGHLIGHTS[kind] : kind === "clear" && fill;
    if (!color || parent?.parent !== run)
      throw new Unsupported("a filled text is shaded by its style, or with a pattern");
    return `#${color}`;
  });
  return colors[0];
}

function lookOf({ element, text, ...span }: WordSpan, paragraph: XmlElement, styles: Styles): Look {
  const mentions = (name: string): XmlElement[] => styles.ofRun(name, child(element, "w:rPr"), paragraph);
  for (const [name, noun, neutral] of UNDRAWN)
    if ((settingOf(mentions(name)) ?? neutral) !== neutral) throw new Unsupported(`a filled text is ${noun}`);
  const [script = "baseline", position] = [
    settingOf(mentions("w:vertAlign")),
    settingOf(mentions("w:position")),
  ];
  return {
    ...span,
    hasLigatures: true,
    language: mentions("w:lang").flatMap(({ attributes }) => attributes["w:val"] ?? [])[0],
    ...((script !== "baseline" || position) && { level: `${script} ${position}` }),
    ...(script !== "baseline" && { size: Math.floor(span.size * SCRIPT_SCALE * 20) / 20 }),
    background: backgroundOf([...mentions("w:highlight"), ...mentions("w:shd")], element),
    // Without the file's defaults, LibreOffice's own hold.
    isKerned: mentions("w:kern").length > 0 ? !!settingOf(mentions("w:kern")) : !styles.hasRunDefaults,
    isCapitals: text !== text.toLowerCase(),
    isUnderlined: !!settingOf(mentions("w:u")),
    isStruck: !!settingOf(mentions("w:strike")),
  };
}

function tabStopsOf(
  mentions: readonly XmlElement[],
  indent: number,
  interval: number,
): TabStop[] | undefined {
  const stops = new Map<number, string | undefined>();
  for (const { attributes } of mentions.toReversed().flatMap(({ children }) => children)) {
    const [position, kind] = [twips(attributes["w:pos"]) ?? 0, attributes["w:val"]];
    if (kind === "clear") stops.delete(position);
    else
      stops.set(position, (attributes["w:leader"] ?? "none") === "none" ? TAB_KINDS[kind ?? ""] : undefined);
  }
  if ([...stops.values()].includes(undefined)) return undefined;
  const last = Math.max(0, ...stops.keys());
  for (let at = interval; at < WIDEST_PAGE; at += Math.max(interval, 1)) if (at > last) stops.set(at, "left");
  // A hanging indent is a stop too.
  if (!stops.has(indent)) stops.set(indent, "left");
  return [...stops]
    .map(([position, align]) => ({ position: position - indent, align }) as TabStop)
    .sort((one, other) => one.position - other.position);
}

export const settingsIn: LayoutFormat["settingsIn"] = (file) => {
  const reader = new ContentReader(file);
  const { styles } = reader;
  const main = file.xml(file.mainPart);
  const [settings] = file.partsOf(file.mainPart, "settings").map((part) => file.xml(part));

  const tab = twips(child(settings, "w:defaultTabStop")?.attributes["w:val"]) || USUAL_TAB;
  const sections = descendants(main, "w:sectPr");
  const mayBeNarrowed =
    styles.hasFrames ||
    [file.mainPart, ...file.partsOf(file.mainPart, "header", "footer")].some((part) =>
      WRAPPED.test(file.text(part)),
    );

  return (paragraph, part) => {
    const mentions = (name: string): XmlElement[] => styles.ofParagraph(name, paragraph);
    const { spans, left } = reader.blocksOf([paragraph])[0] as Paragraph;
    const align = ALIGNMENTS[settingOf(mentions("w:jc")) ?? "left"];
    const list = settingOf(mentions("w:numPr").flatMap((one) => child(one, "w:numId") ?? []));
    // What stands before the text, and so moves its first line.
    const lead = paragraph.children
      .flatMap(({ children }) => children)
      .filter((one) => LEADS.test(one.name) && !FLOATS.test(outerXml(one)));
    const isListed = !!list || lead.length > 0;

    if (settingOf(mentions("w:bidi"))) throw new Unsupported("a filled paragraph runs from right to left");
    if (!align || (isListed && (align === "center" || align === "right")))
      throw new Unsupported("a filled paragraph is aligned in a special way");

    // A header or a note may stand in any section.
    const around = part === file.mainPart ? [sections.find(({ end }) => end > paragraph.start)] : sections;
    return {
      context:
        part +
        [...new Set(around.map(outerXml))].join("") +
        contextOf(paragraph) +
        lead.map(outerXml).join(""),
      align,
      looks: (spans as WordSpan[])
        .filter(({ element }) => element.parent === paragraph && child(element, "w:t"))
        .map((span) => lookOf(span, paragraph, styles)),
      tabStops: tabStopsOf(mentions("w:tabs"), left, tab),
      wraps: true,
      isHyphenated: isOn(child(settings, "w:autoHyphenation")) && !isOn(mentions("w:suppressAutoHyphens")[0]),
      mayBeNarrowed: mayBeNarrowed && !ancestor(paragraph, "w:txbxContent"),
    };
  };
};
