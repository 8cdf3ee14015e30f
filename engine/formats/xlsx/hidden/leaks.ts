import type { Problem } from "../../../../schemas/problem.ts";
import { descendants } from "../../../ooxml/xml.ts";
import { cellName, LAST_ROW } from "../../../spreadsheet/address.ts";
import { callsIn, type Token, textOf } from "../../../spreadsheet/formula-tokens.ts";
import type { Book } from "../model/book.ts";
import { meaningOf } from "../model/names.ts";
import { type Cell, cellsOf, type Sheet } from "../model/sheet.ts";
import { isRoaming } from "./lines.ts";
import { hidesAnything, Needs } from "./needs.ts";
import { cellsIn, placeOf } from "./places.ts";
import { showersOn } from "./readers.ts";

export const HIDDEN_FIX =
  "Send only the PDF, move the cells to a lookup of the workflow, or unhide them if every reader may see them.";

/** The cells that the reader sees although they are hidden, as in a list of choices. */
function seenCells(book: Book): Set<Cell> {
  const seen = new Set<Cell>();
  const see = (written: readonly Token[], home: Sheet): void => {
    const tokens = written.flatMap(
      (token) => (token.kind === "name" && meaningOf(token.text, book, home)) || token,
    );
    for (const place of tokens.flatMap((token) => placeOf(token, book, home) ?? [])) {
      // A list that grows with its column.
      const area = isRoaming(tokens) ? { ...place.area, first: 1, last: LAST_ROW } : place.area;
      for (const cell of cellsIn({ ...place, area })) seen.add(cell);
    }
  };
  for (const sheet of book.sheets.filter(({ isVisible }) => isVisible))
    for (const tokens of showersOn(sheet, book)) {
      see(tokens, sheet);
      // A list that another choice picks by its name.
      if (callsIn(tokens).includes("INDIRECT"))
        for (const name of book.names) if (!name.name.startsWith("_xlnm.")) see(name.tokens, sheet);
    }
  return seen;
}

/** The hidden values that must stay in every document, where they can be unhidden. */
export function keptValues(book: Book, { tabled, opaque }: Needs): Problem[] {
  const seen = seenCells(book);
  const formulas = opaque
    .filter(({ kept }) => kept.some((cell) => !seen.has(cell) && !tabled.has(cell)))
    .map(({ cell, home }) => ({
      place: `${home.place}, cell ${cellName(cell)}`,
      cause:
        "Paperline cannot work out this formula beforehand, so whoever gets the .xlsx file could unhide the cells that it reads.",
      fix: HIDDEN_FIX,
    }));
  return [...keptTables(book, tabled, seen), ...formulas.slice(0, 1)];
}

function keptTables(book: Book, tabled: ReadonlySet<Cell>, seen: ReadonlySet<Cell>): Problem[] {
  return book.sheets.flatMap((sheet) => {
    const cells = cellsOf(sheet).filter((cell) => tabled.has(cell) && !seen.has(cell));
    const [first, last] = [cells[0], cells.at(-1)];
    if (!first || !last || first === last) return [];
    return {
      place: `${sheet.place}, cells ${cellName(first)} to ${cellName(last)}`,
      cause:
        "Whoever gets the .xlsx file could unhide them. They cannot be left out, since a pivot table, a rule, or a formula that Paperline cannot work out beforehand reads them.",
      fix: HIDDEN_FIX,
    };
  });
}

/** A workbook stores a copy of all that its formulas read in another, such as a lookup's whole table. */
export function linkedTables({ template, sheets, names }: Book): Problem[] {
  const links = template.partsOf(template.mainPart, "externalLink");
  if (links.length === 0) return [];
  const formulas = [
    ...sheets.flatMap(cellsOf).map(({ formula = [] }) => formula),
    ...names.map(({ tokens }) => tokens),
  ];
  const named = new Set(
    formulas
      .flat()
      .flatMap((token) =>
        token.kind === "reference" && token.prefix.includes("[") ? textOf(token).replace(/.*!|\$/g, "") : [],
      ),
  );
  return links.flatMap((part) => {
    const others = descendants(template.xml(part), "x:cell").filter(
      ({ attributes }) => !named.has(attributes.r ?? ""),
    );
    if (others.length < 2) return [];
    return {
      place: `link to "${template.relationships(part)[0]?.target ?? ""}"`,
      cause: "The .xlsx file would hold a copy of the cells that formulas read in that workbook.",
      fix: "Send only the PDF, break the link, or use a lookup of the workflow.",
    };
  });
}

/** Power Pivot and Power Query load whole tables into the file, which no sheet shows. */
export const dataModels = ({ template }: Book): Problem[] =>
  template.related(template.mainPart, "powerPivotData").map(() => ({
    place: "data model",
    cause: "All of its tables would go out in the .xlsx file.",
    fix: "Send only the PDF, or remove the data model with File > Info > Inspect Document.",
  }));

/** A Google copy loses only the hidden sheets that nothing reads. */
export function hiddenInCopy(book: Book): Problem[] {
  if (!hidesAnything(book)) return [];
  const [all, delivered] = [new Needs(book), new Needs(book, true)];
  const dropping = [...all.sheets].filter((sheet) => cellsOf(sheet).some((cell) => delivered.mayDrop(cell)));
  return [...dropping, ...keptValues(book, delivered)].map(({ place }) => ({
    place,
    cause: "A Google copy would keep its hidden cells.",
    fix: HIDDEN_FIX,
  }));
}
