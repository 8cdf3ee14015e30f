import { createHash } from "node:crypto";
import { posix } from "node:path";
import { mayHoldTag } from "../language/tags.ts";
import { isNewRelationship } from "../ooxml/draft.ts";
import { relationshipsPart } from "../ooxml/relationships.ts";
import { unescapeText } from "../splice/escape.ts";
import { contentOf, type ZipEntry } from "../zip/entry.ts";
import { type LayoutFormat, type Piece, type Slot, Unsupported } from "./format.ts";
import { replaceParagraphs, wordsOf } from "./paragraphs.ts";

/** A merged file without its record's paragraphs, links and pictures. */
export interface Skeleton {
  /** The same for files that differ only in those. */
  key: string;
  /** The parts that have marks for slots, or addresses taken out. */
  parts: ReadonlyMap<string, string>;
  slots: readonly Slot[];
  /** The names of the record's pictures. */
  pictures: readonly string[];
  /** Those that no record changes are the `template`'s own objects. */
  rest: readonly ZipEntry[];
  template: readonly ZipEntry[];
}

/** What a record adds to its skeleton. */
export interface Filling {
  /** For each slot. */
  texts: readonly Piece[][];
  pictures: readonly { bytes: Uint8Array; format: string }[];
}

/** Each slot has one for its paragraph's properties, and one for its text. */
export const SLOT_MARK = /<\?(properties|text) (\d+)\?>/g;

/** Beyond these, a shape is unlikely to recur, and its blank costs as much as the document. */
const LIMITS = { slots: 2000, pictures: 100, partBytes: 2_000_000 };

const RELATIONSHIP = /<Relationship Id="([^"]*)" Type="[^"]*\/(\w+)" Target="([^"]*)"/g;
/** A drawing's alt texts may hold a value, and show nowhere. */
const IDENTITIES = /<\w+:(?:docPr|cNvPr) (?:"[^"]*"|[^">])*>/g;
const ALT_TEXTS = / (?:descr|title)="[^"]*"/g;

const DATA_PARTS = /^(?:customXml|docProps)\//;
const NEW_LINK = /:id="rIdP/;

const textOf = (entry: ZipEntry): string => Buffer.from(contentOf(entry)).toString();

/** Tells a template's own paragraphs from those that a record has filled. */
export class Splitter {
  readonly #format: LayoutFormat;
  readonly #template: readonly ZipEntry[];
  readonly #untagged = new Map<string, ZipEntry>();
  readonly #words = new Set([""]);
  readonly #styledWords = new Set<string>();

  constructor(template: readonly ZipEntry[], format: LayoutFormat) {
    this.#format = format;
    this.#template = template;
    for (const entry of template) {
      let hasTags = false;
      if (format.textParts.test(entry.name))
        replaceParagraphs(textOf(entry), format.prefix, (paragraph) => {
          const words = wordsOf(paragraph);
          if (mayHoldTag(unescapeText(words))) hasTags = true;
          else {
            this.#words.add(words);
            this.#styledWords.add(styleOf(paragraph) + words);
          }
          return "";
        });
      if (!hasTags) this.#untagged.set(entry.name, entry);
    }
  }

