import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { WaitFailure } from "../../app/core/failures.ts";
import { remakeLocally, resendLocally } from "../../infra/runtimes/local/entries.ts";
import { runLocally } from "../../infra/runtimes/local/run.ts";
import { mistake } from "../../schemas/problem.ts";
import { withFonts } from "../console/placing/support.ts";
import { served } from "../console/support/served.ts";
import { googleProject } from "../support/google-project.ts";
import { needsProgram } from "../support/needs.ts";
import { lockedText, pdfText } from "../support/pdf.ts";
import { counts, project } from "../support/project.ts";
import { pageTexts, plainConverter } from "../support/stacks.ts";

const HEADER = "Id,Name,Email,Pin";
const ADA = "1,Ada,ada@example.org,Zürich77";

const waiting = (message: string) => new WaitFailure(message, { waitMs: 3_600_000 });

function payslips(rows = [ADA], { document = {}, letter = ["Pay for {{Name}}"], ...more }: any = {}) {
  const workflow = {
    source: { key: "Id" },
    documents: [{ template: "letter.docx", fileName: "{{Name}}", password: "{{Pin}}", ...document }],
    emails: [{ subject: "Your pay" }],
    ...more,
  };
  const p = project({ rows: [HEADER, ...rows], letter, workflow });
  Object.assign(p.hooks, {
    converter: plainConverter,
    env: { PAPERLINE_ACCOUNT: "hr@example.org", PAPERLINE_CONFIG_DIR: p.path("config") },
  });
  return {
    ...p,
    workflow,
    check: () => runLocally(p.path("workflow.yaml"), { ...p.hooks, mode: "check" }),
    attached: async () =>
      (await p.mails()).flatMap(({ attachments }) => attachments.map(({ content }) => content)),
    wholeLog: async () => JSON.stringify(await p.log({ withParticulars: true })),
  };
}

