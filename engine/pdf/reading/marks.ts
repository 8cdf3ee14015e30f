import { createHash } from "node:crypto";
import { PDFArray, PDFDict, PDFName, type PDFPage, type PDFRawStream } from "@cantoo/pdf-lib";
import { rememberedFor } from "../../values/remembered.ts";
import { type PdfFont, readFont, streamText } from "./fonts.ts";
import { IDENTITY, type Matrix, moved, operatorsOf, times } from "./operators.ts";

/** In points from the page's bottom left. */
export type Bounds = [left: number, bottom: number, right: number, top: number];

export interface Letter {
  /** Several characters for a ligature. */
  text: string;
  x: number;
  y: number;
}

/** What one operator shows. */
export interface TextMark {
  letters: Letter[];
  font: PdfFont | undefined;
  size: number;
  /** As `#rrggbb`. */
  color: string;
  /** Neither turned, slanted, scaled nor outlined, and in the page's own content. */
  isPlain: boolean;
  clip: Bounds;
  /** Where its text object stands in the content, from `BT` to `ET`. */
  object: { start: number; end: number };
}

/** A path, or a picture, which has no colour. */
export interface Drawing {
  bounds: Bounds;
  color: string;
}

/** What a page shows, in the order in which it is drawn. */
export interface Marks {
  content: string;
  texts: TextMark[];
  drawings: Drawing[];
  /** How many points those of its paths have that are more than a line or a box. Letters may be drawn as such. */
  points: number;
  /** A hash of each picture that it draws, with its mask. */
  pictures: string[];
}

interface State {
  matrix: Matrix;
  clip: Bounds;
  color: string;
  strokeColor: string;
  font?: PdfFont;
  size: number;
  spacing: number;
  rise: number;
  mode: number;
}

const EVERYWHERE: Bounds = [-Infinity, -Infinity, Infinity, Infinity];
const NOWHERE: Bounds = [Infinity, Infinity, -Infinity, -Infinity];
const POINTS_OF_BOX = 6;
const PAINTS = /^(?:[fbB]\*?|[FSs])$/;

const fontOf = rememberedFor(readFont);

function contentOf({ node }: PDFPage): string {
  const contents = node.Contents();
  const streams =
    contents instanceof PDFArray ? contents.asArray().map((_, index) => contents.lookup(index)) : [contents];
  return streams.map((stream) => (stream ? streamText(stream as PDFRawStream) : "")).join("\n");
}

/** Grows `bounds` to hold the points, which are pairs of numbers. */
function around(bounds: Bounds, points: readonly number[], matrix: Matrix): Bounds {
  let [left, bottom, right, top] = bounds;
  for (let at = 0; at + 1 < points.length; at += 2) {
    const [, , , , x, y] = moved(points[at] as number, points[at + 1] as number, matrix);
    [left, bottom, right, top] = [
      Math.min(left, x),
      Math.min(bottom, y),
      Math.max(right, x),
      Math.max(top, y),
    ];
  }
  return [left, bottom, right, top];
}

const shared = (one: Bounds, other: Bounds): Bounds =>
  one.map((side, index) => (index < 2 ? Math.max : Math.min)(side, other[index] as number)) as Bounds;

const hexOf = (channels: readonly number[]): string =>
  `#${Buffer.from(channels.map((one) => Math.round(one * 255))).toString("hex")}`;

/** Reads a page that a converter or the typesetter wrote. */
export const marksOf = (page: PDFPage): Marks => marksIn(contentOf(page), page.node.Resources(), IDENTITY);

/** A form holds what is drawn half transparent, such as a watermark or a shadow. */
function addObject(marks: Marks, object: PDFRawStream, resources: PDFDict | undefined, matrix: Matrix): void {
  const { dict, contents } = object;
  if (dict.has(PDFName.of("BBox"))) {
    const own = dict.lookupMaybe(PDFName.of("Resources"), PDFDict) ?? resources;
    const { texts, drawings, points, pictures } = marksIn(streamText(object), own, matrix);
    for (const text of texts) marks.texts.push({ ...text, isPlain: false });
    for (const drawing of drawings) marks.drawings.push(drawing);
    marks.pictures.push(...pictures);
    marks.points += points;
    return;
  }
  const mask = dict.lookup(PDFName.of("SMask")) as PDFRawStream | undefined;
  marks.drawings.push({ bounds: around(NOWHERE, [0, 0, 0, 1, 1, 0, 1, 1], matrix), color: "" });
  marks.pictures.push(
    createHash("sha1")
      .update(contents)
      .update(mask?.contents ?? "")
      .digest("base64"),
  );
}

