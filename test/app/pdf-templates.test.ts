import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { OPEN_FONTS } from "../../infra/open-fonts.ts";
import { fileOf, order } from "../console/library/support.ts";
import { served } from "../console/support/served.ts";
import { download, service, text } from "../support/api.ts";
import { googleProject } from "../support/google-project.ts";
import { needsProgram } from "../support/needs.ts";
import { png } from "../support/office.ts";
import { pdfText } from "../support/pdf.ts";
import { everythingIn, rawPdf, widget } from "../support/pdf-template.ts";
import { counts, project } from "../support/project.ts";
import { pageTexts } from "../support/stacks.ts";

const FORM = rawPdf({ annotations: [widget("Name", 0, "/FT/Tx/MaxLen 5")] });
const USED = rawPdf({ annotations: [widget("Name", 0), widget("Town", 1, "/FT/Tx/V(Bath)")] });
const BOX = { text: "No. {{_number}}", x: 10, y: 100, width: 100, height: 20 };

/** As where neither LibreOffice nor Gotenberg is. */
const converter = {
  toPdf: () => Promise.reject(new Error("There is no converter.")),
  obstacle: async () => ({ cause: "There is no converter.", fix: "Install one." }),
  missingFonts: async () => [],
  fonts: OPEN_FONTS,
  close: async () => {},
};

function formProject(document: object, rows = ["Name", "Ada"]) {
  const p = project({
    rows,
    workflow: { documents: [{ template: "form.pdf", fileName: "{{Name}}", ...document }] },
  });
  p.write("form.pdf", FORM);
  Object.assign(p.hooks, { converter });
  return p;
}

