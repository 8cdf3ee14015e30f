import { mayHoldTag } from "../../language/tags.ts";
import { taggedAddress } from "../../ooxml/copy.ts";
import { edited, valueRange } from "../../ooxml/edits.ts";
import { child, closeTag, openTag, outerXml, type XmlElement } from "../../ooxml/xml.ts";
import { isolator } from "../../splice/direction.ts";
import { escapeAttribute, escapeText } from "../../splice/escape.ts";
import type { Frame } from "../../splice/frames.ts";
import { ParagraphRecorder } from "../../splice/paragraph.ts";
import { freeControl, textOf } from "./controls.ts";
import { fieldReader, taggedInstruction } from "./fields.ts";
import { isOn } from "./flags.ts";
import type { WordBlock, WordJob, WordPosition } from "./job.ts";
import { rangeMarker } from "./markers.ts";
import { recordObject } from "./objects.ts";
import { stylesOf } from "./styles.ts";
import { type RunStyle, slotWriter } from "./values.ts";

type WordFrame = Frame<WordJob>;

const WRAPPERS = new Set([
  "w:hyperlink",
  "w:sdt",
  "w:smartTag",
  "w:customXml",
  "w:fldSimple",
  "w:dir",
  "w:bdo",
]);
/** Written with the element that they describe, or of no use once the text changes. */
const SKIPPED = new Set([
  "w:pPr",
  "w:rPr",
  "w:smartTagPr",
  "w:customXmlPr",
  "w:proofErr",
  "w:lastRenderedPageBreak",
]);
const SYMBOLS: Record<string, string> = { "w:tab": "\t", "w:cr": "\n", "w:br": "\n", "w:noBreakHyphen": "‑" };

export function readParagraph(at: WordPosition, paragraph: XmlElement): WordBlock {
  const { tape } = at;
  const start = tape.position;
  at.renumbering.noteParagraph(paragraph, start);
  const firstToken = tape.tokens.length;
  const properties = child(paragraph, "w:pPr");
  const endsSection = !!child(properties, "w:sectPr");
  const open = [openTag(paragraph) + outerXml(properties)];
  const recorder = new ParagraphRecorder(tape, {
    parent: at.frame,
    open,
    close: closeTag(paragraph),
    joins: !endsSection,
  });
  const reader = inlineReader(at, recorder, paragraph);
  reader.read(paragraph, recorder.frame);
  // The paragraph then counts as holding something, and is not dropped as blank.
  if (endsSection || reader.fields.reachesOutside()) {
    recorder.object(recorder.frame, () => {
      tape.markup(recorder.frame, "");
      return [];
    });
  }
  const isListItem =
    !!child(properties, "w:numPr") || /^List/.test(child(properties, "w:pStyle")?.attributes["w:val"] ?? "");
  const isolated = isolator(recorder.text, isOn(stylesOf(at.template).ofParagraph("w:bidi", paragraph)[0]));
  const text = recorder.finish(isListItem ? "listItem" : "paragraph", (shows, frame, tag) =>
    isolated(slotWriter(shows, reader.styles.get(frame) as RunStyle, stylesOf(at.template)), tag),
  );
  const isFixed = tape.tokens.slice(firstToken).every(({ kind }) => kind === "markup" || kind === "text");
  if (mayHoldTag(text.text) || text.anchors?.length || !isFixed) return text;
  tape.rewind(start);
  tape.markup(at.frame, outerXml(paragraph), true);
  return { ...text, ref: { start, end: tape.position } };
}

function inlineReader(at: WordPosition, recorder: ParagraphRecorder<WordJob>, paragraph: XmlElement) {
  const fields = fieldReader(at, recorder, paragraph);
  /** By the frame of each `w:t`. */
  const styles = new Map<WordFrame | undefined, RunStyle>();

  function read(parent: XmlElement, frame: WordFrame): void {
    for (const element of parent.children) {
      if (element.name === "w:r") readRun(element, frame);
      else if (WRAPPERS.has(element.name)) readWrapper(element, frame);
      else readOther(element, frame);
    }
  }

  function readRun(run: XmlElement, parent: WordFrame): void {
    const properties = child(run, "w:rPr");
    const frame: WordFrame = { parent, open: [openTag(run) + outerXml(properties)], close: closeTag(run) };
    const text: WordFrame = { parent: frame, open: ['<w:t xml:space="preserve">'], close: "</w:t>" };
    styles.set(text, {
      paragraph: recorder.frame,
      around: parent,
      run: frame,
      text,
      properties,
      element: paragraph,
    });
    for (const element of run.children) {
      const { name, attributes } = element;
      const symbol = (attributes["w:type"] ?? "textWrapping") === "textWrapping" ? SYMBOLS[name] : undefined;
      if (name === "w:t") {
        const shown =
          attributes["xml:space"] === "preserve"
            ? element.text
            : element.text.replace(/^[ \t\n]+|[ \t\n]+$/g, "");
        recorder.characters(text, shown, escapeText);
      } else if (symbol) recorder.symbol(frame, symbol, outerXml(element));
      else if (name === "w:fldChar" || name === "w:instrText") fields.record(element, frame);
      else readOther(element, frame);
    }
  }

  function readWrapper(element: XmlElement, parent: WordFrame): void {
    const holder = child(element, "w:sdtContent") ?? element;
    if (holder.children.length === 0 || (element.name === "w:fldSimple" && !textOf(element))) {
      const opening = element.name === "w:fldSimple" && linkOpening(element, parent);
      const rest = element.source.slice(element.contentStart, element.end);
      if (opening) at.tape.markup(parent, (job) => opening(job) + rest);
      else readOther(element, parent);
      return;
    }
    const { source, start } = element;
    const headEnd = holder.children.find(({ name }) => !name.endsWith("Pr"))?.start ?? holder.contentEnd;
    const open =
      linkOpening(element, parent) ?? edited({ source, start, end: headEnd }, freeControl(element));
    const frame = { parent, open: [open], close: source.slice(holder.contentEnd, element.end) };
    if (!textOf(element)) at.tape.markup(frame, "");
    read(holder, frame);
  }

  /** For a link or a simple field with a tag in its address or instruction: its opening tag, once that is filled. */
  function linkOpening(link: XmlElement, frame: WordFrame): ((job: WordJob) => string) | undefined {
    const opening = { source: link.source, start: link.start, end: link.contentStart };
    const instruction = taggedInstruction(at, recorder, frame, link.attributes["w:instr"] ?? "");
    const range = valueRange(link, instruction ? "w:instr" : "r:id");
    if (!range) return undefined;
    if (instruction) return (job) => edited(opening, [{ ...range, xml: escapeAttribute(instruction(job)) }]);
    const text = taggedAddress(at, link);
    if (!text) return undefined;
    const attribute = { start: link.source.lastIndexOf(" ", range.start), end: range.end + 1, xml: "" };
    const capture = {
      finish(address: string, job: WordJob): string {
        job.filled.set(
          capture,
          edited(opening, [address ? { ...range, xml: job.link(address) } : attribute]),
        );
        return "";
      },
    };
    recorder.anchor(() => at.tape.label(frame, { text, role: "address", place: "link address" }, capture));
    return (job) => job.filled.get(capture) ?? openTag(link);
  }

  function readOther(element: XmlElement, frame: WordFrame): void {
    if (SKIPPED.has(element.name)) return;
    const marker = rangeMarker(element, at);
    if (marker) at.tape.marker(frame, marker);
    else if (element.name === "w:softHyphen") at.tape.markup(frame, outerXml(element));
    else recorder.object(frame, () => recordObject({ ...at, frame }, element));
  }

  return { read, fields, styles };
}
