import { LRUCache } from "lru-cache";
import type { Collection } from "../../../schemas/stored.ts";
import type { Committer } from "./group-commit.ts";

const READ_BY_STEPS: readonly Collection[] = ["generations", "records"];
const KEPT = { max: 1000, maxSize: 4_000_000 };

/**
 * For a folder's worker, whose every step reads what the one before has just read or written. `version` changes when
 * another connection writes, so a transaction never sees what is outdated.
 */
export function withRecentDocuments({ begin, read, commit }: Committer, version: () => number): Committer {
  const recent = new Map(
    READ_BY_STEPS.map((collection) => [
      collection,
      new LRUCache<string, string>({ ...KEPT, sizeCalculation: ({ length }) => length }),
    ]),
  );
  let known: number | undefined;
  let transactions = 0;
  return {
    async begin(durable) {
      await begin(durable);
      transactions++;
      const before = known;
      known = version();
      if (known !== before) for (const kept of recent.values()) kept.clear();
    },
    async read(collection, ids) {
      const kept = recent.get(collection);
      const remembered = ids.map((id) => kept?.get(id));
      if (!remembered.includes(undefined)) return remembered;
      const before = transactions;
      const found = await read(collection, ids);
      if (transactions === before) for (const [index, id] of ids.entries()) kept?.set(id, found[index]);
      return found;
    },
    commit(writes) {
      commit(writes);
      transactions++;
      for (const { collection, id, json } of writes.values()) recent.get(collection)?.set(id, json);
    },
  };
}
