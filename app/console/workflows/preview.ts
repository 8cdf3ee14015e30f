import { randomUUID } from "node:crypto";
import { MEDIA_TYPES } from "../../../engine/formats/index.ts";
import type { Values } from "../../../engine/language/fill.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import type { Attachment, Mail } from "../../core/ports/mailer.ts";
import { emailsOf } from "../../deliveries/email/compile.ts";
import type { CompiledEmail } from "../../deliveries/email/compose.ts";
import { lacksItsDocuments } from "../../deliveries/email/plan.ts";
import type { FileFormat } from "../../documents/produce.ts";
import { mainFile, requireDerived } from "../../entries/values.ts";
import type { CompiledDocument } from "../../entries/workflow.ts";
import { NO_MATCH } from "../../pipeline/plan.ts";
import { Download, type Session } from "../session/operation.ts";
import { withPictures, writtenOut } from "../session/shown-mail.ts";
import type { EmailPreview, Input, Outputs, UnsentMail } from "./contract.ts";
import {
  explained,
  makeDocument,
  nameOf,
  openPreview,
  type PreviewRecord,
  refuse,
} from "./preview-record.ts";

const UNMET = "Its condition is not met for this record.";

const absent = (what: string): ProblemError =>
  new ProblemError({ place: "", cause: `The workflow has no such ${what}.`, fix: "Choose another." });

function documentAt({ compiled }: PreviewRecord, index: number): CompiledDocument {
  const document = compiled.documents[index];
  if (!document) throw absent("document");
  return document;
}

/** Whoever edits the workflow can read its rows. A test mail has the password, so that it can be tried. */
export const openPdf = (record: PreviewRecord, index: number): Promise<Uint8Array> =>
  makeDocument(record, documentAt(record, index), "pdf", { isOpen: true });

export async function previewDocument(
  session: Session,
  input: Input<"previewDocument">,
): Promise<Outputs["previewDocument"]> {
  const record = await openPreview(session, input);
  const document = documentAt(record, input.document);
  // Made-up values would meet few conditions, and then there would be nothing to see.
  if (!record.isMadeUp && !dueDocuments(record).includes(document)) return { skipped: UNMET };
  const pdf = await openPdf(record, input.document);
  return new Download(`${nameOf(record, document)}.pdf`, MEDIA_TYPES.pdf, pdf);
}

interface Enclosure {
  fileName: string;
  make(): Promise<Uint8Array>;
}

/** Throws, as planning does, where the record would fail before anything is made. */
function dueDocuments({ compiled, values, problemsAt, isMadeUp }: PreviewRecord): CompiledDocument[] {
  refuse(compiled.documents.flatMap((_, index) => problemsAt("documents", index, "when")));
  const due = compiled.documents.filter(({ when }) => when(values));
  if (due.length > 0 && !isMadeUp) {
    compiled.requireFields(values);
    requireDerived(values);
  }
  return due;
}

/** Why a record with these documents would not get the mail, if so. */
function whyUnsent(
  email: CompiledEmail,
  values: Values,
  documents: readonly CompiledDocument[],
): string | undefined {
  if (documents.length === 0) return `${NO_MATCH}, so this record gets no document and no email.`;
  if (!email.when(values)) return UNMET;
  return lacksItsDocuments(email, documents) ? "None of its documents is made for this record." : undefined;
}

/** As in a run, a Google copy goes as its Office file. */
function enclosuresOf(
  record: PreviewRecord,
  attach: CompiledEmail["attach"],
  documents: readonly CompiledDocument[],
): Enclosure[] {
  return attach.flatMap((entry) => {
    if (typeof entry !== "string") return { fileName: entry.fileName, make: async () => entry.bytes };
    const document = documents.find(({ id }) => id === entry);
    if (!document) return [];
    const main = mainFile(document.formats.map((format) => ({ format })))?.format ?? "pdf";
    const format: FileFormat = main === "google" ? document.template.format : main;
    return {
      fileName: `${nameOf(record, document)}.${format}`,
      make: () => makeDocument(record, document, format),
    };
  });
}

