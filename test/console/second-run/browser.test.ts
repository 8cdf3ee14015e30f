import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { stringify } from "yaml";
import { serveLocally } from "../../../infra/runtimes/local/serve.ts";
import { receivedBy } from "../../app/second-run/office.ts";
import { computer } from "../../infra/workspace/auth/support.ts";
import { docx, linesOf } from "../../support/docx.ts";
import { project } from "../../support/project.ts";
import { startSmtpServer } from "../../support/smtp.ts";
import { fees } from "../log/support.ts";
import { expectUsable, needsChromium, useBrowser } from "../support/browser.ts";
import { served } from "../support/served.ts";
import { button, PATIENCE } from "../support/steps.ts";

async function upload(page, label: string, name: string, content: string | Uint8Array) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, label).click()]);
  await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
}

const rowsOf = (term: string, ...fees: number[]) =>
  [
    "Name,Term,Fee,Email",
    ...["Ada", "Bo", "Cy"].map(
      (name, index) => `${name},${term},${fees[index]},${name.toLowerCase()}@example.org`,
    ),
    "",
  ].join("\n");

describe.skipIf(!needsChromium())("the second run in a browser", { timeout: 240_000 }, () => {
  const browser = useBrowser();

  test("a clerk sets mail up, corrects, decides, sends again, makes again and starts the next term", async () => {
    const server = await startSmtpServer({ login: { user: "office@example.org", pass: "p/ss#1%" } });
    const p = project();
    const clock = { now: Date.now, sleep: (ms) => pause(Math.min(ms, 300)) };
    Object.assign(p.hooks, {
      clock,
      converter: fees([]).hooks.converter,
      env: { PAPERLINE_CONFIG_DIR: p.path("config") },
    });
    const { url, call } = await served(p, { assets: browser.assets() });
    const stop = new AbortController();
    const loop = serveLocally({ ...p.hooks, onTurn() {}, signal: stop.signal });
    onTestFinished(async () => {
      stop.abort();
      await loop;
    });
    const send = (purpose, name, content) =>
      call("uploadFile", { purpose, file: { name, base64: Buffer.from(content).toString("base64") } });
    const files = [
      await send("rows", "fees.csv", rowsOf("Autumn", 10, 20, 30)),
      await send("template", "bill.docx", docx("Invioce {{_number}} {{Name}} {{Fee}}")),
    ];
    const text = stringify({
      name: "Fees",
      source: { file: "fees.csv", key: "Name" },
      documents: [{ template: "bill.docx", fileName: "{{Name}}", folder: "{{Term}}", formats: ["docx"] }],
      emails: [{ to: "{{Email}}", subject: "Your fee, {{Name}}" }],
    });
    const { id } = (await call("saveWorkflow", { draft: { text, files } })).workflow;
    const received = () => expect.poll(() => receivedBy(server), PATIENCE);

    const page = await browser.open(`${url}/log`);
    await page.getByText("The emails of 3 records have reached nobody.").waitFor();
    await page.getByText("Saved, not sent: ada@example.org").waitFor();
    await expectUsable(page, "saved-mails");
    await page.getByRole("link", { name: "Set up email" }).click();
    await page.getByLabel("Through a mail server (SMTP)").check();
    for (const [label, value] of Object.entries({
      Server: "127.0.0.1",
      Port: String(server.port),
      "User name": "office@example.org",
      Password: "wrong",
    }))
      await page.getByLabel(label, { exact: true }).fill(value);
    await button(page, "Test and save").click();
    await page.getByText(/Wrong user or password/).waitFor();
    await expectUsable(page, "mail-setup");
    await page.getByLabel("Password", { exact: true }).fill("p/ss#1%");
    await button(page, "Test and save").click();
    await page.getByText("Email is set up.").waitFor();
    expect(JSON.stringify(await call("mailSetup"))).not.toMatch(/p\/ss|p%2F/);
    expect(statSync(join(p.dir, ".paperline", "mail.json")).mode & 0o077).toBe(0);
    await page.goto(`${url}/log`);
    await button(page, "Send them…").click();
    await button(page, "Send").click();
    await received().toHaveLength(3);

    const dialog = page.getByRole("dialog");
    async function saveWith(label: string, name: string, content) {
      await page.goto(`${url}/workflows/${id}`);
      await upload(page, label, name, content);
      await page.getByText("Unsaved").waitFor();
      await button(page, "Save").click();
    }
    await saveWith("Upload rows", "fees.csv", rowsOf("Autumn", 10, 25, 30).replace("Cy,Autumn", "Cy,Winter"));
    await dialog.getByText("Changed: Fee. Email to bo@example.org. Replaces Bo.docx.").waitFor();
    await expectUsable(page, "save-question");
    expect(server.mails).toHaveLength(3);
    await button(dialog, "Save and run").click();
    await received().toContain("bo@example.org: Invioce 2 Bo 25");

    await page.goto(`${url}/log?status=Waiting`);
    await button(page, "Cy").first().click();
    await page.getByRole("row", { name: "Term Autumn Winter" }).waitFor();
    await expectUsable(page, "held-change");
    await button(page, "It is a correction").click();
    await expect.poll(p.files, PATIENCE).toEqual(["Autumn/Ada.docx", "Autumn/Bo.docx", "Winter/Cy.docx"]);

    await page.goto(`${url}/log?search=bo`);
    await button(page, "Bo").first().click();
    const first = page.getByRole("region", { name: /^First made/ });
    const [download] = await Promise.all([page.waitForEvent("download"), button(first, "Bo.docx").click()]);
    expect(linesOf(readFileSync(await download.path()))).toEqual(["Invioce 2 Bo 20"]);
    await expectUsable(page, "history");
    await button(page, "Send again…").click();
    await page.getByLabel("Send it to another address").fill("bo@example.com");
    const question = page.getByRole("dialog", { name: "Discard your changes?" });
    for (const keep of [() => page.keyboard.press("Escape"), () => button(page, "Keep editing").click()]) {
      await page.getByLabel("Send it to another address").press("Escape");
      await question.waitFor();
      await keep();
      await question.waitFor({ state: "detached" });
    }
    await expectUsable(page, "send-again");
    await button(page, "Send again").click();
    await received().toContain("bo@example.com: Invioce 2 Bo 25");

    await saveWith("Upload a template", "bill.docx", docx("Invoice {{_number}} {{Name}} {{Fee}}"));
    await page.getByText("Saved", { exact: true }).waitFor();
    await page.goto(`${url}/log?workflow=${id}`);
    await button(page, "Make all again…").click();
    await dialog.getByText(/Nobody is emailed, and 3 files are replaced/).waitFor();
    await expectUsable(page, "make-again");
    await button(dialog, "Make again").click();
    await expect
      .poll(p.texts, PATIENCE)
      .toMatchObject({ "Autumn/Ada.docx": "Invoice 1 Ada 10", "Winter/Cy.docx": "Invoice 3 Cy 30" });

    await saveWith("Upload rows", "fees.csv", rowsOf("Spring", 11, 21, 31));
    await dialog.getByText("3 held").waitFor();
    await dialog.getByLabel("A new batch, such as next term's").check();
    await dialog.getByText("3 new").waitFor();
    await button(dialog, "Save and run").click();
    await received().toHaveLength(8);
    expect(p.files()).toHaveLength(6);
  });

  test("Gmail is set up with a client's file and Google's own page", async () => {
    const here = await computer();
    const p = fees(["Ada,ada@example.org,1"], { emails: [{ subject: "Your fee" }] }, here.env);
    await p.run();
    const { url } = await served(p, { assets: browser.assets() });
    const page = await browser.open(`${url}/account`);
    const { id, secret } = here.fake.oauthClient;

    await page.getByLabel("By Gmail").check();
    await expectUsable(page, "gmail-setup");
    await upload(
      page,
      "Upload that file",
      "client.json",
      JSON.stringify({ installed: { client_id: id, client_secret: secret } }),
    );
    await fetch(await page.getByRole("link", { name: "Open Google's sign-in page" }).getAttribute("href"));
    await page.getByText(/^Emails go from/).waitFor();
    await button(page, "Save").click();
    await page.getByText("Email is set up.").waitFor();
    await page.goto(`${url}/log`);
    await button(page, "Send them…").click();
    await button(page, "Send").click();

    await expect
      .poll(() => here.fake.gmail.sent.map(({ subject }) => subject), PATIENCE)
      .toEqual(["Your fee"]);
  });
});
