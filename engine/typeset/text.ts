import type { Box } from "../pictures/box.ts";
import type { Cluster, Face } from "./face.ts";
import { type FontFile, type FontStyle, INVISIBLE } from "./fonts.ts";

/** Text of one look. `\n` ends a line. All lengths are in points. */
export interface Span {
  text: string;
  font: FontStyle;
  size: number;
  letterSpacing?: number;
  /** Word does not kern unless it is told to. */
  isKerned?: boolean;
  /** Such as fi. On by default, as in LibreOffice 7.4, which keeps them even in unkerned or spaced text. */
  hasLigatures?: boolean;
  /** Such as `sr-RS`. A font may have other forms of its letters for one. */
  language?: string | undefined;
  /** For a program that lays text out on a grid of pixels: the side of one. */
  pixel?: number;
  /** As `#rrggbb`. Black by default. */
  color?: string;
  isUnderlined?: boolean;
  isStruck?: boolean;
  /** How far above the baseline it is drawn. It does not change the line's height. */
  rise?: number;
  /** Set for a picture in the line, whose text is U+FFFC. */
  box?: Box;
}

/** Text of one span, in one font, on one line. */
export interface Run {
  span: Span;
  text: string;
  /** Undefined for a picture, a tab, and letters that no font has. */
  file?: FontFile | undefined;
  face?: Face | undefined;
  /** From left to right. */
  clusters?: readonly Cluster[] | undefined;
  /** After each cluster. Letters that join are not spaced. */
  letterSpacing?: number;
  /** Its level in the bidirectional algorithm: odd if it runs from right to left. */
  level: number;
  /** Its left edge, in a line that reaches from 0 to its `width`. That includes the first line's indent. */
  x: number;
  width: number;
  /** With the font's gap between lines. */
  ascent: number;
  descent: number;
}

export interface Line {
  /** In reading order. */
  runs: Run[];
  /** Its paragraph's direction. Such a line starts at its right end. */
  isRightToLeft: boolean;
  /** Set if it ends within a word that is too long for any line. */
  endsInWord?: boolean;
  /** Without the spaces at its end. */
  width: number;
  ascent: number;
  descent: number;
}

export interface Column {
  width: number;
  /** Of the first line. Negative if it hangs. */
  indent?: number;
  /** Ascending, from the edge at which lines start. A number is a left stop. */
  tabStops?: readonly (number | TabStop)[];
  /** Between the stops that follow those. 36 by default. */
  tabInterval?: number;
  /** Left to right by default. With `auto`, the first letter decides. */
  direction?: "ltr" | "rtl" | "auto";
}

export interface TabStop {
  position: number;
  align: "left" | "center" | "right" | "decimal";
  /** What a decimal stop aligns. A full stop by default. */
  separator?: string;
}

export interface Typesetter {
  /** One paragraph. Without text, it has one line as high as its last span. */
  lines(spans: readonly Span[], column: Column): Line[];
}

/** A letter with its marks, or one emoji. `Intl.Segmenter` takes quadratic time in Node 20. */
export const clustersOf = (text: string): string[] =>
  text.match(/\p{RI}{2}|.(?:[\p{M}\p{Emoji_Modifier}\u{E0020}-\u{E007F}]|\u200D.?)*/gsu) ?? [];

/** A space, a tab or a line's end. */
export const isGap = ({ text }: Run): boolean => text.length <= 1 && " \t\n\u3000".includes(text);

/** The first letter of these runs that no font has. */
export const undrawnIn = (runs: readonly Run[]): string | undefined =>
  runs
    .flatMap(({ face, span, text }) => (face || span.box ? [] : clustersOf(text)))
    .find((cluster) => [...cluster].some((letter) => !INVISIBLE.test(letter)));

/** Without the gaps at the line's end. */
export const withoutEnd = (runs: readonly Run[]): Run[] =>
  runs.slice(0, runs.findLastIndex((run) => !isGap(run)) + 1);

/** The spaces that justifying widens: those after the last tab, but for the ones at the line's end. */
export function wordGapsOf(runs: readonly Run[]): Run[] {
  const shown = withoutEnd(runs);
  return shown.slice(shown.findLastIndex(({ text }) => text === "\t") + 1).filter(({ text }) => text === " ");
}
