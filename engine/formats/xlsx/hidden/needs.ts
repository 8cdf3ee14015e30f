import { child } from "../../../ooxml/xml.ts";
import { type Area, LAST_ROW, parseArea } from "../../../spreadsheet/address.ts";
import { callsOf, literalOf } from "../../../spreadsheet/calls.ts";
import { areaOf, type Token, textOf, tokenize } from "../../../spreadsheet/formula-tokens.ts";
import { type Book, sheetNamed, sheetsSpanned } from "../model/book.ts";
import { meaningOf, tableNamed } from "../model/names.ts";
import { type Cell, cellsOf, type Sheet } from "../model/sheet.ts";
import { Contents } from "./contents.ts";
import { FrozenFormulas } from "./frozen.ts";
import { isRoaming, linesRead } from "./lines.ts";
import { type Lookup, lookupsIn } from "./lookups.ts";
import { partsOf } from "./parts.ts";
import { cellsIn, isHidden, keyOf, WHOLE_SHEET } from "./places.ts";
import { pivotSources, readersOn } from "./readers.ts";

/** The references that a formula has as text. Google exports a formula that only it knows so. */
const quotedIn = (tokens: readonly Token[]): Token[][] =>
  [
    ...callsOf(tokens, "INDIRECT").flatMap(({ args }) => (args.length === 1 && literalOf(args[0])) || []),
    ...callsOf(tokens, "__XLUDF.DUMMYFUNCTION").map(({ args }) =>
      (args[0] ?? []).map((token) => literalOf([token]) ?? "").join(""),
    ),
  ].map((text) => tokenize(text));

/** Which of a workbook's hidden cells and sheets anything that shows depends on. */
export class Needs {
  /** The hidden cells that nothing reads, or only what gives way to its result. */
  readonly unread = new Set<Cell>();
  /** Those that are read only if a lookup finds their row. */
  readonly lookedUp = new Set<Cell>();
  readonly lookups: Lookup[] = [];
  readonly sheets = new Set<Sheet>();
  /** The hidden cells that are read as part of a table, whatever the record. */
  readonly tabled = new Set<Cell>();
  /** The cells, with their sheets, whose formulas give way to results where they read hidden cells. */
  readonly frozen = new Map<Cell, Sheet>();
  /** The formulas that cannot be taken apart, with the hidden values that they therefore keep. */
  readonly opaque: { cell: Cell; home: Sheet; kept: Cell[] }[] = [];
  /** Set for a workbook that goes out itself. */
  readonly formulas: FrozenFormulas | undefined;
  readonly #contents: Contents | undefined;
  readonly #book: Book;
  readonly #seen = new Set<unknown>();
  readonly #pending: (() => void)[] = [];

