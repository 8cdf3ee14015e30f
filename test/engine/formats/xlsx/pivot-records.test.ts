import { expect, test } from "vitest";
import { packageFaults, partText, withParts, withRelated } from "../../../support/office.ts";
import { merge, partsHolding } from "../../../support/slides.ts";
import { cellsOf, chart, xlsx } from "../../../support/xlsx.ts";

const CACHE = "xl/pivotCache/pivotCacheDefinition1.xml";
const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const typeOf = (kind: string) => `application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml`;

function withPivot(sheet: string, attributes: string) {
  const book = xlsx([
    { name: "Filled", rows: [["Pay"], ["{{Pay}}"]] },
    { name: "Fixed", rows: [["Pay"], [1]] },
  ]);
  const cached = withRelated(book, "xl/workbook.xml", "pivotCacheDefinition", CACHE, [
    typeOf("pivotCacheDefinition"),
    `<pivotCacheDefinition ${MAIN} xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships" r:id="pivotCacheRecords" recordCount="1"${attributes}><cacheSource type="worksheet"><worksheetSource ref="A1:A2" sheet="${sheet}"/></cacheSource><cacheFields><cacheField name="Pay"><sharedItems containsNumber="1" maxValue="987654"><n v="1"/><n v="987654"/><s v="pay"/><s v="Ms 987654"/><d v="1987-06-05T00:00:00"/></sharedItems></cacheField></cacheFields></pivotCacheDefinition>`,
  ]);
  return withRelated(cached, CACHE, "pivotCacheRecords", "xl/pivotCache/pivotCacheRecords1.xml", [
    typeOf("pivotCacheRecords"),
    `<pivotCacheRecords ${MAIN}><r><n v="987654"/></r></pivotCacheRecords>`,
  ]);
}

test.each([
  ["Filled", ""],
  ["Fixed", ' refreshOnLoad="1"'],
  ["Fixed", ""],
])(
  "a pivot of the sheet %s%s keeps no records, and only the items that a cell shows",
  async (sheet, attributes) => {
    const file = await merge(withPivot(sheet, attributes), { Pay: 5 });
    expect(partsHolding(file, /987654|1987-/)).toEqual([]);
    expect(partText(file, CACHE)).toMatch(/<n v="1"\/><n [^>]*><s v="pay"\/><s v="\(4\)"\/><d /);
    expect(partText(file, CACHE)).not.toContain("r:id");
    expect(packageFaults(file)).toEqual([]);
  },
);

test("a pivot of a hidden sheet stops the check", async () => {
  const template = withParts(withPivot("Fixed", ""), {
    "xl/workbook.xml": (xml) => xml.replace('name="Fixed"', '$& state="hidden"'),
  });
  await expect(merge(template, { Pay: 5 })).rejects.toThrow(/"Fixed".*pivot table/s);
});

test("a pivot of tags loses the labels and totals that it had in the template", async () => {
  const table = "xl/pivotTables/pivotTable1.xml";
  let template = withRelated(withPivot("Filled", ""), "xl/worksheets/sheet2.xml", "pivotTable", table, [
    typeOf("pivotTable"),
    `<pivotTableDefinition ${MAIN}><location ref="A2:B2"/></pivotTableDefinition>`,
  ]);
  template = withRelated(template, table, "pivotCacheDefinition", CACHE, [
    typeOf("pivotCacheDefinition"),
    partText(template, CACHE),
  ]);
  const file = await merge(template, { Pay: 5 });

  expect(cellsOf(file, 2)).toEqual({ A1: "Pay" });
  expect(partText(file, CACHE)).not.toContain('<n v="1"/>');
});

