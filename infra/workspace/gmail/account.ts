import { WaitFailure } from "../../../app/core/failures.ts";
import type { MailAccount } from "../../../app/deliveries/email/quota.ts";
import { fixAt, type Problem, ProblemError } from "../../../schemas/problem.ts";
import { isRefusal } from "../client/errors.ts";
import type { Google } from "../client/google.ts";
import { callGmail, ME } from "./client.ts";

const accounts = new WeakMap<Google, Promise<MailAccount>>();

/** Asks Google once, unless that fails. */
export function gmailAccount(google: Google): Promise<MailAccount> {
  const account = accounts.get(google) ?? readAccount(google);
  accounts.set(google, account);
  return account;
}

async function readAccount(google: Google): Promise<MailAccount> {
  try {
    const profile = await callGmail(google, "getProfile", (users, options) => users.getProfile(ME, options));
    const address = profile.emailAddress ?? "";
    return { address, isConsumer: /@(?:gmail|googlemail)\.com$/i.test(address) };
  } catch (error) {
    accounts.delete(google);
    if (!isRefusal(error)) throw error;
    const problem = {
      place: "",
      cause: `The signed-in account has no Gmail mailbox to send from. ${error.problems[0]?.cause}`,
      fix: "Sign in as a person who has Gmail, let a service account act as one, or send with --smtp.",
      inConsole: {
        cause: "The signed-in account has no Gmail mailbox to send from.",
        fix: "Under Account, sign in as a person who has Gmail, or set up a mail server.",
        leadsTo: "account" as const,
      },
    };
    throw new ProblemError(problem, { cause: error });
  }
}

/** Why Gmail would not send from `address`. Undefined also where the sign-in may not list the aliases. */
export async function senderObstacle(
  google: Google,
  address: string,
): Promise<Omit<Problem, "place"> | undefined> {
  const isIt = (other: string | null | undefined): boolean => other?.toLowerCase() === address.toLowerCase();
  const account = await gmailAccount(google);
  if (isIt(account.address)) return undefined;
  const listed = await callGmail(google, "settings.sendAs.list", (users, options) =>
    users.settings.sendAs.list(ME, options),
  ).catch((error) => (error instanceof WaitFailure || isRefusal(error) ? undefined : Promise.reject(error)));
  if (!listed) return undefined;
  const alias = listed.sendAs?.find(({ sendAsEmail }) => isIt(sendAsEmail));
  if (alias && alias.verificationStatus !== "pending") return undefined;
  const outcome = `so Gmail would send from ${account.address} instead, or refuse.`;
  return alias
    ? {
        cause: `The alias ${address} is not confirmed yet, ${outcome}`,
        fix: "Follow the link in the mail that Gmail sent to that address.",
      }
    : {
        cause: `${address} is no alias of the signed-in account, ${outcome}`,
        fix: 'Add it in Gmail\'s settings, under Accounts and "Send mail as", or use replyTo instead of from.',
        inConsole: fixAt(
          "emails.*.replyTo",
          (label) =>
            `Add it in Gmail's settings, under Accounts and "Send mail as", or put it under ${label} instead.`,
        ),
      };
}
