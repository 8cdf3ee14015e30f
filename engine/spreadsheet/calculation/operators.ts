import { cellName } from "../address.ts";
import { derived, divisionBy, NO_DATE, type Operand, order, stringOf, textFix, UNKNOWN } from "./operand.ts";
import { type Definition, EARLIEST_DATE, type Scope } from "./scope.ts";

type Amount = Operand & { value: number };

const arithmetic =
  (compute: (left: Amount, right: Amount, scope: Scope) => Operand): Definition =>
  ([left, right], scope) =>
    compute(scope.number(left), scope.number(right), scope);

/** The days between a date and a blank are some 46,000. A blank number of days before a date is just that date. */
function subtract(left: Amount, right: Amount, scope: Scope): Operand {
  const blankOf = ({ blank, value }: Amount) => (value < EARLIEST_DATE ? blank : undefined);
  const kindOf = ({ from }: Operand): string | undefined => from?.cell.destination.formatKind;
  const givesDate = scope.site.cell.source.destination.formatKind === "date" && kindOf(right) !== "date";
  const isTime = kindOf(left) === "time" && kindOf(right) === "time" && !left.blank !== !right.blank;
  const blank =
    (right.date && !blankOf(right) && blankOf(left)) ||
    (left.date && !blankOf(left) && !givesDate && !right.value && right.blank) ||
    (isTime && (left.value ? !right.value && right.blank : right.value && left.blank));
  if (blank) scope.doubt(NO_DATE(blank));
  // Rounding leaves a trace that spreadsheets take for zero.
  const difference = order(left.value, right.value) === 0 ? 0 : left.value - right.value;
  const isDate = !right.date && (givesDate || (!!right.value && right.value < EARLIEST_DATE));
  return { ...derived(difference, left, right), date: isDate ? left.date : undefined };
}

const comparison =
  (holds: (order: number) => boolean, isOrdering: boolean): Definition =>
  (terms, scope) => {
    const [left, right] = [scope.value(terms[0]), scope.value(terms[1])];
    const difference = order(left.value, right.value);
    // The order of other letters depends on the program's language.
    const areTexts = typeof left.value === "string" && typeof right.value === "string";
    if (isOrdering && areTexts && /[^ -~]/.test(`${left.value}${right.value}`)) throw UNKNOWN;
    if (difference === 0) for (const operand of [left, right]) scope.expect(operand);
    const [text, other] = typeof left.value === "string" ? [left, right] : [right, left];
    const { from } = text;
    // Any text is more than any number, so "ABS" would pass an exam. `A1>0` only asks whether there is something.
    if (isOrdering && from && text.isAsFilled && typeof other.value === "number" && other.value)
      scope.doubt({
        input: from,
        kind: "text",
        cause: `${from.name} is text, and the formula compares it with a number. Text always counts as the greater.`,
        fix:
          from.isWhole && from.cell.destination.formatKind !== "text"
            ? `Enter a number, or let the formula pass text on, as in =IF(ISNUMBER(${cellName(from.cell)}),…,${cellName(from.cell)}).`
            : textFix(from),
      });
    const [{ value, blank }, { value: limit }] = left.value === null ? [left, right] : [right, left];
    // A blank mark would fail an exam. `A1>=1` too only asks whether there is something.
    if (isOrdering && value === null && blank && typeof limit === "number" && limit !== 0 && limit !== 1)
      scope.doubt({
        input: blank,
        kind: "blank",
        cause: `${blank.name} is blank, and the formula would compare it as if it were 0.`,
        fix: `Fill it in, or let the formula test for it, as in =IF(${cellName(blank.cell)}="","",…). If a blank means 0, write N(${cellName(blank.cell)}).`,
      });
    return { value: holds(difference), from: left.from ?? right.from };
  };

export function joinedText(operands: readonly Operand[], separator = ""): Operand {
  // Each program writes a very large or small number in its own way.
  if (operands.some(({ value }) => typeof value === "number" && String(value).includes("e"))) throw UNKNOWN;
  return { value: operands.map(stringOf).join(separator), from: operands.find(({ from }) => from)?.from };
}

export const OPERATORS: Record<string, Definition> = {
  "+": arithmetic((left, right) => ({
    ...derived(left.value + right.value, left, right),
    date: left.date && right.date ? undefined : (left.date ?? right.date),
  })),
  "-": arithmetic(subtract),
  "*": arithmetic((left, right) => derived(left.value * right.value, left, right)),
  "/": arithmetic((left, right) => {
    if (right.value === 0) throw divisionBy(right);
    return derived(left.value / right.value, left, right);
  }),
  "^": arithmetic((left, right) => {
    const power = left.value ** right.value;
    if (!Number.isFinite(power)) throw UNKNOWN;
    return derived(power, left, right);
  }),
  "&": (terms, scope) => joinedText(terms.map((term) => scope.value(term))),
  "=": comparison((order) => order === 0, false),
  "<>": comparison((order) => order !== 0, false),
  "<": comparison((order) => order < 0, true),
  "<=": comparison((order) => order <= 0, true),
  ">": comparison((order) => order > 0, true),
  ">=": comparison((order) => order >= 0, true),
};
