import { WaitFailure } from "../../../app/core/failures.ts";
import type { Mailer } from "../../../app/core/ports/mailer.ts";
import { ASK_ADMIN, ProblemError } from "../../../schemas/problem.ts";
import type { Version } from "../../../schemas/stored.ts";
import { openBucket } from "../../gcp/bucket.ts";
import { lazily } from "../../lazily.ts";
import type { Instance } from "./instance.ts";

const WAIT_FOR_SERVER_MS = 10 * 60_000;

/** Given an owner's Gmail, gives the mailer that each version asks for. */
export function mailersOf(
  instance: Instance,
): (gmail: () => Promise<Mailer>) => (version: Pick<Version, "delivery">) => Promise<Mailer> {
  const smtp = lazily(() => serverOf(instance));
  const outbox = lazily(() => outboxOf(instance));
  return (gmail) => (version) => ({ gmail, smtp, outbox })[version.delivery]();
}

async function serverOf(instance: Instance): Promise<Mailer> {
  const { smtpMailer } = await import("../../net/smtp-mailer.ts");
  try {
    return smtpMailer(instance.required("PAPERLINE_SMTP_URL"));
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    // The fault is the deployment's, and no record's.
    throw new WaitFailure(
      {
        cause: `The deployment's SMTP secret: ${error.problems[0]?.cause}`,
        fix: "Correct it.",
        inConsole: { ...ASK_ADMIN, cause: "The deployment's mail server is set up wrongly." },
      },
      {
        waitMs: WAIT_FOR_SERVER_MS,
      },
    );
  }
}

/** Sends nothing. Each mail becomes `outbox/<id>.eml` in the documents bucket, if that is not there yet. */
async function outboxOf(instance: Instance): Promise<Mailer> {
  const { composeMail, FALLBACK_SENDER } = await import("../../mail/compose.ts");
  const bucket = openBucket({
    projectId: instance.projectId,
    bucket: instance.required("PAPERLINE_DOCUMENTS_BUCKET"),
  });
  return {
    isOutbox: true,
    async send(mail) {
      const { bytes } = await composeMail(mail, { defaultSender: FALLBACK_SENDER, keepBcc: true });
      await bucket.write(`outbox/${mail.id}.eml`, bytes);
      return { refused: [] };
    },
    async close() {},
  };
}
