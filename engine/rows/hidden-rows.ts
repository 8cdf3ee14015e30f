import { fixAt, type Problem } from "../../schemas/problem.ts";
import type { Line } from "./model/sheet.ts";

const MOST_STRETCHES = 12;

/** `rows 3-7, 9`, since a filter hides rows by the hundred. */
function placeOf(lines: readonly Line[]): string {
  const stretches: { first: number; last: number }[] = [];
  for (const { number } of lines) {
    const open = stretches.at(-1);
    if (open?.last === number - 1) open.last = number;
    else stretches.push({ first: number, last: number });
  }
  const named = stretches
    .slice(0, MOST_STRETCHES)
    .map(({ first, last }) => (first === last ? first : `${first}-${last}`));
  const more = stretches.slice(MOST_STRETCHES).reduce((sum, { first, last }) => sum + last - first + 1, 0);
  return `row${lines.length > 1 ? "s" : ""} ${named.join(", ")}${more > 0 ? ` and ${more} more` : ""}`;
}

export function aboutHiddenRows(hidden: readonly Line[]): Problem[] {
  if (hidden.length === 0) return [];
  const count = hidden.length === 1 ? "1 row is" : `${hidden.length.toLocaleString("en-US")} rows are`;
  return [
    {
      place: placeOf(hidden),
      cause: `${count} hidden or filtered out, and left out.`,
      fix: "To run such rows, show them and save the file, or set source.hiddenRows to run.",
      inConsole: fixAt(
        "source.hiddenRows",
        (label) => `To run such rows, show them and save the file, or set ${label} to “Run them too”.`,
      ),
    },
  ];
}
