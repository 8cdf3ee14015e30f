import { expect, test } from "vitest";
import { compileTemplate } from "../../../../index.ts";
import { officeFaults, withParts } from "../../../support/office.ts";
import { partsHolding } from "../../../support/slides.ts";
import { type Cell, cellsOf, found, merged, sheetXml, xlsx } from "../../../support/xlsx.ts";

const PAY = [
  ["Ann", 7001, "=B1*2", "=GEOMEAN(B1,1)", "=B1*Sheet1!C1"],
  ["Bob", 7002, "=B2*2", "=GEOMEAN(B2,1)", "=B2*Sheet1!C1"],
  [0.25, "secret"],
];
/** A1 and B1 are the record's, C1 is the reader's, and the sheet `Pay` is hidden. */
const book = (formula: Cell, rows: Cell[][] = PAY, reader: Cell = "") =>
  withParts(
    xlsx([{ rows: [["{{name}}", "{{n}}", reader, formula]] }, { name: "Pay", rows }], {
      names: { Margin: "Pay!$A$3", Factor: "1+Pay!$A$3" },
    }),
    { "xl/workbook.xml": (xml) => xml.replace('name="Pay"', '$& state="hidden"') },
  );
const record = { name: "Bob", n: 8 };

test.each<[string, string, object?]>([
  ['=IF(A1="Ann",Pay!B1,IF(A1="Bob",Pay!B2,0))', "=7002"],
  ["=B1*(1+Pay!A3)", "=10"],
  ["=B1*Factor+Margin", "=10.25"],
  ['=IF(A1="Ann",Pay!B3,"none")', '="none"'],
  ["=VLOOKUP(A1,Pay!A1:B2,2,0)*(1+Margin)", "=8752.5"],
  ["=Pay!C2", "=14004"],
  ['=TEXT(B1*Margin,"0.00")', '="2.00"'],
  // What the reader fills in still counts.
  ["=B1 * (1+Pay!A3) * C1", "=10* C1"],
  ["=C1*-Margin", "=C1*(-0.25)"],
  ['=IF(A1="Ann",Pay!B1*C1,IF(A1="Bob",Pay!B2*C1,#N/A))', '=IF(A1="Ann",0,IF(A1="Bob",7002*C1,#N/A))'],
  ["=IF(AND(C1>0,A1=Pay!A1),Pay!B1,Pay!B2)", "=IF(AND(C1>0,FALSE),0,7002)"],
  [
    '=_xlfn.IFS(C1="",0,A1="Ann",Pay!B1,A1="Bob",Pay!B2,TRUE,Pay!B3)',
    '=_xlfn.IFS(C1="",0,A1="Ann",0,A1="Bob",7002,TRUE,0)',
  ],
  ["=_xlfn.SWITCH(A1,Pay!A1,Pay!B1*C1,Pay!A2,Pay!B2*C1)", "=(7002*C1)"],
  ["=CHOOSE(B1-6,Pay!B1,Pay!B2+C1)", "=(7002+C1)"],
  ['=COUNTIF(C1,">"&Margin)', '=COUNTIF(C1,">"&0.25)'],
  ["=SUBTOTAL(9,B1)*Margin", "=SUBTOTAL(9,B1)*0.25"],
  ['=IF(A1="Ann",Pay!E1,Pay!E2)', '=IF(A1="Ann",0,Pay!E2)', { E2: "=7002*Sheet1!C1" }],
  ['=_xlfn.LET(_xlpm.x,A1,IF(_xlpm.x="Ann",Pay!B1,Pay!B2))', "=7002"],
  // So does what only a spreadsheet can work out.
  ['=IF(A1="Ann",Pay!B1,Pay!B2)*INDIRECT("B1")', '=7002*INDIRECT("B1")'],
  ["=GEOMEAN(B1,Margin*2)", "=GEOMEAN(B1,0.5)"],
  ['=IF(A1="Ann",Pay!D1,Pay!D2)', '=IF(A1="Ann",0,Pay!D2)', { D2: "=GEOMEAN(7002,1)" }],
  ["=IF(GEOMEAN(B1)>1,B1*Margin,Margin)", "=IF(GEOMEAN(B1)>1,2,0.25)"],
  ["=VLOOKUP(A1,Pay!A1:D2,4,0)", "=VLOOKUP(A1,Pay!A1:D2,4,0)", { A2: "Bob", D2: "=GEOMEAN(7002,1)" }],
])("%s goes out as %s", async (formula, frozen, kept = {}) => {
  const file = await merged(book(formula), record);

  expect([cellsOf(file).D1, cellsOf(file, 2)]).toEqual([frozen, kept]);
  expect(partsHolding(file, /7001|secret|>Ann</)).toEqual([]);
});

