import { faultAt, type Problem } from "../../schemas/problem.ts";
import type { Entry, Status, Step } from "../../schemas/stored.ts";
import { isRecord, isRequest } from "../../schemas/stored-entry.ts";
import { workBlobs } from "../core/blob-keys.ts";
import { idOf } from "../core/hash.ts";
import { allMatches } from "../core/paging.ts";
import { transactWithNames } from "../entries/names.ts";
import type { RoutePorts } from "../entries/ports.ts";
import { isFinal } from "../entries/steps.ts";
import { isApproverAsked } from "../features/approval/state.ts";
import { lookUpAgain } from "../intake/look-up-again.ts";
import { backlogged } from "../lifecycle/holds.ts";
import { readied } from "../lifecycle/reclaim.ts";
import type { Renewal } from "../workflows/renew.ts";
import { adopt, unfiledDocuments } from "./adopt.ts";
import { atEntry, NO_SUCH_ENTRY, namedEntries } from "./named.ts";

/**
 * Entries by id, or all that failed or are unfinished, or all that matched no condition, or those `among` some that
 * can be retried. Only the first sends a mail in doubt again.
 */
export type Chosen = readonly string[] | "failed" | "skipped" | { among: readonly string[] };

const STATUSES: Record<string, Status[]> = { failed: ["Error", "Waiting", "Running"], skipped: ["Skipped"] };

/** Makes the unfinished steps of entries due, and gives their workflows. */
export async function retry(
  ports: RoutePorts,
  chosen: Chosen,
  renewal: Renewal,
  warn: (leftAlone: Problem) => void,
  {
    hasRivals = false,
    reread,
  }: { hasRivals?: boolean; reread?(failed: readonly Entry[]): Promise<void> } = {},
): Promise<string[]> {
  // Where others work, a running entry is theirs: taking its lease would put a mail in doubt.
  const isTaken = ({ status }: Entry): boolean => hasRivals && status === "Running";
  const isNamed = typeof chosen !== "string" && !("among" in chosen);
  const isChosen = (step: Step): boolean => step.state !== "done" && (isNamed || !step.isDeliveryUnknown);
  const entries = isNamed
    ? await namedEntries(ports.store, chosen, obstacleTo)
    : typeof chosen === "string"
      ? await inBulk(ports, chosen, warn)
      : (await ports.store.getMany("generations", chosen.among)).flatMap((one) =>
          one && !obstacleTo(one) ? one : [],
        );
  for (const entry of isNamed ? entries.filter(isTaken) : [])
    warn({
      ...atEntry(entry.id, entry),
      cause: "The entry is at work, and was left alone.",
      fix: "Retry it if it fails.",
    });
  // One whose row has been corrected is replaced by this, and is then no longer revived.
  await reread?.(entries.filter(({ status }) => status === "Error"));
  const revivable = entries
    .filter((entry) => !isTaken(entry))
    .filter(
      ({ verdict, backlogPlace, steps }) =>
        verdict || isNamed || backlogPlace !== undefined || Object.values(steps).some(isChosen),
    );
  for (const entry of revivable) await revive(ports, entry, renewal, { isChosen, isTaken });
  return [...new Set(revivable.map(({ workflowId }) => workflowId))];
}

/** Oldest first. */
async function inBulk(
  { store }: RoutePorts,
  chosen: string,
  warn: (leftAlone: Problem) => void,
): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (const status of STATUSES[chosen] ?? [])
    entries.push(...(await allMatches(store, "inStatus", { where: { status } })).reverse());
  return entries.filter((entry) => {
    if (isRequest(entry)) return false;
    const orphan = {
      cause: "Its row has since been changed or removed.",
      fix: "To make it anyway, retry it by its id.",
      inConsole: { fix: "To make it anyway, open its entry and retry it there." },
    };
    const obstacle = entry.isOrphaned ? orphan : obstacleTo(entry);
    if (obstacle && entry.status === "Error") warn(faultAt(atEntry(entry.id, entry), obstacle));
    if (hasMailInDoubt(entry) && !obstacle) {
      const cause = "Its mail may have been delivered, so it is not sent again.";
      warn({
        place: entry.id,
        cause,
        fix: "If it did not arrive, retry this entry by its id.",
        inConsole: { place: entry.origin, fix: "If it did not arrive, open its entry and send it again." },
      });
    }
    return !obstacle;
  });
}

