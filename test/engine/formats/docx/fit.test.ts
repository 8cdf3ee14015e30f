import { describe, expect, test } from "vitest";
import { Template } from "../../../../app/documents/template.ts";
import { blackAndWhitePng } from "../../../../engine/pictures/png.ts";
import { compileTemplate } from "../../../../index.ts";
import { cell, docx, footnoteMark, paragraph, picture, table } from "../../../support/docx.ts";
import { officeFaults, partText } from "../../../support/office.ts";
import { all, merge } from "../../../support/slides.ts";
import {
  fixedBox,
  floating,
  frameOf,
  LONG_NAME,
  sized,
  vmlBox,
  withExactRows,
} from "../../../support/word-boxes.ts";

const BODY = "word/document.xml";
const NAME = sized("{{Name}}", 20);
/** Of the runs with text. */
const sizesIn = (file: Uint8Array, part = BODY) =>
  all(partText(file, part), /<w:sz w:val="(\d+)"\/>(?:<w:szCs[^>]*>)?<\/w:rPr><w:t[ >]/).map(
    (half) => Number(half) / 2,
  );
const sizes = async (body: string | string[], Name: unknown = LONG_NAME) =>
  sizesIn(await merge(docx(body), { Name }));
const pictureWidths = (file: Uint8Array) =>
  all(partText(file, BODY), /<wp:extent cx="(\d+)"[^>]*><wp:docPr [^>]*name="Picture/).map((emus) =>
    Math.round(Number(emus) / 12_700),
  );

function linkedBoxes(next: number) {
  const boxes = [vmlBox(NAME, { style: `mso-next-textbox:#Next${next}` }), vmlBox("")];
  boxes[next] = boxes[next].replace(/id="\w+"/, `id="Next${next}"`);
  return paragraph(...boxes.map((box) => `<w:r>${box}</w:r>`));
}

const BOXES: [string, string, number[]][] = [
  ["a text box and its copy for older programs", fixedBox(NAME), [10, 10]],
  ["a VML box", paragraph(`<w:r>${vmlBox(NAME)}</w:r>`), [10]],
  ["a VML box that names itself as the next", linkedBoxes(0), [10]],
  ["a VML box that is linked to another", linkedBoxes(1), [15]],
  ["a box in a group that scales it", fixedBox(NAME, { zoom: 2 }), [10, 10]],
  ["an oval", fixedBox(NAME, { shape: "ellipse", height: 70 }), [10, 10]],
  ["a box of vertical text", fixedBox(NAME, { width: 47, height: 193, body: 'vert="vert270"' }), [10, 10]],
  ["a frame", sized("{{Name}}", 20, { properties: frameOf(200, 30) }), [11]],
  ["a row of exact height", withExactRows(table([[NAME]]), 30), [8]],
  [
    "a cell merged over two such rows",
    withExactRows(table([[cell(NAME, '<w:vMerge w:val="restart"/>')], [cell("", "<w:vMerge/>")]]), 15),
    [8],
  ],
];

describe.each(BOXES)("in %s", (_, body, expected) => {
  test("a name of 60 letters shrinks", async () => expect(await sizes(body)).toEqual(expected));
  test("a short one keeps its size", async () =>
    expect(await sizes(body, "Ada")).toEqual(expected.map(() => 20)));
  test("one that cannot be read at any size that fits is an error", async () => {
    await expect(sizes(body, LONG_NAME.repeat(9))).rejects.toThrow(
      /\{\{Name\}\}: "Name" does not fit its .*, even at 7 points/,
    );
  });
});

test("the shrunken document is valid, and a header's box shrinks too", async () => {
  const template = docx([...BOXES.flatMap(([, body]) => [body, ""]), fixedBox("{{Name}} {{Name}}")], {
    headers: { default: fixedBox(NAME) },
  });
  const file = await merge(template, { Name: LONG_NAME });
  expect(sizesIn(file, "word/header-default.xml")).toEqual([10, 10]);
  expect(partText(file, BODY)).not.toContain("<?box");
  expect(await officeFaults(file, "docx")).toEqual([]);
});

