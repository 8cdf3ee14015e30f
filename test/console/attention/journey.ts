import { expect } from "vitest";
import { expectUsable } from "../support/browser.ts";
import { button } from "../support/steps.ts";

export const cardOf = (page, name: string) => page.getByRole("article", { name });

/** From the page that needs attention, where Grace Hopper, Alan Turing and two of casino.test are held. */
export async function sortSpamOut(page) {
  const dialog = page.getByRole("dialog");
  const rows = page.getByRole("list", { name: "Records" }).getByRole("listitem");
  await cardOf(page, "4 records are held").getByRole("link", { name: "Review" }).click();
  await rows.getByText("win@casino.test").waitFor();
  await page.getByLabel("Tick Grace Hopper").check();
  await expectUsable(page, "attention-held");

  await page.getByLabel("Search these records").fill("casino");
  await button(page, "Reject these 2…").click();
  await dialog.getByText("Big Win, Free Spins").waitFor();
  await expectUsable(page, "attention-question");
  await button(dialog, "Reject").click();
  await page.getByText("No record matches").waitFor();
  // By keyboard: the outcome has the focus, and its button comes next.
  await page.getByText("Rejected 2 records.").waitFor();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.getByText("Brought back 2 records.").waitFor();
  await expect.poll(() => rows.count()).toBe(2);

  await page.getByLabel("Search these records").fill("");
  for (const name of ["Grace Hopper", "Alan Turing"]) await page.getByLabel(`Tick ${name}`).check();
  await button(page, "Release 2 ticked…").click();
  await button(dialog, "Release").click();
  await page.getByText("Released 2 records.").waitFor();
  await button(page, "Reject all 2…").click();
  await button(dialog, "Reject").click();
  await page.getByText("None of these is left").waitFor();
  await page.getByRole("link", { name: "All that needs attention" }).click();
}

/** From the same page, as the approver of Grace Hopper's letter. */
export async function approveGrace(page) {
  await cardOf(page, "your approval").getByRole("link", { name: "Review" }).click();
  await button(page, "Review Grace Hopper").click();
  await page.getByText("It is emailed to grace@example.org").waitFor();
  await page.getByAltText("Draft of Grace_Hopper, page 1").waitFor();
  await page.getByLabel("Reason").fill("Within budget");
  await expectUsable(page, "approval");
  await button(page, "Approve").click();
  await page.getByRole("region", { name: "Your decisions" }).getByText("Within budget").waitFor();
  await expectUsable(page, "approvals");
}