test.each([
  ['=IF(COUNTIF(A1:C1,"Ann"),Pay!B1,Pay!B2)', '=IF(COUNTIF(A1:C1,"Ann"),#N/A,7002)'],
  ['=IF(COUNTIF(A1:C1,"Ann"),Pay!B1,0)', '=IF(COUNTIF(A1:C1,"Ann"),#N/A,0)'],
  ['=CHOOSE(1+COUNTIF(A1:C1,"Bob"),Pay!B1,Pay!B2)', "=(7002)"],
  ["=IF(SUM(C1:C9)>1,Margin,Pay!B2)", "=IF(SUM(C1:C9)>1,0.25,7002)"],
])("with a spare cell in its list, %s goes out as %s", async (formula, frozen) => {
  const file = await merged(book(formula, PAY, { value: "", wraps: true }), record);

  expect(cellsOf(file).D1).toBe(frozen);
  expect(partsHolding(file, /7001/)).toEqual([]);
});

test("a quantity that starts as 0 is the reader's", async () => {
  expect(cellsOf(await merged(book("=C1*Margin", PAY, 0), record)).D1).toBe("=C1*0.25");
});

test("so is a cell that a protected sheet leaves unlocked", async () => {
  const template = withParts(book("=C1*Margin", PAY, { value: 1, wraps: true }), {
    "xl/styles.xml": (xml) => xml.replace('<alignment wrapText="1"/>', '<protection locked="0"/>'),
    "xl/worksheets/sheet1.xml": (xml) => xml.replace("</sheetData>", '$&<sheetProtection sheet="1"/>'),
  });

  expect(cellsOf(await merged(template, record)).D1).toBe("=C1*0.25");
});

test("a record fails if only a spreadsheet can tell whose value it shows", async () => {
  await expect(merged(book("=IF(GEOMEAN(B1)>1,Pay!B1,Pay!B2)"), record)).rejects.toThrow(/D1.*cannot tell/s);
});

test.each([
  '=IF(A1="Ann",Pay!B1,Pay!B2)+SUM(B1:B2 B1:C1)',
  "=_xlfn.LAMBDA(_xlpm.x,_xlpm.x*Pay!B1)(B1)",
  '=IF(A1="Ann",INDIRECT("Pay!B1"),INDIRECT("Pay!B2"))',
])("%s cannot be taken apart, and stops the check", async (formula) => {
  const compiled = await compileTemplate(book(formula));

  expect(compiled.inspect().warnings).toEqual([expect.stringMatching(/D1: .*unhide/)]);
  await expect(compiled.render(record)).rejects.toThrow("Send only the PDF");
});

test("a record's own wildcard finds nobody's row", async () => {
  await expect(merged(book("=VLOOKUP(A1,Pay!A1:B2,2,0)"), { name: "A*", n: 1 })).rejects.toThrow(
    "cannot tell",
  );
});

test("any number of rates may be hidden", async () => {
  const rows = Array.from({ length: 30 }, (_, index) => [index + 1]);
  const file = await merged(book(`=${rows.map(([row]) => `Pay!A${row}`).join("+")}`, rows), record);

  expect([cellsOf(file).D1, cellsOf(file, 2)]).toEqual(["=465", {}]);
});

test("a joined rate has the locale's decimal mark", async () => {
  const file = await merged(book('="Rate "&Margin'), record, { locale: "de-DE" });

  expect(cellsOf(file).D1).toBe('="Rate 0,25"');
});

const hiddenB = '<cols><col min="2" max="2" width="9" hidden="1"/></cols>';

test("a quote shows its prices without the hidden costs, and no earlier record's", async () => {
  const rows = [
    ["{{item.n}}", "{{item.cost}}", "=A1*B1*(1+$B$2)"],
    ["Total", 0.5, "=SUM(C1)"],
  ];
  const compiled = await compileTemplate(xlsx({ rows, before: hiddenB }));
  await compiled.render({ item: [{ n: 1, cost: 1 }] });
  const file = await compiled.render({ item: [2, 4].map((n) => ({ n, cost: 7 })) });

  expect(cellsOf(file)).toEqual({ A1: 2, C1: "=21", A2: 4, C2: "=42", A3: "Total", C3: "=SUM(C1:C2)" });
  expect(found(sheetXml(file), /<\/f><v>([^<]*)/)).toEqual(["21", "42", "63"]);
  expect(await officeFaults(file, "xlsx")).toEqual([]);
});

test("the hidden cell of a check box still counts", async () => {
  const after =
    '<controls><control shapeId="1" r:id="box"><controlPr linkedCell="$B$1"/></control></controls>';
  const file = await merged({ rows: [["{{n}}", 1, "=IF(B1,A1,0)"]], before: hiddenB, after }, record);

  expect(cellsOf(file)).toEqual({ A1: 8, B1: 1, C1: "=IF(B1,A1,0)" });
});

test("a hidden Excel table keeps its header", async () => {
  const table = {
    name: "Pay",
    rows: [
      ["Who", "Sum"],
      ["Ann", 7001],
      ["Bob", 7002],
    ],
    table: { ref: "A1:B3", columns: ["Who", "Sum"] },
  };
  const template = withParts(xlsx([{ rows: [["{{name}}", "=SUMIF(Lines[Who],A1,Lines[Sum])"]] }, table]), {
    "xl/workbook.xml": (xml) => xml.replace('name="Pay"', '$& state="hidden"'),
  });
  const file = await merged(template, record);

  expect([cellsOf(file).B1, cellsOf(file, 2)]).toEqual(["=7002", { A1: "Who", B1: "Sum" }]);
});
