import { parseNumber } from "../../values/number-notation.ts";
import { LAST_ROW } from "../address.ts";
import { isStop } from "./calculation.ts";
import type { Format } from "./model.ts";
import { type Doubt, type Input, MOST_DOUBTS, type Outcome, type Stop, textFix, UNKNOWN } from "./operand.ts";
import type { Range } from "./program.ts";
import type { Block, Scope } from "./scope.ts";

/** What the totalling functions need to know of some cells. */
export class Tally {
  sum = 0;
  count = 0;
  filled = 0;
  least = Number.POSITIVE_INFINITY;
  most = Number.NEGATIVE_INFINITY;
  from: Input | undefined;
  blank: Input | undefined;
  date: Format | undefined;
  stop: Stop | undefined;
  varies = false;
  doubts: Doubt[] = [];
  /** The last row that it has taken in. */
  last = 0;
  /** How many cells met a criterion. */
  picks = 0;

  add({ result, doubts = [], varies = false }: Outcome, range?: Range): void {
    this.varies ||= varies;
    if (isStop(result)) {
      if (!this.stop?.code) this.stop = result;
      return;
    }
    const { value, from } = result;
    this.from ??= from;
    this.blank ??= result.blank;
    this.date ??= result.date;
    // LibreOffice adds a tick as 1, and Excel leaves it out.
    if (range && typeof value === "boolean") this.stop ??= UNKNOWN;
    if (value !== null) this.filled++;
    if (typeof value === "number") {
      this.sum += value;
      this.count++;
      this.least = Math.min(this.least, value);
      this.most = Math.max(this.most, value);
    }
    if (this.doubts.length >= MOST_DOUBTS) return;
    this.doubts.push(...doubts);
    if (
      range &&
      from &&
      result.isAsFilled &&
      typeof value === "string" &&
      isMeantAsNumber(value, from, range)
    )
      this.doubts.push({
        input: from,
        kind: "text",
        cause: `${from.name} is not a number, and the formula would leave it out without a word.`,
        fix: textFix(from),
      });
  }

  join(other: Tally): void {
    this.sum += other.sum;
    this.count += other.count;
    this.filled += other.filled;
    this.least = Math.min(this.least, other.least);
    this.most = Math.max(this.most, other.most);
    this.from ??= other.from;
    this.blank ??= other.blank;
    this.date ??= other.date;
    this.stop ??= other.stop;
    this.varies ||= other.varies;
    if (this.doubts.length < MOST_DOUBTS) this.doubts.push(...other.doubts);
  }
}

/** A wide range also takes in names and headings, and a dash is how people write nothing. */
function isMeantAsNumber(text: string, { cell, isWhole, isRepeated }: Input, { area }: Range): boolean {
  if (!/[\p{L}\p{N}]/u.test(text)) return false;
  if (!isWhole)
    return !!parseNumber(text.trim()) || (isRepeated && area.left === area.right && /^\d/.test(text));
  if (cell.destination.formatKind !== "general" && cell.destination.formatKind !== "text") return true;
  if (area.left === area.right) return isRepeated || area.last < LAST_ROW;
  return area.first === area.last && /^\s*\d/.test(text);
}

/** Goes on from where the same range ended a row earlier, which keeps a running total linear. */
export function tallyOfBlock({ sheet, first, last, left, right }: Block, range: Range, scope: Scope): Tally {
  const { calculation } = scope;
  const key = `tally ${sheet.source.name} ${first} ${left} ${right} ${range.area.last - range.area.first}`;
  const known = calculation.summaries.get(key) as Tally | undefined;
  const tally = known && known.last <= last ? known : new Tally();
  const start = Math.max(first, tally.last + 1);
  calculation.summaries.delete(key);
  calculation.spend((last - start + 1) * (right - left + 1));
  for (let row = start; row <= last; row++)
    for (let column = left; column <= right; column++) tally.add(calculation.at(sheet, row, column), range);
  tally.last = last;
  calculation.summaries.set(key, tally);
  return tally;
}
