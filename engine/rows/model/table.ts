import type { Fault, Problem } from "../../../schemas/problem.ts";
import type { Culture, Fields } from "../../../schemas/value.ts";
import type { Line } from "./sheet.ts";

export interface ReadOptions {
  /** Begins the place of every problem. Its extension is a hint; the content decides the format. */
  fileName: string;
  culture: Culture;
  /** Of a text file that is not in Unicode. Without it, the letters and the locale must tell. */
  encoding?: string | undefined;
  /** A workbook's tab. */
  tab?: string | undefined;
  /** Whether a workbook's hidden rows are among `rows`. By default they are not. */
  hiddenRows?: "skip" | "run" | undefined;
  /** The names that the workflow uses, which help to find the header. */
  knownFields?: readonly string[] | undefined;
  /** Set if other columns than those may be used too, as a lookup's are. */
  mayUseAll?: boolean;
}

export interface Column {
  name: string;
  /** Set if some of its dates or numbers read two ways. */
  ambiguity?: Fault;
}

export interface Row {
  /** From 1: its number as a spreadsheet shows it, or its position in a JSON array. */
  line: number;
  /** Every column. */
  fields: Fields;
  /** The cells before anything is inferred, so that neither other rows nor the locale can change their types. */
  stored(): Fields;
  /** Set if a merged cell has changed it: what `stored` would be without that. */
  unmerged?: (() => Fields) | undefined;
  /** Why this row cannot be used. The others still can. */
  problem?: Problem;
  /** Set if the file may have been cut off within it. */
  ending?: Line["ending"];
  /** Set if it is left out for being hidden. */
  isHidden?: boolean;
}

export interface Table {
  /** The file's columns, then one for each grid question. */
  columns: readonly Column[];
  size: number;
  /** Builds each row as it is asked for, and can be called again. */
  rows(): Iterable<Row>;
  /** `rows`, and then those that are left out for being hidden, which are still in the file. */
  everyRow(): Iterable<Row>;
  holdsDates(column: string): boolean;
  /** Whether any row has `unmerged`. */
  hasMerges: boolean;
  timestampColumn?: string;
  emailColumn?: string;
  /** Those that mostly hold email addresses, whoever's they are. */
  addressColumns?: readonly string[];
  warnings: readonly Problem[];
}
