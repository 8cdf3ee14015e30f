import { expect, test } from "vitest";
import { firestoreIndexes } from "../../../infra/gcp/firestore-indexes.ts";

// The emulator runs a query whether or not it has an index, so only this notices a missing one.
test("firestore.indexes.json follows the declared queries", async () => {
  await expect(`${JSON.stringify(firestoreIndexes(), null, 2)}\n`).toMatchFileSnapshot(
    "../../../firestore.indexes.json",
  );
});

test("a query's index lists its filters and then its order", () => {
  expect(firestoreIndexes().indexes).toContainEqual({
    collectionGroup: "generations",
    queryScope: "COLLECTION",
    fields: [
      { fieldPath: "workflowId", order: "ASCENDING" },
      { fieldPath: "terms", arrayConfig: "CONTAINS" },
      { fieldPath: "logOrder", order: "DESCENDING" },
    ],
  });
});

test("entries, their records, counters and replays have a TTL policy, on a field without an index", () => {
  expect(firestoreIndexes().fieldOverrides.filter((override) => "ttl" in override)).toEqual(
    ["counters", "records", "generations", "replays"].map((collectionGroup) => ({
      collectionGroup,
      fieldPath: "deleteAt",
      ttl: true,
      indexes: [],
    })),
  );
});
