import { z } from "zod";
import { condition, listOf, section, text, type Workflow, words } from "../../../schemas/workflow.ts";
import { itemsOf, mapOf, type Reference, writtenIn } from "../../core/references.ts";
import { type GoogleNeeds, needsGoogle } from "../../core/scopes.ts";

const attachment = z.union(
  [words, section({ file: words })],
  "It is no attachment.\nWrite a document's id, or { file: terms.pdf }.\nRemove it, and attach it again.",
);

const email = section({
  to: listOf(words).default(["respondent"]),
  cc: listOf(text).default([]),
  bcc: listOf(text).default([]),
  from: words.optional(),
  fromName: text.optional(),
  replyTo: listOf(text).default([]),
  subject: text.default("{{_formTitle}}"),
  body: text.default(""),
  attach: listOf(attachment).optional(),
  when: condition.optional(),
  resend: z.boolean().default(true),
});

export type EmailSettings = Workflow["emails"][number];

/** Each email's `from`. */
export const sendersIn = (settings: unknown): Pick<Reference, "path" | "written">[] =>
  itemsOf(mapOf(settings).emails).flatMap(([index, one]) => {
    const written = writtenIn(mapOf(one).from);
    return written === undefined ? [] : { path: ["emails", index, "from"], written };
  });

export const emailKeys = { emails: z.array(email).max(100).default([]) };

declare module "../../../schemas/workflow.ts" {
  interface Workflow extends Parsed<typeof emailKeys> {}
}

export const sendsMail = ({ emails, approval }: Workflow): boolean => emails.length > 0 || !!approval;

/** Mail goes by Gmail where the records come from Google, unless the workflow or `--smtp` says otherwise. */
export const mailsByGmail = ({ mailer }: Workflow, ofSource: GoogleNeeds): boolean =>
  mailer === "gmail" || (mailer === "auto" && needsGoogle(ofSource));
