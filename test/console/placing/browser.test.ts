import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { needsProgram } from "../../support/needs.ts";
import { pdfText } from "../../support/pdf.ts";
import { project } from "../../support/project.ts";
import { expectUsable, needsChromium, useBrowser } from "../support/browser.ts";
import { served } from "../support/served.ts";
import { permit, ROWS, withFonts } from "./support.ts";

const FONT = createRequire(import.meta.url).resolve(
  "@expo-google-fonts/noto-emoji/400Regular/NotoEmoji_400Regular.ttf",
);
const PATIENCE = { timeout: 30_000, interval: 100 };

const button = (page, name: string) => page.getByRole("button", { name, exact: true });
const input = (page, label: string) => page.getByLabel(label, { exact: true }).first();

async function upload(page, label: string, name: string, content: string | Uint8Array) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, label).click()]);
  await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
}

async function workflowOn(page) {
  await page.getByRole("tab", { name: "YAML" }).click();
  const text = await page.getByRole("textbox", { name: "YAML" }).inputValue();
  await page.getByRole("tab", { name: "Set up" }).click();
  return parse(text);
}

/** To a place on the page, in points. */
async function drag(page, from, [x, y]: number[], pageWidth = 600) {
  await from.hover();
  await page.mouse.down();
  const paper = await page.locator(".placing-paper").boundingBox();
  const scale = paper.width / pageWidth;
  await page.mouse.move(paper.x + x * scale, paper.y + y * scale, { steps: 3 });
  await page.mouse.up();
}

