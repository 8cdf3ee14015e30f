import { type Problem, ProblemError } from "../../schemas/problem.ts";
import type { Decision, Entry } from "../../schemas/stored.ts";
import { isRecord, type RecordEntry } from "../../schemas/stored-entry.ts";
import { type Actor, Forbidden, mayAdminister, mayEdit } from "../core/access.ts";
import { inFittingBatches } from "../core/fitting-batches.ts";
import type { Reader, Transaction } from "../core/ports/store.ts";
import type { Ports, StorePorts } from "../entries/ports.ts";
import { withoutRequest } from "../features/approval/state.ts";
import { acceptChange, isHeldChange } from "../intake/held-changes.ts";
import { allHeld, backlogged } from "../lifecycle/holds.ts";
import { next } from "../lifecycle/next.ts";
import { readied } from "../lifecycle/reclaim.ts";
import { listed } from "../workflows/roster.ts";
import { atEntry } from "./named.ts";

const MAX_REASON_LENGTH = 400;

export interface Ruling {
  decision: "approve" | "reject";
  /** How a held change is approved. Unless it is said, one that is named is a correction. */
  change?: "correction" | "new" | undefined;
  reason?: string | undefined;
}

const waitsOn = ({ held, awaiting }: Entry): Decision["on"] | undefined =>
  awaiting ? "approval" : held?.kind;

/**
 * A person's decision on entries that wait for one. Gives their workflows. Throws, and changes nothing, if one
 * does not wait, or is not theirs to decide. `held` leaves out what awaits an approver: a signature is for a
 * document that someone has read, and not for whatever has come in meanwhile.
 */
export async function decide(
  ports: StorePorts & Pick<Ports, "observe">,
  actor: Actor,
  chosen: readonly string[] | "held",
  ruling: Ruling,
): Promise<string[]> {
  const { store, clock } = ports;
  const outcome = ruling.decision === "approve" ? "approved" : "rejected";
  const reason = reasonIn(ruling);
  const entries =
    chosen === "held"
      ? (await allHeld(store)).filter((entry) => isMeant(entry, ruling))
      : await named(ports, [...new Set(chosen)]);
  await requireDecider(store, actor, entries);
  await inFittingBatches(entries, async (batch) => {
    const decided = await store.transact(async (transaction) => {
      const changed: Entry[] = [];
      const current = await transaction.getMany(
        "generations",
        batch.map(({ id }) => id),
      );
      for (const [index, seen] of batch.entries()) {
        const stored = current[index];
        const on = stored && waitsOn(stored);
        if (!isRecord(stored) || !on || on !== waitsOn(seen) || stored.awaiting !== seen.awaiting) {
          if (chosen === "held") continue;
          // Another decision or an edit came first, and this person must not think that theirs holds.
          throw new ProblemError(undecidable(seen.id, stored));
        }
        const decision = { on, outcome, by: actor.address, at: clock.now(), reason } as const;
        const entry = await after(decision, stored, transaction, ruling.change === "new");
        transaction.set("generations", entry.id, entry);
        changed.push(entry);
      }
      return changed;
    });
    for (const entry of decided) ports.observe(entry);
  });
  return [...new Set(entries.map(({ workflowId }) => workflowId))];
}

/** Releasing all that a limit holds must not replace last term's documents along the way. */
export const isMeant = (entry: Entry, { change }: Ruling): boolean =>
  !!entry.held && !!change === isHeldChange(entry);

/** Those who work on a workflow release what it holds, but cannot sign in its approver's place. */
async function requireDecider(store: Reader, actor: Actor, entries: readonly Entry[]): Promise<void> {
  if (mayAdminister(actor)) return;
  const edited = new Set<string>();
  for (const workflowId of new Set(entries.map(({ workflowId }) => workflowId))) {
    const team = await listed(store, workflowId);
    if (team && mayEdit(actor, team)) edited.add(workflowId);
  }
  for (const { id, awaiting, workflowId } of entries) {
    if (awaiting ? awaiting === actor.address : edited.has(workflowId)) continue;
    throw new Forbidden(
      actor,
      `decide entry ${id}`,
      `${awaiting ? "its approver" : "its owner"} or an admin`,
    );
  }
}

function reasonIn({ reason: written = "" }: Ruling): string | undefined {
  const reason = written.replace(/[\s\p{Cc}]+/gu, " ").trim();
  if (reason.length <= MAX_REASON_LENGTH) return reason || undefined;
  throw new ProblemError({
    place: "",
    cause: `The reason is longer than the limit of ${MAX_REASON_LENGTH} characters.`,
    fix: "Shorten it.",
  });
}

async function named({ store }: StorePorts, ids: readonly string[]): Promise<Entry[]> {
  const entries = await store.getMany("generations", ids);
  const problems = ids.flatMap((id, index) => {
    const entry = entries[index];
    return entry && waitsOn(entry) ? [] : undecidable(id, entry);
  });
  if (problems.length > 0) throw new ProblemError(problems);
  return entries as Entry[];
}

function undecidable(place: string, entry: Entry | undefined): Problem {
  const fix = "Look in the log for what is Waiting.";
  if (!entry) return { ...atEntry(place, entry), cause: "The log has no entry with this id.", fix };
  const last = entry.decisions?.at(-1);
  const why = entry.verdict?.message ?? (last && `It was ${last.outcome} by ${last.by}.`);
  return {
    ...atEntry(place, entry),
    cause: `The entry is not held, but ${entry.status}.${why ? ` ${why}` : ""}`,
    fix,
  };
}

async function after(
  decision: Decision,
  stored: RecordEntry,
  transaction: Transaction,
  asNew: boolean,
): Promise<Entry> {
  const { on, outcome, by, at, reason } = decision;
  const decided = { ...stored, decisions: [...(stored.decisions ?? []), decision] };
  if (outcome === "rejected") {
    const message = `Rejected by ${by}${reason ? `: ${reason}` : "."}`;
    return next({ ...decided, held: undefined, verdict: { status: "Skipped", message } }, at).entry;
  }
  if (on === "change") return acceptChange(transaction, decided, { asNew, now: at });
  if (on !== "approval")
    return next({ ...(await backlogged(decided, transaction)), isApproved: true }, at).entry;
  return readied(withoutRequest(decided), at, () => false);
}
