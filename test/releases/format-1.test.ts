import { readdirSync, readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { setPaused } from "../../app/operations/pause.ts";
import { withStore } from "../../infra/runtimes/either-store.ts";
import { remakeLocally, resendLocally, sendLocally } from "../../infra/runtimes/local/entries.ts";
import { COLLECTIONS, STORED_SCHEMAS } from "../../schemas/stored.ts";
import { download } from "../support/api.ts";
import { simulatedClock } from "../support/clock.ts";
import { linesOf } from "../support/docx.ts";
import { filesUnder } from "../support/files.ts";
import { counts } from "../support/project.ts";
import { startSmtpServer } from "../support/smtp.ts";
import { API_ROOT, splitApi } from "../support/split-api.ts";
import { workspaceForTest } from "../workspace/for-test.ts";
import { documentsIn, unpacked } from "./archive.ts";
import { OWNER, officeIn, requestCard } from "./office.ts";

const ARCHIVES = readdirSync(new URL(".", import.meta.url)).filter((name) => name.endsWith(".zip"));

/** An hour after the archive was made, with the form and the sheet as they were then. */
async function resumed() {
  const p = unpacked("format-1.zip");
  const outside = JSON.parse(readFileSync(p.path("outside.json"), "utf8"));
  const clock = simulatedClock(new Date(outside.now + 3_600_000).toISOString());
  const google = await workspaceForTest({ clock, quotas: false });
  const form = google.forms.load(outside.form, outside.responses);
  const sheet = google.sheets.load(outside.spreadsheet, { id: outside.spreadsheet.spreadsheetId });
  const office = officeIn(p.folder, google, clock);
  Object.assign(p.hooks, office.options);
  return {
    ...{ ...p, ...office, clock, form, sheet, secret: outside.secret },
    /** The archive holds no mail, so these are all new. */
    subjects: async () => [...(await p.mails()), ...google.gmail.sent].map(({ subject }) => subject).sort(),
    text: (name: string) => linesOf(p.bytes(name)).join(),
  };
}

test("the archives have documents in every collection", () => {
  const documents = ARCHIVES.flatMap((name) => unpacked(name).stores.flatMap(documentsIn));

  expect([...new Set(documents.map(({ collection }) => collection))].sort()).toEqual([...COLLECTIONS].sort());
});

test.each(ARCHIVES)("each document of %s is read with no field lost", async (name) => {
  for (const dir of unpacked(name).stores) {
    const documents = documentsIn(dir);
    await withStore({ dir }, async (store) => {
      for (const { collection, document } of documents) {
        // The upgrade puts another index in the place of `words`.
        const { words: _, ...kept } = document;
        expect(await store.get(collection, document.id)).toMatchObject({
          ...kept,
          format: expect.any(Number),
        });
        expect(STORED_SCHEMAS[collection].parse(document)).toMatchObject(document);
      }
    });
  }
});

test("the log reads, and is searched", async () => {
  const p = unpacked("format-1.zip");
  const statuses: Record<string, string[]> = {};
  for (const { workflow, status } of await p.log())
    statuses[workflow] = [...(statuses[workflow] ?? []), status];

  expect(statuses).toEqual({
    letters: ["Success", "Error", "Skipped", "Running"],
    invoices: ["Success", "Success", "Success"],
    offers: ["Success", "Waiting"],
    form: ["Success", "Waiting"],
    sheet: ["Success", "Waiting"],
    notes: ["Success"],
    "API card": ["Success"],
  });
  expect(await p.log({ search: "Ada" })).toMatchObject([{ workflow: "letters", number: 1 }]);
  expect(await p.log({ search: "terrup" })).toMatchObject([{ label: "Interrupted", status: "Running" }]);
});

test("a key and its template still work, and a repeated request gets the first one's file", async () => {
  const p = await resumed();
  const server = await p.serve();
  onTestFinished(server.close);

  for (const name of ["Ed", "Flo"])
    expect(linesOf(await download(await requestCard(server.url, p.secret, name)))).toEqual([`Hello ${name}`]);
  expect((await p.log()).filter(({ workflow }) => workflow === "API card")).toHaveLength(2);
});

test("so they do where the API is a public function and its backend, as in a deployment", async () => {
  const p = await resumed();
  const server = await p.serve();
  onTestFinished(server.close);
  const { front } = splitApi(server.api.ports);

  for (const name of ["Ed", "Flo"]) {
    const file = await front.request(await requestCard(API_ROOT, p.secret, name, front.request));
    expect(linesOf(Buffer.from(await file.arrayBuffer()))).toEqual([`Hello ${name}`]);
  }
  expect((await p.log()).filter(({ workflow }) => workflow === "API card")).toHaveLength(2);
});

test("what was unfinished finishes, and nothing is made twice", async () => {
  const p = await resumed();
  const before = p.files();

  await expect(p.run("invoices")).rejects.toThrow("paused");
  await withStore(p, (store) =>
    setPaused({ store, clock: p.clock }, { address: OWNER, isAdmin: true }, "resumed", {
      workflow: "invoices",
    }),
  );
  for (const name of ["letters", "invoices", "offers", "form", "sheet"]) await p.run(name);
  const [held, ...others] = await p.log({ status: "Waiting" });
  expect([held.workflow, others]).toEqual(["offers", []]);
  expect(await p.decide([held.id], "approve")).toEqual(counts({ success: 1 }));
  p.setLetter("{{_number}} {{Qty}}");
  expect(await p.retry("failed")).toEqual(counts({ success: 1 }));

  expect(await p.subjects()).toEqual([
    "form Waiting",
    "letters Failed",
    "letters Interrupted",
    "offers Held",
    "sheet Waiting",
  ]);
  const added = p.files().filter((name) => !before.includes(name));
  expect(added.map((name) => `${name}: ${p.text(name)}`)).toEqual([
    "letters/Failed.docx: 2 x",
    "letters/Interrupted.docx: 3 5",
    "offers/Held.docx: 2 3",
  ]);
  expect(p.sheet.column("Status")).toEqual(["Done", "Done"]);
});

test("a form and a sheet go on from their cursors and numbers", async () => {
  const p = await resumed();
  p.form.submit({ Name: "New", Qty: "6" });
  p.sheet.append(["New", 6, "Ready"]);
  p.clock.advance(60_000);

  for (const name of ["form", "sheet"]) {
    await p.run(name);
    expect(filesUnder(p.path(`paperline/documents/${name}`))).toEqual([
      "Di.docx",
      "New.docx",
      "Waiting.docx",
    ]);
    expect(p.text(`${name}/New.docx`)).toBe("3 7");
  }
});

test("mails that were only saved say so, and are sent once, with the filed documents", async () => {
  const p = await resumed();
  const server = await startSmtpServer();
  const [ada] = await p.log({ search: "Ada", withParticulars: true });
  expect(ada).toMatchObject({
    unsent: ["office@example.org"],
    mails: [{ state: "saved", subject: "letters Ada" }],
  });

  for (const _again of [1, 2]) await sendLocally({ ...p.hooks, smtp: server.url, workflow: "letters" });
  await resendLocally([ada.id], { ...p.hooks, smtp: server.url, to: "ada@example.org" });

  const adas = server.mails.filter(({ parsed }) => parsed.subject === "letters Ada");
  expect(adas.map(({ recipients, parsed }) => [recipients, parsed.attachments[0].content])).toEqual([
    [["office@example.org"], p.bytes("letters/Ada.docx")],
    [["ada@example.org"], p.bytes("letters/Ada.docx")],
  ]);
});

test("a filed document goes into history before it is made again", async () => {
  const p = await resumed();
  const [{ id }] = await p.log({ search: "Ada" });
  const issued = p.bytes("letters/Ada.docx");
  p.setLetter("Corrected {{_number}}");

  await remakeLocally({ chosen: [id], mails: false }, p.hooks);

  expect(p.text("letters/Ada.docx")).toBe("Corrected 1");
  expect(readFileSync((await p.log()).find((entry) => entry.id === id).files[0])).toEqual(issued);
});
