import { expect, test } from "vitest";
import { requestEntry } from "../../../app/api/entry.ts";
import { workBlobs } from "../../../app/core/blob-keys.ts";
import { findPage } from "../../../app/operations/log/find.ts";
import { ADMIN, OWNER } from "../../app/deployment/desk.ts";
import { office } from "../../app/handover/office.ts";
import { linesOf } from "../../support/docx.ts";
import { consoleOf } from "./support.ts";

const [EDITOR, BOSS, STRANGER] = ["editor@example.com", "boss@example.com", "stranger@example.com"];

const requestOf = (owner: string, requestId: string, at: number) =>
  requestEntry(
    { requestId, key: { id: "key", name: "Shop", owner } as any, at },
    { kind: "docx", format: "pdf", root: "", paths: [] },
    at,
  );

/** Ada's entry awaits the boss, Bo's is held, and the stranger has made one request to the API. */
async function team() {
  const o = await office("sheet");
  o.google.addAccount(BOSS);
  o.setWorkflow({ ...o.workflow, approval: { by: BOSS }, limits: { perDay: 1 } });
  await o.apply({ id: "camp" });
  o.arrive("Ada");
  o.arrive("Bo");
  await o.catchUp();
  const [awaited, held] = (await o.log()).map(({ id }) => id);
  await o.store.transact(async (transaction) => {
    transaction.set("teams", "camp", { id: "camp", format: 1, editors: [EDITOR] });
    transaction.set("generations", "request", requestOf(STRANGER, "request", o.clock.now()));
  });
  const [owner, editor, boss, stranger] = [OWNER, EDITOR, BOSS, STRANGER].map((one) => consoleOf(o, one));
  return { o, awaited, held, owner, editor, boss, stranger, admin: consoleOf(o, ADMIN.address, true) };
}

const idsIn = async (ask, filter = {}) => (await ask("logPage", filter)).rows.map(({ id }) => id);

test("each sees their workflows' entries and their keys', and an approver only what awaits them", async () => {
  const { o, awaited, held, owner, editor, boss, stranger, admin } = await team();
  const everyone = [admin, owner, editor, boss, stranger];
  const each = (ask) => Promise.all(everyone.map(ask));
  const both = [held, awaited];

  expect(await each((one) => idsIn(one))).toEqual([["request", ...both], both, both, [], ["request"]]);
  expect(await each((one) => idsIn(one, { workflow: "camp", status: "Waiting" }))).toEqual([
    both,
    both,
    both,
    [],
    [],
  ]);
  expect(await each((one) => idsIn(one, { workflow: "(api)" }))).toEqual([
    ["request"],
    [],
    [],
    [],
    ["request"],
  ]);
  for (const search of [awaited, "ada"])
    expect(await each((one) => idsIn(one, { search }))).toEqual([[awaited], [awaited], [awaited], [], []]);
  expect(await each(async (one) => String(await one("logCsv")).includes(awaited))).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
  expect(await each(async (one) => (await one("logWorkflows")).length)).toEqual([2, 1, 1, 0, 1]);
  expect(await each(async (one) => (await one("listApprovals")).approvals.length)).toEqual([1, 0, 0, 1, 0]);
  await o.pass(1);
  const today = async (one) => (await one("logChart", { timeZone: "UTC" })).at(-1).Success;
  expect(await each(today)).toEqual([1, 0, 0, 0, 1]);
  expect(String(await boss("draftFile", { id: awaited, document: 0 }))).toContain("Ada");
  await expect(stranger("draftFile", { id: awaited, document: 0 })).rejects.toThrow("not waiting for you");
  await expect(owner("logEntry", { id: "request" })).rejects.toThrow("no such entry");
});

