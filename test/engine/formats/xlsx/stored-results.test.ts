import { expect, test } from "vitest";
import { productOf } from "../../../../app/documents/produce.ts";
import { forConverter } from "../../../../engine/formats/xlsx/for-pdf.ts";
import { cellFor, RECORD, RESULTS, TABLE } from "../../../support/formulas.ts";
import { officeFaults, partText } from "../../../support/office.ts";
import { type Cell, found, merged, sheetXml } from "../../../support/xlsx.ts";

const item = [{ n: 0.1 }, { n: 0.2 }];
const withFormula = (formula: Cell, options = {}) => merged([["{{item.n}}"], [formula]], { item }, options);
const resultsIn = (file: Uint8Array, sheet = 1) => found(sheetXml(file, sheet), /<\/f><v>([^<]*)/);

test.each<[string, string[], string?]>([
  ["=SUM(A1)", ["0.3"], "n"],
  ["=ROUND(SUM(A1)*1.19,2)", ["0.36"], "n"],
  ["=DATE(2027,3,1)+COUNT(A1)", ["46449"], "n"],
  ["=SUM(A1)>0", ["1"], "b"],
  ['=IF(SUM(A1)>0,"<due> & $1","")', ["<due> & $1"], "str"],
  ['=IF(SUM(A1)>1,"due","")', [""], "str"],
  ["=GEOMEAN(SUM(A1))", []],
  ["=NA()", []],
  ["=INT(4.35*100)", ["435"], "n"],
  ["=MOD(0.3,0.1)", []],
  ["=DATE(27,1,1)", []],
  ['="ä"<"b"', []],
  ['=0.0000001&""', []],
])("%s stores %j", async (formula, results, type) => {
  const file = await withFormula(formula);

  expect(resultsIn(file)).toEqual(results);
  expect(found(sheetXml(file), /t="(\w+)"><f>/)[0]).toBe(type);
  expect(partText(file, "xl/workbook.xml")).toContain('fullCalcOnLoad="1"');
});

test("a file with stored results is valid", async () => {
  const file = await merged([["{{a}}", "=A1*2", '=A1&" kg"', "=A1>1"]], { a: 2 });

  expect(resultsIn(file)).toEqual(["4", "2 kg", "1"]);
  expect(await officeFaults(file, "xlsx")).toEqual([]);
});

test.each(RESULTS)("%s stores %j", async (formula, result) => {
  expect(resultsIn(await merged([...TABLE, [cellFor(formula, "A5")]], RECORD))).toEqual([String(result)]);
});

test.each([
  ['="Sum "&B1', "Sum 1234,5"],
  ['=TEXT(B1,"#,##0.00")&" €"', "1.234,50 €"],
  ['=TEXT(B1,"#.##0,00")', "1.234,50"],
  ['=TEXT(C1,"d. mmmm yyyy")', "1. März 2027"],
  ['=TEXT(C1,"TT.MM.JJJJ")', "01.03.2027"],
])("%s stores %j in German", async (formula, result) => {
  expect(resultsIn(await merged([...TABLE, [formula]], RECORD, { locale: "de-DE" }))).toEqual([result]);
});

test.each<[string, string[]]>([
  ["B2:B4*2", ["40", "10", "80"]],
  ["_xlfn._xlws.SORT(B2:B4,1,-1)", ["40", "20", "5"]],
  ['_xlfn._xlws.FILTER(B1:B4,A1:A4="bob")', ["20", "40"]],
  ['IFERROR(_xlfn._xlws.FILTER(B1:B4,A1:A4="zoe"),0)', ["0"]],
  ["_xlfn.UNIQUE(A2:A4)", ["bob", "cy"]],
  ["B1:B4", []],
])("the cells that %s fills store %j, but not for a converter", async (formula, results) => {
  const stale = { xml: "<v>999</v>" };
  const file = await merged(
    [...TABLE, [{ xml: `<f t="array" ref="A5:A7">${formula}</f>` }], [stale], [stale]],
    RECORD,
  );
  const stored = (one: Uint8Array) => found(sheetXml(one).replace(/.*<row r="5"/s, ""), /<v>([^<]*)/);

  expect([stored(file), stored(forConverter(file))]).toEqual([results, []]);
});

test("a subtotal skips the others", async () => {
  const file = await merged([["{{item.n}}"], ["=SUBTOTAL(9,A1)"], [1], ["=SUBTOTAL(109,A1:A3)"]], { item });

  expect(resultsIn(file)).toEqual(["0.3", "1.3"]);
});

test("a formula that a program left without a result gets one", async () => {
  expect(resultsIn(await merged([[2, { xml: "<f>A1*2</f>" }]], {}))).toEqual(["4"]);
});

test("a converter gets none of them, and keeps those of a sheet that no value changes", async () => {
  const file = await merged([{ rows: [["{{a}}", "=A1*2", '=A1&"<"']] }, { rows: [["=1+1"]] }], { a: 2 });
  const converter = { toPdf: async (pdf: Uint8Array) => ({ pdf }) } as any;
  const given = await productOf("xlsx", async () => file, { converter }).as("pdf");

  expect(sheetXml(given)).toMatch(/<c r="B1"(?: s="\d+")?><f>A1\*2<\/f><\/c>/);
  expect([resultsIn(given), resultsIn(given, 2)]).toEqual([[], ["999"]]);
});

test("a converter does not print the name of its temporary file", async () => {
  const after =
    "<headerFooter><oddFooter>&amp;L&amp;Z&amp;F&amp;RB&amp;&amp;F &amp;P</oddFooter></headerFooter>";
  const file = await merged({ rows: [["{{a}}"]], after }, { a: 2 });

  expect(found(sheetXml(forConverter(file)), /<oddFooter>([^<]*)/)).toEqual(["&L&RB&&F &P"]);
});
