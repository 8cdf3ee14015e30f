import { type Problem, ProblemError } from "../../../../schemas/problem.ts";
import type { Value } from "../../../../schemas/value.ts";
import { quoteName } from "../../../language/names.ts";
import type { EmbeddedPicture } from "../../../language/nodes.ts";
import { cellName, columnName, type Spot } from "../../../spreadsheet/address.ts";
import { misreadBy } from "../../../spreadsheet/misread.ts";
import type { Copy } from "../../../spreadsheet/row-map.ts";
import { onlyPiece, type Piece, plainText } from "../../../spreadsheet/tagged-text.ts";
import { type Destination, storedValue } from "../../../spreadsheet/typing.ts";
import { ambiguityError } from "../../../values/ambiguous.ts";
import type { Book } from "../model/book.ts";
import { isComputedWith } from "../model/dependencies.ts";
import { POINTS_PER_DIGIT } from "../model/geometry.ts";
import { attributesBut } from "../model/markup.ts";
import { type Font, richText, runsXml, sizeOf } from "../model/rich-text.ts";
import type { Cell, Sheet } from "../model/sheet.ts";
import type { CellStyle } from "../model/styles.ts";
import type { ExcelJob, Planning } from "../writing/job.ts";
import { CellBox, type RowFit } from "./fit.ts";
import { NumberFit } from "./number-fit.ts";
import { scaled, TextFit } from "./text-fit.ts";

const LONGEST_TEXT = 32_767;
/** The General format shows no more, however wide the column is. */
export const GENERAL_CHARACTERS = 11;

type Pieces = readonly Piece<Font | undefined>[];

/** Writes a cell that holds tags. Its text goes into the cell itself, so the shared strings need not grow. */
export class FilledCell {
  readonly #book: Book;
  readonly #sheet: Sheet;
  readonly #cell: Cell;
  readonly #style: CellStyle;
  readonly #box: CellBox;
  readonly #fit: NumberFit;
  readonly #textFit: TextFit;
  readonly #destination: Destination;
  readonly #kept: string;

