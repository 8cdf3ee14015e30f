import { quoteName } from "../../language/names.ts";
import type { Filled, Node } from "../../language/nodes.ts";
import { type Area, cellName, LAST_COLUMN, type Rows, type Spot } from "../address.ts";
import { areaOf, callsIn, type Reference, type Token, textOf } from "../formula-tokens.ts";
import type { Grid } from "../outline.ts";
import { hasRowsBetween, isOneCell, planRows } from "../reference.ts";
import { blockAt, type Copy, type RowBlock } from "../row-map.ts";
import type { Piece } from "../tagged-text.ts";
import type { Merge, Model, ModelCell, ModelSheet } from "./model.ts";
import { parse, type Term } from "./parse.ts";

/** A reference, ready to be followed in any document. */
export interface Range {
  sheet: Tab;
  /** In the template's rows. */
  area: Area;
  rowsIn(merge: Merge, copy: Copy): Rows[];
  /** Without the rows between its copies. Set where `rowsIn` may take in such rows. */
  ownRowsIn?: Range["rowsIn"] | undefined;
}

export type Formula = Term<Range>;

export interface PlannedCell {
  source: ModelCell;
  sheet: Tab;
  block: RowBlock;
  fill: ((filled: Filled) => Piece<unknown>[]) | undefined;
  /** How a message starts that is about what is filled there. */
  name: string;
  formula?: Formula;
}

export interface Tab {
  source: ModelSheet;
  cells: Map<number, PlannedCell>;
  /** The last row and column that hold anything. */
  end: Spot;
  /** What `SUBTOTAL` may skip: hidden cells, and other subtotals. */
  skipped: ModelCell[];
}

export const keyAt = ({ row, column }: Spot): number => row * LAST_COLUMN + column - 1;

const DEEPEST_NAME = 8;

function fieldIn(nodes: readonly Node<unknown>[] = []): string | undefined {
  for (const node of nodes) {
    const source = node.kind === "slot" && node.expression.operand.source;
    const name =
      node.kind === "region" ? fieldIn(node.body) : source && "path" in source && source.path.join(".");
    if (name) return name;
  }
  return undefined;
}

/** A template's formulas, parsed once for all documents. */
export class Program {
  readonly model: Model;
  readonly tabs: readonly Tab[];
  readonly formulas: PlannedCell[] = [];
  /** Whether any range has `ownRowsIn`. */
  hasBrokenRanges = false;
  readonly #parsed = new WeakMap<readonly Token[], Formula>();

  constructor(model: Model) {
    this.model = model;
    this.tabs = model.sheets.map((source) => this.#planned(source));
    for (const cell of this.formulas)
      cell.formula = this.parse(cell.source.formula ?? [], cell.sheet, cell.source);
  }

  tabOf(sheet: Grid): Tab {
    return this.tabs.find(({ source }) => source.grid === sheet) as Tab;
  }

  /** For a part or a variant of a cell's formula. */
  parseOnce(tokens: readonly Token[], { sheet, source }: PlannedCell): Formula {
    const formula = this.#parsed.get(tokens) ?? this.parse(tokens, sheet, source);
    this.#parsed.set(tokens, formula);
    return formula;
  }

  parse(tokens: readonly Token[], home: Tab, cell: Spot, depth = 0): Formula {
    return parse<Range>(tokens, {
      range: (reference) => this.#rangeOf(reference, home, cell),
      name: (token) => {
        const meant = depth < DEEPEST_NAME && this.model.resolve(textOf(token), home.source, cell);
        return meant ? this.parse(meant, home, cell, depth + 1) : { kind: "unknown" };
      },
    });
  }

  #planned(source: ModelSheet): Tab {
    const { nodes } = this.model;
    const sheet: Tab = { source, cells: new Map(), end: { row: 1, column: 1 }, skipped: [] };
    for (const cell of source.cells) {
      const field = fieldIn(nodes.bindingOf(cell.tagged?.block)?.nodes);
      const planned = {
        source: cell,
        sheet,
        block: blockAt(nodes.rowsOf(source.grid), cell.row),
        fill: nodes.filler(cell.tagged),
        name: field ? quoteName(field) : `The value in ${cellName(cell)}`,
      };
      sheet.cells.set(keyAt(cell), planned);
      sheet.end = { row: Math.max(sheet.end.row, cell.row), column: Math.max(sheet.end.column, cell.column) };
      if (!cell.isShown || callsIn(cell.formula).includes("SUBTOTAL")) sheet.skipped.push(cell);
      if (cell.formula) this.formulas.push(planned);
    }
    return sheet;
  }

  #rangeOf(reference: Reference, home: Tab, cell: Spot): Range | undefined {
    const sheet =
      reference.sheet === undefined
        ? home
        : this.tabs.find(({ source }) => source.name.toLowerCase() === reference.sheet);
    if (!sheet) return undefined;
    const { grid } = sheet.source;
    const area = areaOf(reference);
    if (!this.model.nodes.moves(grid) || reference.from.row === undefined) {
      const rows = [area];
      return { sheet, area, rowsIn: () => rows };
    }
    const root = this.model.nodes.rowsOf(grid);
    const isOwn = sheet === home;
    const view = { root, block: isOwn ? blockAt(root, cell.row) : root, cell: isOwn ? cell : undefined };
    const planned = (use: Reference["use"]): Range["rowsIn"] => {
      const rowsIn = planRows({ ...reference, use }, grid, view);
      return (merge, copy) => rowsIn(isOwn ? copy : merge.mapOf(grid).root);
    };
    const isUnbroken = reference.use !== "sum" && reference.use !== "list" && !isOneCell(reference);
    const ownRowsIn = isUnbroken && hasRowsBetween(area, root) ? planned("series") : undefined;
    this.hasBrokenRanges ||= !!ownRowsIn;
    return { sheet, area, rowsIn: planned(reference.use), ownRowsIn };
  }
}
