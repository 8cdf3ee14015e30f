import type { JSONContent } from "@tiptap/core";
import { Tokenizer } from "htmlparser2";
import { pairBlocks, type TagBlock } from "../../../../engine/language/blocks.ts";
import { OBJECT } from "../../../../engine/language/outline.ts";
import { survey } from "../../../../engine/language/survey.ts";
import { findTags, type Tag } from "../../../../engine/language/tags.ts";
import { ANY_NAME } from "../../../../engine/language/vocabulary.ts";
import { findMarkup } from "../../../../engine/text/html-tokens.ts";
import { ProblemError } from "../../../../schemas/problem.ts";

// A body is read here by the code that fills it, so that the editor and the mail agree on what is a tag.

/** Its `Ref` is the number of a line. */
export type Block = TagBlock<number>;

export const isHtml = (body: string): boolean => findMarkup(body, () => Tokenizer).length > 0;

export const tagsIn = (text: string): Tag[] => findTags({ text, role: "label" });

/** A paragraph's text, with one character for each line break. */
export const textOf = ({ content = [] }: JSONContent): string =>
  content.map(({ text = OBJECT }) => text).join("");

/** None while one is unfinished, which the check reports. */
export function blocksIn(lines: readonly string[]): Block[] {
  const children = lines.map((text, ref) => ({ kind: "text", role: "paragraph", ref, text }) as const);
  try {
    const [marks = []] = survey([{ kind: "container", role: "story", ref: -1, children }]).flows;
    return pairBlocks(marks, ANY_NAME).blocks;
  } catch (error) {
    if (error instanceof ProblemError) return [];
    throw error;
  }
}

/** With each of `tags` made into as many of `filler`. */
export function masked(text: string, tags: readonly Tag[], filler: string): string {
  let result = "";
  for (const { from, to } of tags) result += text.slice(result.length, from) + filler.repeat(to - from);
  return result + text.slice(result.length);
}

export const paragraphsOf = (text: string): JSONContent[] =>
  text
    .split(/\r\n?|\n/)
    .map((line) => ({ type: "paragraph", content: line ? [{ type: "text", text: line }] : [] }));
