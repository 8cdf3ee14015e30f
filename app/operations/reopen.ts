import type { Entry } from "../../schemas/stored.ts";
import { isRecord, type RecordEntry } from "../../schemas/stored-entry.ts";
import { inFittingBatches } from "../core/fitting-batches.ts";
import type { Reader } from "../core/ports/store.ts";
import type { Ports, StorePorts } from "../entries/ports.ts";
import { isOfBatch } from "../intake/batches.ts";
import { next } from "../lifecycle/next.ts";

/** Whether it was held and then rejected. */
export const canReopen = (entry: Entry | undefined): entry is RecordEntry =>
  isRecord(entry) && !!entry.verdict?.held;

/** Once its row has been edited, its values are out of date, and must never run. */
async function isLatest(reader: Reader, entry: RecordEntry): Promise<boolean> {
  const { id, markerId, verdict, previousId, workflowId } = entry;
  const marker = await reader.get("markers", markerId);
  if (verdict?.held?.kind !== "change") return marker?.generationId === id;
  const previous = previousId === undefined ? undefined : await reader.get("generations", previousId);
  const { rows } = (await reader.get("workflows", workflowId)) ?? {};
  const isOvertaken =
    !!previous?.replacedBy || (markerId !== previous?.markerId && (previous?.lastHeldId ?? id) !== id);
  return marker?.heldId === id && !isOvertaken && (!rows || isOfBatch(entry, rows));
}

/** Undoes the rejection of held records, which then wait for a decision again. Gives their workflows. */
export async function reopen(
  { store, clock, observe }: StorePorts & Pick<Ports, "observe">,
  by: string,
  ids: readonly string[],
): Promise<string[]> {
  const workflowIds = new Set<string>();
  await inFittingBatches(ids, async (batch) => {
    const reopened = await store.transact(async (transaction) => {
      const entries: Entry[] = [];
      for (const stored of (await transaction.getMany("generations", batch)).filter(canReopen)) {
        const held = stored.verdict?.held;
        if (!held || !(await isLatest(transaction, stored))) continue;
        const at = clock.now();
        const decisions = [
          ...(stored.decisions ?? []),
          { on: held.kind, outcome: "reopened", by, at } as const,
        ];
        const { entry } = next({ ...stored, verdict: undefined, held, decisions }, at);
        transaction.set("generations", entry.id, entry);
        entries.push(entry);
      }
      return entries;
    });
    for (const entry of reopened) {
      observe(entry);
      workflowIds.add(entry.workflowId);
    }
  });
  return [...workflowIds];
}
