import { PDFArray, type PDFDict, PDFNull, PDFRawStream } from "@cantoo/pdf-lib";
import { type Matrix, overlapOf, type Rectangle, rectangleOf } from "../../../pdf/geometry.ts";
import {
  at,
  beyondLimit,
  damaged,
  dictOf,
  entry,
  inherited,
  itemsOf,
  lineOf,
  type Maybe,
  numberOf,
  oneOrMore,
  textOf,
} from "../../../pdf/objects.ts";
import type { PdfFile } from "./open.ts";

const MAX_PAGES = 2000;
const LETTER: Rectangle = [0, 0, 612, 792];

/** An upright space with its origin at the bottom left, and the way from it to the page's own space. */
export interface Frame {
  width: number;
  height: number;
  matrix: Matrix;
}

/** Its frame is the page as it is seen, in points. */
export interface Page extends Frame {
  dict: PDFDict;
  mediaBox: Rectangle;
  contents: PDFRawStream[];
  /** False where it is sure to show none, as on a scan. */
  mayHaveText: boolean;
  /** How many graphics states its content restores without having saved them, and how many it then leaves saved. */
  unbalanced: { restores: number; saves: number };
}

/** The frame that fills a rectangle, turned anticlockwise by `degrees`. */
export function frameOf([left, bottom, right, top]: Rectangle, degrees = 0, unit = 1): Frame {
  const turns = ((Math.round(degrees / 90) % 4) + 4) % 4;
  const [across, up, one] = [(right - left) * unit, (top - bottom) * unit, 1 / unit];
  const matrices: Matrix[] = [
    [one, 0, 0, one, left, bottom],
    [0, one, -one, 0, right, bottom],
    [-one, 0, 0, -one, right, top],
    [0, -one, one, 0, left, top],
  ];
  const [width, height] = turns % 2 ? [up, across] : [across, up];
  return { width, height, matrix: matrices[turns] as Matrix };
}

export function readPages(file: PdfFile): Page[] {
  const pages: Page[] = [];
  const seen = new Set<PDFDict>();
  const pending = [at(file.catalog, "Pages")];
  while (pending.length > 0) {
    const dict = dictOf(pending.pop());
    if (!dict) throw damaged(`page ${pages.length + 1} is missing`);
    if (seen.has(dict)) throw damaged("its pages contain each other");
    seen.add(dict);
    const kids = at(dict, "Kids");
    if (kids instanceof PDFArray) for (const kid of itemsOf(kids).reverse()) pending.push(kid);
    else if (pages.push(readPage(dict, pages.length + 1, file)) > MAX_PAGES)
      throw beyondLimit(`has more than the limit of ${MAX_PAGES} pages`);
  }
  if (pages.length === 0) throw damaged("it has no pages");
  return pages;
}

function readPage(dict: PDFDict, number: number, { unpack }: PdfFile): Page {
  const line = lineOf(dict);
  const mediaBox = rectangleOf(inherited(line, "MediaBox")) ?? LETTER;
  const crop = rectangleOf(inherited(line, "CropBox")) ?? mediaBox;
  const unit = numberOf(at(dict, "UserUnit")) || 1;
  const frame = frameOf(overlapOf(mediaBox, crop), numberOf(inherited(line, "Rotate")), unit);
  if (!(frame.width > 0 && frame.height > 0) || textOf(at(dict, "Type")) === "Pages")
    throw damaged(`page ${number} has no size`);

  const listed =
    entry(dict, "Contents") && !at(dict, "Contents") ? [undefined] : oneOrMore(at(dict, "Contents"));
  const contents = listed.filter((one) => one !== PDFNull);
  const unbalanced = { restores: 0, saves: 0 };
  let mayHaveText = hasFormWithFonts(inherited(line, "Resources"));
  for (const stream of contents) {
    const content = stream instanceof PDFRawStream && unpack(stream);
    if (!content) throw damaged(`the content of page ${number} cannot be read`);
    countStates(content.toString("latin1"), unbalanced);
    mayHaveText ||= content.includes("BT");
  }
  return { ...frame, dict, mediaBox, contents: contents as PDFRawStream[], mayHaveText, unbalanced };
}

/** A form XObject is a piece of content, and one without resources has those of its page. */
function hasFormWithFonts(ofPage: Maybe): boolean {
  const within = (resources: Maybe, key: string): Maybe[] => {
    const dict = dictOf(at(resources, key));
    return dict?.keys().map((name) => dict.lookup(name)) ?? [];
  };
  const formsIn = (resources: Maybe): Maybe[] =>
    within(resources, "XObject").filter((one) => textOf(at(one, "Subtype")) === "Form");
  const reached = new Set(formsIn(ofPage).map((form) => at(form, "Resources") ?? ofPage));
  for (const resources of reached) {
    if (within(resources, "Font").length > 0) return true;
    for (const form of formsIn(resources)) reached.add(at(form, "Resources") ?? ofPage);
  }
  return false;
}

/** Follows `q` and `Q`, passing over strings, comments and inline pictures. */
function countStates(content: string, count: Page["unbalanced"]): void {
  const tokens = /\\.|[()%]|(?<![^\s\0)>\]])(?:[qQ]|ID)(?![^\s\0(<[/%])/gs;
  const skipTo = (end: RegExp): void => {
    end.lastIndex = tokens.lastIndex;
    tokens.lastIndex = end.exec(content)?.index ?? content.length;
  };
  let parentheses = 0;
  for (let token = tokens.exec(content)?.[0]; token; token = tokens.exec(content)?.[0]) {
    if (token === "(") parentheses++;
    else if (parentheses > 0) parentheses -= Number(token === ")");
    else if (token === "%") skipTo(/[\r\n]/g);
    else if (token === "ID") skipTo(/[\s>]EI\s/g);
    else if (token === "q") count.saves++;
    else if (token === "Q" && count.saves > 0) count.saves--;
    else if (token === "Q") count.restores++;
  }
}
