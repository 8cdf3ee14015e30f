import { escapeText } from "../../../splice/escape.ts";
import { oneRow } from "../../../spreadsheet/address.ts";
import type { Calculation, Site } from "../../../spreadsheet/calculation/calculation.ts";
import { keyAt, type PlannedCell } from "../../../spreadsheet/calculation/program.ts";
import { type Token, textOf } from "../../../spreadsheet/formula-tokens.ts";
import { firstRow } from "../../../spreadsheet/row-map.ts";
import type { HiddenRead } from "../hidden/frozen.ts";
import type { Cut } from "../hidden/parts.ts";
import { cellsIn, isHidden } from "../hidden/places.ts";
import type { Cell, Sheet } from "../model/sheet.ts";
import type { ExcelJob, Planning } from "../writing/job.ts";
import type { Writer } from "../writing/patches.ts";
import { planFormula } from "./formula.ts";
import { foundRow } from "./found-rows.ts";
import { Freezing, undecided } from "./freezing.ts";

const plannedOf = ({ program }: Calculation, sheet: Sheet, cell: Cell): PlannedCell =>
  program.tabOf(sheet).cells.get(keyAt(cell)) as PlannedCell;

/** The hidden cells that must stay for it. Of a table, only the record's row may. */
function cellsFor(
  { places, isTable, lookup }: HiddenRead,
  calculation: Calculation,
  site: Site,
): [Cell, Sheet][] | undefined {
  const row = lookup && foundRow(lookup, calculation, site);
  if (isTable && row === undefined) return undefined;
  return places.flatMap(({ sheet, area }) =>
    cellsIn({ sheet, area: row === undefined ? area : { ...area, ...oneRow(row) } })
      .filter((cell) => isHidden(cell, sheet))
      .map((cell): [Cell, Sheet] => [cell, sheet]),
  );
}

/** Works out what a document has in the place of hidden cells, and which of them it must keep all the same. */
export function freeze(job: ExcelJob, { needs }: Planning): void {
  const { calculation } = job;
  if (!calculation || !needs) return;
  const pending = new Map(
    [...needs.frozen].filter(([cell, sheet]) => !needs.lookedUp.has(cell) || job.isFound(sheet, cell.row)),
  );
  const seen = new Set<HiddenRead>();
  for (const [cell, sheet] of pending) {
    const frozen = needs.formulas?.of(cell, sheet);
    if (!frozen) continue;
    const cuts = new Map<number, Cut[]>();
    job.cuts.set(cell, cuts);
    for (const site of calculation.sitesOf(plannedOf(calculation, sheet, cell))) {
      const freezing = new Freezing(frozen, calculation, site);
      if (freezing.isUndecided) throw undecided(sheet, cell);
      cuts.set(site.row, freezing.cuts);
      for (const read of freezing.needed.filter((one) => one.lookup || !seen.has(one))) {
        seen.add(read);
        const cells = cellsFor(read, calculation, site);
        if (!cells) throw undecided(sheet, cell);
        for (const [one, home] of cells) {
          job.keptCells.add(one);
          if (one.formula) pending.set(one, home);
        }
      }
    }
  }
}

/** Writes a cell's formula, or a variant of it, without its hidden cells. Nothing if it reads none. */
export function planFrozen(
  tokens: readonly Token[],
  cell: Cell,
  sheet: Sheet,
  planning: Planning,
): Writer | undefined {
  const frozen = planning.needs?.formulas?.of(cell, sheet, tokens);
  if (!frozen) return undefined;
  const writers = new Map<string, Writer>();
  let cuts: Cut[] = [];

  function writerOf(): Writer {
    const rest = [...tokens];
    const results = new Map<Token, Writer>();
    for (const [index, { start, end }] of [...cuts.entries()].reverse()) {
      const standIn: Token = { kind: "name", text: "0" };
      rest.splice(start, end - start, standIn);
      results.set(standIn, () => escapeText(cuts[index]?.text ?? ""));
    }
    const home = { place: sheet.place, sheet, cell };
    return planFormula(rest, home, planning, results) ?? (() => escapeText(rest.map(textOf).join("")));
  }

  return (job, copy) => {
    const calculation = job.calculation as Calculation;
    const row = firstRow(copy, oneRow(cell.row)) as number;
    cuts =
      (tokens === cell.formula && job.cuts.get(cell)?.get(row)) ||
      new Freezing(frozen, calculation, { cell: plannedOf(calculation, sheet, cell), copy, row }).cuts;
    const key = cuts.map(({ start, end }) => `${start} ${end}`).join();
    const write = writers.get(key) ?? writerOf();
    writers.set(key, write);
    return write(job, copy);
  };
}
