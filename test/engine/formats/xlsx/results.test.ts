import { describe, expect, onTestFinished, test, vi } from "vitest";
import { compileTemplate } from "../../../../index.ts";
import { partText, withParts } from "../../../support/office.ts";
import { type Cell, cellsOf, found, merged, sheetXml, textBox, xlsx } from "../../../support/xlsx.ts";

const date = (value: string): Cell => ({ value, format: "dd.mm.yyyy" });
const time = (value: string): Cell => ({ value, format: "hh:mm" });
const prices = {
  name: "Prices",
  rows: [
    ["A1", 10],
    ["B2", 20],
    [7, 30],
  ],
};
const outcome = (rows: Cell[][], data: object, names = {}) =>
  merged(xlsx([{ rows }, prices], { names }), { z: "z", ...data }).then(
    () => "merged",
    (error) => error.message,
  );
/** A1 is `a`, and B1 is `b`. */
const withFormula = (formula: Cell, a: unknown, b: unknown = 2) =>
  outcome(
    [["{{a}}", "{{b}}", formula], ["{{z}}"]],
    { a, b },
    { Qty: "Sheet1!$A$1", List: "Prices!$A$1:$B$3" },
  );

describe("a value that a formula cannot work with", () => {
  test("fails the record, with its field, cell and item", async () => {
    const item = [{ Qty: 1 }, { Qty: "2 Tage" }];

    expect(await outcome([["{{item.Qty}}", 5, "=A1*B1"], ["=SUM(C1)"]], { item })).toMatch(
      /^sheet "Sheet1", cell C1, item 2: "Qty" is not a number or date, .* #VALUE!\. Correct the value/,
    );
  });

  test.each<[Cell, unknown, RegExp]>([
    ["=-A1", "2 Tage", /not a number/],
    ["=ROUND(A1*B1,2)", "n/a", /not a number/],
    ["=A1*B1", "3-4", /not a number/],
    ["=Qty*2", "two", /not a number/],
    ['=IF(A1="","",A1*B1)', "2 Tage", /not a number/],
    ["=PMT(0.1,A1,1000)", "ten", /not a number/],
    ["=SUMPRODUCT(A1*B1)", "2 Tage", /not a number/],
    ["=SUMPRODUCT(A1,B1)", "2 Tage", /leave it out/],
    ["=SUM(A1:B1)", "2 Tage", /leave it out/],
    ["=IFERROR(SUM(A1,B1),0)", "tbc", /leave it out/],
    ["=AVERAGE(A1,B1)", "ABS", /leave it out/],
    ["=SUMIF(B1,2,A1)", "2 Tage", /leave it out/],
    ['=IF(A1<50,"FAILED","PASSED")', "ABS", /compares it with a number.*IF\(ISNUMBER\(A1\),…,A1\)/],
    ['=IF(A1<50,"FAILED","PASSED")', "", /"a" is blank, and the formula would compare/],
    ['=IF(AND(40<=A1,B1>1),"PASSED","FAILED")', "", /"a" is blank/],
    ['=IF(A1="","",A1)*2', "", /leads to text/],
    ["=B1/A1", "", /is blank, and .* divides/],
    ["=B1/A1", 0, /gives zero/],
    ["=MOD(B1,A1)", "", /divides/],
    ["=B1/SUMIF(Prices!A1:A3,A1,Prices!B1:B3)", "C3", /gives zero/],
    ["=AVERAGE(A1)", "", /divides/],
    ["=VLOOKUP(A1,Prices!A:B,2,FALSE)", "C3", /is not in the table/],
    ["=VLOOKUP(A1,List,2,0)*B1", "", /is blank, and so is not in the table/],
    ["=VLOOKUP(A1,Prices!B1:B3,1)", 5, /not in the table/],
    ["=INDEX(Prices!B1:B3,MATCH(A1,Prices!A1:A3,0))", "C3", /not in the table/],
    ["=_xlfn.XLOOKUP(A1,Prices!A1:A3,Prices!B1:B3)", "C3", /not in the table/],
    ['=_xlfn.IFS(A1=1,"one",A1=2,"two")', 3, /meets none/],
    [date("=A1+30"), "", /is blank, .* 1900/],
    [date("=A1"), "", /1900/],
    [date("=EDATE(A1,1)"), "", /1900/],
    ["=YEAR(A1)", "", /1900/],
    ["=TODAY()-A1", "", /1900/],
    ['=DATEDIF(A1,TODAY(),"Y")', "", /1900/],
    ['="Due "&TEXT(A1+30,"dd.mm.yyyy")', "", /1900/],
  ])("%j fails for %j", async (formula, a, cause) => {
    const message = await withFormula(formula, a);

    expect(message).toMatch(cause);
    expect(message).toContain('cell C1: "a" ');
  });

  test.each<[Cell, unknown]>([
    ["=A1*B1", ""],
    ["=A1*B1", "00720"],
    ["=A1*B1", "$1,200.50"],
    ["=A1*1E+3%", true],
    ['=A1&" x"', "2 Tage"],
    ["=IFERROR(A1*B1,0)", "2 Tage"],
    ["=IF(ISNUMBER(A1),A1*B1,0)", "2 Tage"],
    ["=IF(ISERROR(A1*B1),0,A1*B1)", "2 Tage"],
    ["=N(A1)*B1", "2 Tage"],
    ['=IF(A1="free",0,A1*B1)', "Free"],
    ['=IF(AND(ISNUMBER(A1),A1<50),"FAILED","")', "ABS"],
    ["=SUM(A1:B1)", "-"],
    ["=SUM(A1:B1)", "Ada"],
    ["=SUM(A:B)", "12 High Street"],
    ['=SUM(A1)+8*COUNTIF(A1,"U")', "U"],
    ["=COUNT(A1)+COUNTA(A1)", "ABS"],
    ['=IF(A1=0,"",B1/A1)', ""],
    ["=IF(A1,B1/A1,0)", ""],
    ["=B1/D1", 1],
    ["=VLOOKUP(A1,List,2,0)", "b2"],
    ["=VLOOKUP(A1,List,2,0)", "7"],
    ["=VLOOKUP(D1,List,2,0)*B1", 1],
    ['=_xlfn.IFNA(VLOOKUP(A1,List,2,0),"")', "C3"],
    ['=_xlfn.XLOOKUP(A1,Prices!A1:A3,Prices!B1:B3,"none")', "C3"],
    ["=IF(A1>1,A1,NA())", 0],
    [date('=IF(A1="","",A1+30)'), ""],
    [date('=IF(ISBLANK(A1),"",A1+30)'), ""],
    [date('=IF(YEAR(A1)<1950,"",A1)'), ""],
    [date("=TODAY()+A1"), ""],
    [date("=TODAY()-A1"), ""],
    [{ value: "=A1", format: "dd.mm.yyyy;;" }, ""],
    ["=_xlfn.LET(x,A1,IFERROR(x*2,0))", "2 Tage"],
    ["=IF(UNHEARD(A1),A1*2,0)", "2 Tage"],
    ["=C1+A1", 1],
  ])("%j goes through for %j", async (formula, a) => {
    expect(await withFormula(formula, a)).toBe("merged");
  });

  test("a span with one end is a fault, and one with neither is nothing", async () => {
    const days = [[date("{{a}}"), date("{{b}}"), "=B1-A1", "{{z}}"]];
    const hours = [[time("{{a}}"), time("{{b}}"), "=(B1-A1)*24", "{{z}}"]];

    expect(await outcome(days, { a: "2027-03-01", b: "" })).toContain('"b" is blank');
    expect(await outcome(days, { a: "", b: "2027-03-01" })).toContain('"a" is blank');
    expect(await outcome(hours, { a: "09:00", b: "" })).toContain('"b" is blank');
    for (const rows of [days, hours]) expect(await outcome(rows, { a: "", b: "" })).toBe("merged");
  });

  test("a number that its cell turns into text is not left out of a total", async () => {
    const total = (cell: Cell) => outcome([[cell], ["=SUM(A1)"]], { item: [{ n: 12 }] });

    expect(await total("{{item.n}} €")).toContain("Leave only the tag in its cell");
    expect(await total({ value: "{{item.n}}", format: "@" })).toContain("in place of Text");
  });

  test("an average of no items is a fault, and an error that a later formula catches out of sight is none", async () => {
    const hidden = { rows: [["{{a}}"], ["=A1*2"], ["=IFERROR(A2,0)"]], rowAttributes: { 2: 'hidden="1"' } };

    expect(await outcome([["{{item.n}}"], ["=AVERAGE(A1)", "{{z}}"]], { item: [] })).toContain("#DIV/0!");
    await expect(merged(hidden, { a: "x" })).resolves.toBeDefined();
  });

  test("is found through a table's columns", async () => {
    const rows = [
      ["Qty", "Twice"],
      ["{{item.n}}", "=Lines[[#This Row],[Qty]]*2"],
    ];
    const sheet = { rows, table: { ref: "A1:B2", columns: ["Qty", "Twice"] } };

    await expect(merged(sheet, { item: [{ n: 1 }, { n: "x" }] })).rejects.toThrow(
      'item 2: "n" is not a number',
    );
  });

  test("is found in the last of many rows, under running totals, balances and shares", async () => {
    const rows = [
      ["", 0],
      ["{{item.n}}", "=B1+N(A2)", "=A2/SUM(A$2:A$2)", "=SUM(A$2:A2)", "=COUNTIF(A$2:A$2,A2)"],
    ];
    const item = Array.from({ length: 5000 }, (_, index) => ({ n: index < 4999 ? 1 : "x" }));

    expect(await outcome(rows, { item })).toContain("item 5000");
  });
});

