import { describe, expect, test, vi } from "vitest";
import { stringify } from "yaml";
import { WORKFLOW_OPERATIONS } from "../../../app/console/workflows/index.ts";
import { workflowPorts } from "../../../infra/runtimes/cloud/console/workflows.ts";
import { ADMIN, desk, OWNER } from "../../app/deployment/desk.ts";
import { docx } from "../../support/docx.ts";
import { xlsx } from "../../support/xlsx.ts";

const EDITOR = "editor@example.com";
const STRANGER = "stranger@example.com";

async function deployed(kind: "form" | "sheet" = "form", variables = {}) {
  const d: any = await desk(kind, variables);
  const ports: any = { ...d.ports, runtime: "cloud", workflows: workflowPorts(d) };
  for (const address of [EDITOR, STRANGER, ADMIN.address]) d.google.addAccount(address);
  const as =
    (address: string) =>
    async (name: string, input = {}) => {
      const { run, input: schema } = WORKFLOW_OPERATIONS[name];
      return run({ actor: { address, isAdmin: address === ADMIN.address }, ports }, schema.parse(input));
    };
  const [owner, editor, stranger, admin] = [OWNER, EDITOR, STRANGER, ADMIN.address].map(as) as any[];
  const draft = (settings = {}, more = {}) => ({
    text: stringify({ name: "Letters", ...d.workflow, ...settings }),
    ...more,
  });
  return {
    ...d,
    ...{ owner, editor, stranger, admin, draft },
    repository: ports.workflows.repository,
    upload: (caller, purpose, name, content) =>
      caller("uploadFile", { purpose, file: { name, base64: Buffer.from(content).toString("base64") } }),
    /** Saved by its owner, with a co-editor who can reach all that it names. */
    async shared(first = draft()) {
      const { id, revision } = (await owner("saveWorkflow", { draft: first })).workflow;
      await owner("changeEditors", { id, add: [EDITOR] });
      for (const file of [d[kind].id, d.template, d.outFolder]) d.google.drive.share(file, EDITOR, "writer");
      return { id, revision };
    },
  };
}

describe.each(["form", "sheet"] as const)("on a %s", (kind) => {
  test("a draft is described, checked and previewed, which leaves no trace", async () => {
    const d = await deployed(kind);
    const draft = d.draft();
    expect(d.firstLine(await d.owner("previewDocument", { draft }))).toBe("1 Sample Name Sample Team");
    d.arrive("Ada");
    d.arrive("Ben");
    const cells = d.sheet.rows();
    const described = await d.owner("describeSource", { draft: d.draft({ documents: undefined }) });
    expect(described).toMatchObject({
      kind,
      title: kind === "form" ? "Camp" : "Orders",
      tabs: kind === "form" ? [] : [d.sheet.title],
    });
    expect(described.fields.map(({ name }) => name)).toContain("Team");
    expect(await d.owner("checkDraft", { draft })).toMatchObject({
      isReady: true,
      engines: [{ document: 0, name: "native" }],
    });
    const { records } = await d.owner("listRecords", { draft, search: "ada" });
    const asked = { draft, record: records[0].key };
    expect(d.firstLine(await d.owner("previewDocument", asked))).toBe("1 Ada Red");
    expect(await d.owner("previewEmails", asked)).toMatchObject([
      { from: OWNER, to: ["ada@example.org"], subject: "1 Ada" },
    ]);
    expect([d.filed(), d.subjects(), await d.entries(), d.sheet.rows()]).toEqual([[], [], [], cells]);
    expect(
      d.google.drive.all().filter(({ name, trashed }) => name.startsWith("Preview") && !trashed),
    ).toEqual([]);
  });

  test("a backfill is counted without running, and then runs that many", async () => {
    const d = await deployed(kind);
    const earlier = (name) =>
      kind === "form" ? d.arrive(name) : d.sheet.append([name, "Red", "a@example.org", ""]);
    for (const name of ["Ada", "Ben"]) earlier(name);
    const source = { ...d.workflow.source, runWhen: "empty" };
    const { id } = (await d.owner("saveWorkflow", { draft: d.draft({ source }) })).workflow;
    expect(d.published).toContainEqual({ topic: `${kind}s`, sourceId: d[kind].id });
    expect(await d.owner("countBackfill", { id })).toEqual({ count: 2 });
    await d.notify();
    expect([await d.owner("countBackfill", { id }), await d.entries()]).toEqual([{ count: 2 }, []]);
    expect(await d.owner("backfill", { id })).toEqual({ count: 2 });
    expect([await d.owner("countBackfill", { id }), await d.entries()]).toEqual([{ count: 0 }, [id, id]]);
    expect(await d.owner("listWorkflows", { source: d[kind].id })).toMatchObject([{ id, owner: OWNER }]);
    expect(await d.owner("listWorkflows", { source: "another" })).toEqual([]);
  });
});

