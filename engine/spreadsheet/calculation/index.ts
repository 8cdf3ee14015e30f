import { ProblemError } from "../../../schemas/problem.ts";
import { numfmt } from "../../values/numfmt.ts";
import { cellName } from "../address.ts";
import { repeaterOf } from "../row-map.ts";
import { brokenCalls, faultBetween } from "./between.ts";
import { Calculation, isStop, type Site } from "./calculation.ts";
import { evaluate } from "./evaluate.ts";
import type { Merge } from "./model.ts";
import { type Fault, NO_DATE, type Outcome, UNKNOWN } from "./operand.ts";
import type { Program } from "./program.ts";
import { EARLIEST_DATE } from "./scope.ts";

/**
 * Works out a document's formulas as far as common functions go, and throws if one that shows would give an error or
 * a result that rests on a value of the wrong kind. The results that people read are still the spreadsheet's own.
 */
export function calculate(program: Program, merge: Merge): Calculation {
  if (program.hasBrokenRanges) refuseRowsBetween(new Calculation(program, merge, evaluate));
  const calculation = new Calculation(program, merge, evaluate);
  const shown = program.formulas.filter(({ source }) => source.isShown);
  const sites = shown.flatMap((cell) => calculation.sitesOf(cell)).sort((one, other) => one.row - other.row);
  const outcomes = sites.map(({ cell, row }) => calculation.at(cell.sheet, row, cell.source.column));
  sites.forEach((site, index) => {
    const fault = faultOf(outcomes[index] as Outcome, site, calculation);
    if (fault) throw new ProblemError({ place: placeOf(site), cause: fault.cause, fix: fault.fix });
  });
  return calculation;
}

/** It has a calculation of its own, so as not to use up the other's share of work. */
function refuseRowsBetween(calculation: Calculation): void {
  const checks = calculation.program.formulas.flatMap((cell) =>
    brokenCalls(cell.formula).map((call) => ({ call, sites: calculation.sitesOf(cell) })),
  );
  try {
    for (const { call, sites } of checks.sort((one, other) => one.sites.length - other.sites.length)) {
      for (const site of sites) {
        const fault = faultBetween(call, site, calculation);
        if (fault) throw new ProblemError({ place: placeOf(site), ...fault });
      }
    }
  } catch (error) {
    if (error !== UNKNOWN) throw error;
  }
}

function faultOf(
  { result, doubts, varies }: Outcome,
  { cell }: Site,
  { expected }: Calculation,
): Fault | undefined {
  if (!varies) return undefined;
  if (isStop(result) && result.code) return result.fault;
  const doubt = doubts?.find(({ input }) => !expected.has(input));
  if (doubt || isStop(result)) return doubt;
  const { value, blank, date } = result;
  const { format, destination } = cell.source;
  const isDate = destination.formatKind === "date" || (destination.formatKind === "general" && date);
  if (!blank || !isDate || typeof value !== "number" || value >= EARLIEST_DATE) return undefined;
  // A format may show nothing for zero.
  return value === 0 &&
    typeof format === "string" &&
    format &&
    !/\d/.test(numfmt().format(format, 0, { throws: false }))
    ? undefined
    : NO_DATE(blank);
}

function placeOf({ cell, copy }: Site): string {
  const place = `${cell.sheet.source.grid.place}, cell ${cellName(cell.source)}`;
  const repeater = repeaterOf(cell.block);
  let item = copy;
  while (item.parent && item.block !== repeater) item = item.parent;
  const copies = item.parent?.groups.find(({ block }) => block === repeater)?.copies;
  return copies ? `${place}, item ${copies.indexOf(item) + 1}` : place;
}
