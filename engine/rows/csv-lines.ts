import { CsvError, type Info, parse } from "csv-parse/sync";
import { type Fault, isFilled, type Line } from "./model/sheet.ts";

export interface Dialect {
  separator: string;
  /** Every separator is followed by a space that belongs to no value. */
  isSpaced: boolean;
}

export interface Parsed {
  lines: Line[];
  /** Every quote opens or closes a value, or is doubled inside one. */
  isWellQuoted: boolean;
  /** The line of a quote that nothing closes. What follows it is not in `lines`. */
  unclosedAt?: number;
}

/** After a longer cell the parser's buffer stays large, and it copies all of that for each stray quote. */
const LONG_CELL = 50_000;

class Restart {
  readonly offset: number;

  constructor(offset: number) {
    this.offset = offset;
  }
}

/** Calls `parsePart` on the text, and again on the rest of it whenever that throws a `Restart`. */
function withRestarts(text: string, parsePart: (rest: Buffer) => void): void {
  for (let rest = Buffer.from(text); ; ) {
    try {
      parsePart(rest);
      return;
    } catch (error) {
      if (!(error instanceof Restart)) throw error;
      rest = rest.subarray(error.offset);
    }
  }
}

const countBreaks = (cell: string): number => (cell.includes("\n") ? cell.split("\n").length - 1 : 0);

/** `="00720"` is how exports keep Excel from dropping the zeros, and Excel shows what is inside. */
const unwrapped = (cell: string): string =>
  cell[0] === "=" && /^="[^"]*"$/.test(cell) ? cell.slice(2, -1) : cell;

const swallowed = (last: number): Fault => ({
  cause: `A stray quotation mark joins this line and those up to line ${last} into one row.`,
  fix: "Remove the mark, or put the whole value in quotation marks and double those inside it.",
});

/** Keeps to RFC 4180 where the file does, and else lets quotes stand inside values, as in `27" screen`. */
export function parseLines(text: string, dialect: Dialect, firstLine: number, isLenient = false): Parsed {
  const { separator, isSpaced } = dialect;
  const lines: Line[] = [];
  let number = firstLine;
  let row = 1;
  let emptyLines = 0;
  function passEmptyLines(total: number): void {
    number += total - emptyLines;
    row += total - emptyLines;
    emptyLines = total;
  }
  function take(record: string[]): void {
    const last = record.reduce((sum, cell) => sum + countBreaks(cell), number);
    if (record.some(isFilled)) {
      const line: Line = { number, row, cells: record.map(unwrapped) };
      // The parser keeps a quote that turned out not to enclose its cell.
      const isStray = (cell: string): boolean =>
        cell[0] === '"' && cell.includes("\n") && cell.includes(separator);
      if (isLenient && record.some(isStray)) line.fault = swallowed(last);
      lines.push(line);
    }
    number = last + 1;
    row++;
  }
  // Without quotes there is nothing to parse, and splitting takes a tenth of the time.
  if (!isSpaced && !text.includes('"')) {
    for (const line of text.split("\n")) take(line.split(separator));
    return { lines, isWellQuoted: true };
  }

  try {
    withRestarts(text, (rest) => {
      emptyLines = 0;
      parse(rest, {
        delimiter: separator,
        record_delimiter: "\n",
        ltrim: isSpaced,
        relax_column_count: true,
        // The parser makes an error for each line of another width, which is slow.
        skip_empty_lines: true,
        relax_quotes: isLenient,
        on_record(record: string[], { empty_lines, bytes }: Info) {
          passEmptyLines(empty_lines);
          take(record);
          if (isLenient && record.some((cell) => cell.length > LONG_CELL)) throw new Restart(bytes);
          return null;
        },
      });
    });
    return { lines, isWellQuoted: !isLenient };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    passEmptyLines(Number(error.empty_lines));
    const isMisquoted = !isLenient && error.code !== "CSV_QUOTE_NOT_CLOSED";
    return isMisquoted
      ? parseLines(text, dialect, firstLine, true)
      : { lines, isWellQuoted: !isLenient, unclosedAt: number };
  }
}
