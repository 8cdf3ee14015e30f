import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { compileTemplate } from "../../../../index.ts";
import { libreOfficeConverter } from "../../../../infra/local/libreoffice/index.ts";
import { cellFor, RECORD, RESULTS, TABLE } from "../../../support/formulas.ts";
import { needsProgram, needsSamples, SAMPLES } from "../../../support/needs.ts";
import {
  changedBeyondDrafting,
  dataUrl,
  officeFaults,
  partsOf,
  partText,
  png,
  withParts,
} from "../../../support/office.ts";
import { needsPdf, pdfQrCodes, pdfText } from "../../../support/pdf.ts";
import { type Cell, chart, merged, picture, textBox, xlsx } from "../../../support/xlsx.ts";

const converter = libreOfficeConverter({ workers: 1 });
afterAll(() => converter.close());

const pdfOf = async (file: Uint8Array) => (await converter.toPdf(file, "xlsx")).pdf;
const shown = async (rows: Cell[][], data: object) => pdfText(await pdfOf(await merged(rows, data)));

describe.skipIf(!needsPdf())("in LibreOffice", () => {
  const order = [
    ["{{item.qty}}", "{{item.price}}", "=A1*B1"],
    ["{{#if off}}Less", "{{/if}}", "{{off}}"],
    ["Total", "=SUM(C1)-C2", "=SUMPRODUCT(A1,B1)", "=COUNT(A1)", '=SUMIF(A1,">1",C1)'],
  ];

  test("formulas have the results that Paperline stores", async () => {
    const rows = RESULTS.map(([formula, result], index): Cell[] => {
      const name = `A${TABLE.length + index + 1}`;
      const test = typeof result === "number" ? `ABS(${name}-${result})<1E-9` : `EXACT(${name},"${result}")`;
      return [cellFor(formula, name), "", "", `=IF(${test},"right","wrong:${name}")`];
    });

    expect((await shown([...TABLE, ...rows], RECORD)).match(/right|wrong:\w+/g)).toEqual(
      RESULTS.map(() => "right"),
    );
  });

  test("totals take in every item, whether typed or written as text", async () => {
    const item = [
      { qty: 2, price: "$12.50" },
      { qty: "1", price: "1,000.25" },
    ];

    expect(await shown(order, { item, off: 5 })).toMatch(/Less 5 Total \$?1,?020.25 1025.25 2 25$/);
  });

  const BUILT_IN = { "14": "m/d/yyyy", "4": "#,##0.00" };
  const withBuiltIns = (rows: Cell[][]) =>
    withParts(xlsx({ rows }), {
      "xl/styles.xml": (xml) =>
        Object.entries(BUILT_IN).reduce((styles, [id, code]) => {
          const own = new RegExp(`numFmtId="(\\d+)" formatCode="${code}"`).exec(styles)?.[1];
          return styles.replaceAll(`<xf numFmtId="${own}"`, `<xf numFmtId="${id}"`);
        }, xml),
    });

  test.each([
    ["de-DE", "01.03.2027 1.234,50 1234,5 31.03.2027 Montag, 1. März 2027 01 März 2027 1.234,5"],
    ["en-GB", "01/03/2027 1,234.50 1234.5 31/03/2027 Monday, 1 March 2027 01 March 2027 1,234.5"],
    ["en-US", "3/1/2027 1,234.50 1234.5 3/31/2027 Monday, March 1, 2027 01 March 2027 1,234.5"],
  ])("formats are those of %s", async (locale, text) => {
    const template = withBuiltIns([
      [{ value: "{{day}}", format: BUILT_IN[14] }],
      [{ value: "{{sum}}", format: BUILT_IN[4] }],
      [1234.5],
      ["=A1+30"],
      [{ value: "=A1", format: "[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy" }],
      ['=TEXT(A1,"dd mmmm yyyy")&" "&TEXT(A2,"#,##0.0")'],
    ]);
    const file = await merged(template, { day: "2027-03-01", sum: 1234.5 }, { locale });

    // Versions of ICU differ on the comma after a weekday.
    expect(pdfText(await pdfOf(file)).replace("day,", "day")).toBe(text.replace("day,", "day"));
    if (locale === "de-DE") expect(await officeFaults(file, "xlsx")).toEqual([]);
  });

  test("no amount, date or result shows as ### in a column of the default width", async () => {
    const rows = [
      [{ value: "{{sum}}", format: "#,##0.00" }],
      [{ value: "=-A1*1000", format: '#,##0.00 "EUR"', wraps: true }],
      [{ value: "=FV(0,1,0,-A1)", format: "#,##0.00" }],
      ["=A1*1000"],
      ["=SUM(A7)"],
      [{ value: "{{day}}", format: "yyyy-mm-dd hh:mm" }],
      [{ value: "{{part}}", format: '#,##0.00 "EUR"' }],
    ];

    expect(await shown(rows, { sum: 1250000, part: 1250, day: "2027-03-01" })).toBe(
      "1,250,000.00 -1,250,000,000.00 EUR 1,250,000.00 1250000000 1250 2027-03-01 00:00 1,250.00 EUR",
    );
  });

  test("a row grows to show each line of a text", async () => {
    const text = await shown([["Head"], ["{{a}}"], ["Foot"]], { a: "one\ntwo\nthree\nfour" });

    expect(text).toBe("Head one two three four Foot");
  });

  test("totals of no items are zero", async () => {
    expect(await shown(order, { item: [], off: 0 })).toBe("Total 0 0 0 0");
  });

  test("a total of many subtotals counts each once", async () => {
    const rows = [
      ["{{#each group}}"],
      ["{{group.item.n}}"],
      ["=SUM(A2)"],
      ["{{/each}}"],
      ["Total", "=SUM(A3)", "=MAX(A2)", "=AVERAGE(A3)"],
    ];
    const group = Array.from({ length: 30 }, () => ({ item: [{ n: 1 }, { n: 2 }] }));

    expect(await shown(rows, { group })).toMatch(/Total 90 2 3$/);
  });

  test("a table's own formulas take in its new rows", async () => {
    const rows = [
      ["Qty", "Twice"],
      ["{{item.n}}", "=Lines[[#This Row],[Qty]]*2"],
      ["Total", "=SUBTOTAL(109,Lines[Twice])"],
    ];
    const sheet = { rows, table: { ref: "A1:B3", columns: ["Qty", "Twice"], hasTotals: true } };
    const totalOf = async (item: object[]) => pdfText(await pdfOf(await merged(sheet, { item })));

    expect(await totalOf([{ n: 1 }, { n: 2 }])).toBe("Qty Twice 1 2 2 4 Total 6");
    expect(await totalOf([])).toBe("Qty Twice Total 0");
  });

  test("values look as they do in the source, even in a narrow column", async () => {
    const values = [
      "$1,200.50",
      "1.200,50 €",
      "(45.00)",
      "21%",
      "00720",
      "=1+1",
      "123456789012",
      "09:15",
      "31/03/2027",
      "1 March 2027",
      "2027-03-01 18:05:09",
    ];

    expect(await shown([["{{#each v}}{{v}}", "{{/each}}"]], { v: values })).toBe(values.join(" "));
  });

  test.skipIf(!needsProgram("zbarimg"))("each row's QR code can be scanned", async () => {
    const file = await merged([["{{Embed QRCODE, item.code, size=120}}"]], {
      item: [{ code: "one" }, { code: "two" }],
    });

    expect(pdfQrCodes(await pdfOf(file)).sort()).toEqual(["one", "two"]);
  });
});

