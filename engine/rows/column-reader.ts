import { fixAt } from "../../schemas/problem.ts";
import { type Culture, EMPTY, type Typed, type Value } from "../../schemas/value.ts";
import { ambiguous } from "../values/ambiguous.ts";
import { type DateOrder, dateReadsTwoWays, parseDate, type WrittenDate } from "../values/date-notation.ts";
import { chosenDateOrder, dateOrderFix, settleDate } from "../values/dates.ts";
import {
  type DecimalMark,
  decimalMarkOf,
  numberReadsTwoWays,
  numberUnder,
  parseNumber,
  type WrittenNumber,
} from "../values/number-notation.ts";
import { type Cell, cellValue, type Fault, type Sheet } from "./model/sheet.ts";
import type { NamedColumn } from "./names.ts";

export interface ColumnReader {
  name: string;
  ambiguity: Fault | undefined;
  holdsDates(): boolean;
  read(cells: readonly Cell[]): Value;
}

/** What a column's texts show about one convention. */
class Evidence<Convention extends string> {
  hasTwoWayText = false;
  readonly proven = new Set<Convention>();

  add(readings: Partial<Record<Convention, unknown>>, readsTwoWays: boolean): void {
    const allowed = Object.keys(readings) as Convention[];
    if (allowed[0] && allowed.length === 1) this.proven.add(allowed[0]);
    if (readsTwoWays) this.hasTwoWayText = true;
  }

  /** The column's own convention, if it has just one, comes before anything else. */
  settle(otherwise: Convention | undefined): Convention | undefined {
    return this.proven.size === 1 ? [...this.proven][0] : otherwise;
  }
}

const hasDigit = (cell: Cell | undefined): cell is string => typeof cell === "string" && /\p{Nd}/u.test(cell);

/** Rich text and links in a workbook are text as well. */
const textIn = (cell: Cell | undefined): Cell | undefined =>
  typeof cell === "object" && "spans" in cell && !cell.typed ? cell.text : cell;

interface Survey {
  hasNumbers: boolean;
  hasDates: boolean;
  marks: Evidence<DecimalMark>;
  /** Apart from the others, because `13.02.2027` says nothing of a `01/02/2027` that someone else typed. */
  dotted: Evidence<DateOrder>;
  slashed: Evidence<DateOrder>;
}

function survey({ lines }: Sheet, index: number, locale: string): Survey {
  const found: Survey = {
    hasNumbers: false,
    hasDates: false,
    marks: new Evidence(),
    dotted: new Evidence(),
    slashed: new Evidence(),
  };
  for (const { cells, fault } of lines) {
    const text = textIn(cells[index]);
    if (fault || !hasDigit(text)) continue;
    const number = parseNumber(text);
    const date = number ? undefined : parseDate(text, locale);
    if (number) {
      found.hasNumbers = true;
      found.marks.add(number.readings, numberReadsTwoWays(number));
    } else if (date) {
      found.hasDates = true;
      (date.custom ? found.dotted : found.slashed).add(date.readings, dateReadsTwoWays(date));
    }
  }
  return found;
}

/** Infers the column's decimal mark and order of day and month, and gives its texts their meaning. */
export function columnReader(sheet: Sheet, { name, index }: NamedColumn, culture: Culture): ColumnReader {
  const { hasNumbers, hasDates, marks, dotted, slashed } = survey(sheet, index, culture.locale);
  const mark = marks.settle(culture.localeIsChosen ? decimalMarkOf(culture.locale) : undefined);
  const dottedOrder = dotted.settle("dayFirst");
  const slashedOrder = slashed.settle(chosenDateOrder(culture));

  const unclearNumbers: Fault = {
    cause: `In the column "${name}", a point or comma before three digits could mark thousands or decimals.`,
    fix: "Set locale in the workflow (en-US for a decimal point, de-DE for a decimal comma).",
    inConsole: fixAt(
      "locale",
      (label) => `Set ${label} (en-US for a decimal point, de-DE for a decimal comma).`,
    ),
  };
  const unclearDates: Fault = {
    cause:
      slashed.proven.size > 1
        ? `The column "${name}" has some dates with the day first and some with the month first.`
        : `The dates in the column "${name}" could have the day or the month first.`,
    ...dateOrderFix(culture),
  };

  // Text that reads one way needs a type only where the format has none, and only if it is no code.
  const typeNumber = (number: WrittenNumber): Typed | undefined => {
    if (!numberReadsTwoWays(number)) {
      if (sheet.hasTypes || number.mayBeCode) return undefined;
    } else if (!mark) return ambiguous(unclearNumbers);
    return { kind: "number", value: Number(numberUnder(number, mark ?? ".")) };
  };
  const typeDate = (date: WrittenDate): Typed | undefined => {
    if (!dateReadsTwoWays(date) && (sheet.hasTypes || date.mayBeCode)) return undefined;
    return settleDate(date, date.custom ? dottedOrder : slashedOrder) ?? ambiguous(unclearDates);
  };
  const typeOf = (text: string): Typed | undefined => {
    const number = hasNumbers ? parseNumber(text) : undefined;
    if (number) return typeNumber(number);
    const date = hasDates ? parseDate(text, culture.locale) : undefined;
    if (date) return typeDate(date);
    // How spreadsheets save a tick box.
    const isTick = !sheet.hasTypes && (text === "TRUE" || text === "FALSE");
    return isTick ? { kind: "boolean", value: text === "TRUE" } : undefined;
  };

  const hasUnclearDates = slashed.hasTwoWayText && !slashedOrder;
  return {
    name,
    ambiguity: hasUnclearDates ? unclearDates : marks.hasTwoWayText && !mark ? unclearNumbers : undefined,
    holdsDates: () =>
      hasDates || sheet.lines.some(({ cells }) => cellValue(cells[index]).typed?.kind.startsWith("date")),
    read(cells) {
      const cell = cells[index];
      const text = textIn(cell);
      if (typeof text !== "string") return cellValue(cell);
      if (text.trim() === "") return EMPTY;
      const typed = typeOf(text);
      if (!typed) return cellValue(cell);
      return cell === text ? { text, typed } : { ...cellValue(cell), typed };
    },
  };
}
