import { afterAll, describe, expect, test } from "vitest";
import { productOf } from "../../../../app/documents/produce.ts";
import { libreOfficeConverter } from "../../../../infra/local/libreoffice/index.ts";
import { docx, type Extras, footnoteMark, linesOf, table } from "../../../support/docx.ts";
import { officeFaults, partText, withParts } from "../../../support/office.ts";
import { needsPdf, pdfPages } from "../../../support/pdf.ts";
import { merge } from "../../../support/slides.ts";
import { withFields } from "../../../support/word-fields.ts";

const TAB = "<w:r><w:tab/></w:r>";
const NEW_PAGE = '<w:r><w:br w:type="page"/></w:r>';
const H1 = '<w:pPr><w:pStyle w:val="H1"/></w:pPr>';
const [FROM, TO] = ['<w:bookmarkStart w:id="1" w:name="Part"/>', '<w:bookmarkEnd w:id="1"/>'];
const styles = '<w:style w:type="paragraph" w:styleId="H1"><w:name w:val="heading 1"/></w:style>';
const report = (text: string, extras: Extras = {}) => docx(withFields(text), { styles, ...extras });
const each = (body: string) => `{{#each n}}¶${body}¶{{/each}}`;
const DATA = { n: ["Wasps", "Ants"], A: 'Re: "a\\b"; c', Boss: false };

/** Each: the body after the table, the table's code, and its lines. */
const TABLES: [string, string, string[]][] = [
  [each('{{n}}⟦ XE "{{¦n}}" ⟧'), "INDEX", ["Ants, –", "Wasps, –"]],
  [each('{{n}}⟦ XE "Pests:{{n | upcase}}" ⟧'), 'INDEX \\e "\t"', ["Pests", "ANTS\t–", "WASPS\t–"]],
  [each('{{n}}⟦ XE "Pests:{{n}}" ⟧'), "INDEX \\r", ["Pests: Ants, –; Wasps, –"]],
  [
    each('{{n}}⟦ XE "{{n}}" ⟧⟦ XE "Écrins" \\t "See Alps" ⟧'),
    'INDEX \\h "-A-" \\p a-m',
    ["-A-", "Ants, –", "-E-", "Écrins. See Alps"],
  ],
  ['x⟦ XE "{{A}}" \\b ⟧', "INDEX", ['Re: "a\\b"; c, –']],
  [
    '{{A}}⟦ XE "St Ives;Saint" \\f "places" ⟧⟦ XE "Sark" \\f "places" ⟧⟦ XE "Ada" ⟧',
    'INDEX \\f "places"',
    ["St Ives, –", "Sark, –"],
  ],
  ['{{A}}⟦ XE "Pay" ⟧¶{{#if Boss}}¶Bonus⟦ XE "Pay:bonus" ⟧¶{{/if}}', "INDEX", ["Pay, –"]],
  [`x⟦ XE "Out" ⟧¶${FROM}${each('{{n}}⟦ XE "{{n}}" ⟧')}${TO}`, "INDEX \\b Part", ["Ants, –", "Wasps, –"]],
  [each('{{n}}<w:fldSimple w:instr="XE &quot;{{n}}&quot;"/>'), "INDEX", ["Ants, –", "Wasps, –"]],
  ['x⟦ TC "On ⟦ MERGEFIELD A ⇒old⟧" ⟧', "TOC \\f", ['On Re: "a\\b"; c\t–']],
  [each(`${H1}{{n}}⟦ TC "On {{n}}" \\l 2 ⟧`), "TOC \\f", ["On Wasps\t–", "On Ants\t–"]],
  [each(`${H1}{{n}}⟦ TC "On {{n}}" \\n ⟧`), "TOC \\o \\f", ["Wasps\t–", "On Wasps", "Ants\t–", "On Ants"]],
  ['{{A}}⟦ TC "a" \\f T ⟧⟦ TC "b" \\f T \\l 3 ⟧⟦ TC "c" ⟧', "TOC \\f T \\l 1-2", ["a\t–"]],
  [`${H1}Out¶${each(`${H1}${FROM}{{n}}${TO}`)}`, "TOC \\b Part", ["Wasps\t–", "Ants\t–"]],
  [
    `${H1}${FROM}In¶${each(`${H1}{{n}}¶Text${TO}`)}¶${H1}Out`,
    "TOC \\b Part",
    ["In\t–", "Wasps\t–", "Ants\t–"],
  ],
  [`{{#if Boss}}¶${H1}${FROM}Bonus¶{{/if}}¶${H1}In¶${H1}${TO}Out`, "TOC \\b Part", ["In\t–"]],
  [each("Table ⟦ SEQ Table ⇒1⟧: {{n}}"), "TOC \\a Table", ["Wasps\t–", "Ants\t–"]],
  [each(`${H1}⟦ SEQ Ch ⇒1⟧ {{n}}`), 'TOC \\o \\s Ch \\d "/"', ["1 Wasps\t1/–", "2 Ants\t2/–"]],
];

