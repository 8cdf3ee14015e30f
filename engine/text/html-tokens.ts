import type { Tokenizer as Tokenizing } from "htmlparser2";
import { findTags } from "../language/tags.ts";

/** A run loads it only for a text that may be HTML, and the console's editor has it in its bundle. */
type LoadTokenizer = () => typeof Tokenizing;

export interface Attribute {
  name: string;
  /** Where the value stands in the source, with its quotes. */
  start: number;
  end: number;
}

export interface Markup {
  start: number;
  end: number;
  /** In lower case, with a `/` for an end tag. Empty for comments, styles and scripts. */
  name: string;
  attributes: Attribute[];
}

/** Plain text may have `<ada@example.org>` or `a <b`, so only this makes a text HTML. */
const SIGN_OF_HTML = /^<(?:!--|style\b|script\b|(?:!|\/?[a-z][a-z0-9:-]*(?=[\s/>]))[^<]*>$)/i;
/** What an editor puts inside a tag when part of it is styled. */
export const STYLING = /<\/?(?:b|i|u|s|em|strong|span|font)(?:\s[^<>]*)?>/gi;

/** The HTML's own markup. A template's tags may hold `<`, `>` and quotes, so they are masked first. */
export function findMarkup(source: string, load: LoadTokenizer): Markup[] {
  let masked = "";
  for (const { from, to } of findTags({ text: source, role: "label" })) {
    const tag = source.slice(from, to);
    const kept = tag.split(STYLING).map((text) => "_".repeat(text.length));
    const styling = tag.match(STYLING) ?? [];
    masked +=
      source.slice(masked.length, from) + kept.map((text, index) => text + (styling[index] ?? "")).join("");
  }
  masked += source.slice(masked.length);
  const found = masked.includes("<") ? tokenize(masked, load()) : [];
  return found.some(({ start, end }) => SIGN_OF_HTML.test(masked.slice(start, end))) ? found : [];
}

/** All that is not surely text. htmlparser2's `Parser` would add and drop end tags, so only its tokenizer is used. */
function tokenize(html: string, Tokenizer: typeof Tokenizing): Markup[] {
  const found: Markup[] = [];
  let at = 0;
  let name = "";
  let attributes: Attribute[] = [];
  let attribute = "";
  const lower = (start: number, end: number): string => html.slice(start, end).toLowerCase();
  function finish(end: number): void {
    // These go on to their end tag.
    if (name === "style" || name === "script") return;
    found.push({ start: at, end: Math.min(end, html.length), name, attributes: name ? attributes : [] });
    [at, name, attributes] = [end, "", []];
  }
  const finishAfter = (_: number, last: number): void => finish(last + 1);
  const ignore = (): void => {};

  const tokenizer = new Tokenizer(
    { decodeEntities: false },
    {
      ontext(start, end) {
        if (name || at >= end) return;
        // What a <title> or <textarea> holds is text here, but markup within <svg>.
        if (start !== at || /<[a-z]/i.test(html.slice(start, end))) finish(end);
        else at = end;
      },
      onopentagname(start, end) {
        name ||= lower(start, end);
      },
      onattribname(start, end) {
        attribute = lower(start, end);
      },
      onattribdata(start, end) {
        const quote = /["']/.test(html.charAt(start - 1)) ? 1 : 0;
        attributes.push({ name: attribute, start: start - quote, end: end + quote });
      },
      onopentagend: (last) => finish(last + 1),
      onselfclosingtag: (last) => finish(last + 1),
      onclosetag(start, end) {
        if (!name) name = `/${lower(start, end)}`;
        else if (name === lower(start, end)) name = "";
        finish(html.indexOf(">", end) + 1 || html.length);
      },
      oncomment: finishAfter,
      oncdata: finishAfter,
      ondeclaration: finishAfter,
      onprocessinginstruction: finishAfter,
      onend() {
        name = "";
        if (at < html.length) finish(html.length);
      },
      onattribend: ignore,
      onattribentity: ignore,
      ontextentity: ignore,
    },
  );
  tokenizer.write(html);
  tokenizer.end();
  return found;
}

const ENTITIES: Record<string, string> = {
  "&amp;": "&",
  "&lt;": "<",
  "&gt;": ">",
  "&quot;": '"',
  "&#39;": "'",
  "&nbsp;": "\u00A0",
};

/** The entities that an editor would write within a tag. */
export const ENTITY = new RegExp(`(${Object.keys(ENTITIES).join("|")})`, "g");
export const decodeEntities = (text: string): string =>
  text.replace(ENTITY, (entity) => ENTITIES[entity] ?? entity);
