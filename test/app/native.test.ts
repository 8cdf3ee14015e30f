import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { inspectLocally, mergeLocally } from "../../infra/runtimes/local/merge.ts";
import { runLocally } from "../../infra/runtimes/local/run.ts";
import { docx, linesOf, paragraph, picture, table, textBox } from "../support/docx.ts";
import { FOLDER_TYPE, googleProject } from "../support/google-project.ts";
import { png, withParts } from "../support/office.ts";
import { pictureBucket } from "../support/picture-bucket.ts";
import { cellsOf, xlsx } from "../support/xlsx.ts";

const QR_LETTER = ["{{Name}}", "{{Embed QRCODE, Name}}"];

/** With its first run behind it, and Ada's response waiting. */
async function office({ letter = undefined as any, bucket = false, ...settings }: any = {}) {
  const p = await googleProject("form", settings);
  if (letter) p.google.drive.edit(p.template, docx(letter));
  const pictures = bucket ? await pictureBucket() : undefined;
  if (bucket) Object.assign(p.env, { PAPERLINE_PICTURE_BUCKET: "pictures" });
  await p.run();
  const response = p.arrive("Ada");
  return {
    ...p,
    pictures,
    response,
    count: (method) => p.google.callsTo(method).length,
    engines: async () => (await runLocally(p.path("workflow.yaml"), { ...p.hooks, mode: "check" })).engines,
    strays: () =>
      p.google.drive
        .all()
        .filter((file) => file.appProperties?.paperline === "staged" && file.mimeType !== FOLDER_TYPE),
    outcome: async () => (await p.log()).map(({ status, message }) => `${status} ${message}`.trim()),
  };
}

const stray =
  (p) =>
  ({ params }) =>
    p.google.docs.apply(params.documentId, [{ insertText: { location: { index: 1 }, text: "Stray " } }]);

