import pLimit from "p-limit";
import { idOf } from "../../../app/core/hash.ts";
import { type Mail, type Mailer, SENT } from "../../../app/core/ports/mailer.ts";
import type { Memory } from "../../../app/core/ports/memory.ts";
import { mistake, ProblemError } from "../../../schemas/problem.ts";
import { composeMail } from "../../mail/compose.ts";
import { isRefusal } from "../client/errors.ts";
import type { Google } from "../client/google.ts";
import { gmailAccount } from "./account.ts";
import { deliver, discard } from "./delivery.ts";
import { Drafts } from "./drafts.ts";

export { gmailAccount, senderObstacle } from "./account.ts";

/** Enough for Gmail's 54 mails a minute, and few drafts in the mailbox at any moment. */
const MAX_MAILS_AT_ONCE = 4;
/** Encoded, this stays under 25 MB, whichever way Gmail and the recipient's server count. */
const MAX_ATTACHMENT_BYTES = 18_000_000;
/** The API's limit, less room for the draft's tag. */
const MAX_MESSAGE_BYTES = 36_700_000;

const SIZE_FIX = "Attach less, or link to the documents with {{_link}}.";

/** Sends as the signed-in account, by way of a draft. It needs only the scope `gmail.compose`. */
export function gmailMailer(google: Google): Mailer {
  const drafts = new Drafts(google);
  const limit = pLimit(MAX_MAILS_AT_ONCE);

  async function compose(mail: Mail): Promise<Buffer> {
    const { address } = await gmailAccount(google);
    // Gmail has no envelope: it takes the recipients from the headers, and removes Bcc itself.
    const { bytes } = await composeMail(mail, { defaultSender: { address }, keepBcc: true });
    if (bytes.length <= MAX_MESSAGE_BYTES) return bytes;
    throw mistake("The mail is larger than Gmail takes.", SIZE_FIX);
  }

  async function send(mail: Mail, memory: Memory): Promise<{ refused: string[] }> {
    if (memory.recall(SENT) === undefined) {
      const { clock } = google.settings;
      const mailbox = (await gmailAccount(google)).address.toLowerCase();
      await deliver({
        drafts,
        clock,
        memory,
        mailbox,
        tag: idOf(mail.id),
        compose: () => compose(mail),
      }).catch(explain);
      await memory.remember(SENT, () => "yes");
    }
    // Gmail takes a mail for all its recipients or for none. Unknown ones bounce later.
    return { refused: [] };
  }

  return {
    maxAttachmentBytes: MAX_ATTACHMENT_BYTES,
    send: (mail, memory) => limit(() => send(mail, memory)),
    discard: (mailId, recall) => discard({ drafts, clock: google.settings.clock, tag: idOf(mailId) }, recall),
    close() {
      // With one place left, it runs only after every mail before it.
      limit.concurrency = 1;
      return limit(() => {});
    },
  };
}

const FIXES: readonly [RegExp, string][] = [
  [/too large|size/i, SIZE_FIX],
  [/too many recipients|recipients? limit/i, "Give the email fewer recipients."],
  [
    /from header|sender|delegation denied/i,
    'Add the from address under "Send mail as" in Gmail, or remove it.',
  ],
  [/header|address|recipient/i, "Correct the address in the workflow or in the record."],
];

function explain(error: unknown): never {
  if (!isRefusal(error)) throw error;
  const { status, message } = error.answer;
  const fix = status === 413 ? SIZE_FIX : FIXES.find(([pattern]) => pattern.test(message))?.[1];
  if (!fix) throw error;
  throw new ProblemError(
    error.problems.map((problem) => ({ ...problem, fix, inConsole: { ...problem.inConsole, fix } })),
    { cause: error },
  );
}
