import { ProblemError } from "../../../schemas/problem.ts";
import { DeliveryUnknown } from "../../core/failures.ts";
import { mayHaveLeft, recipientsOf, SENDING } from "../../core/ports/mailer.ts";
import { requireAllowed } from "../../core/recipient-domains.ts";
import { frozenValues } from "../../entries/inputs.ts";
import type { Action, StepContext } from "../../entries/ports.ts";
import { withAttachments } from "./attachments.ts";
import type { CompiledEmail } from "./compose.ts";
import { clearEarlierMail, mailId } from "./earlier.ts";
import { IN_DOUBT } from "./plan.ts";
import { REFUSED } from "./receipts.ts";
import type { mailerFor } from "./way.ts";

export async function sendEmail(
  context: StepContext,
  compiled: CompiledEmail,
  mailerOf: typeof mailerFor,
): ReturnType<Action> {
  const { ports, entry, index, memory } = context;
  const workflow = await ports.versions.get(entry.versionId);
  const composed = await compiled.compose(
    await frozenValues(context, workflow),
    ports.fileLoader(workflow.version),
    entry.emails[index],
  );
  if (memory.recall(SENDING) === IN_DOUBT)
    throw new DeliveryUnknown("the record was edited while this mail was on its way");
  // One that may have left is seen to its end.
  if (!mayHaveLeft(memory.recall)) requireAllowed(ports.recipientDomains, recipientsOf(composed));
  const mailer = await mailerOf(context, workflow.version, recipientsOf(composed));
  await clearEarlierMail(context, mailer);
  const bare = { ...composed, id: mailId(entry, context), date: new Date(ports.clock.now()) };
  const { mail, linkedIds } = await withAttachments(bare, compiled, context, mailer.maxAttachmentBytes);
  const { refused } = await mailer.send(mail, memory);
  if (refused.length > 0) {
    await memory.remember(REFUSED, () => JSON.stringify(refused));
    throw new ProblemError({
      ...compiled.place,
      cause: `The mail server refused ${refused.join(", ")}. The other recipients got the mail.`,
      fix: "Correct the address in its row, or send the mail again to the right one.",
    });
  }
  const recipients = recipientsOf(mail);
  return (current) => ({
    ...current,
    documents: current.documents.map((one) =>
      linkedIds.includes(one.id)
        ? { ...one, isLinked: true, sharedWith: [...new Set([...(one.sharedWith ?? []), ...recipients])] }
        : one,
    ),
    emails: current.emails.map((one, position) =>
      position === index
        ? { ...one, recipients, at: mail.date.getTime(), isSaved: mailer.isOutbox, memory: undefined }
        : one,
    ),
  });
}
