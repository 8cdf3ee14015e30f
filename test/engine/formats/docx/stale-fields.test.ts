import { expect, test } from "vitest";
import { findFilter } from "../../../../engine/filters/index.ts";
import { wordToPdf } from "../../../../engine/formats/docx/for-pdf/index.ts";
import { isMet } from "../../../../engine/language/fill.ts";
import { EMPTY } from "../../../../schemas/value.ts";
import { docx, footnoteMark, linesOf } from "../../../support/docx.ts";
import { officeFaults, partText, withParts } from "../../../support/office.ts";
import { merge } from "../../../support/slides.ts";
import { withFields } from "../../../support/word-fields.ts";

const filled = async (text: string, data: object) =>
  linesOf(await merge(docx(withFields(text)), data)).join("¶");
const marked = (name: string, text: string) =>
  `<w:bookmarkStart w:id="1" w:name="${name}"/>${text}<w:bookmarkEnd w:id="1"/>`;
const culture = { locale: "en-GB", timeZone: "UTC" };

test.each([
  ["5%", "5.0%"],
  ["7.5 %", "7.5%"],
  ["-0.25%", "-0.3%"],
  ["150%", "150.0%"],
  ["5", "5.0%"],
])("%s under a picture with a percent sign is %s", async (A, shown) => {
  expect(await filled('⟦ MERGEFIELD A \\# "0.0%" ⇒x⟧', { A })).toBe(shown);
});

test.each([
  ["5%", 0.0525, "5.25%"],
  ["0%", 0.004, "0.40%"],
  ["5%", 5.25, "5.25%"],
])("a cell that shows %s and holds %d is %s", (text, value, shown) => {
  const cell = { text, typed: { kind: "number", value } } as const;
  expect(findFilter("number_picture")?.(cell, [{ text: "0.00%" }], culture).text).toBe(shown);
});

test("a percentage fails where its scale is in doubt", async () => {
  const over = (limit: string) => filled(`⟦ IF ⟦ MERGEFIELD A ⟧ > ${limit} "more" "less" ⟧`, { A: "5%" });
  expect(await Promise.all(["3%", "6%", "0.03", "0.06", "6"].map(over))).toEqual([
    "more",
    "less",
    "more",
    "less",
    "less",
  ]);
  await expect(over("3")).rejects.toThrow("no percent sign");
  await expect(filled("⟦ MERGEFIELD A \\# 0.00 ⇒x⟧%", { A: "5%" })).rejects.toThrow("is a percentage");
});

test.each([
  [">=", ['"Hours"']],
  ["=", []],
])("a blank that IF compares with %s is reported as %j", (operator, expected) => {
  const blanks: string[] = [];
  const args = [operator, "35"].map((text) => ({ source: { kind: "literal", value: { text } } as const }));
  const filters = [{ name: "word_compare", apply: findFilter("word_compare") ?? (() => EMPTY), args }];
  isMet(
    { field: { source: { kind: "record", path: ["Hours"] }, filters }, op: "exists" },
    { fields: new Map(), builtin: () => EMPTY, culture, onComparedBlank: (name) => blanks.push(name) },
  );
  expect(blanks).toEqual(expected);
});

test.each([
  ['⟦ IF  "" "" ⇒Full time⟧', "lost its condition"],
  ['⟦ IF 40 >= 35 "" "" ⇒Full time⟧', "lost its condition"],
  ['⟦ DATE \\@ "d MMMM yyyy" \\h ⇒Old⟧', "another calendar"],
  ['⟦ DATE \\@ "ggge" ⇒Old⟧', "another calendar"],
  ["{{#if a}}¶⟦ SEQ Table ⇒1⟧¶{{/if}}¶⟦ SEQ Table \\* CardText ⇒two⟧", "template's number"],
  [
    `{{#if a}}¶⟦ SEQ Table ⇒1⟧¶{{/if}}¶${marked("T", "⟦ SEQ Table ⇒2⟧")}¶⟦ SEQ Table T ⇒2⟧`,
    "template's number",
  ],
])("%s is refused", async (text, cause) => {
  await expect(filled(text, { a: true })).rejects.toThrow(cause);
});

