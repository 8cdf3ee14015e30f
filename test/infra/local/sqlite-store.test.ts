import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { openDatabase } from "../../../infra/local/sqlite/database.ts";
import { selectPage } from "../../../infra/local/sqlite/select.ts";
import { openSqliteStore } from "../../../infra/local/sqlite-store.ts";
import { scrubStore } from "../../../infra/runtimes/local/handover.ts";
import { DECLARATIONS, filterFields } from "../../../infra/store/query.ts";
import { documentOf, put, storeContract } from "../../contracts/store.ts";
import { sourceUrl, startChild } from "../../support/child.ts";
import { scratchFolder } from "../../support/scratch.ts";

const newFile = () => join(scratchFolder(), "state", "store.db");

async function open(file: string) {
  const store = await openSqliteStore(file);
  onTestFinished(() => store.close());
  return store;
}

describe("the SQLite store", () => storeContract(() => openSqliteStore(newFile())));

test("a folder's worker sees what another connection writes over an entry that it remembers", async () => {
  const file = newFile();
  const worker = await openSqliteStore(file, { isSoleWriter: true });
  onTestFinished(() => worker.close());
  const write = (store, message) =>
    store.transact(async (transaction) => transaction.set("generations", "a", documentOf("a", { message })));
  await write(worker, "mine");

  await write(await open(file), "theirs");

  expect(await worker.get("generations", "a")).toMatchObject({ message: "theirs" });
  expect(await worker.transact((transaction) => transaction.get("generations", "a"))).toMatchObject({
    message: "theirs",
  });
});

test("another process reads during a write, and kill -9 keeps exactly what was committed", async () => {
  const file = newFile();
  const writer = await startChild(`
    import { openSqliteStore } from ${sourceUrl("infra/local/sqlite-store.ts")};
    const store = await openSqliteStore(${JSON.stringify(file)});
    await store.transact(async (t) => t.set("markers", "done", { id: "done" }));
    await new Promise((started) => store.transact((t) => {
      t.set("markers", "half", { id: "half" });
      started();
      return new Promise(() => {});
    }));`);
  const store = await open(file);
  expect(await store.getMany("markers", ["done", "half"])).toEqual([{ id: "done" }, undefined]);

  const waiting = store.transact((transaction) => transaction.getMany("markers", ["done", "half"]));
  await writer.kill();

  expect(await waiting).toEqual([{ id: "done" }, undefined]);
});

test("two stores on one file, each with a crowd of transactions, lose no update", async () => {
  const file = newFile();
  const stores = await Promise.all([open(file), open(file)]);

  await Promise.all(
    stores.flatMap((store) =>
      Array.from({ length: 1200 }, (_, n) =>
        store.transact(
          async (transaction) => {
            const counter: any = await transaction.get("counters", "c");
            transaction.set("counters", "c", documentOf("c", { last: (counter?.last ?? 0) + 1 }));
            for (let k = 0; k < 5; k++) transaction.set("names", `${n}-${k}`, documentOf(`${n}-${k}`));
          },
          { durable: n === 700 },
        ),
      ),
    ),
  );

  expect(await stores[0].get("counters", "c")).toMatchObject({ last: 2400 });
});

test("a commit that fails rejects its whole group, and the store goes on", async () => {
  const file = newFile();
  const store = await open(file);
  (await openDatabase(file)).exec(
    "CREATE TRIGGER fault BEFORE INSERT ON generations WHEN new.id = 'bad' BEGIN SELECT RAISE(ABORT, 'fault'); END",
  );

  const outcomes = await Promise.allSettled([put(store, { a: {} }), put(store, { bad: {} })]);
  await put(store, { b: {} });

  expect(outcomes.map(({ status }) => status)).toEqual(["rejected", "rejected"]);
  expect(await store.getMany("generations", ["a", "b"])).toEqual([undefined, documentOf("b")]);
});

test("closing finishes what was asked, and refuses more", async () => {
  const file = newFile();
  const store = await open(file);

  await Promise.all([put(store, { a: {} }), store.close()]);

  await expect(store.get("generations", "a")).rejects.toThrow("closed");
  await expect(put(store, { b: {} })).rejects.toThrow("closed");
  expect(await (await open(file)).get("generations", "a")).toBeDefined();
});

test("indexes are rebuilt from the documents when the declared queries have changed", async () => {
  const file = newFile();
  const search = async () => (await open(file)).query("search", { terms: ["ada"], limit: 5 });
  await put(await open(file), { a: { logOrder: "1", label: { name: "Ada" } } });
  await search();
  (await openDatabase(file)).exec(`PRAGMA user_version = 1; DELETE FROM "index:search:places"`);

  expect(await search()).toHaveLength(1);
});