describe("a reference that would not follow its rows", () => {
  const problems = async (formula: string) => {
    const sheets = [{ rows: [[1], ["{{item.n}}", 5], [7], [formula]] }, { name: "Last", rows: [[1]] }];
    return merged(sheets, { item: [{ n: 1 }] }).then(
      () => "",
      (error) => error.message,
    );
  };

  test.each([
    ["=A2*2", /reads A2, whose row is repeated.* SUM\(A2\)/],
    ["=Sheet1!$A$2", /reads Sheet1!A2/],
    ["=NPV(0.1,A2)", /first item/],
    ['=INDIRECT("A3")', /INDIRECT names A3/],
    ["=SUM(Sheet1:Last!A3)", /several sheets/],
  ])("%s stops the template", async (formula, cause) => {
    expect(await problems(formula)).toMatch(cause);
  });

  test.each([
    "=SUM(A2)*2",
    "=INDEX(A2,ROWS(A2))",
    "=B2*2",
    "=ROW(A2)",
    '=INDIRECT("A1")',
    "=SUM(Sheet1:Last!A1)",
  ])("%s does not", async (formula) => {
    expect(await problems(formula)).toBe("");
  });

  test("is known without data, as is a check box's link", async () => {
    const file = withParts(
      xlsx({ rows: [["{{#each item}}{{n}}", "{{/each}}"], ["=A1*2"]], notes: { A2: "{{x}}" } }),
      {
        "xl/drawings/vmlDrawing1.vml": (xml) => xml.replace("<x:Row>", "<x:FmlaLink>$B$2</x:FmlaLink>$&"),
      },
    );

    expect((await compileTemplate(file)).inspect().warnings.join()).toMatch(/reads A1.*linked to \$B\$2/);
  });
});

