import { execFileSync } from "node:child_process";
import sharp from "sharp";
import { afterAll, describe, expect, test } from "vitest";
import { libreOfficeConverter } from "../../../infra/local/libreoffice/index.ts";
import { download, service, text } from "../../support/api.ts";
import { docx, paragraph, picture, table } from "../../support/docx.ts";
import { webServer } from "../../support/loopback.ts";
import { png } from "../../support/office.ts";
import { needsPdf, pdfLinks, pdfPages, pdfPictures, pdfText } from "../../support/pdf.ts";
import { pptx, title } from "../../support/pptx.ts";
import { cellsOf, sheetXml, xlsx } from "../../support/xlsx.ts";

const converter = libreOfficeConverter({ workers: 1 });
afterAll(() => converter.close());

const pdfinfo = (pdf, ...flags) => execFileSync("pdfinfo", [...flags, "-"], { input: pdf, encoding: "utf8" });
const infoOf = (pdf) =>
  Object.fromEntries(
    [...pdfinfo(pdf, "-isodates").matchAll(/^([^:]+): *(.*)$/gm)].map((line) => line.slice(1)),
  );
const sizeOf = (pdf) =>
  infoOf(pdf)
    ["Page size"].match(/[\d.]+/g)
    .slice(0, 2)
    .map(Math.round);

async function coloursOf(pdf, page = 0) {
  const pixels = await sharp(pdfPictures(pdf, { dpi: 50 })[page])
    .removeAlpha()
    .toColourspace("srgb")
    .raw()
    .toBuffer();
  return new Set(pixels.toString("hex").match(/.{6}/g));
}

/** `/ff0000` is a red picture. */
const colourServer = () =>
  webServer(async (request, response) => response.end(await png(60, 30, `#${request.url?.slice(1)}`)));

async function made(template, body) {
  const api = await service({ converter });
  await api.deploy("own", template);
  const answer = await api.post({ template_id: "own", ...body });
  expect(answer).toMatchObject({ status: 200 });
  const pdfs = await Promise.all(answer.urls.map(download));
  return { ...answer, pdfs, pdf: pdfs[0], names: answer.urls.map((url) => url.split("/").at(-1)) };
}

