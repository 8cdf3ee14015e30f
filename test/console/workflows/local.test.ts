import { existsSync, readdirSync, readFileSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { stringify } from "yaml";
import { systemClock } from "../../../infra/local/system-clock.ts";
import { serveLocally } from "../../../infra/runtimes/local/serve.ts";
import { docx, linesOf } from "../../support/docx.ts";
import { brandFont } from "../../support/fonts.ts";
import { googleProject } from "../../support/google-project.ts";
import { instantConverter } from "../../support/instant-converter.ts";
import { project } from "../../support/project.ts";
import { startSmtpServer } from "../../support/smtp.ts";
import { served } from "../support/served.ts";

const ROWS = "Name,Email,Fee\nAda,ada@example.org,5\nBen,ben@example.org,7\n";
const PIXEL =
  "data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==";
const firstLine = (pdf) => pdf.toString().split("\n")[0];
const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 25 });

/** Its pause never ends by itself, so every turn but the first is one that was asked for. */
function serve(p, turns = new Map()) {
  const stop = new AbortController();
  const stopped = new Promise<void>((wake) => stop.signal.addEventListener("abort", () => wake()));
  const base = p.hooks.clock ?? systemClock;
  const clock = { ...base, sleep: (ms) => (ms === 5000 ? stopped : base.sleep(ms)) };
  const onTurn = (turn) => turns.set(turn.workflowId, turn);
  const serving = serveLocally({ ...p.hooks, clock, signal: stop.signal, onTurn });
  onTestFinished(() => {
    stop.abort();
    return serving;
  });
}

async function office({ rows = ROWS, letter = ["No. {{_number}} for {{Name}}"] } = {}) {
  const p = project();
  Object.assign(p.hooks, { env: { PAPERLINE_CONFIG_DIR: p.path("config") }, converter: instantConverter });
  const turns = new Map();
  const { call } = await served(p, { turns });
  const upload = (purpose, name, content) =>
    call("uploadFile", { purpose, file: { name, base64: Buffer.from(content).toString("base64") } });
  const files = [
    await upload("rows", "people.csv", rows),
    await upload("template", "note.docx", docx(letter)),
  ];
  const draft = (settings: any = {}, more = {}) => ({
    files,
    text: stringify({
      name: "Notes",
      source: { file: "people.csv" },
      documents: [{ template: "note.docx", fileName: "{{Name}}" }],
      emails: [{ to: "{{Email}}", cc: "boss@example.org", subject: "For {{Name}}" }],
      ...settings,
    }),
    ...more,
  });
  return { ...p, call, upload, draft, serve: () => serve(p, turns), uploads: files };
}

describe("checking", () => {
  test("an uploaded font is one of the workflow's files, and a damaged one is refused", async () => {
    const { call, draft, upload, uploads } = await office();
    const font = await brandFont();
    const withFont = (files) => call("checkDraft", { draft: draft({ fonts: ["Brand.ttf"] }, { files }) });
    const isOfFonts = ({ path }) => path[0] === "fonts";

    expect((await withFont(uploads)).findings.filter(isOfFonts)).toHaveLength(1);
    expect(
      (await withFont([...uploads, await upload("font", "Brand.ttf", font)])).findings.filter(isOfFonts),
    ).toEqual([]);
    await expect(upload("font", "Cut.ttf", font.subarray(0, 999))).rejects.toThrow(/damaged or cut short/);
  });

  test("each finding has the path of its setting, and a near miss has its suggestion", async () => {
    const { call, draft } = await office({ letter: ["{{name}} owes {{Fe}}"] });
    const check = await call("checkDraft", {
      draft: draft({
        mappings: { "Mr. X, sr": "Nobody" },
        computed: { Double: "{{Fee | times: 2}}" },
        emails: [{ to: "{{Email}}" }, { to: "{{Email}}", subject: "{{Nmae}}" }],
      }),
    });
    expect(check.isReady).toBe(false);
    expect(check.findings.map(({ path }) => path)).toEqual([
      ["mappings", "Mr. X, sr"],
      ["documents", 0, "template"],
      ["emails", 1, "subject"],
    ]);
    expect(check.findings[1].place).toMatch(/^note\.docx, /);
    expect(check.tags).toEqual(
      expect.arrayContaining([
        { tag: "name", field: "Name", paths: [["documents", 0, "template"]] },
        { tag: "Fe", suggestion: "Fee", paths: [["documents", 0, "template"]] },
        { tag: "Nmae", suggestion: "Name", paths: [["emails", 1, "subject"]] },
      ]),
    );
    expect(check.fields).toEqual(
      expect.arrayContaining([
        { name: "Double", tag: "{{Double}}", origin: "computed", children: [] },
        { name: "_link", tag: "{{_link}}", origin: "builtin", children: ["note"] },
      ]),
    );
  });

  test.each([
    [{ documents: undefined }, ["documents"]],
    [{ documents: [{ fileName: "x" }] }, ["documents", 0, "template"]],
    [{ documents: [{ template: "gone.docx" }] }, ["documents", 0, "template"]],
    [{ limits: { perDay: "many" } }, ["limits", "perDay"]],
  ])("an unfinished draft %j still gives its fields", async (settings, path) => {
    const { call, draft } = await office();
    const check = await call("checkDraft", { draft: draft(settings) });
    expect(check.findings).toMatchObject([{ severity: "error", path }]);
    expect(check.fields[0]).toMatchObject({ name: "Name" });
  });

  test("text that is no YAML is a finding with its line, and is never saved", async () => {
    const { call } = await office();
    const draft = { text: "enabled: false\nname: [\n" };
    expect((await call("checkDraft", { draft })).findings).toMatchObject([
      { path: [], place: expect.stringMatching(/^line \d$/) },
    ]);
    expect(await call("saveWorkflow", { draft })).toMatchObject({ outcome: "refused" });
    expect(await call("listWorkflows")).toEqual([]);
  });

  test("an upload is refused if it is not what it should be, and its name is no path", async () => {
    const { upload } = await office();
    await expect(upload("template", "notes.docx", "plain text")).rejects.toThrow(/^notes\.docx: /);
    await expect(upload("attachment", "empty.pdf", "")).rejects.toThrow("is empty");
    expect((await upload("attachment", "../../terms.pdf", "x")).path).toMatch(/^[^/\\]*terms\.pdf$/);
  });
});

