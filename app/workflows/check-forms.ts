import { listNames } from "../../engine/language/names.ts";
import { fixAt } from "../../schemas/problem.ts";
import { fieldNamed } from "../binding/fields.ts";
import type { Report } from "../core/report.ts";
import type { CompiledWorkflow } from "../entries/workflow.ts";
import { groupColumns } from "../intake/groups/grouping.ts";
import type { Description } from "../intake/source.ts";

/** A form's field that matches nothing is no mistake. But beside a column that nothing uses, one may have been renamed. */
export function checkForms(workflow: CompiledWorkflow, records: Description, report: Report): void {
  for (const { template, place, content } of workflow.documents) {
    const unmatched = new Set(content.unmatched);
    const empty = template.layout?.fields.filter(({ name, value }) => unmatched.has(name) && !value) ?? [];
    const unused = empty.length > 0 && content.problems.length === 0 ? unusedColumns(workflow, records) : [];
    if (unused.length > 0)
      report.warn(place, {
        cause: `These fields of the form stay empty: ${listNames(empty.map(({ name }) => name))}. Nothing uses these columns: ${listNames(unused)}.`,
        fix: 'If a column belongs in a field, say so under fields. Give a field "" there if it is meant to stay empty.',
        inConsole: fixAt(
          "documents.*.place",
          (label) =>
            `If a column belongs in a field, match them under ${label}. Empty a field's text there if it is meant to stay empty.`,
        ),
      });
  }
}

function unusedColumns(
  { version, uses }: CompiledWorkflow,
  { shape, formerTitles, lostFields, timestampField }: Description,
): string[] {
  const { key, groupBy } = version.settings.source;
  const identifying = [key ?? [], groupColumns(groupBy)].flat();
  const ofSource = new Set([
    ...identifying.map((name) => fieldNamed(name, shape, formerTitles)),
    ...[timestampField, groupBy?.as, ...lostFields],
  ]);
  const ofRow = uses.ofRow();
  return shape.fields.map(({ name }) => name).filter((name) => !ofRow.has(name) && !ofSource.has(name));
}
