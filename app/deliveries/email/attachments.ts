import { escapeAttribute, escapeText } from "../../../engine/splice/escape.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import type { PlannedDocument } from "../../../schemas/stored.ts";
import { lostFromStore } from "../../core/failures.ts";
import type { Attachment, Mail } from "../../core/ports/mailer.ts";
import { recipientsOf } from "../../core/ports/mailer.ts";
import { shareFiles } from "../../entries/filing.ts";
import { issuedFile, keptFormat } from "../../entries/history.ts";
import type { StepContext } from "../../entries/ports.ts";
import { LINKED } from "../../entries/revisions.ts";
import { mainFile } from "../../entries/values.ts";
import type { CompiledEmail } from "./compose.ts";

interface Candidate extends Attachment {
  /** Set if it is in Drive, and so can be linked instead. */
  filed?: { document: PlannedDocument; file: PlannedDocument["files"][number] };
}

/** The mail with its attachments. Past `maxBytes`, the largest become links that its recipients can open. */
export async function withAttachments(
  mail: Mail,
  email: CompiledEmail,
  context: StepContext,
  maxBytes = Number.POSITIVE_INFINITY,
): Promise<{ mail: Mail; linkedIds: string[] }> {
  const attached: Candidate[] = [...mail.attachments, ...(await candidatesOf(context, email))];
  const linked: Candidate[] = [];
  while (attached.reduce((sum, { bytes }) => sum + bytes.length, 0) > maxBytes) {
    const [largest] = attached
      .filter(({ filed }) => filed)
      .sort((one, other) => other.bytes.length - one.bytes.length);
    if (!largest) {
      const cause = `The attachments are larger than the limit of ${Math.floor(maxBytes / 1e6)} MB.`;
      throw new ProblemError({
        ...email.place,
        cause,
        fix: "Attach less, or file the documents in Drive so that they can be linked.",
      });
    }
    linked.push(...attached.splice(attached.indexOf(largest), 1));
  }
  let { html, text } = mail;
  const grants = [...new Set(recipientsOf(mail))].map((address) => ({ address, role: "viewer" as const }));
  for (const { fileName, filed } of linked) {
    if (!filed) continue;
    const { document, file } = filed;
    const others = grants.filter(({ address }) => !document.sharedWith?.includes(address));
    await context.memory.remember(LINKED, () => "yes");
    await shareFiles(context, document, [file], { grants: others, notify: false });
    const link = `<p><a href="${escapeAttribute(file.link ?? "")}">${escapeText(fileName)}</a></p>`;
    html = html.replace(/<\/body>|$/i, (end) => link + end);
    text += `\n\n${fileName}: ${file.link}`;
  }
  const attachments = attached.map(({ filed: _, ...attachment }) => attachment);
  return {
    mail: { ...mail, html, text, attachments },
    linkedIds: linked.flatMap(({ filed }) => filed?.document.id ?? []),
  };
}

/** A document whose condition did not match is left out. A Google copy goes as the Office file that it was made from. */
export async function candidatesOf(
  context: StepContext,
  { attach }: Pick<CompiledEmail, "attach">,
): Promise<Candidate[]> {
  const candidates: Candidate[] = [];
  for (const entry of attach) {
    if (typeof entry !== "string") candidates.push(entry);
    const index = context.entry.documents.findIndex(({ id }) => id === entry);
    const document = context.entry.documents[index];
    const file = document && mainFile(document.files);
    if (!file) continue;
    const format = keptFormat(document, file.format);
    const bytes = await issuedFile(context.ports, context.entry, index, file);
    if (!bytes) throw lostFromStore("The merged document");
    candidates.push({
      fileName: `${document.name}.${format}`,
      bytes,
      filed: file.id ? { document, file } : undefined,
    });
  }
  return candidates;
}