test("a box in a footnote shrinks, or stops the record", async () => {
  const template = docx(paragraph(footnoteMark(1)), {
    footnotes: [fixedBox(NAME).replace(/^<w:p>|<\/w:p>$/g, "")],
  });
  const file = await merge(template, { Name: LONG_NAME });
  expect(sizesIn(file, "word/footnotes.xml")).toEqual([10, 10]);
  expect(partText(file, "word/footnotes.xml")).not.toContain("<?box");
  await expect(merge(template, { Name: LONG_NAME.repeat(9) })).rejects.toThrow('"Name" does not fit');
});

test.each([
  ["a box that resizes", fixedBox(NAME, { fit: "<a:spAutoFit/>" })],
  ["a VML box that resizes", paragraph(`<w:r>${vmlBox(NAME, { style: "mso-fit-shape-to-text:t" })}</w:r>`)],
  ["a frame of a least height", sized("{{Name}}", 20, { properties: frameOf(200, 30, "atLeast") })],
  ["an ordinary row", table([[NAME]])],
])("%s grows instead", async (_, body) => {
  expect(new Set(await sizes(body))).toEqual(new Set([20]));
});

test.each([
  ["is lower than its one line", fixedBox(NAME, { height: 18 })],
  ["ends in empty paragraphs", fixedBox([NAME, "", "", ""])],
  ["has too much text of its own", fixedBox([NAME, sized(LONG_NAME.repeat(9), 20)])],
  ["shows no value for this record", fixedBox(sized(`{{#if Name}}${"x ".repeat(900)}{{/if}}`, 20))],
])("a box that %s is left as its author made it", async (_, body) => {
  expect(new Set(await sizes(body, "Ada"))).toEqual(new Set([20]));
});

test("in a box that is lower than its line, a long name shrinks to one line", async () => {
  expect(await sizes(fixedBox(NAME, { width: 400, height: 18 }))).toEqual([12, 12]);
});

test("each copy of a repeated row is fitted alone, and small print stays readable", async () => {
  const rows = withExactRows(table([[sized("{{#each Name}}{{n}}", 20), "{{/each}}"]]), 30);
  expect(await sizes([rows, ""], [{ n: "Ada" }, { n: LONG_NAME }])).toEqual([20, 8]);
  expect(await sizes(fixedBox([NAME, sized("Small", 8), sized("Tiny", 5)], { height: 50 }))).toEqual([
    10, 7, 5, 10, 7, 5,
  ]);
});

test("the error names the value that is too long, and not its neighbour", async () => {
  const template = docx(["{{Note}}", fixedBox(["{{Name}}", "{{Note}}"])]);
  await expect(merge(template, { Name: "Ada", Note: LONG_NAME.repeat(9) })).rejects.toThrow(
    /text box.*"Note" does not fit/,
  );
});