  constructor(book: Book, isDelivered = false) {
    this.#book = book;
    this.#contents = isDelivered ? new Contents(book) : undefined;
    this.formulas = this.#contents && new FrozenFormulas(book, this.#contents);
    const cells = book.sheets.flatMap((sheet) => cellsOf(sheet).map((cell) => ({ cell, sheet })));
    for (const { cell, sheet } of cells) if (!cell.isEmpty && isHidden(cell, sheet)) this.unread.add(cell);
    for (const sheet of book.sheets)
      if (sheet.isVisible || book.template.partsOf(sheet.part, "pivotTable").length > 0) this.#keep(sheet);
    for (const { cell, sheet } of cells)
      if (cell.formula && !isHidden(cell, sheet)) this.#follow(cell, sheet, false);
    for (const tokens of pivotSources(book)) this.#read(tokens, undefined);
    for (const step of this.#pending) step();
    // A sheet that only results stand in for is still there, and so are its tables.
    for (const { sheet, area, headerRows } of isDelivered ? book.tables : [])
      for (const cell of cellsIn({ sheet, area: { ...area, last: area.first + headerRows - 1 } }))
        this.unread.delete(cell);
  }

  /** Whether some documents are without the cell. */
  mayDrop(cell: Cell): boolean {
    return this.unread.has(cell) || this.lookedUp.has(cell);
  }

  #keep(sheet: Sheet): void {
    if (this.sheets.has(sheet)) return;
    this.sheets.add(sheet);
    this.#pending.push(() => {
      for (const tokens of readersOn(sheet, this.#book)) this.#read(tokens, sheet);
      // Excel takes a table without its header for damage, and an array formula fills cells besides its own.
      for (const { area, headerRows } of this.#book.tables.filter((table) => table.sheet === sheet))
        this.#take(sheet, { ...area, last: area.first + headerRows - 1 }, false, true);
      for (const { element } of cellsOf(sheet)) {
        const { t: type, ref } = child(element, "x:f")?.attributes ?? {};
        const area = type !== "shared" && ref?.includes(":") && parseArea(ref);
        if (area) this.#take(sheet, area, false);
      }
    });
  }

  #follow(cell: Cell, home: Sheet, isLookedUp: boolean): void {
    const found = isLookedUp ? [] : lookupsIn(cell, home, this.#book);
    const lines = linesRead(found.length > 0 ? (cell.formula ?? []) : [], this.#book, home, cell);
    const frozen = this.formulas?.of(cell, home);
    if (frozen) this.frozen.set(cell, home);
    if (this.#contents) this.#noteOpaque(cell, home, this.#contents, !!frozen);
    const gone = [...(frozen?.reads.keys() ?? [])];
    const lookups = found.filter(({ ranges }) => !ranges.every((token) => gone.includes(token)));
    this.lookups.push(...lookups);
    for (const { sheet, areas, ranges } of lookups)
      for (const area of ranges.flatMap((token, index) => lines.get(token)?.areas ?? areas[index] ?? []))
        this.#take(sheet, area, true);
    const tables = lookups.flatMap(({ ranges }) => ranges);
    const others = (cell.formula ?? []).filter((token) => !tables.includes(token) && !gone.includes(token));
    this.#read(others, home, cell, isLookedUp);
  }

  #noteOpaque(cell: Cell, home: Sheet, contents: Contents, isFrozen: boolean): void {
    const { formula = [] } = cell;
    const isUnparsed = !isFrozen && contents.hiddenIn(formula, home, cell).length > 0 && !partsOf(formula);
    const kept = contents
      .hiddenIn([...(isUnparsed ? formula : []), ...quotedIn(formula).flat()], home, cell)
      .flatMap((place) => cellsIn(place).filter((one) => contents.isData(one, place.sheet)));
    if (kept.length > 0) this.opaque.push({ cell, home, kept });
  }

  #read(tokens: readonly Token[], home: Sheet | undefined, cell?: Cell, isLookedUp = false): void {
    const book = this.#book;
    for (const { args } of callsOf(tokens, "INDIRECT")) {
      if (args.length === 1 && literalOf(args[0]) !== undefined) continue;
      for (const sheet of book.sheets) this.#take(sheet, WHOLE_SHEET, false);
      for (const name of book.names) this.#readOnce(name.tokens, home);
    }
    for (const quoted of quotedIn(tokens)) this.#read(quoted, home);
    const roams = isRoaming(tokens);
    const lines = linesRead(tokens, book, home, cell);
    const isSameRow = (sheet: Sheet | undefined, { first, last }: Area): boolean =>
      sheet === home && first === cell?.row && last === cell.row;
    const stretches = callsOf(tokens, "SUMIF", "AVERAGEIF").flatMap(({ args }) => args[2] ?? []);
    for (const token of tokens) {
      const part = !stretches.includes(token) && lines.get(token);
      if (part)
        for (const area of part.areas)
          this.#take(part.sheet, area, isLookedUp && isSameRow(part.sheet, area));
      else if (token.kind === "reference") {
        const area = roams
          ? WHOLE_SHEET
          : { ...areaOf(token), ...(stretches.includes(token) && { last: LAST_ROW }) };
        const own = token.sheet === undefined ? home : sheetNamed(book, token.sheet);
        for (const sheet of own ? [own] : sheetsSpanned(token, book))
          this.#take(sheet, area, isLookedUp && isSameRow(own, area));
      } else if (token.kind === "name") this.#readName(token.text, home, cell, roams, isLookedUp);
      else if (token.text.endsWith("!")) this.#keepNamed(token.text);
    }
  }

  #readName(
    text: string,
    home: Sheet | undefined,
    cell: Cell | undefined,
    roams: boolean,
    isLookedUp: boolean,
  ): void {
    const table = tableNamed(text, this.#book, home, cell);
    const part = table && !roams && meaningOf(text, this.#book, home, cell);
    if (part) this.#read(part, home, cell, isLookedUp);
    else if (table) this.#take(table.sheet, roams ? WHOLE_SHEET : table.area, false);
    for (const { name, tokens } of this.#book.names) {
      if (name.toLowerCase() !== text.toLowerCase()) continue;
      // Without `$`, a name's reference depends on where it is used.
      const isRelative = tokens.some((one) => one.kind === "reference" && one.from.row && !one.from.fixesRow);
      this.#readOnce(tokens, home, roams || isRelative);
    }
  }

  #readOnce(tokens: readonly Token[], home: Sheet | undefined, roams = false): void {
    const key = `${roams} ${home?.name} ${tokens.map(textOf).join("")}`;
    if (this.#seen.has(key)) return;
    this.#seen.add(key);
    this.#pending.push(() => this.#read(roams ? [...tokens, { kind: "other", text: ":" }] : tokens, home));
  }

  /** For a sheet's own name, as in `Rates!Base`. */
  #keepNamed(prefix: string): void {
    const sheet = sheetNamed(this.#book, prefix.replace(/^'|'?!$/g, "").replaceAll("''", "'"));
    if (sheet) this.#keep(sheet);
  }

  #take(sheet: Sheet, area: Area, isLookedUp: boolean, isHeader = false): void {
    const key = `${keyOf({ sheet, area })} ${isLookedUp}`;
    if (this.#seen.has(key)) return;
    this.#seen.add(key);
    this.#keep(sheet);
    const isTable = !isLookedUp && !isHeader && this.#contents?.isTable({ sheet, area });
    for (const cell of cellsIn({ sheet, area })) {
      if (isTable && this.#contents?.isData(cell, sheet)) this.tabled.add(cell);
      if (!this.unread.delete(cell) && (isLookedUp || !this.lookedUp.delete(cell))) continue;
      if (isLookedUp) this.lookedUp.add(cell);
      if (cell.formula) this.#pending.push(() => this.#follow(cell, sheet, isLookedUp));
    }
  }
}

export const hidesAnything = ({ sheets }: Book): boolean =>
  sheets.some(
    (sheet) => !sheet.isVisible || cellsOf(sheet).some((cell) => !cell.isEmpty && isHidden(cell, sheet)),
  );