test.each(TABLES)(
  "a table lists this document's entries, without a page: %#",
  async (body, code, expected) => {
    const file = await merge(report(`⟦ ${code} ⇒Old {{n}}, 7¶Older${TAB}8⟧¶End¶${body}`), DATA);
    const lines = linesOf(file);
    expect(lines.slice(0, lines.indexOf("End"))).toEqual(expected);
    expect(partText(file, "word/document.xml")).not.toMatch(/<\?(?!xml)|\{\{/);
    expect(await officeFaults(file, "docx")).toEqual([]);
  },
);

test("a table within a repeat lists its own copy's part, under a bookmark of its own", async () => {
  const file = await merge(report(each(`⟦ TOC \\b Part ⇒Old⟧¶${H1}${FROM}On {{n}}${TO}`)), DATA);
  expect(linesOf(file)).toEqual(["On Wasps\t–", "On Wasps", "On Ants\t–", "On Ants"]);
  const xml = partText(file, "word/document.xml");
  const names = new Set([...xml.matchAll(/TOC \\b (\w+)/g)].map(([, name]) => name));
  expect([...names].map((name) => xml.includes(`w:name="${name}"`))).toEqual([true, true]);
});

test("a table whose marks are gone keeps its entries, but not their pages", async () => {
  const file = await merge(report(`⟦ INDEX ⇒Pay, 1, 4–5¶Form 12${TAB}8⟧¶{{A}}`), { A: "a" });
  expect(linesOf(file)).toEqual(["Pay, –", "Form 12\t–", "a"]);
});

describe.skipIf(!needsPdf())("in a PDF", () => {
  const converter = libreOfficeConverter({ workers: 1 });
  afterAll(() => converter.close());
  const pagesOf = async (template: Uint8Array, data: object = DATA) =>
    pdfPages(await productOf("docx", () => merge(template, data), { converter }).as("pdf"), {
      layout: true,
    }).map((page) =>
      page
        .replace(/\.{2,}/g, " ")
        .replace(/\s+/g, " ")
        .trim(),
    );
  const PESTS = each(
    `${NEW_PAGE}¶${FROM}{{n}}⟦ XE "{{n}}" ⟧⟦ XE "Pests" ⟧ sting⟦ XE "Pests" \\b ⟧⟦ TC "On {{n}}" ⟧¶${NEW_PAGE}More${TO}⟦ XE "Life:{{n}}" \\r Part ⟧`,
  );
  const INDEX = "Ants, 4 Life Ants, 4–5 Wasps, 2–3 Pests, 2, 4 Wasps, 2";

  test("an index names each of a term's pages once", async () => {
    const pages = await pagesOf(report(`⟦ TOC \\f ⇒Old⟧¶${PESTS}¶${NEW_PAGE}¶⟦ INDEX ⇒Old, 9⟧`));
    expect([pages[0], pages.at(-1)]).toEqual(["On Wasps 2 On Ants 4", INDEX]);
  });

  test("also where it comes first", async () => {
    expect((await pagesOf(report(`⟦ INDEX ⇒Old, 9⟧¶${PESTS}`)))[0]).toBe(INDEX);
  });

  test("one in columns keeps them, and has the terms of footnotes", async () => {
    const section = (more: string) =>
      `<w:pPr><w:sectPr><w:type w:val="continuous"/>${more}</w:sectPr></w:pPr>`;
    const index = `${section("")}⟦ INDEX \\c "2" ⇒¶Old, 9¶${section('<w:cols w:num="2"/>')}¶⟧`;
    const template = withParts(
      report(`Top¶${NEW_PAGE}{{A}}⟦ XE "Ants" ⟧${footnoteMark(1)}¶${index}`, { footnotes: ["Note"] }),
      {
        "word/footnotes.xml": (xml) =>
          xml.replace(/Note<\/w:t><\/w:r>/, `$&${withFields('⟦ XE "Bees" ⟧').slice(5, -6)}`),
      },
    );
    expect((await pagesOf(template, { A: "a" })).join()).toContain("Ants, 2 Bees, 2");
    expect(partText(await merge(template, { A: "a" }), "word/document.xml").split("<w:sectPr")).toHaveLength(
      4,
    );
  });

  test("marks beside a page break, in a cell and at the end of a long paragraph are on their own pages", async () => {
    const mark = '⟦ XE "A" ⟧';
    const body = [
      withFields(`{{A}}${mark}${NEW_PAGE}${mark}Two${mark}¶${NEW_PAGE}Three`),
      table([[withFields(`Cell${mark}`)]]),
      withFields(`${"word ".repeat(1500)}${mark}¶⟦ INDEX ⇒Old⟧`),
    ];
    expect((await pagesOf(docx(body), { A: "a" })).at(-1)).toMatch(/A, 1, 2, 3, 4$/);
  });

  test("a heading that begins with a page break is on the page after it", async () => {
    const [first] = await pagesOf(report(`⟦ TOC \\o ⇒Old⟧¶Text¶${each(`${H1}${NEW_PAGE}{{n}}`)}`));
    expect(first).toBe("Wasps 2 Ants 3 Text");
  });

  test("a table whose part is hidden stays empty", async () => {
    const text = `⟦ TOC \\b Part ⇒Old⟧¶{{#if Boss}}¶${H1}${FROM}Bonus${TO}¶{{/if}}¶${H1}Out`;
    expect(await pagesOf(report(text))).toEqual(["Out"]);
  });
});
