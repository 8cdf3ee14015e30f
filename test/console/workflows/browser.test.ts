import { readFileSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { parse, stringify } from "yaml";
import { libreOfficeConverter } from "../../../infra/local/libreoffice/index.ts";
import { serveLocally } from "../../../infra/runtimes/local/serve.ts";
import { docx } from "../../support/docx.ts";
import { instantConverter } from "../../support/instant-converter.ts";
import { needsPdf, pdfText } from "../../support/pdf.ts";
import { project } from "../../support/project.ts";
import { workspaceForTest } from "../../workspace/for-test.ts";
import { expectUsable, needsChromium, useBrowser } from "../support/browser.ts";
import { served } from "../support/served.ts";
import { button, PATIENCE } from "../support/steps.ts";

const JOURNEY = { timeout: 240_000 };

const input = (scope, label: string) => scope.getByLabel(label, { exact: true }).first();
const tab = (page, name: string) => page.getByRole("tab", { name }).click();
const saved = (page) => page.getByText("Saved", { exact: true }).waitFor();

async function upload(page, label: string, name: string, content: string | Uint8Array) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, label).click()]);
  await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
}

/** The text of the PDF on show, once its page has been drawn. */
async function previewed(page, fileName: string) {
  await page.getByAltText(`Preview of ${fileName}, page 1`).waitFor();
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, fileName).click()]);
  return pdfText(readFileSync(await download.path()));
}

/** An edit reaches the preview only after a pause, and until then the last one has the same name. */
const expectPreview = (page, fileName: string) => expect.poll(() => previewed(page, fileName), PATIENCE);

async function yamlOf(page) {
  await tab(page, "YAML");
  const text = await page.getByRole("textbox", { name: "YAML" }).inputValue();
  await tab(page, "Set up");
  return text;
}