describe("saving", () => {
  test("of two people saving at once, one is told who was first", async () => {
    const d = await deployed();
    const { id, revision } = await d.shared();
    const results = await Promise.all(
      [d.owner, d.editor].map((one, index) =>
        one("saveWorkflow", { draft: d.draft({ name: `No. ${index}` }, { id }), revision }),
      ),
    );
    const winner = results.findIndex(({ outcome }) => outcome === "saved");
    expect(results[1 - winner]).toMatchObject({
      outcome: "stale",
      by: [OWNER, EDITOR][winner],
      workflow: { name: `No. ${winner}`, owner: OWNER },
    });
  });

  test("what Terraform manages can be read but not saved", async () => {
    const d = await deployed();
    await d.declare("camp");
    const { revision, may } = await d.owner("getWorkflow", { id: "camp" });
    expect(may.save).toBe(false);
    await expect(d.admin("saveWorkflow", { draft: d.draft({}, { id: "camp" }), revision })).rejects.toThrow(
      "Terraform",
    );
  });

  test("uploaded rows are taken in when it is switched on, and once only", async () => {
    const d = await deployed();
    const files = [await d.upload(d.owner, "rows", "rows.csv", "Name,Team\nAda,Red\n")];
    const settings = { source: { file: "rows.csv" }, documents: [{ template: d.template.id }], emails: [] };
    let { workflow } = await d.owner("saveWorkflow", {
      draft: d.draft({ ...settings, enabled: false }, { files }),
    });
    const { id } = workflow;
    expect(await d.entries()).toEqual([]);
    for (const name of ["One", "Two"])
      ({ workflow } = await d.owner("saveWorkflow", {
        draft: d.draft({ ...settings, name }, { id, files }),
        revision: workflow.revision,
      }));
    expect(await d.entries()).toEqual([id]);
    expect(d.published).toContainEqual({ topic: "route", workflowId: id });
  });
});

describe("nothing is lost or doubled", () => {
  async function withRows() {
    const d = await deployed();
    const settings = { source: { file: "rows.csv" }, documents: [{ template: d.template.id }], emails: [] };
    const rows = async (names, more = {}) =>
      d.draft(settings, {
        files: [await d.upload(d.owner, "rows", "rows.csv", `Name,Team\n${names.join(",Red\n")},Red\n`)],
        ...more,
      });
    vi.spyOn(d.repository, "start").mockRejectedValueOnce(new Error("Crashed."));
    const first = await rows(["Ada", "Ben"]);
    await expect(d.owner("saveWorkflow", { draft: first })).rejects.toThrow("Crashed.");
    const [{ id }] = await d.owner("listWorkflows");
    return { ...d, rows, first, id, revision: (await d.owner("getWorkflow", { id })).revision };
  }

  test("rows whose save was cut short run by themselves, once, even if it is sent again or transferred", async () => {
    const d = await withRows();
    expect(await d.owner("saveWorkflow", { draft: d.first })).toMatchObject({ workflow: { id: d.id } });
    d.google.drive.share(d.template, EDITOR, "writer");
    await d.admin("transferWorkflow", { id: d.id, to: EDITOR });
    expect(await d.entries()).toEqual([]);
    expect(await d.pass(12)).toBe(1);
    expect(await d.entries()).toEqual([d.id, d.id]);
  });

  test("rows are not replaced before they have run", async () => {
    const d = await withRows();
    const asked = { draft: await d.rows(["Cy"], { id: d.id }), revision: d.revision };
    expect(await d.owner("saveWorkflow", asked)).toMatchObject({
      findings: [{ cause: expect.stringContaining("have not run yet") }],
    });
    await d.pass(6);
    expect(await d.owner("saveWorkflow", asked)).toMatchObject({ outcome: "saved" });
    expect([await d.pass(6), (await d.entries()).length]).toEqual([0, 3]);
  });

  test("a first save that comes twice at once makes one workflow, and a colleague's makes their own", async () => {
    const d = await deployed();
    const both = await Promise.all([1, 2].map(() => d.owner("saveWorkflow", { draft: d.draft() })));
    expect(both.map(({ outcome }) => outcome)).toEqual(["saved", "saved"]);
    expect(await d.owner("listWorkflows")).toHaveLength(1);
    const draft = d.draft({ enabled: false });
    for (const one of [d.owner, d.stranger]) await one("saveWorkflow", { draft });
    expect(await d.admin("listWorkflows")).toHaveLength(3);
  });

  test("switching off stops a workflow even if it is left unfinished, and what comes meanwhile runs later", async () => {
    const d = await deployed();
    const { id, revision } = await d.shared();
    const draft = d.draft({ enabled: false, documents: undefined }, { id });
    const { workflow } = await d.owner("saveWorkflow", { draft, revision });
    expect((await d.intake(id)).isEnabled).toBe(false);
    d.clock.advance(1000);
    d.arrive("Ada");
    expect(await d.pass(2)).toBe(0);
    await d.owner("saveWorkflow", { draft: d.draft({}, { id }), revision: workflow.revision });
    await d.notify();
    expect(await d.entries()).toEqual([id]);
  });
});