  constructor(planning: Planning, sheet: Sheet, cell: Cell) {
    const { book } = planning;
    this.#book = book;
    this.#sheet = sheet;
    this.#cell = cell;
    this.#style = book.styles.of(cell.style);
    this.#box = new CellBox(sheet.geometry, cell, this.#style);
    this.#fit = new NumberFit(sheet, cell, this.#style);
    this.#textFit = new TextFit(sheet, cell, this.#style, planning);
    this.#kept = attributesBut(cell.element, "r", "s", "t");
    this.#destination = {
      formatKind: this.#style.formatKind,
      room: Math.min(GENERAL_CHARACTERS, Math.floor(this.#box.width / POINTS_PER_DIGIT) - 1),
      countsFrom1904: book.countsFrom1904,
    };
  }

  /** All that follows the cell's name. `row` is the document's. */
  write(pieces: Pieces, job: ExcelJob, copy: Copy, row: number, fit: RowFit): string {
    return this.#typed(pieces, job, row) ?? this.text(pieces, job, copy, row, fit);
  }

  text(pieces: Pieces, job: ExcelJob, copy: Copy, row: number, fit: RowFit): string {
    const style = this.#style;
    const { runs, link } = richText(pieces, style.font);
    const text = plainText(runs);
    if (text.length > LONGEST_TEXT) throw this.#tooLong(text.length);
    if (link) this.#link(link, job, row);
    const longest = runs.reduce(
      (most, run) => (run.text.length > (most?.text.length ?? 0) ? run : most),
      runs[0],
    );
    const size = sizeOf(longest?.style ?? style.font);
    const {
      wraps = false,
      shrinks = false,
      font,
      scale,
    } = this.#textFit.change(text, job, copy, fit, size) ?? {};
    if (scale) for (const run of runs) run.style &&= scaled(run.style, scale);
    const pictures = picturesOf(pieces);
    const alignsTop = pictures.length > 0 && !!text.trim();
    if (pictures.length > 0) {
      const top = alignsTop ? this.#box.textHeight(text.trimEnd(), wraps) : 0;
      job.sheet.pictures.push(...this.#box.place(pictures, { row, column: this.#cell.column }, top, fit));
    }
    const index =
      wraps === style.wraps && !alignsTop && !shrinks && !font
        ? style.index
        : job.styles.derive(style, { wraps, shrinks, alignsTop, font });
    // Spaces between empty tags would make the cell count as filled, and a formula that adds it fail.
    if (!text.trim()) return `${this.#kept} s="${index}"/>`;
    const { prefix } = this.#sheet;
    return `${this.#kept} s="${index}" t="inlineStr"><${prefix}is>${runsXml(runs, font ?? style.font, prefix)}</${prefix}is></${prefix}c>`;
  }

  #typed(pieces: Pieces, job: ExcelJob, row: number): string | undefined {
    const piece = onlyPiece(pieces);
    if (!piece) return undefined;
    // Text that a block leaves, as in `{{#if Member}}10{{else}}15{{/if}}`, is read as if typed in.
    const value = piece.content ?? { text: piece.text };
    if (!("text" in value)) return undefined;
    this.#refuseAmbiguous(value);
    const stored = storedValue(value, this.#destination, job.culture);
    if (!stored) return undefined;
    const misread =
      typeof stored.value === "number" && misreadBy(this.#style.pattern, value.text, stored.value);
    if (misread) throw this.#misread(misread, value, job);
    const pattern = "pattern" in stored ? stored.pattern : undefined;
    // Once Excel's formats are used up, a number still reads as one, but a date would not.
    if (pattern && "isDate" in stored && !job.styles.hasRoomFor(pattern)) return undefined;
    let font = piece.style;
    if (value.spans) {
      const { runs, link } = richText([piece], this.#style.font);
      if (link) this.#link(link, job, row);
      font = runs[0]?.style;
    }
    const shrinks =
      (typeof stored.value === "number" && this.#fit.shrinks(stored.value, job, pattern)) || !!pattern;
    const index =
      shrinks || font ? job.styles.derive(this.#style, { pattern, font, shrinks }) : this.#style.index;
    const type = typeof stored.value === "boolean" ? ' t="b"' : "";
    const { prefix } = this.#sheet;
    return `${this.#kept} s="${index}"${type}><${prefix}v>${Number(stored.value)}</${prefix}v></${prefix}c>`;
  }

  /** As text it would look right, and a total would leave it out without a word. */
  #refuseAmbiguous({ typed }: Value): void {
    if (typed?.kind !== "ambiguous" || this.#style.formatKind === "text") return;
    if (isComputedWith(this.#book, this.#sheet, this.#cell)) throw ambiguityError(typed, this.#place());
  }

  #misread({ cause, fix }: Omit<Problem, "place">, value: Value, job: ExcelJob): ProblemError {
    const field = job.fitting.shown().find(({ content }) => content === value)?.field;
    return new ProblemError({
      place: this.#place(),
      cause: `${field ? quoteName(field) : "The value"} ${cause}`,
      fix,
    });
  }

  #link(address: string, job: ExcelJob, row: number): void {
    job.sheet.links.set(columnName(this.#cell.column) + row, address);
  }

  #place(): string {
    return `${this.#sheet.place}, cell ${cellName(this.#cell)}`;
  }

  #tooLong(length: number): ProblemError {
    const [count, limit] = [length, LONGEST_TEXT].map((number) => number.toLocaleString("en-US"));
    return new ProblemError({
      place: this.#place(),
      cause: `The text has ${count} characters, and an Excel cell holds at most ${limit}.`,
      fix: "Shorten it, for example with | truncate: 32000, or use a Word template.",
    });
  }
}

function picturesOf(pieces: Pieces): EmbeddedPicture[] {
  const pictures: EmbeddedPicture[] = [];
  for (const { content } of pieces)
    if (content && "request" in content)
      pictures.push(...content.items.filter((item) => item.kind === "picture"));
  return pictures;
}

/** For a cell in a table's header, which must hold its column's name as text: what to write for its pieces. */
export function tableTitle(
  { tables }: Book,
  sheet: Sheet,
  { row, column }: Spot,
): ((job: ExcelJob, pieces: Pieces) => Pieces) | undefined {
  const table = tables.find(
    ({ area, ...one }) =>
      one.sheet === sheet &&
      one.headerRows > 0 &&
      area.first === row &&
      area.left <= column &&
      column <= area.right,
  );
  if (!table) return undefined;
  return (job, pieces) => {
    const text = job.tables.get(table)?.columns[column - table.area.left] ?? "";
    return text === plainText(pieces) ? pieces : [{ text, style: pieces[0]?.style }];
  };
}