describe("a Google template", () => {
  test("costs one copy and one edit, gives each format from that copy, and is not read again", async () => {
    const p = await office({ document: { formats: ["pdf", "docx", "google"] } });
    await p.run();
    const templateReads = () => p.count(({ params }) => params.documentId === p.template.id);
    const reads = templateReads();
    p.arrive("Bo {{Team}}", "bo@example.org");
    await p.run();

    const [copy, word, pdf, other] = p.filed();
    expect([p.google.docs.text(copy).trim(), linesOf(word.content), p.firstLine(pdf)]).toEqual([
      "1 Ada Red",
      ["1 Ada Red"],
      "1 Ada Red",
    ]);
    expect(p.google.docs.text(other).trim()).toBe("2 Bo {{Team}} Red");
    expect([p.count("drive.files.copy"), p.count("docs.documents.batchUpdate"), p.strays()]).toEqual([
      2,
      2,
      [],
    ]);
    expect(templateReads()).toBe(reads);
    expect(
      p.google.callsTo("docs.documents.batchUpdate")[0].body.writeControl.requiredRevisionId,
    ).toBeTruthy();
    expect(p.sharedWith(copy)).toEqual(["ada@example.org reader"]);
  });

  test("whose copy changes before the edit is filled in a fresh copy", async () => {
    const p = await office();
    p.google.before("docs.documents.batchUpdate", stray(p));

    await p.run();

    expect(p.google.callsTo("docs.documents.batchUpdate").map(({ status }) => status)).toEqual([400, 200]);
    expect([p.filed().map(p.firstLine), p.strays()]).toEqual([["1 Ada Red"], []]);
  });

  test("takes a value with a character that Docs fails on, without it", async () => {
    const p = await office();
    p.arrive("B\uFDD0o\uFDEF", "bo@example.org");
    await p.run();
    expect(p.filed().map(p.firstLine).sort()).toEqual(["1 Ada Red", "2 Bo Red"]);
    expect(await p.outcome()).toEqual(["Success", "Success"]);
  });

  test("with a suggestion that Docs fails to delete takes the mirror", async () => {
    const p = await office();
    const suggested = p.google.docs.get(p.template);
    suggested.tabs[0].documentTab.body.content[1].paragraph.elements[0].textRun.suggestedInsertionIds = ["s"];
    p.google.switches.docsDeletingSuggestions = "fails";
    p.write("data.json", JSON.stringify({ _number: 7, Name: "Ada", Team: "Red" }));
    const [data, out] = [p.path("data.json"), p.path("out.docx")];

    await mergeLocally({ template: p.google.docs.load(suggested).id, data, out }, p.hooks.warn, p.hooks);

    expect([linesOf(readFileSync(out)), p.strays()]).toEqual([["7 Ada Red"], []]);
    expect(p.warnings).toContainEqual(expect.stringMatching(/Office export/));
  });

  test("waits, and leaves the mirror alone, while Docs only asks for a slower pace", async () => {
    const p = await office();
    p.google.fail("docs.documents.batchUpdate", { with: 429, times: 99 });
    await p.run();
    expect([await p.outcome(), p.filed()]).toEqual([[expect.stringMatching(/^Waiting .*slower/)], []]);
  });

  test("is not copied by a check or a dry run", async () => {
    const p = await office();
    expect(await p.engines()).toMatchObject([{ document: "Letter", name: "native" }]);
    expect([await p.run({ mode: "dry" }), p.count("drive.files.copy")]).toMatchObject([{ success: 1 }, 0]);
  });

  test("that is edited between the read and the copy gets no edit at a stale index", async () => {
    const p = await office();
    p.google.before("drive.files.copy", () =>
      p.google.drive.edit(p.template, docx("Dear 😀 {{Name}}, of team {{Team}} ({{_number}})")),
    );
    await p.run();
    expect([p.firstLine(p.filed()[0]), await p.outcome()]).toEqual([
      "Dear 😀 Ada, of team Red (1)",
      ["Success"],
    ]);
  });

  test.each([
    { is: "spoilt", spoil: (p) => p.google.drive.edit(p.template, docx("{{Nmae}}")), says: "Nmae" },
    {
      is: "left with an open block",
      spoil: (p) => p.google.drive.edit(p.template, docx("{{#if Name}}")),
      says: "#if",
    },
    {
      is: "stripped of a tag",
      spoil: (p) => p.google.drive.edit(p.template, docx("{{Name}}")),
      says: "was edited",
    },
    { is: "deleted", spoil: (p) => p.google.drive.remove(p.template), says: "is gone" },
    {
      is: "refused",
      spoil: (p) => p.google.fail("docs.documents.batchUpdate", { with: 400 }),
      says: "Google refused",
    },
    ...[
      { method: "docs.documents.batchUpdate", with: 500, says: "kept failing" },
      { method: "docs.documents.batchUpdate", with: "drop", says: "kept failing" },
      { method: "docs.documents.batchUpdate", with: 403, says: "Google refused" },
      { method: "docs.documents.batchUpdate", with: 404, says: "Google refused" },
      { method: "docs.documents.get", with: 500, says: "kept failing" },
      { method: "docs.documents.get", with: 403, says: "Google refused" },
      { method: "docs.documents.get", with: 404, says: "Google refused" },
      { method: "drive.files.export", with: 404, times: 1, says: "Google refused" },
    ].map(({ method, says, ...how }) => ({
      is: `answered ${how.with} by ${method}`,
      spoil: (p) => p.google.fail(method, { times: 99, ...how }),
      says,
    })),
    {
      is: "changed in each copy",
      spoil: (p) => p.google.before("docs.documents.batchUpdate", stray(p), { times: 99 }),
      says: "kept failing",
    },
  ])(
    "that is $is at the last moment leaves the mirror that was checked, and the log says so",
    async ({ spoil, says }) => {
      const p = await office();
      p.google.before("drive.files.copy", () => spoil(p));
      await p.run();
      expect([p.firstLine(p.filed()[0]), p.strays()]).toEqual(["1 Ada Red", []]);
      expect(await p.outcome()).toEqual([
        expect.stringMatching(new RegExp(`^Success .*Office export.*${says}`)),
      ]);
    },
  );

  test.each(
    [
      "drive.files.copy",
      "docs.documents.get",
      "docs.documents.batchUpdate",
      "drive.files.export",
      "drive.files.update",
    ].flatMap((method) => [
      [method, "before"],
      [method, "after"],
    ]),
  )("is filled once when %s fails %s its effect", async (method, when) => {
    const p = await office({ document: { formats: ["pdf", "google"] } });
    p.google.fail(method, { when, with: "drop" });
    await p.run();
    expect(p.filed().map(({ name }) => name)).toEqual(["Ada", "Ada.pdf"]);
    expect([p.google.docs.text(p.filed()[0]).trim(), p.strays(), await p.outcome()]).toEqual([
      "1 Ada Red",
      [],
      ["Success"],
    ]);
  });

  test("gives an edited response a new copy in place of the old", async () => {
    const p = await office({ document: { formats: ["google"] } });
    await p.run();
    p.form.edit(p.response.responseId, { Team: "Blue" });
    await p.run();
    expect(p.filed().map((file) => p.google.docs.text(file).trim())).toEqual(["1 Ada Blue"]);
    expect(linesOf(p.google.gmail.sent[1].parsed.attachments[0].content)).toEqual(["1 Ada Blue"]);
  });

  test("leaves no copy when a value fails", async () => {
    const p = await office({ letter: ["{{Name | times: 2}}"] });
    await p.run();
    expect([await p.outcome(), p.strays()]).toEqual([[expect.stringMatching(/^Error .*Letter/)], []]);
  });
});