describe("a text box that is linked to a cell", () => {
  const box = async (cell: Cell, data: object) => {
    const anchor = textBox("D1:E2", ["stale"]).replace("<xdr:sp>", () => '<xdr:sp textlink="$A$2">');
    const file = await merged({ rows: [["{{item.n}}"], [cell]], drawing: { anchors: [anchor] } }, data, {
      locale: "de-DE",
    });
    return found(partText(file, "xl/drawings/drawing1.xml"), /<a:t>([^<]*)/).join();
  };
  const item = [{ n: 1200 }, { n: 34.5 }];

  test.each<[Cell, string]>([
    ["{{name}}", "A & $1"],
    [{ value: "=SUM(A1)", format: "#,##0.00" }, "1.234,50"],
    ['="Total: "&TEXT(SUM(A1),"#,##0.00")', "Total: 1.234,50"],
    ["=DATE(2027,3,1)", "01.03.2027"],
  ])("shows this record's %j", async (cell, text) => {
    expect(await box(cell, { item, name: "A & $1" })).toBe(text);
  });

  test("fails where only a spreadsheet knows the result", async () => {
    await expect(box("=GEOMEAN(SUM(A1))", { item })).rejects.toThrow("text box: It is linked to $A$2");
  });
});

test("TODAY, NOW and a footer's date are the record's, on any sheet", async () => {
  vi.useFakeTimers({ now: new Date("2027-03-02T04:00:05Z"), toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  const after = "<headerFooter><oddFooter>&amp;L&amp;8&amp;D &amp;T</oddFooter></headerFooter>";
  const sheets = [{ rows: [["{{a}}"]], after }, { rows: [["=today( )+14", '=NOW()&"TODAY()"']] }];
  const file = await merged(sheets, { a: 1 }, { timeZone: "America/Los_Angeles", locale: "de-DE" });

  expect(cellsOf(file, 2)).toEqual({
    A1: "=DATE(2027,3,1)+14",
    B1: '=SUBSTITUTE((DATE(2027,3,1)+TIME(20,0,5)),".",",")&"TODAY()"',
  });
  expect(found(sheetXml(file), /<oddFooter>([^<]*)/)).toEqual(["&L&8&B&B01.03.2027 20:00"]);
});

test.each([
  '=IF(A1>0,"Discount","None")',
  '=IF(A1>=1,"Some","None")',
  '=IF(A1="","Absent",IF(A1<50,"Fail","Pass"))',
  '=IF(AND(A1<>"",A1<50),"Fail","Other")',
  '=IF(OR(ISBLANK(A1),A1<50),"Fail","Pass")',
  '=IF(AND(A1>=40,B1>=40),"Pass","Fail")',
  '=IF(N(A1)<50,"Fail","Pass")',
  "=A1*IF(A1>=10,9,10)",
  '=IF(A1>=10,"Bulk","")',
])("a blank that is compared goes through in %s", async (formula) => {
  expect(await withFormula(formula, "")).toBe("merged");
});

describe("a number that is joined to text", () => {
  const written = async (formula: string, a: number, locale = "de-DE", other = "") =>
    cellsOf(await merged([["{{a}}", formula, other]], { a }, { locale })).B1;

  test.each([
    ['="Sum: "&A1&" EUR"', '="Sum: "&SUBSTITUTE(A1,".",",")&" EUR"'],
    ['=IF(A1>0,A1*3&" h","")', '=IF(A1>0,SUBSTITUTE(A1*3,".",",")&" h","")'],
    ['=CONCATENATE("No. ",A1,A1*2)', '=CONCATENATE("No. ",SUBSTITUTE(A1,".",","),A1*2)'],
    ['=COUNTIF(A1,">"&A1)&" more"', '=COUNTIF(A1,">"&A1)&" more"'],
  ])("gets the locale's decimal mark in %s", async (formula, expected) => {
    expect(await written(formula, 2.5)).toBe(expected);
  });

  test("stays if it is whole, the mark is a point, or another formula reads the text", async () => {
    expect(await written('=">"&A1', 2)).toBe('=">"&A1');
    expect(await written('=">"&A1', 2.5, "en-GB")).toBe('=">"&A1');
    expect(await written('=">"&A1', 2.5, "de-DE", "=COUNTIF(A1,B1)")).toBe('=">"&A1');
  });
});