describe("trying out", () => {
  test("any record is previewed, and nothing is filed, sent or logged", async () => {
    const p = await office();
    const emails = [
      { to: "{{Email}}", subject: "For {{Name}}", body: "<p>Hi</p>{{Embed IMAGE, Logo}}" },
      { to: "{{Email}}", when: { field: "Name", op: "equals", value: "Ada" } },
      { to: "{{Emial}}" },
    ];
    const draft = p.draft({ emails, computed: { Logo: PIXEL } });
    const { records, total } = await p.call("listRecords", { draft, search: "BEN" });
    expect({ records, total }).toMatchObject({
      total: 1,
      records: [{ label: "Row 3", summary: "Ben · ben@example.org · 7" }],
    });
    const asked = { draft, record: records[0].key };
    expect(firstLine(await p.call("previewDocument", asked))).toBe("No. 1 for Ben");
    expect(await p.call("previewEmails", asked)).toMatchObject([
      {
        to: ["ben@example.org"],
        subject: "For Ben",
        attachments: ["Ben.pdf"],
        html: expect.stringContaining('src="data:image/png;base64,'),
      },
      { skipped: expect.stringContaining("condition") },
      { problems: [{ cause: expect.stringContaining("Emial") }] },
    ]);
    await expect(p.call("previewDocument", { draft, record: "row-9" })).rejects.toThrow("no longer");
    expect([p.files(), await p.mails(), await p.log()]).toEqual([[], [], []]);
  });

  test("a test goes to the actor alone", async () => {
    const p = await office();
    expect(await p.call("sendTest", { draft: p.draft() })).toEqual({
      count: 1,
      unsent: [
        {
          subject: "[Test] For Ada",
          html: expect.any(String),
          files: [{ name: "Ada.pdf", base64: expect.any(String) }],
        },
      ],
    });
    const [mail] = await p.mails();
    expect([mail.to.text, mail.cc, mail.subject]).toEqual(["owner@localhost", undefined, "[Test] For Ada"]);
    expect(firstLine(mail.attachments[0].content)).toBe("No. 1 for Ada");
  });

  test("a test goes to the sender, if no other address is known", async () => {
    const [p, server] = [await office(), await startSmtpServer()];
    const { hostname: host, port } = new URL(server.url);
    await p.call("setUpMail", {
      way: "smtp",
      host,
      port: Number(port),
      user: "",
      password: "",
      from: "office@school.test",
    });
    expect(await p.call("sendTest", { draft: p.draft() })).toEqual({
      to: "office@school.test",
      count: 1,
      unsent: [],
    });
    expect(server.mails).toMatchObject([{ recipients: ["office@school.test"] }]);
  });

  test("a starter template works at once, whatever the titles and with groups", async () => {
    const p = await office({ rows: 'Client,"Fee | net",R&D <b>,{{odd}},Why?\nAda,5,x,y,z\nAda,6,x,y,z\n' });
    const source = { file: "people.csv", groupBy: { field: "Client" } };
    const starter = await p.call("starterTemplate", { draft: p.draft({ source, documents: undefined }) });
    expect(linesOf(await p.call("downloadFile", { file: starter })).join()).toContain("{{item.Client}}");
    const draft = p.draft(
      { source, documents: [{ template: starter.path }], emails: [] },
      { files: [...p.uploads, starter] },
    );
    expect(await p.call("checkDraft", { draft })).toMatchObject({ isReady: true, findings: [] });
    expect(firstLine(await p.call("previewDocument", { draft }))).toMatch(/Notes.*R&D <b>.*Ada\W+5.*Ada\W+6/);
  });

  test("with no Google sign-in, Drive says so and a form is a finding", async () => {
    const { call, draft } = await office();
    expect(await call("browseDrive")).toMatchObject({
      isConnected: false,
      reason: { fix: expect.stringContaining("login") },
    });
    const described = await call("describeSource", { draft: draft({ source: { form: "abc" } }) });
    expect(described).toMatchObject({ kind: "form", fields: [], findings: [{ path: ["source", "form"] }] });
  });
});

