import type { Entry } from "../../../schemas/stored.ts";
import { idOf } from "../../core/hash.ts";
import { hasMailInDoubt } from "../../operations/retry.ts";
import { isRetriable } from "../log/views.ts";

/** What a person can do about an entry, the most pressing first. */
export const KINDS = [
  /** Awaits the actor's approval. */
  "approval",
  /** Its mail may have been delivered. */
  "doubt",
  "failed",
  /** Its row must be corrected. */
  "faulty",
  /** It failed, and its row has since changed or left the file. */
  "orphaned",
  "waiting",
  "change",
  "held",
  "saved",
  /** Awaits someone else's approval. */
  "awaited",
  "aside",
] as const;
export type Kind = (typeof KINDS)[number];

/** The others are only shown. */
export const needsActor = (kind: Kind): boolean => kind !== "awaited" && kind !== "aside";

/** Of an entry that has failed or waits. */
export function kindOf(entry: Entry): Kind {
  const { status, putAside, held, awaiting, steps, isOrphaned } = entry;
  if (held) return held.kind === "change" ? "change" : "held";
  if (status === "Waiting")
    return awaiting && !Object.values(steps).some(({ state }) => state === "waiting") ? "awaited" : "waiting";
  if (putAside) return "aside";
  if (hasMailInDoubt(entry)) return "doubt";
  if (isOrphaned) return "orphaned";
  return isRetriable(entry) ? "failed" : "faulty";
}

/** Why it is of that kind, without the row's place. */
export function reasonOf({ verdict, held, steps }: Entry, kind: Kind): string {
  if (kind === "approval" || kind === "awaited" || kind === "saved") return "";
  const state = kind === "waiting" ? "waiting" : "failed";
  const stopped = Object.values(steps).flatMap((step) => (step.state === state && step.message) || []);
  return verdict?.message ?? held?.message ?? [...new Set(stopped)].join(" ");
}

/** What differs from one record to the next: quoted values, a server's reply, addresses and numbers. */
const PARTICULARS = /"[^"]*"|“[^”]*”|\([^()]*\)|(?:[^\s@]{1,100}@\S+ ?)+|\d+/g;

/** What the reasons of all records with one cause have in common. */
function patternOf(entry: Entry, reason: string): string {
  const names = entry.documents.map(({ name }) => name);
  return names.reduce(
    // As a whole word, or a document called "A" would change every sentence.
    (text, name) =>
      text.replaceAll(` ${name}.`, " .").replaceAll(` ${name} `, "  ").replaceAll(`/${name}.`, "/."),
    ` ${reason}`.replace(PARTICULARS, ""),
  );
}

/** Equal for entries that one remedy serves. A wait is for a service, which all workflows share. */
export function causeOf(entry: Entry, kind: Kind): string {
  if (kind === "approval" || kind === "aside") return kind;
  const reason = reasonOf(entry, kind);
  const isByPattern = kind === "failed" || kind === "faulty" || kind === "waiting";
  const detail = isByPattern
    ? patternOf(entry, reason)
    : (entry.held?.message ?? (kind === "awaited" && entry.awaiting));
  return `${kind}-${idOf(kind === "waiting" ? "" : entry.workflowId, detail).slice(0, 16)}`;
}

export const kindIn = (cause: string): Kind | undefined => KINDS.find((kind) => kind === cause.split("-")[0]);
