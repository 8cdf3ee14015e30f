import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { galleryExamples } from "../../../scripts/gallery.mjs";
import { desk, OWNER } from "../../app/deployment/desk.ts";
import { googleProject } from "../../support/google-project.ts";
import { instantConverter } from "../../support/instant-converter.ts";
import { LETTER, project } from "../../support/project.ts";
import { startSmtpServer } from "../../support/smtp.ts";
import { consoleOf } from "../log/support.ts";
import { served } from "../support/served.ts";

const EXAMPLES = galleryExamples();
const switchedOn = (text: string) => text.replace("enabled: false", "enabled: true");

async function draftOf(call, id: string) {
  const files: object[] = [];
  for (const file of EXAMPLES[id].files)
    files.push(await call("uploadFile", { purpose: "attachment", file }));
  return { text: EXAMPLES[id].text, files };
}

/** Switches a workflow of the console's on, and runs it as `serve` would. */
async function run(p, call, { id, text, files, revision }, options = {}) {
  const saved = await call("saveWorkflow", { draft: { id, text: switchedOn(text), files }, revision });
  expect(saved).toMatchObject({ outcome: "saved" });
  return p.run({ file: `paperline/workflows/${saved.workflow.id}/workflow.yaml`, ...options });
}

describe("the gallery", () => {
  test("has a picture of each example, and each is ready for anybody in a deployment", async () => {
    const call = consoleOf(await desk("sheet"), OWNER);
    const pictures = readdirSync(new URL("../../../console/src/gallery/pictures", import.meta.url));
    expect(pictures.sort()).toEqual(
      Object.keys(EXAMPLES)
        .map((id) => `${id}.webp`)
        .sort(),
    );

    for (const id of Object.keys(EXAMPLES)) {
      const { findings } = await call("checkDraft", { draft: await draftOf(call, id) });
      expect(
        findings.filter(({ severity }) => severity === "error"),
        id,
      ).toEqual([]);
    }
  });

  test("never mails its made-up people or their approvers, though mail is set up", async () => {
    const p = project();
    Object.assign(p.hooks, { converter: instantConverter, env: { PAPERLINE_CONFIG_DIR: p.path("config") } });
    const server = await startSmtpServer();
    const { call } = await served(p, { smtp: server.url });

    for (const id of ["handover", "offer-letter"])
      await run(p, call, (await draftOf(call, id)) as any, { smtp: server.url });
    await call("sendSavedMails");

    expect(server.mails).toEqual([]);
    expect(
      (await p.log())
        .map(({ status }) => status)
        .sort()
        .join(),
    ).toMatch(/^(Success,){3}Waiting(,Waiting)+$/);
    expect((await p.mails()).length).toBe((await p.log()).length);
    for (const { text, files } of Object.values<any>(EXAMPLES)) {
      const rows = files.filter(({ name }) => /\.(csv|json)$/.test(name));
      expect([text, ...rows.map(({ base64 }) => atob(base64))].join()).not.toMatch(/@(?!sample\.invalid)/);
    }
  });
});

describe("a copy", () => {
  test("of a file's workflow is off, has no rows unless asked, and replaces nothing of the original's", async () => {
    const p = project();
    p.write("shared/letter.docx", readFileSync(p.path("letter.docx")));
    p.write("fees/rows.csv", "Name\nAda\n");
    const documents = JSON.stringify([{ ...LETTER, template: "../shared/letter.docx", destination: "out" }]);
    const text = `name: Fees # ours\nsource: { file: rows.csv }\ncomputed: { Code: 007 }\ndocuments: ${documents}\n`;
    p.write("fees/workflow.yaml", text);
    Object.assign(p.hooks, { env: { PAPERLINE_CONFIG_DIR: p.path("config") } });
    await p.run({ file: "fees/workflow.yaml" });
    const first = readFileSync(p.path("fees/out/Ada.docx"));
    const { call } = await served(p);
    const [{ id }] = await call("listWorkflows");

    await expect(call("copyWorkflow", { id, name: "fees" })).rejects.toThrow("already");
    const bare = await call("copyWorkflow", { id, name: "2028" });
    const whole = await call("copyWorkflow", { id, name: "Again", keepsRows: true });

    expect(bare).toMatchObject({ name: "2028", state: "disabled", source: { kind: "none" }, files: [{}] });
    expect(whole.text).toContain("Code: 007");
    expect(await run(p, call, whole)).toMatchObject({ success: 1 });
    expect(readdirSync(p.path("fees/out")).sort()).toEqual(["Ada (2).docx", "Ada.docx"]);
    expect(readFileSync(join(p.folder, "fees/out/Ada.docx"))).toEqual(first);
    expect((await p.log()).map(({ number }) => number)).toEqual([1, 1]);
    expect(readFileSync(p.path("fees/workflow.yaml"), "utf8")).toBe(text);
  });

  test("of a sheet's workflow has a status column of its own, and runs no row that is there", async () => {
    const p = await googleProject("sheet", { name: "Orders" });
    p.arrive("Ada");
    await p.run();
    const { call } = await served(p);
    const [{ id }] = await call("listWorkflows");

    const copy = await call("copyWorkflow", { id, name: "Receipts" });
    await run(p, call, copy);
    p.arrive("Bob");
    await p.run({ file: `paperline/workflows/${copy.id}/workflow.yaml` });
    await p.run();

    expect(parse(copy.text).source.statusColumn).toBe("Status - Receipts");
    expect(p.subjects()).toEqual(["1 Ada", "2 Bob"]);
  });

  test("that a co-editor makes is her own, with the files but not the team", async () => {
    const d = await desk("sheet");
    const editor = d.google.addAccount("editor@example.com").email;
    const owner = consoleOf(d, OWNER);
    const { id } = (await owner("saveWorkflow", { draft: await draftOf(owner, "handover") })).workflow;
    await owner("changeEditors", { id, add: [editor] });

    const copy = await consoleOf(d, editor)("copyWorkflow", { id, name: "Mine" });

    expect(copy).toMatchObject({ owner: editor, editors: [], files: [{ path: "membership.docx" }] });
    expect(await owner("listWorkflows")).toMatchObject([{ id }]);
  });
});
