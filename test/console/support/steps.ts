import { expect } from "vitest";
import { stringify } from "yaml";

export const PATIENCE = { timeout: 30_000, interval: 100 };

export const button = (scope, name: string) => scope.getByRole("button", { name, exact: true });

export async function setYaml(page, workflow: object) {
  await page.getByRole("tab", { name: "YAML" }).click();
  await page.getByRole("textbox", { name: "YAML" }).fill(stringify(workflow));
}

export const expectFocusOn = (page, label: string) =>
  expect.poll(() => page.evaluate("document.activeElement.labels?.[0]?.textContent"), PATIENCE).toBe(label);

/** On the log's page. */
export async function expectFound(page, search: string, names: string[]) {
  await page.getByLabel("Search the log").fill(search);
  if (names.length === 0) await page.getByText("No entry matches").waitFor();
  await expect
    .poll(() => page.locator("tbody tr td:nth-child(2) button").allTextContents(), PATIENCE)
    .toEqual(names);
}
