import { quoteName } from "../../../engine/language/names.ts";
import { looseName } from "../../../engine/values/text.ts";
import { consoleWordsOf } from "../../../schemas/console-words.ts";
import type { Problem } from "../../../schemas/problem.ts";
import type { DeployedTemplate } from "../../../schemas/stored-api.ts";
import { examine } from "../../api/copies.ts";
import { readCopy } from "../../api/templates.ts";
import type { Blobs } from "../../core/ports/blobs.ts";
import { peopleIn } from "../../entries/label.ts";
import { type FormField, formFields, labelOf } from "./fields.ts";

/** None for a template that cannot be read, which making it will tell. */
export async function inputsOf(blobs: Blobs, stored: DeployedTemplate): Promise<FormField[]> {
  const copy = { ...stored, ...stored.newer };
  return readCopy(blobs, copy)
    .then((bytes) => examine(copy.source, bytes))
    .then(
      ({ uses, formInputs }) => formFields(uses, formInputs),
      () => [],
    );
}

function inputAtFault({ place, fields = [] }: Problem, inputs: readonly FormField[]): FormField | undefined {
  const read = new Set(fields.map(looseName));
  const [only, other] = inputs.filter(
    ({ name, formPlace, kind }) => kind !== "table" && (formPlace === place || read.has(looseName(name))),
  );
  return other ? undefined : only;
}

/** A problem as Fill in tells it: by its inputs' labels. If it is one input's, `fields` has that input's name. */
function reworded(problem: Problem, inputs: readonly FormField[]): Problem {
  const { place, cause, fix } = consoleWordsOf(problem);
  const labelled = inputs.reduce(
    (text, one) => (one.label ? text.split(quoteName(one.name)).join(quoteName(one.label)) : text),
    cause,
  );
  const input = inputAtFault(problem, inputs);
  if (!input) return { place, cause: labelled, fix };
  // Fill in has none of a workflow's settings.
  const advice = problem.inConsole?.leadsTo ? "Correct it." : fix;
  return { place: labelOf(input), cause: labelled, fix: advice, fields: [input.name] };
}

export const inFillingWords = (problems: readonly Problem[], inputs: readonly FormField[]): Problem[] =>
  problems.map((problem) => reworded(problem, inputs));

/** What the log knows a filled-in document by. `data` is as the API takes it, and not checked yet. */
export function logTitleOf(template: string, data: readonly unknown[], inputs: readonly FormField[]): string {
  const labels = new Map(inputs.map((one) => [one.name, labelOf(one)]));
  const answers = data.flatMap((entry): [string, string][] => {
    const { key, value } = Object(entry);
    return typeof key === "string" && typeof value === "string" ? [[labels.get(key) ?? key, value]] : [];
  });
  return [template, peopleIn(answers)].filter(Boolean).join(": ");
}
