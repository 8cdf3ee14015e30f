import type { JSONContent } from "@tiptap/core";
import { Parser } from "htmlparser2";
import { marksOf } from "../../../../engine/language/blocks.ts";
import type { Tag } from "../../../../engine/language/tags.ts";
import { decodeEntities, STYLING } from "../../../../engine/text/html-tokens.ts";
import { type Block, blocksIn, isHtml, masked, paragraphsOf, tagsIn } from "./lines.ts";

/** Stands for the characters of a tag, whose quotes and brackets are no HTML. */
const MASK = "\uE000";
const BRACE_ENTITY = /&(?:#0*123|#x0*7b|lbrace|lcub)/i;
const MARKS = new Map(Object.entries({ b: "bold", strong: "bold", i: "italic", em: "italic", a: "link" }));
const LISTS = new Map(Object.entries({ ul: "bulletList", ol: "orderedList" }));
const ATTRIBUTES = new Map(Object.entries({ a: "href", ol: "start" }));

type Parent = JSONContent & { content: JSONContent[] };

class Unsupported extends Error {}

function insist(condition: unknown): asserts condition {
  if (!condition) throw new Unsupported();
}

/** A mail's body as the editor's document. Nothing, if the editor could not hold all of it. */
export function readBody(body: string): JSONContent | undefined {
  if (!isHtml(body)) return { type: "doc", content: paragraphsOf(body.trimEnd()) };
  try {
    return new HtmlReader(body).read();
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}

class HtmlReader {
  readonly #source: string;
  /** Those that are still to come, the last first. */
  readonly #tags: Tag[];
  readonly #blockAt: Map<number, Block>;
  readonly #doc: Parent = { type: "doc", content: [] };
  readonly #open: Parent[] = [this.#doc];
  /** With how many tags of each block they hold. */
  readonly #marks: { type: string; attrs?: { href: string }; held: Map<Block, number> }[] = [];
  /** Set within `<p>` and `<div>`. */
  #attrs: { isSpaced: boolean } | undefined;
  #line: JSONContent[] = [];

  constructor(source: string) {
    this.#source = source;
    this.#tags = tagsIn(source).reverse();
    this.#blockAt = new Map(
      blocksIn([source]).flatMap((block) => marksOf(block).map(({ from }) => [from, block])),
    );
  }

  read(): JSONContent {
    // Braces that were written as entities would become a tag.
    insist(!this.#source.includes(MASK) && !BRACE_ENTITY.test(this.#source));
    const refuse = (): void => insist(false);
    new Parser({
      onopentag: (name, attributes) => this.#start(name, attributes),
      onclosetag: (name) => this.#end(name),
      ontext: (text) => this.#text(text),
      oncomment: refuse,
      onprocessinginstruction: refuse,
    }).end(masked(this.#source, this.#tags.toReversed(), MASK));
    this.#endLine();
    insist(this.#tags.length === 0);
    return this.#doc.content.length > 0 ? this.#doc : { type: "doc", content: paragraphsOf("") };
  }

  get #parent(): Parent {
    return this.#open.at(-1) ?? this.#doc;
  }

  get #isInList(): boolean {
    return !!this.#parent.type?.endsWith("List");
  }

  #unmasked(text: string): string {
    return text.replace(/\uE000+/g, ({ length }) => {
      let restored = "";
      for (let left = length; left > 0; ) {
        const tag = this.#tags.pop();
        insist(tag);
        const written = this.#source.slice(tag.from, tag.to);
        insist(!written.includes("\n") && !written.match(STYLING));
        const block = this.#blockAt.get(tag.from);
        if (block) for (const { held } of this.#marks) held.set(block, (held.get(block) ?? 0) + 1);
        insist(block || !this.#isInList);
        restored += decodeEntities(written);
        left -= written.length;
      }
      return restored;
    });
  }

  #text(chunk: string): void {
    const last = this.#line.at(-1);
    const spaced = chunk.replace(/[ \t\r\n]+/g, " ");
    insist(!this.#isInList || !/[^ \uE000]/.test(spaced));
    const text = this.#unmasked(last?.text?.endsWith(" ") === false ? spaced : spaced.replace(/^ /, ""));
    if (text)
      this.#line.push({ type: "text", text, marks: this.#marks.map(({ type, attrs }) => ({ type, attrs })) });
  }

  #start(name: string, attributes: Record<string, string>): void {
    insist(Object.keys(attributes).every((one) => one === ATTRIBUTES.get(name)));
    const type = MARKS.get(name);
    if (type || name === "br") insist(!this.#isInList);
    if (type) {
      insist(this.#marks.every((mark) => mark.type !== type) && (type !== "link" || attributes.href));
      const attrs = attributes.href ? { href: this.#unmasked(attributes.href) } : undefined;
      this.#marks.push({ type, ...(attrs && { attrs }), held: new Map() });
    } else if (name !== "br") this.#startBlock(name, attributes.start);
    else {
      this.#trimLine();
      this.#line.push({ type: "hardBreak" });
      if (!this.#attrs && this.#parent === this.#doc) this.#endLine();
    }
  }

  #startBlock(name: string, start = "1"): void {
    insist(!this.#attrs && this.#isInList === (name === "li") && /^\d{1,9}$/.test(start));
    this.#endLine();
    if (name === "div" || (name === "p" && this.#parent === this.#doc)) {
      this.#attrs = { isSpaced: name === "p" };
      return;
    }
    const type = name === "li" ? "listItem" : LISTS.get(name);
    insist(type);
    const node: Parent = { type, ...(name === "ol" && { attrs: { start: Number(start) } }), content: [] };
    this.#parent.content.push(node);
    this.#open.push(node);
  }

  #end(name: string): void {
    if (name === "br") return;
    if (MARKS.has(name)) {
      // Otherwise a condition would decide where the formatting starts or ends.
      for (const [block, count] of this.#marks.pop()?.held ?? []) insist(count === marksOf(block).length);
      return;
    }
    this.#endLine();
    if (this.#attrs) {
      this.#attrs = undefined;
      return;
    }
    const { content } = this.#open.pop() ?? this.#doc;
    if (name === "li" && content.length === 0) content.push({ type: "paragraph" });
    insist(content[0]?.type === (name === "li" ? "paragraph" : "listItem"));
  }

  #trimLine(): void {
    const last = this.#line.at(-1);
    if (last?.text === " ") this.#line.pop();
    else if (last?.text) last.text = last.text.replace(/ $/, "");
  }

  #endLine(): void {
    this.#trimLine();
    const content = this.#line.splice(0);
    if (content.length === 0) return;
    // A break at the end starts no line.
    if (content.at(-1)?.type === "hardBreak") content.pop();
    const paragraph = { type: "paragraph", ...(this.#attrs && { attrs: this.#attrs }), content };
    this.#parent.content.push(this.#isInList ? { type: "listItem", content: [paragraph] } : paragraph);
  }
}
