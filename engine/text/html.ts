import { createRequire } from "node:module";
import { mistake, type ProblemError } from "../../schemas/problem.ts";
import { type CompiledTemplate, compile } from "../language/index.ts";
import { type Block, OBJECT } from "../language/outline.ts";
import { quoteTag } from "../language/survey.ts";
import { findTags, mayHoldTag } from "../language/tags.ts";
import { isolator } from "../splice/direction.ts";
import { escapeAttribute, escapeText } from "../splice/escape.ts";
import { ParagraphRecorder } from "../splice/paragraph.ts";
import { planTape } from "../splice/plan.ts";
import { type Stretch, Tape } from "../splice/tape.ts";
import { type Attribute, decodeEntities, ENTITY, findMarkup, type Markup } from "./html-tokens.ts";
import { contentHtml, type InlinePicture } from "./html-values.ts";

export interface FilledHtml {
  html: string;
  pictures: InlinePicture[];
}

type Job = InlinePicture[];
type HtmlBlock = Block<Stretch<Job>>;

const require = createRequire(import.meta.url);

const ADDRESSES = ["href", "src", "background", "action"];
const MAX_OPEN_ROWS = 200;
/** HTML lets `</tr>` be left out before these. */
const AFTER_ROW = /^(tr|\/table|\/?t(head|body|foot))$/;

/** Enough for a colour, a size or a font's name, and for no further property or address. */
const cssWord = (value: string): string => value.replace(/[^\p{L}\p{N} #%.,-]/gu, "");

/** An email's body. One without any markup is plain text, whose line breaks stay. */
export function compileHtml(source: string): CompiledTemplate<FilledHtml> {
  const reader = new HtmlReader(source.replaceAll("\r\n", "\n").trimEnd());
  const outline = [reader.read()];
  return compile({
    outline,
    warnings: [],
    plan(nodes) {
      const { run } = planTape(reader.tape, nodes);
      return (filled) => {
        const pictures: Job = [];
        return { html: run(filled, pictures), pictures };
      };
    },
  });
}

/** Lines are the paragraphs, and `<tr>` elements the rows. */
class HtmlReader {
  readonly tape = new Tape<Job>();
  readonly #source: string;
  readonly #markup: Markup[];
  readonly #lineEnd: string;
  readonly #open: { start: number; tables?: number; children: HtmlBlock[] }[] = [{ start: 0, children: [] }];
  #line: ParagraphRecorder<Job> | undefined;

  constructor(source: string) {
    this.#source = source;
    this.#markup = findMarkup(source, () => require("htmlparser2").Tokenizer);
    this.#lineEnd = this.#markup.length > 0 ? "\n" : "<br>\n";
  }

  read(): HtmlBlock {
    const tags = findTags({ text: this.#source, role: "label" });
    let at = 0;
    let nextTag = 0;
    let tables = 0;
    for (const markup of this.#markup) {
      this.#text(this.#source.slice(at, markup.start));
      at = markup.end;
      if (this.#open.at(-1)?.tables === tables && AFTER_ROW.test(markup.name)) this.#endRow();
      if (markup.name === "table") tables++;
      if (markup.name === "/table") tables--;
      if (markup.name === "tr") {
        if (this.#open.length > MAX_OPEN_ROWS) throw tooDeep();
        this.#endLine();
        this.#open.push({ start: this.tape.position, tables, children: [] });
      }
      const { frame } = this.#currentLine();
      while ((tags[nextTag]?.to ?? Number.POSITIVE_INFINITY) <= markup.end) nextTag++;
      if ((tags[nextTag]?.from ?? Number.POSITIVE_INFINITY) < markup.start) {
        const piece = this.#source.slice(markup.start, markup.end);
        this.tape.marker(frame, { set: String(at), piece, whenParted: piece, once: false });
      } else this.#currentLine().object(frame, () => this.#element(markup));
      if (markup.name === "/tr" && this.#open.length > 1) this.#endRow();
    }
    this.#text(this.#source.slice(at));
    while (this.#open.length > 1) this.#endRow();
    return { ...this.#close(), role: "story" };
  }

  #text(source: string): void {
    const isHtml = this.#markup.length > 0;
    source.split("\n").forEach((text, index) => {
      if (index > 0) this.#endLine(this.#currentLine());
      for (const piece of isHtml ? text.split(ENTITY) : [text]) {
        if (!piece) continue;
        const line = this.#currentLine();
        if (!isHtml) line.characters(line.frame, piece, escapeText);
        else if (decodeEntities(piece) !== piece) line.symbol(line.frame, decodeEntities(piece), piece);
        else line.characters(line.frame, piece, (written) => written);
      }
    });
  }

  #element({ start, end, attributes }: Markup): HtmlBlock[] {
    const { frame } = this.#currentLine();
    const copy = (from: number, to: number): void => {
      const markup = this.#source.slice(from, to);
      const tag = findTags({ text: markup, role: "label" }).find(({ angled }) => !angled);
      if (tag) throw misplaced(quoteTag(tag));
      this.tape.markup(frame, markup);
    };
    let at = start;
    const labels = attributes.flatMap((attribute) => {
      const text = this.#valueOf(attribute);
      if (!mayHoldTag(text) || /^on|^srcdoc$/.test(attribute.name)) return [];
      copy(at, attribute.start);
      at = attribute.end;
      const quoted = (value: string): string => `"${escapeAttribute(value)}"`;
      const role = ADDRESSES.includes(attribute.name) ? "address" : "label";
      return this.tape.label(
        frame,
        { text, role, place: attribute.name, shown: attribute.name === "style" ? cssWord : undefined },
        { finish: quoted, idle: quoted(text) },
      );
    });
    copy(at, end);
    return labels;
  }

  #valueOf({ start, end }: Attribute): string {
    return decodeEntities(this.#source.slice(start, end).replace(/^(["'])(.*)\1$/s, "$2"));
  }

  #currentLine(): ParagraphRecorder<Job> {
    this.#line ??= new ParagraphRecorder(this.tape, {
      parent: undefined,
      open: [],
      close: this.#lineEnd,
      joins: true,
    });
    return this.#line;
  }

  #endLine(line = this.#line): void {
    this.#line = undefined;
    if (!line) return;
    // A line of HTML that does not end in markup goes on in the next, perhaps with a number.
    const goesOn = this.#markup.length > 0 && !line.text.trimEnd().endsWith(OBJECT);
    const isolated = isolator(goesOn ? `${line.text}\n0` : line.text, undefined);
    const text = line.finish("paragraph", (_, frame, tag) =>
      isolated<Job>((content, output) => output.write(frame, contentHtml(content, output.job)), tag),
    );
    this.#open.at(-1)?.children.push({ ...text, place: "" });
  }

  #endRow(): void {
    const cell = this.#close();
    this.#open.at(-1)?.children.push({ ...cell, role: "row", children: [cell] });
  }

  #close(): HtmlBlock & { kind: "container" } {
    this.#endLine();
    const { start, children } = this.#open.pop() ?? { start: 0, children: [] };
    return { kind: "container", role: "cell", place: "", ref: { start, end: this.tape.position }, children };
  }
}

const tooDeep = (): ProblemError =>
  mistake(
    `Table rows are nested past the limit of ${MAX_OPEN_ROWS} levels.`,
    "End each <table> with </table>.",
  );

const misplaced = (tag: string): ProblemError =>
  mistake(
    `${tag} stands in a comment, a style sheet, a script or the markup itself, where a value would not stay text.`,
    "Move it into the text, or between an attribute's quotes.",
  );