describe.skipIf(!needsProgram("pdftotext"))("a document's password", () => {
  test("locks the PDF that is filed, mailed and sent again, and a blank one makes no file", async () => {
    const p = payslips(
      [
        ADA,
        "2,Bo,bo@example.org, ",
        '3,Cy,cy@example.org,"two\nlines"',
        `4,Di,di@example.org,${"é".repeat(64)}`,
        `5,Ed,ed@example.org,${"x".repeat(40_000)}`,
      ],
      {
        document: { password: "X-{{Pin}}" },
      },
    );

    expect(await p.run()).toEqual(counts({ success: 1, error: 4 }));

    const pdf = p.bytes("Ada.pdf");
    expect([p.files(), lockedText(pdf, ""), lockedText(pdf, "X-Zürich77")]).toEqual([
      ["Ada.pdf"],
      undefined,
      "Pay for Ada",
    ]);
    const [ada, ...failed] = await p.log();
    expect(failed.map(({ message }) => message)).toEqual([
      expect.stringMatching(/documents\[0\]\.password: .* is blank.* Fill in "Pin"/),
      expect.stringContaining("line break"),
      expect.stringContaining("127 bytes"),
      expect.stringContaining("127 bytes"),
    ]);
    await resendLocally([ada.id], p.hooks);
    expect(await p.attached()).toEqual([pdf, pdf]);
  });

  test("that is corrected, if only in its case, is a revision, and the console does not show it", async () => {
    const p = payslips(["1,Ada,ada@example.org,top@secret"]);
    await p.run();
    p.setRows(HEADER, "1,Ada,ada@example.org,Top@Secret");

    await p.run();

    const opened = async (password: string) =>
      (await p.attached()).flatMap((pdf) => lockedText(pdf, password) ?? []);
    expect([await opened("top@secret"), await opened("Top@Secret")]).toEqual([
      ["Pay for Ada"],
      ["Pay for Ada"],
    ]);
    expect([p.files(), lockedText(p.bytes("Ada.pdf"), "Top@Secret")]).toEqual([["Ada.pdf"], "Pay for Ada"]);
    const { call } = await served(p);
    const detail = JSON.stringify(await call("logEntry", { id: (await p.log()).at(-1).id }));
    expect(detail).toContain('{"field":"Pin","was":"•••","is":"•••"}');
    expect(detail).not.toMatch(/secret/i);
  });

  test("that is added to the workflow locks what is made again", async () => {
    const p = payslips([ADA], { document: { password: undefined } });
    await p.run();
    p.setWorkflow({ ...p.workflow, documents: [{ ...p.workflow.documents[0], password: 1.5e300 }] });
    await p.run();

    await remakeLocally({ chosen: [(await p.log())[0].id], mails: false }, p.hooks);

    expect([lockedText(p.bytes("Ada.pdf"), ""), lockedText(p.bytes("Ada.pdf"), "1.5e+300")]).toEqual([
      undefined,
      "Pay for Ada",
    ]);
  });

  test("that is added before a retry replaces the formats that the record was to get", async () => {
    const p = payslips([ADA], {
      document: { password: undefined, formats: ["docx"] },
      letter: ["{{Name | times: 2}}"],
    });
    await p.run();
    p.setLetter("Pay for {{Name}}");
    p.setWorkflow({ ...p.workflow, documents: [{ template: "letter.docx", password: "{{Pin}}" }] });

    await p.retry([(await p.log())[0].id]);

    const [pdf] = await p.attached();
    expect([p.files(), lockedText(pdf, ""), lockedText(pdf, "Zürich77")]).toEqual([
      ["Ada.pdf"],
      undefined,
      "Pay for Ada",
    ]);
  });

  test.each([
    { where: "its own filter", document: { password: "{{Pin | date: '%d%m%Y'}}" } },
    { where: "a computed value", document: { password: "{{Key}}" }, computed: { Key: "{{Pin | times: 2}}" } },
    { where: "the template", letter: ["{{Pin | times: 2}}"] },
    { where: "a mail", emails: [{ replyTo: "{{Pin}}" }] },
  ])("is not quoted where $where fails on it", async ({ where: _, ...settings }) => {
    const p = payslips([ADA], settings);

    const forecast = JSON.stringify(await p.check());
    expect(await p.run()).toEqual(counts({ error: 1 }));

    expect(forecast).toContain('"error"');
    expect(forecast + (await p.wholeLog()) + p.warnings).not.toContain("Zürich");
  });

  test.each([
    { pin: "Zürich77", subject: "It is {{Pin}}", sent: "It is Zürich77", logged: "It is •••" },
    { pin: "Zürich77", subject: "{{Pin | upcase}}", sent: "ZÜRICH77", logged: "•••" },
    {
      pin: "1",
      subject: "Term 1, id {{Id}}: x{{Pin}}",
      sent: "Term 1, id 1: x1",
      logged: "Term 1, id 1: x•••",
    },
    { pin: "ab", subject: "{{Name | append: Pin}} {{Loud}}", sent: "Adaab AB", logged: "••• •••" },
    { pin: "ab", password: "42", subject: "42 of 420", sent: "42 of 420", logged: "••• of 420" },
  ])("may go in a subject such as $subject, which the log conceals", async (row) => {
    const { pin, password = "{{Pin}}", subject, sent, logged } = row;
    const p = payslips([`1,Ada,ada@example.org,${pin}`], {
      document: { password },
      computed: { Loud: "{{Pin | upcase}}" },
      emails: [{ subject, attach: [] }],
    });
    await p.run();

    expect((await p.mails())[0].subject).toBe(sent);
    expect(await p.wholeLog()).toContain(`"subject":"${logged}"`);
  });

  test.each([
    { pin: "7", failure: mistake, said: 'Try 7 failed at "7".', logged: 'Try 7 failed at "•••".' },
    { pin: "ann", failure: mistake, said: "It cannot take ann1.", logged: "It cannot take •••1." },
    { pin: "王", failure: mistake, said: "No font has U+738B.", logged: "No font has •••." },
    { pin: "a.c", failure: waiting, said: "abc is busy with a.c", logged: "abc is busy with •••" },
  ])("is taken out of $said, and nothing else is", async ({ pin, failure, said, logged }) => {
    const p = payslips([`1,Ada,ada@example.org,${pin}`]);
    const converter = { ...plainConverter, toPdf: () => Promise.reject(failure(said, "")) };

    await p.run({ converter });

    expect((await p.log())[0].message).toContain(logged);
  });

  test.each([
    { document: { formats: ["docx"] }, refusal: "Only a PDF can have a password" },
    { document: { formats: ["png"] }, refusal: "the png file would go out without one" },
    {
      document: { formats: ["pdf", "docx"], share: { respondent: "viewer" } },
      refusal: "docx file would be shared without",
    },
    {
      document: { formats: ["pdf", "docx"], share: { respondent: "viewer" }, unlockedCopies: true },
      refusal: "docx file would be shared without",
    },
    { document: { formats: ["docx"], unlockedCopies: true }, refusal: "Only a PDF can have a password" },
    {
      document: { formats: ["pdf", "docx"] },
      refusal: /docx file would be filed without.*unlockedCopies: true/,
    },
    { document: { formats: ["png", "pdf"] }, refusal: /png file would be filed without.*only format\./ },
    { document: { formats: ["pdf", "google"] }, refusal: "Google copy would be filed without" },
    { document: { combine: {} }, refusal: /The stack would be filed without.*Otherwise remove combine/ },
    { document: { fileName: "{{Name}} {{Pin}}" }, refusal: 'comes from "Pin", which the name of a file' },
    {
      document: { folder: "{{Pin}}", password: "{{Key}}" },
      computed: { Key: "{{Pin | upcase}}" },
      refusal: "would give away",
    },
    { document: { password: "{{Email | slice: 0, 3}}" }, refusal: 'comes from "Email"' },
    { document: {}, emails: [{ bcc: "{{Pin}}@example.org" }], refusal: 'comes from "Pin"' },
    { document: { password: "No. {{_number}}" }, refusal: 'comes from "_number"' },
    { document: { password: "{{Nip}}" }, missing: "keep", refusal: "{{Nip}}" },
    { document: { password: " " }, refusal: "It is empty" },
  ])("is refused with $document", async ({ refusal, ...settings }) => {
    await expect(payslips([ADA], settings).check()).rejects.toThrow(refusal);
  });

  test("is refused with --no-pdf, and if it is left empty in the file", async () => {
    const p = payslips();
    await expect(p.run({ withoutPdf: true })).rejects.toThrow("Only a PDF can have a password");
    p.write(
      "workflow.yaml",
      "source: { file: rows.csv }\ndocuments:\n  - template: letter.docx\n    password:\n",
    );
    await expect(p.run()).rejects.toThrow("It is empty");
  });

  test("that is a date is warned of until it has one spelling", async () => {
    const p = payslips(["1,Ada,ada@example.org,1990-02-01"]);
    await p.check();
    expect(p.warnings.splice(0)).toEqual([expect.stringContaining("exactly as the source spells it")]);
    p.setWorkflow({
      ...p.workflow,
      documents: [{ ...p.workflow.documents[0], password: "{{Pin | date: '%d%m%Y'}}" }],
    });

    await p.run();

    expect([p.warnings, lockedText(p.bytes("Ada.pdf"), "01021990")]).toEqual([[], "Pay for Ada"]);
  });

  test("leaves other formats and the stack open if the workflow says so, and mails only the PDF", async () => {
    const p = payslips([ADA, "2,Bo,bo@example.org,other"], {
      document: { formats: ["docx", "png", "pdf"], combine: { fileName: "All" }, unlockedCopies: true },
    });

    await p.run();

    expect(p.warnings).toEqual([]);
    expect(pageTexts(p.bytes("All.pdf"))).toEqual(["Pay for Ada", "Pay for Bo"]);
    expect(await p.attached()).toEqual([p.bytes("Ada.pdf"), p.bytes("Bo.pdf")]);
    expect(lockedText(p.bytes("Bo.pdf"), "")).toBeUndefined();
  });

  test("locks a filled PDF template once, which still gives its picture and its label", async () => {
    const place = [{ text: "{{Name}}", x: 10, y: 10, width: 100, height: 20 }];
    const combine = { fileName: "All", sheet: "A4", columns: 2 };
    const p = payslips([ADA], {
      document: { template: "card.png", place, formats: ["pdf", "png"], combine, unlockedCopies: true },
    });
    Object.assign(p.hooks, { converter: withFonts });
    p.write(
      "card.png",
      await sharp({ create: { width: 144, height: 72, channels: 3, background: "white" } })
        .png()
        .toBuffer(),
    );
    expect(await p.run({ mode: "check" })).toMatchObject({ error: 0 });

    await p.run();

    const pdf = p.bytes("Ada.pdf");
    expect([lockedText(pdf, ""), lockedText(pdf, "Zürich77"), pageTexts(p.bytes("All.pdf"))]).toEqual([
      undefined,
      "Ada",
      ["Ada"],
    ]);
    expect(await sharp(p.bytes("Ada.png")).metadata()).toMatchObject({ width: 300, height: 150 });
  });

  test("locks the draft in the approver's mail, but not in the console", async () => {
    const p = payslips([ADA], { approval: { by: "hr@example.org" } });
    await p.run();
    const [[{ id }], [draft], [request]] = [await p.log(), await p.attached(), await p.mails()];
    expect([lockedText(draft, ""), request.text]).toEqual([
      undefined,
      expect.stringContaining("In the console it opens without"),
    ]);

    const { call } = await served(p);

    expect(pdfText(await call("draftFile", { id, document: 0 }))).toBe("Pay for Ada");
  });

  test.each([{}, { approval: { by: "boss@example.org" } }])(
    "locks a native Google document, with %o",
    async (more) => {
      const document = {
        formats: ["pdf", "png", "google"],
        unlockedCopies: true,
        password: "{{Team}}-1",
        share: undefined,
      };
      const p = await googleProject("sheet", { document, ...more });
      await p.run();
      p.arrive("Ada");

      await p.run();
      if ("approval" in more) await p.decide([(await p.log())[0].id], "approve");

      const [, pdf, png] = p.filed();
      expect([lockedText(pdf.content, ""), lockedText(pdf.content, "Red-1")]).toEqual([
        undefined,
        "1 Ada Red",
      ]);
      expect([png.name, png.mimeType, Buffer.from(png.content).toString("latin1", 1, 4)]).toEqual([
        "Ada.png",
        "image/png",
        "PNG",
      ]);
      expect(p.google.callsTo("docs.documents.batchUpdate")).toHaveLength(1);
    },
  );
});
