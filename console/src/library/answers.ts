import { API_LIMITS } from "../../../app/api/schema.ts";
import { type FormField, labelOf } from "../../../app/console/library/fields.ts";
import type { PREFILLED_POLICIES } from "../../../schemas/prefilled.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import { uploadOf } from "../shared/files.ts";
import { refuseMixedNumbers } from "./numbers.ts";

/** By the fields' names. One that was not touched is absent. */
export type Answers = ReadonlyMap<string, Answer>;
export type Answer = string | boolean | File | null | Row[];
export interface Row {
  key: number;
  cells: Answers;
}

type Entry = Record<string, unknown> & { key: string };

/** Base64 makes them a third larger, and the text needs room too. */
const PICTURE_BYTES = API_LIMITS.bodyBytes * 0.7;

export const firstRows = (): Row[] => [{ key: 0, cells: new Map() }];

export const isGiven = (answer: Answer | undefined): boolean =>
  Array.isArray(answer)
    ? filledRows(answer).length > 0
    : typeof answer === "string"
      ? !!answer.trim()
      : !!answer;

/** Unticking a form's own tick counts too. */
export const hasTyping = (answers: Answers): boolean =>
  [...answers.values()].some((answer) => answer === false || isGiven(answer));

type Prefilled = (typeof PREFILLED_POLICIES)[number] | undefined;

/** What a PDF form's field holds until it is touched. */
export const initialOf = ({ initial, isPrefilled }: FormField, prefilled: Prefilled): Answer | undefined =>
  isPrefilled && prefilled === "empty" ? undefined : initial;

/** Without those that are to stay as the form has them, where a blank would take the place of that. */
export const fieldsToSend = (
  fields: readonly FormField[],
  answers: Answers,
  prefilled: Prefilled,
): FormField[] =>
  fields.filter(
    (field) => answers.has(field.name) || (field.isPrefilled ? prefilled === "empty" : !field.initial),
  );

const filledRows = (answer: Answer | undefined): Row[] =>
  Array.isArray(answer) ? answer.filter(({ cells }) => [...cells.values()].some(isGiven)) : [];

/** The labels of the needed fields that are still blank. A row that is left empty needs nothing. */
export const lacking = (fields: readonly FormField[], answers: Answers): string[] => [
  ...new Set(
    fields.flatMap((field) => {
      const answer = answers.get(field.name);
      if (field.kind === "table")
        return filledRows(answer).flatMap(({ cells }) => lacking(field.columns, cells));
      return field.isNeeded && !isGiven(answer) ? labelOf(field) : [];
    }),
  ),
];

/** The answers as a request's `data`. An empty field is sent too, or its tag would stay in the document. */
export async function dataOf(
  fields: readonly FormField[],
  answers: Answers,
  locale: string,
): Promise<object[]> {
  refuseMixedNumbers(fields, answers, locale);
  let pictureBytes = 0;

  async function addressOf(file: File): Promise<string> {
    pictureBytes += file.size;
    if (pictureBytes <= PICTURE_BYTES) return `data:${file.type};base64,${(await uploadOf(file)).base64}`;
    const cause = `The pictures come to more than ${PICTURE_BYTES / 1e6} MB.`;
    throw new ProblemError({ place: file.name, cause, fix: "Use smaller ones." });
  }

  async function entryOf({ name: key, kind, columns }: FormField, given: Answers): Promise<Entry> {
    const answer = given.get(key);
    if (kind === "section") return { key, type: "section", show: answer === true };
    if (kind === "image" || kind === "replacement")
      return { key, type: "image", value: answer instanceof File ? await addressOf(answer) : null };
    const text = typeof answer === "string" ? answer : "";
    if (kind === "list")
      return { key, type: "text", value: text.split("\n").flatMap((line) => line.trim() || []) };
    if (kind !== "table") return { key, type: "text", value: text };
    const rows = filledRows(answer);
    const rowOf = async ({ cells }: Row): Promise<object> =>
      Object.fromEntries((await entriesOf(columns, cells)).map((entry) => [entry.key, entry]));
    return { key, type: "table", value: await Promise.all(rows.map(rowOf)) };
  }

  const entriesOf = (some: readonly FormField[], given: Answers): Promise<Entry[]> =>
    Promise.all(
      some
        .filter(({ name, kind }) => kind !== "replacement" || given.get(name))
        .map((one) => entryOf(one, given)),
    );

  return entriesOf(fields, answers);
}
