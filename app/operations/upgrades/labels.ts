import { ProblemError } from "../../../schemas/problem.ts";
import type { Entry } from "../../../schemas/stored.ts";
import { isRecord, type Label } from "../../../schemas/stored-entry.ts";
import type { Transaction } from "../../core/ports/store.ts";
import type { Ports, VersionStore } from "../../entries/ports.ts";
import { isMiscounted } from "../log/days.ts";

/**
 * Gives a label to the entries that were indexed by whole words, and has the chart count them as it does now. Writing
 * them puts them in the search's index.
 */
export function withLabels({ store, blobs }: Pick<Ports, "store" | "blobs">) {
  let versions: VersionStore | undefined;

  async function labelFor(entry: Entry): Promise<Label | undefined> {
    if (!isRecord(entry) || entry.erasedAt) return undefined;
    // Compiling a workflow takes most of the code, which a store that is up to date does without.
    versions ??= new (await import("../../workflows/versions.ts")).Versions(store, blobs);
    const { labelUnder } = await import("../../entries/label.ts");
    try {
      return await labelUnder({ store, blobs, versions }, entry, await versions.get(entry.versionId));
    } catch (error) {
      // One whose workflow is lost is still found by its files and recipients.
      if (error instanceof ProblemError) return undefined;
      throw error;
    }
  }

  return async (entries: readonly Entry[]) => {
    const old = entries.filter(({ words }) => words);
    const labels: (Label | undefined)[] = [];
    for (const entry of old) labels.push(await labelFor(entry));
    return async (transaction: Transaction): Promise<void> => {
      const ids = old.map(({ id }) => id);
      for (const [index, entry] of (await transaction.getMany("generations", ids)).entries()) {
        // It may have been erased since, or retried under another version.
        if (!entry?.words) continue;
        const label = entry.versionId === old[index]?.versionId ? labels[index] : entry.label;
        const uncountedSince = entry.uncountedSince ?? (isMiscounted(entry) ? entry.takenAt : undefined);
        transaction.set("generations", entry.id, { ...entry, label, uncountedSince, words: undefined });
      }
    };
  };
}
