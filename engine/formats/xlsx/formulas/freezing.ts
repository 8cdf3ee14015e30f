import { ProblemError } from "../../../../schemas/problem.ts";
import { cellName, LAST_ROW } from "../../../spreadsheet/address.ts";
import { type Calculation, isStop, type Site } from "../../../spreadsheet/calculation/calculation.ts";
import type { Scalar } from "../../../spreadsheet/calculation/model.ts";
import { type Operand, type Stop, UNKNOWN } from "../../../spreadsheet/calculation/operand.ts";
import type { Formula } from "../../../spreadsheet/calculation/program.ts";
import type { Frozen, HiddenRead } from "../hidden/frozen.ts";
import { HIDDEN_FIX } from "../hidden/leaks.ts";
import { type Cut, innerOf, leavesOf, type Part } from "../hidden/parts.ts";
import { keyOf } from "../hidden/places.ts";
import type { Cell, Sheet } from "../model/sheet.ts";

export const undecided = (sheet: Sheet, cell: Cell): ProblemError =>
  new ProblemError({
    place: `${sheet.place}, cell ${cellName(cell)}`,
    cause:
      "Paperline cannot tell what this formula finds in its hidden cells, so all of them would go out in the .xlsx file.",
    fix: HIDDEN_FIX,
  });

function literal(value: Scalar): string {
  if (typeof value === "number") {
    // A third keeps all its digits, and 0.1+0.2 loses the trace that binary fractions leave.
    const short = Number(value.toPrecision(14));
    const own = Math.abs(short - value) <= Math.abs(value) * 2 * Number.EPSILON ? short : value;
    return String(own).toUpperCase().replace(/^-.*/, "($&)");
  }
  if (typeof value !== "string") return String(value).toUpperCase();
  // A formula's text has at most 255 characters in a piece.
  const pieces = (value.match(/.{1,120}/gsu) ?? [""]).map((piece) => `"${piece.replaceAll('"', '""')}"`);
  return pieces.length > 1 ? `(${pieces.join("&")})` : pieces.join("");
}

const constant = (value: Scalar): Formula => ({ kind: "constant", value });

/** Whether an argument of `IF` or its like is one of the results that it chooses from. */
const BRANCHES: Record<string, (index: number, count: number) => boolean> = {
  IF: (index) => index > 0,
  CHOOSE: (index) => index > 0,
  IFS: (index) => index % 2 === 1,
  SWITCH: (index, count) => index > 0 && (index % 2 === 0 || index === count - 1),
};

/** Takes the hidden cells out of one copy of a formula, from its largest part inwards. */
export class Freezing {
  /** In the formula's order. */
  readonly cuts: Cut[] = [];
  /** What the formula still reads. */
  readonly needed: HiddenRead[] = [];
  /** Set if it keeps several hidden values of which it will show one, as only a spreadsheet can tell which. */
  isUndecided = false;
  readonly #frozen: Frozen;
  readonly #calculation: Calculation;
  readonly #site: Site;

  constructor(frozen: Frozen, calculation: Calculation, site: Site) {
    this.#frozen = frozen;
    this.#calculation = calculation;
    this.#site = site;
    this.#visit(frozen.whole);
    this.cuts.sort((one, other) => one.start - other.start);
  }

  #visit(part: Part): void {
    if (!this.#frozen.hiding.has(part)) return;
    const text = this.#textOf(part);
    const read = part.token && this.#frozen.reads.get(part.token);
    if (text !== undefined) this.#cut(part, text);
    else if (read) this.needed.push(read);
    else if (part.name in BRANCHES) this.#choose(part);
    else for (const one of innerOf(part)) this.#visit(one);
  }

