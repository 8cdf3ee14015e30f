import { fixAt, label, type Problem } from "../../../schemas/problem.ts";
import { listNames } from "../../language/names.ts";
import type { Field } from "./form/fields.ts";
import type { Mark } from "./form/markup.ts";
import { describePrefilled } from "./form/prefilled.ts";
import { ownAppearance } from "./output/appearances.ts";

/** Nothing in a form tells the office's own text from the last person's answer. */
export function staleOf(fields: readonly Field[], marks: readonly Mark[]): Problem[] {
  const all = [...fields.map(describePrefilled), ...marks.map(({ description }) => description)];
  if (all.length === 0) return [];
  return [
    {
      place: "",
      cause: `The template is prefilled, and every document would show that: ${listNames(all, String)}.`,
      fix: `Set prefilled to "keep" if that is right for everyone, or to "empty" if those are someone's answers. A field that you fill, even with "", has that instead.`,
      inConsole: fixAt(
        "documents.*.prefilled",
        (label) => `Under ${label}, say whether that is right for everyone, or someone's answers.`,
      ),
    },
  ];
}

export function uncalculatedOf(unfilled: readonly Field[]): Problem[] {
  const names = unfilled.flatMap(({ isCalculated, name }) => (isCalculated ? name : []));
  if (names.length === 0) return [];
  return [
    {
      place: "",
      cause: `The form's scripts are not run, so the fields that they work out would be empty: ${listNames(names)}.`,
      fix: 'Work them out under fields, as in "{{Qty | times: Price}}". If they are to stay empty, set prefilled to "empty".',
      inConsole: fixAt(
        "documents.*.place",
        (place) =>
          `If they are to stay empty, choose to empty them under ${label("documents.*.prefilled")}. A workflow can work them out under ${place}, as in {{Qty | times: Price}}.`,
      ),
    },
  ];
}

/** `kept` are those that the documents are to show. */
export function faultsOfMarks(all: readonly Mark[], kept: readonly Mark[]): Problem[] {
  const redaction = all.find(({ isRedaction }) => isRedaction);
  if (redaction)
    return [
      {
        place: `page ${redaction.page + 1}`,
        cause: "Something is marked for redaction but has not been removed, so every document would show it.",
        fix: "Apply the redaction in a PDF editor, and save the file.",
      },
    ];
  const undrawn = kept.find((mark) => !ownAppearance(mark));
  if (!undrawn) return [];
  return [
    {
      place: "",
      cause: `The file does not say what ${undrawn.description} looks like.`,
      fix: "Print it to a new PDF, or flatten its comments in a PDF editor.",
    },
  ];
}
