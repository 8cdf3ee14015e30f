import type { Edit } from "../../../ooxml/edits.ts";
import { descendants, outerXml, prefixOf, type XmlElement } from "../../../ooxml/xml.ts";
import { escapeText } from "../../../splice/escape.ts";
import { rankOfProperty } from "../values.ts";
import { type Entry, insideOf, type Page, type Spot } from "./entries.ts";
import { NO_PAGE } from "./pages.ts";

/** Starts the names of the bookmarks that entries lead to. */
export const ENTRY_MARK = "_Toc_P";

/** How an entry of one level is set. */
export interface Look {
  paragraph: string;
  /** The properties of its runs. */
  run: readonly XmlElement[];
  /** Whether a tab follows its number. */
  isTabbed: boolean;
}

/** Writes the entries of tables and indexes, and keeps the bookmarks that they need. */
export class EntryWriter {
  /** The main part's prefix. */
  readonly w: string;
  readonly #names = new Map<XmlElement, Map<number, string>>();
  readonly #bookmarks: { spot: Spot; xml: string }[] = [];
  #nextId: number;

  /** `roots` are the parts that hold text, the main one first. */
  constructor(roots: readonly XmlElement[]) {
    this.w = prefixOf(roots[0] as XmlElement);
    this.#nextId =
      roots
        .flatMap((root) => descendants(root, "w:bookmarkStart"))
        .reduce((most, { attributes }) => Math.max(most, Number(attributes["w:id"]) || 0), 0) + 100_000;
  }

  mark(type: string, more = ""): string {
    const { w } = this;
    return `<${w}r><${w}fldChar ${w}fldCharType="${type}"${more}/></${w}r>`;
  }

  /** A field, up to its result. */
  opening(code: string, more = "", properties = ""): string {
    const { w } = this;
    const instruction = `<${w}r>${properties}<${w}instrText xml:space="preserve"> ${escapeText(code)} </${w}instrText></${w}r>`;
    return this.mark("begin", more) + instruction + this.mark("separate");
  }

  entry({ number, parts, target }: Entry, look: Look): string {
    const text = (shown: string): string => this.#runs(shown, this.#properties(look));
    const written = parts.map((part) => {
      if (typeof part === "string") return text(part);
      return target
        ? this.#page(part, look)
        : this.#link(part.spot, text(part.separator ?? "") + this.#page(part, look));
    });
    const xml = text(number && number + (look.isTabbed ? "\t" : " ")) + written.join("");
    return target ? this.#link(target, xml) : xml;
  }

  /** A new bookmark around these paragraphs. Without any, `marks` are an empty one. */
  range(first: XmlElement | undefined, last: XmlElement | undefined): { name: string; marks: string } {
    const { name, start, end } = this.#newBookmark(this.w);
    if (!first || !last) return { name, marks: start + end };
    this.#bookmarks.push(
      { spot: { paragraph: first, at: insideOf(first) }, xml: start },
      { spot: { paragraph: last, at: last.contentEnd }, xml: end },
    );
    return { name, marks: "" };
  }

  bookmarksIn({ source }: XmlElement): Edit[] {
    return this.#bookmarks
      .filter(({ spot }) => spot.paragraph.source === source)
      .map(({ spot: { at }, xml }) => ({ start: at, end: at, xml }));
  }

  #page({ spot, prefix, emphasis }: Page, look: Look): string {
    const properties = this.#properties(look, emphasis);
    const field =
      this.opening(`PAGEREF ${this.#nameOf(spot)} \\h`, "", properties) +
      this.#runs(NO_PAGE, properties) +
      this.mark("end");
    return this.#runs(prefix, properties) + field;
  }

  #link(spot: Spot, xml: string): string {
    const { w } = this;
    return `<${w}hyperlink ${w}anchor="${this.#nameOf(spot)}">${xml}</${w}hyperlink>`;
  }

  #properties({ run }: Look, emphasis: readonly string[] = []): string {
    const { w } = this;
    const all = new Map(run.map((one) => [one.name.replace(/^w:/, ""), outerXml(one)]));
    for (const name of emphasis) all.set(name, `<${w}${name}/>`);
    const sorted = [...all].sort(([one], [other]) => rankOfProperty(one) - rankOfProperty(other));
    return all.size > 0 ? `<${w}rPr>${sorted.map(([, xml]) => xml).join("")}</${w}rPr>` : "";
  }

  #runs(text: string, properties: string): string {
    const { w } = this;
    return text
      .split("\t")
      .map(
        (piece) =>
          piece && `<${w}r>${properties}<${w}t xml:space="preserve">${escapeText(piece)}</${w}t></${w}r>`,
      )
      .join(`<${w}r><${w}tab/></${w}r>`);
  }

  #nameOf(spot: Spot): string {
    const names = this.#names.get(spot.paragraph) ?? new Map<number, string>();
    this.#names.set(spot.paragraph, names);
    const known = names.get(spot.at);
    if (known) return known;
    const { name, start, end } = this.#newBookmark(prefixOf(spot.paragraph));
    names.set(spot.at, name);
    this.#bookmarks.push({ spot, xml: start + end });
    return name;
  }

  #newBookmark(w: string): { name: string; start: string; end: string } {
    const id = this.#nextId++;
    const name = ENTRY_MARK + id;
    return {
      name,
      start: `<${w}bookmarkStart ${w}id="${id}" ${w}name="${name}"/>`,
      end: `<${w}bookmarkEnd ${w}id="${id}"/>`,
    };
  }
}
