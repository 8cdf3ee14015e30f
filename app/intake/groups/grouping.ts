import { quoteName } from "../../../engine/language/names.ts";
import { dateOrderFix, readDate, wallClock } from "../../../engine/values/dates.ts";
import { groupText } from "../../../engine/values/groups.ts";
import { isBlank } from "../../../engine/values/truth.ts";
import { type Advice, fixAt, type Location, type Problem, ProblemError } from "../../../schemas/problem.ts";
import type { Culture, Fields, Value } from "../../../schemas/value.ts";
import { EMPTY } from "../../../schemas/value.ts";
import type { Workflow } from "../../../schemas/workflow.ts";
import { PERIODS } from "../../../schemas/workflow.ts";
import { fieldNamed } from "../../binding/fields.ts";
import type { Description } from "../source.ts";

/** `source.groupBy`, with its fields as the source names them now. */
export interface Grouping {
  /** With a `period`, rows belong together if the field's dates lie in the same one. */
  fields: readonly { name: string; period?: Period | undefined }[];
  listName: string;
  late: GroupBy["late"];
  culture: Culture;
}

type Period = (typeof PERIODS)[number];
type GroupBy = NonNullable<Workflow["source"]["groupBy"]>;

/** `columns` are those that rows may be grouped by. Throws where the setting does not fit the source. */
export function groupingOf(
  { field, as: listName, late }: GroupBy,
  columns: readonly string[],
  { shape, formerTitles }: Pick<Description, "shape" | "formerTitles">,
  culture: Culture,
  place: Location,
): Grouping {
  const problems: Problem[] = [];
  const candidates = { fields: columns.map((name) => ({ name, fields: [] })) };
  const fields = field.flatMap((setting) => {
    const period = PERIODS.find((one) => typeof setting === "object" && one in setting);
    const written = typeof setting === "string" ? setting : Object.values(setting).join();
    const found = fieldNamed(written, candidates, formerTitles);
    if (typeof found === "string" && columns.includes(found)) return { name: found, period };
    const { cause, fix } =
      typeof found === "string"
        ? { cause: `${quoteName(found)} has been deleted.`, fix: "Put it back." }
        : found;
    problems.push({ ...place, cause: `The rows cannot be grouped. ${cause}`, fix });
    return [];
  });
  if (shape.fields.some(({ name }) => name === listName)) {
    problems.push({
      ...place,
      cause: `A group's rows are to be called ${quoteName(listName)}, and so is a column.`,
      fix: "Give them another name in source.groupBy.as.",
      inConsole: fixAt("source.groupBy.as", (label) => `Give them another name under ${label}.`),
    });
  }
  if (problems.length > 0) throw new ProblemError(problems);
  return { fields, listName, late, culture };
}

/** A group has the fields that its rows agree in, and all its rows as a list. */
export function describeGroups<Rows extends Description>(rows: Rows, { listName }: Grouping): Rows {
  const { fields } = rows.shape;
  const inList = (name: string): string => `${listName}.${name}`;
  return {
    ...rows,
    shape: {
      fields: [
        ...fields.map((field) => ({ ...field, firstOf: listName })),
        { name: listName, list: "filled", fields },
      ],
    },
    lostFields: [...rows.lostFields, ...rows.lostFields.map(inList)],
    ambiguous: [...rows.ambiguous, ...rows.ambiguous.map((one) => ({ ...one, name: inList(one.name) }))],
  };
}

export const groupFields = (rows: readonly Fields[], { listName }: Grouping): Fields =>
  new Map([
    ...Array.from(rows[0] ?? [], ([name, first]): [string, Value] => [
      name,
      isBlank(first)
        ? (rows.map((row) => row.get(name) ?? EMPTY).find((value) => !isBlank(value)) ?? first)
        : first,
    ]),
    [listName, { text: "", items: rows.map((fields) => ({ text: "", fields })) }],
  ]);

export interface GroupKey {
  /** Equal for the rows of one group. */
  key: string;
  /** The first of the group's fields that the row gives nothing to go by, and why. */
  unfit: ({ field: string; is: string } & Advice) | undefined;
}

/** By what the cells show, so that dates which are formatted as one month fall together too. */
export function groupKeyOf(
  { fields, culture }: Grouping,
  valueIn: (field: string) => Value | undefined,
): GroupKey {
  let unfit: GroupKey["unfit"];
  const parts = fields.map(({ name: field, period }) => {
    const value = valueIn(field) ?? EMPTY;
    const text = groupText(value);
    if (text === "") unfit ??= { field, is: "is empty", fix: "Fill it in." };
    if (text === "" || !period) return text;
    try {
      const date = readDate(value, culture);
      if (date && date.kind !== "time") return wallClock(date, culture).startOf(period).toISODate();
      unfit ??= { field, is: "is no date", fix: "Write a day, a month and a year." };
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      unfit ??= { field, is: "could have the day or the month first", ...dateOrderFix(culture) };
    }
    return text;
  });
  return { key: parts.join("\n"), unfit };
}

/** The columns that `source.groupBy` names. */
export const groupColumns = (groupBy: GroupBy | undefined): string[] =>
  groupBy?.field.flatMap((one) => (typeof one === "string" ? one : Object.values(one))) ?? [];
