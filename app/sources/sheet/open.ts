import { quoteName } from "../../../engine/language/names.ts";
import { buildTable } from "../../../engine/rows/build-table.ts";
import { cultureOf } from "../../../schemas/culture.ts";
import { fixAt, type Problem, ProblemError } from "../../../schemas/problem.ts";
import type { Workflow } from "../../../schemas/workflow.ts";
import { idOf } from "../../core/hash.ts";
import type { SheetsPort, Spreadsheet } from "../../core/ports/sheets.ts";
import { describeGroups, groupColumns, groupingOf } from "../../intake/groups/grouping.ts";
import { samplesOfGroups, samplesOfRows } from "../../intake/groups/samples.ts";
import type { Description, Registered, Source, SourceContext } from "../../intake/source.ts";
import { lostAutocratColumns } from "./autocrat.ts";
import { formerTitlesOf } from "./fields.ts";
import { chooseTab, localeOf, spreadsheetIdIn, timeZoneOf } from "./locate.ts";
import { membershipsInSheet } from "./memberships.ts";
import { rolesOf } from "./own-columns.ts";
import type { Binding } from "./pass.ts";
import { pollRows, rereadRows } from "./poll.ts";
import { reportRows } from "./report.ts";
import { refuseOwnStatus } from "./statuses.ts";
import { type Layout, type View, viewOf } from "./view.ts";

const documentIdsOf = ({ version }: Registered): string[] =>
  version.settings.documents.map(({ id }, index) => id ?? String(index + 1));

export async function openSheet(
  sheets: SheetsPort,
  { sheet: address = "", tab: tabName, statusColumn, runWhen, groupBy, autocrat }: Workflow["source"],
  { stored, knownFields }: SourceContext,
): Promise<Source> {
  refuseOwnStatus(runWhen);
  const spreadsheetId = spreadsheetIdIn(address);
  const spreadsheet = await sheets.describe(spreadsheetId);
  const tab = { spreadsheetId, ...chooseTab(spreadsheet, tabName, address) };
  if ((await sheets.canEdit(spreadsheetId)) === false) {
    const cause =
      "The signed-in account can only view this spreadsheet, and Paperline must write statuses to it.";
    throw new ProblemError({ place: "", cause, fix: "Share it with that account, as an editor." });
  }

  const layoutFor = (documentIds: readonly string[]): Layout => ({
    roles: rolesOf(statusColumn, documentIds),
    runWhen,
    knownFields: [...knownFields, ...groupColumns(groupBy)],
    autocratJob: autocrat?.job,
  });
  const state = await stored?.store.get("sheets", stored.workflowId);
  const view = viewOf(await sheets.read(tab), layoutFor([]), state?.columns ?? []);
  if (autocrat?.hasRun && !view.hasAutocratColumns && state?.autocratJob !== autocrat.job)
    throw lostAutocratColumns(autocrat.job);
  const claim = idOf("sheet", spreadsheetId, tab.id, view.columns.status.label);
  const what = `the column ${quoteName(statusColumn)} of the tab ${quoteName(tab.title)}`;
  const rows = { ...describe(spreadsheet, view), claims: [{ key: claim, what }] };
  const columns = view.fields.flatMap(({ name, isLost }) => (isLost ? [] : name));
  const grouping = groupBy && groupingOf(groupBy, columns, rows, cultureOf(rows), { place: "" });
  const description = grouping ? describeGroups(rows, grouping) : rows;
  const opened = { description, columns };
  const bind = (known: Registered): Binding => ({
    sheets,
    tab,
    claim,
    layout: layoutFor(documentIdsOf(known)),
    workflowId: known.workflow.id,
    grouping,
  });

  let isDryRun = false;
  return {
    description,
    async samples(culture) {
      const table = buildTable(view.sheet, "", { fileName: "", culture });
      if (!grouping) return samplesOfRows(table);
      return samplesOfGroups(table, grouping, await membershipsInSheet(view, runWhen, stored));
    },
    poll(ports, known, options) {
      isDryRun = options.isDryRun;
      return pollRows(ports, bind(known), opened, known.version, options);
    },
    reread: (ports, known, failed) => rereadRows(ports, bind(known), opened, known.version, failed),
    async report(ports, known) {
      if (!isDryRun) await reportRows(ports, bind(known), documentIdsOf(known));
    },
  };
}

function describe(spreadsheet: Spreadsheet, { sheet, fields }: View): Omit<Description, "claims"> {
  const [locale, timeZone] = [localeOf(spreadsheet), timeZoneOf(spreadsheet)];
  const table = buildTable(sheet, "", { fileName: "", culture: cultureOf({ locale, timeZone }) });
  const names = table.columns.map(({ name }) => name);
  const lostFields = fields.flatMap(({ name, isLost }) => (isLost && !names.includes(name) ? name : []));
  const unknownZone: Problem = {
    place: "",
    cause: `The sheet's time zone, ${quoteName(spreadsheet.timeZone)}, is not known here, so this machine's stands in for it.`,
    fix: "Set timeZone in the workflow, if it has none.",
    inConsole: fixAt("timeZone", (label) => `Choose one under ${label}, if the workflow has none.`),
  };
  return {
    title: spreadsheet.title,
    shape: { fields: [...names, ...lostFields].map((name) => ({ name, fields: [] })) },
    formerTitles: formerTitlesOf(fields),
    lostFields,
    timestampField: table.timestampColumn,
    emailField: table.emailColumn,
    addressFields: table.addressColumns,
    locale,
    timeZone,
    ambiguous: table.columns.filter(({ ambiguity }) => ambiguity),
    holdsDates: table.holdsDates,
    warnings: timeZone ? [] : [unknownZone],
  };
}
