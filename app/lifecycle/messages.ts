import { describeInConsole } from "../../schemas/console-words.ts";
import { distinctProblems, type Problem } from "../../schemas/problem.ts";
import type { Entry, Status, Step } from "../../schemas/stored.ts";
import type { Reason } from "../core/failures.ts";

const reasonsOf = ({ verdict, held }: Entry, steps: readonly Step[]): readonly Partial<Reason>[] =>
  verdict ? [verdict] : held ? [held] : steps;

/** A reason that was stored as text alone is a problem without a place or a fix. */
export const problemsIn = ({ message, problems }: Partial<Reason>): Problem[] =>
  message ? (problems ?? [{ place: "", cause: message, fix: "" }]) : [];

/** Why an entry has failed, waits or was skipped. */
export const problemsOfEntry = (entry: Entry): Problem[] =>
  distinctProblems(reasonsOf(entry, Object.values(entry.steps)).flatMap(problemsIn));

/** Its `origin` is a person, and not where a record is. */
export const isByHand = ({ templateId, origin }: Entry): boolean =>
  !!templateId && !origin.startsWith("key ");

export function messageOf(
  entry: Entry,
  status: Status,
  steps: readonly Step[],
  awaiting: string | undefined,
  textOf = ({ message }: Partial<Reason>): string | undefined => message,
): string {
  const { origin, documents, isRequestSaved } = entry;
  if (status === "Success") return [...new Set(documents.flatMap(({ note }) => note ?? []))].join(" ");
  const reasons = [...new Set(reasonsOf(entry, steps).flatMap((reason) => textOf(reason) || []))].join(" ");
  if (status === "Waiting" && awaiting)
    return `Needs approval by ${awaiting}. ${isRequestSaved ? "The request was saved, not sent." : reasons}`.trim();
  return status === "Error" && !isByHand(entry) ? `${origin}: ${reasons}` : reasons;
}

/** An entry's `message`, in the console's words. */
export function consoleMessageOf(entry: Entry): string {
  const steps = Object.values(entry.steps);
  if (entry.documents.some(({ consoleNote }) => consoleNote) && entry.status === "Success") {
    const documents = entry.documents.map((one) => ({ ...one, note: one.consoleNote ?? one.note }));
    return messageOf({ ...entry, documents }, entry.status, steps, entry.awaiting);
  }
  return reasonsOf(entry, steps).some(({ problems }) => problems)
    ? messageOf(entry, entry.status, steps, entry.awaiting, (reason) => describeInConsole(problemsIn(reason)))
    : entry.message;
}

/** The verdict on an entry that is over because of `news`. It keeps what the entry said before. */
export function overtaken(entry: Entry, news: string): NonNullable<Entry["verdict"]> {
  const after = (before: string): string => (before ? `${news} Before that: ${before}` : news);
  const [message, cause] = [after(entry.message), after(consoleMessageOf(entry))];
  const problems = [{ place: "", cause: message, fix: "", inConsole: { cause } }];
  return { status: "Skipped", message, ...(cause !== message && { problems }) };
}
