import * as harfbuzz from "harfbuzzjs";
import { LRUCache } from "lru-cache";
import { remembered } from "../values/remembered.ts";
import { type FontFacts, fontsIn, partsOf } from "./font-file.ts";
import { type FontFile, INVISIBLE } from "./fonts.ts";

/** The least that can be drawn and copied by itself: a letter with its marks, a ligature or a syllable. */
export interface Sign {
  /** The same for equal signs of one font. */
  key: string;
  text: string;
  /** In the font's units, as is `width`. */
  glyphs: readonly { id: number; x: number; y: number }[];
  /** Without kerning. */
  width: number;
}

/** A sign in a word. In ems. */
export interface Cluster {
  sign: Sign;
  offset: number;
  advance: number;
}

export interface Shaped {
  /** From left to right. */
  clusters: readonly Cluster[];
  width: number;
}

export interface Shaping {
  isKerned: boolean;
  hasLigatures: boolean;
  language?: string | undefined;
  isRightToLeft: boolean;
  /** The letters on either side, to which Arabic ones join. */
  before: string;
  after: string;
}

/** A line along the text. `position` is that of its top, above the baseline. */
export interface Stroke {
  position: number;
  thickness: number;
}

const { Feature, MetricsTag } = harfbuzz;
const NO_KERNING = [new Feature("kern", 0)];
const NO_LIGATURES = [new Feature("liga", 0), new Feature("clig", 0)];
const WORDS_KEPT = 10_000;
const LONGEST_KEPT = 64;
/** Some texts take more than linear time to shape. No line holds this many letters. */
const PIECES = /.{1,1000}/gsu;
/** With more units, a wide sign's coordinates would not fit a glyph's 16 bits. */
const FINEST_EM = 2048;
const SEMIBOLD = 600;
const PLAIN = { hasLigatures: false, isRightToLeft: false, before: "", after: "" };
const isAlphabetic = (code: number): boolean =>
  (code >= 0x20 && code < 0x590) || (code >= 0x1e00 && code < 0x2070);
const buffer = new harfbuzz.Buffer();

/** One font, ready for shaping. Its lengths are in ems. */
export class Face {
  readonly byteLength: number;
  readonly unitsPerEm: number;
  readonly postScriptName: string;
  readonly isBold: boolean;
  readonly isItalic: boolean;
  readonly isEmbeddable: boolean;
  /** With the gap between lines. */
  readonly ascent: number;
  readonly descent: number;
  readonly lineGap: number;
  readonly capHeight: number;
  readonly underline: Stroke;
  readonly strikeout: Stroke;
  readonly #font: harfbuzz.Font;
  readonly #face: harfbuzz.Face;
  readonly #words = new Map<string, Shaped>();
  readonly #signs = remembered((key): Sign => ({ key, ...JSON.parse(key) }), WORDS_KEPT);
  readonly #kerning = new Map<number, number>();
  readonly #letters = new Map<number, boolean>();

  constructor(bytes: Uint8Array, { index = 0, weight }: Pick<FontFile, "index" | "weight"> = {}) {
    const face = new harfbuzz.Face(new harfbuzz.Blob(bytes), index);
    const font = new harfbuzz.Font(face);
    this.unitsPerEm = Math.min(face.upem, FINEST_EM);
    font.setScale(this.unitsPerEm, this.unitsPerEm);
    if (weight) font.setVariations([new harfbuzz.Variation("wght", weight)]);
    const metric = (tag: harfbuzz.MetricsTag): number =>
      font.getMetricPositionWithFallback(tag) / this.unitsPerEm;
    this.byteLength = bytes.length;
    this.#font = font;
    this.#face = face;
    // fontconfig names an instance of a variable font, such as its bold one, in the index's upper half.
    const facts = factsOf(bytes, index & 0xffff);
    this.postScriptName = facts?.postScriptName ?? "";
    this.isBold = index > 0xffff || (weight ?? facts?.weight ?? 0) >= SEMIBOLD;
    this.isItalic = facts?.isItalic ?? false;
    this.isEmbeddable = facts?.isEmbeddable ?? false;
    const { ascender, descender, lineGap } = font.hExtents();
    this.ascent = (ascender + lineGap) / this.unitsPerEm;
    this.descent = -descender / this.unitsPerEm;
    this.lineGap = lineGap / this.unitsPerEm;
    this.capHeight = metric(MetricsTag.CAP_HEIGHT);
    const stroke = (position: number, thickness: number): Stroke => ({
      position,
      thickness: thickness || 0.05,
    });
    this.underline = stroke(metric(MetricsTag.UNDERLINE_OFFSET), metric(MetricsTag.UNDERLINE_SIZE));
    this.strikeout = stroke(metric(MetricsTag.STRIKEOUT_OFFSET), metric(MetricsTag.STRIKEOUT_SIZE));
  }

  has(text: string): boolean {
    for (let at = 0; at < text.length; at++) {
      const code = text.codePointAt(at) as number;
      if (code > 0xffff) at++;
      let has = this.#letters.get(code);
      if (has === undefined) {
        has = !!this.#font.nominalGlyph(code) || INVISIBLE.test(String.fromCodePoint(code));
        if (code <= 0xffff) this.#letters.set(code, has);
      }
      if (!has) return false;
    }
    return true;
  }

