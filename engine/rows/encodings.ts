import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { chardet } from "jschardet";
import { fixAt, mistake, type Problem } from "../../schemas/problem.ts";
import type { Culture } from "../../schemas/value.ts";

export interface Decoded {
  text: string;
  /** Some bytes made no sense, and stand in the text as U+FFFD. */
  isDamaged: boolean;
  warnings: Problem[];
}

const UNICODE = ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"];
const WESTERN = "windows-1252";

/** By jschardet's names. In the `locales`, Excel on Windows saves a plain "CSV" in that code page. */
const CODE_PAGES: Readonly<Record<string, readonly [name: string, locales?: RegExp]>> = {
  cp1250: ["windows-1250", /^(?:pl|cs|sk|hu|ro|hr|sl|sq|bs|sr-Latn)\b/],
  cp1251: ["windows-1251", /^(?:ru|uk|bg|be|sr|mk|kk)\b/],
  cp1253: ["windows-1253", /^el\b/],
  cp1254: ["windows-1254", /^(?:tr|az)\b/],
  cp1255: ["windows-1255", /^he\b/],
  cp1256: ["windows-1256", /^(?:ar|fa|ur)\b/],
  cp1257: ["windows-1257", /^(?:lt|lv|et)\b/],
  cp874: ["windows-874", /^th\b/],
  cp932: ["Shift_JIS", /^ja\b/],
  cp949: ["EUC-KR", /^ko\b/],
  big5hkscs: ["Big5", /^zh-(?:TW|HK|MO|Hant)/i],
  gb18030: ["GB18030", /^zh\b/],
  cp1252: [WESTERN, /^/],
  "mac-roman": ["macintosh"],
  cp850: ["cp850"],
  "iso8859-2": ["iso-8859-2"],
  "koi8-r": ["koi8-r"],
};

const detectAll = (bytes: Buffer, includeEncodings: string[]) =>
  chardet.detectAll(bytes, { includeEncodings, ignoreThreshold: true, compatNames: false });

/** Undefined if the bytes could be more than one text. Unicode shows itself, so it goes before `given`. */
export function decode(bytes: Buffer, culture: Culture, given: string | undefined): Decoded | undefined {
  if (given !== undefined && !iconv.encodingExists(given)) {
    throw mistake(
      `"${given}" is no known encoding.`,
      "Set source.encoding to a name such as windows-1252, windows-1250, macintosh or Shift_JIS.",
      fixAt("source.encoding", (label) => `Choose one under ${label}.`),
    );
  }
  const found = detectAll(bytes, [...UNICODE, WESTERN])[0]?.encoding ?? "";
  const certain = UNICODE.includes(found) ? found.replace("-sig", "") : isUtf8(bytes) ? "utf-8" : given;
  const encoding = certain ?? codePageOf(bytes, culture);
  if (!encoding) return undefined;
  const text = iconv.decode(bytes, encoding);
  const guess = {
    place: "",
    cause: `The file is not in UTF-8, and is read as ${encoding}.`,
    fix: 'If its accents or other letters come out wrong, save it as "CSV UTF-8".',
  };
  return { text, isDamaged: text.includes("\ufffd"), warnings: certain ? [] : [guess] };
}

/** On a list of names jschardet's best guess is often wrong, so it counts only with the locale or a clear lead. */
function codePageOf(bytes: Buffer, { locale, localeIsChosen }: Culture): string | undefined {
  // It scores only a file's start, where ASCII may drown the rest, so it is also shown the other cells alone.
  const cells = (bytes.toString("latin1").match(/[^\0\t\r\n,;"]+/g) ?? [])
    .filter((cell) => /\P{ASCII}/u.test(cell))
    .slice(0, 2000)
    .map((cell) => Buffer.from(`${cell} `, "latin1"));
  // UTF-8 with some broken bytes is in no code page.
  if (cells.filter(isUtf8).length * 5 > cells.length) return undefined;
  const sample = Buffer.concat(cells).subarray(0, -1);
  const rank = (part: Buffer): Reading[] =>
    detectAll(part, Object.keys(CODE_PAGES)).flatMap(({ encoding, confidence }) => {
      const [name, locales] = CODE_PAGES[encoding ?? ""] ?? [];
      return name ? { name, confidence, isRare: !locales, text: iconv.decode(sample, name) } : [];
    });
  const [ofFile, ofCells] = [rank(bytes), rank(sample)];
  const first = ofFile[0]?.name ?? WESTERN;

  const [own = WESTERN] = Object.values(CODE_PAGES).find(([, locales]) => locales?.test(locale)) ?? [];
  // These two are never far ahead of the Windows code page of the same languages.
  const isRivalled = first === (own === WESTERN ? "macintosh" : "iso-8859-2");
  const least = isRivalled ? 1 : own === WESTERN ? 0.9 : 0.3;
  const ownLead = Math.max(lead(own, ofFile), lead(own, ofCells));
  if (localeIsChosen ? ownLead >= least : ownLead > 1) return own;
  if (own !== WESTERN) return undefined;
  // Chinese and Japanese names are taken for these two.
  if (first === "EUC-KR" || first === "Big5") return undefined;
  const rivals = ofFile.filter(({ name, isRare }) => name === first || !isRare);
  return lead(first, rivals) >= 1.7 && lead(first, ofCells) >= 1 ? first : undefined;
}

interface Reading {
  name: string;
  confidence: number;
  isRare: boolean;
  text: string;
}

/** How many times as likely a code page's letters are as the likeliest different ones. */
function lead(name: string, ranked: readonly Reading[]): number {
  const own = ranked.find((one) => one.name === name);
  const [same, other] = [true, false].map((is) => ranked.find(({ text }) => (text === own?.text) === is));
  return same ? same.confidence / (other?.confidence ?? 0) : 0;
}
