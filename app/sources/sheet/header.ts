import { countKnown, findHeader, HEAD_LINES, knownNames } from "../../../engine/rows/model/header.ts";
import type { Line } from "../../../engine/rows/model/sheet.ts";
import { fixAt, ProblemError } from "../../../schemas/problem.ts";
import type { Grid } from "../../core/ports/sheets.ts";
import { isIdTag } from "./own-columns.ts";
import { hasContent } from "./values.ts";

/** Once there is an id column, its title marks the header, which no answer can imitate. */
function markedHeader({ rows, tags }: Grid): number {
  const marks = tags.filter(isIdTag);
  const titles = knownNames(tags.map(({ label }) => label.replace(/^status /, "")));
  return rows.findIndex((cells) => {
    if (!marks.some(({ column, label }) => cells[column]?.text === label)) return false;
    // A row that was inserted just as the columns were added has their titles, and no others.
    const texts = cells.filter(hasContent).map((cell) => cell?.text ?? "");
    return texts.length > countKnown(texts, titles);
  });
}

/** The index of the row that names the columns. `names` are those that the workflow uses. */
export function headerRowOf(grid: Grid, names: readonly string[]): number {
  const marked = markedHeader(grid);
  if (marked >= 0) return marked;
  const lines: Line[] = [];
  for (const [index, cells] of grid.rows.entries()) {
    if (lines.length > HEAD_LINES) break;
    if (cells.some(hasContent))
      lines.push({ number: index + 1, cells: cells.map((cell) => cell?.text ?? "") });
  }
  const known = knownNames(names);
  // A response sheet freezes its header, so answers that look like titles are out of the running.
  const frozen = lines.filter(({ number }) => number <= grid.frozenRows);
  const candidates = frozen.some(({ cells }) => countKnown(cells, known) > 0) ? frozen : lines;
  const header = candidates[findHeader(candidates, known)];
  if (header) return header.number - 1;
  throw new ProblemError({
    place: "",
    cause: "The tab is empty.",
    fix: "Give it a header that names the columns, or name another tab in source.tab.",
    inConsole: fixAt(
      "source.tab",
      (label) => `Give it a header that names the columns, or choose another under ${label}.`,
    ),
  });
}