describe("saving", () => {
  test("a draft is kept switched off, runs when switched on, and again when its rows are replaced", async () => {
    const p = await office();
    p.serve();
    const first = await p.call("saveWorkflow", { draft: p.draft({ enabled: false, documents: undefined }) });
    const { id, revision } = first.workflow;
    expect(await p.call("listWorkflows")).toMatchObject([
      { id, name: "Notes", state: "disabled", source: { title: "people.csv" } },
    ]);
    const spoilt = p.draft({ emails: [{ to: "{{Mail to}}" }] }, { id });
    expect(await p.call("saveWorkflow", { draft: spoilt, revision })).toMatchObject({ outcome: "refused" });

    const { workflow } = await p.call("saveWorkflow", { draft: p.draft({}, { id }), revision });
    await eventually(async () => expect(await p.mails()).toHaveLength(2));
    expect(existsSync(join(p.dir, "workflows", id, "note.docx"))).toBe(true);

    const files = [await p.upload("rows", "people.csv", `${ROWS}Cy,cy@example.org,9\n`), p.uploads[1]];
    await p.call("saveWorkflow", { draft: p.draft({}, { id, files }), revision: workflow.revision });
    await eventually(async () => expect(await p.mails()).toHaveLength(3));
    expect(p.files()).toEqual(["Ada.pdf", "Ben.pdf", "Cy.pdf"]);
    expect(await p.call("listWorkflows")).toMatchObject([{ id, state: "enabled", problems: [] }]);
    expect((await p.call("workflowHistory", { id })).map(({ kind, detail }) => `${kind} ${detail}`)).toEqual([
      "changed people.csv",
      "enabled ",
      "changed documents, note.docx",
      "created owned by owner@localhost",
    ]);
  });

  test("rows that were saved before serve stopped run when it starts again", async () => {
    const p = await office();
    await p.call("saveWorkflow", { draft: p.draft() });
    p.serve();
    await eventually(() => expect(p.files()).toEqual(["Ada.pdf", "Ben.pdf"]));
  });

  test("rows are not replaced before they have run, unless it is switched off", async () => {
    const p = await office();
    const { id, revision } = (await p.call("saveWorkflow", { draft: p.draft() })).workflow;
    const files = [
      await p.upload("rows", "people.csv", "Name,Email,Fee\nCy,cy@example.org,9\n"),
      p.uploads[1],
    ];
    expect(await p.call("saveWorkflow", { draft: p.draft({}, { id, files }), revision })).toMatchObject({
      findings: [{ cause: expect.stringContaining("have not run yet") }],
    });
    const off = await p.call("saveWorkflow", { draft: p.draft({ enabled: false }, { id }), revision });
    await p.call("saveWorkflow", { draft: p.draft({}, { id, files }), revision: off.workflow.revision });
    p.serve();
    await eventually(() => expect(p.files()).toEqual(["Cy.pdf"]));
  });

  test("uploads end a week after they last came, and a saved workflow keeps its files", async () => {
    const p = await office();
    const { id } = (await p.call("saveWorkflow", { draft: p.draft({ enabled: false }) })).workflow;
    const longAgo = new Date(Date.now() - 8 * 86_400_000);
    for (const name of readdirSync(p.dir, { recursive: true, encoding: "utf8" }))
      if (/uploads|workflows/.test(name)) utimesSync(join(p.dir, name), longAgo, longAgo);
    await p.upload("rows", "people.csv", ROWS);
    p.serve();
    const [rows, file] = p.uploads;
    await eventually(() => expect(p.call("downloadFile", { file })).rejects.toThrow("no longer here"));
    expect(String(await p.call("downloadFile", { file: rows }))).toBe(ROWS);
    expect(await p.call("downloadFile", { id, file })).toHaveLength(file.bytes);
  });

  test("one that a command has run is edited in place, and an edit of its file is not overwritten", async () => {
    const p = await office();
    await p.run();
    const [{ id }] = await p.call("listWorkflows");
    const { text, files, revision } = await p.call("getWorkflow", { id });
    expect(files.map(({ path }) => path)).toEqual(["rows.csv", "letter.docx"]);
    const draft = { id, files, text: `# Mine\n${text}` };
    p.setRows("Name", "Zoe");
    const stale = await p.call("saveWorkflow", { draft, revision });
    expect([stale.outcome, stale.by]).toEqual(["stale", undefined]);
    await p.call("saveWorkflow", {
      draft: { ...draft, files: stale.workflow.files },
      revision: stale.workflow.revision,
    });
    expect(readFileSync(p.path("workflow.yaml"), "utf8")).toBe(draft.text);
    expect(await p.call("saveWorkflow", { draft, revision })).toMatchObject({ by: "owner@localhost" });
  });

  test.each(["../outside.docx", "other.docx", "workflow.yaml"])(
    "an upload is not written to %s",
    async (path) => {
      const p = await office();
      p.write("other.docx", "precious");
      await p.run();
      const [{ id }] = await p.call("listWorkflows");
      const { revision } = await p.call("getWorkflow", { id });
      const draft = p.draft(
        { enabled: false, documents: [{ template: path }] },
        { id, files: [{ ...p.uploads[1], path }] },
      );
      await expect(p.call("saveWorkflow", { draft, revision })).rejects.toThrow("another file, or outside");
      expect(await p.call("getWorkflow", { id })).toMatchObject({ revision });
    },
  );

  test("rows that have run are forecast as unchanged, and run again only as a new batch", async () => {
    const p = await office();
    p.serve();
    const { id, revision } = (await p.call("saveWorkflow", { draft: p.draft() })).workflow;
    await eventually(async () => expect(await p.mails()).toHaveLength(2));
    const rows = await p.upload(
      "rows",
      "people.csv",
      "Name,Email\nAda,ada@example.org\nBen,ben@example.org\n",
    );
    const asked = { draft: p.draft({}, { id, files: [rows, p.uploads[1]] }), revision };
    expect(await p.call("forecastDraft", asked)).toMatchObject({ counts: { unchanged: 2 }, mails: 0 });
    expect(await p.call("forecastDraft", { ...asked, asNew: true })).toMatchObject({
      counts: { new: 2 },
      mails: 4,
    });
    await p.call("saveWorkflow", { ...asked, asNew: true });
    await eventually(async () => expect(await p.mails()).toHaveLength(4));
  });

  test("a record that stays held is in the forecast, but is no reason to ask", async () => {
    const rows = "Name,Email\nAda,ada@example.org\nBen,ben@example.org\n";
    const p = await office({ rows });
    p.serve();
    const draft = (more = {}) => p.draft({ limits: { perDay: 1 } }, more);
    const changes = [{ label: "Ada" }, { label: "Ben", action: "held" }];
    expect(await p.call("forecastDraft", { draft: draft() })).toMatchObject({ changes, isEventful: true });
    const { id } = (await p.call("saveWorkflow", { draft: draft() })).workflow;
    await eventually(async () => expect(await p.mails()).toHaveLength(1));
    const forecast = (files) => p.call("forecastDraft", { draft: draft({ id, files }) });
    await eventually(async () => expect(await forecast(p.uploads)).toMatchObject({ isEventful: false }));
    const longer = await p.upload("rows", "people.csv", `${rows}Cy,cy@example.org\n`);
    expect(await forecast([longer, p.uploads[1]])).toMatchObject({ counts: { new: 0 }, isEventful: true });
  });

  test("a save that had no forecast starts nothing, although its obstacle has cleared", async () => {
    const p = await office();

    expect(await p.call("saveWorkflow", { draft: p.draft(), lacksForecast: true })).toMatchObject({
      outcome: "refused",
      findings: [{ fix: expect.stringContaining("Save again") }],
    });
    const draft = p.draft({ enabled: false });
    expect(await p.call("saveWorkflow", { draft, lacksForecast: true })).toMatchObject({ outcome: "saved" });
  });

  test("the list says why a workflow's last turn failed", async () => {
    const p = await office();
    const { id } = (await p.call("saveWorkflow", { draft: p.draft() })).workflow;
    p.write(join("paperline", "workflows", id, "note.docx"), "broken");
    p.serve();
    await eventually(async () =>
      expect(await p.call("listWorkflows")).toMatchObject([{ problems: [{ place: "note.docx" }] }]),
    );
  });
});