async function previewEmail(
  record: PreviewRecord,
  email: CompiledEmail,
  index: number,
): Promise<EmailPreview> {
  const { values, loadFile, draft } = record;
  const preview: EmailPreview = {
    ...{ email: index, skipped: undefined, problems: [], from: "", subject: "", html: "" },
    ...{ to: [], cc: [], bcc: [], replyTo: [], attachments: [] },
  };
  try {
    refuse(record.problemsAt("emails", index));
    const documents = dueDocuments(record);
    preview.skipped = whyUnsent(email, values, documents);
    preview.attachments = enclosuresOf(record, email.attach, documents).map(({ fileName }) => fileName);
    const mail = await email.compose(values, loadFile);
    const [from = ""] = writtenOut([{ ...mail.from, address: mail.from?.address || draft.owner }]);
    const recipients = {
      to: writtenOut(mail.to),
      cc: writtenOut(mail.cc),
      bcc: writtenOut(mail.bcc),
      replyTo: writtenOut(mail.replyTo),
    };
    return { ...preview, ...recipients, from, subject: mail.subject, html: withPictures(mail) };
  } catch (error) {
    if (error instanceof ProblemError) return { ...preview, problems: explained(record, error) };
    throw error;
  }
}

export async function previewEmails(
  session: Session,
  input: Input<"previewEmails">,
): Promise<EmailPreview[]> {
  const record = await openPreview(session, input);
  return Promise.all(emailsOf(record.compiled).map((email, index) => previewEmail(record, email, index)));
}

const NOTE = "These are the documents that this record would get.";

type Letter = Pick<Mail, "from" | "subject" | "html" | "text" | "attachments"> & { enclosures: Enclosure[] };

async function lettersOf(record: PreviewRecord, chosen: number | undefined): Promise<Letter[]> {
  const { compiled, values, loadFile } = record;
  if (chosen !== undefined && !emailsOf(compiled)[chosen]) throw absent("email");
  refuse(chosen === undefined ? record.problemsAt("emails") : record.problemsAt("emails", chosen));
  const documents = dueDocuments(record);
  if (documents.length === 0)
    refuse([
      { place: "", cause: "No document's condition is met for this record.", fix: "Choose another record." },
    ]);
  const emails = emailsOf(compiled).filter((email, index) =>
    chosen === undefined ? !whyUnsent(email, values, documents) : index === chosen,
  );
  if (emails.length === 0) {
    const enclosures = enclosuresOf(
      record,
      documents.map(({ id }) => id),
      documents,
    );
    return [
      { subject: compiled.version.name, html: `<p>${NOTE}</p>`, text: NOTE, attachments: [], enclosures },
    ];
  }
  return Promise.all(
    emails.map(async ({ compose, attach }) => ({
      ...(await compose(values, loadFile)),
      enclosures: enclosuresOf(record, attach, documents),
    })),
  );
}

const unsentOf = (mail: Mail): UnsentMail => ({
  subject: mail.subject,
  html: withPictures(mail),
  files: mail.attachments
    .filter(({ contentId }) => !contentId)
    .map(({ fileName, bytes }) => ({ name: fileName, base64: Buffer.from(bytes).toString("base64") })),
});

/** From the actor's own account, to the actor alone. All are made before any is sent. */
export async function sendTest(session: Session, input: Input<"sendTest">): Promise<Outputs["sendTest"]> {
  const {
    actor: { address },
    ports,
  } = session;
  const record = await openPreview(session, input);
  const mails: Mail[] = [];
  for (const { from, subject, html, text, attachments, enclosures } of await lettersOf(record, input.email)) {
    const enclosed: Attachment[] = [];
    for (const { fileName, make } of enclosures) enclosed.push({ fileName, bytes: await make() });
    mails.push({
      id: `test-${randomUUID()}`,
      date: new Date(ports.clock.now()),
      // The owner's aliases are not another's to send from.
      ...(from && { from: address === record.draft.owner ? from : { ...from, address: "" } }),
      ...{ to: [{ address }], cc: [], bcc: [], replyTo: [] },
      subject: `[Test] ${subject}`,
      html,
      text,
      attachments: [...attachments, ...enclosed],
    });
  }
  let to: string | undefined;
  for (const mail of mails) to = await ports.workflows.accountOf(address).send(record.compiled.version, mail);
  return { to, count: mails.length, unsent: to ? [] : mails.map(unsentOf) };
}
