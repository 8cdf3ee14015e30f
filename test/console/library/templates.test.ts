import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { PDFDocument } from "@cantoo/pdf-lib";
import { strFromU8, unzipSync } from "fflate";
import sharp from "sharp";
import { describe, expect, test, vi } from "vitest";
import { examine } from "../../../app/api/copies.ts";
import { deployTemplate } from "../../../app/api/deploy.ts";
import { formFields } from "../../../app/console/library/fields.ts";
import { dataOf } from "../../../console/src/library/answers.ts";
import { sampleRequest } from "../../../console/src/library/sample-request.ts";
import { MEDIA_TYPES } from "../../../engine/formats/index.ts";
import { tabNamesOf } from "../../../engine/formats/xlsx/operations/index.ts";
import { OPEN_FONTS } from "../../../infra/open-fonts.ts";
import { withDeployPorts } from "../../../infra/runtimes/deploying.ts";
import { describeProblem } from "../../../schemas/problem.ts";
import { docx, linesOf, paragraph, picture, table } from "../../support/docx.ts";
import { googleProject } from "../../support/google-project.ts";
import { project } from "../../support/project.ts";
import { xlsx } from "../../support/xlsx.ts";
import { served } from "../support/served.ts";
import { fileOf, letter, order, pdfConverter, text } from "./support.ts";

const OWNER = "ada@example.org";

async function library(variables = {}, options = {}) {
  const p = project();
  const env = { PAPERLINE_ACCOUNT: OWNER, PAPERLINE_CONFIG_DIR: p.path("config"), ...variables };
  const { url, call } = await served(p, { env, ...options });
  const post = (secret: string, body: string) =>
    fetch(`${url}/v1/pdf`, { method: "POST", headers: { api_key: secret }, body });
  /** The document's text, or the error's code. */
  async function request(secret: string, template_id: string, data: object[] = []) {
    const answer: any = await (
      await post(secret, JSON.stringify({ template_id, data, format: "docx", base64: true }))
    ).json();
    return answer.code ?? linesOf(Buffer.from(answer.base64[0], "base64")).join();
  }
  return { ...p, url, call, post, request };
}

