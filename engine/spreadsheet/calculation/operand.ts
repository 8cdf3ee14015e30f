import type { Problem } from "../../../schemas/problem.ts";
import type { Format, ModelCell, Scalar } from "./model.ts";

/** A filled cell of the document. */
export interface Input {
  /** How a message starts that is about it, as in `"Qty"`. */
  name: string;
  cell: ModelCell;
  /** Whether it holds a tag and nothing else. */
  isWhole: boolean;
  isRepeated: boolean;
}

/** A value, with what is needed to say whose fault a wrong result is. */
export interface Operand {
  value: Scalar;
  /** The first input that went into it. */
  from?: Input | undefined;
  /** Set for an input's own text, and not for what a formula has made of it, such as "free" for a price of 0. */
  isAsFilled?: boolean;
  /** A blank input that went into it as 0. */
  blank?: Input | undefined;
  /** Set for a date: the number format that shows it. */
  date?: Format | undefined;
}

export type Fault = Omit<Problem, "place">;

/** A result that a spreadsheet shows without complaint, although it is wrong. */
export interface Doubt extends Fault {
  input: Input;
  kind: "text" | "date" | "blank";
}

/**
 * Ends a formula with an error value, which `IFERROR` can catch. Without a `code`, only a spreadsheet can tell the
 * result. It is no `Error`, as a stack trace for each guarded cell would cost more than the merge.
 */
export class Stop {
  readonly code: string | undefined;
  /** Absent where the record is not to blame, as when a formula waits for what the reader will type. */
  readonly fault: Fault | undefined;

  constructor(code?: string, fault?: Fault) {
    this.code = code;
    this.fault = fault;
  }
}

/** What a cell of the document comes to. */
export interface Outcome {
  result: Operand | Stop;
  doubts?: readonly Doubt[];
  /** Whether a value of the record has a part in it. */
  varies?: boolean;
  /** All the values of an array, by row. `result` is the first. */
  spill?: Outcome[][] | undefined;
}

export const UNKNOWN = new Stop();
/** One is enough to fail a record, but some may turn out to be provided for. */
export const MOST_DOUBTS = 20;

export const NO_DATE = (input: Input): Doubt => ({
  input,
  kind: "date",
  cause: `${input.name} is blank, and the formula would take it for a day in 1900 or for midnight.`,
  fix: 'Fill it in, or let the formula test for it, as in =IF(A1="","",A1+30).',
});

export const textFix = ({ cell, isWhole }: Input): string => {
  if (cell.destination.formatKind === "text")
    return "Give its cell a number or date format in place of Text.";
  return isWhole
    ? "Correct the value. If it is an amount or a date as it stands, give its cell that kind of format."
    : "Leave only the tag in its cell, and put a unit into the cell's number format.";
};

export const derived = (value: Scalar, ...operands: readonly Operand[]): Operand => ({
  value,
  from: operands.find(({ from }) => from)?.from,
  blank: operands.find(({ blank }) => blank)?.blank,
});

export function numberOf({ value, from, isAsFilled }: Operand): number {
  if (typeof value !== "string") return Number(value);
  if (/^\s*[-+]?\d+\s*$/.test(value)) return Number(value);
  // What else programs read as a number depends on their language.
  if (/^\s*[-+]?\d*\.\d+\s*$|^\d{4}-\d\d-\d\d/.test(value) || (!isAsFilled && /\d/.test(value)))
    throw UNKNOWN;
  if (!from)
    throw new Stop("#VALUE!", {
      cause: "The formula computes with a cell that holds text, and would show #VALUE!.",
      fix: "Correct the formula. N(A1) counts text, such as a heading, as 0.",
    });
  throw new Stop(
    "#VALUE!",
    !isAsFilled
      ? {
          cause: `${from.name} leads to text, such as "", where the formula needs a number, so it would show #VALUE!.`,
          fix: "Correct it, or let this formula test for that text too.",
        }
      : {
          cause: `${from.name} is not a number or date, and the formula that computes with it would show #VALUE!.`,
          fix: textFix(from),
        },
  );
}

export function stringOf({ value }: Operand): string {
  if (typeof value === "number") return String(Number(value.toPrecision(15)));
  return typeof value === "boolean" ? String(value).toUpperCase() : (value ?? "");
}

export function truthOf(operand: Operand): boolean {
  if (typeof operand.value === "string") throw UNKNOWN;
  return !!operand.value;
}

const RANKS = ["number", "string", "boolean"];

/** As a spreadsheet orders values: numbers before text, capitals ignored, and a blank like the other's nothing. */
export function order(one: Scalar, other: Scalar): number {
  if (one === other) return 0;
  if (typeof one === "number" && typeof other === "number" && Math.abs(one - other) > Math.abs(one) * 1e-13)
    return Math.sign(one - other);
  const filled = (value: Scalar, like: Scalar): number | string | boolean =>
    value ?? (typeof like === "string" ? "" : typeof like === "boolean" ? false : 0);
  const [left, right] = [filled(one, other), filled(other, one)];
  if (typeof left !== typeof right) return RANKS.indexOf(typeof left) - RANKS.indexOf(typeof right);
  const [first, second] = [left, right].map(keyOf) as [number, number];
  return first < second ? -1 : first > second ? 1 : 0;
}

/** The same for values that are equal. */
export const keyOf = (value: Scalar): Scalar =>
  typeof value === "string"
    ? value.toLowerCase()
    : typeof value === "number"
      ? Number(value.toPrecision(15))
      : value;

export function divisionBy({ from, blank }: Operand): Stop {
  const input = blank ?? from;
  return new Stop(
    "#DIV/0!",
    input && {
      cause: `${input.name} ${blank ? "is blank" : "gives zero"}, and the formula that divides by it would show #DIV/0!.`,
      fix: 'Correct it, or let the formula provide for it, as in =IF(B1=0,"",A1/B1).',
    },
  );
}
