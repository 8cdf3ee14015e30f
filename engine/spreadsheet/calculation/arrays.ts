import { LAST_COLUMN, LAST_ROW } from "../address.ts";
import { useAsArgument } from "../formula-functions.ts";
import { isStop } from "./calculation.ts";
import { keyOf, type Operand, type Outcome, order, Stop, truthOf, UNKNOWN } from "./operand.ts";
import type { Formula } from "./program.ts";
import type { Scope } from "./scope.ts";

/** By row. */
export type Matrix = Outcome[][];

/** The first argument that is a list, and not one value, in functions whose ranges are given as ranges. */
const FIRST_LIST = new Map(
  Object.entries({
    SUMPRODUCT: 0,
    AND: 0,
    OR: 0,
    XOR: 0,
    COLUMNS: 0,
    HLOOKUP: 1,
    LOOKUP: 1,
    NPV: 1,
    WORKDAY: 2,
    NETWORKDAYS: 2,
  }),
);

export const takesList = (name: string, index: number): boolean =>
  !!useAsArgument(name, index) || index >= (FIRST_LIST.get(name) ?? Number.POSITIVE_INFINITY);

const isLeftOut = (term: Formula): boolean => term.kind === "constant" && !term.value;

/** Whether it stands for several values. */
export function isArray(term: Formula | undefined, scope: Scope): boolean {
  if (term?.kind === "range") {
    const [block, ...others] = scope.blocksOf(term.range);
    const { left, right } = term.range.area;
    return !!block && (others.length > 0 || block.last > block.first || right > left);
  }
  if (term?.kind !== "call") return term?.kind === "array";
  if (term.name === "INDEX" && term.terms.some(isLeftOut)) return true;
  if (term.name === "ROW" || term.name === "COLUMN") return scope.inArray && isArray(term.terms[0], scope);
  return (
    term.name in SPREADING || term.terms.some((one, at) => !takesList(term.name, at) && isArray(one, scope))
  );
}

/** Whether it has a whole column or row, whose empty cells past the sheet's content are not looked at. */
export function isEndless(term: Formula | undefined): boolean {
  if (term?.kind === "range")
    return term.range.area.last === LAST_ROW || term.range.area.right === LAST_COLUMN;
  return term?.kind === "call" && term.terms.some((one, at) => !takesList(term.name, at) && isEndless(one));
}

function grid(
  height: number,
  width: number,
  scope: Scope,
  at: (row: number, column: number) => Outcome,
): Matrix {
  if (!(height >= 1 && width >= 1)) throw UNKNOWN;
  scope.calculation.spend(height * width, "arrays");
  return Array.from({ length: height }, (_, row) =>
    Array.from({ length: width }, (_, column) => at(row, column)),
  );
}

const widthOf = (matrix: Matrix): number => matrix[0]?.length ?? 0;

export function matrixOf(term: Formula | undefined, scope: Scope): Matrix {
  if (!term || !isArray(term, scope)) return [[scope.outcome(term)]];
  if (term.kind === "array") return term.rows.map((row) => row.map((value) => ({ result: { value } })));
  if (term.kind !== "call") {
    const block = scope.block(term);
    const { first, last, left } = block;
    const right = term.kind === "range" && !isEndless(term) ? term.range.area.right : block.right;
    return grid(last - first + 1, right - left + 1, scope, (down, across) =>
      scope.cell(block, first + down, left + across),
    );
  }
  const spread = SPREADING[term.name];
  if (spread) return spread(term.terms, scope);
  if (term.name === "INDEX" && term.terms.some(isLeftOut)) return lineOf(term.terms, scope);
  if (term.name !== "ROW" && term.name !== "COLUMN") return elementwise(term.name, term.terms, scope);
  const { first, last, left, right } = scope.block(term.terms[0]);
  return term.name === "ROW"
    ? grid(last - first + 1, 1, scope, (down) => ({ result: { value: first + down } }))
    : grid(1, right - left + 1, scope, (_, across) => ({ result: { value: left + across } }));
}

