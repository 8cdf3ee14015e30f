import { emailBuiltins } from "../../../engine/language/builtins.ts";
import { likelyMeant } from "../../../engine/language/names.ts";
import type { Found } from "../../../engine/language/vocabulary.ts";
import { cultureOf } from "../../../schemas/culture.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import type { SettingPath } from "../../../schemas/settings.ts";
import type { Shape } from "../../../schemas/shape.ts";
import { mapOf } from "../../core/references.ts";
import { Report } from "../../core/report.ts";
import type { CompiledWorkflow } from "../../entries/workflow.ts";
import { compileWorkflow } from "../../workflows/compile.ts";
import type { LoadedWorkflow } from "../../workflows/load.ts";
import type { Outline } from "../../workflows/outline.ts";
import type { FieldChoice, TagMatch } from "./contract.ts";
import { settingOf } from "./findings.ts";

export const tagOf = (name: string): string => `{{${name.replace(/\s+/g, " ").trim()}}}`;

export const choicesIn = (
  { fields }: Shape,
  originOf: (name: string) => FieldChoice["origin"],
): FieldChoice[] =>
  fields.map(({ name, fields: children }) => ({
    name,
    tag: tagOf(name),
    origin: originOf(name),
    children: children.map((child) => child.name),
  }));

export const builtinChoices = (documentIds: readonly string[]): FieldChoice[] =>
  choicesIn(emailBuiltins(documentIds), () => "builtin");

export function choicesOf({ derived, version, documents }: CompiledWorkflow): FieldChoice[] {
  const originOf = (name: string): FieldChoice["origin"] =>
    version.computed?.includes(name)
      ? "computed"
      : derived.lookups.some((one) => one.name === name)
        ? "lookup"
        : "source";
  return [...choicesIn(derived.shape, originOf), ...builtinChoices(documents.map(({ id }) => id))];
}

/** The tags of a PDF's boxes and fields are listed with its template. */
const listedUnder = (path: SettingPath): SettingPath =>
  path[0] === "documents" && (path[2] === "place" || path[2] === "fields")
    ? [...path.slice(0, 2), "template"]
    : path;

/** The lookups and computed values of a draft that has mistakes, as it has while one of them is being written. */
export async function addedChoices(
  { lookups, computed }: Outline["values"],
  { readTable, version }: LoadedWorkflow,
): Promise<FieldChoice[]> {
  const textOf = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
  const choices: FieldChoice[] = [];
  for (const [name, lookup] of Object.entries(mapOf(lookups))) {
    const { file, tab } = mapOf(lookup);
    // The check says why a table cannot be read.
    const read = await readTable(
      { file: textOf(file), tab: textOf(tab), match: {} },
      cultureOf(version.settings),
    ).catch((error) => (error instanceof ProblemError ? undefined : Promise.reject(error)));
    const children = read?.table.columns.map((column) => column.name) ?? [];
    choices.push({ name, tag: tagOf(name), origin: "lookup", children });
  }
  for (const name of Object.keys(mapOf(computed)))
    choices.push({ name, tag: tagOf(name), origin: "computed", children: [] });
  return choices;
}

/** Each name as it is written, with the field that it finds. */
export async function tagsOf(
  { version, files, placeOf }: LoadedWorkflow,
  { vocabulary, derived }: CompiledWorkflow,
): Promise<TagMatch[]> {
  const report = new Report();
  await compileWorkflow(version, { files, report, placeOf, acceptsAnyName: true });
  const { fields } = derived.shape;
  // Whether an item's field stands within its repeat is for the findings to say.
  const lists = fields.flatMap((field): Found[] => (field.list ? [{ root: "record", path: [field] }] : []));
  const tags = new Map<string, TagMatch>();
  for (const { name: tag, setting, formField } of report.uses) {
    // A form's field need not match, and is matched on its page.
    if (formField !== undefined) continue;
    const field = vocabulary
      .find(tag, lists)
      ?.path.map(({ name }) => name)
      .join(".");
    const suggestion = field
      ? undefined
      : likelyMeant(
          tag,
          fields.map(({ name }) => name),
        );
    const paths = [...(tags.get(tag)?.paths ?? []), listedUnder(settingOf({ setting }))];
    tags.set(tag, {
      tag,
      field,
      suggestion,
      paths: [...new Map(paths.map((path) => [path.join(), path])).values()],
    });
  }
  return [...tags.values()];
}
