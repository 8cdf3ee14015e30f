import { expect, test } from "vitest";
import { stringify } from "yaml";
import { reasonOf } from "../../../app/core/failures.ts";
import { problemsIn } from "../../../app/lifecycle/messages.ts";
import { classify } from "../../../infra/net/smtp/failures.ts";
import { failureOf } from "../../../infra/workspace/client/errors.ts";
import { describeInConsole } from "../../../schemas/console-words.ts";
import { docx } from "../../support/docx.ts";
import { project } from "../../support/project.ts";
import { jargonIn } from "../support/jargon.ts";
import { served } from "../support/served.ts";

const ROWS = "Name,Email,Qty,Start,Pin\nAda,ada at example,many,01/02/2027,open sesame\n";

async function office(settings: object, template = "{{Name}}") {
  const p = project();
  const text = stringify({
    source: { file: "rows.csv" },
    documents: [{ template: "note.docx" }],
    ...settings,
  });
  const { call } = await served(p);
  const files = [];
  for (const [purpose, name, content] of [
    ["rows", "rows.csv", ROWS],
    ["template", "note.docx", docx(template)],
  ] as const) {
    p.write(name, content);
    files.push(
      await call("uploadFile", { purpose, file: { name, base64: Buffer.from(content).toString("base64") } }),
    );
  }
  p.write("workflow.yaml", text);
  return { p, call, draft: { text, files } };
}

test.each([
  {
    settings: { emails: [{ to: "{{Email}}", attach: ["bonus"] }] },
    terminal: /emails\[0\]\.attach\[0\]: .* write \{ file: bonus \}/,
    console:
      'Email 1, Attachments: The workflow has no document "bonus" to attach. Untick it, or upload it as a file.',
  },
  {
    settings: { timeZone: "Madrid City" },
    terminal: /line \d+, timeZone: It is no known time zone/,
    console: "Time zone (“Madrid City”): It is no known time zone.",
  },
  {
    settings: { lookups: { client: { match: { Name: "Name" } } } },
    terminal: /lookups\.client: It names no table\. Give tab, file or both\./,
    console: "Lookup “client”: It names no table. Choose a tab, or upload a table.",
  },
  {
    settings: { documents: [{ template: "note.docx", fileName: "{{Start | date: '%Y'}}" }] },
    terminal: /It is needed by workflow\.yaml, line \d+, documents\[0\]\.fileName\. Set locale/,
    console: "It is needed by Document 1, File name (“{{Start | date: '%Y'}}”). Set “Language and country”",
  },
  {
    settings: { documents: [{ template: "note.docx", pasword: "hunter2" }] },
    terminal: /documents\[0\]\.pasword: "pasword" is no key here/,
    console: 'Document 1: "pasword" is no key here.',
  },
])("one problem is worded for the terminal, and for the console: $console", async (one) => {
  const { p, call, draft } = await office(one.settings);

  const shown = describeInConsole((await call("checkDraft", { draft })).findings);

  expect((await p.cli("check", "workflow.yaml")).stderr).toMatch(one.terminal);
  expect(shown).toContain(one.console);
  expect(jargonIn(shown)).toEqual([]);
});

test("the preview, the forecast and the log show the answer at fault, which the log does not store", async () => {
  const { p, call, draft } = await office({ emails: [{ to: "{{Email}}" }] });

  const [preview] = await call("previewEmails", { draft });
  const forecast = await call("forecastDraft", { draft });
  await p.run();
  const [logged] = await p.log();
  const entry = await call("logEntry", { id: logged.id });

  for (const { problems } of [preview, forecast.changes[0], entry]) {
    expect(problems).toMatchObject([{ setting: ["emails", 0, "to"] }]);
    expect(describeInConsole(problems)).toMatch(/^Email 1, To: .* “Email” says “ada at example”\. Correct/);
  }
  expect(entry.message).toMatch(/^rows.csv, row 2: Email 1, To: The value/);
  expect(logged.message).toMatch(/^rows.csv, row 2: emails\[0\]\.to: The value/);
  expect(JSON.stringify([logged, entry.steps])).not.toContain("ada at example");
});

test("a filter's failure shows the answers that went into it, but none that a password is made from", async () => {
  const documents = [{ template: "note.docx", password: "{{Pin}}" }];
  const { call, draft } = await office({ documents }, "{{Qty | times: Pin}}");

  const { changes } = await call("forecastDraft", { draft });

  expect(describeInConsole(changes[0].problems)).toMatch(
    /^Document 1, Template, note.docx, .* “Qty” says “many”\. Correct/,
  );
  expect(JSON.stringify(changes)).not.toContain("sesame");
});

const smtp = (message: string, more: object) =>
  classify(Object.assign(new Error(message), more), "mail.example.org:587");
const google = (status: number) => failureOf({ status, reasons: [], message: "No." }, "Drive", 0);

test.each([
  [
    smtp("connect ECONNREFUSED 10.0.0.1:587", { code: "ESOCKET" }),
    "ECONNREFUSED",
    "cannot be reached. Check the network",
  ],
  [
    smtp("", { command: "RCPT TO", responseCode: 550, response: "550 5.1.1 User unknown" }),
    "550 5.1.1",
    "It says: “User unknown”.",
  ],
  [google(503), "(503)", "Drive is failing."],
  [google(401), "paperline auth login", "Sign in with Google under Account."],
  [google(400), "paperline doctor", "Drive refused: No."],
  [new Error("EACCES: permission denied, open '/x'"), "EACCES", "Paperline failed unexpectedly."],
])("a stored failure keeps its code for the terminal alone: %s", (error, code, words) => {
  const stored = JSON.parse(JSON.stringify(reasonOf(error)));
  const shown = describeInConsole(problemsIn(stored));

  expect(stored.message).toContain(code);
  expect(shown).toContain(words);
  expect(jargonIn(shown)).toEqual([]);
});

test("a failure that was stored as text alone shows as it is", () => {
  expect(describeInConsole(problemsIn({ message: "It went wrong. Retry it." }))).toBe(
    "It went wrong. Retry it.",
  );
});
