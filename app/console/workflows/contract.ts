import { z } from "zod";
import type { PdfLayout } from "../../../schemas/pdf-template.ts";
import type { Problem } from "../../../schemas/problem.ts";
import type { SettingPath } from "../../../schemas/settings.ts";
import type { Change } from "../../../schemas/stored-handover.ts";
import { DRIVE_KINDS, type DriveItem, type DriveKind } from "../../core/ports/drive-browser.ts";
import type { Forecast } from "../../operations/forecast/changes.ts";
import type { Transferred } from "../../operations/transfer.ts";
import type { Listed } from "../../workflows/roster.ts";
import type { Download } from "../session/operation.ts";
import { upload } from "../session/upload.ts";
import type { DraftFile } from "../session/workflow-ports.ts";

// What the browser may ask about workflows, and what it gets. A refusal is a `ProblemError`.

const id = z.string().regex(/^[\w-]{1,60}$/);
const address = z.string().max(320);
const page = z.int().min(1).max(100_000).default(1);
const token = z.string().min(1).max(10_000);

const draftFile = z.object({ path: z.string().min(1).max(1000), ref: z.string().regex(/^[\w-]{1,100}$/) });

/** A workflow as it stands in the editor. One that was never saved has no id. */
const draft = z.object({
  id: id.optional(),
  text: z.string().max(300_000),
  files: z.array(draftFile).max(300).default([]),
});

/** A `RecordChoice`'s key. Without one, the first record, or made-up values where there is none yet. */
const ofRecord = z.object({ draft, record: token.optional() });

/** With what a person has said of its changes in doubt: that they are corrections, or that the file is a new batch. */
const answered = z.object({
  draft,
  acceptsChanges: z.boolean().default(false),
  asNew: z.boolean().default(false),
  /** Whether the rows from before the workflow run too. */
  backfill: z.boolean().optional(),
});

export const INPUTS = {
  /** `source` is the id or address of a form or sheet. */
  listWorkflows: z.object({ source: token.optional() }),
  getWorkflow: z.object({ id }),
  uploadFile: z.object({
    purpose: z.enum(["template", "rows", "lookup", "attachment", "font"]),
    file: upload,
  }),
  downloadFile: z.object({ id: id.optional(), file: draftFile }),
  /** These three need only the draft's `source`: it may lack documents. */
  describeSource: z.object({ draft }),
  listRecords: z.object({
    draft,
    search: z.string().max(200).default(""),
    offset: z.int().min(0).default(0),
    limit: z.int().min(1).max(100).default(25),
  }),
  starterTemplate: z.object({ draft }),
  checkDraft: z.object({ draft }),
  /** `document` is a position in `documents`. */
  previewDocument: ofRecord.extend({ document: z.int().min(0).default(0) }),
  previewPage: ofRecord.extend({ document: z.int().min(0).default(0), page }),
  /** These two are of the first document's template, a PDF or a picture. The draft may lack a source. */
  describeTemplatePages: z.object({ draft }),
  drawTemplatePage: z.object({ draft, page }),
  previewEmails: ofRecord,
  /** `email` is a position in `emails`. Without one, all that this record would get, or else just its documents. */
  sendTest: ofRecord.extend({ email: z.int().min(0).optional() }),
  /** The text's `enabled` is the switch. `revision` is needed if the draft has an id. With `lacksForecast`, nothing may start. */
  saveWorkflow: answered.extend({ revision: token.optional(), lacksForecast: z.boolean().optional() }),
  forecastDraft: answered,
  /** Both are of the workflow as it is saved, which must be switched on. */
  countBackfill: z.object({ id }),
  backfill: z.object({ id }),
  changeEditors: z.object({
    id,
    add: z.array(address).max(100).default([]),
    remove: z.array(address).max(100).default([]),
  }),
  /** A file's rows have had their documents, so they are left out unless `keepsRows`. */
  copyWorkflow: z.object({
    id,
    name: z.string().trim().min(1).max(200),
    keepsRows: z.boolean().default(false),
  }),
  archiveWorkflow: z.object({ id, isArchived: z.boolean() }),
  workflowHistory: z.object({ id, limit: z.int().min(1).max(200).default(50) }),
  transferWorkflow: z.object({ id, to: address, dryRun: z.boolean().default(false) }),
  /** Everything, without an id. */
  pauseWorkflow: z.object({
    id: id.optional(),
    isPaused: z.boolean(),
    reason: z.string().max(500).optional(),
  }),
  browseDrive: z.object({
    /** What is being chosen. Folders are always listed too, except among the results of a search. */
    kind: z.enum(DRIVE_KINDS).default("any"),
    /** A folder's or a shared drive's id; `root` is My Drive, `shared` "Shared with me", `drives` the shared drives. */
    folder: z
      .string()
      .regex(/^[\w-]{1,200}$/)
      .default("root"),
    /** Words of a name, or a pasted address. Looks everywhere, whatever `folder` says. */
    search: z.string().max(500).default(""),
    page: token.optional(),
  }),
};

export type Draft = z.output<typeof draft>;
export type { DraftFile, DriveItem, DriveKind };
export type Input<Name extends keyof typeof INPUTS> = z.output<(typeof INPUTS)[Name]>;

export interface Finding extends Problem {
  severity: "error" | "warning";
  /** A mistake inside a template has its document's `template`, and `place` says where in it. */
  path: SettingPath;
}

export interface WorkflowSummary extends Listed {
  source: {
    /** A kind of source, or `none`. */
    kind: string;
    /** The form's or sheet's title once it has run, or the file's name. */
    title: string | undefined;
    googleId: string | undefined;
  };
  /** Why its last look for new records failed. Empty if all is well. */
  problems: Problem[];
  /** Never true of one that is switched on. */
  isArchived: boolean;
}

