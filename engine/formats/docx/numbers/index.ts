import type { Problem } from "../../../../schemas/problem.ts";
import type { Node, Region } from "../../../language/nodes.ts";
import { isParagraph } from "../../../language/survey.ts";
import { mayHoldTag } from "../../../language/tags.ts";
import type { Draft } from "../../../ooxml/draft.ts";
import type { OfficePackage } from "../../../ooxml/package.ts";
import { descendants, type XmlElement } from "../../../ooxml/xml.ts";
import { positionsOf } from "../../../splice/positions.ts";
import type { Stretch } from "../../../splice/tape.ts";
import { textOf } from "../controls.ts";
import { allItems, mayHaveField, placeOf } from "../merge-fields/stories.ts";
import { codeOf } from "../merge-fields/tree.ts";
import { storyParts } from "../rewrite.ts";
import { nameOf, textOfBookmark } from "./bookmarks.ts";
import { withCountedCaptions } from "./captions.ts";
import { type Looks, looksIn, withRightContents } from "./contents.ts";
import { copyMarks, withoutCopyMarks } from "./copies.ts";
import { Lists } from "./lists.ts";
import { mayChange } from "./pages.ts";
import { hasRangeMarks, withoutRangeMarks } from "./ranges.ts";
import { referencesIn, targetOf, withRightReferences } from "./references.ts";
import { withRestartedLists } from "./restarts.ts";
import { planStoredEntries } from "./stored-entries.ts";
import { referencesByPage, type Uncountable, uncountableCaptions } from "./unknowable.ts";

const regionsIn = <Ref>(nodes: readonly Node<Ref>[]): Region<Ref>[] =>
  nodes.flatMap((node) => (node.kind === "region" ? [node, ...regionsIn(node.body)] : []));

/** Without those in labels and addresses. */
const flowRegionsIn = <Ref>(nodes: readonly Node<Ref>[]): Region<Ref>[] =>
  regionsIn(nodes).filter(({ at: { from } }) => from.block.kind !== "text" || isParagraph(from.block));

/** Keeps numbers right where blocks hide or repeat text. Only a template that has such numbers pays for it. */
export class Renumbering {
  /** References that lead nowhere, or to a number that cannot be known. */
  readonly broken: Problem[];
  readonly #template: OfficePackage;
  readonly #lists: Lists;
  /** The names of the bookmarks that references lead to. */
  readonly #targets: Set<string>;
  readonly #tagged: Set<string>;
  readonly #targetIds: Set<string | undefined>;
  readonly #hasCaptions: boolean;
  readonly #contents: Looks;
  /** Where on the tape numbered paragraphs start. */
  readonly #numbered: number[] = [];
  readonly #uncountable: Uncountable[];
  /** Where on the tape the paragraphs of those sequences start. */
  readonly #captionStarts = new Map<XmlElement, number>();

  constructor(template: OfficePackage) {
    this.#template = template;
    this.#lists = new Lists(template);
    this.#hasCaptions = mayHaveField(template, /SEQ|STYLEREF/i);
    this.#contents = mayHaveField(template, /TOC|INDEX/i) && mayChange(template) ? looksIn(template) : [];
    this.#uncountable = this.#hasCaptions ? uncountableCaptions(template) : [];
    const parts = mayHaveField(template, /\S/) ? storyParts(template) : [];
    const starts = parts.flatMap((part) => descendants(template.xml(part), "w:bookmarkStart"));
    const names = new Set(starts.map(nameOf));
    const references =
      names.size > 0 || mayHaveField(template, /REF/i) ? referencesIn(allItems(template), names) : [];
    this.#targets = new Set(references.map(targetOf).filter((name) => names.has(name)));
    this.#targetIds = new Set(
      starts.filter((one) => this.#targets.has(nameOf(one))).map(({ attributes }) => attributes["w:id"]),
    );
    this.#tagged = new Set(
      starts
        .filter((one) => this.#targets.has(nameOf(one)) && mayHoldTag(textOfBookmark(one) ?? ""))
        .map(nameOf),
    );
    this.broken = references
      .filter((field) => !names.has(targetOf(field)))
      .map((field) => ({
        place: placeOf(field),
        cause: `The cross-reference {${codeOf(field)}} leads to text that was deleted or is hidden.`,
        fix: "Delete the reference, or insert it again.",
      }))
      .concat(referencesByPage(template, references));
  }

  /** Numbers that these blocks would leave stale. */
  problems<Job>(nodes: readonly Node<Stretch<Job>>[]): Problem[] {
    if (this.#uncountable.length === 0) return [];
    const stretches = flowRegionsIn(nodes).map((region) => positionsOf(region));
    const mayVary = (paragraph: XmlElement): boolean => {
      const position = this.#captionStarts.get(paragraph) ?? -1;
      return (
        /\{\{\s*[#/]/.test(textOf(paragraph)) ||
        stretches.some(({ start, end }) => start <= position && position < end)
      );
    };
    return this.#uncountable
      .filter(({ paragraphs }) => paragraphs.some(mayVary))
      .map(({ problem }) => problem);
  }

  noteParagraph(paragraph: XmlElement, position: number): void {
    if (this.#lists.memberOf(paragraph)) this.#numbered.push(position);
    if (this.#uncountable.length > 0) this.#captionStarts.set(paragraph, position);
  }

  /** For either end of a bookmark. A target is written in every copy of a block, and then gets a name of its own. */
  isTarget({ name, attributes }: XmlElement): boolean {
    return name.startsWith("w:bookmark") && this.#targetIds.has(attributes["w:id"]);
  }

  /** The marks to write around the copies of some regions, and what then finishes a document. */
  plan<Job>(nodes: readonly Node<Stretch<Job>>[]): {
    marks: Map<unknown, [string, string]>;
    finish(draft: Draft): Draft;
  } {
    const regions = flowRegionsIn(nodes);
    const repeats = regions.filter((region) => region.repeats);
    const withLists = repeats.filter((region) => {
      const { start, end } = positionsOf(region);
      return this.#numbered.some((position) => start < position && position < end);
    });
    const hasTargets = (this.#targets.size > 0 && regions.length > 0) || this.#tagged.size > 0;
    const hasCaptions = this.#hasCaptions && regions.length > 0;
    const hasContents = this.#contents.length > 0;
    const mayHaveEntries = regions.length > 0 && mayHaveField(this.#template, /TOC|INDEX/i);
    const withoutStaleEntries = mayHaveEntries ? planStoredEntries(this.#template) : undefined;
    const hasRanges = hasRangeMarks(this.#template);
    const marked = hasTargets || hasRanges || withLists.length > 0 ? repeats : [];
    return {
      marks: new Map(marked.map((region, index) => [region, copyMarks(index)])),
      finish: (draft) => {
        if (
          marked.length === 0 &&
          !hasTargets &&
          !hasCaptions &&
          !hasContents &&
          !hasRanges &&
          !withoutStaleEntries
        )
          return draft;
        let document = draft.toPackage();
        if (withoutStaleEntries) document = withoutStaleEntries(document);
        if (withLists.length > 0) document = withRestartedLists(document, this.#lists);
        if (hasCaptions) document = withCountedCaptions(document);
        if (hasTargets) document = withRightReferences(document, this.#template, this.#targets, this.#tagged);
        if (hasContents) document = withRightContents(document, this.#contents);
        if (hasRanges) document = withoutRangeMarks(document);
        return withoutCopyMarks(document);
      },
    };
  }
}