describe("access", () => {
  test("a file of rows is never read from Drive, whatever it is called", async () => {
    const d = await deployed();
    const { id } = await d.shared();
    const content = xlsx({
      name: "Pay",
      rows: [
        ["Name", "Salary"],
        ["Ada", "9"],
      ],
    });
    const path = `drive:${d.google.drive.addFile({ name: "Pay.xlsx", content }).id}`;
    const files = [{ ...(await d.upload(d.editor, "rows", "rows.csv", "Name,Team\nAda,Red\n")), path }];
    const lookups = { pay: { tab: "Pay", match: { Name: "Name" } } };
    const draft = d.draft({ source: { file: path }, lookups, emails: [] }, { id, files });
    const check = await d.editor("checkDraft", { draft });
    expect(JSON.stringify(check)).not.toContain("Salary");
    expect(check.findings).toContainEqual(expect.objectContaining({ cause: `${path} has no tabs.` }));
  });

  test.each([
    ["their-invoices-of-2027", "./their-invoices-of-2027"],
    ["https://drive.google.com/drive/folders/a?/../../../../../outbox", "outbox"],
  ])("having saved %s gives no right to %s in the bucket", async (first, second) => {
    const d = await deployed();
    const to = (destination, more = {}) =>
      d.draft({ enabled: false, documents: [{ template: d.template.id, destination }] }, more);
    const { id, revision } = (await d.owner("saveWorkflow", { draft: to(first) })).workflow;
    const asked = { draft: to(second, { id }), revision };
    expect(await d.owner("saveWorkflow", asked)).toMatchObject({ outcome: "refused" });
    const { workflow } = await d.admin("saveWorkflow", asked);
    expect(await d.owner("saveWorkflow", { ...asked, revision: workflow.revision })).toMatchObject({
      outcome: "saved",
    });
  });

  test.each([
    ["gmail", "editor", "owner"],
    ["smtp", "owner", "admin"],
  ])(
    "with %s, the %s sends as another address only once the %s has set it",
    async (mailer, lesser, greater) => {
      const d = await deployed("form", { PAPERLINE_MAILER: mailer });
      const { id, revision } = await d.shared();
      const from = (address) => d.draft({ enabled: false, emails: [{ from: address }] }, { id });
      const draft = from("head@example.com");
      expect(await d[lesser]("saveWorkflow", { draft, revision })).toMatchObject({
        findings: [{ path: ["emails", 0, "from"] }],
      });
      await expect(d[lesser]("sendTest", { draft })).rejects.toThrow("another address");
      let { workflow } = await d[greater]("saveWorkflow", { draft, revision });
      for (const allowed of [draft, from(OWNER)])
        ({ workflow } = await d[lesser]("saveWorkflow", { draft: allowed, revision: workflow.revision }));
      expect(workflow.text).toContain(OWNER);
    },
  );

  test("a status column that is taken names its workflow only to those who may see it", async () => {
    const d = await deployed("sheet");
    await d.shared(d.draft({ name: "Dismissals" }));
    await d.notify();
    for (const file of [d.sheet.id, d.template, d.outFolder]) d.google.drive.share(file, STRANGER, "writer");
    const causeFor = async (one) => (await one("checkDraft", { draft: d.draft() })).findings[0].cause;
    expect(await causeFor(d.editor)).toContain('"Dismissals" already writes');
    expect(await causeFor(d.stranger)).toContain("A colleague's workflow already writes");
  });

  test("to anyone outside its team, its approver included, a workflow does not exist", async () => {
    const d = await deployed();
    const { id, revision } = await d.shared(d.draft({ approval: { by: STRANGER } }));
    const input = {
      id,
      revision,
      draft: d.draft({}, { id }),
      name: "Copy",
      to: STRANGER,
      isPaused: true,
      isArchived: true,
      file: { path: "a", ref: "a" },
    };
    const general = ["listWorkflows", "uploadFile", "browseDrive"];
    for (const name of Object.keys(WORKFLOW_OPERATIONS).filter((one) => !general.includes(one)))
      await expect(d.stranger(name, input), name).rejects.toThrow("no such workflow");
    expect(await d.stranger("listWorkflows")).toEqual([]);
    expect((await d.stranger("browseDrive", { search: "Letter" })).items).toEqual([]);
    await expect(d.stranger("listRecords", { draft: d.draft() })).rejects.toThrow("source.form");
    expect(await d.admin("listWorkflows")).toMatchObject([{ id }]);
  });

  test("only the owner invites, and only an admin pauses and transfers", async () => {
    const d = await deployed();
    const { id } = await d.shared();
    await expect(d.editor("changeEditors", { id, add: [STRANGER] })).rejects.toThrow("may not");
    await expect(d.owner("pauseWorkflow", { id, isPaused: true })).rejects.toThrow("may not");
    await expect(d.owner("transferWorkflow", { id, to: EDITOR })).rejects.toThrow("may not");
    await d.admin("pauseWorkflow", { id, isPaused: true });
    await d.admin("transferWorkflow", { id, to: EDITOR });
    expect(await d.editor("getWorkflow", { id })).toMatchObject({ owner: EDITOR, state: "paused" });
    expect(await d.owner("listWorkflows")).toEqual([]);
  });

  test("a co-editor's draft reaches nothing that only the owner can open", async () => {
    const d = await deployed();
    const { id, revision } = await d.shared();
    const { drive, forms, sheets } = d.google;
    const file = drive.addFile({ name: "Salaries.docx", content: docx("secret") }).id;
    const folder = drive.addFolder({ name: "Private" }).id;
    const shortcut = drive.addShortcut({ name: "Innocent", target: file, parent: d.outFolder }).id;
    const form = forms.add({ questions: ["Name", "Team"] }).id;
    const sheet = sheets.add({ rows: [["Name", "Team"]] }).id;
    for (const seen of [form, sheet]) drive.share(seen, EDITOR, "reader");
    const document = (more) => ({ documents: [{ ...d.workflow.documents[0], ...more }] });
    const attempts: [object, unknown[]][] = [
      ...[file, `drive:${file}`, shortcut].map((template): any => [
        document({ template }),
        ["documents", 0, "template"],
      ]),
      ...[folder, `./drive:${folder}`].map((destination): any => [
        document({ destination }),
        ["documents", 0, "destination"],
      ]),
      [{ source: { form } }, ["source", "form"]],
      [{ source: { sheet } }, ["source", "sheet"]],
      [{ source: { ...d.workflow.source, imageFolders: folder } }, ["source", "imageFolders", 0]],
      [{ lookups: { pay: { file, match: { Name: "Name" } } } }, ["lookups", "pay", "file"]],
      [{ emails: [{ attach: { file } }] }, ["emails", 0, "attach", 0]],
    ];
    for (const [settings, path] of attempts) {
      const draft = d.draft(settings, { id });
      const findings = [{ path, cause: expect.stringContaining("You cannot") }];
      expect(await d.editor("checkDraft", { draft })).toMatchObject({ findings, tags: [] });
      for (const name of ["previewDocument", "previewEmails", "sendTest"])
        await expect(d.editor(name, { draft }), name).rejects.toThrow("You cannot");
      for (const enabled of [true, false]) {
        const saving = { draft: d.draft({ ...settings, enabled }, { id }), revision };
        expect(await d.editor("saveWorkflow", saving)).toMatchObject({ outcome: "refused", findings });
      }
    }
    const unfinished = d.draft({ enabled: false, source: { form }, documents: undefined }, { id });
    expect(await d.editor("saveWorkflow", { draft: unfinished, revision })).toMatchObject({
      outcome: "refused",
    });
    expect(d.subjects()).toEqual([]);
  });

  test("a co-editor tests from their own mailbox, and can stop a workflow that they can no longer open", async () => {
    const d = await deployed();
    const { id, revision } = await d.shared();
    d.arrive("Ada");
    await d.editor("sendTest", { draft: d.draft({}, { id }) });
    expect(d.google.gmail.sent).toMatchObject([
      { from: expect.stringContaining(EDITOR), to: [EDITOR], subject: "[Test] 1 Ada" },
    ]);
    d.google.drive.unshare(d.template, EDITOR);
    const stopped = await d.editor("saveWorkflow", { draft: d.draft({ enabled: false }, { id }), revision });
    expect(stopped.workflow.state).toBe("disabled");
  });

  test("a reference gives a file only to its uploader, and to the team that it was saved for", async () => {
    const d = await deployed();
    const file = await d.upload(d.owner, "template", "own.docx", docx("{{Name}}"));
    const documents = [{ template: "own.docx" }];
    const { id } = await d.shared(d.draft({ documents }, { files: [file] }));
    expect((await d.editor("downloadFile", { id, file })).name).toBe("own.docx");
    await expect(d.stranger("downloadFile", { file })).rejects.toThrow("no longer here");
    const draft = d.draft({ documents, enabled: false }, { files: [file] });
    await expect(d.stranger("saveWorkflow", { draft })).rejects.toThrow("no longer here");
  });

  test("a path reaches neither the server's disk nor another part of the bucket", async () => {
    const d = await deployed();
    const findingsOf = async (settings) =>
      (await d.owner("checkDraft", { draft: d.draft(settings) })).findings;
    const notUploaded = { cause: expect.stringContaining("has been uploaded") };
    expect(await findingsOf({ source: { file: d.path("rows.csv") } })).toMatchObject([notUploaded]);
    expect(await findingsOf({ documents: [{ template: d.path("letter.docx") }] })).toMatchObject([
      notUploaded,
    ]);
    for (const destination of ["outbox", "../work", "documents/../theirs", "./their-invoices-of-2027"]) {
      expect(await findingsOf({ documents: [{ template: d.template.id, destination }] })).toMatchObject([
        { path: ["documents", 0, "destination"] },
      ]);
    }
  });
});

