import type { PdfSettings } from "../../../schemas/pdf-template.ts";
import { fixAt, type Problem, ProblemError, within } from "../../../schemas/problem.ts";
import { DEFAULT_CULTURE } from "../../../schemas/value.ts";
import { listNames } from "../../language/names.ts";
import type { FixedText, FormField, Node } from "../../language/nodes.ts";
import { mayHoldTag } from "../../language/tags.ts";
import type { Reader, ReadFile } from "../../template/format.ts";
import { answerOf, TEXT_AND_PICTURE } from "./fill/answers.ts";
import { planner } from "./fill/plan.ts";
import { type Target, targetsOf } from "./fill/targets.ts";
import { type LineRef, mixesTextAndPicture, nodesByTarget, storyOf } from "./fill/texts.ts";
import { type Field, isButton } from "./form/fields.ts";
import { prefilledAmong } from "./form/prefilled.ts";
import { faultsOfMarks, staleOf, uncalculatedOf } from "./leftovers.ts";
import { printerOf } from "./output/printer.ts";
import { pageTextsOf } from "./page-text.ts";
import { layoutOf, readSource, type Source } from "./source.ts";

type Ref = LineRef<Target>;

export const reader: Reader<{ format: "pdf"; kind: string; bytes: Uint8Array }> = {
  open: (bytes) => ({ format: "pdf", kind: { 137: "png", 255: "jpg" }[bytes[0] ?? 0] ?? "pdf", bytes }),
  async read({ kind, bytes }) {
    const pdf = kind === "pdf" ? bytes : await (await import("./file/picture.ts")).pageOfPicture(bytes);
    const source = await readSource(pdf);
    // What is damaged shows now, and not with each record.
    printerOf(source, new Set(source.fields.filter(isButton)), [], true);
    return templateOf(source, await pageTextsOf(source), {}) as ReadFile;
  },
};

function templateOf(source: Source, fixedTexts: FixedText[], settings: PdfSettings): ReadFile<Ref> {
  const { targets, problems } = targetsOf(source, settings);
  const written = targets.filter(({ text }) => text !== undefined);
  const formFields = targets.flatMap((target): FormField<Ref> | [] => {
    const { field, place, size, text } = target;
    if (!field || text !== undefined) return [];
    const block = { kind: "text", role: "label", ref: { target, start: 0 }, text: "", box: size } as const;
    return { block, place, kind: field.kind, ...source.names.of(field) };
  });
  const unfilled = (nodes: readonly Node<Ref>[]): Field[] => {
    const filled = new Set([...written, ...nodes.map(({ at }) => at.from.block.ref.target)]);
    return targets.flatMap((target) => (filled.has(target) ? [] : (target.field ?? [])));
  };
  const isSilent = written.every(({ text }) => !text?.trim()) && problems.length === 0;
  const isFlat = settings.flatten ?? true;
  const prefilled = prefilledAmong(source.fields, isFlat);
  const emptied = settings.prefilled === "empty" ? prefilled : new Set<Field>();
  const undecided = (field: Field): boolean => !settings.prefilled && prefilled.has(field);
  const asked = settings.prefilled ? [] : source.marks.filter(({ isCover }) => !isCover);
  const marks = source.marks.filter(({ isCover }) => isCover || settings.prefilled === "keep");
  const mayAsk =
    prefilled.size > 0 || asked.length > 0 || source.fields.some(({ isCalculated }) => isCalculated);
  const shown = { ...source, marks };
  return {
    outline: written.map((target) => storyOf(target, target.text ?? "", target.place, target.size)),
    formFields,
    fixedTexts,
    fonts: [...new Set(settings.place?.flatMap(({ font }) => font ?? []))],
    layout: {
      ...layoutOf(source, emptied),
      keys: keysOf(source, settings),
      ...(mayAsk && { prefilled: [...prefilled].map(({ name }) => name) }),
    },
    unfilled: () => printerOf(shown, new Set(), [], true)(async () => {}),
    configure: (other) => templateOf(source, fixedTexts, other) as ReadFile,
    warnings: source.warnings,
    problems: (nodes) => [
      ...problems,
      ...written.flatMap(faultOfFixedText),
      ...mixedOf(written, nodes),
      ...faultsOfMarks(source.marks, marks),
      ...(isSilent && nodes.length === 0
        ? [nothingFilled(unfilled(nodes))]
        : [
            ...staleOf(unfilled(nodes).filter(undecided), asked),
            ...(settings.prefilled === "empty" ? [] : uncalculatedOf(unfilled(nodes))),
          ]),
    ],
    plan: planner(shown, targets, { isFlat, emptied }),
  };
}

const keysOf = ({ names }: Source, { fields = {} }: PdfSettings): Record<string, string> =>
  Object.fromEntries(
    Object.keys(fields).flatMap((key) => {
      const field = names.find(key);
      return "cause" in field ? [] : [[field.name, key]];
    }),
  );

const listOf = (fields: readonly Field[]): string => listNames(fields.map(({ name }) => name));

const nothingFilled = (fields: readonly Field[]): Problem =>
  fields.length === 0
    ? {
        place: "",
        cause: "It has no form fields to fill and no boxes, so nothing is filled in.",
        fix: "In a workflow, put boxes on it with place. If it was saved from a Word template, use that file.",
        inConsole: fixAt(
          "documents.*.place",
          (label) => `Choose ${label}. If it was saved from a Word template, use that file.`,
        ),
      }
    : {
        place: "",
        cause: `None of the form's fields matches a field of the data. The form has ${listOf(fields)}.`,
        fix: "Give the data those names, or say under fields what goes into each.",
        inConsole: fixAt(
          "documents.*.place",
          (label) => `Give the columns those names, or match them under ${label}.`,
        ),
      };

function mixedOf(written: readonly Target[], nodes: readonly Node<Ref>[]): Problem[] {
  const byTarget = nodesByTarget(written, nodes);
  return written
    .filter((target) => mixesTextAndPicture(target.text ?? "", byTarget.get(target) ?? []))
    .map(({ place }) => ({ place, ...TEXT_AND_PICTURE }));
}

/** A text without tags is wrong for every record or for none. A button's yes or no depends on the locale. */
function faultOfFixedText({ field, text = "", place }: Target): Problem[] {
  if (!field || isButton(field) || mayHoldTag(text)) return [];
  try {
    answerOf(field, { value: { text }, embeds: [] }, DEFAULT_CULTURE, [], true);
    return [];
  } catch (error) {
    if (error instanceof ProblemError) return error.problems.map((problem) => within(place, problem));
    throw error;
  }
}
