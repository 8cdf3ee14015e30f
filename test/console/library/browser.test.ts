import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { docx, linesOf, table } from "../../support/docx.ts";
import { googleProject } from "../../support/google-project.ts";
import { project } from "../../support/project.ts";
import { expectUsable, needsChromium, useBrowser } from "../support/browser.ts";
import { served } from "../support/served.ts";
import { fileOf, pdfConverter } from "./support.ts";

const INVOICE = docx([
  "Invoice for {{Customer}}",
  "{{Embed IMAGE, Logo}}",
  table([["{{item.name}}", '{{item.price | money: "EUR"}}']]),
  "{{Discount}}Less a tenth{{/Discount}}",
]);

/** Its first half is answered before the second lands. */
async function slowDoubleClick(page, button, answer: () => Promise<unknown>) {
  await Promise.all([answer(), button.click()]);
  await button.hover();
  await button.and(page.locator(":enabled")).waitFor();
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
}

describe.skipIf(!needsChromium())("the library in a browser", () => {
  const { open, assets } = useBrowser();

  test("Fill in reads what is typed as she writes it, previews it, keeps it, and makes one document", async () => {
    const { url, call } = await served(await googleProject("form"), {
      assets: assets(),
      converter: pdfConverter(),
    });
    const offer = docx([
      '{{Net | plus: Fee | money: "EUR"}}',
      '{{Due | date: "%-d %B %Y"}}',
      '{{Start | date: "%-d %B, %H:%M"}}',
      '{{Guests | join: " and "}}',
    ]);
    const { id } = await call("addLibraryTemplate", { file: fileOf("Offer.docx", offer) });
    const made = async () => (await call("listMadeDocuments", { id })).entries.length;
    const page = await open(`${url}/templates/${id}`, { locale: "en-US" });
    const make = page.getByRole("button", { name: "Make document" });
    await page.getByLabel("Net").fill("1.200 €");
    await page.getByText("Still needed: Fee.").waitFor();
    expect(await page.getByLabel("Fee").getAttribute("aria-required")).toBe("true");
    await page.getByLabel("Fee").fill("1.340,50");
    await page.getByLabel("Due").fill("2027-03-01");
    await page.getByLabel("Start", { exact: true }).fill("01/03/2027 09:15");
    await page.getByLabel("Guests").fill("Ada\nBo");
    await page.getByText("Word", { exact: true }).click();
    await page.getByText(/would be read as 1.2, but 1.340,50/).waitFor();
    await page.getByLabel("Numbers and dates").selectOption("de-DE");
    await page.getByText("Read as 1200").waitFor();
    await page.getByAltText("Preview, page 1").waitFor();
    await expectUsable(page, "template-typed");
    expect(await made()).toBe(0);

    await page.getByRole("tab", { name: "Documents" }).click();
    await page.getByRole("link", { name: "All templates" }).click();
    await page.getByRole("button", { name: "Keep editing" }).click();
    await page.getByRole("tab", { name: "Fill in" }).click();

    // The server's reply is lost, and she presses again.
    await page.route("**/makeDocument", (route) => route.fetch().then(() => route.abort()), { times: 1 });
    await make.click();
    await page.getByText("Paperline cannot be reached.").waitFor();
    await page.getByLabel("File name").click();
    const [download] = await Promise.all([page.waitForEvent("download"), make.click()]);
    await page.getByText("That had gone through already").waitFor();
    expect(await made()).toBe(1);
    expect(linesOf(readFileSync(await download.path()))).toEqual([
      "2.540,50\u00a0€",
      "1 März 2027",
      "1 März, 09:15",
      "Ada and Bo",
    ]);

    // Enter is held down for longer than a document takes.
    await page.getByLabel("File name").fill("Second");
    await Promise.all([page.waitForEvent("download"), page.keyboard.down("Enter")]);
    await page.locator("button[type=submit]:enabled").waitFor();
    for (let count = 0; count < 3; count++) await page.keyboard.down("Enter");
    await page.keyboard.up("Enter");
    await page.getByLabel("File name").fill("Third");
    await slowDoubleClick(page, make, () => page.waitForEvent("download"));
    await page.getByRole("tab", { name: "Documents" }).click();
    await page.getByRole("button", { name: "Download Third.docx" }).waitFor();
    expect(await made()).toBe(3);
    await page.reload();
    expect(await page.getByLabel("Numbers and dates").inputValue()).toBe("de-DE");
  });

  test("from an example to a test mail and a copy, each once for a double click", async () => {
    const p = project();
    const env = { PAPERLINE_CONFIG_DIR: p.path("config") };
    const { url, call } = await served(p, { assets: assets(), converter: pdfConverter(), env });
    const page = await open(`${url}/workflows`);
    const button = (name: string) => page.getByRole("button", { name, exact: true });
    await page.getByText("Or begin from an example").waitFor();
    await page.evaluate("Promise.all([...document.querySelectorAll('li img')].map((one) => one.decode()))");
    expect(await page.locator("li img").count()).toBe(8);
    await expectUsable(page, "gallery");
    await page.getByRole("link", { name: "Membership letters" }).click();

    await slowDoubleClick(page, button("Send a test to me"), () => page.waitForResponse("**/sendTest"));
    await page.getByRole("link", { name: "Set up email" }).waitFor();
    await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("button", { name: /^Download .*pdf$/ }).click(),
    ]);
    await expectUsable(page, "editor-unsent-test");
    await button("Save").dblclick();
    await page.getByText("Saved. The workflow is off").waitFor();
    await page.getByRole("link", { name: "Workflows" }).click();
    // The second click lands beside the dialog that the first has opened.
    await button("Copy Members").dblclick({ delay: 60 });
    await page.getByLabel("Name of the copy").fill("Members 2028");
    await expectUsable(page, "workflow-copy");
    await button("Make the copy").dblclick();
    await page.getByRole("heading", { name: "Members 2028", level: 1 }).waitFor();

    expect((await call("listWorkflows")).map(({ name }) => name)).toEqual(["Members", "Members 2028"]);
    expect((await p.mails()).map(({ to }) => to.text)).toEqual(["owner@localhost"]);
    expect(await page.getByText(/already|cannot be reached/).count()).toBe(0);
    await page.getByRole("link", { name: "Workflows" }).click();
    await button("Copy Members 2028").waitFor();
    await expectUsable(page, "workflows-copied");
    expect(await page.locator("body").innerText()).not.toContain("@localhost");

    const file = fileOf("application.pdf", readFileSync("examples/parking-permit/application.pdf"));
    await page.goto(`${url}/templates/${(await call("addLibraryTemplate", { file })).id}`);
    expect(await page.getByRole("checkbox", { name: /electric/i }).isChecked()).toBe(false);
    await page.getByLabel(/registration/i).fill("AB12 CDE");
    await button("Make document").click();
    await page.locator("textarea[aria-invalid=true]").waitFor();
    await expectUsable(page, "template-refused");
    expect(await page.locator("body").innerText()).not.toMatch(/@localhost|vehicle\.|Place fields/);
  });

  test("from an upload to a document, a deployment, a key and a followed folder", {
    timeout: 180_000,
  }, async () => {
    const p = await googleProject("form");
    const { url } = await served(p, { assets: assets(), converter: pdfConverter() });
    const page = await open(`${url}/templates`);
    page.setDefaultTimeout(20_000);
    const press = (name: string, within = page) => within.getByRole("button", { name, exact: true }).click();
    const see = (words: string | RegExp) => page.getByText(words).first().waitFor();
    const dialog = page.getByRole("dialog");
    async function choose(button, file) {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button.click()]);
      await chooser.setFiles(file);
    }
    await see("No templates yet");
    await expectUsable(page, "templates-empty");

    const upload = {
      name: "Invoice.docx",
      mimeType: "application/octet-stream",
      buffer: Buffer.from(INVOICE),
    };
    await choose(page.getByRole("button", { name: "Upload" }), upload);
    await page.getByLabel("Customer").fill("<b>Ada</b>");
    const red = await sharp({ create: { width: 8, height: 8, channels: 3, background: "red" } })
      .png()
      .toBuffer();
    await choose(page.getByLabel("Logo"), { name: "logo.png", mimeType: "image/png", buffer: red });
    await press("Add a row");
    for (const [index, [name, price]] of [
      ["Tea", "4.5"],
      ["Jam", "6"],
    ].entries()) {
      const row = page.getByRole("group", { name: `Row ${index + 1}` });
      await row.getByLabel("name").fill(name);
      await row.getByLabel("price").fill(price);
    }
    expect(await page.getByLabel("Show Discount").isChecked()).toBe(false);
    await page.getByAltText("Preview, page 1").waitFor();
    await expectUsable(page, "template-form");

    await press("Make document");
    await page.getByAltText("Invoice.pdf, page 2").waitFor();
    await expectUsable(page, "template-made");
    await press("Close", dialog);
    await page.getByText("Word", { exact: true }).click();
    const [download] = await Promise.all([page.waitForEvent("download"), press("Make document")]);
    const made = readFileSync(await download.path());
    expect(linesOf(made).filter(Boolean)).toEqual([
      "Invoice for <b>Ada</b>",
      "[]",
      "|Tea|€4.50|",
      "|Jam|€6.00|",
    ]);
    expect(Object.keys(unzipSync(made)).filter((name) => name.endsWith(".png"))).toHaveLength(1);

    await page.getByRole("tab", { name: "Documents" }).click();
    await page.getByRole("button", { name: "Download Invoice.docx" }).waitFor();
    await expectUsable(page, "template-documents");
    await page.getByRole("tab", { name: "API" }).click();
    await press("Deploy");
    await see('"template_id": "invoice"');
    await expectUsable(page, "template-api");
    await press("Delete");
    await press("Delete", dialog);
    await press("Restore");
    await page.getByRole("button", { name: "Replace file" }).waitFor();

    await page.getByRole("navigation").getByRole("link", { name: "API keys" }).click();
    await press("New key");
    await dialog.getByLabel("Name").fill("Web shop");
    await dialog.getByLabel("Documents in all").fill("500");
    await expectUsable(page, "key-new");
    await press("Create key");
    await see(/^pl_[\w-]{43}$/);
    await expectUsable(page, "key-secret");
    await press("Done");
    await see("0 of 500 documents made");
    expect(await page.content()).not.toMatch(/pl_[\w-]{43}/);
    await expectUsable(page, "keys");
    await press("Revoke Web shop");
    await dialog.getByRole("button", { name: "Revoke", exact: true }).dblclick();
    await see("Revoked");

    const offer = p.google.drive.addGoogleFile({
      name: "Offer",
      parent: p.outFolder,
      content: docx("Dear {{Name}}"),
    });
    await page.getByRole("link", { name: "Templates" }).click();
    await press("Follow a folder");
    await press("Out", dialog);
    await press("Use this folder");
    await page.getByAltText("Offer, page 1").waitFor();
    p.google.drive.addGoogleFile({ name: "Draft", parent: p.outFolder, content: docx("{{#if A}}") });
    p.google.drive.trash(offer);
    await press("Check now");
    await see("In Drive's trash");
    await see("Has a mistake");
    await expectUsable(page, "templates");
    await press("Pick from Drive");
    await press("Letter", dialog);
    await page.getByLabel("Team").waitFor();
  });
});