describe.skipIf(!needsPdf())("a document", () => {
  test("takes text and numbers by keys in any case, and keeps a tag that has no data", async () => {
    const { pdf, names } = await made(
      docx(["Dear {{Guest_Name}},", "{{address}}", "{{nights}} nights at {{RATE}}, {{room}}"]),
      {
        data: [
          text("guest_name", "Ada & <Co>"),
          text("address", "1 Mill Lane\nKendal"),
          { key: "Nights", type: "number", value: 3 },
          { key: "rate", type: "number", value: 84.5, unknown: 1 },
          text("unused", "x"),
        ],
        watermark: true,
        size: "only for sheets",
      },
    );

    expect(pdfPages(pdf)[0].trim().split(/\n+/)).toEqual([
      "Dear Ada & <Co>,",
      "1 Mill Lane",
      "Kendal",
      "3 nights at 84.5, {{room}}",
    ]);
    expect(names).toEqual(["document.pdf"]);
    expect(infoOf(pdf)).toMatchObject({ Producer: "Paperline", Creator: "Paperline" });
  });

  test("shows each section unless it is told not to", async () => {
    const names = ["paid", "late", "terms", "thanks"];
    const { pdf } = await made(
      docx(names.flatMap((name) => [`{{${name}}}`, `On ${name}.`, `{{/${name}}}`])),
      {
        data: [
          { key: "paid", type: "section", show: true },
          { key: "LATE", type: "section", show: false },
          { key: "thanks", type: "section" },
        ],
      },
    );

    expect(pdfText(pdf)).toBe("On paid. On terms. On thanks.");
  });

  test("repeats a table's row, with pictures, rich text and links in its cells", async () => {
    const { url } = await colourServer();
    const photo = paragraph(picture("blank", { title: "plant.photo" }));
    const rows = [
      ["Plant", "Care", "Photo"],
      ["{{plant.name}}", "{{plant.care}}", photo],
      ["By {{nursery}}", "", ""],
    ];
    const value = [
      {
        name: "Fern",
        care: [{ text: "Shade", bold: true, url: "https://example.org/fern" }],
        photo: `${url}/00ff00`,
      },
      { name: "Sage", care: "Sun", photo: `${url}/0000ff` },
    ];
    const { pdf } = await made(docx([table(rows), ""], { pictures: { blank: await png(4, 2, "#ff0000") } }), {
      data: [{ key: "plant", type: "table", value }, text("nursery", "Moss")],
    });

    expect(pdfText(pdf)).toBe("Plant Care Photo Fern Shade Sage Sun By Moss");
    expect(pdfLinks(pdf)).toEqual(["https://example.org/fern"]);
    const colours = await coloursOf(pdf);
    expect(["00ff00", "0000ff", "ff0000"].map((colour) => colours.has(colour))).toEqual([true, true, false]);
  });

  test("has links from text, rich text and a picture", async () => {
    const { url } = await colourServer();
    const lines = ["{{site}}", "{{desk}}", "{{note}}", paragraph(picture("blank", { title: "button" }))];
    const note = [
      { text: "Booked", highlight: "#ffff00", size: 30, italic: true },
      { text: "\nSee the " },
      { text: "map", url: "https://example.org/map", underline: true },
    ];
    const { pdf } = await made(docx(lines, { pictures: { blank: await png(4, 2) } }), {
      data: [
        { key: "site", type: "link", value: "https://example.org/" },
        {
          key: "desk",
          type: "link",
          value: "mailto:desk@example.org",
          caption: "Write to us",
          color: "#0055FF",
        },
        { key: "note", type: "richtext", value: note },
        { key: "button", type: "image", value: `${url}/00ff00`, link: "https://example.org/pay" },
      ],
    });

    expect(pdfText(pdf)).toBe("https://example.org/ Write to us Booked See the map");
    expect(pdfLinks(pdf)).toEqual([
      "https://example.org/",
      "https://example.org/map",
      "https://example.org/pay",
      "mailto:desk@example.org",
    ]);
    expect([...(await coloursOf(pdf))]).toEqual(expect.arrayContaining(["ffff00", "00ff00"]));
  });

  test("has its name, metadata and base64, and a watermark on every slide", async () => {
    const { url } = await colourServer();
    const { pdf, names, base64 } = await made(pptx([[title("For {{name}}")], [title("Two")]]), {
      data: [text("name", "Zoë")],
      name: "award.PDF",
      base64: true,
      watermark_image_url: `${url}/0000ff`,
      watermark_opacity: 0.2,
      metadata: {
        title: "Zoë’s award (賞)",
        author: "Hill School",
        subject: "Chess",
        keywords: "club, 2027",
        producer: "Office",
        creator: "Portal",
        creation_date: "2027-03-01T10:30:00+01:00",
        modification_date: "2027-03-02",
      },
    });

    expect(names).toEqual(["award.pdf"]);
    expect(base64).toEqual([pdf.toString("base64")]);
    expect(pdfText(pdf)).toBe("For Zoë Two");
    expect(sizeOf(pdf)).toEqual([720, 540]);
    expect(infoOf(pdf)).toMatchObject({
      Title: "Zoë’s award (賞)",
      Author: "Hill School",
      Subject: "Chess",
      Keywords: expect.stringMatching(/^club,? 2027$/),
      Producer: "Office",
      Creator: "Portal",
      CreationDate: expect.stringContaining("2027-03-01T09:30:00"),
      ModDate: expect.stringContaining("2027-03-02T00:00:00"),
    });
    for (const page of [0, 1]) expect(await coloursOf(pdf, page)).toContain("ccccff");
  });
});

