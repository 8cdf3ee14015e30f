import { areaText, covers, oneRow } from "../../../spreadsheet/address.ts";
import { type Calculation, isStop, type Site } from "../../../spreadsheet/calculation/calculation.ts";
import { keyAt, type PlannedCell } from "../../../spreadsheet/calculation/program.ts";
import { type Token, tokenize } from "../../../spreadsheet/formula-tokens.ts";
import { firstRow, originOf } from "../../../spreadsheet/row-map.ts";
import type { Lookup } from "../hidden/lookups.ts";
import type { ExcelJob, Planning } from "../writing/job.ts";
import { undecided } from "./freezing.ts";

const searches = new WeakMap<Lookup, Token[]>();

function searchOf(lookup: Lookup): Token[] {
  const { key, sheet, areas } = lookup;
  let tokens = searches.get(lookup);
  if (tokens) return tokens;
  const column = areaText({ ...areas[0], right: areas[0].left }).replace(/[A-Z]+|\d+/g, "$$$&");
  tokens = [
    ...tokenize("MATCH("),
    ...key,
    ...tokenize(`,'${sheet.name.replaceAll("'", "''")}'!${column},0)`),
  ];
  searches.set(lookup, tokens);
  return tokens;
}

/** The template's row that a lookup finds, 0 for none, and nothing where only a spreadsheet can tell. */
export function foundRow(lookup: Lookup, calculation: Calculation, site: Site): number | undefined {
  const { program, merge } = calculation;
  const { result } = calculation.evaluate(calculation, site, program.parseOnce(searchOf(lookup), site.cell));
  if (isStop(result)) return result.code ? 0 : undefined;
  const { root } = merge.mapOf(lookup.sheet);
  return originOf(root, (firstRow(root, lookup.areas[0]) ?? 1) + Number(result.value) - 1).row;
}

/** Notes the rows of hidden tables that a document's lookups find, so that other people's rows can stay out of it. */
export function findRows({ calculation, foundRows }: ExcelJob, { needs }: Planning): void {
  if (!calculation || !needs || needs.lookedUp.size === 0) return;
  for (const lookup of needs.lookups) {
    const { home, cell, sheet, areas } = lookup;
    const found = foundRows.get(sheet) ?? new Set();
    foundRows.set(sheet, found);
    for (const site of calculation.sitesOf(
      calculation.program.tabOf(home).cells.get(keyAt(cell)) as PlannedCell,
    )) {
      const row = foundRow(lookup, calculation, site);
      if (row !== undefined) {
        found.add(row);
        continue;
      }
      if (needs.formulas) throw undecided(home, cell);
      // Only a spreadsheet can tell which row it is, so all of them stay.
      for (const { number } of sheet.rows) if (covers(areas[0], oneRow(number))) found.add(number);
      break;
    }
  }
}
