import { LAST_ROW } from "../address.ts";
import { isArray, isEndless, matrixOf } from "./arrays.ts";
import { isStop } from "./calculation.ts";
import type { Scalar } from "./model.ts";
import { keyOf, type Operand, order, Stop, truthOf, UNKNOWN } from "./operand.ts";
import type { Formula } from "./program.ts";
import type { Block, Definition, Scope } from "./scope.ts";
import { wildcardTest } from "./wildcards.ts";

/** One row or column of keys. */
interface Line {
  keys: Scalar[];
  firsts: Map<Scalar, number>;
}

function tableOf(term: Formula | undefined, scope: Scope): Block {
  if (term?.kind === "range" || !isArray(term, scope)) return scope.block(term);
  const values = matrixOf(term, scope);
  const last = values.at(-1)?.[0]?.result;
  if (isEndless(term) && last && !isStop(last) && last.value) throw UNKNOWN;
  return {
    sheet: scope.site.cell.sheet,
    first: 1,
    last: values.length,
    left: 1,
    right: values[0]?.length ?? 1,
    values,
  };
}

function lineOf(block: Block, scope: Scope): Line {
  const { sheet, first, last, left, right, values } = block;
  const { calculation } = scope;
  const name = `line ${sheet.source.name} ${first} ${last} ${left} ${right}`;
  let line = values ? undefined : (calculation.summaries.get(name) as Line | undefined);
  if (line) return line;
  if (last > first && right > left) throw UNKNOWN;
  calculation.spend(last - first + right - left + 1);
  line = { keys: [], firsts: new Map() };
  for (let row = first; row <= last; row++) {
    for (let column = left; column <= right; column++) {
      const { result } = scope.cell(block, row, column);
      // An array's errors are there to be passed over, as in LOOKUP(2,1/(A1:A9=B1),C1:C9).
      if (isStop(result) && !(values && result.code)) throw UNKNOWN;
      const key = isStop(result) ? null : keyOf(result.value);
      if (key !== null && !line.firsts.has(key)) line.firsts.set(key, line.keys.length);
      line.keys.push(key);
    }
  }
  if (!values) calculation.summaries.set(name, line);
  return line;
}

/** The last key that is no greater. Keys that are out of order leave the result to each program's way of searching. */
function nearest(keys: readonly Scalar[], wanted: Scalar, scope: Scope): number | undefined {
  scope.calculation.spend(keys.length);
  const alike = keys.flatMap((key, at) =>
    key !== null && typeof key === typeof (wanted ?? 0) ? { key, at } : [],
  );
  if (alike.some(({ key }, index) => index > 0 && order(alike[index - 1]?.key ?? null, key) > 0))
    throw UNKNOWN;
  return alike.findLast(({ key }) => order(key, wanted) <= 0)?.at;
}

/** A pattern that the record brings, or one that fits everything, would find just anybody's row. */
function firstFit({ keys, firsts }: Line, { value, isAsFilled }: Operand, scope: Scope): number | undefined {
  const pattern = String(value);
  if (isAsFilled && firsts.has(keyOf(value))) return firsts.get(keyOf(value));
  if (isAsFilled || /^[*?]*$/.test(pattern)) throw UNKNOWN;
  scope.calculation.spend(keys.length);
  const fits = wildcardTest(pattern);
  const at = keys.findIndex((key) => key !== null && fits(String(key)));
  // Programs differ on whether a number can fit.
  if (at >= 0 && typeof keys[at] !== "string") throw UNKNOWN;
  return at < 0 ? undefined : at;
}

type Search = "nearest" | "exact" | "wildcards";

/** Counted from 0. */
function position(wanted: Operand, block: Block, search: Search, scope: Scope): number {
  const { value, from, blank } = wanted;
  const line = lineOf(block, scope);
  const { keys, firsts } = line;
  const isPattern = typeof value === "string" && /[*?~]/.test(value);
  const found =
    search === "nearest"
      ? nearest(keys, value, scope)
      : search === "wildcards" && isPattern
        ? firstFit(line, wanted, scope)
        : firsts.get(keyOf(value));
  if (found !== undefined) {
    scope.expect(wanted);
    return found;
  }
  // Programs differ on whether a blank finds a 0, a tick a 1, or a pattern its nearest.
  if (typeof value === "boolean") throw UNKNOWN;
  if (isPattern ? search === "nearest" : value === null && firsts.has(0)) throw UNKNOWN;
  const isOtherKind = firsts.has(typeof value === "number" ? String(value) : Number(value || Number.NaN));
  const what = blank && !value ? "is blank, and so is not" : "is not";
  throw new Stop(
    "#N/A",
    from && {
      cause: `${from.name} ${what} in the table that the formula looks it up in, so it would show #N/A.`,
      fix: isOtherKind
        ? "The table has it as text and its cell as a number, or the reverse. Give both the same format."
        : "Correct it, add it to the table, or let the formula provide for it with IFERROR.",
    },
  );
}