describe.skipIf(!needsPdf())("a sheet", () => {
  const book = xlsx(
    [
      {
        name: "Bill",
        rows: [["For", "?"], ["Item", 0], ["Sum", "=SUM(B2:B2)"], ["Draft"], ["Secret"], ["End"]],
      },
      { name: "Terms", rows: [["Pay in {{days}} days"]] },
    ],
    { names: { lines: "Bill!$A$2:$B$2" } },
  );

  test("may show what its template hides, and an xlsx keeps nothing hidden that is not read", async () => {
    const api = await service({ converter });
    await api.deploy(
      "own",
      xlsx({ rows: [["{{a}}"], ["Shown"], ["Secret"]], rowAttributes: { 2: 'hidden="1"', 3: 'hidden="1"' } }),
    );
    const operations = [{ type: "visibility", dimension: "row", start: 2, quantity: 1, hide: false }];

    const { urls } = await api.post({
      template_id: "own",
      format: "xlsx",
      data: [text("a", "Ada")],
      operations,
    });

    expect(cellsOf(await download(urls[0]))).toEqual({ A1: "Ada", A2: "Shown" });
  });

  test("stores the results of its formulas for previews, after its operations", async () => {
    const api = await service({ converter });
    await api.deploy("own", xlsx([[1, "=A1*2"]]));
    const operations = [{ type: "data", target: "A1", content: [[21]] }];

    const { urls } = await api.post({ template_id: "own", format: "xlsx", operations });

    expect(sheetXml(await download(urls[0]))).toContain("<f>A1*2</f><v>42</v>");
  });

  test("has its operations carried out in order, and its formulas worked out", async () => {
    const { pdf } = await made(book, {
      operations: [
        { type: "insert", dimension: "row", start: 7, quantity: 1, inherit_from: "before" },
        { type: "visibility", dimension: "row", start: 5, quantity: 1, hide: true, gid: 0 },
        { type: "remove", dimension: "row", start: 4, quantity: 1 },
        { type: "data", target: "B1", content: [["Ada"]] },
        {
          type: "data",
          target: "lines",
          repeat: true,
          content: [
            ["Tea", 3],
            ["Cake", 4.5],
          ],
        },
      ],
    });

    expect(pdfText(pdf)).toBe("For Ada Tea 3 Cake 4.5 Sum 7.5 End End");
    expect(sizeOf(pdf)).toEqual([595, 842]);
  });

  test("gives its tabs as one file, or as one each", async () => {
    const request = { gid: [1, 0], name: ["terms", "bill"], size: "Letter", portrait: false, margins: "0.5" };
    const together = await made(book, { ...request, data: [text("days", "14")] });
    const apart = await made(book, {
      ...request,
      merge: false,
      base64: true,
      metadata: { keywords: ["a", "b"] },
    });

    expect(pdfPages(together.pdf).map((page) => page.split("\n")[0])).toEqual(["Pay in 14 days", "For"]);
    expect(sizeOf(together.pdf)).toEqual([792, 612]);
    expect(apart.names).toEqual(["terms.pdf", "bill.pdf"]);
    expect(apart.pdfs.map((pdf) => pdfText(pdf).slice(0, 3))).toEqual(["Pay", "For"]);
    expect(apart.base64).toEqual(apart.pdfs.map((pdf) => pdf.toString("base64")));
    expect(infoOf(apart.pdfs[1]).Keywords).toMatch(/^a,? b$/);
  });

  test("is refused with the path of a wrong field", async () => {
    const api = await service();
    await api.deploy("book", book);
    const refusal = async (body) => (await api.post({ template_id: "book", ...body })).message;

    expect(await refusal({ size: "A9" })).toMatch(/^size: /);
    expect(await refusal({ gid: 7 })).toMatch(/^gid/);
    expect(await refusal({ operations: [{ type: "data", target: "nowhere", content: [[1]] }] })).toMatch(
      /^operations\[0]\.target: /,
    );
    expect(
      await refusal({ operations: [{ type: "insert", dimension: "row", start: 2, quantity: 1e9 }] }),
    ).toMatch(/^operations\[0]/);
  });
});