/** A function of single values is applied to each, and a single row or column serves all the others. */
function elementwise(name: string, terms: readonly Formula[], scope: Scope): Matrix {
  const lists = terms.map((term, at) => {
    if (takesList(name, at) || !isArray(term, scope)) return undefined;
    // Outside an array formula, programs differ on which of the cells is meant.
    if (!scope.inArray && (term.kind === "range" || /LOOKUP|INDEX/.test(name))) throw UNKNOWN;
    try {
      return matrixOf(term, scope);
    } catch (error) {
      if (error instanceof Stop && error.code) return [[{ result: error }]];
      throw error;
    }
  });
  const given = lists.filter((list) => !!list);
  const [height, width] = [Math.max(...given.map(({ length }) => length)), Math.max(...given.map(widthOf))];
  return grid(height, width, scope, (row, column) => {
    const own = lists.map((list, at): Formula => {
      if (!list) return terms[at] as Formula;
      const outcome = list[list.length > 1 ? row : 0]?.[widthOf(list) > 1 ? column : 0];
      if (!outcome) throw UNKNOWN;
      return { kind: "given", outcome };
    });
    return scope.outcome({ kind: "call", name, terms: own });
  });
}

/** The values of all that a function is given. */
export const listOf = (terms: readonly (Formula | undefined)[], scope: Scope): Operand[] =>
  terms.flatMap((term) => {
    const list = matrixOf(term, scope)
      .flat()
      .map((one) => scope.take(one));
    if (isEndless(term) && (list.at(-1)?.value || list.at(-1)?.value === 0)) throw UNKNOWN;
    return list;
  });

function lineOf([table, ...indexes]: readonly Formula[], scope: Scope): Matrix {
  const matrix = matrixOf(table, scope);
  const [row = 0, column = 0] = indexes.map((term) => Math.floor(scope.number(term).value));
  const line = matrix
    .filter((_, at) => !row || at === row - 1)
    .map((cells) => cells.filter((_, at) => !column || at === column - 1));
  if (widthOf(line) === 0 || isEndless(table)) throw UNKNOWN;
  return line;
}

const SPREADING: Record<string, (terms: readonly Formula[], scope: Scope) => Matrix> = {
  TRANSPOSE([term], scope) {
    const matrix = matrixOf(term, scope);
    if (isEndless(term)) throw UNKNOWN;
    return grid(widthOf(matrix), matrix.length, scope, (row, column) => matrix[column]?.[row] as Outcome);
  },
  FILTER([term, test, otherwise], scope) {
    const [matrix, tests] = [matrixOf(term, scope), listOf([test], scope)];
    if (tests.length !== matrix.length) throw UNKNOWN;
    const rows = matrix.filter((_, at) => truthOf(tests[at] as Operand));
    // Excel has #CALC!, which other programs cannot read.
    if (rows.length === 0 && !otherwise) throw new Stop("#VALUE!");
    return rows.length > 0 ? rows : matrixOf(otherwise, scope);
  },
  UNIQUE([term, ...others], scope) {
    if (others.length > 0) throw UNKNOWN;
    const seen = new Set<string>();
    return matrixOf(term, scope).filter((row) => {
      const key = JSON.stringify(row.map((one) => keyOf(scope.take(one).value)));
      return !seen.has(key) && seen.add(key);
    });
  },
  SORT([term, ...settings], scope) {
    const [column, way, isAcross] = settings.map((one) => scope.number(one).value);
    const rows = matrixOf(term, scope).map((row) => {
      const key = row[(column || 1) - 1]?.result ?? UNKNOWN;
      // The place of blanks, signs and other letters depends on the program.
      if (isAcross || isStop(key) || key.value === null) throw UNKNOWN;
      if (typeof key.value === "string" && /[^a-z\d ]/i.test(key.value)) throw UNKNOWN;
      return { row, key: key.value };
    });
    return rows.sort((one, other) => order(one.key, other.key) * (way || 1)).map(({ row }) => row);
  },
};

export const isSpreading = (name: string): boolean => name in SPREADING;
