import { matrixOf } from "./geometry.ts";
import { type Cell, cellsOf, type PageSize, type SheetLayout } from "./sheet-layout.ts";
import { type PdfWriter, reference } from "./writer.ts";

/** A page that has been written as a form XObject. */
export interface Label extends PageSize {
  number: number;
}

/** One side of a sheet. */
interface Side {
  page: number;
  labels: { number: number; matrix: number[] }[];
}

/** Lays labels out on sheets, row by row. The first label's size decides the cells. */
export class Sheets {
  /** Of the label that had to shrink most. */
  smallestScale = 1;
  readonly #layout: SheetLayout;
  readonly #writer: PdfWriter;
  readonly #sidesPerSheet: number;
  readonly #sides: Side[] = [];
  #cells: Cell[] | undefined;
  #cellsUsed = 0;

  /** With `duplex`, each second page of a document lies behind the one before it. */
  constructor(layout: SheetLayout, writer: PdfWriter, duplex = false) {
    this.#layout = layout;
    this.#writer = writer;
    this.#sidesPerSheet = duplex ? 2 : 1;
  }

  /** Takes one document's pages, and gives the number of the page on which it starts. */
  add(labels: readonly Label[]): number {
    const pages: number[] = [];
    for (let at = 0; at < labels.length; at += this.#sidesPerSheet) {
      this.#cells ??= cellsOf(this.#layout, labels[at] as Label);
      const index = this.#cellsUsed++ % this.#cells.length;
      for (let count = 0; index === 0 && count < this.#sidesPerSheet; count++)
        this.#sides.push({ page: this.#writer.reserve(), labels: [] });
      const cell = this.#cells[index] as Cell;
      const behind = { ...cell, x: this.#layout.width - cell.x - cell.width };
      for (const [isBack, side] of this.#sides.slice(-this.#sidesPerSheet).entries()) {
        const label = labels[at + isBack];
        if (label)
          side.labels.push({ number: label.number, matrix: this.#into(isBack ? behind : cell, label) });
        pages.push(side.page);
      }
    }
    return pages[0] as number;
  }

  /** Writes the sheets as pages under `parent`, and gives their numbers. */
  write(parent: number): number[] {
    const writer = this.#writer;
    const box = matrixOf([0, 0, this.#layout.width, this.#layout.height]);
    return this.#sides.map(({ page, labels }) => {
      const drawing = labels.map(({ matrix }, index) => `q ${matrixOf(matrix)} cm/L${index} Do Q`).join("\n");
      const contents = reference(writer.share(`<</Length ${drawing.length}>>`, Buffer.from(drawing)));
      const forms = labels.map(({ number }, index) => `/L${index} ${reference(number)}`).join("");
      const entries = `/MediaBox[${box}]/Resources<</XObject<<${forms}>>>>/Contents ${contents}`;
      return writer.write(page, `<</Type/Page/Parent ${reference(parent)}${entries}>>`);
    });
  }

  /** The matrix that centres it, and shrinks it evenly if it must. */
  #into(cell: Cell, label: PageSize): number[] {
    const scale = Math.min(1, cell.width / label.width, cell.height / label.height);
    this.smallestScale = Math.min(this.smallestScale, scale);
    const x = cell.x + (cell.width - label.width * scale) / 2;
    const y = this.#layout.height - cell.y - (cell.height + label.height * scale) / 2;
    return [scale, 0, 0, scale, x, y];
  }
}