test("the team releases what is held, only the approver signs, and nobody else can touch an entry", async () => {
  const { o, awaited, held, owner, editor, boss, stranger } = await team();
  const approve = (who, id) => who("decideEntries", { ids: [id], decision: "approve", reason: "Fine" });

  for (const who of [owner, editor]) await expect(approve(who, awaited)).rejects.toThrow("may not decide");
  for (const [who, id] of [
    [stranger, awaited],
    [stranger, held],
    [boss, held],
  ])
    await expect(approve(who, id)).rejects.toThrow("not waiting for you");
  for (const who of [stranger, boss])
    await expect(who("decideHeld", { ids: [held], decision: "reject" })).rejects.toThrow("no such entry");
  expect(await editor("decideHeld", { ids: [held, awaited], decision: "approve" })).toEqual({
    changed: [held],
  });
  await approve(boss, awaited);
  await o.work();

  expect(await o.statuses()).toEqual(["1 Success", "2 Waiting", "undefined Success"]);
  expect((await editor("logEntry", { id: awaited })).decisions).toMatchObject([{ by: BOSS, reason: "Fine" }]);
  const input = { id: awaited, ids: [awaited], document: 0, format: "pdf", position: 0 };
  expect(await editor("entryFile", input)).toEqual(Buffer.from(o.filed()[0].content));
  expect(String(await editor("selectionPdf", input))).toMatch(/^%PDF/);
  for (const name of [
    "logEntry",
    "entryAnswers",
    "entryMail",
    "entryFile",
    "selectionPdf",
    "retryEntry",
    "draftFile",
  ])
    for (const who of [boss, stranger])
      await expect(who(name, input)).rejects.toThrow(/no such entry|not waiting/);
});

test("a co-editor retries what failed, a stranger cannot, and each has their own quota", async () => {
  const o = await office("sheet");
  await o.apply({ id: "camp" });
  await o.store.transact(async (transaction) =>
    transaction.set("teams", "camp", { id: "camp", format: 1, editors: [EDITOR] }),
  );
  o.arrive("Ada", "no address");
  o.arrive("Bo");
  await o.catchUp();
  const [document, email] = [o.workflow.documents[0], o.workflow.emails[0]];
  o.setWorkflow({
    ...o.workflow,
    documents: [{ ...document, share: undefined }],
    emails: [{ ...email, to: BOSS }],
  });
  await o.apply({ id: "camp" });
  expect((await o.log()).map(({ status }) => status)).toEqual(["Error", "Success"]);

  expect(await consoleOf(o, STRANGER)("retryFailed", { workflow: "camp" })).toMatchObject({
    retried: 0,
    leftAlone: 0,
  });
  expect(await consoleOf(o, EDITOR)("retryFailed")).toMatchObject({ retried: 1 });
  await o.work();

  expect((await o.log()).map(({ status }) => status)).toEqual(["Success", "Success"]);
  const left = async (who) => (await consoleOf(o, who)("mailQuota")).left;
  expect([await left(OWNER), await left(EDITOR)]).toEqual([1998, 2000]);
});

test("pages over several shelves hold every entry once, in order, through ties and sparse matches", async () => {
  const { store } = await office("sheet");
  const entries = Array.from({ length: 2600 }, (_, index) => ({
    ...requestOf(
      `${index % 7 === 0 ? "few" : "many"}@example.com`,
      `r${String(index).padStart(4, "0")}`,
      index >> 2,
    ),
    // The others have all the terms of "barbara", without holding it.
    message: index % 2500 === 3 ? "common rare barbara" : "common barb rbara",
  }));
  await store.transact(async (transaction) => {
    for (const entry of entries) transaction.set("generations", entry.id, entry);
  });
  async function pages(search: string) {
    const found: string[][] = [];
    const shelves = [{ keyOwner: "few@example.com" }, { keyOwner: "many@example.com" }];
    for (let page: any = {}; found.length === 0 || page.next; ) {
      page = await findPage(store, shelves, { search }, { after: page.next, size: 130 });
      found.push(page.entries.map(({ id }) => id));
    }
    return found;
  }

  const all = await pages("");
  expect([all.length, all.flat()]).toEqual([20, entries.map(({ id }) => id).reverse()]);
  expect((await pages("common")).flat()).toEqual(all.flat());
  expect(await pages("rare")).toEqual([["r2503", "r0003"]]);
  expect(await pages("barbara")).toEqual([["r2503"], ["r0003"]]);
});

test("a file in the bucket is downloaded without Paperline's own copy, and an Office file joins a PDF", async () => {
  const document = {
    destination: undefined,
    share: undefined,
    fileName: "{{Name}} (100%)",
    formats: ["docx"],
  };
  const o = await office("sheet", { document });
  await o.apply({ id: "camp" });
  o.arrive("Ada");
  await o.catchUp();
  const [entry] = await o.log();
  await o.ports.blobs.remove(workBlobs(entry));
  const owner = consoleOf(o, OWNER);

  expect(linesOf(await owner("entryFile", { id: entry.id, document: 0, format: "docx" }))).toEqual([
    "1 Ada Red",
  ]);
  expect(String(await owner("selectionPdf", { ids: [entry.id] }))).toContain("/Type/Pages/Count 1");
});
