import type { Culture } from "../../../../schemas/value.ts";
import type { EmbeddedPicture, Fitting, Node } from "../../../language/nodes.ts";
import { OfficeJob } from "../../../ooxml/job.ts";
import { type Corner, type Rows, type Spot, TOP_LEFT } from "../../../spreadsheet/address.ts";
import { type Calculation, isStop } from "../../../spreadsheet/calculation/calculation.ts";
import type { Operand } from "../../../spreadsheet/calculation/operand.ts";
import { shownText } from "../../../spreadsheet/calculation/shown-text.ts";
import type { Grid, Owners } from "../../../spreadsheet/outline.ts";
import type { Copy, RowMap } from "../../../spreadsheet/row-map.ts";
import { SortedNodes } from "../../../spreadsheet/sorted-nodes.ts";
import type { Needs } from "../hidden/needs.ts";
import type { Cut } from "../hidden/parts.ts";
import type { Book, Table } from "../model/book.ts";
import { spareWidth } from "../model/columns.ts";
import { ChangedSheets } from "../model/dependencies.ts";
import { type Cell, cellsOf, type Sheet } from "../model/sheet.ts";
import type { Styles } from "../model/styles.ts";
import { NewStyles } from "./new-styles.ts";

export class Planning extends SortedNodes {
  readonly book: Book;
  /** Set if the workbook hides anything. */
  readonly needs: Needs | undefined;
  readonly keepsHidden: boolean;
  #changed: ChangedSheets | undefined;

  constructor(
    book: Book,
    owners: Owners,
    nodes: readonly Node<unknown>[],
    needs: Needs | undefined,
    keepsHidden = false,
  ) {
    super(book.sheets, owners, nodes);
    this.book = book;
    this.needs = needs;
    this.keepsHidden = keepsHidden;
  }

  get changed(): ChangedSheets {
    this.#changed ??= new ChangedSheets(
      this.book,
      (sheet) =>
        this.moves(sheet) ||
        this.fillsCells(sheet) ||
        cellsOf(sheet).some((cell) => this.needs?.mayDrop(cell) || this.needs?.frozen.has(cell)),
    );
    return this.#changed;
  }

  fillsCells(sheet: Sheet): boolean {
    return cellsOf(sheet).some(({ tagged }) => this.bindingOf(tagged?.block));
  }
}

export interface PlacedPicture extends Corner {
  picture: EmbeddedPicture;
}

/** What writing a sheet's cells leaves for the rest of the sheet. Rows are the document's. */
export class SheetOutput {
  /** Its rows' markup. */
  rows = "";
  /** Addresses by the name of their cell. */
  readonly links = new Map<string, string>();
  readonly pictures: PlacedPicture[] = [];
  /** Ranges that are merged to give a long text room. */
  readonly merges: string[] = [];
  /** Rows whose height may differ from the template's. */
  readonly resizedRows = new Set<number>();
  /** Where the shape that is being written starts. */
  shapeCorner = TOP_LEFT;
  /** The points that columns have grown by. */
  readonly widened = new Map<number, number>();

  /** False if the page has no room for it. */
  widen(column: number, points: number, sheet: Sheet): boolean {
    const own = this.widened.get(column) ?? 0;
    if (points <= own) return true;
    const all = [...this.widened.values()].reduce((sum, one) => sum + one, points - own);
    if (all <= spareWidth(sheet)) this.widened.set(column, points);
    return all <= spareWidth(sheet);
  }
}

export class ExcelJob extends OfficeJob {
  readonly culture: Culture;
  readonly fitting: Fitting;
  readonly styles: NewStyles;
  readonly maps = new Map<Grid, RowMap>();
  /** The tables that are left, with their rows and the names of their columns. */
  readonly tables = new Map<Table, { rows: Rows; columns: string[]; hasTotals: boolean }>();
  /** Charts that lie in repeated rows: each part, the template's part that it comes from, and its copy. */
  readonly charts = new Map<string, { original: string; copy: Copy }>();
  /** The template's rows that lookups have found. */
  readonly foundRows = new Map<Sheet, Set<number>>();
  /** What stands in the place of hidden cells in each formula, by the document's row. */
  readonly cuts = new Map<Cell, Map<number, Cut[]>>();
  /** The hidden cells that formulas read even so. */
  readonly keptCells = new Set<Cell>();
  sheet = new SheetOutput();

  readonly now: () => string;
  /** Set once the rows are laid out, if the template has formulas that a merge can change or linked text boxes. */
  calculation: Calculation | undefined;

  /** `styles` are the book's, in the record's locale. */
  constructor(
    book: Book,
    takenIds: ReadonlySet<number>,
    styles: Styles,
    culture: Culture,
    now: () => string,
    fitting: Fitting,
  ) {
    super(book.template, takenIds);
    this.culture = culture;
    this.fitting = fitting;
    let time: string | undefined;
    this.now = () => (time ??= now());
    this.styles = new NewStyles(styles, styles !== book.styles);
  }

  mapOf(sheet: Grid): RowMap {
    return this.maps.get(sheet) as RowMap;
  }

  isFound(sheet: Sheet, row: number): boolean {
    return !!this.foundRows.get(sheet)?.has(row);
  }

  /** Nothing where only a spreadsheet can tell. Rows are the document's, as in `textAt`. */
  resultAt(sheet: Sheet, { row, column }: Spot): Operand | undefined {
    const result = this.calculation?.at(this.calculation.program.tabOf(sheet), row, column).result;
    return result && !isStop(result) ? result : undefined;
  }

  textAt(sheet: Sheet, { row, column }: Spot): string | undefined {
    const { calculation } = this;
    return calculation && shownText(calculation, calculation.program.tabOf(sheet), row, column);
  }
}
