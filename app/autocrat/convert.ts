import { z } from "zod";
import { tidy } from "../../engine/rows/names.ts";
import type { Condition } from "../../schemas/condition.ts";
import { googleIdIn } from "../../schemas/google-links.ts";
import type { Tab } from "../core/ports/sheets.ts";
import type { Data } from "./data.ts";
import { deliveryOf, type Written } from "./delivery.ts";
import type { Job } from "./jobs.ts";
import { Tags } from "./tags.ts";

const conditionalSchema = z.object({
  headerMap: z.string().trim().min(1),
  value: z.union([z.string(), z.number(), z.boolean()]),
});

/** Stands for conditions that could not be read. It matches no column, so the workflow cannot run without them. */
const UNREAD: Condition = { field: "Condition to be copied from Autocrat", op: "exists" };

function conditionOf(job: Job, tags: Tags): Condition | undefined {
  const conditionals = job.list("Conditionals", conditionalSchema);
  if (!conditionals) {
    job.note(
      "Conditionals",
      "They could not be read, and the workflow will not run until they are set.",
      "Copy them from the job in Autocrat.",
    );
    return UNREAD;
  }
  if (conditionals.length === 0) return undefined;
  job.note(
    "Conditionals",
    "Paperline looks at a row once. One that does not meet the conditions is marked Skipped, even if it meets them later.",
    "Its status cell can then be cleared, or set to Ready, as for a new row.",
  );
  const all = conditionals.map(({ headerMap, value }): Condition => {
    const field = tidy(headerMap);
    tags.hasColumn(field, "Conditionals");
    const text = String(value).trim();
    if (text === "NOT NULL") return { field, op: "exists" };
    return text === "NULL" || text === "" ? { field, op: "notExists" } : { field, op: "equals", value: text };
  });
  return { all };
}

function destinationOf(job: Job): string | undefined {
  const [first, ...others] = job.list("Folders", z.string()) ?? [];
  const id = googleIdIn(first ?? "");
  if (!id) job.note("Folders", "No folder was found.", "Choose one in Drive.");
  if (others.length > 0)
    job.note(
      "Folders",
      "A file has one folder in Drive, so only the first was kept.",
      "Put a shortcut to it in the others.",
    );
  if (job.list("Dynamic Folder Reference", z.unknown())?.length !== 0)
    job.note(
      "Dynamic Folder Reference",
      "A row cannot name a folder by its id, so all files go to one.",
      "Give a subfolder with a tag in its name, and Paperline makes one for each value.",
    );
  return id && `https://drive.google.com/drive/folders/${id}`;
}

/** A job that someone started by hand must not begin to run by itself, on rows that are half typed. */
function runWhenOf(job: Job): string {
  if (!job.isOn("Run On Form Trigger") && !job.isOn("Run On Time Trigger")) {
    job.note(
      "Triggers",
      "The job was started by hand, and Paperline has no such button.",
      "Type Ready in a row's new status cell to run it.",
    );
    return "Ready";
  }
  job.note(
    "Triggers",
    "While Autocrat's triggers are on, both tools may send a new row.",
    "Turn them off in Autocrat before you switch this on.",
  );
  if (!job.isOn("Run On Form Trigger"))
    job.note(
      "Run On Time Trigger",
      "Rows will run as they appear, not every few hours.",
      "If they are typed by hand, set a schedule, or have them wait for the word Ready.",
    );
  return "empty";
}

export const statusColumnOf = (name: string): string => `Paperline status - ${name}`;

/** The job as a disabled workflow. What differs goes into the job's notes. */
export function workflowOf(job: Job, name: string, templateId: string, tab: Tab, data: Data): Written {
  const runWhen = runWhenOf(job);
  const tags = new Tags(job, data.headers);
  const isSingle = /single/i.test(job.text("Mode"));
  if (isSingle)
    job.note(
      "Mode",
      "Autocrat made one file of all rows. Paperline makes one for each, and one PDF of them all, and mails and shares nothing.",
      "Add an email if each row should send one.",
    );
  const { email, share, attachesPdf } = isSingle ? {} : deliveryOf(job, tags);
  const isPdf = /pdf/i.test(job.text("File Type"));
  const { mappings } = tags;
  return {
    name,
    enabled: false,
    source: {
      sheet: `https://docs.google.com/spreadsheets/d/${tab.spreadsheetId}/edit#gid=${tab.id}`,
      statusColumn: statusColumnOf(name),
      runWhen,
      autocrat: { job: job.text("Job Name"), hasRun: data.hasRun },
    },
    mappings: Object.keys(mappings).length > 0 ? mappings : undefined,
    documents: [
      {
        id: "document",
        template: `https://drive.google.com/open?id=${templateId}`,
        fileName: tags.text("File Name") || undefined,
        keepSpaces: true,
        destination: destinationOf(job),
        formats: isPdf ? ["pdf"] : attachesPdf || isSingle ? ["google", "pdf"] : ["google"],
        when: conditionOf(job, tags),
        share,
        combine: isSingle ? {} : undefined,
      },
    ],
    emails: email && [email],
  };
}
