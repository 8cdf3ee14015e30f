import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decodePDFRawStream, PDFDocument, PDFRawStream } from "@cantoo/pdf-lib";
import { describe, expect, test } from "vitest";
import { JOBS } from "../../../bench/varied.ts";
import { titlesOf } from "../../../engine/layout/titles.ts";
import { docx, field, footnoteMark, paragraph, run, table, textBox } from "../../support/docx.ts";
import { needsSamples, SAMPLES } from "../../support/needs.ts";
import { partsOf, partText } from "../../support/office.ts";
import { needsPdf, pdfLinks, pdfPages, pdfQrCodes } from "../../support/pdf.ts";
import * as slides from "../../support/pptx.ts";
import { DEFAULTS, randomOffice } from "./random.ts";
import { expectSameAs, layoutTester } from "./support.ts";

const letter = (body: string | string[], extras = {}) => docx(body, { styles: DEFAULTS, ...extras });
const [ADA, BO] = [{ Name: "Ada Quixote" }, { Name: "Bo Müller-Wang" }];
const GREY = '<a:srgbClr val="000000"><a:alpha val="40000"/></a:srgbClr>';
const PAGE_BREAK = '<w:p><w:r><w:br w:type="page"/></w:r></w:p>';

describe.skipIf(!needsPdf())("compiled layouts", () => {
  const open = layoutTester();

  test.each(JOBS.filter(({ target }) => target))("$name takes the fast way", async (job) => {
    const { make } = await open(job.template());
    const record = { ...job.record(1), _number: 1 };
    await make(record);

    expect((await make(record)).isCompiled).toBe(true);
  });

  test("random templates give LibreOffice's words, in its places", async () => {
    let compiled = 0;
    for (let seed = 1; seed <= Number(process.env.SEEDS ?? 12); seed++) {
      const { template, record } = randomOffice(seed);
      const { make } = await open(template);
      const first = record();
      await make(first);
      // One field changes at a time, so that the shape often stays, and its proof is of another text.
      for (const [name, value] of Object.entries(record()).slice(0, 3)) {
        const { pdf, isCompiled, real } = await make({ ...first, [name]: value });
        if (isCompiled) expectSameAs(pdf, await real());
        compiled += Number(isCompiled);
      }
    }
    expect(compiled).toBeGreaterThan(12);
  }, 600_000);

  test.skipIf(!needsSamples())(
    "so do the samples",
    async () => {
      const converted: string[] = [];
      for (const name of readdirSync(join(SAMPLES, "office")).filter((one) => !one.endsWith(".xlsx"))) {
        const { template, make } = await open(readFileSync(join(SAMPLES, "office", name)), {
          missing: "keep",
        });
        const names = template
          .inspect()
          .fields.filter(({ kind }) => kind !== "image")
          .map((one) => one.name);
        await make(Object.fromEntries(names.map((one) => [one, "Ada Lee"])));
        const { pdf, isCompiled, real } = await make(
          Object.fromEntries(names.map((one) => [one, "Bob Fry"])),
        );
        if (isCompiled) expectSameAs(pdf, await real());
        else converted.push(name);
      }
      expect(converted).toEqual([
        "docassemble-sub_document.docx",
        "nodepptx-sample.pptx",
        "poitl-554.docx",
        "poitl-iterable_payment.docx",
        "poitl-render_text.docx",
        "poitl-sdt_core.docx",
      ]);
    },
    600_000,
  );

  test("neither a blank nor a PDF holds anything of another record", async () => {
    const body = [
      "Dear {{Name}},",
      "{{Embed QRCODE, Site}}",
      paragraph("See ", `<w:hyperlink r:id="site">${run("our site")}</w:hyperlink>`),
    ];
    const layout = await open(letter(body, { links: { site: "{{Site}}" } }));
    const pdf = await layout.compiled(
      { ...ADA, Site: "https://quixote.example/" },
      { ...BO, Site: "https://bo.example/" },
    );

    expect([pdfQrCodes(pdf), pdfLinks(pdf)]).toEqual([["https://bo.example/"], ["https://bo.example/"]]);
    const blanks = layout.blanks.flatMap((blank) =>
      Object.keys(partsOf(blank)).map((part) => partText(blank, part)),
    );
    expect(blanks.join()).not.toMatch(/quixote|bo\.example|Wang/i);
    const { context } = await PDFDocument.load(pdf);
    const objects = context
      .enumerateIndirectObjects()
      .map(([, one]) =>
        (one instanceof PDFRawStream ? Buffer.from(decodePDFRawStream(one).decode()) : one).toString(),
      );
    // Only the first record has a Q, so no font may know one.
    expect(objects.join()).not.toMatch(/quixote|<0051>/i);
    expect(objects.join()).toMatch(/<0057>/);
  });

  test.each([
    [
      "Word",
      letter(
        paragraph(
          '<w:pPr><w:jc w:val="right"/></w:pPr>',
          "{{Name}}  {{Title}}",
          "<w:r><w:br/></w:r>",
          "{{Name}}  {{Title}}",
        ),
      ),
    ],
    [
      "PowerPoint",
      slides.pptx([
        [
          slides.textBox(
            slides.paragraph('<a:pPr algn="r"/>', "{{Name}}  {{Title}}", "<a:br/>", "{{Name}}  {{Title}}"),
          ),
        ],
      ]),
    ],
  ])("spaces that a blank value leaves at a line's end count as in LibreOffice: %s", async (_, template) => {
    await (await open(template)).compiled({ ...ADA, Title: "PhD" }, { ...BO, Title: "" });
  });

  test("a heading's bookmark has the record's text", async () => {
    const heading = paragraph('<w:pPr><w:outlineLvl w:val="0"/></w:pPr>', "Report on {{Name}}");
    const pdf = await (await open(letter([heading, "Text"]))).compiled(ADA, BO);
    expect(titlesOf(await PDFDocument.load(pdf)).map(({ text }) => text)).toEqual([
      "Report on Bo Müller-Wang",
    ]);
  });

  test("a footer has each page's number beside the value", async () => {
    const footer = paragraph("{{Name}}, page ", field(["PAGE"], "1"), " of ", field(["NUMPAGES"], "1"));
    const pdf = await (
      await open(letter(["One", PAGE_BREAK, "Two"], { footers: { default: footer } }))
    ).compiled(ADA, BO);
    expect(pdfPages(pdf)[1]).toContain("Bo Müller-Wang, page 2 of 2");
  });

  test.each([
    ["a text box", letter(paragraph(textBox("For {{Name}}")))],
    ["a table", letter([table([["Name", "{{Name}}"]]), "End"])],
    ["a highlighted value", letter(paragraph("For ", run("{{Name}}", '<w:highlight w:val="yellow"/>')))],
    [
      "a raised ordinal",
      letter(paragraph("{{Name}} came 1", run("st", '<w:vertAlign w:val="superscript"/>'), " today")),
    ],
    [
      "a slide's box that does not wrap",
      slides.pptx([[slides.textBox("{{Name}}", { body: 'wrap="none"' })]]),
    ],
    [
      "a slide's box that grows",
      slides.pptx([
        [
          slides.withAutofit(
            slides.textBox(slides.paragraph('<a:pPr algn="ctr"/>', "{{Name}} and {{Name}}"), {
              at: [300, 40, 60, 30],
              body: 'wrap="none"',
            }),
            "<a:spAutoFit/>",
          ),
        ],
      ]),
      { Name: "Bo Müller-Wong" },
    ],
    ["a slide's title", slides.pptx([[slides.title("For {{Name}}")]])],
  ])("%s is drawn", async (_, template, first = ADA) => {
    await (await open(template)).compiled(first, BO);
  });

  test.each([
    ["another script", letter("Dear {{Name}}"), { Name: "李明" }, /another script/],
    [
      "WordArt",
      slides.pptx([
        [
          slides.withAutofit(
            slides.textBox("{{Name}}"),
            '<a:prstTxWarp prst="textPlain"><a:avLst/></a:prstTxWarp>',
          ),
        ],
      ]),
      BO,
      /as text/,
    ],
    [
      "half transparent text",
      slides.pptx([
        [slides.textBox(slides.paragraph(slides.run("{{Name}}", "", `<a:solidFill>${GREY}</a:solidFill>`)))],
      ]),
      BO,
      /half transparent/,
    ],
    [
      "a soft shadow",
      slides.pptx([
        [
          slides.textBox("{{Name}}", {
            fill: `<a:effectLst><a:outerShdw blurRad="50800" dist="38100" dir="2700000">${GREY}</a:outerShdw></a:effectLst>`,
          }),
        ],
      ]),
      BO,
      /trial differed|as text|half transparent/,
    ],
    ["a footnote", letter(paragraph("{{Name}}", footnoteMark(1)), { footnotes: ["Note"] }), BO, /a footnote/],
    ["turned text", slides.pptx([[slides.textBox("{{Name}}", { turn: 'rot="1200000"' })]]), BO, /turned/],
  ])("%s goes to the converter", async (_, template, record, reason) => {
    const { make, reasons } = await open(template);
    await make(record);
    const { pdf, isCompiled, real } = await make(record);
    expect([isCompiled, reasons()]).toEqual([false, [expect.stringMatching(reason)]]);
    expectSameAs(pdf, await real());
  });

  test("a layout that does not match the converter is not used", async () => {
    const other = (await (await open(letter("Dear  Ada Quixote"))).make({})).pdf;
    const { make, reasons } = await open(letter("Dear {{Name}}"), {}, () => other);
    await make(ADA);
    expect([(await make(BO)).isCompiled, reasons()]).toEqual([
      false,
      [expect.stringMatching(/trial differed/)],
    ]);
  });

  test("the file is sound", async () => {
    const pdf = await (await open(letter(["Dear {{Name}},", "{{Embed QRCODE, Name}}"]))).compiled(ADA, BO);
    expect(execFileSync("pdffonts", ["-"], { input: pdf }).toString()).toMatch(/Carlito .* yes yes yes/);
  });
});
