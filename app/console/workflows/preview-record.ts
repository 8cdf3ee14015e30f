import { needsPdf } from "../../../engine/formats/index.ts";
import type { LoadFile } from "../../../engine/language/embeds.ts";
import type { Values } from "../../../engine/language/fill.ts";
import { type Problem, ProblemError } from "../../../schemas/problem.ts";
import type { SettingPath } from "../../../schemas/settings.ts";
import { Report } from "../../core/report.ts";
import { converterFor } from "../../documents/converters.ts";
import { type FileFormat, produce } from "../../documents/produce.ts";
import { valuesOf } from "../../entries/values.ts";
import type { CompiledDocument } from "../../entries/workflow.ts";
import { withAnswers } from "../../operations/log/answers-at-fault.ts";
import { type BoundWorkflow, bindWorkflow } from "../../workflows/check.ts";
import { usesGoogle } from "../../workflows/needs.ts";
import type { Session } from "../session/operation.ts";
import type { ConsoleAccount } from "../session/workflow-ports.ts";
import { refuseAccessViolations, viewingAccount } from "./access.ts";
import type { Input } from "./contract.ts";
import { type OpenDraft, openDraft, openSourceOf, workflowOfDraft } from "./draft.ts";
import { settingOf } from "./findings.ts";
import { madeUpFields } from "./made-up.ts";
import { samplesOf } from "./source.ts";

/** Nothing is filed, so there is nothing to link to. */
const STAND_IN_LINK = "https://example.com/link-to-the-document";

/** A draft and one record. It takes no number, and leaves nothing behind. */
export interface PreviewRecord extends BoundWorkflow {
  draft: OpenDraft;
  account: ConsoleAccount;
  values: Values;
  /** The source has no record yet. */
  isMadeUp: boolean;
  loadFile: LoadFile;
  /** The draft's mistakes under a setting. */
  problemsAt(...path: SettingPath): Problem[];
}

export async function openPreview(session: Session, input: Input<"previewEmails">): Promise<PreviewRecord> {
  const draft = await openDraft(session, input.draft);
  await refuseAccessViolations(draft);
  const account = viewingAccount(draft);
  const loaded = await account.load(workflowOfDraft(draft));
  const opened = await openSourceOf(draft, account, loaded);
  const report = new Report();
  const bound = await bindWorkflow(loaded, opened.source.description, !!account.pictureHost, report);
  const { compiled, lookUp } = bound;
  const { version } = compiled;
  const problemsAt = (...start: SettingPath): Problem[] =>
    report.problems.filter((problem) => start.every((key, index) => settingOf(problem)[index] === key));
  refuse(["source", "mappings", "lookups", "computed"].flatMap((key) => problemsAt(key)));

  const samples = await samplesOf(opened);
  const sample = samples.find(({ key }) => key === (input.record ?? key));
  if (!sample && input.record !== undefined)
    refuse([{ place: "", cause: "This record is no longer in the source.", fix: "Choose another." }]);
  const now = session.ports.clock.now();
  const fields =
    sample?.fields ?? madeUpFields(version, report.uses, { address: session.actor.address, now });
  const documents = compiled.documents.map(({ id }) => ({
    id,
    files: [{ format: "pdf", link: STAND_IN_LINK }],
  }));
  const values = valuesOf(
    { takenAt: now, number: version.settings.numberStart, documents },
    { responseId: sample?.key ?? "sample", fields, found: lookUp?.(fields) },
    compiled,
  );
  return {
    ...bound,
    draft,
    account,
    values,
    isMadeUp: !sample,
    problemsAt,
    loadFile: account.fileLoader(version),
  };
}

/** A record's failure, with what it says in the fields at fault. */
export const explained = ({ values, compiled }: PreviewRecord, { problems }: ProblemError): Problem[] =>
  problems.map((problem) => withAnswers(problem, values, compiled));

export function refuse(problems: readonly Problem[]): void {
  if (problems.length > 0) throw new ProblemError(problems);
}

/** Without its extension. A mistake in the name need not hide the document. */
export function nameOf({ compiled, values, problemsAt }: PreviewRecord, document: CompiledDocument): string {
  const index = compiled.documents.indexOf(document);
  const isSpoilt = ["fileName", "folder"].some((key) => problemsAt("documents", index, key).length > 0);
  return isSpoilt ? document.id : document.placeFor(values).name;
}

/** By the engine and the converter that a run would use. */
export async function makeDocument(
  record: PreviewRecord,
  document: CompiledDocument,
  format: FileFormat,
  { isOpen = false } = {},
): Promise<Uint8Array> {
  const { account, values, loadFile, compiled } = record;
  const { settings } = compiled.version;
  for (const key of isOpen ? ["template"] : ["template", "password"])
    refuse(record.problemsAt("documents", compiled.documents.indexOf(document), key));
  const converter = converterFor(
    { ...account, mayUseDrive: usesGoogle(settings) },
    settings.converter,
    compiled.fonts,
  );
  const copy = { name: `Preview of ${document.templateName}` };
  const isPdfOnly = [format, ...document.formats].every(needsPdf);
  return produce(
    isOpen ? { ...document, password: undefined } : document,
    values,
    { ...account, converter, loadFile, copy, isForPdf: needsPdf(format), isPdfOnly },
    (product) => product.as(format),
  ).catch((error) => {
    throw error instanceof ProblemError ? new ProblemError(explained(record, error)) : error;
  });
}