test("a picture shrinks to its row or cell, and a row too low for any grows", async () => {
  const code = table([["{{Embed QRCODE, Name}}"]]);
  const file = await merge(docx([withExactRows(code, 60), "", withExactRows(code, 14), "", code, ""]), {
    Name: "a",
  });
  expect(pictureWidths(file)).toEqual([59, 99, 105]);
  expect(all(partText(file, BODY), /w:hRule="(\w+)/)).toEqual(["exact", "atLeast"]);
  await expect(sizes(fixedBox("{{Embed QRCODE, Name}}", { height: 25 }))).rejects.toThrow(
    /picture for "Name" does not fit/,
  );
});

describe("beside a floating picture", () => {
  const TEXT = "Ada King of Lovelace and Ockham in Surrey END";
  const logo = (place = {}, size = {}) =>
    floating(picture("logo", { width: 45, height: 40, ...size }), place);
  const beside = (drawing: string, properties = "") =>
    sized("{{Name}}", 14, { properties }).replace("<w:r>", `${drawing}$&`);
  const inRow = (drawing: string) => withExactRows(table([[beside(drawing)]]), 70);
  const sizeIn = async (body: string, Name = TEXT) =>
    sizesIn(
      await merge(docx([body, ""], { pictures: { logo: blackAndWhitePng(8, 1, () => true) } }), { Name }),
    )[0];
  const VML =
    '<w:r><w:pict><v:rect style="position:absolute;margin-left:0;margin-top:0;width:45pt;height:40pt">' +
    '<w10:wrap xmlns:w10="urn:schemas-microsoft-com:office:word" type="square"/></v:rect></w:pict></w:r>';

  test.each([
    ["on its left", inRow(logo()), 10],
    ["on its right", inRow(logo({ x: "right" })), 10],
    ["above it", inRow(logo({ wrap: "TopAndBottom" }, { height: 20 })), 10],
    ["from a .doc file", inRow(VML), 10],
    ["in a text box", fixedBox(beside(logo({}, { height: 50 })), { width: 160, height: 60 }), 11],
    ["in a frame", beside(logo({}, { width: 70 }), frameOf(160, 40)), 9],
    ["that it does not flow around", inRow(logo({ wrap: "None" })), 14],
    ["that a frame only anchors", beside(logo({ fromY: "page" }, { width: 70 }), frameOf(160, 40)), 13],
  ])("text has the room that is left by one %s", async (_, body, expected) => {
    expect([await sizeIn(body), await sizeIn(body, "Ada")]).toEqual([expected, 14]);
  });

  test("a table in a box loses room to a picture in its cell, and to one above it", async () => {
    const nested = (cell: string, before = "") =>
      fixedBox(
        before + table([[cell]]).replace(/(<w:(?:gridCol|tcW|tblW)[^>]*w:w=")\d+/g, "$13000") + paragraph(""),
        { width: 170, height: 80 },
      );
    const above = (wrap: string) => nested(beside(""), paragraph(logo({ wrap })));

    expect(await sizeIn(nested(beside(logo({}, { width: 80, height: 70 }))))).toBeLessThan(
      await sizeIn(nested(beside(""))),
    );
    expect(await sizeIn(above("Square"))).toBeLessThan(await sizeIn(above("None")));
  });

  test("a value that has no room left is an error", async () => {
    await expect(sizeIn(inRow(logo({}, { width: 70, height: 65 })))).rejects.toThrow('"Name" does not fit');
  });
});

test("no font is read for a value that plainly fits", async () => {
  const fail = () => Promise.reject(new Error("A font was asked for."));
  const template = await Template.read(docx(["{{Note}}", fixedBox(NAME)]), "docx", {
    measuredIn: { filesOf: fail, fallbackFor: fail },
  });
  await template.render({ Name: "Ada", Note: LONG_NAME });
  await expect(template.render({ Name: LONG_NAME, Note: "" })).rejects.toThrow("A font was asked for.");
});

test("a huge value is refused without being shaped", async () => {
  const fail = () => Promise.reject(new Error("A font was asked for."));
  const template = await Template.read(docx(fixedBox(NAME)), "docx", {
    measuredIn: { filesOf: fail, fallbackFor: fail },
  });
  await expect(template.render({ Name: "x".repeat(1e6) })).rejects.toThrow(/"Name" does not fit/);
});

test("WordArt takes any value that stays readable in its shape", async () => {
  const art = docx(
    '<w:p><w:r><w:pict xmlns:v="urn:schemas-microsoft-com:vml"><v:shape type="#_x0000_t136" style="width:300pt;height:40pt"><v:textpath string="{{Name}}"/></v:shape></w:pict></w:r></w:p>',
  );
  const template = await compileTemplate(art);

  await expect(template.render({ Name: "Maria de los Angeles Fernandez-Villaverde" })).resolves.toBeDefined();
  await expect(template.render({ Name: "long words ".repeat(20) })).rejects.toThrow(
    /"Name" does not fit its WordArt/,
  );
});
