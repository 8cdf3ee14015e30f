import type { Entry, Status } from "../../schemas/stored.ts";

/** Stands between words. */
const GAP = "_";
/** Bounds what one entry adds to the index. Names and addresses come first. */
const MAX_LENGTH = 1500;
const TERM_LENGTH = 3;

/** Accents, the vowel marks of Hebrew and Arabic, and apostrophes. */
const IGNORED = /[\u0300-\u036F\u05B0-\u05BD\u05C1\u05C2\u064B-\u0652]|['’‘ʼʻ`]/g;
/** Letters that Unicode does not take apart. */
const PLAIN: Record<string, string> = {
  ...{ ł: "l", ø: "o", đ: "d", ð: "d", ħ: "h", ı: "i", ς: "σ" },
  ...{ ß: "ss", æ: "ae", œ: "oe", þ: "th" },
};
const SPECIAL = new RegExp(`[${Object.keys(PLAIN).join("")}]`, "g");
/** Scripts in which a name needs no space before it, or is a single sign. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}]/gu;

/** "José O'Brien" is `jose_obrien`. */
export const folded = (text: string): string =>
  (
    text
      .replaceAll("´", "")
      .normalize("NFKD")
      .toLowerCase()
      .replace(IGNORED, "")
      .replace(SPECIAL, (letter) => PLAIN[letter] ?? letter)
      .normalize()
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? []
  ).join(GAP);

/** What a search can find an entry by: nothing that the log does not show. */
export function searchedText(entry: Entry): string {
  const { label, documents = [], emails = [], decisions = [] } = entry;
  const texts = new Set([
    label?.name,
    ...(label?.addresses ?? []),
    entry.number,
    ...documents.flatMap(({ name, files }) => [name, ...files.map(({ format }) => `${name}.${format}`)]),
    ...emails.flatMap(({ recipients = [], to }) => [...recipients, to]),
    ...documents.flatMap(({ folders = [], sharedWith = [] }) => [...folders, ...sharedWith]),
    entry.workflowName,
    entry.approver,
    ...decisions.flatMap(({ outcome, by }) => [outcome, by]),
    entry.message,
  ]);
  return `${GAP}${folded([...texts].join(" ").slice(0, MAX_LENGTH))}${GAP}`;
}

/**
 * What `searchedText` must hold, for each word of a search. One or two letters are in too many names, so they must
 * begin a word, and as many digits must be one, unless `isLoose`.
 */
export const partsOf = (search: string, isLoose = false): string[] =>
  search
    .split(/[\s,;，、]+/)
    .map(folded)
    .filter(Boolean)
    .map((part) => {
      if (isLoose || part.length >= TERM_LENGTH || part.match(UNSPACED)) return part;
      return /^\d+$/.test(part) ? GAP + part + GAP : GAP + part;
    });

/** Each run of three signs within a word or at its start. So a text has all the terms of any part of it. */
function termsIn(text: string): string[] {
  const signs = [...text];
  const terms: string[] = text.match(UNSPACED) ?? [];
  for (let at = 0; at + TERM_LENGTH <= signs.length; at++) {
    const [first, second, third] = [signs[at], signs[at + 1], signs[at + 2]];
    if (second !== GAP && (third !== GAP || first === GAP)) terms.push(`${first}${second}${third}`);
  }
  return terms;
}

/** Longer than any other term, so that no text has it. */
const termOf = (status: Status | undefined): string[] => (status ? [status.toLowerCase()] : []);

/** What the store's index has an entry under. */
export const termsOfEntry = (entry: Entry): string[] => [
  ...new Set([...termsIn(searchedText(entry)), ...termOf(entry.status)]),
];

/** Those that every entry has which is in this status and holds these parts. None if the index is of no use. */
export function termsOfSearch(parts: readonly string[], status: Status | undefined): string[] {
  const terms = parts.flatMap(termsIn);
  return terms.length > 0 ? [...new Set([...terms, ...termOf(status)])] : [];
}
