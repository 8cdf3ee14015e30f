import { describe, expect, test } from "vitest";
import { changedParts, partsOf, partText } from "../../../support/office.ts";
import { cellsOf, found, merged, rowsOf, sheetXml, xlsx } from "../../../support/xlsx.ts";

const items = (...amounts: number[]) => ({ item: amounts.map((n) => ({ n })) });

describe("a formula below a repeated row", () => {
  const below = async (formula: string, data: object) =>
    rowsOf(await merged([["Amount"], ["{{item.n}}"], [7], [formula]], data)).at(-1)?.[0];

  test.each([
    ["=SUM(A2:A2)", "=SUM(A2:A4)", "=SUM(0)"],
    ["=SUM(A2)", "=SUM(A2:A4)", "=SUM(0)"],
    ["=SUM($A$2:$A$2)*A3", "=SUM($A$2:$A$4)*A5", "=SUM(0)*A2"],
    ["=SUM(A1:A2)", "=SUM(A1:A4)", "=SUM(A1:A1)"],
    ["=SUM(A2:A3)", "=SUM(A2:A5)", "=SUM(A2:A2)"],
    ["=SUM(Sheet1!A2:Sheet1!A2)", "=SUM(Sheet1!A2:A4)", "=SUM(0)"],
    ["=SUM(2:2)", "=SUM(2:4)", "=SUM(0)"],
    ["=COUNTA(A2)", "=COUNTA(A2:A4)", "=COUNTA(A$1048576)"],
    ["=SUBTOTAL(9,A2)", "=SUBTOTAL(9,A2:A4)", "=SUBTOTAL(9,A$1048576)"],
    ["=SUMIF(B2,A3,A2)", "=SUMIF(B2:B4,A5,A2:A4)", "=SUMIF(B$1048576,A2,A$1048576)"],
    ["=SUMPRODUCT(A2*B2)", "=SUMPRODUCT(A2:A4*B2:B4)", "=SUMPRODUCT(A$1048576*B$1048576)"],
    ["=A3-B2", "=A5-B2", "=A2-0"],
    ["=SUM(B3:B1048576,B:B)", "=SUM(B5:B1048576,B:B)", "=SUM(B2:B1048576,B:B)"],
  ])("%s becomes %s for three items, and %s for none", async (formula, three, none) => {
    expect(await below(formula, items(1, 2, 3))).toBe(three);
    expect(await below(formula, items())).toBe(none);
  });

  test.each([
    '="A3 ""A3"" "&LOG10(100)&TAX_A3&A3.B',
    "=Other[A3]+Other[[#This Row],[A3 ']A3]]",
    "=[1]Sheet1!A3+'[1]Sheet1'!A3+Sheet9!A3+#REF!+1E3+XFE3",
  ])("leaves %s alone", async (formula) => {
    expect(await below(formula, items(1, 2, 3))).toBe(formula);
  });
});

describe("a formula in a repeated row", () => {
  test.each([
    ["=A2*$C$1+C1+A3", ["=A2*$C$1+C1+A4", "=A3*$C$1+C1+A4"]],
    ["=SUM(A2:A2)", ["=SUM(A2:A2)", "=SUM(A3:A3)"]],
    ["=SUM(A$2:A2)", ["=SUM(A$2:A2)", "=SUM(A$2:A3)"]],
    ["=A2/SUM($A$2:$A$2)", ["=A2/SUM($A$2:$A$3)", "=A3/SUM($A$2:$A$3)"]],
    ["=B1+A2", ["=B1+A2", "=B2+A3"]],
    ["=B$1*A2", ["=B$1*A2", "=B$1*A3"]],
  ])("%s becomes %j", async (formula, expected) => {
    const { B2, B3 } = cellsOf(
      await merged(
        [
          ["", 100],
          ["{{item.n}}", formula],
        ],
        items(1, 2),
      ),
    );

    expect([B2, B3]).toEqual(expected);
  });
});

describe("nested blocks", () => {
  const rows = [
    ["{{#each group}}"],
    ["{{group.name}}", "{{group.rate}}"],
    ["{{group.item.n}}", "=A3*$B$2"],
    ["Subtotal", "=SUM($B$3:$B$3)"],
    ["{{/each}}"],
    ["=SUM(B3)", "=SUM(B4:B4)", "=SUM(C3)"],
  ];

  test("give each group its own subtotal, and count no amount twice", async () => {
    const group = [
      { name: "A", rate: 2, ...items(1, 2) },
      { name: "B", rate: 3, ...items() },
      { name: "C", rate: 4, ...items(5) },
    ];

    expect(rowsOf(await merged(rows, { group }))).toEqual([
      ["A", 2],
      [1, "=A2*$B$1"],
      [2, "=A3*$B$1"],
      ["Subtotal", "=SUM($B$2:$B$3)"],
      ["B", 3],
      ["Subtotal", "=SUM(0)"],
      ["C", 4],
      [5, "=A8*$B$7"],
      ["Subtotal", "=SUM($B$8:$B$8)"],
      ["=SUM(B2:B3,B8)", "=SUM(B4:B4,B6:B6,B9:B9)", "=SUM(C2:C8)"],
    ]);
  });

  test("are refused when a total would have to list too many rows", async () => {
    const group = Array.from({ length: 2000 }, () => ({ name: "A", rate: 1, ...items(1) }));

    await expect(merged(rows, { group })).rejects.toThrow(/cell A6: The formula would have to list .* SUMIF/);
  });
});

