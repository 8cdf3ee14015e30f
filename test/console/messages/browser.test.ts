import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { docx } from "../../support/docx.ts";
import { project } from "../../support/project.ts";
import { permit, withFonts } from "../placing/support.ts";
import { expectUsable, needsChromium, useBrowser } from "../support/browser.ts";
import { jargonIn } from "../support/jargon.ts";
import { served } from "../support/served.ts";
import { SETTING_KEYS } from "../support/settings.ts";
import { button, expectFocusOn, setYaml } from "../support/steps.ts";

const ROWS = "Name,Email,Parent\nAda,ada@example.org,see office\n";
const WORKFLOW = {
  name: "Fees",
  source: { file: "rows.csv" },
  documents: [{ template: "note.docx", formats: ["docx"] }],
  emails: [{ to: "{{Email}}", cc: "{{Parent}}" }],
};
const BOX = { text: "{{Name}}", page: 2, x: 590, y: 10, width: 100, height: 20 };

/** It has whatever makes further inputs appear. */
const everything = (source: object) => ({
  ...WORKFLOW,
  source: { ...source, tab: "Rows", groupBy: { field: "Name" }, autocrat: { job: "Fees" } },
  documents: [{ template: "permit.pdf", combine: { duplex: false }, place: [BOX] }],
  mappings: { Who: "Name" },
  lookups: { client: { tab: "Clients", match: { Name: "Name" } } },
  computed: { Twice: "2" },
});

/** The keys of the inputs on show, with every section unfolded. */
async function inputsOf(page): Promise<string[]> {
  const folded = "[role=tabpanel] section:not(.preview) button[aria-expanded=false]:not([aria-haspopup])";
  // One section has another within it.
  for (const _ of [1, 2]) await page.locator(folded).evaluateAll((all) => all.map((one) => one.click()));
  const paths = await page
    .locator("[data-setting]")
    .evaluateAll((all) => all.map((one) => one.dataset.setting));
  return paths.map((path) => JSON.parse(path).join("."));
}

describe.skipIf(!needsChromium())("messages in a browser", { timeout: 240_000 }, () => {
  const browser = useBrowser();

  test("the log, the preview, the forecast and the findings lead to the input, and every key has one", async () => {
    const p = project();
    p.write("rows.csv", ROWS);
    p.write("note.docx", docx("{{Name}}"));
    p.write("workflow.yaml", stringify(WORKFLOW));
    await p.run();
    const [{ id }] = await p.log();
    p.write("rows.csv", `${ROWS}Bo,bo@example.org,none\n`);
    const { url } = await served(p, { assets: browser.assets(), converter: withFonts });
    const page = await browser.open(`${url}/log?entry=${id}`);
    const expectPlain = async () => expect(jargonIn(await page.locator("body").innerText())).toEqual([]);
    const failure = /Email 1, Cc: .* is not an email address\. “Parent” says “see office”\./;

    await page.getByRole("dialog").getByText(failure).waitFor();
    await expectPlain();
    await expectUsable(page, "message-in-log");
    await page.getByRole("dialog").getByRole("link", { name: "Go to “Cc”" }).press("Enter");
    await expectFocusOn(page, "Cc");

    const preview = page.getByRole("region", { name: "Preview" });
    await page.getByRole("button", { name: "Copies and sender" }).click();
    await page.getByLabel("What to preview").selectOption("Email 1");
    await preview.getByText(failure).waitFor();
    await button(preview, "Go to “Cc”").click();
    await expectFocusOn(page, "Cc");

    await setYaml(page, { ...WORKFLOW, emails: [{ bcc: "{{Parent}}", to: "{{Email}}" }] });
    await button(page, "What would a run do?").click();
    await page
      .getByRole("dialog")
      .getByText(/Email 1, Bcc: .* “none”/)
      .waitFor();
    await expectUsable(page, "message-in-forecast");
    await button(page.getByRole("dialog"), "Go to “Bcc”").click();
    await page.getByRole("dialog").waitFor({ state: "detached" });
    await expectFocusOn(page, "Bcc");

    await setYaml(page, { ...WORKFLOW, timeZone: "Madrid City" });
    await button(page, "Save").click();
    await page
      .getByRole("dialog")
      .getByText("Time zone (“Madrid City”): It is no known time zone.")
      .waitFor();
    await button(page.getByRole("dialog"), "Go to “Time zone”").click();
    await expectFocusOn(page, "Time zone");
    await expectPlain();

    const [chooser] = await Promise.all([
      page.waitForEvent("filechooser"),
      button(page, "Upload a template").click(),
    ]);
    await chooser.setFiles({
      name: "permit.pdf",
      mimeType: "application/pdf",
      buffer: Buffer.from(await permit()),
    });
    await button(page, "Place fields on the page").waitFor();
    await setYaml(page, { ...WORKFLOW, documents: [{ template: "permit.pdf", place: [BOX] }] });
    await preview.getByText("Document 1, Box 1: It reaches off page 2").waitFor();
    await expectUsable(page, "message-in-editor");
    await button(preview, "Go to “Box 1”").click();
    await expectFocusOn(page, "Text");
    await expectPlain();

    const inputs = await inputsOf(page);
    for (const source of [{ file: "rows.csv" }, { sheet: "none" }]) {
      await setYaml(page, everything(source));
      await page.getByRole("tab", { name: "Set up" }).click();
      inputs.push(...(await inputsOf(page)));
    }
    // One input chooses any kind of source.
    const wanted = SETTING_KEYS.map((key) => key.replace(/^source\.(?:form|sheet|file)$/, "source"));
    const hasInput = (key: string) =>
      inputs.some((one) => new RegExp(`^${key.replaceAll("*", "[^.]+")}(?:\\.|$)`).test(one));
    expect(wanted.filter((key) => !hasInput(key))).toEqual([]);
  });
});
