import { expect, test } from "vitest";
import { MAX_EXAMINED } from "../../../app/console/attention/scan.ts";
import { batchesOf } from "../../../app/core/paging.ts";
import { ADMIN, OWNER } from "../../app/deployment/desk.ts";
import { office } from "../../app/handover/office.ts";
import { consoleOf } from "../log/support.ts";

const [EDITOR, BOSS, STRANGER] = ["editor@example.com", "boss@example.com", "stranger@example.com"];

/** Ada's entry awaits the boss, and Bo's is held. */
async function team() {
  const o = await office("sheet");
  o.google.addAccount(BOSS);
  o.setWorkflow({ ...o.workflow, approval: { by: BOSS }, limits: { perDay: 1 } });
  await o.apply({ id: "camp" });
  o.arrive("Ada");
  o.arrive("Bo");
  await o.catchUp();
  await o.store.transact(async (transaction) =>
    transaction.set("teams", "camp", { id: "camp", format: 1, editors: [EDITOR] }),
  );
  const [awaited, held] = await o.log();
  const [owner, editor, boss, stranger] = [OWNER, EDITOR, BOSS, STRANGER].map((one) => consoleOf(o, one));
  return { o, awaited, held, owner, editor, boss, stranger, admin: consoleOf(o, ADMIN.address, true) };
}

test("each sees what needs them, and an approver who gets the letter and what she has decided", async () => {
  const { o, awaited, held, owner, editor, boss, stranger, admin } = await team();
  const each = (ask) => Promise.all([admin, owner, editor, boss, stranger].map(ask));
  const ofTeam = ["held Bo", "awaited Ada"];

  expect(
    await each(async (one) => (await one("attention")).causes.map(({ kind, names }) => `${kind} ${names}`)),
  ).toEqual([ofTeam, ofTeam, ofTeam, ["approval Ada"], []]);
  expect(await each(async (one) => (await one("attentionCount")).count)).toEqual([1, 1, 1, 1, 0]);
  for (const { id: cause } of (await owner("attention")).causes)
    expect(await each(async (one) => (await one("causeRecords", { cause })).records.length)).toEqual([
      1, 1, 1, 0, 0,
    ]);
  expect(await boss("approvalRecipients", { id: awaited.id })).toMatchObject({
    mails: [{ to: ["ada@example.org"], subject: "1 Ada" }],
    sharedWith: ["ada@example.org"],
  });

  await boss("decideEntries", { ids: [awaited.id], decision: "reject", reason: "Too dear" });
  expect(await each(async (one) => (await one("myDecisions")).length)).toEqual([0, 0, 0, 1, 0]);
  expect(await boss("myDecisions")).toMatchObject([
    { title: "Ada", outcome: "rejected", reason: "Too dear" },
  ]);
  await editor("decideHeld", { ids: [held.id], decision: "reject" });
  o.published.length = 0;
  // The team cannot undo the approver's decision.
  expect(await owner("undoRejection", { ids: [awaited.id, held.id] })).toEqual({ changed: [held.id] });
  expect(o.published).toEqual([{ topic: "report", workflowId: "camp" }]);

  o.google.drive.remove(o.sheet.file);
  await o.catchUp(60);
  expect(await each(async (one) => (await one("attention")).stopped.length)).toEqual([1, 1, 1, 0, 0]);
});

test("a flood is one card, the count reads little of it, and what has succeeded is never read", async () => {
  const { o, held, owner } = await team();
  const copies = (count: number, prefix: string, own = {}) =>
    Array.from({ length: count }, (_, index) => ({ ...held, ...own, id: `${prefix}${index}` }));
  for (const batch of batchesOf([
    ...copies(MAX_EXAMINED, "spam"),
    ...copies(500, "done", { status: "Success" }),
  ]))
    await o.store.transact(async (transaction) => {
      for (const entry of batch) transaction.set("generations", entry.id, entry);
    });
  const read: any[] = [];
  const query = o.store.query.bind(o.store);
  o.store.query = async (...asked) => {
    const page: any = await query(...(asked as Parameters<typeof query>));
    read.push(...page);
    return page;
  };

  expect(await owner("attentionCount")).toEqual({ count: 99, hasMore: true });
  expect(read.length).toBeLessThan(250);
  const { causes, hasMore } = await owner("attention");
  expect([causes.length, causes[0].count, causes[0].ids.length, hasMore]).toEqual([
    1,
    MAX_EXAMINED,
    1000,
    true,
  ]);
  expect(read.filter(({ status }) => status === "Success")).toEqual([]);
});