describe.skipIf(!needsChromium() || !needsPdf())("the workflow editor", () => {
  const browser = useBrowser();
  const converter = libreOfficeConverter();
  afterAll(() => converter.close());

  /** What `paperline serve` runs, in a folder with no workflow yet, on a clock that can skip ahead. */
  async function serving(env = {}, hooks = {}) {
    const p = project();
    const time = { ahead: 0 };
    const clock = { now: () => Date.now() + time.ahead, sleep: (ms) => pause(Math.min(ms, 500)) };
    Object.assign(p.hooks, {
      clock,
      converter,
      env: { PAPERLINE_CONFIG_DIR: p.path("config"), ...env },
      ...hooks,
    });
    const { url, call } = await served(p, { assets: browser.assets() });
    const stop = new AbortController();
    const loop = serveLocally({ ...p.hooks, onTurn() {}, signal: stop.signal });
    onTestFinished(async () => {
      stop.abort();
      await loop;
    });
    const statuses = () =>
      expect.poll(async () => (await p.log()).map(({ status }) => status).sort(), PATIENCE);
    const open = (path: string) => browser.open(url + path, { timezoneId: "Europe/Madrid" });
    return { p, url, call, time, statuses, open };
  }

  test("a form's link becomes emailed PDFs, and a failure is fixed and retried", JOURNEY, async () => {
    const google: any = await workspaceForTest({ quotas: false });
    const form = google.forms.add({
      title: "Camp",
      collectEmail: "VERIFIED",
      questions: ["Full Name", "Coach"],
    });
    const ada = { email: "ada@example.org", at: new Date(Date.now() - 86_400_000).toISOString() };
    form.submit({ "Full Name": "Ada", Coach: "coach@example.org" }, ada);
    const folder = google.drive.addFolder({ name: "Letters" });
    google.drive.addFile({ name: "Welcome.docx", parent: folder, content: docx("Welcome, {{Ful Name}}") });
    const { url, time, statuses, open } = await serving({
      PAPERLINE_ACCOUNT: "owner@example.com",
      PAPERLINE_GOOGLE_URL: google.url,
      PAPERLINE_GOOGLE_TOKEN: google.owner.token,
    });
    const sent = () => google.gmail.sent.map(({ to, cc }) => [...to, ...cc].join(" "));

    const page = await open("/workflows");
    await page.getByText("No workflows yet").waitFor();
    await expectUsable(page, "workflows-empty");
    await page.getByRole("link", { name: "New workflow" }).click();
    await input(page, "Link to a Google Form or Sheet").fill(
      `https://docs.google.com/forms/d/${form.id}/edit`,
    );
    await page.getByRole("heading", { name: "Camp" }).waitFor();
    await button(page, "Choose from Drive").click();
    await button(page, "Letters").click();
    await button(page, "Welcome.docx").waitFor();
    await expectUsable(page, "drive-picker");
    await button(page, "Welcome.docx").click();
    await button(page, "Use “Full Name”").waitFor();
    await expectUsable(page, "editor-near-miss");
    await button(page, "Use “Full Name”").click();
    await button(page, "Choose a folder").click();
    await button(page, "Letters").click();
    await button(page, "Use this folder").click();
    await input(page, "File name").fill("Letter ");
    await button(page, "Insert a field into File name").click();
    await page.getByRole("listbox").getByRole("option", { name: "Full Name" }).click();
    await expectPreview(page, "Letter Ada.pdf").toContain("Welcome, Ada");

    await button(page, "Copies and sender").click();
    await input(page, "Cc").click();
    await page.getByRole("listbox").getByRole("option", { name: "{{Coach}}" }).click();
    await input(page, "Message").fill("Dear ,");
    await input(page, "Message").press("ArrowLeft");
    await button(page, "Insert a field into Message").press("Enter");
    await page.getByRole("listbox").getByRole("option", { name: "Coach", exact: true }).waitFor();
    await page.keyboard.type("full");
    await page.keyboard.press("Enter");
    await input(page, "What to preview").selectOption("Email 1");
    await page.frameLocator("iframe[sandbox='']").getByText("Dear Ada,").waitFor();
    await expectUsable(page, "editor-email");
    await button(page, "Send a test to me").click();
    await expect.poll(sent, PATIENCE).toEqual(["owner@example.com"]);
    expect(google.drive.children(folder)).toHaveLength(1);

    await input(page, "Run automatically").check();
    await button(page, "Save").click();
    await button(page, "Run earlier responses").click();
    await button(page, "Run 1 response").waitFor();
    await expectUsable(page, "backfill");
    await button(page, "Run 1 response").click();
    await statuses().toEqual(["Success"]);
    expect(parse(await yamlOf(page))).toMatchObject({
      timeZone: "Europe/Madrid",
      mappings: { "Ful Name": "Full Name" },
    });
    const editor = page.url();

    form.submit({ "Full Name": "Bo", Coach: "not sure" }, { email: "bo@example.org" });
    time.ahead += 61_000;
    await statuses().toEqual(["Error", "Success"]);
    await page.goto(`${url}/open?form=${form.id}`);
    await page.waitForURL(editor);
    await page.getByRole("button", { name: "Copies and sender" }).click();
    await input(page, "Cc").press("Backspace");
    await button(page, "Save").click();
    await saved(page);
    await page.getByRole("link", { name: "View log" }).click();
    await button(page, "Retry").click();

    await statuses().toEqual(["Success", "Success"]);
    expect(sent()).toEqual(["owner@example.com", "ada@example.org coach@example.org", "bo@example.org"]);
    expect(pdfText(google.gmail.sent[2].parsed.attachments[0].content)).toContain("Welcome, Bo");
    expect(google.drive.children(folder)).toHaveLength(3);
    expect(google.violations).toEqual([]);

    const sheet = google.sheets.add({ title: "Orders", rows: [["Name", "Email", "Status"]] });
    await page.goto(`${url}/open?sheet=${sheet.id}`);
    await page.getByRole("heading", { name: "Orders" }).waitFor();
    expect(page.url()).toBe(`${url}/workflows/new?sheet=${sheet.id}`);
  });

  test("uploaded files do the same, and no one's edits are lost unawares", JOURNEY, async () => {
    const { p, call, statuses, open } = await serving();
    const rows = "Name,Email,Fee\nAda,ada@example.org,10\nBo,bo@example.org,free\nCy,cy@example.org,5\n";

    const page = await open("/workflows/new");
    await page.getByRole("heading", { name: "New workflow" }).waitFor();
    await expectUsable(page, "editor-new");
    await upload(page, "Upload rows", "Fees.csv", rows);
    await button(page, "Make a starter").click();
    await input(page, "File name").fill("{{Name}}");
    await expectPreview(page, "Ada.pdf").toContain("ada@example.org");
    await upload(page, "Upload a template", "bill.docx", docx("{{Name}} owes {{Fee | times: 2}}"));
    await button(page, "Download bill.docx").waitFor();
    await input(page, "Response or row to preview").fill("Cy");
    await page.getByRole("listbox").getByRole("option", { name: /Cy/ }).click();
    await expectPreview(page, "Cy.pdf").toContain("Cy owes 10");

    const commented = `# Ask Finance first\n${await yamlOf(page)}`;
    await tab(page, "YAML");
    await page.getByRole("textbox", { name: "YAML" }).fill(`${commented}colour: [red`);
    await page.getByText("It is not valid YAML").first().waitFor();
    await expectUsable(page, "editor-yaml");
    await page.getByRole("textbox", { name: "YAML" }).fill(commented);
    await tab(page, "Set up");
    await button(page, "Only make it when…").click();
    await button(page, "Add a rule").click();
    await input(page, "Test").selectOption("notEquals");
    await input(page, "Value").fill("Cy");
    await button(page, "Add a rule").click();
    await button(page, "Add a group").click();
    await button(page, "Remove this rule").nth(1).click();
    await page.getByLabel("Test", { exact: true }).last().selectOption("exists");
    const folded = page.getByRole("tabpanel").locator("button[aria-expanded=false]:not([aria-haspopup])");
    while ((await folded.count()) > 0) await folded.first().dispatchEvent("click");
    await input(page, "Subject").fill("For {{Nmae}}");
    await page
      .getByRole("group", { name: "Email 1" })
      .getByText(/nearest.*"Name"/)
      .waitFor();
    await expectUsable(page, "editor-unfolded");
    await input(page, "Subject").fill("For {{Name}}");
    const text = await yamlOf(page);
    expect(text).toContain("# Ask Finance first");
    expect(parse(text).documents[0].when).toEqual({
      all: [{ field: "Name", op: "notEquals", value: "Cy" }, { any: [{ field: "Name", op: "exists" }] }],
    });

    await page.getByRole("link", { name: "Log", exact: true }).click();
    await button(page, "Keep editing").click();
    await input(page, "Run automatically").check();
    await button(page, "Save").click();
    await page.getByText("1 failing").waitFor();
    await button(page, "Switch on").click();
    await statuses().toEqual(["Error", "Skipped", "Success"]);

    await saved(page);
    const id = page.url().split("/").at(-1);
    const { revision, files, text: theirs } = await call("getWorkflow", { id });
    await call("saveWorkflow", { revision, draft: { id, files, text: theirs.replace("For {{", "To {{") } });
    await upload(page, "Upload a template", "bill.docx", docx("{{Name}} pays {{Fee}}"));
    await button(page, "Save").click();
    await page.getByRole("dialog").getByText("Email 1, subject").waitFor();
    await expectUsable(page, "editor-conflict");
    expect((await call("getWorkflow", { id })).text).toContain("To {{");
    await button(page, "Save mine over theirs").click();
    await saved(page);

    await tab(page, "People and history");
    await input(page, "Co-editor's email address").fill("cy@example.org");
    await button(page, "Add").click();
    await page.getByText("Co-editors changed").waitFor();
    await button(page, "Pause").click();
    // Any sooner, and it would be the second half of a double press.
    await button(page, "Resume").click({ delay: 500 });
    await page.getByText("Resumed", { exact: true }).waitFor();
    await expectUsable(page, "editor-people");
    await page.getByRole("link", { name: "Workflows" }).click();
    await page.getByRole("link", { name: "Log of Fees" }).waitFor();
    await expectUsable(page, "workflows");
    await page.getByRole("link", { name: "Log of Fees" }).click();
    await button(page, "Retry").click();

    await statuses().toEqual(["Skipped", "Success", "Success"]);
    const mails = await p.mails();
    expect(
      mails.map(({ subject, attachments }) => [subject, pdfText(attachments[0].content).trim()]),
    ).toEqual([
      ["For Ada", "Ada owes 20"],
      ["For Bo", "Bo pays free"],
    ]);

    await page.goto(new URL(`/workflows/${id}`, page.url()).href);
    await input(page, "Run automatically").uncheck();
    await button(page, "Save").click();
    await saved(page);
    await tab(page, "People and history");
    await button(page, "Archive").click();
    await button(page, "Restore").waitFor();
    await page.getByRole("link", { name: "Workflows" }).click();
    await button(page, "Show 1 archived").waitFor();
    expect(await page.getByRole("link", { name: "Log of Fees" }).count()).toBe(0);
    await button(page, "Show 1 archived").click();
    await page.getByRole("link", { name: "Log of Fees" }).waitFor();
  });

  test(
    "a clerk loses no typing, formats a mail, orders her sums and starts the next term",
    JOURNEY,
    async () => {
      const { p, call, statuses, open } = await serving({}, { converter: instantConverter });
      const page = await open("/workflows/new");
      const dialog = page.getByRole("dialog");
      const message = page.getByRole("textbox", { name: "Message" }).first();
      async function answer(name: string) {
        await button(dialog, name).click();
        await dialog.waitFor({ state: "hidden" });
      }
      const asksOnReload = () =>
        page.evaluate("!dispatchEvent(new Event('beforeunload', { cancelable: true }))");

      expect(await asksOnReload()).toBe(false);
      await input(page, "To").fill("half@exam");
      expect(await asksOnReload()).toBe(true);
      await input(page, "To").fill("");
      await upload(
        page,
        "Upload rows",
        "Autumn.csv",
        "Name,Email,Class\nAda,ada@example.org,A\nBo,bo@example.org,B\n",
      );
      await upload(page, "Upload a template", "bill.docx", docx("{{Name}} owes {{Due}} to {{Teacher}}"));

      await button(page, "Values from other tables").click();
      await button(page, "Add a lookup").click();
      await upload(page, "Upload a table", "Classes.csv", "Code,Tutor,Fee\nA,Ms Ng,10\nB,Mr Oz,20\n");
      await page.getByRole("combobox", { name: "Find the row whose column" }).selectOption("Code");
      await input(page, "Is the same as the field").selectOption("Class");
      await button(page, "Calculated values").click();
      for (const [name, value] of Object.entries({
        Total: "{{Net | plus: 1}}",
        Net: "{{table.Fee | times: 2}}",
      })) {
        await button(page, "Add a value").click();
        await page.getByLabel("Name", { exact: true }).last().fill(name);
        await page.getByLabel("Value", { exact: true }).last().fill(value);
      }
      await button(page, "Move Net up").press("Enter");
      expect(await page.evaluate("document.activeElement.ariaLabel")).toBe("Move Net down");
      await input(page, "Field for Due").selectOption("Total");
      await input(page, "Field for Teacher").selectOption("table.Tutor");

      await button(page, "Advanced").click();
      await input(page, "Days that the log keeps an entry").pressSequentially("1.5");
      await page.getByText("Write a whole number").first().waitFor();
      expect(await input(page, "Days that the log keeps an entry").inputValue()).toBe("1.5");
      await input(page, "Days that the log keeps an entry").fill("");

      await page.setViewportSize({ width: 1280, height: 800 });
      await button(page, "Only make it when…").click();
      await button(page, "Add a rule").click();
      await input(page, "Test").selectOption("gt");
      const isCutOff = await input(page, "Test").evaluate((select) => {
        const { width } = select.getBoundingClientRect();
        Object.assign(select.style, { width: "max-content" });
        const needed = select.getBoundingClientRect().width;
        select.style.width = "";
        return needed > width;
      });
      expect(isCutOff).toBe(false);
      await input(page, "Test").selectOption("notEquals");
      await input(page, "Value").fill("Ada");
      await page.getByText("Not made for this one").waitFor();

      await message.click();
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.type("Dear ");
      await page.keyboard.press("ControlOrMeta+b");
      await button(page, "Insert a field into Message").click();
      await page.getByRole("option", { name: "Name", exact: true }).last().click();
      await page.keyboard.press("ControlOrMeta+b");
      await page.keyboard.type(',\n\n- {{#if Total > 99}}Call us{{/if}}\n{{Total | money: "GBP"}}\n\n');
      await page.keyboard.press("ControlOrMeta+k");
      await input(page, "Link's address").fill('example.org/{{Name | append: "1"}}');
      await expectUsable(page, "editor-message");
      await input(page, "Link's address").press("Enter");

      await button(page, "Remove Email 1").click();
      await expectUsable(page, "editor-remove");
      await answer("Keep editing");
      await tab(page, "YAML");
      await upload(page, "Load a file", "other.yaml", "name: Other\n");
      await answer("Keep editing");
      await tab(page, "Set up");

      const held: any[] = [];
      await page.route("**/saveWorkflow", (route) => held.push(route), { times: 1 });
      await button(page, "Save").click();
      await expect.poll(() => held, PATIENCE).toHaveLength(1);
      await input(page, "Subject").fill("Your");
      await held[0].continue();
      await page.getByRole("link", { name: "View log" }).waitFor();
      await page.keyboard.type(" fee");
      await page.getByRole("link", { name: "View log" }).click();
      await answer("Keep editing");
      expect(await page.evaluate("localStorage.length + sessionStorage.length")).toBe(0);

      await input(page, "Run automatically").check();
      await button(page, "Save").click();
      await dialog.getByText("Email to bo@example.org.").waitFor();
      expect(await p.mails()).toEqual([]);
      await answer("Switch on");
      await statuses().toEqual(["Skipped", "Success"]);
      const [mail] = await p.mails();
      expect([mail.subject, String(mail.attachments[0].content).split("\n")[0]]).toEqual([
        "Your fee",
        "Bo owes 41 to Mr Oz",
      ]);
      expect(mail.html.replaceAll("\n", "")).toBe(
        '<div>Dear <b>Bo</b>,</div><div><br></div><ul><li>£41.00</li></ul><div><a href="https://example.org/Bo1">example.org/Bo1</a></div>',
      );

      const id = page.url().split("/").at(-1);
      const { revision, files, text } = await call("getWorkflow", { id });
      const workflow = parse(text);
      const bodies = ["<P>Hello  <STRONG>you</STRONG>\n", '<p style="color: red">Hello</p>'];
      workflow.emails = bodies.map((body) => ({ ...workflow.emails[0], body }));
      await call("saveWorkflow", { revision, draft: { id, files, text: stringify(workflow) } });
      await page.reload();
      await page.getByText("so it is edited as text").waitFor();
      await message.click();
      await page.keyboard.type("x");
      await page.keyboard.press("ControlOrMeta+z");
      expect(parse(await yamlOf(page)).emails.map(({ body }) => body)).toEqual(bodies);
      await button(page, "Remove Email 1").click();
      await answer("Remove it");
      expect(await message.inputValue()).toBe(bodies[1]);

      await button(page, "Start a new batch").click();
      await expectUsable(page, "editor-new-batch");
      await upload(page, "Choose the new file", "Spring.csv", "Name,Email,Class\nBo,bo@example.org,B\n");
      await dialog.getByText("Check that this is the new file").waitFor();
      await dialog.getByText("1 new").waitFor();
      await expectUsable(page, "editor-batch-question");
      await answer("Start the batch");
      await statuses().toEqual(["Skipped", "Success", "Success"]);
      await saved(page);
      expect(p.files()).toHaveLength(2);
    },
  );
});
