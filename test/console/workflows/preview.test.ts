import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { docx } from "../../support/docx.ts";
import { googleProject } from "../../support/google-project.ts";
import { instantConverter } from "../../support/instant-converter.ts";
import { project } from "../../support/project.ts";
import { served } from "../support/served.ts";

const TOTAL = { to: "office@example.org", subject: "{{Team}} {{item | sum: 'Fee'}}" };

/** Each record's mail, in the order in which the preview offers them. */
async function subjectsOf(call, draft) {
  const { records } = await call("listRecords", { draft });
  const previews = await Promise.all(records.map(({ key }) => call("previewEmails", { draft, record: key })));
  return previews.map(([{ subject }]) => subject);
}

async function office(files: Record<string, string | Uint8Array>, settings) {
  const p = project();
  Object.assign(p.hooks, { env: { PAPERLINE_CONFIG_DIR: p.path("config") }, converter: instantConverter });
  const { call } = await served(p);
  const upload = (name: string, content) =>
    call("uploadFile", {
      purpose: "attachment",
      file: { name, base64: Buffer.from(content).toString("base64") },
    });
  const draft = {
    files: await Promise.all(Object.entries(files).map(([name, content]) => upload(name, content))),
    text: stringify({ source: { file: "rows.csv" }, documents: [{ template: "note.docx" }], ...settings }),
  };
  return { call, draft };
}

test("a record is shown no document whose rule it fails, and no mail that would lack its document", async () => {
  const when = { field: "Fee", op: "gt", value: 5 };
  const { call, draft } = await office(
    { "rows.csv": "Name,Fee,Note\nAda,5,x\nBen,7,x\nCy,9,\n", "note.docx": docx("For {{Name}}") },
    {
      required: ["Note"],
      documents: [
        { id: "bill", template: "note.docx", when },
        { id: "thanks", template: "note.docx" },
      ],
      emails: [{ to: "office@example.org", attach: ["bill"] }],
    },
  );
  const of = (name: string, row: number) => call(name, { draft, record: `row-${row}` });

  expect(await of("previewDocument", 2)).toEqual({ skipped: "Its condition is not met for this record." });
  expect(await of("previewEmails", 2)).toMatchObject([
    { skipped: "None of its documents is made for this record." },
  ]);
  expect(String(await of("previewDocument", 3))).toContain("For Ben");
  expect((await of("previewEmails", 3))[0]).not.toHaveProperty("skipped");
  await expect(of("previewDocument", 4)).rejects.toThrow(/Note/);
});

test("a tag is matched to a computed value, or to a lookup's column", async () => {
  const { call, draft } = await office(
    {
      "rows.csv": "Client,Total hours\nAcme,3\n",
      "clients.csv": "Name,Town,Rate\nAcme,Leeds,20\n",
      "note.docx": docx("{{Place}} owes {{Sum}}"),
    },
    {
      mappings: { Place: "client.Town", Sum: "Total", Price: "client.Rate" },
      lookups: { client: { file: "clients.csv", match: { Name: "Client" } } },
      computed: { Total: "{{[Total hours] | times: Price}}" },
    },
  );

  expect((await call("checkDraft", { draft })).tags).toContainEqual(
    expect.objectContaining({ tag: "Place", field: "client.Town" }),
  );
  expect(String(await call("previewDocument", { draft }))).toContain("Leeds owes 60");
});

test("a lookup's columns and computed values are offered while the workflow is unfinished", async () => {
  const { call, draft } = await office(
    { "rows.csv": "Client\nAcme\n", "clients.csv": "Name,Town\nAcme,Leeds\n", "note.docx": docx("Hi") },
    {
      lookups: { client: { file: "clients.csv", match: { Who: "" } }, lost: { file: "none.csv" } },
      computed: { Total: "" },
    },
  );

  const { fields } = await call("checkDraft", { draft });

  expect(fields.filter(({ origin }) => origin !== "builtin")).toMatchObject([
    { name: "Client" },
    { name: "client", children: ["Name", "Town"] },
    { name: "lost", children: [] },
    { name: "Total" },
  ]);
});

describe.each([
  { late: "ask", subjects: ["Red 12", "Red 600"] },
  { late: "separate", subjects: ["Red 12", "Red 600"] },
  { late: "revise", subjects: ["Red 612"] },
])("a group's preview has the rows that its document would, with late: $late", ({ late, subjects }) => {
  const groupBy = { field: "Team", late };

  async function draftOf(p) {
    const { call } = await served(p);
    const [{ id }] = await call("listWorkflows");
    const { text, files } = await call("getWorkflow", { id });
    return { call, draft: { id, text, files } };
  }

  test("in a sheet", async () => {
    const p = await googleProject("sheet");
    const sheet = p.google.sheets.add({
      title: "Fees",
      rows: [
        ["Team", "Fee", "Status"],
        ["Red", 600, "Ready"],
        ["Red", 5, "Skip"],
        ["Red", 70, "Done"],
      ],
    });
    p.write("note.docx", docx("{{Team}}"));
    p.write(
      "workflow.yaml",
      stringify({
        source: { sheet: `https://docs.google.com/spreadsheets/d/${sheet.id}/edit`, groupBy },
        documents: [{ template: "note.docx" }],
        emails: [TOTAL],
      }),
    );
    await p.run();
    sheet.append(["Red", 10, "Ready"]);
    sheet.append(["Red", 2]);
    const { call, draft } = await draftOf(p);

    expect(await subjectsOf(call, draft)).toEqual(subjects);
    expect(p.subjects()).toEqual(["Red 600"]);
  });

  test("in a file", async () => {
    const p = project();
    Object.assign(p.hooks, { env: { PAPERLINE_CONFIG_DIR: p.path("config") }, converter: instantConverter });
    p.write("note.docx", docx("{{Team}}"));
    p.write("rows.csv", "Team,Fee\nRed,600\n");
    p.write(
      "workflow.yaml",
      stringify({
        source: { file: "rows.csv", groupBy },
        documents: [{ template: "note.docx" }],
        emails: [TOTAL],
      }),
    );
    await p.run();
    p.write("rows.csv", "Team,Fee\nRed,600\nRed,10\nRed,2\n");
    const { call, draft } = await draftOf(p);

    expect(await subjectsOf(call, draft)).toEqual(subjects);
  });
});
