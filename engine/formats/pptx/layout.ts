import { contextOf } from "../../layout/context.ts";
import {
  type Alignment,
  addPiece,
  type LayoutFormat,
  type Look,
  type Split,
  Unsupported,
} from "../../layout/format.ts";
import type { OfficePackage } from "../../ooxml/package.ts";
import { ancestor, child, childrenNamed, type XmlElement } from "../../ooxml/xml.ts";
import { unescapeText } from "../../splice/escape.ts";
import { isTurned } from "./fit/room.ts";
import { isOn, transformOf } from "./geometry.ts";
import { pageOf } from "./page.ts";
import { shapeTextOf } from "./shape-text.ts";
import { readTable } from "./table-layout.ts";
import { contentOf, ParagraphStyle, type SlideSpan, type TextStyles } from "./text-style.ts";

const PARAGRAPH_PART = /<a:(\w+)(?: [^>]*?)?(?:\/>|>(.*?)<\/a:\1>)|<[\w:]+/gs;
const RUN = /^\s*(<a:rPr(?: [^>]*?)?(?:\/>|>.*?<\/a:rPr>))?\s*(?:<a:t(?: [^>]*)?>([^<]*))?/s;
/** What a spelling check leaves on some runs of a style. */
const PROOFING = / (?:dirty|err|smtClean)="\w*"/g;
const ALIGNMENTS: Record<string, Alignment> = { l: "left", ctr: "center", r: "right", just: "justify" };

/** LibreOffice keeps a slide's lengths in hundredths of a millimetre, and sets its text at 600 pixels an inch. */
const [UNIT, PIXEL] = [72 / 2540, 72 / 600];

const rounded = (length: number, step: number): number => Math.round(length / step) * step;

function split(xml: string): Split {
  const split: Split = { slot: { properties: "", styles: [] }, pieces: [], before: "", after: "" };
  for (const [markup, name, inner = ""] of xml.slice(xml.indexOf(">") + 1).matchAll(PARAGRAPH_PART)) {
    const [, style = "", text = ""] = RUN.exec(inner) ?? [];
    if (name === "pPr") split.slot.properties = markup;
    else if (name === "endParaRPr") split.after = markup;
    else if (name !== "r" && name !== "br")
      throw new Unsupported("a filled paragraph has a field or an equation");
    else if (style.includes("<a:hlink")) throw new Unsupported("a filled paragraph has a link");
    else if (name === "br" || text)
      addPiece(split, style.replace(PROOFING, ""), { text: name === "br" ? "\n" : unescapeText(text) });
  }
  return split;
}

function textAround(
  paragraph: XmlElement,
  file: OfficePackage,
  part: string,
): { styles: TextStyles; wraps: boolean; isCentred?: boolean } {
  const page = pageOf(file, { part, embeds: [] }, file.text(part));
  const body = paragraph.parent;
  if (body?.name === "a:txBody") {
    const { cells } = readTable(page, ancestor(body, "p:graphicFrame") as XmlElement);
    return { styles: cells.find((cell) => cell.body === body)?.styles as TextStyles, wraps: true };
  }
  const text = shapeTextOf(page, body?.parent as XmlElement);
  const { styles, property, autofit } = text;
  if (isTurned(text) || Number(transformOf(body?.parent as XmlElement)?.attributes.rot))
    throw new Unsupported("a filled text is turned");
  const wraps = property("wrap") !== "none";
  if (Number(property("numCol")) > 1) throw new Unsupported("a filled shape has columns");
  // Its widest line decides where all of them stand.
  if (!wraps && childrenNamed(body, "a:p").length > 1)
    throw new Unsupported("a filled shape has several paragraphs that do not wrap");
  // LibreOffice 7 centres the text of such a shape, however it is aligned.
  return { styles, wraps, isCentred: !wraps && autofit?.name === "a:spAutoFit" };
}

function lookOf({ element, text, size, ...span }: SlideSpan, style: ParagraphStyle): Look {
  const holders = style.holdersOf(element);
  const value = (name: string): string | undefined =>
    holders.find((one) => one?.attributes[name])?.attributes[name];
  const [underline, strike] = [value("u") ?? "none", value("strike") ?? "noStrike"];
  const isSpecial =
    value("cap") === "small" || Number(value("baseline")) || holders.some((one) => child(one, "a:highlight"));
  if (isSpecial || !/^(?:none|sng)$/.test(underline) || strike === "dblStrike")
    throw new Unsupported("a filled text is raised, highlighted or has another such effect");
  return {
    ...span,
    size: rounded(size, UNIT),
    letterSpacing: rounded(rounded(span.letterSpacing ?? 0, UNIT), PIXEL),
    pixel: PIXEL,
    language: value("lang"),
    isCapitals: text !== text.toLowerCase(),
    isUnderlined: underline === "sng",
    isStruck: strike === "sngStrike",
  };
}

export const layout: LayoutFormat = {
  prefix: "a",
  textParts: /^ppt\/(?:slides|slideLayouts|slideMasters|notesSlides)\/[^/]*\.xml$/,
  margin: 0.8,
  split,
  aligned: (properties, align) =>
    (properties || "<a:pPr/>").replace(/ algn="\w+"/, "").replace("<a:pPr", `$& algn="${align[0]}"`),
  undecorated: (style) =>
    (style || "<a:rPr/>")
      .replace(/ (?:u|strike)="\w+"/g, "")
      .replace("<a:rPr", '$& u="none" strike="noStrike"'),
  run: (style, text) => (text === "\n" ? `<a:br>${style}</a:br>` : `<a:r>${style}<a:t>${text}</a:t></a:r>`),
  settingsIn: (file) => (paragraph, part) => {
    const { styles, wraps, isCentred } = textAround(paragraph, file, part);
    const style = new ParagraphStyle(paragraph, styles);
    const align = ALIGNMENTS[style.attribute("algn") ?? "l"];
    if (!align || isOn(style.attribute("rtl")))
      throw new Unsupported("a filled paragraph is aligned in a special way");
    const spans = style.blockOf(contentOf(paragraph), undefined).spans.slice(0, -1) as SlideSpan[];
    return {
      context: (file.partsOf(part, "slideLayout")[0] ?? part) + contextOf(paragraph),
      align: isCentred ? "center" : align,

      looks: spans.map((span) => lookOf(span, style)),
      tabStops: undefined,
      countsLastSpaces: true,
      wraps,
      mayBeNarrowed: false,
    };
  },
};
