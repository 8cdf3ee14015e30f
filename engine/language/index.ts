import type { MissingPolicy } from "../../schemas/missing.ts";
import { distinctProblems, type Problem, ProblemError } from "../../schemas/problem.ts";
import { type EmbeddedFont, type FontSource, NO_FONTS, withEmbedded } from "../typeset/fonts.ts";
import { bindParts } from "./bind.ts";
import { pairBlocks } from "./blocks.ts";
import { clockOf } from "./builtins.ts";
import { type LoadFile, loadEmbeds } from "./embeds.ts";
import { fill, type Values } from "./fill.ts";
import { Findings, type Use } from "./findings.ts";
import { fixedTags } from "./fixed-tags.ts";
import { foreignTags } from "./foreign-tags.ts";
import { withFormFields } from "./form-fields.ts";
import type { Filled, Fitting, Node, ReadTemplate, Shown } from "./nodes.ts";
import { Scope } from "./scope.ts";
import { shownValues } from "./shown.ts";
import { atOnce, inSlices } from "./slices.ts";
import { structure } from "./structure.ts";
import { type Survey, survey } from "./survey.ts";
import { ANY_NAME, type Vocabulary } from "./vocabulary.ts";

export interface BindOptions {
  vocabulary: Vocabulary;
  missing: MissingPolicy;
  dropEmptyLines?: boolean;
  /** The PDF API shows a section that its request does not mention. */
  showsAbsentSections?: boolean;
}

export interface Analysis extends Pick<ReadTemplate<unknown, unknown>, "leaks" | "keptByCopy"> {
  problems: readonly Problem[];
  warnings: readonly Problem[];
  uses: readonly Use[];
  /** The full names of a form's fields that nothing fills. */
  unmatched?: readonly string[];
  /** What the format cannot write. Filling throws these too. */
  obstacles?: readonly Problem[];
}

/** How one document is made sure to show its values. */
export interface Proofing extends Pick<Fitting, "isDryRun"> {
  /** What text is measured in. */
  fonts: FontSource | undefined;
  signal?: AbortSignal | undefined;
  /** Otherwise the template's `leaks` are thrown. */
  isPdfOnly?: boolean | undefined;
  /** May refuse the values, before any is written. */
  inspect?: ((shown: readonly Shown[], embedded: readonly EmbeddedFont[]) => Promise<void>) | undefined;
}

/** A template whose names are looked up, ready for any number of records. Filling throws its `problems`. */
export interface BoundTemplate<Output> extends Analysis {
  render(values: Values, loadFile?: LoadFile, proofing?: Proofing): Promise<Output>;
  /** For templates that have neither pictures nor boxes, such as a file name. */
  renderNow(values: Values): Output;
}

export interface CompiledTemplate<Output> {
  bind(options: BindOptions): BoundTemplate<Output>;
  /** What can be told without data. */
  analyse(): Analysis;
}

/** Throws where a block is not closed. */
export function compile<Ref, Output>(read: ReadTemplate<Ref, Output>): CompiledTemplate<Output> {
  const found = survey(read.outline);
  for (const flow of found.flows) pairBlocks(flow, ANY_NAME);
  const analysed = (options: BindOptions): Analysis & { nodes: Node<Ref>[] } => {
    const { vocabulary = options.vocabulary, lacking = [] } = read.widen?.(options.vocabulary) ?? {};
    const tags = bindSurvey(found, { ...options, vocabulary });
    const { warnings, problems, ...rest } = read.formFields
      ? withFormFields(tags, read.formFields, vocabulary)
      : tags;
    const strays = [
      ...lacking,
      ...(read.strays ?? []),
      ...found.strays,
      ...foreignTags(found.suspects, options.vocabulary),
    ];
    const [refused, tolerated] = options.missing === "error" ? [strays, []] : [[], strays];
    const fixed = fixedTags(read.fixedTexts ?? [], vocabulary, options.missing);
    return {
      ...rest,
      ...(read.kindAt && {
        uses: rest.uses.map((use) => ({ ...use, ...read.kindAt?.(use.place) })),
      }),
      leaks: distinctProblems(read.leaks ?? []),
      keptByCopy: read.keptByCopy,
      obstacles: distinctProblems(read.obstacles?.(rest.nodes) ?? []),
      problems: distinctProblems([
        ...fixed.problems,
        ...refused,
        ...problems,
        ...(read.problems?.(rest.nodes) ?? []),
      ]),
      warnings: distinctProblems([
        ...read.warnings,
        ...fixed.warnings,
        ...tolerated,
        ...warnings,
        
      ]),
    };
  };
  return {
    analyse: () => analysed({ vocabulary: ANY_NAME, missing: "blank" }),
    bind(options) {
      const { nodes, ...analysis } = analysed(options);
      let planned: ReturnType<typeof read.plan> | undefined;
      const write = (filled: Filled, values: Values, proofing?: Proofing): Output | Promise<Output> => {
        const { fonts: source = NO_FONTS, isPdfOnly, signal, isDryRun } = proofing ?? {};
        if (!isPdfOnly && analysis.leaks?.length) throw new ProblemError(analysis.leaks);
        planned ??= read.plan(nodes);
        const fonts = read.embeddedFonts?.length ? withEmbedded(read.embeddedFonts, source) : source;
        return planned(
          filled,
          values.culture,
          { fonts, shown: () => shownValues(nodes, filled), isPdfOnly, signal, isDryRun },
          () => clockOf(values),
        );
      };
      const filledWith = (values: Values): ReturnType<typeof fill> => {
        if (analysis.problems.length > 0) throw new ProblemError(analysis.problems);
        if (analysis.obstacles?.length) throw new ProblemError(analysis.obstacles);
        return fill(nodes, values);
      };
      return {
        ...analysis,
        renderNow: (values) => write(atOnce(filledWith(values)).filled, values) as Output,
        async render(values, loadFile, proofing) {
          const { filled, embeds } = await inSlices(filledWith(values), proofing?.signal);
          if (embeds.length > 0) await loadEmbeds(embeds, loadFile);
          if (proofing?.inspect) await proofing.inspect(shownValues(nodes, filled), read.embeddedFonts ?? []);
          return write(filled, values, proofing);
        },
      };
    },
  };
}

/** What stays as text changes which paragraphs are blank and which tags pair up, so it takes another pass. */
function bindSurvey<Ref>(found: Survey<Ref>, options: BindOptions): Analysis & { nodes: Node<Ref>[] } {
  const { vocabulary, missing, dropEmptyLines = false, showsAbsentSections = false } = options;
  const left = new Set<unknown>();
  const warnings: Problem[] = [];
  for (;;) {
    const findings = new Findings(missing);
    let nodes: Node<Ref>[];
    try {
      const { parts, content } = structure({
        flows: found.flows.map((flow) => flow.filter((mark) => !left.has(mark))),
        replacedPictures: found.pictures.filter((site) => site.block.altTexts.length > 0 && !left.has(site)),
        vocabulary,
        dropEmptyLines,
      });
      nodes = bindParts(parts, new Scope(vocabulary), {
        findings,
        content,
        dropEmptyLines,
        showsAbsentSections,
      });
    } catch (error) {
      if (error instanceof ProblemError) return { nodes: [], problems: error.problems, warnings, uses: [] };
      throw error;
    }
    warnings.push(...findings.warnings);
    if (findings.left.size === 0)
      return { nodes, problems: distinctProblems(findings.problems), warnings, uses: findings.uses };
    for (const one of findings.left) left.add(one);
  }
}
