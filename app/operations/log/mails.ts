import { ProblemError } from "../../../schemas/problem.ts";
import type { Entry } from "../../../schemas/stored.ts";
import type { PlannedEmail } from "../../../schemas/stored-entry.ts";
import { isRecord } from "../../../schemas/stored-entry.ts";
import { SENDING, SENT } from "../../core/ports/mailer.ts";
import { emailsOf } from "../../deliveries/email/compile.ts";
import { addressesOf, REFUSED } from "../../deliveries/email/receipts.ts";
import { earlierRecord } from "../../entries/earlier-values.ts";
import { keptFormat } from "../../entries/history.ts";
import type { IntakePorts } from "../../entries/ports.ts";
import { stepKey } from "../../entries/steps.ts";
import { mainFile, valuesOf } from "../../entries/values.ts";

export interface LoggedMail {
  /** One that is `saved` is in the outbox, and has reached nobody. */
  state: "sent" | "saved" | "waiting" | "failed" | "unknown";
  /** In UTC: when it went, or else when its entry last changed. */
  time: string;
  subject: string;
  to: string[];
  attachments: string[];
  /** Which of the entry's emails it is, from 1. */
  email: number;
  /** Among all its mails, those sent again included, from 0. */
  position: number;
}

export interface Particulars {
  mails: LoggedMail[];
}

/** They come from the record's answers, which the log itself does not hold. */
export async function particularsOf(
  ports: Pick<IntakePorts, "store" | "blobs" | "versions">,
  entry: Entry,
): Promise<Particulars> {
  const stored = isRecord(entry) ? await ports.store.get("records", entry.id) : undefined;
  const workflow = stored && (await unlessFaulty(() => ports.versions.get(entry.versionId)));
  const record = workflow && (await earlierRecord(ports, entry, stored, workflow.version));
  const values = workflow && record && valuesOf(entry, record, workflow);
  const mails: LoggedMail[] = [];
  for (const [index, planned] of entry.emails.entries()) {
    const { versionId } = planned;
    const sentBy = versionId ? await unlessFaulty(() => ports.versions.get(versionId)) : workflow;
    const email = sentBy && emailsOf(sentBy).find(({ id }) => id === planned.id);
    const meant =
      planned.recipients ??
      (planned.to ? [planned.to] : (planned.only ?? (email && addressesOf(email, values)) ?? []));
    const secrets = workflow?.secrets ?? sentBy?.secrets;
    const subject =
      email &&
      values &&
      (await unlessFaulty(
        async () => secrets?.renderConcealed(email.subject, values) ?? email.subject(values),
      ));
    const common = {
      position: index,
      time: new Date(planned.at ?? entry.changedAt ?? entry.takenAt).toISOString(),
      subject: subject ?? "",
      attachments:
        email?.attach.flatMap((one) => (typeof one === "string" ? attachedName(entry, one) : one.fileName)) ??
        [],
      email: [...new Set(entry.emails.map(({ id }) => id))].indexOf(planned.id) + 1,
    };
    for (const { state, to } of statesOf(entry, planned, index, meant)) mails.push({ state, to, ...common });
  }
  return { mails };
}

const unlessFaulty = <T>(work: () => Promise<T>): Promise<T | undefined> =>
  work().catch((error) => (error instanceof ProblemError ? undefined : Promise.reject(error)));

function attachedName({ documents }: Entry, id: string): string[] {
  const document = documents.find((one) => one.id === id);
  const file = document && mainFile(document.files);
  return file ? [`${document.name}.${keptFormat(document, file.format)}`] : [];
}

function statesOf(
  { steps, verdict }: Entry,
  planned: PlannedEmail,
  index: number,
  to: string[],
): Pick<LoggedMail, "state" | "to">[] {
  if (planned.isInherited) return [];
  if (planned.recipients) return [{ state: planned.isSaved ? "saved" : "sent", to }];
  const { state, memory = {}, isDeliveryUnknown } = steps[stepKey("email", index)] ?? {};
  if (memory[SENT] !== undefined) {
    const refused: string[] = JSON.parse(memory[REFUSED] ?? "[]");
    const others = to.filter((address) => !refused.some((one) => one.toLowerCase() === address));
    return [
      { state: "sent", to: others },
      ...(refused.length > 0 ? [{ state: "failed" as const, to: refused }] : []),
    ];
  }
  const hasEnded = !!verdict || state === "done" || state === "failed";
  if (isDeliveryUnknown || (hasEnded && memory[SENDING] !== undefined)) return [{ state: "unknown", to }];
  if (state === "done" || state === "failed") return [{ state: "failed", to }];
  // A verdict has called it off.
  return verdict ? [] : [{ state: "waiting", to }];
}
