import { expect, onTestFinished, test } from "vitest";
import { allMatches } from "../../../../app/core/paging.ts";
import { openForm } from "../../../../app/sources/form/open.ts";
import { Versions } from "../../../../app/workflows/versions.ts";
import { folderBlobs } from "../../../../infra/local/folder-blobs.ts";
import { openSqliteStore } from "../../../../infra/local/sqlite-store.ts";
import { WorkingFolder } from "../../../../infra/runtimes/local/working-folder.ts";
import { STORED_SCHEMAS } from "../../../../schemas/stored.ts";
import { desk, MINUTE } from "./desk.ts";

/** Polls without the working folder's lock, as in the cloud, on a form that has one earlier response. */
async function unlocked() {
  const d = await desk();
  d.form.submit({ Name: "Old" });
  await d.run();
  const folder = new WorkingFolder(d.dir);
  const store = await openSqliteStore(folder.store);
  onTestFinished(() => store.close());
  const [workflow]: any[] = await allMatches(store, "workflows");
  const version: any = await store.get("versions", workflow.versionId);
  const created: any[] = [];
  const checked = (transaction) => ({
    get: (...args) => transaction.get(...args),
    getMany: (...args) => transaction.getMany(...args),
    set: (collection, id, document) =>
      transaction.set(collection, id, STORED_SCHEMAS[collection].parse(document)),
  });
  /** `onCommit` runs before each transaction. */
  async function poll(onCommit: () => unknown = () => {}) {
    const transact = async (work) => {
      await onCommit();
      return store.transact((transaction) => work(checked(transaction)));
    };
    const ports: any = { store: { ...store, transact }, blobs: folderBlobs(folder.blobs), clock: d.clock };
    ports.versions = new Versions(store, ports.blobs);
    ports.observe = (generation) => created.push(generation.id);
    const context = { stored: { store, workflowId: workflow.id }, knownFields: [] };
    const source = await openForm(d.forms, version.settings.source, context);
    const options = { backfill: false, onBackfill() {}, isDryRun: false, warn() {} };
    return source.poll(ports, { workflow, version }, options);
  }
  return { ...d, poll, generations: () => new Set(created).size };
}

test("polls at once take a response in once, and each counts the earlier one", async () => {
  const d = await unlocked();
  d.form.submit({ Name: "Ada" });

  const polled = await Promise.all([d.poll(), d.poll(), d.poll()]);

  expect(d.generations()).toBe(1);
  expect(polled.map(({ earlier }) => earlier)).toEqual([1, 1, 1]);
});

test.each([1, 2, 3, 4])("a poll that dies at its commit %i loses none of 250 responses", async (fatal) => {
  const d = await unlocked();
  for (let count = 0; count < 250; count++) {
    d.clock.advance(MINUTE);
    d.form.submit({ Name: String(count) });
  }
  let commits = 0;

  await expect(d.poll(() => ++commits === fatal && Promise.reject(new Error("died")))).rejects.toThrow(
    "died",
  );
  await d.poll();

  expect(d.generations()).toBe(250);
});
