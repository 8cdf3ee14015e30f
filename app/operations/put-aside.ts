import type { Entry } from "../../schemas/stored.ts";
import { inFittingBatches } from "../core/fitting-batches.ts";
import type { StorePorts } from "../entries/ports.ts";
import { next } from "../lifecycle/next.ts";

/** A failure that nobody will fix, or a saved mail that nobody will send. */
export const canPutAside = ({ status, unsentSince, putAside }: Entry): boolean =>
  !putAside && (status === "Error" || (status === "Success" && unsentSince !== undefined));

/**
 * Marks entries as put aside `by` someone, or without that takes the mark off. Their status stays, since that is
 * what happened. Gives the ids of those that it changed. It touches only finished entries, so it needs no lock.
 */
export async function markAside(
  { store, clock }: StorePorts,
  ids: readonly string[],
  by: string | undefined,
): Promise<string[]> {
  const changed: string[] = [];
  await inFittingBatches(ids, async (batch) => {
    const marked = await store.transact(async (transaction) => {
      const at = clock.now();
      const entries = (await transaction.getMany("generations", batch)).flatMap((one) =>
        one && (by ? canPutAside(one) : one.putAside) ? one : [],
      );
      for (const entry of entries)
        transaction.set(
          "generations",
          entry.id,
          next({ ...entry, putAside: by ? { by, at } : undefined }, at).entry,
        );
      return entries.map(({ id }) => id);
    });
    changed.push(...marked);
  });
  return changed;
}
