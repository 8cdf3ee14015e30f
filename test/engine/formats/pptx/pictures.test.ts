import { describe, expect, test } from "vitest";
import { libreOfficeConverter } from "../../../../infra/local/libreoffice/index.ts";
import { needsProgram } from "../../../support/needs.ts";
import { dataUrl, officeFaults, packageFaults, partsOf, partText, png } from "../../../support/office.ts";
import { needsPdf, pdfQrCodes } from "../../../support/pdf.ts";
import {
  alternatives,
  EMU,
  group,
  link,
  paragraph,
  picture,
  placeholder,
  pptx,
  table,
  textBox,
  title,
} from "../../../support/pptx.ts";
import { all, merge, paragraphsIn, pictureFrames, slideXml } from "../../../support/slides.ts";

const square = dataUrl(await png(40, 40));
const PHOTO = "{{Embed IMAGE, Photo, width=60}}";
const FLUSH = 'lIns="0" tIns="0" rIns="0" bIns="0"';
const aligned = (how: string, text = PHOTO) => paragraph(`<a:pPr algn="${how}"/>`, text);
const frames = async (shapes: string[], data: any = { Photo: square }, deck = {}) =>
  pictureFrames(slideXml(await merge(pptx([shapes], deck), data)));

describe("a picture named by its alt text", () => {
  const old = async (shapes: string[]) => ({
    shapes,
    links: [link("old", "image", "../media/old.png")],
    parts: [{ name: "ppt/media/old.png", content: await png(8, 8) }],
  });

  test("is replaced in its box, and the old one leaves the file", async () => {
    const file = await merge(pptx([await old([picture("old", { alt: "Photo" })])]), { Photo: square });

    expect(pictureFrames(slideXml(file))).toEqual([[90, 120, 100, 100]]);
    expect(partsOf(file)).not.toHaveProperty(["ppt/media/old.png"]);
    expect(packageFaults(file)).toEqual([]);
  });

  test("keeps its proportions in a group that is stretched", async () => {
    const stretched = group(
      [picture("old", { alt: "Photo", at: [0, 0, 100, 100] })],
      [0, 0, 400, 200],
      [0, 0, 100, 100],
    );
    const file = await merge(pptx([await old([stretched])]), { Photo: square });

    expect(pictureFrames(slideXml(file))).toEqual([[25, 0, 50, 100]]);
  });

  test("is removed when the field is empty", async () => {
    const file = await merge(pptx([await old([picture("old", { alt: "{{Photo}}" })])]), { Photo: "" });

    expect(pictureFrames(slideXml(file))).toEqual([]);
  });

  test("takes the layout's box in a placeholder, filled or empty", async () => {
    const kind = 'type="pic" idx="4"';
    const filled = picture("old", { alt: "Photo" })
      .replace("<p:nvPr/>", `<p:nvPr><p:ph ${kind}/></p:nvPr>`)
      .replace(/<p:spPr>.*<\/p:spPr>/, "<p:spPr/>");
    const empty = placeholder(kind, "").replace('descr=""', 'descr="Photo"');
    const layout = [placeholder(kind, "", { at: [300, 200, 80, 120] })];
    const file = await merge(pptx([await old([filled, empty])], { layout }), { Photo: square });

    expect(pictureFrames(slideXml(file))).toEqual([
      [300, 220, 80, 80],
      [300, 220, 80, 80],
    ]);
    expect(await officeFaults(file, "pptx")).toEqual([]);
  });
});

