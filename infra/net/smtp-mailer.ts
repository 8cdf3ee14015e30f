import { randomUUID } from "node:crypto";
import pLimit from "p-limit";
import { DeliveryUnknown, problemsOf, RetryableFailure } from "../../app/core/failures.ts";
import { type Mail, type Mailer, recipientsOf, SENDING, SENT } from "../../app/core/ports/mailer.ts";
import type { Memory } from "../../app/core/ports/memory.ts";
import { mistake, ProblemError } from "../../schemas/problem.ts";
import { breaker } from "../breaker.ts";
import { type ComposedMail, composeMail } from "../mail/compose.ts";
import { type Connection, smtpConnections, takesUnicode } from "./smtp/connections.ts";
import { classify, concernsRecipient, naming, type SmtpError } from "./smtp/failures.ts";
import { parseSmtpUrl } from "./smtp/settings.ts";
import { type Outcome, transmit } from "./smtp/transmit.ts";

const MAX_CONNECTIONS = 3;
const REPLY_TIMEOUT_MS = 120_000;

const interrupted = (): DeliveryUnknown =>
  new DeliveryUnknown("an earlier attempt ended while the mail server was taking the mail");

/** The server never answered, or only to say that it is closing (421). */
const wasDropped = (outcome: Outcome): boolean =>
  outcome.kind === "failed" && (outcome.error.responseCode ?? 421) === 421;

/**
 *     envelope, content ─► remember SENDING ─► final dot ─► accepted ─► remember SENT
 *                                                       └─► refused ──► forget SENDING
 *
 * SMTP cannot be asked whether it took a mail, so SENDING without SENT is left for a person to decide.
 */
export function smtpMailer(url: string, options: { now?: () => number; timeoutMs?: number } = {}): Mailer {
  const settings = parseSmtpUrl(url);
  const connections = smtpConnections(settings, options.timeoutMs ?? REPLY_TIMEOUT_MS);
  const outages = breaker(options.now ?? Date.now);
  const limit = pLimit(MAX_CONNECTIONS);

  async function sendOver(connection: Connection, mail: ComposedMail, memory: Memory): Promise<Outcome> {
    const attempt = randomUUID();
    let isMarked = false;
    const foreign = [mail.from, ...mail.recipients].find((one) => /\P{ASCII}/u.test(one));
    if (foreign !== undefined && !takesUnicode(connection)) {
      connections.keep(connection);
      throw mistake(
        `The mail server cannot carry an address with accented or non-Latin letters, such as ${foreign}.`,
        "Check its spelling, ask for another address, or use a server that has SMTPUTF8.",
        { fix: "Check its spelling, or ask for another address." },
      );
    }
    const outcome = await transmit(connection, mail, {
      // One who is only put off would never get the mail if it went to the others now.
      goesOnWithout: (refusal) => classify(refusal, settings.server) instanceof ProblemError,
      async beforeDot() {
        isMarked = (await memory.remember(SENDING, () => attempt)) === attempt;
        if (!isMarked) throw interrupted();
      },
    });
    if (outcome.kind === "accepted") connections.keep(connection);
    if (outcome.kind === "failed" && isMarked) await memory.forget(SENDING);
    return outcome;
  }

  async function deliver(mail: ComposedMail, memory: Memory): Promise<Outcome> {
    const reused = connections.reuse();
    const outcome = reused && (await sendOver(reused, mail, memory));
    if (outcome && !wasDropped(outcome)) return outcome;
    return connections.open(mail.from).then(
      (connection) => sendOver(connection, mail, memory),
      (error: SmtpError) => ({ kind: "failed", error }),
    );
  }

  function failureOf({ kind, error }: Exclude<Outcome, { kind: "accepted" }>): Error {
    if (kind === "unknown") {
      // Counted, so that a server that always does this cannot put a whole run in doubt.
      outages.failed(
        new RetryableFailure(`The mail server ${settings.server} takes mails without answering.`),
      );
      return new DeliveryUnknown("the mail server got the whole mail but did not answer", { cause: error });
    }
    const failure = classify(error, settings.server);
    if (failure instanceof ProblemError || concernsRecipient(error)) {
      outages.succeeded();
      return failure;
    }
    return outages.failed(failure);
  }

  async function send(mail: Mail, memory: Memory): Promise<{ refused: string[] }> {
    const sent = memory.recall(SENT);
    if (sent !== undefined) return JSON.parse(sent);
    if (memory.recall(SENDING) !== undefined) throw interrupted();
    outages.check();

    const composed = await composeMail(mail, { defaultSender: settings.defaultSender, keepBcc: false });
    const outcome = await deliver(composed, memory);
    if (outcome.kind !== "accepted") throw failureOf(outcome);
    outages.succeeded();
    const result = { refused: outcome.refused };
    await memory.remember(SENT, () => JSON.stringify(result));
    return result;
  }

  return {
    send: (mail, memory) =>
      limit(() => send(mail, memory)).catch((failure) => {
        throw naming(recipientsOf(mail), failure);
      }),
    close() {
      // With one place left, it runs only after every mail before it.
      limit.concurrency = 1;
      return limit(() => connections.close());
    },
  };
}

/** Connects and logs in, and sends nothing. Throws why it could not. */
export async function trySmtpServer(url: string): Promise<void> {
  const settings = parseSmtpUrl(url);
  try {
    (await smtpConnections(settings, REPLY_TIMEOUT_MS).open()).close();
  } catch (error) {
    throw new ProblemError(problemsOf(classify(error as SmtpError, settings.server)), { cause: error });
  }
}