test("Drive is browsed by folder, kind, search and page, as the actor", async () => {
  const d = await deployed();
  const { drive } = d.google;
  const team = drive.addSharedDrive({ name: "Office", members: { [OWNER]: "organizer" } });
  for (let count = 0; count < 60; count++)
    drive.addFile({ name: `${count}.docx`, parent: team, content: "x" });
  drive.addFile({ name: "O'Neil \\ notes.txt", content: "x" });
  drive.share(d.template, EDITOR, "reader");
  const names = async (query, caller = d.owner) =>
    (await caller("browseDrive", query)).items.map(({ name }) => name);
  expect(await names({ kind: "form" })).toEqual(["Out", "Camp"]);
  expect(await names({ folder: "drives" })).toEqual(["Office"]);
  expect(await names({ folder: "drives" }, d.editor)).toEqual([]);
  expect(await names({ folder: "shared" }, d.editor)).toEqual(["Letter"]);
  expect(await names({ search: "O'Neil \\" })).toEqual(["O'Neil \\ notes.txt"]);
  expect(await names({ search: d.workflow.source.form })).toEqual(["Camp"]);
  drive.addFile({ name: "Rates.xls", mimeType: "application/vnd.ms-excel", content: "x" });
  drive.addFile({
    name: "Rates.ods",
    mimeType: "application/vnd.oasis.opendocument.spreadsheet",
    content: "x",
  });
  expect((await names({ kind: "table", search: "Rates" })).sort()).toEqual(["Rates.ods", "Rates.xls"]);
  const { items, nextPage: page } = await d.owner("browseDrive", { folder: team.id, kind: "template" });
  expect(items.slice(8, 11).map(({ name }) => name)).toEqual(["8.docx", "9.docx", "10.docx"]);
  expect([items.length, (await names({ folder: team.id, kind: "template", page })).length]).toEqual([50, 10]);
  await expect(names({ folder: team.id, page: "expired" })).rejects.toThrow("no longer current");
  expect(d.google.violations.splice(0)).toHaveLength(1);
  await expect(names({ folder: team.id }, d.editor)).rejects.toThrow("not shared with you");
});