export const hasMailInDoubt = ({ steps }: Entry): boolean =>
  Object.values(steps).some((step) => step.isDeliveryUnknown);

/** Why it cannot be retried, if so. */
export function obstacleTo(entry: Entry | undefined): Omit<Problem, "place"> | undefined {
  if (!entry) return NO_SUCH_ENTRY;
  if (entry.replacedBy !== undefined && entry.status !== "Error" && isFinal(entry))
    return {
      cause: "A later revision has taken its place.",
      fix: `See that one, ${entry.replacedBy}.`,
      inConsole: { fix: "Open that one." },
    };
  const { status, verdict, origin } = entry;
  if (isRequest(entry))
    return { cause: "The entry is of the API, which keeps no request.", fix: "Send the request again." };
  if (verdict?.canRetry) return undefined;
  if (entry.held || isApproverAsked(entry))
    return { cause: "The entry is held for a person.", fix: "Approve or reject it." };
  if (status === "Success" || status === "Skipped") {
    return {
      cause: `The entry is finished, as ${status}.`,
      fix: "There is nothing to retry. Its mail can be sent again, and its documents made again.",
    };
  }
  return verdict
    ? { cause: `The fault is in ${origin}.`, fix: "Correct the row, and run again." }
    : undefined;
}

async function revive(
  ports: RoutePorts,
  entry: Entry,
  renewal: Renewal,
  { isChosen, isTaken }: { isChosen(step: Step): boolean; isTaken(entry: Entry): boolean },
): Promise<void> {
  const { id, versionId } = entry;
  const renewed = await renewal(versionId);
  const workflow = renewed?.version.id === versionId ? undefined : renewed;
  const earlier = workflow && (await ports.versions.get(versionId));
  // It may have moved on since it was listed.
  const current = workflow && (await ports.store.get("generations", id));
  if (current && !isTaken(current)) await ports.blobs.remove(workBlobs(current, unfiledDocuments(current)));
  const hasFailed = entry.status === "Error" || entry.status === "Skipped";
  const isStale =
    hasFailed || (workflow && idOf(workflow.version.lookups) !== idOf(earlier?.version.lookups));
  const refrozen =
    renewed?.lookUp && isStale ? await lookUpAgain(ports, entry, renewed.version, renewed.lookUp) : undefined;
  const revived = await transactWithNames(ports, async (transaction, names) => {
    const stored = await transaction.get("generations", id);
    if (!stored || obstacleTo(stored) || isTaken(stored)) return undefined;
    const adopted = workflow && earlier ? await adopt(stored, { earlier, workflow }, names) : stored;
    const entry = readied(
      stored.verdict && isRecord(adopted)
        ? await backlogged(adopted, transaction)
        : forgetDoubts(adopted, isChosen),
      ports.clock.now(),
      isChosen,
    );
    refrozen?.save(transaction);
    transaction.set("generations", id, entry);
    return entry;
  });
  if (!revived) return;
  await refrozen?.tidy();
  ports.observe(revived);
}

/** A person has decided that a mail in doubt did not arrive. */
function forgetDoubts(entry: Entry, isChosen: (step: Step) => boolean): Entry {
  const entries = Object.entries(entry.steps).map(([key, step]) => [
    key,
    step.isDeliveryUnknown && isChosen(step) ? { ...step, memory: undefined } : step,
  ]);
  return { ...entry, steps: Object.fromEntries(entries) };
}
