import { CLOCK_BUILTINS } from "../../../engine/language/builtins.ts";
import type { Use } from "../../../engine/language/findings.ts";
import { INDEX } from "../../../engine/language/vocabulary.ts";
import { looseName } from "../../../engine/values/text.ts";
import type { PdfField } from "../../../schemas/pdf-template.ts";

/** One thing that the form asks for. */
export interface FormField {
  name: string;
  /** A `time` may have a date too. A `condition` is only tested, and never shown. A `replacement` is for a picture that may as well stay. A `list` has plain values. */
  kind:
    | "text"
    | "number"
    | "date"
    | "time"
    | "condition"
    | "section"
    | "image"
    | "replacement"
    | "list"
    | "table";
  /** Whether something is worked out from it, so that a blank would fail or give a wrong total. */
  isNeeded: boolean;
  /** All that a PDF form's field takes, and the words that the form has for it. */
  choices?: string[];
  takesSeveral?: boolean;
  label?: string;
  isCheckbox?: boolean;
  /** What the PDF form itself has in it, and where its problems are said to be. */
  initial?: string | true;
  formPlace?: string;
  /** Whether the PDF form has an answer in it already. */
  isPrefilled?: boolean;
  /** A table's. */
  columns: FormField[];
}

export const labelOf = ({ name, label = name }: FormField): string =>
  name === "_number" ? "Document number" : label;

/** With no workflow to give the other built-in values, such as `_number`, the person does. */
const SUPPLIED = new Set([INDEX, ...CLOCK_BUILTINS.fields].map(({ name }) => name));

const isList = ({ kind, needs }: Use): boolean =>
  kind === "list" || !!needs?.isList || !!needs?.itemFields?.length;

/** What the template tests for is meant to be left out at times. */
const isNeeded = (uses: readonly Use[]): boolean =>
  uses.some(({ needs, isOperand }) => needs?.isNeeded || isOperand) &&
  !uses.some(({ kind }) => kind === "condition" || kind === "section");

/** The columns that its filters name, as in `sum: "Net"`, as if each had a tag of its own. */
const columnsNamedBy = ({ name: list, needs, place }: Use): Use[] =>
  (needs?.itemFields ?? []).map(({ name, isComputed }) => ({
    ...{ name: `${list}.${name}`, kind: "text", isBuiltin: false, isComputed, place },
    needs: { isNeeded: isComputed },
  }));

function kindOf(uses: readonly Use[]): FormField["kind"] {
  const has = (kind: Use["kind"]): boolean => uses.some((use) => use.kind === kind);
  if (uses.every(({ mayBeCaption }) => mayBeCaption)) return "replacement";
  if (uses.some(({ kind, mayBeCaption }) => kind === "image" && !mayBeCaption)) return "image";
  if (uses.some(isList)) return "list";
  if (uses.some(({ hasTime }) => hasTime)) return "time";
  if (uses.some(({ isDate, formattedAs }) => isDate || formattedAs === "date")) return "date";
  if (
    uses.some(
      ({ isComputed, kind, formattedAs }) => (isComputed && kind !== "condition") || formattedAs === "number",
    )
  )
    return "number";
  if (has("text") || has("qrcode")) return "text";
  return has("section") ? "section" : "condition";
}

/** In the template's order, with names that differ only in case or spacing as one. */
function grouped(uses: readonly Use[]): Use[][] {
  const groups = new Map<string, Use[]>();
  for (const use of uses) {
    const group = groups.get(looseName(use.name)) ?? [];
    groups.set(looseName(use.name), group);
    group.push(use);
  }
  return [...groups.values()];
}

/** What a template asks for, as far as that can be told without data. */
export function formFields(
  all: readonly Use[],
  formInputs: readonly PdfField[] = [],
  prefilled: readonly string[] = [],
): FormField[] {
  const uses = [...all, ...all.flatMap(columnsNamedBy)].filter(({ name }) => !SUPPLIED.has(name));
  const lists = new Set(uses.filter(isList).map(({ name }) => looseName(name)));
  const outside = new Set(uses.filter(({ within }) => !within).map(({ name }) => looseName(name)));
  const top: Use[] = [];
  const cells = new Map<string, Use[]>([...lists].map((list) => [list, []]));

  for (const use of uses) {
    const [, head = "", rest = ""] = /^([^.]+)\.(.+)$/s.exec(use.name) ?? [];
    const list = looseName(head === "this" ? (use.within ?? "") : head);
    if (rest && lists.has(list)) cells.get(list)?.push({ ...use, name: rest });
    else if (!use.within || outside.has(looseName(use.name))) top.push(use);
    else if (use.name !== "this") cells.get(looseName(use.within))?.push(use);
  }

  const inputs = new Map(formInputs.map((input) => [input.name, input]));
  function fieldOf(group: Use[]): FormField {
    const { kind, options, tooltip, value, takesSeveral } = inputs.get(group[0]?.formField ?? "") ?? {};
    return {
      name: group[0]?.name ?? "",
      kind: kindOf(group),
      isNeeded: isNeeded(group),
      ...(kind !== "checkbox" && options?.length ? { choices: options } : {}),
      ...(takesSeveral && { takesSeveral }),
      ...(tooltip ? { label: tooltip } : {}),
      ...(kind === "checkbox" && { isCheckbox: true }),
      ...(value ? { initial: kind === "checkbox" || value } : {}),
      ...(kind && { formPlace: group[0]?.place }),
      ...(prefilled.includes(group[0]?.formField ?? "") && { isPrefilled: true }),
      columns: [],
    };
  }
  return grouped(top)
    .map(fieldOf)
    .map((field) => {
      const own = cells.get(looseName(field.name))?.filter(({ name }) => name !== INDEX.name) ?? [];
      return own.length > 0 ? { ...field, kind: "table", columns: grouped(own).map(fieldOf) } : field;
    });
}
