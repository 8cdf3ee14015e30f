import { readFileSync } from "node:fs";
import { PDFDocument } from "@cantoo/pdf-lib";
import { describe, expect, test } from "vitest";
import { Template } from "../../../../app/documents/template.ts";
import { fromWoff } from "../../../../engine/typeset/woff.ts";
import { OPEN_FONTS } from "../../../../infra/open-fonts.ts";
import { dataUrl, png } from "../../../support/office.ts";
import { pdfText } from "../../../support/pdf.ts";
import {
  button,
  coloursOf,
  everythingIn,
  rawPdf,
  stream,
  tickedRows,
  widget,
  wordsOf,
} from "../../../support/pdf-template.ts";
import { fill, hasPoppler, warningsOf } from "./support.ts";

const [MULTILINE, COMB, COMBO, EDITABLE, MULTI, RADIO, PUSH] = [12, 24, 17, 18, 21, 15, 16].map(
  (bit) => 2 ** bit,
);
const ZONES = "/FT/Ch/Opt[[(N)(North)][(S)(South, far)](West)]";
const textOf = async (...given: Parameters<typeof fill>) => pdfText(await fill(...given));
const radios = (states: string[], entries = "") =>
  rawPdf({
    annotations: states.map((state, row) => button("", row, state, "/Parent 9 0 R")),
    objects: { 9: `<</T(Size)/FT/Btn/Ff ${RADIO}${entries}>>` },
  });