  split(merged: readonly ZipEntry[]): { skeleton: Skeleton; filling: Filling } {
    const entries = new Map(merged.map((entry) => [entry.name, entry]));
    const take = (name: string): ZipEntry | undefined => {
      const entry = entries.get(name);
      entries.delete(name);
      return entry;
    };
    const [parts, pictures] = [new Map<string, string>(), new Map<string, Uint8Array>()];
    const [slots, texts]: [Slot[], Piece[][]] = [[], []];
    for (const entry of [...entries.values()]) {
      const { name } = entry;
      if (
        !this.#format.textParts.test(name) ||
        (this.#isOwn(entry) && this.#isOwn(entries.get(relationshipsPart(name))))
      )
        continue;
      if (entry.size > LIMITS.partBytes) throw new Unsupported("it is very long");
      const first = slots.length;
      entries.delete(name);
      parts.set(name, this.#withSlots(textOf(entry), slots, texts));
      const relationships = take(relationshipsPart(name));
      if (!relationships) continue;
      const linked = texts.slice(first).flatMap((pieces) => pieces.filter(({ link }) => link));
      const addresses = new Map<string | undefined, string>();
      const kept = textOf(relationships).replace(RELATIONSHIP, (whole, id, kind, target) => {
        const path = kind === "image" && isNewRelationship(id) && posix.join(posix.dirname(name), target);
        const picture = path && take(path);
        if (picture) pictures.set(picture.name, contentOf(picture));
        if (kind !== "hyperlink") return whole;
        addresses.set(id, unescapeText(target));
        if (!isNewRelationship(id)) return whole;
        if (!linked.some(({ link }) => link === id)) throw new Unsupported("a shape's link holds a value");
        return whole.replace(/"[^"]*"$/, '"about:blank"');
      });
      for (const piece of linked) piece.link = addresses.get(piece.link) ?? unknownLink();
      parts.set(relationships.name, kept);
    }
    if (slots.length > LIMITS.slots) throw new Unsupported(`it has over ${LIMITS.slots} filled paragraphs`);
    if (pictures.size > LIMITS.pictures) throw new Unsupported(`it has over ${LIMITS.pictures} pictures`);
    const rest = [...entries.values()].map(
      (entry) => (this.#isOwn(entry) && this.#untagged.get(entry.name)) || entry,
    );
    if (rest.some((entry) => DATA_PARTS.test(entry.name) && !this.#isOwn(entry)))
      throw new Unsupported("a content control keeps a value in the file's own data");
    return {
      skeleton: {
        key: this.#keyOf(parts, slots, rest),
        parts,
        slots,
        pictures: [...pictures.keys()],
        rest,
        template: this.#template,
      },
      filling: {
        texts,
        pictures: [...pictures].map(([name, bytes]) => ({ bytes, format: posix.extname(name).slice(1) })),
      },
    };
  }

  #isOwn(entry: ZipEntry | undefined): boolean {
    return !entry || this.#untagged.get(entry.name)?.crc === entry.crc;
  }

  #keyOf(parts: ReadonlyMap<string, string>, slots: readonly Slot[], rest: readonly ZipEntry[]): string {
    const hash = createHash("sha1").update(JSON.stringify([slots, rest.map(({ name }) => name)]));
    for (const [name, xml] of parts) hash.update(name + xml);
    for (const entry of rest) if (!this.#isOwn(entry)) hash.update(entry.data);
    return hash.digest("base64");
  }

  /** Whether it is a line of a table of contents, for a heading of the template's own. A merge writes those anew. */
  #isOwnEntry(paragraph: string): boolean {
    const [heading = "", page] = paragraph.split(" PAGEREF ");
    const words = wordsOf(heading.replace(/<w:instrText.*?<\/w:instrText>/g, ""));
    return page !== undefined && (this.#words.has(words) || this.#words.has(words.replace(/^[\d.]+/, "")));
  }

  #withSlots(xml: string, slots: Slot[], texts: Piece[][]): string {
    const { prefix, split } = this.#format;
    if (!xml.includes(`xmlns:${prefix}=`)) throw new Unsupported("its markup is written in an unusual way");
    const bare = xml.replace(IDENTITIES, (tag) => tag.replace(ALT_TEXTS, ""));
    return replaceParagraphs(bare, prefix, (paragraph) => {
      const words = wordsOf(paragraph);
      const isOwn = this.#words.has(words) && !NEW_LINK.test(paragraph);
      // A value may equal a text from elsewhere in the template, as a quantity of 1 does a page's number.
      if (!words.trim() || (isOwn && this.#styledWords.has(styleOf(paragraph) + words))) return paragraph;
      try {
        const { slot, pieces, before, after } = split(paragraph);
        const index = slots.push(slot) - 1;
        texts.push(pieces);
        return `<${prefix}:p><?properties ${index}?>${before}<?text ${index}?>${after}</${prefix}:p>`;
      } catch (error) {
        if (error instanceof Unsupported && (isOwn || this.#isOwnEntry(paragraph))) return paragraph;
        throw error;
      }
    });
  }
}

const styleOf = (paragraph: string): string =>
  paragraph.match(/<w:(?:pStyle|jc) [^>]*>|algn="\w+"/g)?.join("") ?? "";

function unknownLink(): never {
  throw new Unsupported("a filled paragraph has a link that leads nowhere");
}
