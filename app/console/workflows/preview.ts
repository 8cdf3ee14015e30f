import { randomUUID } from "node:crypto";
import { MEDIA_TYPES } from "../../../engine/formats/index.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import type { Attachment, Mail } from "../../core/ports/mailer.ts";
import { emailsOf } from "../../deliveries/email/compile.ts";
import type { CompiledEmail } from "../../deliveries/email/compose.ts";
import type { FileFormat } from "../../documents/produce.ts";
import { mainFile } from "../../entries/values.ts";
import type { CompiledDocument } from "../../entries/workflow.ts";
import { NO_MATCH } from "../../pipeline/plan.ts";
import { Download, type Session } from "../session/operation.ts";
import { withPictures, writtenOut } from "../session/shown-mail.ts";
import type { EmailPreview, Input, Outputs } from "./contract.ts";
import { makeDocument, nameOf, openPreview, type PreviewRecord, refuse } from "./preview-record.ts";

const absent = (what: string): ProblemError =>
  new ProblemError({ place: "", cause: `The workflow has no such ${what}.`, fix: "Choose another." });

export async function previewDocument(session: Session, input: Input<"previewDocument">): Promise<Download> {
  const record = await openPreview(session, input);
  const document = record.compiled.documents[input.document];
  if (!document) throw absent("document");
  // Whoever edits the workflow can read its rows. A test mail has the password, so that it can be tried.
  const pdf = await makeDocument(record, document, "pdf", { isOpen: true });
  return new Download(`${nameOf(record, document)}.pdf`, MEDIA_TYPES.pdf, pdf);
}

interface Enclosure {
  fileName: string;
  make(): Promise<Uint8Array>;
}

function dueDocuments({ compiled, values, problemsAt }: PreviewRecord): CompiledDocument[] {
  refuse(compiled.documents.flatMap((_, index) => problemsAt("documents", index, "when")));
  return compiled.documents.filter(({ when }) => when(values));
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
    if (documents.length === 0)
      preview.skipped = `${NO_MATCH}, so this record gets no document and no email.`;
    else if (!email.when(values)) preview.skipped = "Its condition is not met for this record.";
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
    if (error instanceof ProblemError) return { ...preview, problems: [...error.problems] };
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
  const emails = emailsOf(compiled).filter(({ when }, index) =>
    chosen === undefined ? when(values) : index === chosen,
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
  let outbox: string | undefined;
  for (const mail of mails)
    outbox = await ports.workflows.accountOf(address).send(record.compiled.version, mail);
  return { to: address, count: mails.length, outbox };
}