describe.skipIf(!needsProgram("pdftotext"))("a PDF template needs no converter", () => {
  test("in a run, whose stack lists the record that failed", async () => {
    const p = formProject({ place: [BOX], combine: { fileName: "All" } }, [
      "Name",
      "Ada",
      "Bartholomew",
      "Cy",
    ]);

    expect(await p.run()).toMatchObject(counts({ success: 2, error: 1 }));

    expect(pdfText(p.bytes("Ada.pdf"))).toBe("Ada No. 1");
    expect(pageTexts(p.bytes("All.pdf"))).toEqual([
      "Ada No. 1",
      "Cy No. 3",
      expect.stringMatching(
        /^Missing from this stack .*Bartholomew.*field "Name": The value has 11 characters/,
      ),
    ]);
  });

  test("in a stack of editable forms, which has no fields of one name", async () => {
    const p = formProject({ flatten: false, combine: { fileName: "All" } }, ["Name", "Ada", "Cy"]);

    await p.run();

    expect(await everythingIn(p.bytes("Ada.pdf"))).toContain("/Widget");
    expect(await everythingIn(p.bytes("All.pdf"))).not.toContain("/Widget");
    expect(pageTexts(p.bytes("All.pdf"))).toEqual(["Ada", "Cy"]);
  });

  test("in a run on a picture, which runs again when a box's field changes", async () => {
    const p = formProject({ template: "back.png", place: [{ ...BOX, text: "{{Team}}" }] }, [
      "Name,Team",
      "Ada,Red",
    ]);
    p.write("back.png", await png(200, 200));
    await p.run();
    p.setRows("Name,Team", "Ada,Blue");
    await p.run({ acceptChanges: true });

    expect(pdfText(p.bytes("Ada.pdf"))).toBe("Blue");
  });

  test.each([
    [{ place: [{ ...BOX, page: 3 }] }, /form\.pdf, place\[0\]: It is on page 3/],
    [{ fields: { Name: "Too long" } }, /at most 5/],
    ...["Scan: {{Embed QRCODE, Name}}", "{{Name}}\n{{#if Name}}{{Embed QRCODE, Name}}{{/if}}"].map((text) => [
      { place: [{ ...BOX, text }] },
      /place\[0\]: It would hold both text and a picture/,
    ]),
    [{ formats: ["docx"] }, /A \.pdf template cannot give a \.docx file/],
    [{ template: "letter.docx", formats: ["docx"], flatten: false }, /flatten is for a PDF/],
  ])("and %j stops a run before any record", async (document, message) => {
    const p = formProject(document);
    await expect(p.run()).rejects.toThrow(message);
    expect(p.files()).toEqual([]);
  });

  test("in merge and inspect", async () => {
    const p = formProject({});
    p.write("data.json", '{ "name": "Ada" }');

    await p.cli("merge", "form.pdf", "--data", "data.json", "--out", "out.pdf");

    expect(pdfText(readFileSync(p.path("out.pdf")))).toBe("Ada");
    expect(JSON.parse((await p.cli("inspect", "form.pdf", "--json")).stdout).fields).toMatchObject([
      { name: "Name", kind: "text" },
    ]);
  });

  test("in inspect, which says all that fields and place need", async () => {
    const p = formProject({});
    const zone = widget("Zone", 1, "/FT/Ch/Ff 131072/TU(Where)/Opt[[(n)(North)][(s)(South)]]/V(s)");
    p.write("form.pdf", rawPdf({ annotations: [zone] }));

    expect((await p.cli("inspect", "form.pdf")).stdout.trimEnd().split("\n")).toEqual([
      "Zone  dropdown   page: 1, x: 10, y: 40, width: 200, height: 20",
      '    tooltip: "Where"',
      '    options: "North", "South"',
      '    value: "South"',
      "Page 1 is 400 points wide and 300 high.",
    ]);
  });

  test.each([
    [
      "Telephone",
      {},
      [expect.stringMatching(/stay empty: "Phone"\. Nothing uses these columns: "Telephone"\./)],
    ],
    ["Phone", {}, []],
    ["Telephone", { fields: { Phone: "" } }, []],
    ["Telephone", { fileName: "{{Telephone}}" }, []],
  ])("and a column %s beside a field Phone, with %j, warns of %j", async (column, document, warnings) => {
    const p = formProject({}, [`Id,Name,${column}`, "7,Ada,123"]);
    p.setWorkflow({ source: { key: "Id" }, documents: [{ template: "form.pdf", ...document }] });
    p.write("form.pdf", rawPdf({ annotations: [widget("Name", 0), widget("Phone", 1)] }));

    expect(await p.run()).toMatchObject(counts({ success: 1 }));

    expect(p.warnings).toEqual(warnings);
  });

  test("in the API", async () => {
    const api = await service({ converter });
    await api.deploy("form", FORM);
    const ask = (name: string) =>
      api.post({ template_id: "form", data: [text("name", name)], metadata: { title: "T" } });

    expect(pdfText(await download((await ask("Ada")).urls[0]))).toBe("Ada");
    expect(await ask("Bartholomew")).toMatchObject({
      status: 400,
      message: expect.stringContaining("at most 5"),
    });
  });

  test("and one that is prefilled stops a run, merge and a request until they say what to do", async () => {
    const p = formProject({});
    p.write("form.pdf", USED);
    p.write("data.json", '{ "name": "Ada" }');
    const merge = (...flags: string[]) =>
      p.cli("merge", "form.pdf", "--data", "data.json", "--out", "out.pdf", ...flags);
    const api = await service({ converter });
    await api.deploy("form", USED);
    const ask = (prefilled?: string) =>
      api.post({ template_id: "form", data: [text("name", "Ada")], prefilled });
    const listed = '"Town" ("Bath")';

    await expect(p.run()).rejects.toThrow(listed);
    expect((await merge()).stderr).toContain(listed);
    expect(await ask()).toMatchObject({ status: 400, message: expect.stringContaining(listed) });

    p.setWorkflow({ documents: [{ template: "form.pdf", fileName: "{{Name}}", prefilled: "keep" }] });
    await p.run();
    await merge("--prefilled", "empty");
    const pdfs = [
      p.bytes("Ada.pdf"),
      readFileSync(p.path("out.pdf")),
      await download((await ask("keep")).urls[0]),
    ];
    expect(pdfs.map((pdf) => pdfText(pdf))).toEqual(["Ada Bath", "Ada", "Ada Bath"]);
  });

  test("and a revision does not keep a document whose boxes have changed", async () => {
    const p = formProject({}, ["Id,Name,Team", "1,Ada,Red"]);
    const withBox = (text: string) =>
      p.setWorkflow({
        source: { key: "Id" },
        documents: [
          { id: "pass", template: "form.pdf", fileName: "Pass", place: [{ ...BOX, text }] },
          { id: "team", template: "form.pdf", fileName: "Team", fields: { Name: "{{Team}}" } },
        ],
      });
    withBox("May");
    await p.run();
    withBox("June");
    p.setRows("Id,Name,Team", "1,Ada,Blue");

    await p.run({ acceptChanges: true });

    expect([pdfText(p.bytes("Pass.pdf")), pdfText(p.bytes("Team.pdf"))]).toEqual(["Ada June", "Blue"]);
  });

  test("in the template library", async () => {
    const p = project();
    const env = { PAPERLINE_ACCOUNT: "ada@example.org", PAPERLINE_CONFIG_DIR: p.path("config") };
    const { call } = await served(p, { env, converter });
    const { id } = await call("addLibraryTemplate", { file: fileOf("Form.pdf", FORM) });

    expect(await call("readLibraryTemplate", { id })).toMatchObject({
      kind: "pdf",
      fields: [{ name: "Name" }],
    });
    expect(pageTexts(await call("templateThumbnail", { id }))).toEqual([""]);
    expect(pdfText(await call("makeDocument", order(id, [text("Name", "Bo")])))).toBe("Bo");
  });

  test("whose prefilled fields Fill in keeps or empties", async () => {
    const p = project();
    const env = { PAPERLINE_ACCOUNT: "ada@example.org", PAPERLINE_CONFIG_DIR: p.path("config") };
    const { call } = await served(p, { env, converter });
    const { id } = await call("addLibraryTemplate", { file: fileOf("Form.pdf", USED) });
    const filled = (prefilled?: string) => order(id, [text("Name", "Bo")], { prefilled });

    expect(await call("readLibraryTemplate", { id })).toMatchObject({
      asksPrefilled: true,
      fields: [{ name: "Name" }, { name: "Town", isPrefilled: true }],
    });
    await expect(call("makeDocument", filled())).rejects.toThrow("Under “Prefilled fields");
    expect(pdfText(await call("makeDocument", filled("keep")))).toContain("Bath");
    expect(pdfText(await call("makeDocument", filled("empty")))).toBe("Bo");
    expect(pdfText(await call("previewFilling", filled("keep")))).toContain("Bath");
  });

  test("when it is kept in Drive", async () => {
    const g = await googleProject("form");
    const { id } = g.google.drive.addFile({ name: "Form", mimeType: "application/pdf", content: FORM });
    g.write("rows.csv", "Name\nAda\n");
    const documents = [{ template: `https://drive.google.com/file/d/${id}/view`, fileName: "{{Name}}" }];
    g.write("local.yaml", JSON.stringify({ source: { file: "rows.csv" }, documents }));

    await g.run({ file: "local.yaml", converter });

    expect(pdfText(g.bytes("Ada.pdf"))).toBe("Ada");
  });
});
