import { isStop } from "../../../spreadsheet/calculation/calculation.ts";
import type { Scalar } from "../../../spreadsheet/calculation/model.ts";
import { keyAt } from "../../../spreadsheet/calculation/program.ts";
import { callsOf, literalOf, split } from "../../../spreadsheet/calls.ts";
import { type Token, tokenize } from "../../../spreadsheet/formula-tokens.ts";
import type { Copy } from "../../../spreadsheet/row-map.ts";
import { decimalMarkOf } from "../../../values/number-notation.ts";
import { isComputedWith } from "../model/dependencies.ts";
import type { Cell, Sheet } from "../model/sheet.ts";
import type { ExcelJob, Planning } from "../writing/job.ts";

const JOINING = ["CONCATENATE", "CONCAT"];
/** These hand their text on to be shown, where others, such as `COUNTIF`, would read the number in it. */
const PASSING = ["IF", "IFERROR", "IFNA", "TRIM", "UPPER", "LOWER"];

/** The operands that are joined into a formula's result. */
function operandsIn(tokens: readonly Token[], isJoined = false): Token[][] {
  if (split(tokens, /[<=>]/).length > 1) return [];
  const [whole = [], ...others] = split(tokens, /&/);
  if (others.length > 0) return [whole, ...others].flatMap((part) => operandsIn(part, true));
  const [call] = callsOf(whole, ...JOINING, ...PASSING);
  if (!call || call.ends[0] !== whole[0] || call.ends[1] !== whole.at(-1))
    return isJoined && whole.length > 0 && literalOf(whole) === undefined ? [whole] : [];
  return call.args
    .slice(call.name === "IF" ? 1 : 0)
    .flatMap((part) => operandsIn(part, isJoined || JOINING.includes(call.name)));
}

/**
 * A number that is joined to text gets the decimal mark of the program that opens the file. This gives the formula with
 * `SUBSTITUTE` around each such fraction, as `plan` makes it, and its result, or nothing where a document needs none.
 */
export function planJoinedNumbers<Planned>(
  cell: Cell,
  sheet: Sheet,
  { book }: Planning,
  plan: (tokens: readonly Token[]) => Planned,
):
  | ((job: ExcelJob, copy: Copy, row: number) => { planned: Planned; value: Scalar | undefined } | undefined)
  | undefined {
  const tokens = cell.formula ?? [];
  const operands = operandsIn(tokens);
  if (operands.length === 0) return undefined;
  const variants = new Map<string, { tokens: Token[]; planned: Planned }>();

  return ({ calculation, culture }, copy, row) => {
    const mark = culture.localeIsChosen ? decimalMarkOf(culture.locale) : ".";
    // Another formula may take the text for a key or a criterion.
    if (mark === "." || !calculation || isComputedWith(book, sheet, cell)) return undefined;
    const tab = calculation.program.tabOf(sheet);
    const planned = tab.cells.get(keyAt(cell));
    if (!planned) return undefined;
    const resultOf = (part: readonly Token[]): Scalar | undefined => {
      const formula = calculation.program.parseOnce(part, planned);
      const { result } = calculation.evaluate(calculation, { cell: planned, copy, row }, formula);
      return isStop(result) ? undefined : result.value;
    };
    const areFractions = operands
      .map(resultOf)
      .map((value) => typeof value === "number" && !Number.isInteger(value));
    if (!areFractions.includes(true)) return undefined;
    const key = `${mark} ${areFractions}`;
    if (!variants.has(key)) {
      const fractions = operands.filter((_, index) => areFractions[index]);
      const swapped = tokens.flatMap((token) => [
        ...(fractions.some((one) => one[0] === token) ? tokenize("SUBSTITUTE(") : []),
        token,
        ...(fractions.some((one) => one.at(-1) === token) ? tokenize(`,".","${mark}")`) : []),
      ]);
      variants.set(key, { tokens: swapped, planned: plan(swapped) });
    }
    const variant = variants.get(key);
    return variant && { planned: variant.planned, value: resultOf(variant.tokens) };
  };
}