test("fields that no merge changes stay", async () => {
  const text = '{{#if a}}¶x¶{{/if}}¶⟦ SEQ Table \\* CardText ⇒one⟧ ⟦ IF 1 = 1 "a" "b" ⇒a⟧';
  expect(await filled(text, { a: false })).toBe("one a");
});

test("a reference to a note that is numbered by page is refused", async () => {
  const text = `{{a}}${marked("N", footnoteMark(1))}¶⟦ NOTEREF N ⇒1⟧`;
  const template = withParts(docx(withFields(text), { footnotes: ["One"] }), {
    "word/document.xml": (xml) =>
      xml.replace("<w:sectPr>", '$&<w:footnotePr><w:numRestart w:val="eachPage"/></w:footnotePr>'),
  });
  await expect(merge(template, { a: 1 })).rejects.toThrow("on each page");
});

test("a bookmark's name alone is a reference, in each copy", async () => {
  const file = await merge(
    docx(withFields(`{{#each p}}¶${marked("Who", "{{p.n}}")}¶⟦ Who ⇒Old⟧¶{{/each}}`)),
    {
      p: [{ n: "Ann" }, { n: "Bo" }],
    },
  );
  expect(linesOf(file)).toEqual(["Ann", "Ann", "Bo", "Bo"]);
  expect(await officeFaults(file, "docx")).toEqual([]);
});

test("a bar code that only Word draws stops a PDF", async () => {
  const file = docx(withFields('⟦ DISPLAYBARCODE "123" CODE128 ⟧'));
  await expect(wordToPdf(file, async (bytes) => bytes)).rejects.toThrow("a PDF would leave out");
});

const CLAUSES =
  '¶Pay⟦ XE "Pay" ⟧⟦ TC "Wages" ⟧¶{{#if Boss}}¶Bonus⟦ XE "Pay:bonus" ⟧⟦ XE "Severance pay" ⟧⟦ TC "Shares" ⟧¶{{/if}}¶End';
const TAB = "<w:r><w:tab/></w:r>";

test.each([
  ['INDEX \\h "A"', "P¶Pay, 1, 4¶bonus, 2¶Severance pay, 2–3¶", /bonus|Severance/i, "Pay, –"],
  ['INDEX \\e "\t"', `Pay${TAB}1¶Severance pay${TAB}2`, /Severance/, "Pay"],
  ["INDEX \\r", "Pay, 1: bonus, 2¶", /bonus/i, "End"],
  ["TOC \\f", `Shares${TAB}2¶Wages${TAB}1¶`, /Shares/, "Wages"],
  ["TOC \\b Part", `1.${TAB}Pay${TAB}1¶2.${TAB}Bonus${TAB}2¶`, /Bonus/, "1."],
  ["TOC \\b Part", `Annex A End${TAB}1¶Annex B Bonus${TAB}2¶`, /Bonus/, "Annex A End"],
])("%s names nothing that the document hides: %#", async (code, entries, hidden, kept) => {
  const text = `⟦ ${code} ⇒${entries}⟧${CLAUSES}`;
  const shown = await filled(text, { Boss: "no" });

  expect(shown).not.toMatch(hidden);
  expect(shown).toContain(kept);
  expect(await officeFaults(await merge(docx(withFields(text)), { Boss: "no" }), "docx")).toEqual([]);
  expect((await filled(text, { Boss: "yes" })).split("¶Pay¶Bonus")[0]).toMatch(hidden);
});

test.each(["SAVEDATE", "FILENAME \\p"])("%s is plain text, which no converter can change", async (code) => {
  const file = await merge(docx(withFields(`{{A}} ⟦ ${code} ⇒saved⟧`)), { A: "a" });

  expect(linesOf(file)).toEqual(["a saved"]);
  expect(partText(file, "word/document.xml")).not.toContain("fldChar");
});
