import { stringify } from "yaml";
import { tidy } from "../../engine/rows/names.ts";
import { googleIdIn } from "../../schemas/google-links.ts";
import { describeProblem, type Problem, ProblemError } from "../../schemas/problem.ts";
import type { Grid, SheetsPort } from "../core/ports/sheets.ts";
import { spreadsheetIdIn } from "../sources/sheet/locate.ts";
import { statusColumnOf, workflowOf } from "./convert.ts";
import { dataOf } from "./data.ts";
import { isSettingsTab, type Job, jobsIn } from "./jobs.ts";

export interface ImportedJob {
  name: string;
  /** The workflow's YAML. Absent if the job could not be converted, and then the notes say why. */
  text: string | undefined;
  /** Counts of the rows that Autocrat has finished, that Paperline has done since an earlier import, and that neither has touched. */
  finished: number;
  doneSince: number;
  untouched: number;
  notes: Problem[];
}

/** Each workflow needs a status column of its own, whose title holds its name and ignores case. */
function uniqueName(job: Job, earlier: readonly ImportedJob[]): string {
  const base = tidy(job.text("Job Name")) || "Unnamed job";
  let name = base;
  for (let count = 2; earlier.some((one) => one.name.toLowerCase() === name.toLowerCase()); count++)
    name = `${base} (${count})`;
  return name;
}

/** So that the notes stay with the workflow. */
const commentOf = ({ notes }: Job): string =>
  ["Imported from Autocrat, with these differences:", ...notes.map(describeProblem)]
    .map((line) => `# ${line.replace(/[\s\p{Cc}]+/gu, " ")}\n`)
    .join("");

/** Converts the jobs of a spreadsheet. It only reads. `statusColumns` are those of earlier imports, by their jobs' names. */
export async function readAutocratJobs(
  sheets: SheetsPort,
  address: string,
  statusColumns: ReadonlyMap<string, string> = new Map(),
): Promise<ImportedJob[]> {
  const spreadsheetId = spreadsheetIdIn(address);
  const spreadsheet = await sheets.describe(spreadsheetId);
  const tabs = spreadsheet.tabs.map((tab) => ({ spreadsheetId, ...tab }));
  const refusal = (cause: string, fix: string) => new ProblemError({ place: spreadsheet.title, cause, fix });
  const settings = tabs.find(isSettingsTab);
  const jobs = settings ? jobsIn(await sheets.read(settings)) : [];
  if (!jobs)
    throw refusal(
      "Autocrat's hidden tab is not laid out as Paperline expects.",
      "Open each job in Autocrat and save it, or set the workflows up by hand.",
    );
  if (jobs.length === 0)
    throw refusal("This spreadsheet has no Autocrat jobs.", "Give the one from which you open Autocrat.");

  const grids = new Map<number, Grid>();
  const imported: ImportedJob[] = [];
  for (const job of jobs) {
    const name = uniqueName(job, imported);
    const tab = tabs.find(({ id }) => String(id) === job.text("Data Sheet ID"));
    const templateId = googleIdIn(job.text("Template ID"));
    const fix = "Correct the job in Autocrat, and import again.";
    if (!job.text("Job Name"))
      job.note("Job Name", "The job has no name, by which to find the rows that it finished.", fix);
    if (!tab) job.note("Data Sheet ID", "The tab that the job reads is gone.", fix);
    if (!templateId) job.note("Template ID", "The job has no template.", fix);
    if (!tab || !templateId || !job.text("Job Name")) {
      imported.push({ name, text: undefined, finished: 0, doneSince: 0, untouched: 0, notes: job.notes });
      continue;
    }
    const grid = grids.get(tab.id) ?? (await sheets.read(tab));
    grids.set(tab.id, grid);
    const data = dataOf(job, grid, statusColumns.get(name) ?? statusColumnOf(name));
    const workflow = workflowOf(job, name, templateId, tab, data);
    const text = `${commentOf(job)}\n${stringify(workflow, { lineWidth: 0 })}`;
    const { finished, doneSince, untouched } = data;
    imported.push({ name, text, finished, doneSince, untouched, notes: job.notes });
  }
  return imported;
}
