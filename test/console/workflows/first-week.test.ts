import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { likelyMeant } from "../../../engine/language/names.ts";
import { describeInConsole } from "../../../schemas/console-words.ts";
import { fees } from "../log/support.ts";
import { served } from "../support/served.ts";

const APPROVED = { approval: { by: "boss@example.org" }, emails: [{ subject: "Your fee" }] };

/** The console, and a new workflow's draft with these rows. */
async function drafted(rows: string, workflow = {}) {
  const p = fees([]);
  const { call } = await served(p);
  const upload = (purpose: string, name: string, bytes: Buffer) =>
    call("uploadFile", { purpose, file: { name, base64: bytes.toString("base64") } });
  const files = [
    await upload("rows", "autumn.csv", Buffer.from(rows)),
    await upload("template", "letter.docx", readFileSync(p.path("letter.docx"))),
  ];
  const documents = [{ template: "letter.docx", formats: ["docx"] }];
  const text = JSON.stringify({ name: "Fees", source: { file: "autumn.csv" }, documents, ...workflow });
  return { call, draft: { text, files } };
}

test("a forecast names each person, who is asked for approval, and who gets the documents after that", async () => {
  const { call, draft } = await drafted(
    "Name,Email,Fee\nAda,ada@example.org,1\nBo,bo@example.org,2\n",
    APPROVED,
  );
  expect(await call("forecastDraft", { draft })).toMatchObject({
    approval:
      "2 requests for approval are emailed, with the drafts, to boss@example.org. Once approved, the documents go to ada@example.org, bo@example.org.",
    changes: [
      { label: "Ada", approval: { approver: "boss@example.org", recipients: ["ada@example.org"] } },
      { label: "Bo", origin: "autumn.csv, row 3" },
    ],
  });
});

test("so do check and --dry-run", async () => {
  const p = fees(["Ada,ada@example.org,1"], {
    ...APPROVED,
    documents: [{ template: "letter.docx", formats: ["docx"] }],
  });
  expect((await p.cli("check", "workflow.yaml")).stdout).toContain(
    "to boss@example.org. Once approved, the documents go to ada@example.org.",
  );
  expect((await p.cli("run", "workflow.yaml", "--dry-run")).stdout).toMatch(
    /for Ada\n.*mail the draft to boss@example.org for approval\n {2}once approved, send to ada@example.org/s,
  );
});

test("the approver's mail leads to the console that serves the folder, without its secret", async () => {
  const p = fees(["Ada,ada@example.org,1"], APPROVED);
  const { url, consoleUrl, call } = await served(p);
  await p.run();
  const [{ text, html }] = await p.mails();
  expect(text).toContain(`${url}/approvals\n`);
  expect(text).not.toContain("paperline approve");
  expect(text + html).not.toContain(new URL(consoleUrl).searchParams.get("token"));
  expect((await call("listApprovals")).approvals).toHaveLength(1);
});

test("a failure in a record's answers names its row, and its file as where to correct it", async () => {
  const rows = ["Ada,ada@example.org,", "Bo,nowhere,1", "Cy,cy@example.org,some"];
  const p = fees(rows, { required: ["Fee"], emails: [{ subject: "Your fee" }] });
  await p.run();
  const { causes } = await (await served(p)).call("attention");
  const of = (name: string) => causes.find(({ names }) => names[0] === name);
  expect(["Ada", "Bo", "Cy"].map((name) => of(name).correction)).toEqual(
    [2, 3, 4].map((row) => ({ source: "file", origins: [`rows.csv, row ${row}`] })),
  );
  expect(describeInConsole(of("Ada").problems)).toBe("“Fee” is empty. It is required, so fill it in.");
});

test("only a slip or a part of a field's name is offered for a tag", () => {
  const fields = ["Pupil ID", "Pupil", "Fee", "Date", "Parent email"];
  const tags = ["Child name", "Name", "Age", "Puipl", "Fees", "Email"];
  expect(tags.map((tag) => likelyMeant(tag, fields) ?? "")).toEqual([
    "",
    "",
    "",
    "Pupil",
    "Fee",
    "Parent email",
  ]);
});

test("the columns that hold addresses are offered for the respondent's", async () => {
  const { call, draft } = await drafted("Name,Parent email,Fee,Notes\nAda,mum@example.org,1,\n", {
    emails: [{}],
  });
  expect((await call("describeSource", { draft })).addressFields).toEqual(["Parent email"]);
  expect((await call("checkDraft", { draft })).findings).toMatchObject([
    { path: ["emails", 0, "to"], inConsole: { leadsTo: "source.respondentEmail" } },
  ]);
});