  #cut({ start, end }: Omit<Cut, "text">, text: string): void {
    this.cuts.push({ start, end, text });
  }

  #formulaOf(part: Part | undefined): Formula {
    const { cell } = this.#site;
    return part ? this.#calculation.program.parseOnce(part.tokens, cell) : constant(null);
  }

  #evaluate(formula: Formula, inArray?: boolean): Operand | Stop {
    const { result, spill } = this.#calculation.evaluate(this.#calculation, this.#site, formula, inArray);
    return spill && spill.flat().length > 1 ? UNKNOWN : result;
  }

  #textOf(part: Part): string | undefined {
    if (this.#frozen.live.has(part) || part.takes === "cells") return undefined;
    const isWhole = part === this.#frozen.whole;
    const formula = this.#formulaOf(part);
    const { cell, row } = this.#site;
    const isKnown = isWhole && !cell.source.array && part.end === cell.source.formula?.length;
    const result = isKnown
      ? this.#calculation.at(cell.sheet, row, cell.source.column).result
      : this.#evaluate(formula, isWhole ? undefined : true);
    if (isStop(result)) return result.code;
    const { value } = result;
    if (isWhole) return literal(value);
    if (part.takes === "number" && typeof value !== "number") return undefined;
    // Another program may read such a text as a number, but only with its own decimal mark.
    if (/^(?:&|CONCAT|TEXT$|FIXED|DOLLAR$)/.test(part.name) && /\d[.,]\d/.test(String(value)))
      return undefined;
    // Only an empty cell is both 0 and "".
    const text =
      value === 0 && this.#evaluate({ kind: "call", name: "&", terms: [formula, constant("")] }, true);
    return text && !isStop(text) && text.value === "" ? `$A$${LAST_ROW}` : literal(value);
  }

  /** A condition that is in doubt counts as the record's, so that nobody else's value goes out for it. */
  #isOpen(part: Part): boolean {
    return this.#frozen.live.has(part) && !this.#frozen.doubtful.has(part);
  }

  #hasDoubt(part: Part): boolean {
    return this.#frozen.doubtful.has(part) || innerOf(part).some((one) => this.#hasDoubt(one));
  }

  /** Nothing if it is up to the reader, or only a spreadsheet can tell. */
  #truthOf(part: Part | undefined): boolean | undefined {
    if (part && this.#isOpen(part)) {
      const decisive = { AND: false, OR: true }[part.name];
      return decisive !== undefined &&
        innerOf(part).some((one) => !one.token && this.#truthOf(one) === decisive)
        ? decisive
        : undefined;
    }
    const result = this.#evaluate(this.#formulaOf(part), true);
    return isStop(result) || typeof result.value === "string" ? undefined : !!result.value;
  }

  /** The arguments that no reader can get to. */
  #passedBy({ name, inner }: Part): number[] {
    const all = inner.map((_, index) => index);
    if (name === "IF") return { true: [2], false: [1], undefined: [] }[`${this.#truthOf(inner[0])}`];
    if (name === "IFS") {
      const truths = all.map((index) => (index % 2 ? undefined : this.#truthOf(inner[index])));
      const last = truths.includes(true) ? truths.indexOf(true) + 1 : inner.length;
      return all.filter((index) => index > last || (index % 2 === 1 && truths[index - 1] === false));
    }
    const isBranch = (index: number): boolean => !!BRANCHES[name]?.(index, inner.length);
    if (inner.some((one, index) => one && !isBranch(index) && this.#isOpen(one))) return [];
    const terms = inner.map((one, index) => (isBranch(index) ? constant(index) : this.#formulaOf(one)));
    const taken = this.#evaluate({ kind: "call", name, terms }, true);
    return isStop(taken) ? [] : all.filter((index) => index !== taken.value);
  }

  #choose(part: Part): void {
    const { name, inner } = part;
    const passed = this.#passedBy(part);
    const left = inner.flatMap((one, index) => (one && !passed.includes(index) ? one : []));
    const [only] = left;
    // A `SWITCH` goes as a whole, since its cases may be other people's names.
    if (only && left.length === 1 && passed.includes(0)) {
      this.#cut({ start: part.start, end: only.start }, "(");
      this.#cut({ start: only.end, end: part.end }, ")");
    } else if (!passed.includes(0)) {
      // A reader who gets there after all must see an error, and not a wrong amount.
      const mayBeReached = inner.some(
        (one, index) => one && !BRANCHES[name]?.(index, inner.length) && this.#hasDoubt(one),
      );
      for (const one of innerOf(part))
        if (!left.includes(one) && this.#frozen.hiding.has(one)) this.#cut(one, mayBeReached ? "#N/A" : "0");
    } else return void this.#cut(part, "0");
    for (const one of left) this.#visit(one);

    const branches = left.filter((one) => BRANCHES[name]?.(inner.indexOf(one), inner.length));
    if (left.some((one) => !branches.includes(one) && this.#isOpen(one))) return;
    const secrets = branches.map((branch) =>
      leavesOf(branch)
        .flatMap(({ token }) => (token && this.#frozen.reads.get(token)) ?? [])
        .flatMap(({ places, hasData }) => (hasData ? places.map(keyOf) : []))
        .join(),
    );
    this.isUndecided ||= new Set(secrets.filter(Boolean)).size > 1;
  }
}
