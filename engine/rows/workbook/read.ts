import { fixAt, mistake, ProblemError, placed } from "../../../schemas/problem.ts";
import { folded, looseName } from "../../values/text.ts";
import { countKnown, knownNames } from "../model/header.ts";
import type { Sheet } from "../model/sheet.ts";
import type { ReadOptions } from "../model/table.ts";
import { refuseHiddenNamesakes, sheetOf } from "./sheet.ts";
import type { Tab, Worksheet } from "./worksheet.ts";

const placeOf = (tab: string): string => `tab "${tab}"`;

/** As a tab for each month makes them. */
const areTwins = (one: Sheet, other: Sheet): boolean =>
  one.lines.length > 0 && namesOf(one) === namesOf(other);

const namesOf = ({ headers }: Sheet): string => headers.map(looseName).filter(Boolean).sort().join("\n");

function tabNamed(tabs: readonly Tab[], wanted: string): Tab {
  const tab =
    tabs.find(({ name }) => name === wanted) ?? tabs.find(({ name }) => folded(name) === folded(wanted));
  if (tab) return tab;
  const names = tabs.map(({ name }) => `"${name}"`).join(", ");
  throw mistake(
    `The workbook has no tab "${wanted}".`,
    `Set tab to one of ${names}.`,
    fixAt("source.tab", (label) => `Set ${label} to one of ${names}.`),
  );
}

/**
 * The named tab. Without a name, the first visible one that has the most of the workflow's fields, which
 * passes over a cover or a page of instructions.
 */
export async function readWorkbook(
  all: readonly Tab[],
  options: ReadOptions,
): Promise<{ sheet: Sheet; place: string }> {
  const { tab: wanted, knownFields, mayUseAll } = options;
  const known = knownNames(knownFields);
  const tabs = wanted ? [tabNamed(all, wanted)] : all.filter(({ isVisible }) => isVisible);

  let best:
    | { name: string; sheet: ReturnType<typeof sheetOf>; worksheet: Worksheet; merit: number }
    | undefined;
  let twin: string | undefined;
  let tabsWithCells = 0;
  for (const { name, read } of tabs) {
    try {
      const worksheet = await read();
      if (worksheet.lines.length === 0) continue;
      const sheet = sheetOf(worksheet, known, options);
      const isTable = sheet.lines.length > 0 && sheet.headers.length > 1;
      const merit = countKnown(sheet.headers, known) || (isTable ? 0.5 : 0);
      if (!best || merit > best.merit) [best, twin] = [{ name, sheet, worksheet, merit }, undefined];
      else if (merit >= 1 && areTwins(sheet, best.sheet)) twin ??= name;
      tabsWithCells += 1;
    } catch (error) {
      throw placed(placeOf(name), error);
    }
  }
  if (!best) {
    const cause = wanted ? `The tab "${wanted}" is empty.` : "The workbook's visible tabs are empty.";
    throw mistake(cause, "Give it a header that names the columns, and rows below it.");
  }
  if (twin !== undefined) {
    throw mistake(
      `The tabs "${best.name}" and "${twin}" have the same columns, so either may be meant.`,
      "Name the one that you mean in source.tab.",
      fixAt("source.tab", (label) => `Choose the one that you mean under ${label}.`),
    );
  }
  try {
    if (best.sheet.doubt) throw new ProblemError(best.sheet.doubt);
    refuseHiddenNamesakes(
      best.sheet,
      best.worksheet,
      mayUseAll ? knownNames(best.sheet.headers.filter(Boolean)) : known,
    );
  } catch (error) {
    throw placed(placeOf(best.name), error);
  }
  if (tabsWithCells > 1) {
    const cause = "The workbook has several tabs, and only this one is read.";
    best.sheet.warnings.unshift({
      place: "",
      cause,
      fix: "Name the one that you mean with tab, under source.",
      inConsole: fixAt("source.tab", (label) => `Choose the one that you mean under ${label}.`),
    });
  }
  return { sheet: best.sheet, place: placeOf(best.name) };
}