describe.skipIf(!hasPoppler)("a form's field", () => {
  test("is found by its full name, its own name or its tooltip, in that order", async () => {
    const form = rawPdf({
      annotations: [
        widget("full_name", 0, "/FT/Tx/TU(Town)"),
        widget("Street", 1, "/Parent 8 0 R"),
        widget("Phone[0]", 2, "/Parent 9 0 R"),
        widget("f3", 3, "/FT/Tx/TU(Date of birth)"),
        widget("#if {{odd}} | x", 4),
        widget("Unknown", 5),
      ],
      objects: { 8: "<</T(home)/FT/Tx>>", 9: "<</T(form1[0])/FT/Tx>>" },
    });
    const data = {
      "Full Name": "Ada",
      Town: "No",
      home: { Street: "Quay" },
      Phone: "123",
      "Date of birth": "May",
      "#if {{odd}} | x": "{{Town}}",
    };
    expect(await textOf(form, data)).toBe("Ada Quay 123 May {{Town}}");
  });

  test("is not filled by a tooltip that others have too, and says so", async () => {
    const form = [widget("Name", 0, "/FT/Tx/TU(Name)"), widget("Name_2", 1, "/FT/Tx/TU(Name)")];
    expect(await textOf(form, { Name: "Ada" })).toBe("Ada");
    expect(await warningsOf(form, { Name: "Ada" })).toEqual([
      expect.stringContaining('"Name" names other fields'),
    ]);
  });

  test.each([
    [{ Other: "x" }, {}, /None of the form's fields matches.*"a b"/],
    [{ "A B": "x", A_b: "y" }, {}, /could be any of the fields/],
    [
      { x: 1 },
      { fields: { "a c": "{{x}}" } },
      /fields, "a c": The form has no such field. The nearest is "a b"/,
    ],
    [{ x: 1 }, { fields: { "a b": "{{y}}" } }, /page 1, field "a b": \{\{y\}\} matches no field/],
    [{ x: 1 }, { fields: { "a b": "1", A_B: "2" } }, /Another key names/],
    [{ "a b": "" }, {}, /Every field of the document is blank/],
  ])("refuses %j with %j", async (data, options, message) => {
    await expect(fill([widget("a b", 0)], data, options)).rejects.toThrow(message);
  });

  test("takes tags, filters, conditions and repeats under fields", async () => {
    const form = [widget("A", 0), widget("B", 4, `/FT/Tx/Ff ${MULTILINE}/Rect[10 100 210 200]`)];
    const fields = {
      A: "{{Name | upcase}}{{#if Vip}} *{{else}} -{{/if}}",
      B: "Head\n{{#if Vip}}\nHidden\n{{/if}}\n{{#each pets}}\n{{pet}}\n{{/each}}\nFoot",
    };
    const data = { Name: "Ada", Vip: false, pets: [{ pet: "Rex" }, { pet: "Tom" }] };
    const filled = (await PDFDocument.load(await fill(form, data, { fields, flatten: false }))).getForm();
    expect(["A", "B"].map((name) => filled.getTextField(name).getText())).toEqual([
      "ADA -",
      "Head\nRex\nTom\nFoot",
    ]);
  });

  test("is aligned, turned and shown in each of its widgets", async () => {
    const annotations = ["/Q 0", "/Q 1", "/Q 2", "/Rect[300 100 320 290]/MK<</R 90>>"].map((entries, row) =>
      widget("", row, `/Parent 9 0 R${entries}`),
    );
    const words = wordsOf(
      await fill(rawPdf({ annotations, objects: { 9: "<</T(A)/FT/Tx>>" } }), { A: "Lovelace" }),
    );
    const [left, middle, right, turned] = words.sort((one, other) => one.left - other.left);
    expect([left.left, (middle.left + middle.right) / 2, right.right, turned.bottom].map(Math.round)).toEqual(
      [12, 110, 208, 198],
    );
    expect((left.top + left.bottom) / 2).toBeCloseTo(20, 0);
    expect(turned.bottom - turned.top).toBeCloseTo(left.right - left.left, 0);
  });

  test("has a letter in the middle of each cell of a comb", async () => {
    const words = wordsOf(await fill([widget("A", 0, `/FT/Tx/Ff ${COMB}/MaxLen 5`)], { A: "Wi1" }));
    expect(words.map(({ text, left, right }) => [text, Math.round((left + right) / 2)])).toEqual([
      ["W", 30],
      ["i", 70],
      ["1", 110],
    ]);
  });

  test("shrinks its text, grows it if its size is automatic, and never cuts it", async () => {
    const heightOf = async (text: string, size: number) => {
      const words = wordsOf(await fill([widget("A", 0, `/FT/Tx/DA(/Helv ${size} Tf)`)], { A: text }));
      expect(words.at(-1)?.right).toBeLessThan(209);
      return words[0].bottom - words[0].top;
    };
    const usual = await heightOf("word", 10);
    expect(await heightOf("word ".repeat(10), 10)).toBeLessThan(usual);
    expect(await heightOf("word", 0)).toBeGreaterThan(1.4 * usual);
    await expect(heightOf("word ".repeat(20), 10)).rejects.toThrow(/field "A": "A" does not fit.*7 points/);
    await expect(fill([widget("A", 0, "/FT/Tx/MaxLen 3")], { A: "Anna" })).rejects.toThrow(
      /4 characters.*at most 3/,
    );
  });

  test("has its background and border, filled or not", async () => {
    const look = "/FT/Tx/MK<</BG[0 1 0]/BC[1 0 0]>>/BS<</W 3>>";
    const at = await coloursOf(await fill([widget("A", 0, look), widget("B", 1, look)], { A: "x" }));
    expect([at(150, 20), at(150, 11), at(150, 50), at(150, 41)]).toEqual([
      [0, 255, 0],
      [255, 0, 0],
      [0, 255, 0],
      [255, 0, 0],
    ]);
  });

  test("is set in the font that the form brings", async () => {
    const font = fromWoff(
      readFileSync("node_modules/@fontsource/cousine/files/cousine-latin-400-normal.woff"),
    );
    const form = rawPdf({
      annotations: [widget("A", 0, "/FT/Tx/DA(/F1 10 Tf)")],
      form: "/DR<</Font<</F1<</BaseFont/HouseStyle/FontDescriptor<</FontFile2 9 0 R>>>>>>>>",
      objects: { 9: stream(Buffer.from(await font).toString("latin1")) },
    });
    const [{ left, right }] = wordsOf(await fill(form, { A: "iiiii" }));
    expect(right - left).toBeCloseTo(30, 0);
  });

  test.each([
    ["Yes", true],
    [true, true],
    ["x", true],
    ["✓", true],
    [1, true],
    ["ja", true],
    ["Cheese", true],
    [["Ham", "cheese"], true],
    ["Ham, Cheese", true],
    ["nein", false],
    [false, false],
    [0, false],
    ["", false],
    ["Ham", false],
  ])("as a check box takes %j for %j", async (value, isTicked) => {
    const form = [button("A", 0, "Cheese"), button("B", 1, "Ham"), widget("T", 9)];
    const pdf = await fill(form, { A: value, T: "t" }, { locale: "de-DE" });
    expect(await tickedRows(pdf)).toEqual(isTicked ? [0] : []);
  });

  test("as a check box refuses what is neither yes nor no, and takes a yes whatever its state is called", async () => {
    await expect(fill([button("A", 0)], { A: "perhaps" })).rejects.toThrow(
      /field "A": The value is neither yes nor no/,
    );
    expect(await tickedRows(await fill([button("A", 0, "No")], { A: "yes" }))).toEqual([0]);
  });

  test("draws a tick whose font the file lacks as a shape, and keeps its box", async () => {
    const on = stream("1 0 0 rg 0 0 2 20 re f BT /ZaDb 14 Tf 3 4 Td (4) Tj ET", "/BBox[0 0 20 20]");
    const pdf = await fill(rawPdf({ annotations: [button("A", 0)], objects: { 99: on } }), { A: true });
    expect(await tickedRows(pdf)).toEqual([0]);
    expect((await coloursOf(pdf))(10, 20)).toEqual([255, 0, 0]);
    expect(await everythingIn(pdf)).not.toContain("Tf");
  });

  test("as a radio group takes a state, a label or a yes, and lists its options otherwise", async () => {
    expect(await tickedRows(await fill(radios(["Small", "Gro#C3#9F"]), { Size: "groß" }))).toEqual([1]);
    expect(await tickedRows(await fill(radios(["0", "1", "2"], "/Opt[(1)(2)(3)]"), { Size: 1 }))).toEqual([
      0,
    ]);
    expect(await tickedRows(await fill(radios(["Yes", "No"]), { Size: false }))).toEqual([1]);
    await expect(fill(radios(["A+", "A-"]), { Size: "A" })).rejects.toThrow('options: "A+", "A-".');
    await expect(fill(radios(["S", "M"]), { Size: "S, M" })).rejects.toThrow("names 2 options");
  });

  test("as a list takes values and labels, and shows labels", async () => {
    const of = (flags: number, Zone: unknown) =>
      textOf([widget("Zone", 2, `${ZONES}/Ff ${flags}/Rect[10 200 210 290]`)], { Zone });
    expect(await of(COMBO, "N")).toBe("North");
    expect(await of(COMBO, "south, far")).toBe("South, far");
    expect(await of(COMBO + EDITABLE, "East")).toBe("East");
    expect(await of(MULTI, "West, South, far")).toBe("South, far West");
    const list = [widget("Zone", 2, `${ZONES}/Rect[10 200 210 290]`)];
    const editable = await fill(list, { Zone: "S" }, { flatten: false });
    const at = await coloursOf(editable);
    expect(pdfText(editable)).toBe("North South, far West");
    expect([16, 28, 40].map((y) => at(150, y)[0])).toEqual([255, 153, 255]);
    await expect(of(COMBO, "East")).rejects.toThrow(/options: "North", "South, far", "West"\. /);
    await expect(of(0, ["N", "S"])).rejects.toThrow("takes one");
  });

  test.each([{}, { fields: { Photo: "{{Photo}}" } }, { flatten: false }])(
    "as a button shows a picture, with %j",
    async (options) => {
      const form = [widget("Photo", 0, `/FT/Btn/Ff ${PUSH}/Rect[10 190 210 290]`)];
      const at = await coloursOf(await fill(form, { Photo: dataUrl(await png(50, 50, "#00f")) }, options));
      expect([at(55, 60), at(65, 15), at(155, 105), at(165, 60)].map(([red]) => red)).toEqual([
        255, 0, 0, 255,
      ]);
    },
  );

  test.each([true, false])(
    "keeps the template's value only if nothing matches it, with flatten %j",
    async (flatten) => {
      const drawn = (text: string) =>
        stream(
          `BT /F 9 Tf 2 5 Td (${text}) Tj ET`,
          "/BBox[0 0 200 20]/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>",
        );
      const form = rawPdf({
        annotations: [
          widget("A", 0, "/FT/Tx/V(Secret)/DV(Secret)/RV(Secret)/AP<</N 8 0 R>>"),
          widget("B", 1, "/FT/Tx/V(Secret)/AP<</N 8 0 R>>"),
          widget("Firm", 2, "/FT/Tx/V(Acme)/AP<</N 9 0 R>>"),
          widget("Town", 3, "/FT/Tx/V(Bath)"),
          widget("Hidden", 4, "/FT/Tx/F 6/V(Secret)/AP<</N 8 0 R>>"),
          widget("Emptied", 5, "/FT/Tx/AP<</N 8 0 R>>"),
          widget("Total", 6, "/FT/Tx/V(Secret)/AP<</N 8 0 R>>/AA<</C<</S/JavaScript/JS(sum)>>>>"),
        ],
        objects: { 8: drawn("Secret"), 9: drawn("Acme") },
      });
      const data = { A: "Ada", B: "", Hidden: "Secret", Total: "" };
      const pdf = await fill(form, data, { flatten, prefilled: "keep" });
      expect(pdfText(pdf)).toBe("Ada Acme Bath");
      expect(await everythingIn(pdf)).not.toContain("Secret");
    },
  );

  test("that does not print is left out, unless it is filled", async () => {
    const form = [
      widget("A", 0),
      widget("Hint", 1, "/FT/Tx/F 0/V(Hint)"),
      widget("B", 2, "/FT/Tx/F 0"),
      widget("C", 3, "/FT/Tx/F 36"),
    ];
    expect(await textOf(form, { A: "a", B: "b", C: "c" })).toBe("a b c");
  });
});

describe.skipIf(!hasPoppler)("a form", () => {
  const FORM = readFileSync("examples/parking-permit/application.pdf");
  const DATA = {
    "applicant.name": "Łukasz (Jr) \\",
    Address: "1 Quay\nBath",
    Electric: "yes",
    Zone: "market",
    Term: "6 months",
  };

  test("is flattened by default", async () => {
    const pdf = await fill(FORM, DATA);
    expect(pdfText(pdf)).toMatch(/Łukasz \(Jr\) \\.*1 Quay.*Bath.*Market/);
    expect(await everythingIn(pdf)).not.toMatch(/AcroForm|Widget/);
  });

  test("stays editable with flatten false, looks the same, and can be filled again", async () => {
    const pdf = await fill(FORM, DATA, { flatten: false });
    const form = (await PDFDocument.load(pdf)).getForm();
    expect(form.getFields()).toHaveLength(10);
    expect(form.getTextField("applicant.name").getText()).toBe(DATA["applicant.name"]);
    expect(form.getCheckBox("Electric").isChecked()).toBe(true);
    expect(form.getDropdown("Zone").getSelected()).toEqual(["Market"]);
    expect(form.getRadioGroup("Term").getSelected()).toBe("6 months");
    expect(pdfText(pdf)).toBe(pdfText(await fill(FORM, DATA)));
    expect(pdfText(await fill(pdf, { Address: "York" }, { prefilled: "keep" }))).toMatch(
      /Łukasz.*York.*Market/,
    );
  });

  test.each([true, false])("holds nothing of the record before, with flatten %j", async (flatten) => {
    const template = await Template.read(FORM, undefined, {
      measuredIn: OPEN_FONTS,
    });
    await template.render({ ...DATA, Address: "Żółć 987", Electric: "no", Term: "3 months" }, { flatten });
    expect(
      Buffer.from(await template.render(DATA, { flatten })).equals(await fill(FORM, DATA, { flatten })),
    ).toBe(true);
  });

  test("tells its pages and fields as they are seen", async () => {
    const annotations = [
      widget("Zone", 0, `${ZONES}/Ff ${COMBO}/TU(Where)`),
      widget("Hidden", 1, "/FT/Tx/F 2"),
    ];
    const template = await Template.read(rawPdf({ annotations, page: "/Rotate 90" }));
    expect(template.layout).toMatchObject({
      pages: [{ width: 300, height: 400 }],
      fields: [
        {
          name: "Zone",
          tooltip: "Where",
          kind: "dropdown",
          options: ["North", "South, far", "West"],
          boxes: [{ page: 1, x: 270, y: 10, width: 20, height: 200 }],
        },
      ],
    });
    expect(template.inspect().fields).toEqual([
      { ...template.layout?.fields[0], where: 'page 1, field "Zone"' },
    ]);
  });
});