test("a hidden row counts as empty", async () => {
  const rows = [[100], ["{{#if off}}{{off}}", "{{/if}}"], ["=A1-A2", '=IF(A2="","none",A2)']];

  expect(rowsOf(await merged(rows, { off: 5 }))).toEqual([[100], [5], ["=A1-A2", '=IF(A2="","none",A2)']]);
  expect(rowsOf(await merged(rows, { off: "" }))).toEqual([
    [100],
    ["=A1-0", '=IF(A$1048576="","none",A$1048576)'],
  ]);
});

test("shared formulas are spelled out, so hiding the first one harms none", async () => {
  const first = { xml: '<f t="shared" ref="B1:C2" si="0">A1*2</f><v>999</v>' };
  const next = { xml: '<f t="shared" si="0"/><v>999</v>' };
  const file = await merged(
    [
      ["{{#if no}}", first, "{{/if}}"],
      ["{{item.n}}", next, next],
    ],
    { no: false, ...items(1, 2) },
  );

  expect(rowsOf(file)).toEqual([
    [1, "=A1*2", "=B1*2"],
    [2, "=A2*2", "=B2*2"],
  ]);
  expect(sheetXml(file)).not.toContain("shared");
});

test("an array formula moves with its cells, and loses their old results", async () => {
  const array = { xml: '<f t="array" ref="A2:B2">SUM(A1*A1)*{1,2}</f><v>999</v>' };
  const file = await merged([["{{item.n}}"], [array, 999]], items(1, 2));

  expect(sheetXml(file)).toContain('<f t="array" ref="A3:B3">SUM(A1:A2*A1:A2)*{1,2}</f>');
  expect(sheetXml(file)).not.toContain("999");
});

describe("other sheets", () => {
  const template = xlsx(
    [
      { name: "Bob's lines", rows: [["{{item.n}}", "=A1+Rates!A2"], ["=SUM(A1)"]] },
      { name: "Summary", rows: [["='Bob''s lines'!A2+A2", "=SUM('BOB''S LINES'!A1:A1)"]] },
      { name: "Second hand", rows: [["=Summary!A1"]] },
      { name: "By name", rows: [["=Total*2"]] },
      { name: "Rates", rows: [[1], ["=A1*2"]] },
    ],
    { names: { Total: "'Bob''s lines'!$A$2", Amounts: "'Bob''s lines'!$A$1", Left: "'Bob''s lines'!A2" } },
  );

  test("follow the rows that they refer to, as do names", async () => {
    const file = await merged(template, items(1, 2, 3));

    expect(rowsOf(file, 2)).toEqual([["='Bob''s lines'!A4+A2", "=SUM('BOB''S LINES'!A1:A3)"]]);
    expect(cellsOf(file).B3).toBe("=A3+Rates!A2");
    expect(found(partText(file, "xl/workbook.xml"), /!([$\w:]+)<\/definedName>/)).toEqual([
      "$A$4",
      "$A$1:$A$3",
      "A2",
    ]);
  });

  test("lose stale results however they depend on a value, and else stay as they are", async () => {
    const file = await merged(template, items(1));

    expect([1, 2, 3, 4].map((number) => sheetXml(file, number)).join("")).not.toContain("999");
    expect(changedParts(template, file)).not.toContain("xl/worksheets/sheet5.xml");
    expect(partText(file, "xl/workbook.xml")).toContain('</definedNames><calcPr fullCalcOnLoad="1"/>');
    expect(Object.keys(partsOf(file))).not.toContain("xl/calcChain.xml");
  });
});

test.each<[string, boolean]>([
  ['=INDIRECT("A"&B1)', true],
  ['=SUM(INDIRECT("A2:A"&B1))', true],
  ['=INDIRECT("Sheet1!$A$"&B1+1)', true],
  ['=INDIRECT(CONCATENATE("A",3))', true],
  ["=INDIRECT(ADDRESS(3,1))", true],
  ['=INDIRECT("R3C"&B1,FALSE)', true],
  ["=INDIRECT(A1)", true],
  ['=INDIRECT("A"&ROW()-1)', false],
  ['=SUM(INDIRECT("A2:A"&ROW()-1))', false],
  ['=SUM(INDIRECT("A3:A"&ROW()-1))', true],
  ["=INDIRECT(ADDRESS(ROW()-1,1))", false],
  ['=INDIRECT("R[-1]C",FALSE)', false],
  ['=INDIRECT("Sheet2!A"&B1)', false],
  ['=INDIRECT(B1&"!A3")', false],
  ['=INDIRECT("Rates_"&B1)', false],
])("an address that %s puts together stops the check: %s", async (formula, stops) => {
  const rows = [["A3", "{{n}}"], ["{{item.n}}"], [5], [formula]];
  const file = merged([{ rows }, { rows: [[1]] }], { n: 3, item: [{ n: 1 }, { n: 2 }] });

  await (stops ? expect(file).rejects.toThrow("from parts") : file);
});
