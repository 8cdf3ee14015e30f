import { mayHoldTag } from "../../language/tags.ts";
import { descendants, outerXml, type XmlElement } from "../../ooxml/xml.ts";
import { escapeText } from "../../splice/escape.ts";
import type { Frame, Piece } from "../../splice/frames.ts";
import type { ParagraphRecorder } from "../../splice/paragraph.ts";
import type { Label } from "../../splice/tape.ts";
import type { WordJob, WordPosition } from "./job.ts";

const HYPERLINK = /^(\s*HYPERLINK\s+")([^"]*)(".*)$/is;
/** What marks an entry for an index or a table of contents. */
const ENTRY = /^(\s*(XE|TC)\s)(.*)$/is;
/** In an index, a colon starts a subentry, and a semicolon the text to sort by. */
const SYNTAX: Record<string, RegExp> = { XE: /[\\":;]/g, TC: /[\\"]/g };

/** Reads the complex fields of one paragraph (ECMA-376 part 1, section 17.16.18). */
export function fieldReader(at: WordPosition, recorder: ParagraphRecorder<WordJob>, paragraph: XmlElement) {
  const parts = descendants(paragraph, "w:fldChar", "w:instrText");
  const absorbed = new Set<XmlElement>();
  const openBefore = at.openFields.join();

  /** Whether a field begins or ends here, and goes on in another paragraph. */
  const reachesOutside = (): boolean => at.openFields.join() !== openBefore;

  /** Where a block parts a field's characters, all of them go, and its result stays as plain text. */
  function record(element: XmlElement, run: Frame<WordJob>): void {
    if (absorbed.has(element)) return;
    const { openFields, part, tape } = at;
    const type = element.attributes["w:fldCharType"];
    if (type === "begin") openFields.push(`${part} field ${element.start}`);
    const set = (type === "end" ? openFields.pop() : openFields.at(-1)) ?? `${part} field ${element.start}`;
    const piece = (element.name === "w:instrText" && taggedCode(element, run)) || outerXml(element);
    tape.marker(run, { set, piece, whenParted: "", once: false });
  }

  /** Word splits an instruction over runs like any text, so the first piece stands for all. */
  function taggedCode(first: XmlElement, run: Frame<WordJob>): Piece<WordJob> | undefined {
    const following = parts.slice(parts.indexOf(first));
    const end = following.findIndex((element) => element.name === "w:fldChar");
    const pieces = following.slice(0, end < 0 ? undefined : end);
    const instruction = taggedInstruction(at, recorder, run, pieces.map((piece) => piece.text).join(""));
    if (!instruction) return undefined;
    for (const piece of pieces) absorbed.add(piece);
    return (job) => `<w:instrText xml:space="preserve">${escapeText(instruction(job))}</w:instrText>`;
  }

  return { record, reachesOutside };
}

/** The stretch of an instruction in which tags are filled, and what stands around it. */
function labelIn(instruction: string): [start: string, label: Label, end: string] {
  const [, name, kind, entry = ""] = ENTRY.exec(instruction) ?? [];
  const syntax = SYNTAX[kind?.toUpperCase() ?? ""];
  if (name && syntax) {
    const shown = (value: string): string => value.replace(syntax, "\\$&").replace(/\s+/g, " ");
    return [name, { text: entry, role: "label", place: "entry for an index or table", shown }, ""];
  }
  const [, start = "", text = "", end = ""] = HYPERLINK.exec(instruction) ?? [];
  return [start, { text, role: "address", place: "link address" }, end];
}

/** For a link or an entry with a tag: what gives the filled instruction. */
export function taggedInstruction(
  { tape }: WordPosition,
  recorder: ParagraphRecorder<WordJob>,
  frame: Frame<WordJob>,
  instruction: string,
): ((job: WordJob) => string) | undefined {
  const [start, label, end] = labelIn(instruction);
  if (!mayHoldTag(label.text)) return undefined;
  const capture = {
    finish(text: string, job: WordJob): string {
      job.filled.set(capture, text);
      return "";
    },
  };
  recorder.anchor(() => tape.label(frame, label, capture));
  return (job) => `${start}${job.filled.get(capture) ?? label.text}${end}`;
}
