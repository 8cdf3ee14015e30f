import { RetryableFailure, WaitFailure } from "../../../app/core/failures.ts";
import {
  type Advice,
  type ConsoleWords,
  fixAt,
  type Problem,
  ProblemError,
  reworded,
} from "../../../schemas/problem.ts";

/** What nodemailer says went wrong. Without a `responseCode`, the server gave no answer. */
export interface SmtpError extends Error {
  code?: string | undefined;
  command?: string | undefined;
  response?: string | undefined;
  recipient?: string | undefined;
  responseCode?: number | undefined;
}

const MINUTE = 60_000;
const WAITS = { rate: MINUTE, greylist: 5 * MINUTE, setUp: 5 * MINUTE, quota: 60 * MINUTE };

// No status code means "quota" everywhere, so the words count too.
const QUOTA =
  /quota|\b5\.4\.5\b|\b(daily|hourly|sending|send|message|relay) limit|\blimit (exceeded|reached)/i;
const RATE = /\brate\b|ratelimit|throttl|too many (messages|e?-?mails)/i;
const TOO_LARGE = /\b[45]\.(3\.4|2\.3)\b|\bsize\b|too (large|big)/i;
const TOO_MANY_RECIPIENTS = /\b[45]\.5\.3\b|too many recipients/i;
const LOGIN_NEEDED = /authentication (is )?required|not authenticated/i;
const GREYLISTED = /gr[ae]y-?list/i;
const OF_RECIPIENT = /mailbox|inbox|gr[ae]y-?list|\b[45]\.2\.[12]\b/i;
const OF_SENDER =
  /\bsend(er|ing)?\b|\bout(going|bound)|\b(dai|hour)ly|per (day|hour)|\b5\.4\.5\b|relay limit|authenticat|\brate\b|ratelimit|throttl|too many/i;
const ENCRYPTION = /certificate|\bSSL\b|STARTTLS/i;

const quoted = (error: SmtpError): string =>
  (error.response ?? error.message).replace(/\s+/g, " ").trim().slice(0, 300);

/** What the server said, without its numbers. Where it gave no answer, there is only the network's code. */
function spoken({ response = "" }: SmtpError): string {
  const words = response
    .replace(/^\d{3}[ -]?(?:#?\d\.\d+\.\d+)?/gm, "")
    .replace(/\s+/g, " ")
    .trim()
    .slice(0, 300);
  return words && ` It says: “${words}”.`;
}

const atAccount = (fix: string): ConsoleWords => ({ fix, leadsTo: "account" });

/** Without the addresses that it echoes, which a stranger may have chosen to read like a quota. */
const wordsOf = (error: SmtpError): string => quoted(error).replace(/<[^>]*>|\S+@\S+/g, "");

/** Servers also answer a recipient's address with what they hold against the sender, and a mail's end with a full mailbox. */
export function concernsRecipient(error: SmtpError): boolean {
  const words = wordsOf(error);
  if (!error.responseCode || error.responseCode === 421) return false;
  return OF_RECIPIENT.test(words) || (error.command === "RCPT TO" && !OF_SENDER.test(words));
}

function isPutOff(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return Math.floor(((error as SmtpError).responseCode ?? 0) / 100) === 4 || isPutOff(error.cause);
}

/** Adds whose mail a "try later" has put off. Not in `classify`, whose failure an outage passes on to other mails. */
export function naming(recipients: readonly string[], failure: unknown): unknown {
  const isLater = failure instanceof WaitFailure || failure instanceof RetryableFailure;
  if (!isLater || !isPutOff(failure)) return failure;
  const why = reworded(
    failure.problem,
    "cause",
    (cause) => `The mail to ${recipients.join(", ")} has not left. ${cause}`,
  );
  return failure instanceof WaitFailure
    ? new WaitFailure(why, { waitMs: failure.waitMs, cause: failure })
    : new RetryableFailure(why, { notBeforeMs: failure.notBeforeMs, cause: failure });
}

/** The kind of failure for a mail that certainly was not taken. */
export function classify(error: SmtpError, server: string): RetryableFailure | WaitFailure | ProblemError {
  const { code, command, responseCode = 0 } = error;
  const words = wordsOf(error);
  const isTemporary = responseCode >= 400 && responseCode < 500;
  const told = (what: string, advice: string | Advice): Problem => {
    const { fix, inConsole } = typeof advice === "string" ? { fix: advice, inConsole: {} } : advice;
    return {
      place: "",
      cause: `The mail server ${what} (${quoted(error)}).`,
      fix,
      inConsole: { ...inConsole, cause: `The mail server ${what}.${spoken(error)}` },
    };
  };
  const wait = (kind: keyof typeof WAITS, what: string, advice: string | Advice) =>
    new WaitFailure(told(`${server} ${what}`, advice), { waitMs: WAITS[kind], cause: error });
  const refused = (what: string, advice: string | Advice) =>
    new ProblemError(told(`refused ${what}`, advice), { cause: error });

  if (TOO_MANY_RECIPIENTS.test(words)) return refused("so many recipients", "Send to fewer at a time.");
  if (!isTemporary && TOO_LARGE.test(words))
    return refused("the mail's size", "Attach fewer or smaller files.");
  if (isTemporary && GREYLISTED.test(words))
    return wait(
      "greylist",
      `puts off a first mail to ${error.recipient ?? "this address"}`,
      "The mail will go later.",
    );
  if (responseCode && !concernsRecipient(error)) {
    if (RATE.test(words)) return wait("rate", "asks for a slower pace", "The mail will go later.");
    if (QUOTA.test(words))
      return wait("quota", "says its quota is spent", "The mail will go once it is renewed.");
  }
  if (isTemporary) {
    return new RetryableFailure(
      told(`${server} asks to try ${error.recipient ? `${error.recipient} ` : ""}later`, ""),
      { cause: error },
    );
  }
  if (code === "EAUTH" || responseCode === 530 || LOGIN_NEEDED.test(words)) {
    return wait("setUp", "wants a valid login", {
      fix: "Correct the user and password in the SMTP URL.",
      inConsole: atAccount("Correct the user and password under Account."),
    });
  }
  if (responseCode ? command === "STARTTLS" : ENCRYPTION.test(words)) {
    return wait("setUp", "gave no secure connection", {
      fix: "Check its certificate, and that the URL has smtps:// for port 465 and smtp:// for others.",
      inConsole: atAccount("Check its name and port under Account."),
    });
  }
  if (!responseCode) {
    const advice = {
      fix: "Check the SMTP URL and the network.",
      inConsole: atAccount("Check the network, and its name and port under Account."),
    };
    return new RetryableFailure(told(`${server} cannot be reached`, advice), { cause: error });
  }
  if (concernsRecipient(error) && (QUOTA.test(words) || /full/i.test(words)))
    return refused("the recipient", "Retry once their mailbox has room, or send it to another address.");
  if (command === "RCPT TO") return refused("the recipient", "Correct the address.");
  if (command === "MAIL FROM")
    return refused("the sender", {
      fix: "Set from to an address that this login may use.",
      inConsole: fixAt("emails.*.from", (label) => `Set ${label} to an address that this login may use.`),
    });
  if (command === "DATA") return refused("the mail", "Change what it objects to, then retry.");
  return wait("setUp", "turned the connection down", "Ask its administrator to allow this machine.");
}
