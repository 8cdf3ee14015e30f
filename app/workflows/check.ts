import { quoteName } from "../../engine/language/names.ts";
import type { Column } from "../../engine/rows/index.ts";
import { consoleWordsOf } from "../../schemas/console-words.ts";
import { fixAt, type Location, type Problem } from "../../schemas/problem.ts";
import type { Version } from "../../schemas/stored.ts";
import { fieldNamed } from "../binding/fields.ts";
import type { Uses } from "../binding/uses.ts";
import type { OutputPorts } from "../core/ports/outputs.ts";
import { Report } from "../core/report.ts";
import type { LookUp } from "../entries/records.ts";
import type { CompiledWorkflow } from "../entries/workflow.ts";
import { checkPasswordDates } from "../features/passwords/dates.ts";
import type { Description } from "../intake/source.ts";
import { openLookups } from "../lookups/open.ts";
import { chooseEngines, type DocumentEngine } from "./check-engines.ts";
import { checkForms } from "./check-forms.ts";
import { checkOutputs } from "./check-outputs.ts";
import { compileWorkflow } from "./compile.ts";
import type { LoadedWorkflow } from "./load.ts";
import type { PdfWay } from "./pdf-ways.ts";
import { pdfWaysOf } from "./pdf-ways.ts";

/** A workflow in which nothing is known to be wrong. */
export interface CheckedWorkflow extends LoadedWorkflow {
  warnings: readonly Problem[];
  uses: Uses;
  engines: readonly DocumentEngine[];
  /** How each document becomes a PDF. Worked out only when asked for. */
  pdfWays(): Promise<PdfWay[]>;
  /** For the ports that take its records in. */
  lookUp: LookUp | undefined;
}

/** Throws every problem that would spoil a whole run. Without `records`, the names of fields are not checked. */
export async function checkWorkflow(
  loaded: LoadedWorkflow,
  records: Description | undefined,
  ports: OutputPorts,
): Promise<CheckedWorkflow> {
  const report = new Report();
  const { compiled, engines, lookUp } = await bindWorkflow(loaded, records, ports.hasPictureHost, report);
  await checkOutputs(compiled, report, loaded.placeOf, ports);
  report.throwIfRefused();
  return {
    ...loaded,
    version: compiled.version,
    uses: compiled.uses,
    engines,
    pdfWays: () => pdfWaysOf(compiled, ports.converter),
    warnings: report.warnings,
    lookUp,
  };
}

export interface BoundWorkflow extends Pick<CheckedWorkflow, "engines" | "lookUp"> {
  compiled: CompiledWorkflow;
}

/** Holds a workflow against its records and tables. What is wrong goes to the report, which throws if a table is lacking. */
export async function bindWorkflow(
  loaded: LoadedWorkflow,
  records: Description | undefined,
  hasPictureHost: boolean,
  report: Report,
): Promise<BoundWorkflow> {
  const { placeOf, files } = loaded;
  const version = records ? versionFor(loaded, records, report) : loaded.version;
  const named = version.lookups?.filter(({ name }) => records || version.settings.lookups?.[name]?.file);
  const { lookups, lookUpWith } = await openLookups(loaded, { ...version, lookups: named }, report);
  // Without a table, every tag that uses it would be blamed as well.
  if (lookups?.length !== named?.length) report.throwIfRefused();
  if (lookups) version.lookups = lookups;
  const compiled = await compileWorkflow(version, { files, report, placeOf, acceptsAnyName: !records });
  const engines = await chooseEngines(compiled, loaded, hasPictureHost, report);
  if (records) {
    checkBuiltins(version, records, report);
    for (const column of records.ambiguous) checkAmbiguity(column, records, report);
    checkForms(compiled, records, report);
    checkPasswordDates(compiled.documents, records.holdsDates, report, placeOf);
    version.hold = holdFor(records, version, report);
  }
  return { compiled, engines, lookUp: lookUpWith(compiled.derived.lookups) };
}

/** The names that a workflow uses, and whether it embeds pictures, as far as can be told without its source. */
export async function usesOf({
  version,
  files,
}: LoadedWorkflow): Promise<{ names: string[]; hasPictures: boolean }> {
  const report = new Report();
  await compileWorkflow(version, { files, report, acceptsAnyName: true });
  const { mappings, source } = version.settings;
  const used = report.uses.filter(({ isBuiltin }) => !isBuiltin).map(({ name }) => name);
  const names = [
    ...new Set([...used, ...Object.values(mappings), source.key ?? [], source.respondentEmail ?? []].flat()),
  ];
  return { names, hasPictures: report.uses.some(({ kind }) => kind === "image") };
}

