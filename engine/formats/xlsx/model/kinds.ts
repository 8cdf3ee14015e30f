import { cellName, holds } from "../../../spreadsheet/address.ts";
import { areaOf } from "../../../spreadsheet/formula-tokens.ts";
import { plainText } from "../../../spreadsheet/tagged-text.ts";
import type { ReadFile } from "../../../template/format.ts";
import type { Book } from "./book.ts";
import { cellsOf } from "./sheet.ts";

const LONE_TAG = /^\s*(?:\{\{[#/][^}]*\}\})*\{\{[^{}|]+\}\}(?:\{\{\/[^}]*\}\})*\s*$/;
/** Each is held against every tag. */
const MOST_SUMS = 500;

type KindAt = NonNullable<ReadFile["kindAt"]>;

/** A tag that has a cell to itself is of the kind that the cell is formatted for, or that formulas compute with. */
export function kindsOf(book: Book): KindAt {
  const references = book.sheets.flatMap((sheet) =>
    cellsOf(sheet).flatMap(({ formula = [] }) =>
      formula.flatMap((token) =>
        token.kind === "reference" && (token.use === "number" || token.use === "sum")
          ? { tab: token.sheet ?? sheet.name.toLowerCase(), token }
          : [],
      ),
    ),
  );
  const kinds = new Map<string, ReturnType<KindAt>>();
  const operands = new Set(
    references.flatMap(({ tab, token: { use, from } }) =>
      use === "number" ? `${tab} ${from.row} ${from.column}` : [],
    ),
  );
  const sums = references.filter(({ token }) => token.use === "sum").slice(0, MOST_SUMS);
  for (const sheet of book.sheets) {
    const name = sheet.name.toLowerCase();
    const summed = sums.flatMap(({ tab, token }) => (tab === name ? areaOf(token) : []));
    for (const cell of cellsOf(sheet)) {
      if (!cell.tagged || !LONE_TAG.test(plainText(cell.tagged.runs))) continue;
      const { formatKind, pattern } = book.styles.of(cell.style);
      const isOperand = operands.has(`${name} ${cell.row} ${cell.column}`);
      const isNumber = formatKind === "number" || isOperand || summed.some((area) => holds(area, cell));
      const day = /h/i.test(pattern) ? undefined : "date";
      const formattedAs = formatKind === "date" ? day : isNumber ? "number" : undefined;
      kinds.set(`${sheet.place}, cell ${cellName(cell)}`, { formattedAs, isOperand });
    }
  }
  return (place) => kinds.get(place);
}