test("a workbook with a bit of everything is valid, with items and without", async () => {
  const photo = dataUrl(await png(30, 20));
  const template = xlsx(
    [
      {
        rows: [
          ["{{title}}", "Amount"],
          [
            "{{item.text}}",
            "{{item.n}}",
            "{{item.day}}",
            { string: "<r><rPr><b/></rPr><t>{{item.n}}</t></r>" },
          ],
          ["Total", "=SUM(B2)", "{{Embed IMAGE, photo, width=40}}"],
        ],
        before: '<dimension ref="A1:D3"/>',
        after:
          '<mergeCells count="1"><mergeCell ref="D2:E2"/></mergeCells><conditionalFormatting sqref="B2"><cfRule type="expression" dxfId="0" priority="1"><formula>B2&gt;1</formula></cfRule></conditionalFormatting>' +
          '<dataValidations count="1"><dataValidation type="decimal" sqref="B2"><formula1>0</formula1></dataValidation></dataValidations>' +
          '<headerFooter><oddFooter>{{title}}</oddFooter></headerFooter><rowBreaks count="1"><brk id="2" man="1"/></rowBreaks>',
        drawing: {
          png: await png(10, 10),
          anchors: [picture("F2", "item.photo"), textBox("G2", ["{{item.text}}"]), chart("A5:D12")],
          series: ["Sheet1!$B$2"],
        },
        notes: { A2: "{{item.text}}" },
        table: { ref: "A1:B2", columns: ["{{title}}", "Amount"] },
      },
      {
        rows: [["=Sheet1!B3", "Scan {{Embed QRCODE, title}}"]],
        after: '<pageMargins left="1" right="1" top="1" bottom="1" header="0" footer="0"/>',
      },
    ],
    { names: { "_xlnm.Print_Area": "Sheet1!$A$1:$G$12" } },
  );
  const item = {
    text: [{ text: "A\nB", italic: true, size: 9, url: "https://example.org" }],
    n: "$1.50",
    day: "2027-03-01",
    photo,
  };

  for (const items of [[item, item], []])
    expect(await officeFaults(await merged(template, { title: "R&D", photo, item: items }), "xlsx")).toEqual(
      [],
    );
});

describe.skipIf(!needsSamples())("other people's workbooks", () => {
  const folder = join(SAMPLES, "office");
  const names = needsSamples() ? readdirSync(folder).filter((name) => name.endsWith(".xlsx")) : [];

  test.each(names)("%s merges, and gains no fault", async (name) => {
    const bytes = readFileSync(join(folder, name));
    const template = await compileTemplate(bytes);
    const data: Record<string, any> = {};
    for (const field of template.inspect().fields.filter(({ kind }) => kind === "text")) {
      const [head = "", inner] = field.name.split(".");
      data[head] = inner ? [1, 2, 3].map((n) => ({ ...data[head]?.[n - 1], [inner]: n })) : 7;
    }

    const file = await template.render(data, { missing: "keep" });

    const known = await officeFaults(bytes, "xlsx");
    expect((await officeFaults(file, "xlsx")).filter((fault) => !known.includes(fault))).toEqual([]);
    expect(
      Object.keys(partsOf(file)).filter((part) => /\.xml$/.test(part) && partText(file, part).includes("{{")),
    ).toEqual([]);
    expect(changedBeyondDrafting(bytes, await template.render({}, { missing: "keep" }))).toEqual([]);
    expect(changedBeyondDrafting(bytes, file).join()).not.toMatch(/theme|docProps|media|printer/);
    if (needsPdf()) expect(pdfText(await pdfOf(file))).not.toMatch(/\{\{|#REF/);
  });
});
