import type { Culture } from "../../../schemas/value.ts";
import type { Area, Spot } from "../address.ts";
import type { Token } from "../formula-tokens.ts";
import type { Grid } from "../outline.ts";
import type { RowMap } from "../row-map.ts";
import type { SortedNodes } from "../sorted-nodes.ts";
import type { TaggedText } from "../tagged-text.ts";
import type { Destination } from "../typing.ts";

/** `null` is an empty cell. */
export type Scalar = number | string | boolean | null;

/** A number format, or the id of a built-in one, which differs by locale. */
export type Format = string | number;

/** A template's cell that is not empty. */
export interface ModelCell extends Spot {
  formula: readonly Token[] | undefined;
  /** For an array formula: the cells that it fills. */
  array?: Area | undefined;
  tagged: TaggedText<unknown> | undefined;
  /** What it holds if it has no formula and nothing is filled. Undefined where only a spreadsheet knows. */
  constant: Scalar | undefined;
  format: Format;
  destination: Destination;
  /** False if it is hidden, or a conditional format provides for its errors. */
  isShown: boolean;
}

export interface ModelSheet {
  name: string;
  grid: Grid;
  cells: readonly ModelCell[];
  /** Cells that a formula elsewhere fills, as an array formula does. */
  spills: readonly Area[];
}

/** All that working out a workbook's formulas takes, whichever program it is from. */
export interface Model {
  sheets: readonly ModelSheet[];
  nodes: SortedNodes;
  /** What a defined name or a table's column stands for, in the template's rows. */
  resolve(name: string, sheet: ModelSheet, cell: Spot): readonly Token[] | undefined;
  countsFrom1904: boolean;
  /** Google Sheets computes with `""` as with 0, where Excel fails. */
  emptyTextIsZero: boolean;
}

/** What one document brings. */
export interface Merge {
  culture: Culture;
  mapOf(sheet: Grid): RowMap;
  /** The record's date and time, as `2027-03-01T09:15:00`. */
  now(): string;
}
