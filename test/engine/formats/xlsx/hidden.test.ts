import { describe, expect, test } from "vitest";
import { Template } from "../../../../app/documents/template.ts";
import { compileTemplate } from "../../../../index.ts";
import { officeFaults, partsOf, partText, withParts, withRelated } from "../../../support/office.ts";
import {
  type Cell,
  cellsOf,
  chart,
  type Extras,
  found,
  merged,
  type Sheet,
  xlsx,
} from "../../../support/xlsx.ts";

/** Sheets other than `Sheet1` are hidden. */
const book = (sheets: Sheet[], extras?: Extras) =>
  withParts(xlsx(sheets, extras), {
    "xl/workbook.xml": (xml) => xml.replace(/<sheet name="(?!Sheet)[^"]*"/g, '$& state="hidden"'),
  });
const everything = (file: Uint8Array) =>
  Object.keys(partsOf(file))
    .map((part) => partText(file, part))
    .join();
const hiding = (column: number, more = "") =>
  `<cols><col min="${column}" max="${column}" width="9" hidden="1" ${more}/></cols>`;

test("a hidden sheet that nothing shown reads leaves the file, with its text and names", async () => {
  const template = withParts(
    book(
      [
        { name: "Old", rows: [["secret", "=Older!A1"]] },
        { rows: [["{{a}}", "=Rates!A1"]] },
        { name: "Rates", rows: [["=B1*2", 5, "secret too"]] },
        { name: "Older", rows: [["{{a}}"]] },
      ],
      { names: { Stale: "Old!$A$1", "_xlnm.Print_Area": "Sheet2!$A$1:$B$1" } },
    ),
    {
      "xl/workbook.xml": (xml) =>
        xml
          .replace('localSheetId="0"', 'localSheetId="1"')
          .replace("<sheets>", '<bookViews><workbookView activeTab="1"/></bookViews>$&'),
    },
  );
  const file = await merged(template, { a: 1 });

  expect(everything(file)).not.toMatch(/secret|Old|Stale/);
  expect([cellsOf(file, 2).B1, cellsOf(file, 3)]).toEqual(["=10", {}]);
  expect(found(partText(file, "xl/workbook.xml"), /(?:localSheetId|activeTab)="(\d)/)).toEqual(["0", "0"]);
  expect(await officeFaults(file, "xlsx")).toEqual([]);
});

test("hidden rows and columns keep only what is read, and their tags still repeat and hide", async () => {
  const shared = { xml: '<f t="shared" ref="A3:A4" si="0">1+1</f>' };
  const sheet = {
    rows: [
      ["{{item.n}}", "{{item.cost}}", '=A1*CELL("row",B2)'],
      ["secret", 2],
      [shared],
      [{ xml: '<f t="shared" si="0"/>' }],
    ],
    before: hiding(2),
    rowAttributes: { 2: 'hidden="1"', 3: 'ht="0"' },
    after: '<hyperlinks><hyperlink ref="A2" r:id="link"/></hyperlinks>',
    links: { link: "mailto:secret@example.org" },
  };
  const file = await merged(sheet, { item: [1, 2].map((n) => ({ n, cost: "secret" })) });

  expect(cellsOf(file)).toEqual({
    A1: 1,
    C1: '=A1*CELL("row",B3)',
    A2: 2,
    C2: '=A2*CELL("row",B3)',
    B3: 2,
    A5: "=1+1",
  });
  expect(everything(file)).not.toContain("secret");
});

test("a collapsed group stays, since it is there to be opened", async () => {
  const sheet = { rows: [["{{a}}", "detail"]], before: hiding(2, 'outlineLevel="1"') };

  expect(cellsOf(await merged(sheet, { a: 1 })).B1).toBe("detail");
});

/** As it is made for a PDF alone. */
const printed = async (template: Uint8Array, data: object) =>
  (await Template.read(template)).render(data, {}, { isPdfOnly: true });

test.each<[string, Partial<Sheet>]>([
  ["a name", { rows: [["=SUM(List)"]] }],
  ["INDIRECT", { rows: [['=INDIRECT("Data!A"&2)']] }],
  ["a formula of Google's", { rows: [['=IFERROR(__xludf.DUMMYFUNCTION("UNIQUE(Da"&"ta!A1:A)"),1)']] }],
  ["OFFSET", { rows: [["=OFFSET(Data!A1,1,0)"]] }],
  ["a range of sheets", { rows: [["=SUM(Sheet1:Data!A2)"]] }],
  ["SUMIF's first cell", { rows: [["=SUMIF(C1:C2,1,Data!A1)"]] }],
  ["a chart", { drawing: { anchors: [chart("C2:F12")], series: ["Data!$A$1:$A$2"] } }],
  [
    "a list of choices",
    {
      after:
        '<dataValidations><dataValidation type="list" sqref="B1"><formula1>List</formula1></dataValidation></dataValidations>',
    },
  ],
  [
    "a conditional format",
    {
      after:
        '<conditionalFormatting sqref="B1:B2"><cfRule type="expression" priority="1"><formula>Data!A1</formula></cfRule></conditionalFormatting>',
    },
  ],
])("a hidden cell stays for %s", async (_, sheet) => {
  const template = book(
    [
      { rows: [[1]], ...sheet },
      { name: "Data", rows: [[1], [2]] },
    ],
    { names: { List: "Data!$A$1:$A$2" } },
  );

  expect(cellsOf(await printed(template, {}), 2).A2).toBe(2);
});

describe("a hidden table that is looked up", () => {
  const staff = {
    name: "Staff",
    rows: [
      ["ada", 100, "=B1*12"],
      ["bob", 200, "=B2*12"],
      ["cy", 300, "=B3*12"],
    ],
  };
  const template = (formula: Cell, table: Sheet = staff) =>
    book([{ rows: [["{{item.id}}", "", formula]] }, table], { names: { Pay: "Staff!$A$1:$C$3" } });
  const item = [{ id: "Bob" }];

  test.each([
    ["=VLOOKUP(A1,Staff!$A$1:$D$3,2,FALSE)", "A2,B2"],
    ["=VLOOKUP(A1,Staff!A:D,2,0)&VLOOKUP(A1,Staff!A:D,4,0)", "A2,B2,D2"],
    ["=SUM(VLOOKUP(A1,Staff!A:D,{2,3},0))", "A2,B2,C2"],
    ["=VLOOKUP(A1,Pay,2)", "A1,B1,A2,B2,A3,B3"],
    ["=INDEX(Staff!A1:D3,MATCH(A1,Staff!A1:A3,0),3)", "A2,C2"],
    ["=INDEX(Pay,MATCH(A1,Staff!A1:A3),3)", "A1,C1,A2,C2,A3,C3"],
    ['=HLOOKUP("ada",Staff!A1:B3,3,0)', "A1,B1,A3,B3"],
    ["=INDEX(Pay,2,B1)", "A2,B2,C2"],
    ["=VLOOKUP(A1,Pay,B1+2,0)", "A2,B2,C2"],
    ["=SUM(INDEX(Pay,MATCH(A1,Staff!A1:A3,0),0))", "A2,B2,C2"],
  ])("keeps only the columns and rows that %s searches or returns", async (formula, kept) => {
    const rows = ["ada", "bob", "cy"].map((id) => [id, 100, 40, "supplier"]);
    const file = await printed(template(formula, { name: "Staff", rows }), { item });

    expect(Object.keys(cellsOf(file, 2)).join()).toBe(kept);
    expect(everything(file).includes("supplier")).toBe(kept.includes("D"));
  });

  test.each([
    "=VLOOKUP(A1,Staff!A:C,3,FALSE)",
    '=IF(A1="","",VLOOKUP(TRIM(A1),Pay,3,0))',
    "=INDEX(Staff!$C$1:$C$3,MATCH(A1,Staff!$A$1:$A$3,0))",
    "=_xlfn.XLOOKUP(A1,Staff!A:A,Staff!C:C)",
  ])("leaves only the record's result for %s", async (formula) => {
    const file = await merged(template(formula), { item });

    expect([cellsOf(file).C1, cellsOf(file, 2)]).toEqual(["=2400", {}]);
    expect(everything(file)).not.toMatch(/ada|>cy</);
  });

  test("keeps each item's row where the reader picks the column, and no earlier record's", async () => {
    const compiled = await compileTemplate(template("=VLOOKUP(A1,Staff!$A$1:$B$3,B1+1,0)"));
    await compiled.render({ item });
    const file = await compiled.render({ item: [{ id: "ada" }, { id: "cy" }] });

    expect(Object.keys(cellsOf(file, 2)).join()).toBe("A1,B1,A3,B3");
    expect(await officeFaults(file, "xlsx")).toEqual([]);
  });

  test.each([
    "=VLOOKUP(B1,Pay,2,0)",
    "=VLOOKUP(CLEAN(A1),Pay,2,0)",
    "=VLOOKUP(A1,Pay,2)",
    "=VLOOKUP(A1,Pay,2,0)/SUM(Staff!B:B)",
  ])("keeps what %s may need for a PDF", async (formula) => {
    expect(cellsOf(await printed(template(formula), { item }), 2)).toMatchObject({
      B1: 100,
      B2: 200,
      B3: 300,
    });
  });

  test.each([
    ["=VLOOKUP(A1,Pay,2)", "=200"],
    ["=VLOOKUP(A1,Pay,LEN(A1),0)", "=2400"],
    ["=LOOKUP(A1,Pay)", "=2400"],
    ["=LOOKUP(100,Staff!A1:C2)", "=200"],
    ["=VLOOKUP(A1,Pay,2,0)/SUM(Staff!B:B)*B1", "=0.3333333333333333*B1"],
    ["=SUMIF(Staff!A:A,A1,Staff!C:C)", "=2400"],
    ["=1-SUMPRODUCT((Staff!A1:A3=A1)*-Staff!B1:B3)", "=201"],
    ['=PROPER(INDEX(Pay,MATCH(250,Staff!B1:B3),1))&"!"', '="Bob!"'],
    ['=IFERROR(VLOOKUP("zoe",Pay,2,0),0)', "=0"],
    ['=IF(A1="Bob",0,MATCH(A1,Staff!A1:A3,-1))', "=0"],
    ['=IFERROR(B1+VLOOKUP("zoe",Pay,2,0),0)', "=IFERROR(B1+#N/A,0)"],
    ['=SUMIF(Staff!A:A,A1&"*",Staff!B:B)', "=200"],
    ['=VLOOKUP(LEFT(A1)&"*",Pay,2,0)', "=200"],
    ["=COUNTA(Staff!A:A)", "=3"],
  ])("gives way to its result in %s", async (formula, frozen) => {
    const file = await merged(template(formula), { item });

    expect(cellsOf(file).C1).toBe(frozen);
    expect(everything(file)).not.toMatch(/>(?:ada|cy|100|300)</);
    expect(await officeFaults(file, "xlsx")).toEqual([]);
  });

  test("gives each item its own result, and a blank for a blank", async () => {
    const rows = [["00720", 'a "b" & c'], ["00721"], ["00722", "secret"]];
    const sheet = template("=VLOOKUP(A1,Staff!A:B,2)&B1&COUNTIF(Staff!A:A,A1)", { name: "Staff", rows });
    const file = await merged(sheet, { item: [{ id: "00720" }, { id: "00721" }] });

    expect(cellsOf(file)).toMatchObject({ C1: '="a ""b"" & c"&B1&1', C2: "=$A$1048576&B2&1" });
    expect(everything(file)).not.toMatch(/secret|00722/);
  });

  test.each([
    "=VLOOKUP(B1,Pay,2,0)",
    "=VLOOKUP(CLEAN(A1),Pay,2,0)",
    "=GEOMEAN(Staff!B:B)",
    "=OFFSET(Staff!A1,1,1)",
    '=INDIRECT("Staff!B"&LEN(A1))',
  ])("stops the check where %s needs it in the file", async (formula) => {
    const compiled = await compileTemplate(template(formula));

    expect(compiled.inspect().warnings).toEqual([expect.stringMatching(/"Staff", cells .*unhide/)]);
    await expect(compiled.render({ item })).rejects.toThrow("Send only the PDF");
  });

  test.each([
    '=COUNTIF(Staff!A:A,"<>"&A1)',
    "=ROWS(Staff!A:A)",
    "=SUMPRODUCT(--(Staff!A:A<>A1))",
    '=SUMIF(Staff!A:A,A1&"?",Staff!B:B)',
    '=VLOOKUP(LEFT(A1,0)&"*",Pay,2,0)',
  ])("fails the record for which only a spreadsheet can work out %s", async (formula) => {
    await expect(merged(template(formula), { item })).rejects.toThrow(/cell C1.*cannot tell/s);
  });

  test("takes its links and its sheet's charts along", async () => {
    const table = {
      ...staff,
      after: '<hyperlinks><hyperlink ref="A1" r:id="link"/></hyperlinks>',
      links: { link: "mailto:secret@example.org" },
      drawing: { anchors: [chart("C2:F12")], series: ["Staff!$B$1:$B$3"] },
    };
    const file = await merged(template("=VLOOKUP(A1,Pay,2,0)", table), { item });

    expect(everything(file)).not.toMatch(/secret|chartSpace|>100</);
    expect(await officeFaults(file, "xlsx")).toEqual([]);
  });
});

test.each(["Data!$A$1:$A$2", "List", "OFFSET(Data!$A$1,0,0,COUNTA(Data!$A:$A),1)", "INDIRECT(A1)"])(
  "the choices of %s go out, since the reader sees them anyway",
  async (list) => {
    const after = `<dataValidations><dataValidation type="list" sqref="B1"><formula1>${list}</formula1></dataValidation></dataValidations>`;
    const template = book(
      [
        { rows: [[1]], after },
        { name: "Data", rows: [["yes"], ["no"]] },
      ],
      {
        names: { List: "Data!$A$1:$A$2" },
      },
    );

    expect(cellsOf(await merged(template, {}), 2)).toEqual({ A1: "yes", A2: "no" });
  },
);

test("a hidden column of the record's own values and formulas stays for an unknown function", async () => {
  const rows = [["{{item.n}}", "=A1*2"], ["{{fee}}", "=A2*2"], ["=GEOMEAN(B1:B2)+SUM(B1:B2)"]];
  const file = await merged({ rows, before: hiding(2) }, { item: [{ n: 1 }], fee: 2 });

  expect(cellsOf(file)).toMatchObject({ B1: "=A1*2", A3: "=GEOMEAN(B1:B2)+6" });
});

test("the stored copy of another workbook's table stops the check, and that of one cell does not", async () => {
  const linking = (formula: string, cells: string[]) =>
    withRelated(xlsx([[formula]]), "xl/workbook.xml", "externalLink", "xl/externalLinks/externalLink1.xml", [
      "application/vnd.openxmlformats-officedocument.spreadsheetml.externalLink+xml",
      `<externalLink xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">${cells.map((r) => `<cell r="${r}"/>`).join("")}</externalLink>`,
    ]);

  await expect(merged(linking("=SUM([1]Pay!A1:A2)", ["A1", "A2"]), {})).rejects.toThrow("break the link");
  await merged(linking("=[1]Pay!$A$1+[1]Pay!A2", ["A1", "A2"]), {});
});

test("a chart does not keep the hidden rows that it leaves out", async () => {
  const drawing = { anchors: [chart("C2:F12")], series: ["Sheet1!$A$1:$A$3"] };
  const drawn = xlsx({ rows: [[1], [2], [3]], rowAttributes: { 2: 'hidden="1"' }, drawing });
  const part = Object.keys(partsOf(drawn)).find((name) => /charts\/chart/.test(name)) ?? "";
  const template = withParts(drawn, {
    [part]: (xml) => xml.replace("</c:chart>", '<c:plotVisOnly val="1"/>$&'),
  });

  expect(cellsOf(await merged(template, {}))).toEqual({ A1: 1, A3: 3 });
});
