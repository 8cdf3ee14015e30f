import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { Firestore, Timestamp } from "@google-cloud/firestore";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { allMatches } from "../../../app/core/paging.ts";
import { STORE_LIMITS, TransactionTooLarge, TransactionTooSlow } from "../../../app/core/ports/store.ts";
import { termsOfEntry } from "../../../app/core/search-terms.ts";
import { upgradeStore } from "../../../app/operations/upgrade.ts";
import { forgetExpired } from "../../../app/pipeline/retention.ts";
import { CONSOLE_FILTERS } from "../../../infra/gcp/firestore-fields.ts";
import { firestoreIndexes } from "../../../infra/gcp/firestore-indexes.ts";
import { openFirestoreStore } from "../../../infra/gcp/firestore-store.ts";
import { folderBlobs } from "../../../infra/local/folder-blobs.ts";
import { withStore } from "../../../infra/runtimes/either-store.ts";
import { DECLARATIONS } from "../../../infra/store/query.ts";
import { FORMAT_VERSION } from "../../../schemas/stored.ts";
import { documentOf, put, storeContract } from "../../contracts/store.ts";
import { documentsIn, unpacked } from "../../releases/archive.ts";
import { needsFirestore, startFirestore } from "../../support/firestore.ts";

const at = (time: string) => Timestamp.fromDate(new Date(time));
const EXPIRES_AT = Date.parse("2027-04-01T09:00Z");
const DELETE_AT = at("2027-04-04T09:00Z");

const ENTRY = {
  workflowName: "Tickets",
  submittedAt: Date.parse("2027-03-01T09:00Z"),
  status: "Success",
  message: "",
  number: 7,
  attempts: 2,
  documents: [
    { name: "Ada", files: [{ format: "pdf", link: "https://example.org/a" }, { format: "google" }] },
  ],
  emails: [{ recipients: ["ada@example.org"] }, { recipients: ["ada@example.org", "bo@example.org"] }, {}],
  expiresAt: EXPIRES_AT,
};

async function setUp() {
  const projectId = `demo-${randomUUID().slice(0, 8)}`;
  const none = { reads: 0, writes: 0, deletes: 0, retries: 0 };
  let counted = { ...none };
  const store = await openFirestoreStore({
    projectId,
    onOperations(operations) {
      for (const kind of Object.keys(counted)) counted[kind] += operations[kind];
    },
  });
  const firestore = new Firestore({ projectId });
  onTestFinished(async () => void (await Promise.all([store.close(), firestore.terminate()])));
  return {
    projectId,
    store,
    firestore,
    raw: async (path: string) => (await firestore.doc(path).get()).data(),
    /** The kinds that are not zero. */
    async cost(work: () => Promise<unknown>) {
      counted = { ...none };
      await work();
      return Object.fromEntries(Object.entries(counted).filter(([, count]) => count > 0));
    },
    change: (fields: object) =>
      store.transact(async (transaction) => {
        transaction.set(
          "generations",
          "a",
          documentOf("a", { ...(await transaction.get("generations", "a")), ...fields }),
        );
      }),
  };
}

