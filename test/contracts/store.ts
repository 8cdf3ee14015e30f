import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { STORE_LIMITS, type Store, TransactionTooLarge } from "../../app/core/ports/store.ts";
import { partsOf, termsOfSearch } from "../../app/core/search-terms.ts";
import { FORMAT_VERSION } from "../../schemas/stored.ts";

/** The store takes any JSON, so these documents have only the fields that a test is about. */
export const documentOf = (id: string, fields: object = {}): any => ({ id, format: 1, ...fields });

export const put = (store: Store, documents: Record<string, object>) =>
  store.transact(async (transaction) => {
    for (const [id, fields] of Object.entries(documents))
      transaction.set("generations", id, documentOf(id, fields));
  });

export function storeContract(open: () => Promise<Store>) {
  let store: Store;
  beforeEach(async () => {
    store = await open();
  });
  afterEach(() => store.close());

  const ids = async (name: any, options: object = {}) =>
    (await store.query(name, { limit: 100, ...options })).map(({ id }) => id);

  describe("documents", () => {
    test("come back as they went in, with their keys in order", async () => {
      const fields = {
        z: [[1, 2.5], []],
        a: { "": null, "x.y": "ខ្មែរ\0\ud800", __name__: true },
        n: 2 ** 53,
      };
      await put(store, { a: fields });

      expect(JSON.stringify(await store.get("generations", "a"))).toBe(
        JSON.stringify(documentOf("a", fields)),
      );
    });

    test("lose undefined properties, and are replaced whole", async () => {
      await put(store, { a: { expiresAt: 1, old: true } });
      await put(store, { a: { expiresAt: undefined } });

      expect(await store.get("generations", "a")).toStrictEqual(documentOf("a"));
    });

    test("are read many at once, in the order asked", async () => {
      await put(store, { a: {}, b: {} });

      const found = await store.getMany("generations", ["b", "none", "a", "b", "no/id", ""]);

      expect(found.map((document) => document?.id)).toEqual(["b", undefined, "a", "b", undefined, undefined]);
      expect(await store.getMany("generations", [])).toEqual([]);
      expect(await store.get("markers", "a")).toBeUndefined();
    });

    test("do not change with the objects that were written or read", async () => {
      await store.transact(async (transaction) => {
        const written = documentOf("a", { n: 1 });
        transaction.set("counters", "a", written);
        written.n = 2;
        Object.assign((await transaction.get("counters", "a")) ?? {}, { n: 3 });
      });

      expect(await store.get("counters", "a")).toMatchObject({ n: 1 });
    });

    test("of a newer format are refused, however they are read", async () => {
      await put(store, { a: { format: FORMAT_VERSION + 1, expiresAt: 1 } });
      const refusal = { name: "ProblemError", message: expect.stringContaining("Upgrade Paperline") };

      await expect(store.get("generations", "a")).rejects.toMatchObject(refusal);
      await expect(ids("expired")).rejects.toMatchObject(refusal);
      await expect(store.transact((reader) => reader.getMany("generations", ["a"]))).rejects.toMatchObject(
        refusal,
      );
    });

    test.each(["", ".", "..", "a/b", "__a__", "é".repeat(751)])("cannot have the id %.10s", async (id) => {
      await expect(put(store, { [id]: {} })).rejects.toThrow(/An id/);
    });

    test("may be as large as the limit, and no larger", async () => {
      const room = STORE_LIMITS.documentBytes - JSON.stringify(documentOf("a", { text: "" })).length;

      await put(store, { a: { text: "x".repeat(room) } });

      await expect(put(store, { a: { text: `${"x".repeat(room - 1)}é` } })).rejects.toThrow(/limit/);
      await expect(put(store, { a: { logOrder: "x".repeat(50_000) } })).rejects.toThrow(/queried fields/);
    });
  });

  describe("a transaction", () => {
    test("sees its own writes, and gives its result", async () => {
      await put(store, { gone: {}, kept: {} });

      const seen = await store.transact(
        async (transaction) => {
          transaction.set("generations", "new", documentOf("new"));
          transaction.delete("generations", "gone");
          transaction.delete("generations", "never");
          return transaction.getMany("generations", ["new", "gone", "kept"]);
        },
        { durable: true },
      );

      expect(seen).toEqual([documentOf("new"), undefined, documentOf("kept")]);
      expect(await store.getMany("generations", ["new", "gone", "kept"])).toEqual(seen);
    });

    test("shows nothing to others before it commits", async () => {
      await store.transact(async (transaction) => {
        transaction.set("generations", "a", documentOf("a", { expiresAt: 1 }));

        expect(await store.get("generations", "a")).toBeUndefined();
        expect(await ids("expired")).toEqual([]);
      });
    });

    test("that throws writes nothing, and leaves its neighbours alone", async () => {
      const mistake = new Error("mistake");

      const outcomes = await Promise.allSettled([
        put(store, { a: { expiresAt: 1 } }),
        store.transact(async (transaction) => {
          transaction.set("generations", "b", documentOf("b", { expiresAt: 2 }));
          throw mistake;
        }),
        put(store, { c: { expiresAt: 3 } }),
      ]);

      expect(outcomes[1]).toEqual({ status: "rejected", reason: mistake });
      expect(await ids("expired")).toEqual(["a", "c"]);
    });

    test("over the size limit writes nothing", async () => {
      const large = Array.from({ length: 10 }, (_, n) => [
        `g${n}`,
        { expiresAt: n, text: "x".repeat(950_000) },
      ]);

      await expect(put(store, Object.fromEntries(large))).rejects.toThrow(/A transaction writes/);
      expect(await ids("expired")).toEqual([]);
    });

    test("counts a delete as the document that it removes, read or not", async () => {
      const large = Array.from({ length: 10 }, (_, n) => `g${n}`);
      for (const id of large) await put(store, { [id]: { expiresAt: 1, text: "x".repeat(950_000) } });
      const remove = (some: string[]) =>
        store.transact(async (transaction) => {
          await transaction.getMany("generations", some.slice(0, 5));
          for (const id of some) transaction.delete("generations", id);
        });

      await expect(remove(large)).rejects.toThrow(TransactionTooLarge);
      await remove(large.slice(1));

      expect(await ids("expired")).toEqual(["g0"]);
    });

    test("refuses a write after its end", async () => {
      const ended = await store.transact(async (transaction) => transaction);

      expect(() => ended.delete("counters", "a")).toThrow(/had ended/);
    });

    test("never gives two racers the same number", async () => {
      const takeNumber = () =>
        store.transact(async (transaction) => {
          const counter: any = await transaction.get("counters", "c");
          const last = (counter?.last ?? 0) + 1;
          transaction.set("counters", "c", documentOf("c", { last }));
          return last;
        });

      const numbers = await Promise.all(Array.from({ length: 5 }, takeNumber));

      expect(numbers.sort()).toEqual([1, 2, 3, 4, 5]);
    });
  });

  describe("a query", () => {
    test("orders by value and then id, and leaves out documents without the field", async () => {
      await put(store, {
        d: { expiresAt: 9 },
        a: { expiresAt: 10 },
        c: { expiresAt: 9 },
        e: { expiresAt: 0 },
        b: {},
        f: { expiresAt: null },
      });

      expect(await ids("expired")).toEqual(["e", "c", "d", "a"]);
      expect(await ids("expired", { upTo: 9 })).toEqual(["e", "c", "d"]);
      expect(await ids("expired", { limit: 1 })).toEqual(["e"]);
      expect(await ids("expired", { limit: 0 })).toEqual([]);
    });

    test("orders text by code point, after numbers, and bounds only its own type", async () => {
      const places = { a: "😀", b: "\uffe0", c: "a", d: "Z", e: "10", f: 20 };
      await put(
        store,
        Object.fromEntries(Object.entries(places).map(([id, expiresAt]) => [id, { expiresAt }])),
      );

      expect(await ids("expired")).toEqual(["f", "e", "d", "c", "b", "a"]);
      expect(await ids("expired", { upTo: "Z" })).toEqual(["e", "d"]);
      expect(await ids("expired", { upTo: 99 })).toEqual(["f"]);
    });

    test("filters by equal fields", async () => {
      await put(store, {
        a: { workflowId: "w", backlogPlace: 2 },
        b: { workflowId: "other", backlogPlace: 1 },
        c: { workflowId: "w", backlogPlace: 1 },
        d: { workflowId: "w" },
      });

      expect(await ids("backlog", { where: { workflowId: "w" } })).toEqual(["c", "a"]);
    });

    const named = (name: string, logOrder?: string, more = {}) => ({ label: { name }, logOrder, ...more });
    const terms = (search: string, status?: any) => termsOfSearch(partsOf(search), status);
    const found = (search: string, status?: string) => ids("search", { terms: terms(search, status) });

    test("searches by parts of names, as documents change and go", async () => {
      await put(store, {
        a: named("Ada Byron", "1", { status: "Error", workflowId: "W-1" }),
        b: named("王小明 Adamski", "2", { status: "Success", workflowId: "w-1" }),
        c: named("Ada"),
      });
      const searches = [found("ada"), found("yron ada"), found("小"), found("adams"), found("adel")];
      expect(await Promise.all(searches)).toEqual([["b", "a"], ["a"], ["b"], ["b"], []]);
      expect(await found("ada", "Error")).toEqual(["a"]);
      expect(await ids("ofWorkflowSearch", { where: { workflowId: "W-1" }, terms: terms("ada") })).toEqual([
        "a",
      ]);

      await put(store, { a: named("Ada King", "1"), b: named("Adamski", "0", { status: "Error" }) });
      const again = [found("ada"), found("byron"), found("king"), found("ada", "Error")];
      expect(await Promise.all(again)).toEqual([["a", "b"], [], ["a"], ["b"]]);

      await store.transact(async (transaction) => transaction.delete("generations", "a"));
      await put(store, { a: { logOrder: "1" }, b: named("Ada") });
      expect(await found("ada")).toEqual([]);
    });

    test("finds the members of an array", async () => {
      const claim = (claims: string[]) =>
        store.transact(async (transaction) =>
          transaction.set("workflows", "a", documentOf("a", { name: "A", claims })),
        );
      const claimants = (claims: string) => ids("claimants", { where: { claims } });

      await claim(["x", "x", "007"]);
      expect([await claimants("x"), await claimants("007"), await claimants("7")]).toEqual([
        ["a"],
        ["a"],
        [],
      ]);
      await claim(["y"]);
      expect([await claimants("x"), await claimants("y")]).toEqual([[], ["a"]]);
    });

    test.each([
      { name: "expired", options: {} },
      { name: "log", options: {} },
      { name: "inStatus", options: { where: { status: "Error" } } },
      { name: "search", options: { terms: terms("ada", "Error") } },
    ] as const)("$name pages through ties without a gap or a repeat", async ({ name, options }) => {
      const all = Array.from({ length: 11 }, (_, n) => `g${n.toString(16)}`);
      const fields = (n: number) => ({
        expiresAt: (n >> 2) / 3,
        logOrder: `${n >> 2}`,
        status: "Error",
        label: { name: "Ada" },
      });
      await put(store, Object.fromEntries(all.map((id, n) => [id, fields(n)])));

      const seen = [];
      for (let pages = 0; pages < 5; pages++) {
        seen.push(...(await store.query(name, { ...options, limit: 3, after: seen.at(-1) })));
      }

      expect(seen.map(({ id }) => id)).toEqual(name === "expired" ? all : all.toReversed());
    });

    test("refuses filters that were not declared", async () => {
      await expect(ids("backlog")).rejects.toThrow(/filters by exactly \[workflowId]/);
      await expect(ids("log", { where: { status: "Error" } })).rejects.toThrow(/filters by exactly/);
      await expect(ids("search")).rejects.toThrow("takes terms");
    });
  });
}