  /** Between two UTF-16 units of the alphabets, or of punctuation. */
  kerning(left: number, right: number): number {
    if (!isAlphabetic(left) || !isAlphabetic(right)) return 0;
    const pair = left * 0x4000 + right;
    let ems = this.#kerning.get(pair);
    if (ems === undefined) {
      const widthOf = (isKerned: boolean): number =>
        this.#shape(String.fromCharCode(left, right), { ...PLAIN, isKerned }).width;
      ems = widthOf(true) - widthOf(false);
      if (this.#kerning.size >= WORDS_KEPT) this.#kerning.clear();
      this.#kerning.set(pair, ems);
    }
    return ems;
  }

  shape(text: string, shaping: Shaping): Shaped {
    const { isKerned, hasLigatures, language = "", isRightToLeft, before, after } = shaping;
    if (text.length > LONGEST_KEPT) {
      const pieces = (text.match(PIECES) ?? []).map((piece) => this.#shape(piece, shaping));
      if (isRightToLeft) pieces.reverse();
      const width = pieces.reduce((total, piece) => total + piece.width, 0);
      return { clusters: pieces.flatMap(({ clusters }) => clusters), width };
    }
    const key = `${+isKerned + 2 * +hasLigatures + 4 * +isRightToLeft}${language}\n${before}\n${after}\n${text}`;
    let shaped = this.#words.get(key);
    if (!shaped) {
      if (this.#words.size >= WORDS_KEPT) this.#words.clear();
      shaped = this.#shape(text, shaping);
      this.#words.set(key, shaped);
    }
    return shaped;
  }

  table(tag: string): Uint8Array | undefined {
    return this.#face.referenceTable(tag)?.slice();
  }

  /** In the font's units. */
  advanceOf(glyph: number): number {
    return this.#font.glyphHAdvance(glyph);
  }

  /** As SVG path commands, in the font's units. */
  outlineOf(glyph: number): { type: string; values: number[] }[] {
    return this.#font.glyphToJson(glyph);
  }

  #shape(text: string, { isKerned, hasLigatures, language, isRightToLeft, before, after }: Shaping): Shaped {
    buffer.reset();
    buffer.addText(before + text + after, before.length, text.length);
    buffer.setDirection(isRightToLeft ? harfbuzz.Direction.RTL : harfbuzz.Direction.LTR);
    if (language) buffer.setLanguage(language);
    buffer.guessSegmentProperties();
    harfbuzz.shape(this.#font, buffer, [
      ...(isKerned ? [] : NO_KERNING),
      ...(hasLigatures ? [] : NO_LIGATURES),
    ]);
    const positions = buffer.getGlyphPositions();
    const groups: { start: number; offset: number; advance: number; glyphs: Sign["glyphs"][number][] }[] = [];
    for (const [index, { codepoint: id, cluster }] of buffer.getGlyphInfos().entries()) {
      const { xAdvance, xOffset, yOffset } = positions[index] as harfbuzz.GlyphPosition;
      const start = cluster - before.length;
      if (groups.at(-1)?.start !== start) groups.push({ start, offset: xOffset, advance: 0, glyphs: [] });
      const group = groups.at(-1) as (typeof groups)[number];
      // Glyph 0 is the box for a missing letter, which only invisible characters come to.
      if (!id) continue;
      group.glyphs.push({ id, x: group.advance + xOffset - group.offset, y: yOffset });
      group.advance += xAdvance;
    }
    let total = 0;
    const clusters = groups.map(({ start, offset, advance, glyphs }, index): Cluster => {
      const end = groups[index + (isRightToLeft ? -1 : 1)]?.start;
      const isPlain = glyphs.length === 1 && advance !== 0;
      // With several glyphs, the first may be a mark, and the sign starts where the cluster does.
      if (!isPlain) for (const glyph of glyphs) glyph.x += offset;
      const width = isPlain ? this.advanceOf(glyphs[0]?.id ?? 0) : advance;
      const sign = this.#signs(JSON.stringify({ text: text.slice(start, end), glyphs, width }));
      total += advance;
      return { sign, offset: isPlain ? offset / this.unitsPerEm : 0, advance: advance / this.unitsPerEm };
    });
    return { clusters, width: total / this.unitsPerEm };
  }
}

/** A template's own font may be damaged. HarfBuzz then finds no letters in it. */
function factsOf(bytes: Uint8Array, index: number): FontFacts | undefined {
  try {
    return fontsIn(partsOf(bytes))[index];
  } catch {
    return undefined;
  }
}

const faces = new LRUCache<string, Face, FontFile>({
  max: 200,
  maxSize: 150_000_000,
  sizeCalculation: ({ byteLength }) => byteLength + 1,
  ignoreFetchAbort: true,
  fetchMethod: async (_id, _stale, { context }) => new Face(await context.read(), context),
});

export const faceOf = (file: FontFile): Promise<Face> => faces.forceFetch(file.id, { context: file });