describe("archiving", () => {
  test("only one that is off is archived, and switching it on restores it without running a row again", async () => {
    const p = await office();
    let { id, revision } = (await p.call("saveWorkflow", { draft: p.draft() })).workflow;
    const save = async (enabled) =>
      ({ revision } = (
        await p.call("saveWorkflow", { draft: p.draft({ enabled }, { id }), revision })
      ).workflow);
    const turns = new Map();
    serve(p, turns);
    await eventually(async () => expect(await p.mails()).toHaveLength(2));
    await expect(p.call("archiveWorkflow", { id, isArchived: true })).rejects.toThrow("It is switched on.");

    await save(false);
    await p.call("archiveWorkflow", { id, isArchived: true });
    expect(await p.call("listWorkflows")).toMatchObject([{ isArchived: true }]);

    await save(true);
    await eventually(() => expect(turns.get(id).outcome?.summary).toMatchObject({ unchanged: 2 }));
    expect(await save(false)).toMatchObject({ isArchived: false });
    expect(await p.mails()).toHaveLength(2);
    const kinds = (await p.call("workflowHistory", { id })).map(({ kind }) => kind);
    expect(kinds).toEqual(expect.arrayContaining(["archived", "restored"]));
  });

  test.each([true, false])("a deleted file is a fault for serve unless archived (%s)", async (isArchived) => {
    const p = await office();
    const { id } = (await p.call("saveWorkflow", { draft: p.draft() })).workflow;
    rmSync(p.path(join("paperline", "workflows", id)), { recursive: true });
    await p.call("archiveWorkflow", { id, isArchived });
    const turns = new Map();
    serve(p, turns);
    await eventually(() => expect(turns.get(id)?.problems).toHaveLength(isArchived ? 0 : 1));
  });
});

