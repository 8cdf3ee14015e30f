import { execFileSync } from "node:child_process";
import { PDFDocument, PDFName, PDFString } from "@cantoo/pdf-lib";
import { describe, expect, test } from "vitest";
import { differenceOf } from "../../../engine/layout/compare.ts";
import { marksOf } from "../../../engine/pdf/reading/marks.ts";
import { blackAndWhitePng } from "../../../engine/pictures/png.ts";
import { bullet, docx, paragraph, picture, run } from "../../support/docx.ts";
import { partText, withParts } from "../../support/office.ts";
import { needsPdf } from "../../support/pdf.ts";
import * as slides from "../../support/pptx.ts";
import { DEFAULTS } from "./random.ts";
import { expectSameAs, layoutTester } from "./support.ts";

const letter = (body: string | string[], extras = {}) => docx(body, { styles: DEFAULTS, ...extras });
const styled = (properties: string, text = "{{A}}") => letter(paragraph("{{B}} ", run(text, properties)));
const LONG = "Lorem ipsum dolor sit amet, consectetur adipiscing elit. ".repeat(2).trim();
const PORTRAIT =
  '<w:pPr><w:sectPr><w:headerReference w:type="default" r:id="header-default"/><w:pgSz w:w="11906" w:h="16838"/></w:sectPr></w:pPr>';

describe.skipIf(!needsPdf())("what the first record of a shape does not prove", () => {
  const open = layoutTester();
  const compiled = async (template: Uint8Array, A: string) =>
    (await open(template)).compiled({ A: "Ada", B: "For" }, { A, B: "For" });

  test.each([
    ["an underline of another colour", styled('<w:u w:val="single" w:color="FF0000"/>'), "Ada", "Bo"],
    ["underlined spaces before a blank", styled('<w:u w:val="single"/>', "To      {{A}}"), "Ada", ""],
    [
      "letters that turn white on dark shading",
      styled('<w:shd w:val="clear" w:fill="000080"/>', " {{A}}"),
      "",
      "Bo",
    ],
    ["a tab in a value", letter(bullet("{{B}} {{A}}")), "Ada", "Ada Quixote\tLee"],
    [
      "a header that wraps only on the narrower page",
      withParts(letter([paragraph(PORTRAIT, "{{B}}"), "Two"], { headers: { default: "{{A}}" } }), {
        "word/document.xml": (xml) =>
          xml.replace("</w:sectPr></w:body>", '<w:pgSz w:w="16838" w:h="11906" w:orient="landscape"/>$&'),
      }),
      "Ada",
      LONG,
    ],
  ])("%s goes to the converter", async (_, template, first, later) => {
    const { make } = await open(template);
    for (const A of [first, first, later]) await make({ A, B: "For" });
    expect((await make({ A: later, B: "For" })).isCompiled).toBe(false);
  });

  test("another tab stop is proved once, and then drawn", async () => {
    const stops =
      '<w:pPr><w:tabs><w:tab w:val="left" w:pos="2000"/><w:tab w:val="right" w:pos="6000"/></w:tabs></w:pPr>';
    const { make } = await open(letter(paragraph(stops, "{{A}}", "<w:r><w:tab/></w:r>", "due")));
    const made = [];
    for (const length of [3, 5, 30, 35]) made.push(await make({ A: LONG.slice(0, length) }));
    expect(made.map(({ isCompiled }) => isCompiled)).toEqual([false, true, false, true]);
    expectSameAs(made[3].pdf, await made[3].real());
  });

  test.each([
    ["Turkish capitals", styled('<w:caps/><w:lang w:val="tr-TR"/>'), "Ali Veli"],
    [
      "Turkish capitals on a slide",
      slides.pptx([
        [slides.textBox(slides.paragraph(slides.run("{{A}}", 'cap="all"').replace("en-US", "tr-TR")))],
      ]),
      "Ali Veli",
    ],
    ["a value that looks like an alt text", styled(""), 'x descr="a" title="b"'],
  ])("%s: the words are LibreOffice's", async (_, template, value) => {
    await compiled(template, value);
  });

  test("Serbian italics have their own letters", async () => {
    const pictureIn = async (language: string) =>
      execFileSync("pdftoppm", ["-gray", "-r", "72", "-"], {
        input: await compiled(styled(`<w:i/><w:lang w:val="${language}"/>`), "бгдпт"),
      });
    expect((await pictureIn("sr-Cyrl-RS")).equals(await pictureIn("ru-RU"))).toBe(false);
  });

  test("a picture's title leaves no value in a blank", async () => {
    const logo = paragraph(picture("logo", { title: "Made for {{A}}" }));
    const layout = await open(
      letter(["{{A}}", logo], { pictures: { logo: blackAndWhitePng(8, 1, () => true) } }),
    );
    await layout.compiled({ A: "Quixote" }, { A: "Wang" });
    expect(layout.blanks.map((blank) => partText(blank, "word/document.xml")).join()).not.toMatch(
      /Quixote|Wang/,
    );
  });
});

test("a probe that a structure tree quotes is a difference", async () => {
  const quoting = async (text: string) => {
    const pdf = await PDFDocument.create();
    pdf.addPage();
    pdf.catalog.set(PDFName.of("StructTreeRoot"), pdf.context.obj({ K: [{ Alt: PDFString.of(text) }] }));
    return pdf.save();
  };
  expect(await differenceOf([await quoting("Ada"), await quoting("Ada")], new Set())).toBeUndefined();
  expect(await differenceOf([await quoting("|I"), await quoting("Ada")], new Set())).toMatch(/alt texts/);
});

test("a blank's picture must be the converter's too, but a record's need not", async () => {
  const showing = async (side: number) => {
    const pdf = await PDFDocument.create();
    pdf
      .addPage()
      .drawImage(await pdf.embedPng(blackAndWhitePng(side, 1, () => true)), { width: 9, height: 9 });
    return pdf.save();
  };
  const pdfs: [Uint8Array, Uint8Array] = [await showing(8), await showing(9)];
  const { pictures } = marksOf((await PDFDocument.load(pdfs[0])).getPage(0));
  expect(await differenceOf(pdfs, new Set(pictures))).toBe("a picture");
  expect(await differenceOf(pdfs, new Set())).toBeUndefined();
});