describe("an embedded picture", () => {
  const at = [100, 100, 300, 200];

  test.each([
    { where: "at the top left of its box", shape: textBox(PHOTO, { at, body: FLUSH }), frame: [100, 100] },
    {
      where: "as the text is aligned",
      shape: textBox(aligned("r"), { at, body: `${FLUSH} anchor="b"` }),
      frame: [340, 240],
    },
    {
      where: "below the text before it",
      shape: textBox(`Scan: ${PHOTO}`, { at, body: FLUSH }),
      frame: [100, 122],
    },
    { where: "where its placeholder's master says", shape: title(PHOTO), frame: [330, 10] },
    {
      where: "where its group is moved and stretched to",
      shape: group(
        [textBox(PHOTO, { at: [10, 10, 90, 90], body: FLUSH })],
        [200, 200, 200, 300],
        [0, 0, 100, 100],
      ),
      frame: [220, 230],
    },
    {
      where: "with its rotated box",
      shape: textBox(PHOTO, { at, body: FLUSH, turn: 'rot="10800000"' }),
      frame: [340, 240],
    },
    {
      where: "on the slide, though its box overhangs",
      shape: textBox(PHOTO, { at: [700, 530, 99, 20] }),
      frame: [660, 480],
    },
    {
      where: "once for both alternatives",
      shape: alternatives(textBox(PHOTO, { at, body: FLUSH }), textBox(PHOTO)),
      frame: [100, 100],
    },
  ])("stands $where", async ({ shape, frame }) => {
    expect(await frames([shape])).toEqual([[...frame, 60, 60]]);
  });

  test("stands beside the others of its field, wrapping in a box that has room", async () => {
    const three = async (box: number[]) =>
      (await frames([textBox(PHOTO, { at: box, body: FLUSH })], { Photo: [square, square, square] })).map(
        (one) => one.slice(0, 2),
      );

    expect(await three([0, 0, 130, 20])).toEqual([
      [0, 0],
      [66, 0],
      [132, 0],
    ]);
    expect(await three([0, 0, 130, 200])).toEqual([
      [0, 0],
      [66, 0],
      [0, 66],
    ]);
  });

  test("shrinks only to fit the slide", async () => {
    expect(await frames([textBox("{{Embed IMAGE, Photo, width=2000}}")])).toEqual([[47, 0, 540, 540]]);
  });

  test("leaves the text of its box when the field is empty", async () => {
    const xml = slideXml(await merge(pptx([[textBox(`A${PHOTO}B`)]]), { Photo: "" }));

    expect([paragraphsIn(xml), pictureFrames(xml)]).toEqual([["AB"], []]);
  });

  test("stays on its repeated row, which grows to hold it, and is stored once", async () => {
    const rows = [
      ["Name", "Photo"],
      ["{{item.name}}", "{{Embed IMAGE, item.photo, width=60}}"],
    ];
    const item = [
      { name: "A", photo: square },
      { name: "B", photo: "" },
      { name: "C", photo: square },
    ];
    const file = await merge(pptx([{ shapes: [table(rows)], notes: [`Show ${PHOTO} now`] }]), {
      item,
      Photo: square,
    });
    const xml = slideXml(file);

    expect(pictureFrames(xml)).toEqual([
      [207, 154, 60, 60],
      [207, 251, 60, 60],
    ]);
    expect(all(xml, /<a:tr h="(\d+)/).map((height) => Math.round(Number(height) / EMU))).toEqual([
      30, 67, 30, 67,
    ]);
    expect(pictureFrames(partText(file, "ppt/notesSlides/notesSlide1.xml"))).toHaveLength(1);
    expect(Object.keys(partsOf(file)).filter((name) => name.includes("media/"))).toHaveLength(1);
    expect(await officeFaults(file, "pptx")).toEqual([]);
  });

  test.skipIf(!needsPdf() || !needsProgram("zbarimg"))("can be scanned on each copy of a slide", async () => {
    const slide = [
      title("{{#each code}}"),
      textBox(aligned("ctr", "{{Embed QRCODE, code}}")),
      textBox("{{/each}}"),
    ];
    const file = await merge(pptx([slide]), { code: ["first", "second"] });
    const converter = libreOfficeConverter({ workers: 1 });
    const { pdf } = await converter.toPdf(file, "pptx").finally(() => converter.close());

    expect(pdfQrCodes(pdf)).toEqual(["first", "second"]);
  });
});
