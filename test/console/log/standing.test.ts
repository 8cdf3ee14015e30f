import { expect, test } from "vitest";
import { withStore } from "../../../infra/runtimes/either-store.ts";
import { ADMIN, OWNER } from "../../app/deployment/desk.ts";
import { office } from "../../app/handover/office.ts";
import { simulatedClock } from "../../support/clock.ts";
import { freePort } from "../../support/loopback.ts";
import { LETTER } from "../../support/project.ts";
import { startSmtpServer } from "../../support/smtp.ts";
import { served } from "../support/served.ts";
import { consoleOf, fees } from "./support.ts";

/** Each as `day status`, once for each entry. */
async function chartAndList(call) {
  const days = await call("logChart", { timeZone: "UTC" });
  const chart = days.flatMap(({ day, ...counts }) =>
    Object.entries<number>(counts).flatMap(([status, count]) => Array(count).fill(`${day} ${status}`)),
  );
  const list = (await call("logPage")).rows.map(({ time, status }) => `${time.slice(0, 10)} ${status}`);
  expect(chart.sort()).toEqual(list.sort());
  return chart;
}

test("the chart has each entry under the date and the status that the list shows", async () => {
  const server = await startSmtpServer();
  const p = fees([], { emails: [{ subject: "Your fee" }], limits: { perDay: 2 } });
  const clock = simulatedClock("2027-03-20T12:00:00Z");
  Object.assign(p.hooks, { clock });
  const rows = ["03-01 10:00,Ada,5", "03-02 10:00,Bo,some", "03-03 10:00,Cy,5"];
  p.setRows("Timestamp,Name,Fee,Email Address", ...rows.map((row) => `2027-${row},to@example.org`));
  await p.run({ smtp: server.url });
  const { call } = await served(p, { smtp: server.url });
  expect(await chartAndList(call)).toEqual(["2027-03-01 Success", "2027-03-02 Error", "2027-03-03 Waiting"]);

  p.fix();
  await p.retry("failed", { smtp: `smtp://127.0.0.1:${await freePort()}` });

  expect(await chartAndList(call)).toEqual([
    "2027-03-01 Success",
    "2027-03-02 Waiting",
    "2027-03-03 Waiting",
  ]);
});

test("an earlier release's entries get their labels, and move to their own day in the chart", async () => {
  const p = fees([], { documents: [{ ...LETTER, fileName: "Fee" }] });
  Object.assign(p.hooks, { clock: simulatedClock("2027-03-20T12:00:00Z") });
  p.setRows("Timestamp,Name,Fee", "2027-03-01 10:00,Jan Kowalski,5");
  await p.run();
  const { call } = await served(p);
  const rewrite = (change) =>
    withStore(p, async (store) => {
      const [entry] = await store.query("log", { limit: 1 });
      await store.transact(async (transaction) => change(transaction, entry));
      return entry;
    });
  const { submittedAt } = await rewrite((transaction, entry) =>
    transaction.set("generations", entry.id, { ...entry, submittedAt: entry.takenAt }),
  );
  expect(await chartAndList(call)).toEqual(["2027-03-20 Success"]);
  await rewrite((transaction, { label: _, countedAt: __, ...entry }) => {
    transaction.set("generations", entry.id, { ...entry, submittedAt, words: ["fee"] });
    transaction.delete("agreements", "labels");
  });

  expect(await p.log({ search: "kowal" })).toMatchObject([{ label: "Jan Kowalski" }]);
  expect(await chartAndList(call)).toEqual(["2027-03-01 Success"]);
});

test("in a deployment, what a pause holds up is waiting: in the list, its filters, the drawer, the CSV and the chart", async () => {
  const o = await office("sheet");
  await o.apply({ id: "camp" });
  o.arrive("Ada", "no address");
  await o.catchUp();
  await o.pass(1);
  const ask = consoleOf(o, OWNER);
  expect(await chartAndList(ask)).toEqual([expect.stringContaining("Error")]);
  await ask("retryFailed");
  await consoleOf(o, ADMIN.address, true)("pauseWorkflow", { id: "camp", isPaused: true });

  const paused = { status: "Waiting", message: "Paused. It goes on once its workflow is resumed." };
  const { rows } = await ask("logPage", { status: "Waiting", search: "ada" });
  expect(rows).toMatchObject([paused]);
  expect((await ask("logPage", { status: "Running" })).rows).toEqual([]);
  expect(await ask("logEntry", { id: rows[0].id })).toMatchObject(paused);
  expect(String(await ask("logCsv", { status: "Waiting" }))).toContain('"Waiting"');
  expect(await chartAndList(ask)).toEqual([expect.stringContaining("Waiting")]);
});

test("a mail is shown as it went, with its files, though a retry has since taken another text", async () => {
  const server = await startSmtpServer();
  const emails = (word: string, second: string) => [
    {
      subject: `${word} {{Name}}`,
      body: `<p>${word} {{Name}}</p>`,
      cc: "office@example.org",
      attach: ["letter", { file: "terms.txt" }],
    },
    { to: second, subject: "Copy" },
  ];
  const documents = [{ ...LETTER, id: "letter", formats: ["pdf"] }];
  const p = fees(["Ada <b>,ada@example.org,5"], { documents, emails: emails("Hello", "{{Name}}") });
  p.write("terms.txt", "Pay in time");
  await p.run({ smtp: server.url });
  p.setWorkflow({ documents, emails: emails("Goodbye", "boss@example.org") });
  await p.retry("failed", { smtp: server.url });
  const { call } = await served(p);
  const [{ id, status }] = (await call("logPage")).rows;

  const mail = await call("entryMail", { id, position: 0 });

  expect([status, server.mails.length]).toEqual(["Success", 2]);
  expect((await call("logEntry", { id })).mails[0].subject).toBe("Hello Ada <b>");
  expect(mail).toMatchObject({
    subject: "Hello Ada <b>",
    people: { To: ["ada@example.org"], Cc: ["office@example.org"] },
    html: expect.stringContaining("<p>Hello Ada &lt;b&gt;</p>"),
    documents: [{ format: "pdf" }],
    files: ["terms.txt"],
  });
  expect(String(await call("mailFile", { id, position: 0, file: 0 }))).toBe("Pay in time");
});