describe("pictures", () => {
  test("reach Google from the bucket, and are then deleted", async () => {
    const p = await office({ letter: QR_LETTER, bucket: true, document: { formats: ["google"] } });
    await p.run();
    expect(Object.keys(p.google.docs.get(p.filed()[0]).tabs[0].documentTab.inlineObjects)).toHaveLength(1);
    expect([await p.outcome(), p.pictures.names(), p.warnings]).toEqual([["Success"], [], []]);
  });

  test("that Google refuses leave the mirror, and no signed address in the log", async () => {
    const p = await office({ letter: QR_LETTER, bucket: true, document: { formats: ["docx"] } });
    p.google.before("docs.documents.batchUpdate", () => p.pictures.objects("pictures").clear());
    await p.run();
    expect([linesOf(p.filed()[0].content), p.strays()]).toEqual([["Ada", "[]"], []]);
    expect(await p.outcome()).toEqual([
      expect.stringMatching(/^Success .*Google refused requests\[\d+\]\.insertInlineImage/),
    ]);
    expect((await p.outcome())[0]).not.toContain("Signature");
  });
});

describe("auto takes the mirror, and says why,", () => {
  test.each([
    { when: "there is no bucket for a picture", letter: QR_LETTER, why: /no bucket/ },
    {
      when: "a tag is in a drawing",
      letter: ["{{Name}}", paragraph(textBox("{{Name}}"))],
      why: /cannot reach .*drawing/,
    },
  ])("when $when", async ({ letter, why }) => {
    const p = await office({ letter, document: { formats: ["docx"] } });
    await p.run();
    expect([await p.outcome(), p.count("drive.files.copy")]).toEqual([["Success"], 0]);
    expect(linesOf(p.filed()[0].content).join()).not.toContain("{{");
    expect(p.warnings).toContainEqual(expect.stringMatching(why));
    expect(await p.engines()).toMatchObject([
      { name: "office", reasons: [{ cause: expect.stringMatching(why) }] },
    ]);
  });

  test.each([
    {
      when: "the Docs API is off",
      close: (p) => p.google.disabledApis.add("docs"),
      why: /Docs API is turned off/,
    },
    {
      when: "Google describes the Doc in a way that is not known",
      close: (p) =>
        p.google.fail("docs.documents.get", { with: { status: 200, body: { tabs: [{}] } }, times: 9 }),
      why: /not a whole reply.*report this/,
    },
    {
      when: "the sign-in may only read Drive",
      close: (p) =>
        Object.assign(p.env, {
          PAPERLINE_GOOGLE_TOKEN: p.google.owner.accessToken(["drive.readonly", "forms.responses.readonly"]),
        }),
      why: /does not allow making copies/,
    },
  ])("when $when", async ({ close, why }) => {
    const p = await googleProject("form", {
      emails: [],
      document: { destination: undefined, share: undefined },
    });
    close(p);
    await p.run();
    p.arrive("Ada");
    expect(await p.run()).toMatchObject({ success: 1 });
    expect(p.warnings).toContainEqual(expect.stringMatching(why));
  });

  test("and without a warning when the workflow asks for it", async () => {
    const p = await office({ document: { engine: "office" } });
    await p.run();
    expect([p.firstLine(p.filed()[0]), p.count("docs"), p.warnings]).toEqual(["1 Ada Red", 0, []]);
  });
});

test("a tag in a sheet's print footer takes the mirror, although a cell has it too", async () => {
  const p = await office();
  const { id } = p.google.drive.addGoogleFile({
    name: "Quote",
    kind: "spreadsheet",
    content: readFileSync("examples/quote/quote.xlsx"),
  });
  expect((await inspectLocally(id, p.hooks)).engine.reasons).toContainEqual(
    expect.objectContaining({ place: expect.stringContaining("footer") }),
  );
});