export interface WorkflowDetail extends WorkflowSummary {
  text: string;
  files: DraftFile[];
  revision: string;
  /** What the actor may do. Nobody may save one that Terraform manages. */
  may: { save: boolean; invite: boolean; administer: boolean };
}

export interface Uploaded extends DraftFile {
  bytes: number;
}

export interface FieldChoice {
  name: string;
  /** Ready to insert, braces included. */
  tag: string;
  origin: "source" | "lookup" | "computed" | "builtin";
  /** The names within it, for a grid, a group's lines or a lookup. */
  children: string[];
}

export interface SourceDescription {
  kind: string;
  title: string;
  fields: FieldChoice[];
  /** A spreadsheet's tabs, in Google or uploaded. */
  tabs: string[];
  /** Where the respondent's address is known to be. */
  emailField: string | undefined;
  /** The columns that hold addresses. */
  addressFields?: readonly string[] | undefined;
  /** Why there are no fields, as when the tab is wrong, or else warnings. */
  findings: Finding[];
}

export interface TagMatch {
  /** The name as the template or the setting has it. */
  tag: string;
  /** The settings that use it. */
  paths: SettingPath[];
  /** The field or built-in value that fills it. Absent if none does. */
  field: string | undefined;
  /** For one that matches nothing, the nearest field. `mappings: { TAG: FIELD }` accepts it. */
  suggestion: string | undefined;
}

export interface TemplatePages extends PdfLayout {
  /** The families that a box may ask for. */
  fonts: string[];
}

/** How a PDF form's fields are filled, by their names. */
export interface FormMatches {
  /** Their keys under `fields`. */
  keys: Record<string, string>;
  /** For those without one, the record's field that their name finds. */
  namesakes: Record<string, string>;
}

export interface DraftCheck {
  /** No errors: it can be switched on. */
  isReady: boolean;
  findings: Finding[];
  tags: TagMatch[];
  /** Of Google templates only. `document` is a position in `documents`. */
  engines: { document: number; name: "native" | "office"; reasons: Problem[] }[];
  /** For the field picker. Given even where there are errors, if the source opens. */
  fields: FieldChoice[];
  /** By position: the id by which an email's `attach` names each document. */
  documentIds: (string | undefined)[];
  /** By position. */
  forms: FormMatches[];
}

export interface RecordChoice {
  key: string;
  /** Such as `Row 2`, or the time of a response. */
  label: string;
  /** Its first few values. */
  summary: string;
}

export interface EmailPreview {
  /** Its position in `emails`. */
  email: number;
  /** Why this record would not get it, as when its condition is not met. */
  skipped: string | undefined;
  /** Why it would fail for this record. What could not be made is empty. */
  problems: Problem[];
  from: string;
  to: string[];
  cc: string[];
  bcc: string[];
  replyTo: string[];
  subject: string;
  /** Pictures are `data:` addresses. Show it in a sandboxed frame. */
  html: string;
  attachments: string[];
}

export type DriveListing =
  /** `reason` says what to do about it. Uploads still work. */
  | { isConnected: false; reason: Problem }
  | { isConnected: true; items: DriveItem[]; nextPage: string | undefined };

export interface Outputs {
  listWorkflows: WorkflowSummary[];
  getWorkflow: WorkflowDetail;
  uploadFile: Uploaded;
  downloadFile: Download;
  describeSource: SourceDescription;
  /** `total` counts those that match. Of a very large source, only the first thousands are offered. */
  listRecords: { records: RecordChoice[]; total: number };
  /** Add it to the draft's `files`, and name its `path` as a `template`. `downloadFile` gives it. */
  starterTemplate: Uploaded;
  /** Mistakes are findings, never refusals. */
  checkDraft: DraftCheck;
  /** A PDF, whatever the document's formats, or why this record would not get it. */
  previewDocument: Download | { skipped: string };
  /** Whatever the document's condition. A PNG, as is `drawTemplatePage`. */
  previewPage: Download;
  describeTemplatePages: TemplatePages;
  drawTemplatePage: Download;
  previewEmails: EmailPreview[];
  /** `outbox` is the folder in which they were saved, where this machine has no way to send mail. */
  /** Without `to`, no email is sent from here, and `unsent` has the mails. */
  sendTest: { to: string | undefined; count: number; unsent: UnsentMail[] };
  saveWorkflow:
    | { outcome: "saved"; workflow: WorkflowDetail; findings: Finding[] }
    /** Nothing was saved. */
    | { outcome: "refused"; findings: Finding[] }
    /** Nothing was saved. To overwrite knowingly, save again with `workflow.revision`. `by` is absent if a file was edited. */
    | { outcome: "stale"; by: string | undefined; at: number | undefined; workflow: WorkflowDetail };
  /** What saving it, switched on, would do. Nothing if the draft has mistakes. `doubt` says why a new batch may be none, and `earlier` counts what only `backfill` runs. */
  forecastDraft: (Forecast & { doubt?: string | undefined; earlier: number; isEventful: boolean }) | null;
  /** Records from before the workflow, which have no documents. */
  countBackfill: { count: number };
  backfill: { count: number };
  changeEditors: Listed;
  copyWorkflow: WorkflowDetail;
  archiveWorkflow: WorkflowDetail;
  /** Newest first. */
  workflowHistory: Change[];
  transferWorkflow: Transferred;
  pauseWorkflow: { isChanged: boolean; isAll: boolean };
  browseDrive: DriveListing;
}

/** A test that was only saved. */
export interface UnsentMail {
  subject: string;
  html: string;
  files: { name: string; base64: string }[];
}