test("a form's workflow leaves earlier responses until a backfill is asked for", async () => {
  const p = await googleProject("form");
  const { call } = await served(p);
  const turns = new Map();
  serve(p, turns);
  p.arrive("Ada");
  const { id } = (await call("saveWorkflow", { draft: { text: stringify(p.workflow) } })).workflow;
  await eventually(() => expect(turns.get(id)).toMatchObject({ outcome: { earlier: 1 } }));
  expect([await call("countBackfill", { id }), p.subjects()]).toEqual([{ count: 1 }, []]);
  await call("backfill", { id });
  await eventually(() => expect(p.subjects()).toEqual(["1 Ada"]));
  expect(await call("listWorkflows")).toMatchObject([{ source: { kind: "form", title: "Camp" } }]);
});

describe("while serve is busy or stopped", () => {
  async function waiting(settings = {}) {
    const p = await googleProject("form");
    const { call } = await served(p);
    p.arrive("Ada");
    p.clock.advance(1000);
    const textOf = (more = {}) => stringify({ ...p.workflow, ...settings, ...more });
    let { workflow } = await call("saveWorkflow", { draft: { text: textOf() } });
    const { id } = workflow;
    return {
      ...p,
      backfill: () => call("backfill", { id }),
      async save(more) {
        ({ workflow } = await call("saveWorkflow", {
          draft: { id, text: textOf(more) },
          revision: workflow.revision,
        }));
      },
      async turn() {
        const turns = new Map();
        serve(p, turns);
        await eventually(() => expect(turns.size).toBe(1));
      },
    };
  }

  test("a response that comes after switching on is not taken for an earlier one", async () => {
    const p = await waiting();
    p.clock.advance(1000);
    p.arrive("Ben");
    p.clock.advance(1000);
    await p.save({ name: "Renamed" });
    await p.turn();
    expect(p.subjects()).toEqual(["1 Ben"]);
  });

  test("a backfill does not wait for the schedule", async () => {
    const p = await waiting({ schedule: "0 9 1 1 *" });
    await p.backfill();
    await p.turn();
    expect(p.subjects()).toEqual(["1 Ada"]);
  });

  test("switching off calls a backfill off", async () => {
    const p = await waiting();
    await p.backfill();
    for (const enabled of [false, true]) await p.save({ enabled });
    await p.turn();
    expect(p.subjects()).toEqual([]);
  });
});
