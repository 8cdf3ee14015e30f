import type { Values } from "../../../engine/language/fill.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import { isRecord } from "../../../schemas/stored-entry.ts";
import type { Mail } from "../../core/ports/mailer.ts";
import { mayHaveLeft, NO_MAILER } from "../../core/ports/mailer.ts";
import { requireAllowed } from "../../core/recipient-domains.ts";
import { candidatesOf } from "../../deliveries/email/attachments.ts";
import { emailsOf } from "../../deliveries/email/compile.ts";
import { clearEarlierMail, mailId } from "../../deliveries/email/earlier.ts";
import { mailerFor } from "../../deliveries/email/way.ts";
import { shareFiles } from "../../entries/filing.ts";
import { frozenValues } from "../../entries/inputs.ts";
import type { Action, StepContext } from "../../entries/ports.ts";
import type { CompiledWorkflow } from "../../entries/workflow.ts";
import { type Copy, requestText } from "./request-text.ts";

/** Lets the approver edit the Google copies, and mails them the drafts. */
export const requestApproval: Action = async (context) => {
  const { ports, entry, memory } = context;
  const workflow = await ports.versions.get(entry.versionId);
  const values = await frozenValues(context, workflow);
  // A retry may have brought a corrected workflow.
  const approver = workflow.approver?.(values) ?? (entry.approver as string);
  const { from, recipients } = await whatWouldLeave(context, workflow, values);
  if (!mayHaveLeft(memory.recall)) requireAllowed(ports.recipientDomains, [approver, ...recipients]);
  const mailer = ports.isDryRun ? NO_MAILER : await mailerFor(context, workflow.version, [approver]);
  await clearEarlierMail(context, mailer);
  const drafts = await candidatesOf(context, { attach: entry.documents.map(({ id }) => id) });
  const fits =
    drafts.reduce((sum, { bytes }) => sum + bytes.length, 0) <= (mailer.maxAttachmentBytes ?? Infinity);
  const copies = await openCopies(context, approver);
  const isLocked = workflow.documents.some(
    ({ id, password }) => password && entry.documents.some((planned) => planned.id === id),
  );
  await mailer.send(
    {
      ...requestText(entry, { ...ports.approvals, recipients, copies, isAttached: fits, isLocked }),
      id: mailId(entry, context),
      date: new Date(ports.clock.now()),
      from,
      to: [{ address: approver }],
      cc: [],
      bcc: [],
      replyTo: [],
      attachments: fits
        ? drafts.map(({ fileName, bytes }) => ({ fileName: `Draft_${fileName}`, bytes }))
        : [],
    },
    memory,
  );
  ports.observeRequest?.(entry.id, { approver, recipients });
  return (current) =>
    isRecord(current) ? { ...current, approver, isRequestSaved: mailer.isOutbox } : current;
};

/** Throws where a share or a mail could not be made, so that nobody signs off what cannot go out. */
async function whatWouldLeave(
  { ports, entry }: StepContext,
  workflow: CompiledWorkflow,
  values: Values,
): Promise<{ from: Mail["from"]; recipients: string[] }> {
  const recipients: string[] = [];
  // Those who are mailed are named first.
  for (const delivery of workflow.deliveries.values())
    recipients.unshift(...(await delivery.recipients(entry, values, ports.fileLoader(workflow.version))));
  const first = emailsOf(workflow).find(({ id }) => id === entry.emails[0]?.id);
  return { from: first?.sender(values), recipients: [...new Set(recipients)] };
}

/** An approver whom Drive refuses, as for want of a Google account, can still decide on the attachment. */
async function openCopies(context: StepContext, address: string): Promise<Copy[]> {
  const copies: Copy[] = [];
  for (const document of context.entry.documents) {
    const file = document.files.find(({ format }) => format === "google");
    if (!file?.link) continue;
    const copy = { name: document.name, link: file.link };
    try {
      await shareFiles(context, document, [file], { grants: [{ address, role: "editor" }], notify: false });
      copies.push(copy);
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      copies.push({ ...copy, refusal: error.problems[0]?.cause });
    }
  }
  return copies;
}