test("a search keeps the log's order, in whatever order entries come between searches", async () => {
  const store = await open(newFile());
  const ids = async (name, options) =>
    (await store.query(name, { limit: 5000, ...options })).map(({ id }) => id);
  const add = (places: number[]) =>
    put(
      store,
      Object.fromEntries(
        places.map((n) => [`${n}`, { logOrder: (n + 2000).toFixed(6), label: { name: "Ada" } }]),
      ),
    );
  const range = (count: number, at: (n: number) => number) => Array.from({ length: count }, (_, n) => at(n));
  const arrivals = [
    [0, 1, 2, 3],
    ...range(60, (n) => 1 / (n + 2)).map((n) => [n, 1 + n]),
    range(1200, (n) => 2 + n / 2000),
    range(600, (n) => -n),
  ];

  for (const places of arrivals) {
    await add(places);
    expect(await ids("search", { terms: ["ada"] })).toEqual(await ids("log", {}));
  }
});

test("scrubbing leaves no term of an erased name in the file", async () => {
  const dir = scratchFolder();
  const file = join(dir, ".paperline", "store.sqlite");
  const store = await openSqliteStore(file);
  const write = (id, name) =>
    store.transact(async (transaction) =>
      transaction.set("generations", id, documentOf(id, { logOrder: id, label: { name } })),
    );
  await Promise.all([write("a", "Жук"), write("b", "Ada")]);
  await store.query("search", { terms: ["any"], limit: 1 });
  await write("a", undefined);
  await store.close();
  expect(readFileSync(file).includes("ук")).toBe(true);

  await scrubStore(dir);

  expect(readFileSync(file).includes("ук")).toBe(false);
});

test("a write takes an entry out of the search's index at once, and adds nothing until someone searches", async () => {
  const file = newFile();
  const store = await open(file);
  const indexed = async () =>
    (await openDatabase(file)).prepare(`SELECT rowid FROM "index:search:terms"('ada')`).all().length;
  await put(store, { a: { logOrder: "1", label: { name: "Ada" } } });
  expect(await indexed()).toBe(0);
  await store.query("search", { terms: ["any"], limit: 0 });
  expect(await indexed()).toBe(1);

  await put(store, { a: { logOrder: "1" } });

  expect(await indexed()).toBe(0);
});

test.each(Object.entries(DECLARATIONS).filter(([, { isSearch }]) => !isSearch))(
  "the query %s needs no sort and no table scan",
  async (_, declaration) => {
    const file = newFile();
    await open(file);
    const where = Object.fromEntries(filterFields(declaration).map((field) => [field, "x"]));
    const { sql, values } = selectPage({
      ...declaration,
      where,
      terms: [],
      upTo: 1,
      after: undefined,
      limit: 5,
    });

    const plan = (await openDatabase(file)).prepare(`EXPLAIN QUERY PLAN ${sql}`).all([values]);

    expect(JSON.stringify(plan)).not.toMatch(/SCAN|TEMP B-TREE/);
  },
);

test("a damaged file is named", async () => {
  const file = join(scratchFolder(), "store.db");
  writeFileSync(file, "no database ".repeat(100));

  await expect(openSqliteStore(file)).rejects.toMatchObject({
    problems: [{ place: file, cause: expect.stringContaining("damaged") }],
  });
});

test("a sole writer's dispensable write is seen by its transactions alone, until a real one replaces it", async () => {
  const file = newFile();
  const store = await openSqliteStore(file, { isSoleWriter: true });
  onTestFinished(() => store.close());
  const other = await open(file);
  const count = (options = {}, then = () => {}) =>
    store.transact(async (transaction) => {
      const before: any = await transaction.get("counters", "c");
      transaction.set("counters", "c", documentOf("c", { last: (before?.last ?? 0) + 1 }));
      then();
      const [after]: any[] = await transaction.getMany("counters", ["c"]);
      return after.last;
    }, options);
  const dispensable = { dispensable: true };
  const fail = () => {
    throw new Error("failed");
  };

  expect(await count(dispensable)).toBe(1);
  expect(await other.get("counters", "c")).toBeUndefined();
  for (const options of [dispensable, {}]) await expect(count(options, fail)).rejects.toThrow("failed");
  expect(await Promise.all([count(dispensable), count(), count(dispensable)])).toEqual([2, 3, 4]);
  expect(await other.get("counters", "c")).toMatchObject({ last: 3 });
  expect(await count()).toBe(5);
  expect(await other.get("counters", "c")).toMatchObject({ last: 5 });
});