function versionFor({ version, placeOf }: LoadedWorkflow, records: Description, report: Report): Version {
  const { shape, formerTitles, timestampField, file } = records;
  const { settings, pictureFolders } = version;
  report.warnings.push(...records.warnings);
  const named = settings.source.respondentEmail;
  const emailField = named === undefined ? records.emailField : fieldNamed(named, shape, formerTitles);
  if (typeof emailField === "object") report.refuse(placeOf("source", "respondentEmail"), emailField);
  return {
    ...version,
    settings: {
      ...settings,
      locale: settings.locale ?? records.locale,
      timeZone: settings.timeZone ?? records.timeZone,
    },
    title: file ? undefined : records.title,
    shape,
    formerTitles: Object.entries(formerTitles).map(([title, name]) => ({ title, name })),
    timestampField,
    emailField: typeof emailField === "string" ? emailField : undefined,
    pictureFolders: [...new Set([file?.folder ?? [], pictureFolders].flat())],
  };
}

function checkBuiltins(
  { emailField, settings }: Version,
  { title, file }: Description,
  report: Report,
): void {
  const builtin = (name: string): Location | undefined => {
    const use = report.uses.find((one) => one.isBuiltin && one.name === name);
    return use && { place: use.place, setting: use.setting, inConsole: use.inConsole };
  };
  const respondent = builtin("_respondentEmail");
  if (respondent && !emailField && !settings.source.respondentEmail) {
    const isForm = !file && settings.source.form !== undefined;
    report.refuse(respondent, {
      cause: isForm
        ? `The form ${quoteName(title)} collects no email address.`
        : `No column of ${title} is known to hold the respondent's address.`,
      fix: isForm
        ? "Turn that on in the form's settings, or name a question in source.respondentEmail."
        : "Name the column in source.respondentEmail.",
      inConsole: fixAt("source.respondentEmail", (label) =>
        isForm
          ? `Turn that on in the form's settings, or choose a question under ${label}.`
          : `Choose the column under ${label}.`,
      ),
    });
  }
  const numbered = builtin("_number");
  if (numbered && file && !file.hasKey) {
    report.warn(numbered, {
      cause:
        "{{_number}} is used, but rows are known only by their content, so a row that is much changed takes a new number.",
      fix: "Name the column that identifies a row in source.key.",
      inConsole: fixAt("source.key", (label) => `Choose a column under ${label}.`),
    });
  }
}

function checkAmbiguity(
  { name, ambiguity }: Column,
  { title, timestampField }: Description,
  report: Report,
): void {
  if (!ambiguity) return;
  const isTimestamp = name === timestampField;
  const use = report.uses.find(
    (one) => one.isComputed && one.name === (one.isBuiltin && isTimestamp ? "_timestamp" : name),
  );
  const place = `${title}, column ${quoteName(name)}`;
  const neededBy = (user: string): string => `${ambiguity.cause} It is needed by ${user}.`;
  if (use)
    report.refuse(place, {
      ...ambiguity,
      cause: neededBy(use.place),
      inConsole: {
        ...ambiguity.inConsole,
        cause: neededBy(consoleWordsOf({ ...use, cause: "", fix: "" }).place),
      },
    });
  else if (isTimestamp)
    report.warn(place, {
      ...ambiguity,
      cause: `${ambiguity.cause} The log shows the time of the run instead.`,
    });
}

/** Records still come in when a question has been deleted, but wait until a person has decided about its tag. */
function holdFor(
  { lostFields: lost, emailField }: Description,
  { computed }: Version,
  report: Report,
): string | undefined {
  const lostFields = lost.filter((name) => !computed?.includes(name));
  const use = report.uses.find(({ name, isBuiltin }) =>
    lostFields.includes(isBuiltin && name === "_respondentEmail" ? (emailField ?? "") : name),
  );
  if (!use) return undefined;
  const cause = `The question ${quoteName(use.name)} has been deleted, so new responses are held.`;
  const fix =
    "Take it out of the workflow and its templates, or approve the held entries to make them without it.";
  report.warn(use.place, { cause, fix });
  return `${cause} ${fix}`;
}