describe.skipIf(!needsFirestore())("the Firestore store", () => {
  let emulator;
  beforeAll(async () => {
    emulator = await startFirestore();
  });
  afterAll(() => emulator?.stop());

  describe("as a store", () => storeContract(() => emulator.openStore()));

  test.each(["set", "delete"])(
    "refuses to %s a newer release's document that it has not read",
    async (verb) => {
      const { store, raw } = await setUp();
      await put(store, { a: { format: FORMAT_VERSION + 1 } });
      const before = await raw("generations/a");

      const writing = store.transact(async (transaction) => {
        transaction.set("counters", "c", documentOf("c"));
        transaction[verb]("generations", "a", documentOf("a"));
      });

      await expect(writing).rejects.toThrow("Upgrade Paperline");
      expect([await raw("generations/a"), await raw("counters/c")]).toEqual([before, undefined]);
    },
  );

  test("holds a release's documents, and answers the unfiltered queries as SQLite does", async () => {
    for (const dir of unpacked("format-1.zip").stores) {
      const { store } = await setUp();
      const documents = documentsIn(dir);

      await store.transact(async (transaction) => {
        for (const { collection, document } of documents) transaction.set(collection, document.id, document);
      });

      for (const { collection, document } of documents)
        expect(await store.get(collection, document.id)).toEqual(document);
      await upgradeStore({ store, blobs: folderBlobs(`${dir}/.paperline/blobs`) });
      await withStore({ dir }, async (local) => {
        for (const [name, { equal, contains, isSearch }] of Object.entries<any>(DECLARATIONS))
          if (!equal && !contains && !isSearch)
            expect(await allMatches(store, name)).toEqual(await allMatches(local, name));
      });
    }
  });

  describe("as the admins' log", () => {
    test("shows an entry flat", async () => {
      const { store, raw } = await setUp();

      await put(store, { a: ENTRY, b: {} });

      expect(await raw("generations/a")).toEqual({
        time: at("2027-03-01T09:00Z"),
        workflow: "Tickets",
        status: "Success",
        message: "",
        number: 7,
        fileNames: ["Ada.pdf", "Ada"],
        links: ["https://example.org/a"],
        recipients: ["ada@example.org", "bo@example.org"],
        attempts: 2,
        terms: termsOfEntry(documentOf("a", ENTRY)),
        expiresAt: EXPIRES_AT,
        deleteAt: DELETE_AT,
        format: 1,
        json: JSON.stringify(documentOf("a", ENTRY)),
      });
      expect((await raw("generations/b")).attempts).toBe(0);
    });

    test("indexes by themselves only the fields that a query or an admin sorts by", async () => {
      const { store, raw } = await setUp();
      const queried = { workflowId: "w", logOrder: "1", backlogPlace: 1, busySince: 1, dueAt: 1 };
      await put(store, { a: { ...ENTRY, ...queried } });
      const exempt = firestoreIndexes().fieldOverrides.flatMap((one: any) =>
        one.collectionGroup === "generations" ? one.fieldPath : [],
      );

      const indexed = Object.keys(await raw("generations/a")).filter((field) => !exempt.includes(field));

      expect(indexed.sort()).toEqual([...CONSOLE_FILTERS, "expiresAt", "logOrder"].sort());
    });

    test("shortens what would not fit, and leaves out a time that Firestore cannot hold", async () => {
      const { store, raw } = await setUp();
      const recipients = Array.from({ length: 20_000 }, (_, n) => `person-${n}@example.org`);
      const large = { ...ENTRY, submittedAt: 1e15, emails: [{ recipients }], message: "😀".repeat(100_000) };
      const room = STORE_LIMITS.documentBytes - Buffer.byteLength(JSON.stringify(documentOf("a", large)));

      await put(store, { a: { ...large, workflowName: "Tickets".padEnd(room, "!") } });

      const flat = await raw("generations/a");
      expect([flat.time, flat.message, flat.recipients.at(-1)]).toEqual([
        undefined,
        `${"😀".repeat(500)}…`,
        "…",
      ]);
    });

    test("reads what Terraform writes", async () => {
      const { store, firestore } = await setUp();
      const definition = documentOf("d", { owner: "ada@example.org" });
      const settings = documentOf("settings", { variables: {} });

      await firestore
        .doc("definitions/d")
        .set({ json: JSON.stringify(definition), format: 1, owner: definition.owner });
      await firestore.doc("deployments/settings").set({ json: JSON.stringify(settings), format: 1 });

      expect(await store.query("definitions", { limit: 9 })).toEqual([definition]);
      expect(await store.get("deployments", "settings")).toEqual(settings);
    });

    test("lets no client in, signed in or not", async () => {
      const { projectId, store } = await setUp();
      await put(store, { a: ENTRY });
      const root = `http://${process.env.FIRESTORE_EMULATOR_HOST}`;
      // The emulator takes an unsigned token for a user's.
      const claims = {
        sub: "ada",
        user_id: "ada",
        aud: projectId,
        iss: `https://securetoken.google.com/${projectId}`,
      };
      const parts = [{ alg: "none", typ: "JWT" }, claims].map((part) =>
        Buffer.from(JSON.stringify(part)).toString("base64url"),
      );
      const attempts = [{}, { authorization: `Bearer ${parts.join(".")}.` }].flatMap((headers) => [
        { path: "generations/a", headers },
        { path: "generations", headers },
        { path: "definitions/new", headers, method: "PATCH", body: '{"fields":{}}' },
      ]);
      async function statusesUnder(content: string) {
        const body = JSON.stringify({ rules: { files: [{ name: "firestore.rules", content }] } });
        await fetch(`${root}/emulator/v1/projects/${projectId}:securityRules`, { method: "PUT", body });
        const documents = `${root}/v1/projects/${projectId}/databases/(default)/documents`;
        return Promise.all(
          attempts.map(async ({ path, ...request }) => (await fetch(`${documents}/${path}`, request)).status),
        );
      }
      const repository = new URL("../../../", import.meta.url);
      const { firestore } = JSON.parse(readFileSync(new URL("firebase.json", repository), "utf8"));
      const rules = readFileSync(new URL(firestore.rules, repository), "utf8");

      expect(await statusesUnder(rules.replace("if false", "if request.auth != null"))).toEqual([
        403, 403, 403, 200, 200, 200,
      ]);
      expect(await statusesUnder(rules)).toEqual(Array(6).fill(403));
      expect(await store.get("generations", "a")).toBeDefined();
    });
  });

  // The emulator enforces neither of these.
  describe("Google's limits on a transaction", () => {
    /** Under 2 kB of JSON, with some 350 entries of about 200 bytes in the two indexes of terms. */
    const wordy = {
      ...ENTRY,
      ...{ workflowId: "w".repeat(20), logOrder: "0".repeat(70), documents: [], emails: [], steps: {} },
      message: Array.from({ length: 100 }, (_, n) => `${100 + n * 9}`).join(" "),
    };
    const entries = (from: number, count: number, more = {}) =>
      Object.fromEntries(
        Array.from({ length: count }, (_, n) => [`${from + n}`.padStart(20, "0"), { ...wordy, ...more }]),
      );

    test("count the index entries that come or go, and an expiry keeps within them", async () => {
      const { store } = await setUp();
      const all = entries(0, 200);
      const removeAll = () =>
        store.transact(async (transaction) => {
          for (const id of Object.keys(all)) transaction.delete("generations", id);
        });

      await expect(put(store, all)).rejects.toThrow(TransactionTooLarge);
      await put(store, entries(0, 100));
      await put(store, entries(100, 100));
      await put(store, entries(0, 200, { attempts: 3 }));
      await expect(removeAll()).rejects.toThrow(TransactionTooLarge);

      const ports: any = { store, blobs: { async remove() {} }, clock: { now: () => EXPIRES_AT } };
      expect(await forgetExpired(ports, 200)).toBe(200);
      expect(await store.query("expired", { limit: 1 })).toEqual([]);
    });

    test.each([
      { ms: 19_000, next: "commit" },
      { ms: 21_000, next: "commit" },
      { ms: 21_000, next: "read" },
    ])("end at the lock deadline: $ms ms, and then a $next", async ({ ms, next }) => {
      const { store, raw } = await setUp();
      const reached: string[] = [];

      const outcome = await store
        .transact(async (transaction) => {
          await transaction.get("counters", "c");
          transaction.set("counters", "c", documentOf("c"));
          reached.push("pause");
          vi.spyOn(performance, "now").mockReturnValue(performance.now() + ms);
          if (next === "read") reached.push(`${await transaction.get("counters", "d")}`);
        })
        .catch((error) => error);

      expect(reached).toEqual(["pause"]);
      expect([outcome instanceof TransactionTooSlow, !(await raw("counters/c"))]).toEqual([
        ms > 20_000,
        ms > 20_000,
      ]);
    });
  });

  describe("TTL", () => {
    test("covers a record while its generation is final, for one write each way", async () => {
      const { store, raw, cost, change } = await setUp();
      const record = documentOf("a", { values: "[]" });
      const deadlines = async () => [
        (await raw("generations/a")).deleteAt,
        (await raw("records/a")).deleteAt,
      ];
      const takeIn = () =>
        store.transact(async (transaction) => {
          transaction.set("generations", "a", documentOf("a"));
          transaction.set("records", "a", record);
        });

      expect(await cost(takeIn)).toEqual({ reads: 1, writes: 2 });
      expect(await cost(() => change({ status: "Running" }))).toEqual({ reads: 1, writes: 1 });
      expect(await deadlines()).toEqual([undefined, undefined]);

      expect(await cost(() => change({ expiresAt: EXPIRES_AT }))).toEqual({ reads: 1, writes: 2 });
      expect(await cost(() => change({ isOrphaned: true }))).toEqual({ reads: 1, writes: 1 });
      await store.transact(async (transaction) => transaction.set("records", "a", record));
      expect(await deadlines()).toEqual([DELETE_AT, DELETE_AT]);

      expect(await cost(() => change({ expiresAt: undefined }))).toEqual({ reads: 1, writes: 2 });
      expect(await raw("records/a")).toEqual({ format: 1, json: JSON.stringify(record) });
      expect(await deadlines()).toEqual([undefined, undefined]);
    });

    test("gives no record to a generation that has none, or whose record is deleted", async () => {
      const { store, raw } = await setUp();

      await store.transact(async (transaction) => {
        transaction.delete("records", "b");
        for (const id of ["a", "b"]) transaction.set("generations", id, documentOf(id, ENTRY));
      });

      expect(await store.getMany("records", ["a", "b"])).toEqual([undefined, undefined]);
      expect([await raw("records/a"), await raw("records/b")]).toEqual([{ deleteAt: DELETE_AT }, undefined]);
    });

    test("covers a day's counter, and never one that numbers records", async () => {
      const { store, raw } = await setUp();

      await store.transact(async (transaction) => {
        transaction.set("counters", "day", documentOf("day", { next: 1, day: "2027-03-01" }));
        transaction.set("counters", "numbers", documentOf("numbers", { next: 1 }));
      });

      expect((await raw("counters/day")).deleteAt).toEqual(at("2027-03-05T00:00Z"));
      expect(Object.keys(await raw("counters/numbers")).sort()).toEqual(["format", "json"]);
    });
  });

  describe("operations", () => {
    test("are counted as Google bills them", async () => {
      const { store, cost } = await setUp();
      const failing = () =>
        store.transact(async (transaction) => {
          await transaction.get("generations", "a");
          transaction.delete("generations", "a");
          throw new Error("mistake");
        });

      expect(await cost(() => store.query("log", { limit: 9 }))).toEqual({ reads: 1 });
      expect(await cost(() => put(store, { a: { logOrder: "1" }, b: { logOrder: "2" } }))).toEqual({
        reads: 2,
        writes: 2,
      });
      expect(await cost(() => store.query("log", { limit: 9 }))).toEqual({ reads: 2 });
      expect(await cost(() => store.getMany("generations", ["a", "a", "none", ""]))).toEqual({ reads: 2 });
      expect(await cost(() => expect(failing()).rejects.toThrow("mistake"))).toEqual({ reads: 1 });
      expect(await cost(() => store.transact(async (one) => one.delete("names", "none")))).toEqual({
        reads: 1,
        deletes: 1,
      });
    });

    test("include the reads of a transaction that lost a race and ran again", async () => {
      const { store, cost } = await setUp();
      let reads = 0;
      let runs = 0;
      let release;
      const bothHaveRead = new Promise((resolve) => {
        release = resolve;
      });
      const race = () =>
        store.transact(async (transaction) => {
          runs++;
          await transaction.get("counters", "c");
          if (++reads === 2) release();
          await bothHaveRead;
          transaction.set("counters", "c", documentOf("c"));
        });

      const counted = await cost(() => Promise.all([race(), race()]));

      expect(runs).toBeGreaterThan(2);
      expect(counted).toEqual({ reads, writes: 2, retries: runs - 2 });
    });
  });
});