function cellIn(block: Block, down: number, across: number, key: Operand, scope: Scope): Operand {
  const found = scope.take(scope.cell(block, block.first + down, block.left + across));
  return { ...found, from: found.from ?? key.from };
}

const tableLookup =
  (isVertical: boolean): Definition =>
  ([key, table, index, isSorted], scope) => {
    const [wanted, block] = [scope.value(key), tableOf(table, scope)];
    const step = Math.floor(scope.number(index).value) - 1;
    if (step < 0 || step > (isVertical ? block.right - block.left : block.last - block.first)) throw UNKNOWN;
    const keys = isVertical ? { ...block, right: block.left } : { ...block, last: block.first };
    const isExact = isSorted && !truthOf(scope.value(isSorted));
    const at = position(wanted, keys, isExact ? "wildcards" : "nearest", scope);
    return isVertical ? cellIn(block, at, step, wanted, scope) : cellIn(block, step, at, wanted, scope);
  };

function lineLookup(
  [key, keys, results = keys]: readonly (Formula | undefined)[],
  search: Search,
  scope: Scope,
): Operand {
  const [wanted, block] = [scope.value(key), tableOf(results, scope)];
  if (block.last > block.first && block.right > block.left) throw UNKNOWN;
  const at = position(wanted, tableOf(keys, scope), search, scope);
  return block.right > block.left ? cellIn(block, 0, at, wanted, scope) : cellIn(block, at, 0, wanted, scope);
}

export const LOOKUPS: Record<string, Definition> = {
  VLOOKUP: tableLookup(true),
  HLOOKUP: tableLookup(false),
  LOOKUP(terms, scope) {
    const [key, table, results] = terms;
    if (results || table?.kind !== "range") return scope.asArray(() => lineLookup(terms, "nearest", scope));
    // It searches along the table's longer side, and gives what stands at the far end.
    const { first, last, left, right } = table.range.area;
    const isVertical = last - first >= right - left;
    const block = tableOf(table, scope);
    const value = isVertical ? right - left + 1 : block.last - block.first + 1;
    return tableLookup(isVertical)([key, table, { kind: "constant", value }] as Formula[], scope);
  },
  XLOOKUP(terms, scope) {
    const [mode = 0, direction = 0] = terms.slice(4).map((term) => scope.number(term).value);
    if ((mode !== 0 && mode !== 2) || (direction !== 0 && direction !== 1)) throw UNKNOWN;
    const otherwise = terms[3];
    try {
      return lineLookup(terms, mode ? "wildcards" : "exact", scope);
    } catch (error) {
      const isGiven = otherwise && (otherwise.kind !== "constant" || otherwise.value !== null);
      if (isGiven && error instanceof Stop && error.code === "#N/A") return scope.value(otherwise);
      throw error;
    }
  },
  MATCH([key, keys, type], scope) {
    const [wanted, way] = [scope.value(key), type ? scope.number(type).value : 1];
    if (way < 0) throw UNKNOWN;
    return {
      value: position(wanted, tableOf(keys, scope), way ? "nearest" : "wildcards", scope) + 1,
      from: wanted.from,
    };
  },
  INDEX([table, ...indexes], scope) {
    const block = tableOf(table, scope);
    const steps = indexes.map((term) => scope.number(term));
    const [one = 0, other = 1] = steps.map(({ value }) => Math.floor(value));
    const [down, across] = steps.length === 1 && block.first === block.last ? [1, one] : [one, other];
    const isInside = down <= block.last - block.first + 1 && across <= block.right - block.left + 1;
    if (down < 1 || across < 1 || !isInside || steps.length > 2) throw UNKNOWN;
    return cellIn(block, down - 1, across - 1, steps[0] as Operand, scope);
  },
  ROWS([range], scope) {
    const { first, last } = scope.block(range);
    if (range?.kind === "range" && range.range.area.last === LAST_ROW) throw UNKNOWN;
    return { value: last - first + 1 };
  },
  COLUMNS([range]) {
    if (range?.kind !== "range") throw UNKNOWN;
    return { value: range.range.area.right - range.range.area.left + 1 };
  },
  COLUMN: ([range], scope) => ({ value: range ? scope.block(range).left : scope.site.cell.source.column }),
  ROW: ([range], scope) => ({ value: range ? scope.block(range).first : scope.site.row }),
};