const WATERMARK = '<w:r><w:pict><v:shape id="w"><v:textpath string="{{Name}}"/></v:shape></w:pict></w:r>';

test.each([
  {
    where: "watermark",
    kind: "document",
    content: docx("Hello", { headers: { default: ["{{Name}}", paragraph(WATERMARK)] } }),
  },
  {
    where: "footer",
    kind: "spreadsheet",
    content: xlsx({
      name: "footer",
      rows: [["{{Name}}"]],
      after: "<headerFooter><oddFooter>{{Name}}</oddFooter></headerFooter>",
    }),
  },
])("a tag in a $where is not taken for its twin that the API can reach", async ({ where, ...file }) => {
  const p = await office();
  const { id } = p.google.drive.addGoogleFile({ name: "Twins", ...file });
  expect((await inspectLocally(id, p.hooks)).engine).toMatchObject({
    name: "office",
    reasons: [{ place: expect.stringMatching(new RegExp(`, .*${where}`)) }],
  });
});

describe("given a Google template's address", () => {
  test("inspect says which engine it gets", async () => {
    const p = await office();
    const address = p.workflow.documents[0].template;
    expect(await inspectLocally(address, p.hooks)).toMatchObject({
      fields: { length: 3 },
      engine: { name: "native", reasons: [] },
    });

    p.google.drive.edit(
      p.template,
      docx(["{{#each order}}", table([["{{order.lines.name}}"]]), "{{/each}}"]),
    );
    expect((await inspectLocally(address, p.hooks)).engine).toMatchObject({
      name: "office",
      reasons: [{ cause: expect.any(String) }],
    });
  });

  test.each([
    ["auto", 1],
    ["office", 0],
  ] as const)("merge with the engine %s makes %i copies, and leaves none", async (engine, copies) => {
    const p = await office();
    p.write("data.json", JSON.stringify({ _number: 7, Name: "Ada", Team: "Red" }));
    const request = { template: p.template.id, data: p.path("data.json"), out: p.path("out.docx"), engine };
    await mergeLocally(request, p.hooks.warn, p.hooks);
    expect([linesOf(readFileSync(request.out)), p.count("drive.files.copy"), p.strays()]).toEqual([
      ["7 Ada Red"],
      copies,
      [],
    ]);
  });
});

describe("what a template hides", () => {
  const staff = (formula: string) =>
    withParts(
      xlsx([
        { rows: [["{{Name}}", formula]] },
        {
          name: "Staff",
          rows: [
            ["Ada", 100],
            ["Bo", 200],
          ],
        },
      ]),
      { "xl/workbook.xml": (xml) => xml.replace('name="Staff"', '$& state="hidden"') },
    );

  async function withSheet(formula: string, formats: string[]) {
    const p = await googleProject("form");
    const { id } = p.google.drive.addGoogleFile({
      name: "Pay",
      kind: "spreadsheet",
      content: staff(formula),
    });
    const documents = [
      { ...p.workflow.documents[0], template: `https://docs.google.com/spreadsheets/d/${id}/edit`, formats },
    ];
    p.write("workflow.yaml", JSON.stringify({ ...p.workflow, documents }));
    await p.run();
    p.arrive("Ada");
    await p.run();
    return p;
  }

  test("is left out by the mirror, where a copy would keep a picture's crop", async () => {
    const content = docx(["{{Name}}", paragraph(picture("p"))], { pictures: { p: await png(40, 40) } });
    const p = await office();
    p.google.drive.edit(p.template, content);

    expect(await p.engines()).toMatchObject([{ name: "office", reasons: [{ place: "cropped picture" }] }]);
  });

  test("is left out by the mirror, where a copy that goes out would keep a hidden table", async () => {
    const p = await withSheet("=SUMIF(Staff!A1:A2,A1,Staff!B1:B2)", ["xlsx"]);
    const [{ content }] = p.filed();

    expect([cellsOf(content), cellsOf(content, 2)]).toEqual([{ A1: "Ada", B1: "=100" }, {}]);
    expect(p.google.callsTo("drive.files.copy")).toEqual([]);
  });

  test("does not stop a PDF, and stops the check for any other format", async () => {
    const p = await withSheet("=GEOMEAN(Staff!B1:B2)", ["pdf"]);
    expect([p.filed().length, p.google.callsTo("drive.files.copy").length]).toEqual([1, 1]);

    await expect(withSheet("=GEOMEAN(Staff!B1:B2)", ["pdf", "google"])).rejects.toThrow(/"Staff".*unhide/s);
  });
});