test.each([
  ["Filled", "Cy", false],
  ["Filled", "MS 987654", true],
  ["Fixed", "Cy", false],
])(
  "an item that a filter excludes from %s keeps its name, with %s in the record: %s",
  async (sheet, Pay, isKept) => {
    const table = "xl/pivotTables/pivotTable1.xml";
    const items = '<item h="1" x="1"/><item h="1" x="3" n="Boss 987654"/><item h="1" x="4"/>';
    let template = withRelated(withPivot(sheet, ""), "xl/worksheets/sheet2.xml", "pivotTable", table, [
      typeOf("pivotTable"),
      `<pivotTableDefinition ${MAIN}><location ref="D1:E2"/><pivotFields><pivotField><items>${items}</items></pivotField></pivotFields></pivotTableDefinition>`,
    ]);
    template = withRelated(template, table, "pivotCacheDefinition", CACHE, [
      typeOf("pivotCacheDefinition"),
      partText(template, CACHE),
    ]);
    const file = await merge(template, { Pay });

    expect(partsHolding(file, /Ms 987654/)).toEqual(isKept ? [CACHE] : []);
    expect(partsHolding(file, /"987654|1987-|Boss/)).toEqual([]);
  },
);

function withFilter(parts: Parameters<typeof withParts>[1]) {
  const table = "xl/pivotTables/pivotTable1.xml";
  const book = withParts(withPivot("Filled", ""), parts);
  const template = withRelated(book, "xl/worksheets/sheet2.xml", "pivotTable", table, [
    typeOf("pivotTable"),
    `<pivotTableDefinition ${MAIN}><location ref="D1:E2"/><pivotFields><pivotField><items><item h="1" x="3"/></items></pivotField></pivotFields></pivotTableDefinition>`,
  ]);
  return withRelated(template, table, "pivotCacheDefinition", CACHE, [
    typeOf("pivotCacheDefinition"),
    partText(template, CACHE),
  ]);
}

test("an excluded name fails the record if only a spreadsheet can tell whether the source has it", async () => {
  const template = withFilter({
    "xl/worksheets/sheet1.xml": (xml) => xml.replace(/<c r="A1".*?<\/c>/, '<c r="A1"><f>CLEAN(A2)</f></c>'),
  });

  await expect(merge(template, { Pay: "Cy" })).rejects.toThrow(/field "Pay".*cannot work out/);
  expect(partsHolding(await merge(template, { Pay: "MS 987654" }), /Ms 987654/)).toEqual([CACHE]);
});

test("a source that grows with its rows is searched as well", async () => {
  const name = '<definedName name="All">OFFSET(Filled!$A$1,0,0,COUNTA(Filled!$A:$A),1)</definedName>';
  const template = withFilter({
    [CACHE]: (xml) => xml.replace('ref="A1:A2" sheet="Filled"', 'name="All"'),
    "xl/workbook.xml": (xml) =>
      xml.replace(
        /<\/sheets>(?:<definedNames><\/definedNames>)?/,
        `</sheets><definedNames>${name}</definedNames>`,
      ),
  });

  expect(partsHolding(await merge(template, { Pay: "Cy" }), /Ms 987654/)).toEqual([]);
  expect(partsHolding(await merge(template, { Pay: "MS 987654" }), /Ms 987654/)).toEqual([CACHE]);
});

test("a pivot whose source is gone leaves only its cells", async () => {
  const file = await merge(withPivot("Deleted", ""), { Pay: 5 });
  expect(partsHolding(file, "pivotCache")).toEqual([]);
  expect(packageFaults(file)).toEqual([]);
});

function withOrphan(formula: string, slicedTable?: string) {
  const table = "xl/pivotTables/pivotTable1.xml";
  const after =
    '<conditionalFormatting pivot="1" sqref="A2"><cfRule type="expression" dxfId="0" priority="1"><formula>A2</formula></cfRule></conditionalFormatting>';
  const drawing = { anchors: [chart("D1:F9")], series: ["Sums!$A$2"] };
  const cache: [string, string] = [
    typeOf("pivotCacheDefinition"),
    partText(withPivot("Deleted", ""), CACHE).replace(/ r:id="\w+"/, ""),
  ];
  let book = withParts(xlsx({ name: "Sums", rows: [["Pay", "{{Pay}}", formula], [7]], after, drawing }), {
    "xl/charts/chart1.xml": (xml) =>
      xml.replace(
        "<c:chart>",
        '<c:pivotSource><c:name>[a.xlsx]Sums!Pays</c:name><c:fmtId val="0"/></c:pivotSource>$&',
      ),
  });
  book = withRelated(book, "xl/workbook.xml", "pivotCacheDefinition", CACHE, cache);
  book = withRelated(book, "xl/worksheets/sheet1.xml", "pivotTable", table, [
    typeOf("pivotTable"),
    `<pivotTableDefinition ${MAIN} name="Pays"><location ref="A1:A2"/></pivotTableDefinition>`,
  ]);
  book = withRelated(book, table, "pivotCacheDefinition", CACHE, cache);
  if (!slicedTable) return book;
  return withRelated(book, "xl/workbook.xml", "slicerCache", "xl/slicerCaches/slicerCache1.xml", [
    "application/vnd.ms-excel.slicerCache+xml",
    `<slicerCacheDefinition xmlns="http://schemas.microsoft.com/office/spreadsheetml/2009/9/main"><pivotTables><pivotTable tabId="1" name="${slicedTable}"/></pivotTables></slicerCacheDefinition>`,
  ]);
}

test("its chart and formats become ordinary ones, whatever other pivots have", async () => {
  const file = await merge(withOrphan('=GETPIVOTDATA("Pay",$H$9)', "Other"), { Pay: 5 });

  expect(partsHolding(file, /pivotCache|pivotSource|pivot="|pivotTableDefinition/)).toEqual([]);
  expect(cellsOf(file).A2).toBe(7);
  expect(packageFaults(file)).toEqual([]);
});

test("a formula or a slicer on it stops the check", async () => {
  await expect(merge(withOrphan('=GETPIVOTDATA("Pay",$A$1)'), { Pay: 5 })).rejects.toThrow(
    /C1: GETPIVOTDATA reads/,
  );
  await expect(merge(withOrphan("", "Pays"), { Pay: 5 })).rejects.toThrow(/A slicer .* "Pays"/);
});
