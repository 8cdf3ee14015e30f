import { fixAt, mistake, type Problem } from "../../../schemas/problem.ts";
import type { Culture } from "../../../schemas/value.ts";
import { looseName } from "../../values/text.ts";
import { findHeader, type KnownNames, knownNames, splitAtHeader } from "../model/header.ts";
import { columnLetters, isFilled, type Line, type Sheet, warningAbout } from "../model/sheet.ts";
import type { ReadOptions } from "../model/table.ts";
import { NumberCell } from "./cells.ts";
import { withMergedValues } from "./merges.ts";
import { chooseTable } from "./tables.ts";
import type { Worksheet } from "./worksheet.ts";

const RECALCULATE = "Open the file in Excel or LibreOffice and save it again.";

/** Programs that write workbooks leave formulas uncalculated. That fails a row only if its value is wanted. */
function markUncalculated({ headers, lines }: Sheet, worksheet: Worksheet, known: KnownNames): Problem[] {
  const wanted = headers.map((header) => known.has(looseName(header)));
  const others: number[] = [];
  for (const line of lines) {
    const columns = worksheet.uncalculated.get(line.number);
    const column = columns?.find((index) => wanted[index]);
    if (column !== undefined) {
      const cause = `The formula in ${columnLetters(column)}${line.number} has no saved result.`;
      line.fault = { cause, fix: RECALCULATE };
    } else if (columns) others.push(line.number);
  }
  return warningAbout("row", others, {
    cause: "A formula has no saved result, and is read as empty.",
    fix: RECALCULATE,
  });
}

function aboutRegionalDates({ lines }: Sheet, culture: Culture): Problem[] {
  if (culture.localeIsChosen) return [];
  const found = lines.some(({ cells }) =>
    cells.some((cell) => cell instanceof NumberCell && cell.format.isRegionalDate),
  );
  const cause = "Some dates have the format that follows each computer's region, and are shown month first.";
  return found
    ? [
        {
          place: "",
          cause,
          fix: "Set locale in the workflow, such as en-GB or en-US.",
          inConsole: fixAt("locale", (label) => `Set ${label}, such as to en-GB or en-US.`),
        },
      ]
    : [];
}

/** A row into which a cell of the header is merged, and that has nothing in that column. */
function restOfHeader(
  header: Line | undefined,
  next: Line | undefined,
  { merges }: Worksheet,
): Line | undefined {
  const isJoined = merges.some(
    ({ top, bottom, left }) =>
      top === header?.number &&
      bottom === next?.number &&
      isFilled(header.cells[left]) &&
      !isFilled(next.cells[left]),
  );
  return isJoined ? next : undefined;
}

/** Of two columns with one header the first has the name, which would surprise someone who sees only the second. */
export function refuseHiddenNamesakes(
  { headers }: Sheet,
  { hiddenColumns }: Worksheet,
  known: KnownNames,
): void {
  const names = headers.map(looseName);
  const isHidden = (column: number): boolean =>
    hiddenColumns.some(({ left, right }) => column >= left && column <= right);
  for (const name of known) {
    const first = names.indexOf(name);
    const shown = names.findIndex((one, column) => one === name && !isHidden(column));
    if (shown <= first) continue;
    throw mistake(
      `The hidden column ${columnLetters(first)} has the same header as column ${columnLetters(shown)}, "${headers[shown]}", and would be read in its place.`,
      "Show the hidden column, and retitle or delete it.",
    );
  }
}

/** A tab's header and records. */
export function sheetOf(
  worksheet: Worksheet,
  known: KnownNames,
  { culture, mayUseAll }: ReadOptions,
): Sheet & { doubt: Problem | undefined } {
  const table = chooseTable(worksheet, known);
  const index = table.hasHeader ? 0 : findHeader(table.lines, known);
  const rest = restOfHeader(table.lines[index], table.lines[index + 1], worksheet);
  const { headers, ...below } = splitAtHeader(
    rest ? table.lines.toSpliced(index + 1, 1) : table.lines,
    known,
    "row",
    index,
  );
  const lines = withMergedValues(below.lines, worksheet);
  const warnings = [
    ...table.warnings,
    ...warningAbout("row", rest ? [rest.number] : [], {
      cause: "This is left out as the header's second row, so its words name no columns.",
      fix: "Give each column its whole name in one row.",
    }),
    ...below.warnings,
  ];
  const width = lines.reduce((most, { cells }) => Math.max(most, cells.length), headers.length);
  const sheet: Sheet = {
    headers: Array.from({ length: width }, (_, index) => headers[index] ?? ""),
    lines,
    unit: "row",
    hasTypes: true,
    warnings,
  };
  warnings.push(
    ...markUncalculated(sheet, worksheet, mayUseAll ? knownNames(headers.filter(Boolean)) : known),
    ...aboutRegionalDates(sheet, culture),
  );
  return { ...sheet, doubt: table.doubt };
}
