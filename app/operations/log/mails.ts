import { isAddress } from "../../../engine/text/addresses.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import type { Entry } from "../../../schemas/stored.ts";
import type { PlannedEmail } from "../../../schemas/stored-entry.ts";
import { isRecord } from "../../../schemas/stored-entry.ts";
import type { Fields } from "../../../schemas/value.ts";
import { SENDING, SENT } from "../../core/ports/mailer.ts";
import { emailsOf } from "../../deliveries/email/compile.ts";
import { addressesOf, REFUSED } from "../../deliveries/email/receipts.ts";
import { earlierRecord } from "../../entries/earlier-values.ts";
import { keptFormat } from "../../entries/history.ts";
import type { IntakePorts } from "../../entries/ports.ts";
import { stepKey } from "../../entries/steps.ts";
import { mainFile, valuesOf } from "../../entries/values.ts";
import type { CompiledWorkflow } from "../../entries/workflow.ts";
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
}

export interface Particulars {
  /** What a person knows the record by. */
  label: string;
  mails: LoggedMail[];
}

/** Both come from the record's answers, which the log itself does not hold. */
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
    const email = workflow && emailsOf(workflow).find(({ id }) => id === planned.id);
    const meant =
      planned.recipients ??
      (planned.to ? [planned.to] : (planned.only ?? (email && addressesOf(email, values)) ?? []));
    const subject =
      email &&
      values &&
      (await unlessFaulty(
        async () => workflow.secrets?.renderConcealed(email.subject, values) ?? email.subject(values),
      ));
    const common = {
      time: new Date(planned.at ?? entry.changedAt ?? entry.takenAt).toISOString(),
      subject: subject ?? "",
      attachments:
        email?.attach.flatMap((one) => (typeof one === "string" ? attachedName(entry, one) : one.fileName)) ??
        [],
      email: [...new Set(entry.emails.map(({ id }) => id))].indexOf(planned.id) + 1,
    };
    for (const { state, to } of statesOf(entry, planned, index, meant)) mails.push({ state, to, ...common });
  }
  return {
    label:
      (workflow && record && labelOf(record.fields, workflow)) || entry.documents[0]?.name || entry.origin,
    mails,
  };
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

const NAME = /name|nom|naam|navn|namn|nimi|imi[eę]|имя|名/i;

/** Its names or, failing those, the first words that its workflow uses. */
function labelOf(fields: Fields, { uses, version, secrets }: CompiledWorkflow): string {
  const words = [...fields].filter(
    ([name, { text, typed }]) =>
      !secrets?.has(name) &&
      !typed &&
      /\p{L}{2}/u.test(text) &&
      text.length <= 100 &&
      !isAddress(text.trim()),
  );
  const used = words.filter(([name]) => uses.has(name));
  const names = (used.length > 0 ? used : words).filter(([name]) => NAME.test(name)).slice(0, 2);
  const texts = (names.length > 0 ? names : used.slice(0, 1)).map(([, { text }]) =>
    text.replace(/\s+/g, " ").trim(),
  );
  return texts.join(" ") || (fields.get(version.emailField ?? "")?.text.trim() ?? "");
}
