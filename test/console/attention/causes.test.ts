import { expect, test } from "vitest";
import { computer } from "../../infra/workspace/auth/support.ts";
import { simulatedClock } from "../../support/clock.ts";
import { googleProject } from "../../support/google-project.ts";
import { startSmtpServer } from "../../support/smtp.ts";
import { fees, people } from "../log/support.ts";
import { served } from "../support/served.ts";

const HEADER = "Name,Email Address,Fee";
const MAILED = { emails: [{ subject: "Your fee" }] };

const causesOf = async (call) => (await call("attention")).causes;
const outlineOf = async (call) =>
  (await causesOf(call)).map(({ kind, names }) => `${kind}: ${names.join(", ")}`);

test("records are grouped by cause whatever their values, and a bulk retry never repeats a mail in doubt", async () => {
  const server = await startSmtpServer({ onMail: () => "drop" });
  const p = fees(["Dee,dee@example.org,1"], MAILED);
  Object.assign(p.hooks, { clock: simulatedClock() });
  await p.run({ smtp: server.url });
  server.onMail = undefined;
  server.onRecipient = (address) => `${address.startsWith("gone") ? 550 : 451} Not now, <${address}>`;
  const rows = ["Ada,ada@example.org,some", "Bo,bo@example.org,lots (of it)", "Cy,gone@example.org,1"];
  p.setRows(HEADER, "Dee,dee@example.org,1", ...rows, ...people(2));
  await p.run({ smtp: server.url });
  const { call } = await served(p, { smtp: server.url });

  expect(await outlineOf(call)).toEqual([
    "doubt: Dee",
    "failed: Ada, Bo",
    "failed: Cy",
    "waiting: Person0, Person1",
  ]);
  expect(await call("attentionCount")).toEqual({ count: 6, hasMore: false });
  const causes = await causesOf(call);
  const { records } = await call("causeRecords", { cause: causes[3].id });
  expect(records.map(({ reason }) => /p\d@/.exec(reason)?.[0])).toEqual(["p0@", "p1@"]);

  p.fix();
  server.onRecipient = undefined;
  const ids = causes.flatMap((cause) => cause.ids);
  expect((await call("retryEntries", { ids })).changed).toHaveLength(5);
  await expect.poll(() => outlineOf(call)).toEqual(["doubt: Dee"]);
  await expect.poll(() => server.mails.length).toBe(6);
  expect((await call("retryEntries", { ids, sendsAgain: true })).changed).toEqual(causes[0].ids);
  expect((await call("retryEntries", { ids, sendsAgain: true })).changed).toEqual([]);
  await expect.poll(() => server.mails.length).toBe(7);
});

test("what is put aside is not counted, retried or sent until it is brought back", async () => {
  const p = fees(["Ada,ada@example.org,some", "Bo,bo@example.org,1"], MAILED);
  await p.run();
  const { call } = await served(p);
  expect(await outlineOf(call)).toEqual(["failed: Ada", "saved: Bo"]);
  const ids = (await causesOf(call)).flatMap((cause) => cause.ids);

  await call("putAside", { ids, isAside: true });
  p.fix();
  expect(await call("retryFailed")).toMatchObject({ retried: 0, leftAlone: 0 });
  await p.retry("failed");
  expect(await call("sendSavedEntries", { ids })).toEqual({ changed: [] });
  expect([await outlineOf(call), (await call("attentionCount")).count]).toEqual([["aside: Ada"], 0]);

  await call("putAside", { ids, isAside: false });
  expect(await outlineOf(call)).toEqual(["failed: Ada", "saved: Bo"]);
  // Whatever a retry by its id leads to is news again.
  await call("putAside", { ids: [ids[0]], isAside: true });
  await p.retry([ids[0]]);
  expect(await outlineOf(call)).toEqual(["saved: Ada, Bo"]);
});

test("a search finds held records by name or answer, and a rejection is undone unless its row has changed", async () => {
  const rows = [
    "Ada,ada@example.org,1",
    "Zoë O'Brien,zoe@example.org,2",
    "王芳,w@casino.test,3",
    "Al,a@casino.test,4",
  ];
  const p = fees(rows, { source: { key: "Name" }, limits: { perDay: 1 } });
  Object.assign(p.hooks, { clock: simulatedClock() });
  await p.run();
  const { call } = await served(p);
  const [{ id: cause }] = await causesOf(call);
  const find = async (search: string) => (await call("causeRecords", { cause, search })).found;
  for (const [search, names] of Object.entries({ "zoe obrien": ["Zoë O'Brien"], 王: ["王芳"], $: [] }))
    expect((await find(search)).names).toEqual(names);

  const { ids } = await find("CASINO");
  await call("decideHeld", { ids, decision: "reject" });
  expect(await outlineOf(call)).toEqual(["held: Zoë O'Brien"]);
  expect(await call("decideHeld", { ids, decision: "approve" })).toEqual({ changed: [] });
  p.setRows(HEADER, ...rows.with(3, "Al,a@casino.test,40"));
  await p.run();

  expect(await call("undoRejection", { ids })).toEqual({ changed: [ids[0]] });
  await call("decideHeld", { ids, decision: "approve" });
  await expect.poll(p.files).toEqual(["Ada.pdf", "王芳.pdf"]);
  const { decisions } = await call("logEntry", { id: ids[0] });
  expect(decisions.map(({ outcome }) => outcome)).toEqual(["rejected", "reopened", "approved"]);
});

test.each([{ key: "Name" }, {}])(
  "a rejected change cannot come back over a later one, with %j",
  async (source) => {
    const document = { template: "letter.docx", fileName: "{{Name}}", folder: "{{Term}}", formats: ["docx"] };
    const p = fees([], { source, documents: [document] });
    const run = async (term: string) => {
      p.setRows(
        `${HEADER},Term`,
        "Bo,bo@example.org,2,Autumn",
        "Cy,cy@example.org,3,Autumn",
        `Ada,ada@example.org,1,${term}`,
      );
      await p.run();
    };
    await run("Autumn");
    await run("Winter");
    const { call } = await served(p);
    const [{ id: cause, ids }] = await causesOf(call);
    expect((await call("causeRecords", { cause })).records[0].differences).toEqual([
      { field: "Term", was: "Autumn", is: "Winter" },
    ]);
    const reject = () => call("decideHeld", { ids, decision: "reject", change: "correction" });

    await reject();
    expect(await call("undoRejection", { ids })).toEqual({ changed: ids });
    await reject();
    await run("Spring");
    expect(await call("undoRejection", { ids })).toEqual({ changed: [] });
  },
);

test("while Gmail fails, only its quota cannot be read", async () => {
  const g = await googleProject("sheet");
  const { call } = await served(g);
  g.google.fail("gmail", { with: 503, times: 100 });
  await expect(call("mailQuota")).rejects.toThrow("Gmail");
  expect(await call("myAccount")).toMatchObject({ isAdmin: true });
});

test("the console asks Google for Drive only when that is wanted", async () => {
  const { env, fake } = await computer();
  const { call } = await served(fees(people(1), {}, env));
  const { id, secret } = fake.oauthClient;
  const bytes = Buffer.from(JSON.stringify({ installed: { client_id: id, client_secret: secret } }));
  const client = { name: "client.json", base64: bytes.toString("base64") };

  for (const [index, withDrive] of [false, true].entries()) {
    await fetch((await call("signInToGoogle", { client, withDrive })).url);
    await expect
      .poll(async () => (await call("mailSetup")).google)
      .toMatchObject({ signIns: index + 1, mayMail: true, mayUseDrive: withDrive });
  }
});
