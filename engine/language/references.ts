import type { Condition, Rule } from "../../schemas/condition.ts";
import type { Operand, Source } from "./expression.ts";

export type UseKind = "text" | "qrcode" | "image" | "section" | "condition" | "list";

/** One mention of a value in a tag. */
export interface Reference {
  source: Source;
  kind: UseKind;
  /** Whether the value is read as a date or a number, and not just shown. */
  isComputed: boolean;
  /** Whether a filter reads it as a date. */
  isDate?: boolean;
  hasTime?: boolean;
  /** Whether something stands in for it when it is blank. */
  hasDefault?: boolean;
  /** Whether a filter cannot do without it, as arithmetic cannot. */
  isNeeded?: boolean;
  /** Whether a filter reads it as a list. */
  isList?: boolean;
  /** A picture's alt text without braces may only describe it. */
  mayBeCaption?: boolean;
  /** The fields of a list's items that its filters name, as in `sum: "Net"`. */
  itemFields?: readonly { name: string; isComputed: boolean }[];
}

const DATE_FILTERS = /^(?:date|end_of_month)/;
const COMPUTING_FILTERS =
  /^(?:date|end_of_month|money|number|plus|minus|times|divided_by|modulo|round|ceil|floor|abs|at_)/;

const ARITHMETIC = /^(?:plus|minus|times|divided_by|modulo)$/;
const LIST_FILTERS = /^(?:join|sum|map|where|reject|sort|sort_natural|uniq|compact|group_by)$/;

const TIME_CODES = /%[-_0^]?[HIklMSpPRTrXcs]|^(?:time|datetime)|hours?|minutes?/;

const showsTime = ({ name, args }: Operand["filters"][number]): boolean =>
  DATE_FILTERS.test(name) &&
  args.some(({ source }) => source.kind === "literal" && TIME_CODES.test(source.value.text));

const NAMES_ITEM_FIELD = /^(?:sum|map|where|reject|find|find_index|has|sort|sort_natural|uniq|group_by)$/;
const KEEPS_ITEMS = /^(?:where|reject|sort|sort_natural|uniq|reverse|compact|slice|pop|shift)$/;

/** As far along the filters as the items are still those of the list itself. */
function itemFieldsOf(filters: Operand["filters"]): NonNullable<Reference["itemFields"]> {
  const last = filters.findIndex(({ name }) => !KEEPS_ITEMS.test(name));
  return filters
    .slice(0, last < 0 ? undefined : last + 1)
    .flatMap(({ name, args: [first] }) =>
      NAMES_ITEM_FIELD.test(name) && first?.source.kind === "literal"
        ? { name: first.source.value.text, isComputed: name === "sum" }
        : [],
    );
}

export const referencesOfOperand = ({ source, filters }: Operand, kind: UseKind): Reference[] => [
  {
    source,
    kind,
    isComputed: COMPUTING_FILTERS.test(filters[0]?.name ?? ""),
    isDate: DATE_FILTERS.test(filters[0]?.name ?? ""),
    isNeeded: ARITHMETIC.test(filters[0]?.name ?? ""),
    isList: LIST_FILTERS.test(filters[0]?.name ?? ""),
    hasTime: filters.some(showsTime),
    itemFields: itemFieldsOf(filters),
    hasDefault: filters.some(({ name }) => name === "default"),
  },
  ...filters.flatMap(({ name, args }) =>
    args.map(
      (argument): Reference => ({
        source: argument.source,
        kind: "text",
        isComputed: COMPUTING_FILTERS.test(name),
        isNeeded: ARITHMETIC.test(name),
      }),
    ),
  ),
];

function rulesOf<Field>(condition: Condition<Field>): Rule<Field>[] {
  if ("not" in condition) return rulesOf(condition.not);
  if ("all" in condition) return condition.all.flatMap(rulesOf);
  return "any" in condition ? condition.any.flatMap(rulesOf) : [condition];
}

export const isOrdering = ({ op }: Rule<unknown>): boolean => /^[gl]te?$/.test(op);

export const referencesOfCondition = (condition: Condition<Operand>, kind: UseKind): Reference[] =>
  rulesOf(condition).flatMap((rule) =>
    [rule.field, ...(rule.otherField ? [rule.otherField] : [])].flatMap((operand) =>
      referencesOfOperand(operand, kind).map((reference) => ({
        ...reference,
        isComputed: reference.isComputed || (isOrdering(rule) && operand.filters.length === 0),
      })),
    ),
  );