describe("a template", () => {
  test("reaches the API only when deployed, and stays frozen until deployed again", async () => {
    const { call, request } = await library();
    const { secret } = await call("createApiKey", { name: "Shop", limits: {} });
    const { id } = await call("addLibraryTemplate", letter("Dear {{Name}}"));
    const ask = () => request(secret, "letter", [text("Name", "Ada")]);
    expect(await ask()).toBe("TEMPLATE_NOT_DEPLOYED");

    await call("deployLibraryTemplate", { id });
    await call("replaceLibraryTemplate", { id, ...letter("Hello {{Name}}") });
    expect(await ask()).toBe("Dear Ada");
    expect(await call("readLibraryTemplate", { id })).toMatchObject({ hasChanged: true });
    expect(linesOf(await call("makeDocument", order(id, [text("Name", "Bo")])))).toEqual(["Hello Bo"]);

    await call("deployLibraryTemplate", { id });
    expect(await ask()).toBe("Hello Ada");
    expect(await call("readLibraryTemplate", { id })).toMatchObject({ hasChanged: false });

    await call("deleteLibraryTemplate", { id });
    expect(await ask()).toBe("TEMPLATE_NOT_DEPLOYED");
    await expect(call("makeDocument", order(id))).rejects.toThrow("The template is deleted.");
    await call("restoreLibraryTemplate", { id });
    expect(await ask()).toBe("Hello Ada");
    const { entries } = await call("listMadeDocuments", { id });
    expect(entries.map(({ by }) => by).sort()).toEqual([OWNER, "key Shop", "key Shop", "key Shop"]);
  });

  test("from the command line is in the library, and an upload of its name does not replace it", async () => {
    const { call, dir } = await library();
    const source = { name: "old.docx", bytes: docx("Old") };
    await withDeployPorts({ dir }, OWNER, (ports) => deployTemplate(ports, OWNER, "letter", source));

    await call("addLibraryTemplate", letter("New"));

    const { templates } = await call("listLibrary");
    expect(templates.map(({ title, name, deployedAt }) => [title, name, !!deployedAt])).toEqual([
      ["Letter", "letter-2", false],
      ["old", "letter", true],
    ]);
  });

  test.each([
    [letter("{{#if A}}"), /Letter\.docx.*#if A/],
    [{ file: fileOf("notes.docx", Buffer.from("text")) }, /^notes\.docx/],
  ])("that cannot be filled is refused", async (input, message) => {
    const { call } = await library();

    await expect(call("addLibraryTemplate", input)).rejects.toThrow(message);
    expect((await call("listLibrary")).templates).toEqual([]);
  });

  test.each([
    ["{{Fee | mony}}", 1],
    ['{{Fee | mony: "EUR" | upcase}}', 1],
    ["{{Fee | round | mony}}", 1],
    ["{{#if Fee | mony > 3}}x{{/if}}", 1],
    ["{{Embed QRCODE, Fee | mony}}", 1],
    ["{{Fee | round}}", 0],
    ["{{[Fee | mony]}}", 0],
  ])("with %s deploys with %i warnings", async (tag, count) => {
    const { call } = await library();

    const { warnings } = await call("deployLibraryTemplate", await call("addLibraryTemplate", letter(tag)));

    expect(warnings.map(describeProblem)).toEqual(
      Array(count).fill(expect.stringContaining('uses "mony", which is no filter. The nearest is "money".')),
    );
  });

  test("has its first page as a thumbnail, converted once for each content", async () => {
    const converter = pdfConverter();
    const { call } = await library({}, { converter });
    const { id } = await call("addLibraryTemplate", letter("One"));

    await call("templateThumbnail", { id });
    expect((await PDFDocument.load(await call("templateThumbnail", { id }))).getPageCount()).toBe(1);
    expect(converter.conversions).toBe(1);

    await call("replaceLibraryTemplate", { id, ...letter("Two") });
    await call("templateThumbnail", { id });
    expect(converter.conversions).toBe(2);
  });

  test("has a request to copy that survives a shell, and that the API takes", async () => {
    const { call, post, url } = await library({}, { converter: pdfConverter() });
    const { id } = await call(
      "addLibraryTemplate",
      letter("{{Parent's $HOME}} {{Due | date}} {{A | minus: [B]}} {{x}}y{{/x}}", table([["{{item.name}}"]])),
    );
    await call("deployLibraryTemplate", { id });
    const { secret } = await call("createApiKey", { name: "", limits: {} });
    const command = sampleRequest(url, (await call("readLibraryTemplate", { id })).sampleBody);

    const body = execFileSync("sh", ["-c", `curl() { shift 6; printf %s "$1"; }; ${command}`]).toString();

    expect(JSON.parse(body).data[0].key).toBe("Parent's $HOME");
    expect((await post(secret, body)).status).toBe(200);
  });
});

describe("the sample request", () => {
  /** What the converter is given for the request as it is shown. */
  async function sampleOf(path: string) {
    const converter = { ...pdfConverter(), fonts: OPEN_FONTS };
    const toPdf = vi.spyOn(converter, "toPdf").mockImplementation(() => pdfConverter().toPdf(docx("A")));
    const { call, post } = await library({}, { converter });
    const file = fileOf(path, readFileSync(new URL(`../../../examples/${path}`, import.meta.url)));
    const { id } = await call("addLibraryTemplate", { file });
    await call("deployLibraryTemplate", { id });
    await call("replaceLibraryTemplate", { id, ...letter("{{Undeployed}}") });
    const { secret } = await call("createApiKey", { name: "", limits: {} });
    const { sampleBody } = await call("readLibraryTemplate", { id });
    const answer = await post(secret, sampleBody);
    expect(answer.status, await answer.text()).toBe(200);
    expect(sampleBody).not.toContain("Undeployed");
    return { body: JSON.parse(sampleBody), merged: toPdf.mock.calls[0]?.[0] as Uint8Array };
  }

  test("of a workbook has numbers for its formulas, and the sheet's own margins", async () => {
    const { body, merged } = await sampleOf("quote/quote.xlsx");
    const marginsIn = (bytes: Uint8Array) =>
      ["left", "right", "top", "bottom"].map(
        (side) =>
          new RegExp(`<pageMargins[^>]* ${side}="(.*?)"`).exec(
            strFromU8(unzipSync(bytes)["xl/worksheets/sheet1.xml"]),
          )?.[1],
      );

    expect(body.data.find(({ key }) => key === "item").value).toMatchObject([{ Qty: 1, "Unit price": 1 }]);
    expect(marginsIn(merged).map(Number)).toEqual(
      marginsIn(readFileSync(new URL("../../../examples/quote/quote.xlsx", import.meta.url))).map(Number),
    );
    expect((await examine("made.xlsx", merged)).uses.filter(({ mayBeCaption }) => !mayBeCaption)).toEqual([]);
  });

  test("of an invoice adds up", async () => {
    const text = linesOf((await sampleOf("invoice/invoice.docx")).merged).join("\n");

    expect(text).toMatch(/\|1\|.1\.00\|.1\.00\|/);
    expect(text).not.toContain("{{");
  });

  test("of a PDF form chooses among its options", async () => {
    const { body } = await sampleOf("parking-permit/application.pdf");

    expect(body.data.find(({ key }) => key === "Zone").value).toMatch(/^(?!Zone)\w\w/);
  });
});

describe("a document by hand", () => {
  const row = (cells: object) => ({ key: 0, cells: new Map(Object.entries(cells)) });

  test("asks for what is only summed or joined, marks what sums need, and previews for nothing", async () => {
    const converter = pdfConverter();
    const toPdf = vi.spyOn(converter, "toPdf");
    const { call } = await library({ PAPERLINE_PLANS: "1" }, { converter });
    const { id } = await call(
      "addLibraryTemplate",
      letter(
        table([["{{item.name}}"]]),
        '{{item | sum: "net" | plus: Fee}} {{extra | sum: "cost"}} {{Tags | join: "/"}}',
        "{{Tip | default: 0 | plus: 1}}{{#if Off > 0}}{{Off | times: 2}}{{/if}}",
      ),
    );
    const { fields } = await call("readLibraryTemplate", { id });
    const shown = ({ name, kind, isNeeded, columns }) =>
      [`${name}${isNeeded ? "*" : ""}:${kind}`, ...columns.map(shown)].join(" ");
    expect(fields.map(shown)).toEqual([
      "item:table name:text net*:number",
      "Fee*:number",
      "extra:table cost*:number",
      "Tags:list",
      "Tip:text",
      "Off:number",
    ]);
    const answers = { item: [row({ name: "Tea", net: "2,5" }), row({ net: "4" })], Fee: "1", Tags: "a\nb" };
    const data = await dataOf(fields, new Map(Object.entries(answers)), "de-DE");
    const before = await call("myAccount");

    await call("previewFilling", { id, data, locale: "de-DE" });

    expect(linesOf(toPdf.mock.calls[0][0]).join("\n")).toContain("7,5 0 a/b");
    expect((await call("listMadeDocuments", { id })).entries).toEqual([]);
    expect(await call("myAccount")).toEqual(before);
    await call("makeDocument", order(id, data, { locale: "de-DE" }));
    expect(await call("myAccount")).not.toEqual(before);
  });

  test("has every kind of field filled", async () => {
    const { call } = await library();
    const { id } = await call(
      "addLibraryTemplate",
      letter(
        "{{Name}} {{name}} of {{client.Town}}{{Blank}}",
        "A{{offer}} offer{{/offer}}{{#if Paid}} paid{{/if}}",
        table([["{{item._index}}", "{{item.name}}", '{{item.price | money: "EUR"}}']]),
        "{{#each guest}}{{first}} for {{Name}};{{/each}}",
        "{{#each extra}}({{this}}){{/each}}",
      ),
    );
    const { fields } = await call("readLibraryTemplate", { id });
    expect(
      fields.map(({ name, kind, columns }) => [name, kind, ...columns.map((one) => one.name)].join(" ")),
    ).toEqual([
      "Name text",
      "client.Town text",
      "Blank text",
      "offer section",
      "Paid condition",
      "item table name price",
      "guest table first",
      "extra list",
    ]);
    const answers = {
      ...{ Name: "Ada", "client.Town": "York", offer: false, Paid: "yes", extra: "bed\n\n tea, hot " },
      item: [row({ name: "Tea", price: "4.5" }), row({}), row({ name: "Jam", price: "6" })],
      guest: [row({ first: "Bo" })],
    };

    const made = await call(
      "makeDocument",
      order(id, await dataOf(fields, new Map(Object.entries(answers)), "en-US")),
    );

    expect(linesOf(made).join("\n")).toBe(
      "Ada Ada of York\nA paid\n|1|Tea|€4.50|\n|2|Jam|€6.00|\nBo for Ada;\n(bed)\n(tea, hot)",
    );
  });

  test.each([
    "certificate/certificate.pptx",
    "invoice/invoice.docx",
    "offer-letter/offer.docx",
    "quote/quote.xlsx",
  ])("leaves no tag in %s", async (path) => {
    const { call } = await library();
    const file = fileOf(path, readFileSync(new URL(`../../../examples/${path}`, import.meta.url)));
    const { id } = await call("addLibraryTemplate", { file });
    const { fields } = await call("readLibraryTemplate", { id });

    const made = await call(
      "makeDocument",
      order(
        id,
        await dataOf(fields, new Map(Object.entries({ Discount: "0", Date: "2027-03-01" })), "en-US"),
      ),
    );

    expect(fields.length).toBeGreaterThan(1);
    expect((await examine(path, made)).uses.filter(({ mayBeCaption }) => !mayBeCaption)).toEqual([]);
  });

  test("keeps a logo whose alt text only reads like a field, and drops an unused placeholder", async () => {
    const { call } = await library();
    const red = await sharp({ create: { width: 2, height: 2, channels: 3, background: "red" } })
      .png()
      .toBuffer();
    const pictures = ["Logo", "{{Photo}}"].map((alt, id) => paragraph(picture("red", { alt, id })));
    const { id } = await call("addLibraryTemplate", {
      file: fileOf("A.docx", docx(pictures, { pictures: { red } })),
    });
    const { fields } = await call("readLibraryTemplate", { id });

    const made = await call("makeDocument", order(id, await dataOf(fields, new Map(), "en-US")));

    expect(fields.map(({ kind }) => kind)).toEqual(["replacement", "image"]);
    expect((await examine("A.docx", made)).uses.map(({ name }) => name)).toEqual(["Logo"]);
  });

  test("keeps all of a workbook's tabs", async () => {
    const { call } = await library();
    const book = xlsx([
      { name: "One", rows: [["{{A}}"]] },
      { name: "Two", rows: [["b"]] },
    ]);
    const { id } = await call("addLibraryTemplate", { file: fileOf("Book.xlsx", book) });

    expect(tabNamesOf(await call("makeDocument", order(id, [text("A", "a")])))).toEqual(["One", "Two"]);
  });

  test("counts against the plan unless it fails, is logged, and can be had again", async () => {
    const { call, log, url } = await library({ PAPERLINE_PLANS: "1" });
    const { id } = await call("addLibraryTemplate", letter("{{Fee | round}}"));
    const make = (fee: string) => call("makeDocument", order(id, [text("Fee", fee)], { origin: url }));

    await expect(make("much")).rejects.toThrow("needs a number");
    for (let fee = 1; fee <= 20; fee++) await make(`${fee}`);
    await expect(make("21")).rejects.toThrow("Free limit reached (20 per day).");

    const logged = await log();
    expect(logged.map(({ status }) => status).sort()).toEqual(
      ["Error", "Skipped", ...Array(20).fill("Success")].sort(),
    );
    const success = logged.find(({ status }) => status === "Success");
    expect(success).toMatchObject({ workflow: "By hand letter", origin: OWNER });
    const again = await call("downloadMadeDocument", { id, entryId: success.id, index: 0 });
    expect(Buffer.from(await (await fetch(success.files[0])).arrayBuffer())).toEqual(again);
    const first = await call("listMadeDocuments", { id });
    const second = await call("listMadeDocuments", { id, after: first.next });
    expect([first.entries.length, second.entries.length, second.next]).toEqual([20, 2, undefined]);
  });
});

test("a key keeps to its limits, shows its use, and stops when revoked", async () => {
  const { call, request } = await library();
  await call("deployLibraryTemplate", await call("addLibraryTemplate", letter("Hi")));
  await expect(call("createApiKey", { name: "", limits: { seconds: 0 } })).rejects.toThrow("out of range");
  const { id, secret } = await call("createApiKey", {
    name: "Shop",
    limits: { documents: 1 },
    until: "2999-01-31",
  });

  expect([await request(secret, "letter"), await request(secret, "letter")]).toEqual([
    "Hi",
    "QUOTA_EXCEEDED",
  ]);
  const { keys } = await call("listApiKeys");
  expect(keys).toMatchObject([{ id, used: 1, state: "Used up", endsAt: Date.UTC(2999, 1, 1) }]);
  expect(keys[0]).not.toHaveProperty("hash");

  await call("revokeApiKey", { id });
  expect(await request(secret, "letter")).toBe("API_KEY_INVALID");
});

describe("a followed folder", () => {
  async function following() {
    const p = await googleProject("form");
    const { drive } = p.google;
    const { call } = await served(p);
    const folder = drive.addFolder({ name: "Templates" });
    const add = (name: string, parent = folder, lines = "{{Name}}") =>
      drive.addGoogleFile({ name, parent, content: docx(lines) });
    await call("followFolder", { folderId: folder.id });
    async function look() {
      const { problems } = await call("refreshLibrary");
      const { templates } = await call("listLibrary");
      return { problems, ...Object.fromEntries(templates.map((one) => [one.title, one])) };
    }
    return { ...p, drive, call, folder, add, look };
  }

  test("shows what was added, edited, moved, trashed and deleted there", async () => {
    const { drive, call, folder, add, look, outFolder } = await following();
    const [edited, moved, trashed, lost] = ["Edited", "Moved", "Trashed", "Lost"].map((name) => add(name));
    add("Faulty", drive.addFolder({ name: "Inner", parent: folder }), "{{#if A}}");
    drive.addFile({ name: "photo.png", parent: folder });
    const before = await look();
    expect(Object.keys(before)).toEqual(["problems", "Edited", "Faulty", "Lost", "Moved", "Trashed"]);
    expect((await call("readLibraryTemplate", { id: before.Faulty.id })).problems).toHaveLength(1);
    await expect(call("deployLibraryTemplate", { id: before.Faulty.id })).rejects.toThrow("#if A");
    await call("deployLibraryTemplate", { id: before.Edited.id });
    expect((await look()).Edited.hasChanged).toBe(false);

    drive.edit(edited, docx("{{Town}}"));
    moved.parent = outFolder.id;
    drive.trash(trashed);
    drive.remove(lost);

    expect(await look()).toMatchObject({
      problems: [],
      Edited: { hasChanged: true },
      Moved: { fate: "moved" },
      Trashed: { fate: "trashed" },
      Lost: { fate: "lost" },
    });
    expect(linesOf(await call("makeDocument", order(before.Lost.id, [text("Name", "Ada")])))).toEqual([
      "Ada",
    ]);

    moved.parent = folder.id;
    trashed.trashed = false;
    await call("deleteLibraryTemplate", { id: before.Edited.id });
    const after = await look();
    expect([after.Moved.fate, after.Trashed.fate]).toEqual([undefined, undefined]);
    expect((await call("listLibrary")).templates.filter(({ removedAt }) => !removedAt)).toHaveLength(4);
  });

  test("follows renames and shortcuts, passes over lock files, and marks a template while it is broken", async () => {
    const { drive, call, folder, add, look, outFolder } = await following();
    const word = (name: string) =>
      drive.addFile({ name, parent: folder, content: docx("{{Name}}"), mimeType: MEDIA_TYPES.docx });
    const letter = word("Letter.docx");
    word("~$Letter.docx");
    const broken = add("Broken", folder, "{{#if A}}");
    const other = drive.addFolder({ name: "Other" });
    const [far, gone] = [add("Far", outFolder), add("Gone", outFolder)];
    add("Deep", other);
    for (const target of [far, far, gone, other, folder, letter])
      drive.addShortcut({ name: "Shortcut", parent: folder, target });
    drive.trash(gone);
    const before = await look();
    expect(Object.keys(before)).toEqual(["problems", "Broken", "Deep", "Far", "Letter"]);
    expect((await call("listLibrary")).templates).toHaveLength(4);
    expect([before.Broken.isBroken, before.Letter.isBroken]).toEqual([true, undefined]);
    await call("deployLibraryTemplate", { id: before.Letter.id });

    // A rename leaves a binary file's checksum as it is.
    letter.name = "Welcome.docx";
    folder.name = "Letters";
    drive.edit(broken, docx("{{A}}"));
    const after = await look();

    expect(after.Welcome).toMatchObject({ id: before.Letter.id, name: "letter", hasChanged: false });
    expect([after.Broken.isBroken, after.Far.fate]).toEqual([undefined, undefined]);
    expect((await call("listLibrary")).folder.name).toBe("Letters");
  });

  test("is taken in by turns, and each file once however many pages ask", async () => {
    const { call, add } = await following();
    for (let count = 0; count < 11; count++) add("Same");

    expect(await call("refreshLibrary")).toMatchObject({ hasMore: true });
    await Promise.all([call("refreshLibrary"), call("refreshLibrary")]);

    expect((await call("listLibrary")).templates).toHaveLength(11);
  });

  test("that is trashed says so", async () => {
    const { drive, folder, add, look } = await following();
    add("Letter");
    await look();

    drive.trash(folder);

    expect(await look()).toMatchObject({
      problems: [{ cause: `"Templates" is in Drive's trash.` }],
      Letter: { fate: "trashed" },
    });
  });
});

test("a workbook's cells say which of its fields are numbers and dates", async () => {
  const cells = [
    { value: "{{Due}}", format: "d mmm" },
    { value: "{{Fee}}", format: "0.00" },
    { value: "Ref {{Id}}", format: "0" },
  ];

  const { uses } = await examine("offer.xlsx", xlsx([cells]));

  expect(formFields(uses).map(({ kind }) => kind)).toEqual(["date", "number", "text"]);
});
