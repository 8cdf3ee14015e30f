import { readFileSync } from "node:fs";
import { PassThrough } from "node:stream";
import { v1 } from "@google-cloud/firestore";
import { beforeAll, expect, test, vi } from "vitest";
import { CONSOLE_FILTERS } from "../../../infra/gcp/firestore-fields.ts";
import { openFirestoreStore } from "../../../infra/gcp/firestore-store.ts";
import { DECLARATIONS, filterFields } from "../../../infra/store/query.ts";
import { freePort } from "../../support/loopback.ts";
import { isServed } from "./index-rules.ts";

const FILE = JSON.parse(readFileSync(new URL("../../../firestore.indexes.json", import.meta.url), "utf8"));

/** What the real client hands to its transport, for every use of every declared query. */
const sent: { name: string; query: any }[] = [];

beforeAll(async () => {
  vi.stubEnv("FIRESTORE_EMULATOR_HOST", `127.0.0.1:${await freePort()}`);
  const runQuery = vi
    .spyOn(v1.FirestoreClient.prototype, "runQuery")
    .mockImplementation(() => new PassThrough({ objectMode: true }).end({ readTime: { seconds: 1 } }));
  const store = await openFirestoreStore({ projectId: "demo-paperline" });
  for (const [name, declaration] of Object.entries(DECLARATIONS)) {
    const where = Object.fromEntries(filterFields(declaration).map((field) => [field, "x"]));
    const after = { id: "a", [declaration.orderBy]: 1 };
    const narrowed = declaration.isSearch ? { terms: ["ada"] } : { upTo: 2 };
    const plain = declaration.isSearch ? narrowed : {};
    for (const bounds of [plain, narrowed, { ...plain, after }, { ...narrowed, after }]) {
      await store.query(name as never, { where, limit: 1, ...bounds });
      sent.push({ name, query: runQuery.mock.lastCall[0].structuredQuery });
    }
  }
  expect(runQuery).toHaveBeenCalledTimes(4 * Object.keys(DECLARATIONS).length);
  await store.close();
  runQuery.mockRestore();
  vi.unstubAllEnvs();
});

const unserved = (changes = {}) => [
  ...new Set(sent.filter(({ query }) => !isServed(query, { ...FILE, ...changes })).map(({ name }) => name)),
];

test("firestore.indexes.json serves every query that the client sends", () => {
  expect(unserved()).toEqual([]);
});

test("a search goes by its rarest term, and pays a read for each that it counts", async () => {
  vi.stubEnv("FIRESTORE_EMULATOR_HOST", `127.0.0.1:${await freePort()}`);
  const reply = (more = {}) =>
    new PassThrough({ objectMode: true }).end({ readTime: { seconds: 1 }, ...more });
  const termOf = (query) => query.where.fieldFilter.value.stringValue;
  const runQuery = vi.spyOn(v1.FirestoreClient.prototype, "runQuery").mockImplementation(() => reply());
  const counting = vi
    .spyOn(v1.FirestoreClient.prototype, "runAggregationQuery")
    .mockImplementation((request) => {
      const { structuredQuery, aggregations } = request.structuredAggregationQuery;
      expect([isServed(structuredQuery, FILE), structuredQuery.limit.value]).toEqual([true, 1000]);
      const integerValue = termOf(structuredQuery) === "owa" ? 3 : 1000;
      return reply({ result: { aggregateFields: { [aggregations[0].alias]: { integerValue } } } });
    });
  let reads = 0;
  const store = await openFirestoreStore({
    projectId: "demo-paperline",
    onOperations: (some) => (reads += some.reads),
  });

  await store.query("search", { terms: ["kow", "owa", "wal"], limit: 5 });

  expect([termOf(runQuery.mock.lastCall[0].structuredQuery), reads]).toEqual(["owa", 4]);
  await store.close();
  for (const spy of [runQuery, counting]) spy.mockRestore();
  vi.unstubAllEnvs();
});

test("some query fails without any one index, or with its order reversed", () => {
  for (const [position, index] of FILE.indexes.entries()) {
    const last = index.fields.at(-1);
    const order = last.order === "ASCENDING" ? "DESCENDING" : "ASCENDING";
    const reversed = { ...index, fields: index.fields.with(-1, { ...last, order }) };

    expect(unserved({ indexes: FILE.indexes.toSpliced(position, 1) })).toHaveLength(1);
    expect(unserved({ indexes: FILE.indexes.with(position, reversed) })).toHaveLength(1);
  }
});

test.each([
  ["expired", "generations", "expiresAt"],
  ["log", "generations", "logOrder"],
  ["definitions", "definitions", "owner"],
])("the query %s fails when its field is exempted", (name, collectionGroup, fieldPath) => {
  const fieldOverrides = [...FILE.fieldOverrides, { collectionGroup, fieldPath, indexes: [] }];

  expect(unserved({ fieldOverrides })).toEqual([name]);
});

test.each(CONSOLE_FILTERS)("an admin can sort the log by %s", (fieldPath) => {
  const orderBy = [fieldPath, "__name__"].map((path) => ({
    field: { fieldPath: path },
    direction: "DESCENDING",
  }));

  expect(isServed({ from: [{ collectionId: "generations" }], where: undefined, orderBy }, FILE)).toBe(true);
});