function marksIn(content: string, resources: PDFDict | undefined, start: Matrix): Marks {
  const marks: Marks = { content, texts: [], drawings: [], points: 0, pictures: [] };
  const resource = (kind: string, name = ""): unknown =>
    resources?.lookupMaybe(PDFName.of(kind), PDFDict)?.lookup(PDFName.of(name.slice(1)));

  const saved: State[] = [];
  let state: State = {
    matrix: start,
    clip: EVERYWHERE,
    color: "#000000",
    strokeColor: "#000000",
    size: 0,
    spacing: 0,
    rise: 0,
    mode: 0,
  };
  let [path, line, pen, object] = [NOWHERE, IDENTITY, IDENTITY, { start: 0, end: 0 }];

  let points = 0;

  function show(
    operands: readonly string[],
    { font, size, color, clip, matrix, spacing, rise, mode }: State,
  ): void {
    const letters: Letter[] = [];
    for (const operand of font ? operands : []) {
      if (operand[0] !== "<") pen = moved((-Number(operand) / 1000 || 0) * size, 0, pen);
      else
        for (const hex of operand.match(font?.codeLength === 2 ? /\w{4}/g : /\w\w/g) ?? []) {
          const code = Number.parseInt(hex, 16);
          const [, , , , x, y] = times(moved(0, rise, pen), matrix);
          letters.push({ text: font?.textOf(code) ?? "", x, y });
          pen = moved((font?.widthOf(code) ?? 0) * size + spacing, 0, pen);
        }
    }
    const isPlain = mode === 0 && times(pen, matrix).every((one, at) => at > 3 || one === IDENTITY[at]);
    marks.texts.push({ letters, font, size, color, isPlain, clip, object });
  }

  for (const { name, operands, end } of operatorsOf(marks.content)) {
    const numbers = operands.map(Number);
    const [first = 0, second = 0, third = 0, fourth = 0] = numbers;
    if (/^[mlcvy]$/.test(name)) points++;
    if (name === "q") saved.push({ ...state });
    else if (name === "Q") state = saved.pop() ?? state;
    else if (name === "cm") state.matrix = times(numbers as unknown as Matrix, state.matrix);
    else if (name === "rg") state.color = hexOf(numbers);
    else if (name === "g") state.color = hexOf([first, first, first]);
    else if (name === "RG") state.strokeColor = hexOf(numbers);
    else if (name === "G") state.strokeColor = hexOf([first, first, first]);
    else if (/^[mlcvy]$/.test(name)) path = around(path, numbers, state.matrix);
    else if (name === "re")
      path = around(path, [first, second, first + third, second + fourth], state.matrix);
    else if (name[0] === "W") state.clip = shared(state.clip, path);
    else if (name === "n") [path, points] = [NOWHERE, 0];
    else if (PAINTS.test(name)) {
      marks.drawings.push({ bounds: path, color: /^s/i.test(name) ? state.strokeColor : state.color });
      if (points > POINTS_OF_BOX) marks.points += points;
      [path, points] = [NOWHERE, 0];
    } else if (name === "Do")
      addObject(marks, resource("XObject", operands[0]) as PDFRawStream, resources, state.matrix);
    else if (name === "BT") [line, pen, object] = [IDENTITY, IDENTITY, { start: end - name.length, end }];
    else if (name === "ET") object.end = end;
    else if (name === "Tf") {
      const font = resource("Font", operands[0]) as PDFDict | undefined;
      Object.assign(state, { font: font && fontOf(font), size: second });
    } else if (name === "Td" || name === "TD") pen = line = moved(first, second, line);
    else if (name === "Tm") pen = line = numbers as unknown as Matrix;
    else if (name === "Tc") state.spacing = first;
    else if (name === "Ts") state.rise = first;
    else if (name === "Tr") state.mode = first;
    else if (name === "Tj" || name === "TJ") show(operands, state);
  }
  return marks;
}
