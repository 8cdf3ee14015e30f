import { domainToASCII } from "node:url";
import type { Mailbox } from "../../../app/core/ports/mailer.ts";
import { type ConsoleWords, ProblemError } from "../../../schemas/problem.ts";
import { FALLBACK_SENDER, isAddress } from "../../mail/compose.ts";

export interface SmtpSettings {
  /** `host:port`, for messages. */
  server: string;
  login: { user: string; pass: string } | undefined;
  defaultSender: Mailbox;
  connection: {
    host: string;
    port: number;
    secure: boolean;
    requireTLS: boolean;
    ignoreTLS: boolean;
    tls: { rejectUnauthorized: boolean };
    name?: string;
  };
}

const OPTIONS = ["from", "name", "requireTLS", "ignoreTLS", "tls.rejectUnauthorized"];
const FORM =
  "Write it as smtp://user:password@host:587 or smtps://user:password@host:465. " +
  "In the user and password, write / ? # % as %2F %3F %23 %25.";

const UNCLEAR: ConsoleWords = {
  place: "",
  cause: "The mail server's settings cannot be used.",
  fix: "Check its name and port, the user, and the address to send from.",
  leadsTo: "account",
};

/** Never quotes the URL: where it is malformed, any part of it may be the password. */
function refuse(cause: string, fix = FORM): never {
  throw new ProblemError({ place: "SMTP URL", cause, fix, inConsole: UNCLEAR });
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return refuse("Its user or password holds a bare %.");
  }
}

function loginOf({ username, password }: URL): SmtpSettings["login"] {
  if (!username && !password) return undefined;
  if (!username || !password) refuse("It has only one of a user and a password.");
  return { user: decoded(username), pass: decoded(password) };
}

function senderOf(from: string | undefined, user = ""): Mailbox {
  if (from === undefined) return isAddress(user) ? { address: user } : FALLBACK_SENDER;
  return isAddress(from)
    ? { address: from }
    : refuse("Its from is no address.", "Write ?from=name@example.org.");
}

/** A machine without a full name would greet as [127.0.0.1], which Google's relay is reported to turn away. */
export const domainOf = (address: string): string | undefined =>
  address === FALLBACK_SENDER.address ? undefined : domainToASCII(address.replace(/.*@/, ""));

export function parseSmtpUrl(text: string): SmtpSettings {
  if (!/^\s*smtps?:\/\//i.test(text)) refuse("It does not start with smtp:// or smtps://.");
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url?.hostname || url.pathname.length > 1 || url.hash) refuse("Its host and port cannot be made out.");

  // A plus is part of an address here, not a space.
  const options = new URLSearchParams(url.search.replaceAll("+", "%2B"));
  if ([...options.keys()].some((option) => !OPTIONS.includes(option))) {
    refuse(
      "It has an unknown option.",
      `The options are ${OPTIONS.join(", ")}. In a password, write ? as %3F.`,
    );
  }
  function flag(option: string, otherwise: boolean): boolean {
    const value = options.get(option) ?? String(otherwise);
    if (value !== "true" && value !== "false")
      refuse(`Its ${option} is unclear.`, "Set it to true or false.");
    return value === "true";
  }

  const host = url.hostname.replace(/^\[|\]$/g, "").toLowerCase();
  const port = Number(url.port || (url.protocol === "smtps:" ? 465 : 587));
  // Nobody can listen in within one machine, and local servers make their own certificates.
  const isRemote = !/^(localhost|127(\.\d+){3}|::1)$/.test(host);
  const login = loginOf(url);
  const ignoreTLS = flag("ignoreTLS", false);
  const defaultSender = senderOf(options.get("from") ?? undefined, login?.user);
  const name = options.get("name") || domainOf(defaultSender.address);
  return {
    server: `${url.hostname}:${port}`,
    login,
    defaultSender,
    connection: {
      host,
      port,
      secure: url.protocol === "smtps:" || port === 465,
      requireTLS: flag("requireTLS", isRemote && login !== undefined && !ignoreTLS),
      ignoreTLS,
      tls: { rejectUnauthorized: flag("tls.rejectUnauthorized", isRemote) },
      ...(name && { name }),
    },
  };
}
