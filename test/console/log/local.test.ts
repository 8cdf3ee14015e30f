import { rmSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { cellOf } from "../../../app/operations/log/csv.ts";
import { lockFolder } from "../../../infra/local/folder-lock.ts";
import { simulatedClock } from "../../support/clock.ts";
import { googleProject } from "../../support/google-project.ts";
import { needsProgram } from "../../support/needs.ts";
import { LETTER } from "../../support/project.ts";
import { startSmtpServer } from "../../support/smtp.ts";
import { pageTexts } from "../../support/stacks.ts";
import { served } from "../support/served.ts";
import { fees, HR, people } from "./support.ts";

const titles = ({ rows }) => rows.map(({ title }) => title);
const sums = (days) => ["Success", "Error"].map((status) => days.reduce((sum, day) => sum + day[status], 0));

test("pages follow a cursor past new entries, filters narrow them, and no reading waits for a run", async () => {
  const p = fees([...people(51), "José,jose@example.org,some"]);
  await p.run();
  const { call } = await served(p);
  const first = await call("logPage");
  p.setRows("Name,Email Address,Fee", ...people(52), "José,jose@example.org,some");
  await p.run();
  const lock = await lockFolder(`${p.dir}/.paperline`);

  const second = await call("logPage", { after: first.next });
  expect([first.rows.length, titles(second), second.next]).toEqual([50, ["Person1", "Person0"], undefined]);
  const [{ id: workflow }] = await call("logWorkflows");
  expect(titles(await call("logPage", { workflow, status: "Error" }))).toEqual(["José"]);
  expect(titles(await call("logPage", { workflow, search: "jose" }))).toEqual(["José"]);
  expect(titles(await call("logPage", { workflow, search: "jose", status: "Success" }))).toEqual([]);
  expect(titles(await call("logPage", { search: second.rows[0].id }))).toEqual(["Person1"]);
  expect(titles(await call("logPage", { workflow: "other" }))).toEqual([]);
  expect(sums(await call("logChart", { timeZone: "UTC" }))).toEqual([52, 1]);
  lock.release();
});

test("a retry uses the corrected template, and the chart moves the entry instead of counting it twice", async () => {
  const p = fees(["Ada,ada@example.org,5", "Bo,bo@example.org,some", "Cy,cy@example.org,much"]);
  await p.run();
  const { call } = await served(p);
  const chart = async () => sums(await call("logChart", { timeZone: "UTC" }));
  const [{ id }] = (await call("logPage")).rows;
  expect((await call("logEntry", { id })).steps).toMatchObject([
    { state: "failed", message: expect.stringContaining("needs a number") },
  ]);
  expect(await chart()).toEqual([1, 2]);
  await call("retryEntry", { id });
  await expect.poll(async () => (await call("logEntry", { id })).status, { timeout: 20_000 }).toBe("Error");
  expect(await chart()).toEqual([1, 2]);

  p.fix();
  expect(await call("retryFailed")).toMatchObject({ retried: 2, leftAlone: 0 });

  await expect.poll(chart, { timeout: 20_000 }).toEqual([3, 0]);
  expect(await call("entryFile", { id, document: 0, format: "pdf" })).toEqual(p.bytes("Cy.pdf"));
  await expect(call("retryEntry", { id })).rejects.toThrow("nothing to retry");
});

test("the chart's days are the viewer's, and old ones drop out", async () => {
  const p = fees(people(1));
  const clock = simulatedClock("2027-03-01T18:20:00Z");
  Object.assign(p.hooks, { clock });
  await p.run();
  const { call } = await served(p);
  const busy = async (timeZone) =>
    (await call("logChart", { timeZone })).filter((day) => day.Success).map(({ day }) => day);

  expect([await busy("Asia/Kolkata"), await busy("Asia/Kathmandu")]).toEqual([
    ["2027-03-01"],
    ["2027-03-02"],
  ]);
  clock.advance(29 * 86_400_000);
  expect(await busy("UTC")).toEqual(["2027-03-01"]);
  clock.advance(6 * 86_400_000);
  expect(await busy("UTC")).toEqual([]);
  p.setRows("Name,Email Address,Fee", ...people(2));
  await p.run();
  expect(sums(await call("logChart", { timeZone: "UTC" }))).toEqual([1, 0]);
});

test("a mail in doubt goes again only on its own confirmation", async () => {
  const server = await startSmtpServer({ onMail: () => "drop" });
  const p = fees(people(1), { emails: [{ subject: "Fee" }] });
  await p.run({ smtp: server.url });
  server.onMail = undefined;
  const { call } = await served(p, { smtp: server.url });
  const [{ id, hasMailInDoubt, message }] = (await call("logPage")).rows;

  expect([hasMailInDoubt, message]).toEqual([true, expect.not.stringContaining("by its id")]);
  expect(await call("retryFailed")).toMatchObject({ retried: 0, leftAlone: 1 });
  await expect(call("retryEntry", { id })).rejects.toThrow("may have been delivered");
  await p.retry({ among: [id] }, { smtp: server.url });
  expect(server.mails).toHaveLength(1);
  await call("retryEntry", { id, sendsAgain: true });
  await expect.poll(() => server.mails.length, { timeout: 20_000 }).toBe(2);
});

test.skipIf(!needsProgram("pdftotext"))(
  "a selection is one PDF of the filed documents, and leaves none out unnoticed",
  async () => {
    const documents = [
      { ...LETTER, id: "a", formats: ["pdf"] },
      { ...LETTER, id: "b", fileName: "Copy {{Name}}" },
    ];
    const p = fees(["Ada,ada@example.org,1", "Bo,bo@example.org,2", "Cy,cy@example.org,some"], { documents });
    await p.run();
    const { call } = await served(p);
    const [failed, ...ids] = (await call("logPage")).rows.map(({ id }) => id);

    expect(pageTexts(await call("selectionPdf", { ids }))).toEqual([
      "Ada owes 2",
      "Ada owes 2",
      "Bo owes 4",
      "Bo owes 4",
    ]);
    await expect(call("selectionPdf", { ids: [failed, ...ids] })).rejects.toThrow("no saved document");
    rmSync(`${p.dir}/documents/Bo.pdf`);
    expect(pageTexts(await call("selectionPdf", { ids }))).toHaveLength(4);
    rmSync(`${p.dir}/.paperline/blobs/work`, { recursive: true });
    await expect(call("selectionPdf", { ids })).rejects.toThrow("Bo: The file is not where");
  },
);

test("the export has the filter's entries, as text", async () => {
  const p = fees(["Ada,ada@example.org,1", "Bo,bo@example.org,some"], { name: '=SUM(1,"é")' });
  await p.run();
  const { call } = await served(p);

  expect(parse(await call("logCsv", { status: "Success" }), { bom: true, columns: true })).toMatchObject([
    { Workflow: `'=SUM(1,"é")`, Status: "Success", Number: "1", Files: expect.stringContaining("Ada.pdf") },
  ]);
});

test.each([
  ["@A1", `"'@A1"`],
  [" -1+1", `"' -1+1"`],
  ["a;=1", `"a;'=1"`],
  ["a\n+1", `"a\n'+1"`],
  ["00720", `"'00720"`],
  ["12e34", `"'12e34"`],
  ["ada@example.org", `"ada@example.org"`],
])("the cell %j stays text", (text, cell) => expect(cellOf(text)).toBe(cell));

test("the account has its plan, and its quota once Google is signed in", async () => {
  const p = fees(people(3), {}, { PAPERLINE_PLANS: "1", PAPERLINE_UPGRADE_URL: "https://example.org/buy" });
  Object.assign(p.hooks, { clock: simulatedClock() });
  await p.run();
  const plain = await served(p);
  expect(await plain.call("myAccount")).toMatchObject({
    address: HR,
    plan: { name: "free", today: { left: 17 } },
    upgradeUrl: "https://example.org/buy",
  });
  expect(await plain.call("mailQuota")).toBeNull();

  const g = await googleProject("sheet");
  g.arrive("Ada");
  await g.run();
  const { call } = await served(g);
  expect(await call("mailQuota")).toMatchObject({ left: 1999, limit: 2000 });
  const [{ id }] = (await call("logPage")).rows;
  expect(await call("entryFile", { id, document: 0, format: "pdf" })).toEqual(
    Buffer.from(g.filed()[0].content),
  );
});
