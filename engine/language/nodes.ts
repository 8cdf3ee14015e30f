import type { PdfField } from "../../schemas/pdf-template.ts";
import type { Problem } from "../../schemas/problem.ts";
import type { Culture, FileRef, Value } from "../../schemas/value.ts";
import type { Box } from "../pictures/box.ts";
import type { EmbeddedFont, FontSource } from "../typeset/fonts.ts";
import type { Expression, Repetition } from "./expression.ts";
import type { Block, Range, Text } from "./outline.ts";
import type { Vocabulary } from "./vocabulary.ts";

/**
 * A template's variable parts, in document order. Siblings never overlap, and a region's body lies
 * within its range. The nodes of an anchored block stand where its anchor does: after a region that
 * starts at that offset has begun, and before a slot or cut that starts there.
 */
export type Node<Ref> = Slot<Ref> | Region<Ref> | Cut<Ref>;

export interface Slot<Ref> {
  kind: "slot";
  /**
   * `text` and `pictures` replace a tag: both ends are offsets in one text. `replacement` replaces a
   * picture block, from edge to edge, with the first picture of its `Embed`, or removes it if none.
   */
  shows: "text" | "pictures" | "replacement";
  at: Range<Ref>;
  /** Not for writers. */
  expression: Expression;
}

/** Written once per copy: none hides it, several repeat it. */
export interface Region<Ref> {
  kind: "region";
  at: Range<Ref>;
  /** Whether there can be more than one copy. */
  repeats: boolean;
  body: Node<Ref>[];
  /** Not for writers. */
  rule: Repetition;
  /** Whether each copy shows some text or row of its own, whatever its body's nodes give. */
  hasContent: boolean;
}

/** Always left out: a block tag, or a whole paragraph, row or slide that held only block tags. */
export interface Cut<Ref> {
  kind: "cut";
  at: Range<Ref>;
}

/** One entry per node, at the node's index: a slot's content, a region's copies, nothing for a cut. */
export type Filled = (Content | Filled[] | undefined)[];

/** What goes in one slot: a `Value` where the slot `shows` text, else an `Embed`. */
export type Content = Value | Embed;

export interface Embed {
  request: EmbedRequest;
  /** What to show, in order. Loaded between filling and writing; empty when the field is. */
  items: EmbedItem[];
}

export type EmbedRequest = { place: string; field: string; box: Box } & (
  | { kind: "qrcode"; text: string }
  /** It `replaces` a picture of the template, where no link can stand. */
  | { kind: "files"; files: readonly FileRef[]; replaces?: boolean }
);

export type EmbedItem = EmbeddedPicture | EmbeddedLink;

/** Upright, and with `width` and `height` (points) already fitted undistorted to the request's box. */
export interface EmbeddedPicture extends Box {
  kind: "picture";
  /** The same array for the same picture within one document, so that a writer can store it once. */
  bytes: Uint8Array;
  format: "png" | "jpeg";
  alt: string;
  link?: string;
}

/** An upload that is not a picture. A local file has no address, and shows only its name. */
export interface EmbeddedLink {
  kind: "link";
  text: string;
  url?: string;
}

/** What one tag puts in one document. */
export interface Shown {
  place: string;
  /** Undefined where no field is behind it. */
  field: string | undefined;
  content: Content;
}

/** What a format needs to fit one document's text into its boxes, and to say which value does not. */
export interface Fitting {
  fonts: FontSource;
  shown(): readonly Shown[];
  /** Whether only the file's PDF goes out, so that what is hidden in the file may stay. */
  isPdfOnly?: boolean | undefined;
  signal?: AbortSignal | undefined;
  /** Only what is refused matters, so the format may give an empty file. */
  isDryRun?: boolean | undefined;
}

/** A field of a fillable form. It has no tag, and is filled if one of its names matches. */
export interface FormField<Ref> {
  /** What its slot takes the place of. */
  block: Text<Ref>;
  place: string;
  kind: PdfField["kind"];
  /** Tried in order. */
  names: readonly string[];
  /** Names that other fields have too, and that so fill none. */
  shared: readonly string[];
}

/** Text that every document shows as it is, such as that of a PDF's page. */
export interface FixedText {
  place: string;
  text: string;
}

/** A template as its format read it. The language does everything between `outline` and `plan`. */
export interface ReadTemplate<Ref, Output> {
  outline: readonly Block<Ref>[];
  /** Their nodes follow the outline's. */
  formFields?: readonly FormField<Ref>[];
  fixedTexts?: readonly FixedText[];
  /** What a user should know. */
  warnings: readonly Problem[];
  
  /** What the file would give away unseen, and its PDF would not. */
  leaks?: readonly Problem[];
  /** What is hidden and never goes out in these documents, but would in a copy that Google makes of the template. */
  keptByCopy?(isPdfOnly: boolean): readonly Problem[];
  /** Tags that stand where they cannot be filled. The `missing` setting decides whether they stop a run. */
  strays?: readonly Problem[];
  /** For a format whose own fields are read as tags: the names that those add, and the fields that they lack. */
  widen?(vocabulary: Vocabulary): { vocabulary: Vocabulary; lacking: readonly Problem[] };
  /** Why these nodes cannot be written in this format, where another could take its place. */
  obstacles?(nodes: readonly Node<Ref>[]): Problem[];
  embeddedFonts?: readonly EmbeddedFont[];
  /** What a place is formatted for, as a cell can be, and whether a formula computes with it. */
  kindAt?(place: string): { formattedAs: "number" | "date" | undefined; isOperand: boolean } | undefined;
  /** Why these nodes would give a wrong document, whatever the values. */
  problems?(nodes: readonly Node<Ref>[]): Problem[];
  /**
   * Does, once, all the work that does not depend on values. May be called again with other nodes. `now` gives the
   * record's date and time in its zone, as `2027-03-01T09:15:00`.
   */
  plan(
    nodes: readonly Node<Ref>[],
  ): (filled: Filled, culture: Culture, fitting: Fitting, now: () => string) => Output | Promise<Output>;
}
