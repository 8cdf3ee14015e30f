import { expect } from "vitest";
import { cardOf } from "../../console/attention/journey.ts";
import { button, expectFocusOn, expectFound } from "../../console/support/steps.ts";
import { PRIVATE_ANSWER } from "../harness/office.ts";

export const go = (page, name: string) => page.getByRole("navigation").getByRole("link", { name }).click();

export async function readAndResend(page, search: string, name: string, to: string) {
  const drawer = page.getByRole("dialog", { name: "Log entry" });
  await go(page, "Log");
  await expectFound(page, search, [name]);
  await button(page, name).click();
  await drawer.getByRole("row", { name: `Likes ${PRIVATE_ANSWER}` }).waitFor();
  expect(await drawer.innerText()).not.toMatch(/response [\w-]{20}/);
  await button(drawer, "Read the email").first().click();
  await page.frameLocator("iframe").getByText(`Dear ${name}`).waitFor();
  await button(drawer, "Send again…").click();
  await page.getByLabel("Send it to another address").fill(to);
  await button(page, "Send again").click();
  await page.getByLabel("Send it to another address").waitFor({ state: "detached" });
  await button(drawer, "Close").click();
}

export async function correctAndRetry(page, name: string, label: string) {
  const card = cardOf(page, "1 record has failed").filter({ hasText: name });
  await go(page, "Needs attention");
  await card.getByRole("link", { name: "See the record" }).click();
  await button(page, name).click();
  await page
    .getByRole("dialog")
    .getByRole("link", { name: `Go to “${label}”` })
    .click();
  await expectFocusOn(page, label);
  await page.keyboard.press("Backspace");
  await button(page, "Save").click();
  await page.getByText("Saved", { exact: true }).waitFor();
  await go(page, "Needs attention");
  await button(card, "Retry").click();
  await page.getByText("Retried 1 record.").waitFor();
}

export async function expectNothingShown(page) {
  await go(page, "Workflows");
  await page.getByText("No workflows yet").waitFor();
  await go(page, "Log");
  await expectFound(page, "example", []);
}
