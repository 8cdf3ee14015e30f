import type { PDFDict } from "@cantoo/pdf-lib";
import { at, inherited, type Maybe, numberOf, numbersOf, textOf } from "../../../pdf/objects.ts";
import type { FontStyle } from "../../../typeset/fonts.ts";

/** From 0 to 1: one number for grey, three for RGB, or four for CMYK. None is transparent. */
export type Colour = readonly number[];

/** How a widget and its text look. */
export interface Look {
  font: FontStyle;
  /** 0 leaves it to the box. */
  size: number;
  colour: Colour;
  align: "left" | "center" | "right";
  background: Colour;
  border: { colour: Colour; width: number; style: string; dashes: readonly number[] };
}

const ALIGNMENTS = ["left", "center", "right"] as const;
const COLOUR_OPERANDS: Readonly<Record<string, number>> = { g: 1, rg: 3, k: 4 };
const STANDARD_FAMILIES: readonly [RegExp, string][] = [
  [/^(?:Helv|HeBo|HeOb|Arial(?!.?Narrow))/i, "Arial"],
  [/^(?:Times|Ti(?:Ro|Bo|It|BI)$)/i, "Times New Roman"],
  [/^(?:Cour|Co(?:Bo|Ob)$)/i, "Courier New"],
];

/** From a PostScript name, such as `ABCDEF+TimesNewRomanPS-BoldMT`, or one of Acrobat's short ones. */
export function styleOf(name: string): FontStyle {
  const plain = name.slice(0, 200).replace(/^[A-Z]{6}\+/, "");
  const own = plain.replace(/(?:PS)?(?:MT)?(?:[-,].*)?$/, "").replace(/(?<=[a-z])(?=[A-Z])/g, " ");
  return {
    family: STANDARD_FAMILIES.find(([pattern]) => pattern.test(plain))?.[1] ?? own,
    bold: /bold|black|heavy|^(?:HeBo|TiBo|TiBI|CoBo)$/i.test(plain),
    italic: /italic|oblique|^(?:HeOb|TiIt|TiBI|CoOb)$/i.test(plain),
  };
}

const colourOf = (numbers: readonly number[]): Colour =>
  [1, 3, 4].includes(numbers.length) ? numbers.map((part) => Math.min(1, Math.max(0, part || 0))) : [];

/** `line` is a widget and the fields above it, and `form` has the defaults. */
export function lookOf(line: readonly PDFDict[], form: Maybe): Look {
  const [widget] = line;
  const sources = [...line, form];
  const defaultAppearance = textOf(inherited(sources, "DA"))?.slice(0, 1000) ?? "/Helv 0 Tf 0 g";
  const words: string[] = defaultAppearance.match(/\/?[^\s/]+/g) ?? [];
  const fontAt = words.lastIndexOf("Tf");
  const [fontName = "/Helv", size] = fontAt < 2 ? [] : words.slice(fontAt - 2, fontAt);
  const baseFont = sources
    .map((one) => textOf(at(one, "DR", "Font", fontName.slice(1), "BaseFont")))
    .find(Boolean);
  const colourAt = words.findLastIndex((word) => Object.hasOwn(COLOUR_OPERANDS, word));
  const operands = words.slice(colourAt - (COLOUR_OPERANDS[words[colourAt] ?? ""] ?? 0), colourAt);
  const colour = colourOf(operands.map(Number));
  const dashes = numbersOf(at(widget, "BS", "D")).filter((length) => length > 0);
  return {
    font: styleOf(baseFont ?? fontName.slice(1)),
    size: Math.min(1000, Math.abs(Number(size) || 0)),
    colour: colour.length > 0 ? colour : [0],
    align: ALIGNMENTS[numberOf(inherited(sources, "Q")) ?? 0] ?? "left",
    background: colourOf(numbersOf(at(widget, "MK", "BG"))),
    border: {
      colour: colourOf(numbersOf(at(widget, "MK", "BC"))),
      width: Math.max(0, numberOf(at(widget, "BS", "W")) ?? numbersOf(at(widget, "Border"))[2] ?? 1),
      style: textOf(at(widget, "BS", "S")) ?? "S",
      dashes: dashes.length > 0 ? dashes : [3],
    },
  };
}
