import type { Face, Shaped } from "./face.ts";
import { type FontFile, INVISIBLE } from "./fonts.ts";
import type { Setting } from "./lines.ts";
import { clustersOf, type Run, type Span } from "./text.ts";

export interface Font {
  file: FontFile;
  face: Face;
}

/** In ems, for letters that no font here has. The reader's machine may have one. */
const UNKNOWN = { ascent: 1.05, descent: 0.3, width: 0.7, wide: 1, emoji: 1.3 };
const WIDE = /[\u1100-\u11FF\u2E80-\uD7AF\uF900-\uFAFF\uFF00-\uFF60\u{20000}-\u{3FFFF}]/u;
/** Arabic and the other scripts whose letters join. */
const JOINING = /[\u0600-\u08FF]/;
/** The scripts of South and Southeast Asia, which HarfBuzz shapes each by its own rules. */
const SYLLABIC = /[\u0900-\u109F\u1780-\u17FF]/;
/** Ligatures, Roman numerals and units, which read the same in plain letters. A raised digit would not. */
const SPELT_OUT = /[\uFB00-\uFB06\u2160-\u217F\u2103\u2109\u212A]/;
/** Enough letters to see past a letter's marks. */
const CONTEXT = 4;

/** Splits a word or less where its font or its script changes. `chain` starts with the span's own font. */
export function runsOf(span: Span, text: string, chain: readonly Font[], setting?: Setting): Run[] {
  const [own] = chain;
  const isSyllabic = SYLLABIC.test(text);
  if (!text || (!isSyllabic && own?.face.has(text))) return [runOf(span, text, own, setting)];

  const clusters = clustersOf(text).flatMap((one) => (fontFor(one, chain) ? one : partsOf(one, chain)));
  // Letters can join only within one font, so one that has the whole word goes first.
  const lacking = clusters.filter((one) => !own?.face.has(one)).join("");
  const whole = own && (isSyllabic || JOINING.test(text)) && chain.find(({ face }) => face.has(lacking));
  const fonts = whole ? [own, whole] : chain;

  const stretches: { text: string; font: Font | undefined; script: number }[] = [];
  for (const cluster of clusters) {
    const last = stretches.at(-1);
    const font = fontFor(cluster, fonts);
    // Each of those scripts has a block of 128 characters.
    const script = SYLLABIC.test(cluster) ? cluster.charCodeAt(0) >> 7 : 0;
    const isJoiner = cluster.length === 1 && INVISIBLE.test(cluster) && /\p{Cf}/u.test(cluster);
    if (last && (isJoiner || (last.font === font && last.script === script))) last.text += cluster;
    else stretches.push({ text: cluster, font, script });
  }
  let start = setting?.start ?? 0;
  return stretches.map((one) => {
    start += one.text.length;
    return runOf(span, one.text, one.font, setting && { ...setting, start: start - one.text.length });
  });
}

/** For what no one font has: a letter and its mark are set apart, and a ligature as its letters. */
function partsOf(cluster: string, chain: readonly Font[]): string[] {
  const parts = [...(SPELT_OUT.test(cluster) ? cluster.normalize("NFKC") : cluster)];
  return parts.every((letter) => fontFor(letter, chain)) ? parts : [cluster];
}

/** HarfBuzz puts a letter and its accent together if the font has them as one. */
const fontFor = (cluster: string, chain: readonly Font[]): Font | undefined =>
  chain.find(({ face }) => face.has(cluster) || (cluster.length > 1 && face.has(cluster.normalize())));

function runOf(span: Span, text: string, font: Font | undefined, setting?: Setting): Run {
  const { size, isKerned = true, hasLigatures = true } = span;
  const { level = 0, paragraph = "", start = 0 } = setting ?? {};
  const joins = level % 2 === 1 && JOINING.test(text);
  const end = start + text.length;
  const exact = font?.face.shape(text, {
    isKerned,
    hasLigatures,
    language: span.language,
    isRightToLeft: level % 2 === 1,
    before: joins ? paragraph.slice(Math.max(0, start - CONTEXT), start).replace(/^.*\s/s, "") : "",
    after: joins ? paragraph.slice(end, end + CONTEXT).replace(/\s.*/s, "") : "",
  });
  const shaped = exact && span.pixel ? onGrid(exact, size / span.pixel) : exact;
  const letterSpacing = joins ? 0 : (span.letterSpacing ?? 0);
  const ems = shaped ? shaped.width * (font?.file.widthFactor ?? 1) : unknownWidth(text);
  const { ascent, descent } = font?.face ?? UNKNOWN;
  return {
    span,
    text,
    file: font?.file,
    face: font?.face,
    clusters: shaped?.clusters,
    letterSpacing,
    level,
    x: 0,
    width: text === "\n" ? 0 : ems * size + (shaped?.clusters ?? text).length * letterSpacing,
    ascent: ascent * size,
    descent: descent * size,
  };
}

/** With the font's size, and each advance, in whole pixels. */
function onGrid({ clusters }: Shaped, pixelsPerEm: number): Shaped {
  const whole = (ems: number): number => Math.round(ems * Math.round(pixelsPerEm)) / pixelsPerEm;
  const rounded = clusters.map(({ sign, offset, advance }) => ({ sign, offset, advance: whole(advance) }));
  return { clusters: rounded, width: rounded.reduce((total, { advance }) => total + advance, 0) };
}

const unknownWidth = (text: string): number =>
  clustersOf(text).reduce((total, cluster) => {
    if (/\p{Extended_Pictographic}|\p{RI}/u.test(cluster)) return total + UNKNOWN.emoji;
    return total + (WIDE.test(cluster) ? UNKNOWN.wide : UNKNOWN.width);
  }, 0);
