import { quoteName } from "../../engine/language/names.ts";
import { readMailboxes } from "../../engine/text/addresses.ts";
import type { Problem } from "../../schemas/problem.ts";
import { ProblemError } from "../../schemas/problem.ts";
import type { Entry } from "../../schemas/stored.ts";
import type { PlannedEmail } from "../../schemas/stored-entry.ts";
import type { Reader } from "../core/ports/store.ts";
import { requireAllowed } from "../core/recipient-domains.ts";
import type { Ports, StorePorts } from "../entries/ports.ts";
import { isDone, isFinal, stepName } from "../entries/steps.ts";
import { readied } from "../lifecycle/reclaim.ts";
import { NO_SUCH_ENTRY, namedEntries } from "./named.ts";
export interface Resending {
  /** In place of its recipients. */
  to?: string | undefined;
  /** One of the entry's emails, from 1. Without it, all of them. */
  email?: number | undefined;
  warn?: ((warning: Problem) => void) | undefined;
}

/** Its emails, each once, in the workflow's order. */
export const distinctEmails = ({ emails }: Entry): PlannedEmail[] =>
  emails.filter(({ id }, index) => emails.findIndex((other) => other.id === id) === index);

/** Why its mail cannot be sent again, if so. */
export function obstacleToResend(entry: Entry | undefined): Omit<Problem, "place"> | undefined {
  if (!entry) return NO_SUCH_ENTRY;
  const { status, verdict, emails, documents, erasedAt, replacedBy } = entry;
  if (!isFinal(entry))
    return {
      cause: `The entry is still ${status}.`,
      fix: "Let it finish first. If its address is wrong, correct that in its row.",
    };
  if (erasedAt || verdict || emails.length === 0)
    return {
      cause: "The entry has no mail to send again.",
      fix: replacedBy
        ? `A newer entry has taken its place. Choose that one, ${replacedBy}.`
        : "Choose the record's latest entry that had one.",
      inConsole: replacedBy ? { fix: "A newer entry has taken its place. Open that one." } : undefined,
    };
  if (documents.some((_, index) => !isDone(entry, "export", index)))
    return { cause: "The entry's documents were not all made.", fix: "Retry it." };
  return undefined;
}

/** Has entries' mails sent again, with the files that they had, and gives their workflows. Throws, and changes nothing, if one cannot be. */
export async function resend(
  ports: StorePorts & Pick<Ports, "observe" | "recipientDomains">,
  ids: readonly string[],
  { to: written, email, warn }: Resending,
): Promise<string[]> {
  const to = written === undefined ? undefined : readMailboxes(written);
  if (written !== undefined && to?.length !== 1)
    throw new ProblemError({
      place: "",
      cause: `${quoteName(written)} is not one email address.`,
      fix: "Correct it.",
    });

  requireAllowed(ports.recipientDomains, to?.map(({ address }) => address) ?? []);
  const entries = await ports.store.transact(async (transaction) => {
    const stored = await namedEntries(
      transaction,
      ids,
      (entry) => obstacleToResend(entry) ?? unclearChoice(entry as Entry, !!to, email),
    );
    const again = stored.map((entry) => withMailsAgain(entry, to?.[0]?.address, email, ports.clock.now()));
    for (const entry of again) transaction.set("generations", entry.id, entry);
    return again;
  });
  for (const entry of entries) {
    ports.observe(entry);
    const newest = await newestAfter(ports.store, entry);
    if (newest)
      warn?.({
        place: entry.id,
        cause: `A newer entry, ${newest}, has taken its place. This one sends its own, earlier files.`,
        fix: `To send the present ones, resend ${newest}.`,
        inConsole: {
          place: entry.origin,
          cause: "A newer entry has taken its place. This one sends its own, earlier files.",
          fix: "To send the present ones, open that entry.",
        },
      });
  }
  return [...new Set(entries.map(({ workflowId }) => workflowId))];
}

async function newestAfter(store: Reader, { replacedBy }: Entry): Promise<string | undefined> {
  const newer = replacedBy && (await store.get("generations", replacedBy));
  return newer ? ((await newestAfter(store, newer)) ?? newer.id) : undefined;
}

/** A note for the office must not go to a customer along with the invoice. */
function unclearChoice(
  entry: Entry,
  isRedirected: boolean,
  email: number | undefined,
): Omit<Problem, "place"> | undefined {
  const { length } = distinctEmails(entry);
  if (
    email === undefined
      ? !isRedirected || length === 1
      : Number.isInteger(email) && email >= 1 && email <= length
  )
    return undefined;
  return {
    cause: `The entry has ${length} email${length === 1 ? "" : "s"}, and it is not clear which is meant.`,
    fix: `Give --email with a number from 1 to ${length}.`,
    inConsole: { fix: "Choose one." },
  };
}

function withMailsAgain(entry: Entry, to: string | undefined, email: number | undefined, now: number): Entry {
  const chosen = distinctEmails(entry).filter((_, index) => email === undefined || index + 1 === email);
  const steps = { ...entry.steps };
  // An attempt that failed is no longer owed.
  for (const [key, step] of Object.entries(steps)) {
    const isSuperseded =
      stepName(step) === "email" && chosen.some(({ id }) => id === entry.emails[step.index]?.id);
    if (isSuperseded && step.state === "failed")
      steps[key] = {
        ...step,
        state: "done",
        message: undefined,
        problems: undefined,
        isDeliveryUnknown: undefined,
      };
  }
  const emails = [...entry.emails, ...chosen.map(({ id, needs, links }) => ({ id, needs, links, to }))];
  return readied({ ...entry, steps, emails }, now, () => false);
}
