import { expect, test } from "vitest";
import { LETTER, project } from "../../support/project.ts";
import { served } from "../support/served.ts";
import { fees } from "./support.ts";

const PLAIN = { documents: [{ ...LETTER, fileName: "Letter {{_number}}" }] };

test.each([
  ["First name,Surname,Course name", "Ada,Byron,Maths", "{{First name}} {{Course name}}", "Ada Byron"],
  ["Full name,First name", "Ada Byron,Ada", "{{First name}}", "Ada Byron"],
  ["Child's name,Parent name", "Tom Lee,Ann Lee", "{{Child's name}} {{Parent name}}", "Tom Lee, Ann Lee"],
  ["Tournament,Nombre,Apellidos", "Open,José,Ruiz", "{{Tournament}} {{Nombre}}", "José Ruiz"],
  ["Billed,Shop,Note", "March 2027,Acme,Private", "{{Billed}} {{Shop}}", "Acme"],
  ["Note,Email Address,Sum", "Private,ada@example.org,5", "{{Sum}}", "ada@example.org"],
  ["Note,Sum", "Private,5", "{{Sum}}", "Letter 1"],
])("a row with %s is labelled by whom it is about", async (header, row, letter, label) => {
  const p = project({ rows: [header, row], letter: [letter], workflow: PLAIN });
  await p.run();

  expect(await p.log()).toMatchObject([{ status: "Success", label }]);
});

test("a group goes by what its rows share, and not by its month, and its answers are its rows", async () => {
  const p = project({
    rows: ["Month,Account,Worker name", "March,Acme,Ada", "March,Acme,Bo"],
    letter: ["{{Month}} {{Account}}", "{{#each item}}{{item.Worker name}}{{/each}}"],
    workflow: { ...PLAIN, source: { file: "rows.csv", groupBy: { field: ["Month", "Account"] } } },
  });
  await p.run();
  const { call } = await served(p);
  const [{ id, title }] = (await call("logPage")).rows;

  expect(title).toBe("Acme");
  expect(await call("entryAnswers", { id })).toMatchObject([
    {
      question: "Rows",
      table: { columns: ["Month", "Account", "Worker name"], rows: [{ 2: "Ada" }, { 2: "Bo" }] },
    },
  ]);
});

test("nothing that a password is made from is in a label, the search or the answers, even once it is added", async () => {
  const p = fees([]);
  const documents = (more = {}) => [{ ...LETTER, formats: ["pdf"], fileName: "Fee {{_number}}", ...more }];
  p.setWorkflow({ documents: documents() });
  p.setRows("Name,Pet name,Fee", "Ada Rexford,Rexford,some");
  await p.run();
  const { call } = await served(p);
  const [{ id, title }] = (await call("logPage", { search: "rexf" })).rows;
  expect(title).toBe("Ada Rexford");

  p.setWorkflow({ documents: documents({ password: "{{Pet name}}" }) });
  await p.retry([id]);
  p.setRows("Name,Pet name,Fee", "Ada Rexford,Rexford,some", "Bo,Rexford,some");
  await p.run();

  expect((await p.log()).map(({ label }) => label)).toEqual(["Ada •••", "Bo"]);
  expect((await call("logPage", { search: "rexf" })).rows).toEqual([]);
  expect((await call("entryAnswers", { id })).map(({ text }) => text)).toEqual(["Ada •••", "•••", "some"]);
});

const NAMES = [
  "Jan Kowalski",
  "Siobhán O’Brien",
  "王小明",
  "Jörg Müller",
  "Łukasz Au",
  "Julia Strauß",
  "김민준",
];

test("any part of a name or address finds a person, in any status", async () => {
  const rows = NAMES.map(
    (name, index) => `${name},box${index}@post${index}.example,${["0", "some"][index] ?? 5}`,
  );
  const documents = [
    { ...LETTER, fileName: "Fee {{_number}}", when: { field: "Fee", op: "notEquals", value: "0" } },
  ];
  const p = fees(rows, { documents, limits: { perDay: 4 } });
  await p.run();
  const { call } = await served(p);
  const [jan, siobhan, wang, jorg, lukasz, julia, kim] = NAMES;
  const expected = {
    ...{ kowal: [jan], owalsk: [jan], "SKI jan": [jan], "Kowalski, Jan": [jan], "jan müller": [] },
    ...{ obrien: [siobhan], "o'bri": [siobhan], siobhan: [siobhan], muller: [jorg], ül: [julia, jorg] },
    ...{ 王: [wang], 小明: [wang], 민준: [kim], lukasz: [lukasz], au: [lukasz], strauss: [julia] },
    ...{ "x0@post": [jan], "ox6@": [kim], "post1.ex": [siobhan], "@": [], '"zzz* NEAR(': [] },
  };

  const statuses = (await p.log()).map(({ status }) => status);
  expect(statuses).toEqual(["Skipped", "Error", "Success", "Success", "Success", "Waiting", "Waiting"]);
  for (const [search, names] of Object.entries(expected)) {
    expect(
      (await call("logPage", { search })).rows.map(({ title }) => title),
      search,
    ).toEqual(names);
    expect((await p.log({ search })).map(({ label }) => label).reverse(), search).toEqual(names);
  }
  expect(String(await call("logCsv", { search: "kowal" }))).toMatch(
    /^\uFEFFTime \(UTC\),Name,.*\r\n[^,]*,"Jan Kowalski",/,
  );
});

test("a mail is shown without what its document's password is made from, however a tag writes that", async () => {
  const documents = [{ ...LETTER, formats: ["pdf"], password: "{{Pet}}" }];
  const emails = [{ subject: "For {{Pet | upcase}}", body: "<p>{{Name}} has {{Pet | upcase}}</p>" }];
  const p = fees([], { documents, emails });
  p.setRows("Name,Email Address,Pet,Fee", "Ada,ada@example.org,Rexford,5");
  await p.run();
  const { call } = await served(p);
  const [{ id }] = (await call("logPage")).rows;

  expect(await call("entryMail", { id, position: 0 })).toMatchObject({
    subject: "For •••",
    html: expect.stringContaining("Ada has •••"),
  });
});