describe.skipIf(!needsChromium() || !needsProgram("pdftotext"))("placing fields on a page", () => {
  const browser = useBrowser();

  async function withTemplate(name: string, content: Uint8Array, options = {}) {
    const p = project();
    Object.assign(p.hooks, { env: { PAPERLINE_CONFIG_DIR: p.path("config") } });
    const { url } = await served(p, { assets: browser.assets(), converter: withFonts });
    const page = await browser.open(`${url}/workflows/new`, options);
    await upload(page, "Upload rows", "rows.csv", ROWS);
    await upload(page, "Upload a template", name, content);
    await button(page, "Place fields on the page").click();
    await page.getByAltText("The template's page").waitFor();
    return page;
  }

  test("a form's fields are matched by pointing, and boxes are dragged, resized and styled", async () => {
    const page = await withTemplate("permit.pdf", await permit());
    await button(page, "Form field Name: Name").waitFor();
    await button(page, "Form field Place of residence: not matched").click();
    await input(page, "Field").selectOption("Town");
    await button(page, "Form field c1: not matched").click();
    await input(page, "Field").selectOption("Member");
    await expectUsable(page, "placing-form");

    await drag(page, button(page, "Add a box: Text"), [300, 250]);
    await input(page, "Field").selectOption("Code");
    await drag(page, button(page, "Box 1: Code"), [150, 300]);
    await input(page, "Size").pressSequentially("18.5");
    await input(page, "Font").click();
    await page.getByRole("option", { name: "Cambria" }).click();
    await input(page, "Colour").fill("#aa0000");
    await input(page, "Align across").selectOption("Centre");
    await input(page, "Text").fill("No. {{Code}}");
    await drag(page, button(page, "Add a box: QR code"), [500, 100]);
    await input(page, "Field").selectOption("Code");
    await drag(page, page.locator('[data-handle="sw"]'), [437, 163]);
    await drag(page, button(page, "Add a box: Picture"), [-20, -20]);
    await button(page, "Box 1: No. {{Code}}").click();
    await expectUsable(page, "placing-boxes");
    await page.getByRole("switch", { name: "Preview" }).check();
    await page.getByAltText("The page, filled in").waitFor();
    await expectUsable(page, "placing-preview");

    await button(page, "Back").click();
    const near = (points: number) => expect.toSatisfy((found: number) => Math.abs(found - points) <= 2);
    expect((await workflowOn(page)).documents[0]).toEqual({
      template: "permit.pdf",
      fields: { "page1.f1_02[0]": "{{Town}}", c1: "{{Member}}" },
      place: [
        {
          text: "No. {{Code}}",
          page: 1,
          x: near(50),
          y: near(288),
          width: 200,
          height: 24,
          size: 18.5,
          font: "Cambria",
          color: "#aa0000",
          align: "center",
        },
        {
          text: "{{Embed QRCODE, Code}}",
          page: 1,
          x: near(440),
          y: near(60),
          width: near(100),
          height: near(100),
        },
      ],
    });
    const previewed = async () => {
      const [download] = await Promise.all([
        page.waitForEvent("download"),
        button(page, "permit_1.pdf").click(),
      ]);
      return pdfText(readFileSync(await download.path()));
    };
    await expect.poll(previewed, PATIENCE).toMatch(/Ada Lovelace.*London.*No\. A-1/);
  });

  test("a keyboard adds, moves, resizes and removes boxes, on any page", async () => {
    const page = await withTemplate("permit.pdf", await permit());
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const focused = () => page.evaluate("document.activeElement.getAttribute('aria-label')");
    await input(page, "Page").selectOption("2");
    await button(page, "Add a box: Text").press("Enter");
    const top = Number(await input(page, "From the top").inputValue());

    await press(
      "ArrowRight",
      "Alt+ArrowUp",
      "Shift+ArrowDown",
      "Shift+Alt+ArrowLeft",
      "Enter",
      "Tab",
      "ArrowDown",
      "Escape",
    );
    expect(await focused()).toBe("Box 1: Town");
    await button(page, "Add a box: Picture").press("Enter");
    await press("Delete");
    expect(await focused()).toBe("Page 2");
    await button(page, "Back").press("Enter");

    expect(await page.evaluate("document.activeElement.textContent")).toBe("Place fields on the page");
    expect((await workflowOn(page)).documents[0].place).toEqual([
      { text: "{{Town}}", page: 2, x: 201, y: top - 10, width: 190, height: 25 },
    ]);
  });

  test("a picture becomes locked badges on sheets, and a box off the page says so", async () => {
    const badge = await sharp({ create: { width: 240, height: 150, channels: 3, background: "#16324f" } })
      .png()
      .toBuffer();
    const page = await withTemplate("badge.png", badge, { colorScheme: "dark" });
    await button(page, "Add a box: Text").click();
    await input(page, "From the left").fill("200");
    await button(page, "Box 1: Name, to fix").waitFor();
    await page.getByText("It reaches off page 1").waitFor();
    await expectUsable(page, "placing-mistake");
    await drag(page, button(page, "Box 1: Name, to fix").locator(".placing-caption"), [10, 60], 240);
    await button(page, "Box 1: Name").waitFor();
    await button(page, "Back").click();

    await input(page, "Picture (PNG)").check();
    await button(page, "Password").click();
    await input(page, "The PDF opens with").fill("{{Code}}");
    await button(page, "More about this document").click();
    await page.getByRole("switch", { name: "Also join them into one PDF" }).check();
    await button(page, "As labels or badges").click();
    for (const [label, value] of Object.entries({
      Columns: "2",
      Rows: "5",
      "Top margin": "12mm",
      "Gap between rows": "0",
      Paper: "A4",
    }))
      await input(page, label).fill(value);
    await button(page, "Fonts").click();
    await upload(page, "Upload a font", "Emoji.ttf", readFileSync(FONT));
    await button(page, "Download Emoji.ttf").waitFor();
    await page.getByText("the stack would be filed without the password").first().waitFor();
    await page.getByRole("switch", { name: "File unlocked copies for the office" }).check();
    await page.getByAltText("Preview of badge_1.pdf, page 1").waitFor();
    await expectUsable(page, "editor-outputs");
    await button(page, "Place fields on the page").click();
    await button(page, "Box 1: Name").click();
    await input(page, "Font").click();
    await page.getByRole("option", { name: "Noto Emoji" }).waitFor();
    await page.keyboard.press("Escape");

    expect((await workflowOn(page)).documents[0]).toMatchObject({
      formats: ["pdf", "png"],
      password: "{{Code}}",
      unlockedCopies: true,
      combine: { sheet: "A4", columns: 2, rows: 5, margin: { top: "12mm" }, gap: { rows: "0" } },
    });
  });
});
