import { fixAt, type Problem } from "../../schemas/problem.ts";
import { type Expression, unfiltered } from "./expression.ts";
import { Findings, type Use } from "./findings.ts";
import { NameIndex, quoteName } from "./names.ts";
import type { FormField, Node } from "./nodes.ts";
import { Scope } from "./scope.ts";
import type { Vocabulary } from "./vocabulary.ts";

interface Bound<Ref> {
  nodes: Node<Ref>[];
  uses: readonly Use[];
  problems: readonly Problem[];
  warnings: readonly Problem[];
}

/** Looks up a form's own fields as tags are. One that matches nothing has no node, and is no mistake. */
export function withFormFields<Ref>(
  { nodes, uses, problems, warnings }: Bound<Ref>,
  fields: readonly FormField<Ref>[],
  vocabulary: Vocabulary,
): Bound<Ref> & { unmatched: string[] } {
  const unmatched: string[] = [];
  const bound = { nodes: [...nodes], uses: [...uses], problems: [...problems], warnings: [...warnings] };
  const scope = new Scope(vocabulary);
  const titles = new NameIndex((vocabulary.titles ?? []).map((title) => [title, title]));
  for (const { block, place, names, shared, kind } of fields) {
    const name = names.find((one) => scope.find(one) ?? titles.loosely(one).length > 1);
    if (name === undefined) {
      unmatched.push(...names.slice(0, 1));
      const wanted = shared.find((one) => scope.find(one));
      if (wanted)
        bound.warnings.push({
          place,
          cause: `It is not filled, since ${quoteName(wanted)} names other fields of the form too.`,
          fix: "If it should be, name it under fields.",
          inConsole: fixAt("documents.*.place", (label) => `If it should be, match it under ${label}.`),
        });
      continue;
    }
    const source = scope.find(name);
    const findings = new Findings("error");
    const isTick = kind === "checkbox" && vocabulary.guesses;
    const use = kind === "image" ? "image" : isTick ? "section" : "text";
    const fault = source
      ? findings.refer(
          { inner: `[${name}]`, angled: false, site: { place } },
          [{ source, kind: use, isComputed: false }],
          scope,
        )
      : vocabulary.whyNot(name, []);
    if (fault || !source) {
      bound.problems.push({
        place,
        cause: `${quoteName(name)} ${fault?.cause}`,
        fix: "Say under fields what goes into it.",
        inConsole: fixAt("documents.*.place", (label) => `Say under ${label} what goes into it.`),
      });
      continue;
    }
    for (const one of findings.uses) bound.uses.push({ ...one, fieldKind: kind, formField: names[0] });
    const operand = unfiltered(source);
    const box = kind === "image" ? block.box : undefined;
    const expression: Expression = box
      ? { kind: "files", operand, place, field: name, box }
      : { kind: "text", operand, place };
    const at = { from: { block, at: "before" }, to: { block, at: "after" } } as const;
    bound.nodes.push({ kind: "slot", shows: box ? "replacement" : "text", at, expression });
  }
  return { ...bound, unmatched };
}
