import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { simulatedClock } from "../../support/clock.ts";
import { startSmtpServer } from "../../support/smtp.ts";
import { expectUsable, needsChromium, useBrowser } from "../support/browser.ts";
import { served } from "../support/served.ts";
import { fees, people } from "./support.ts";

const MARKUP = "Fees <b>2027</b>";

async function downloaded(page, name: string) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name }).click(),
  ]);
  return readFileSync(await download.path(), "latin1");
}

describe.skipIf(!needsChromium())("the log in a browser", { timeout: 150_000 }, () => {
  const { open, assets } = useBrowser();

  test("finding a failure, retrying it, resending a mail in doubt, and taking documents away", async () => {
    const server = await startSmtpServer();
    const smtp = server.url;
    const p = fees([], { name: MARKUP, emails: [{ subject: "Your fee" }] });
    const clock = simulatedClock();
    Object.assign(p.hooks, { clock });
    const rows = [...people(4), `Grace Hopper,grace@example.org,some`, "Alan Turing,alan@example.org,3"];
    for (const count of [1, 5, 6]) {
      clock.advance(4 * 86_400_000);
      server.onMail = count === 6 ? () => "drop" : undefined;
      p.setRows("Name,Email Address,Fee", ...rows.slice(0, count));
      await p.run({ smtp });
    }
    server.onMail = undefined;
    const { url } = await served(p, { assets: assets(), smtp });
    const page = await open(`${url}/log`);
    const row = (name: string) => page.getByRole("row", { name });
    await row("Grace Hopper").getByRole("cell", { name: MARKUP }).waitFor();
    await page.getByText("4 succeeded").first().waitFor();
    await page.getByLabel("Select all on this page").check();
    await expectUsable(page, "log");
    expect(await downloaded(page, "Download as one PDF")).toContain("/Type/Pages/Count 5");
    await page.getByRole("button", { name: "Clear" }).click();

    await page.getByLabel("Status").selectOption("Error");
    await row("Person0").waitFor({ state: "detached" });
    expect(page.url()).toBe(`${url}/log?status=Error`);
    expect(await downloaded(page, "Export CSV")).not.toContain("Person0");
    p.fix();
    await page.getByRole("button", { name: "Retry all failed" }).click();
    await page.getByText("Left alone: 1 entry").waitFor();
    await row("Grace Hopper").waitFor({ state: "detached" });

    await page.goto(`${url}/log?search=alan`);
    await page.getByRole("button", { name: "Alan Turing" }).click();
    const drawer = page.getByRole("dialog", { name: "Log entry" });
    expect(await downloaded(page, "Alan_Turing.pdf")).toContain("Alan Turing owes 6");
    await expectUsable(page, "log-entry");
    await drawer.getByRole("button", { name: "Send again" }).click();
    await expectUsable(page, "log-send-again");
    await page.getByRole("button", { name: "It did not arrive" }).click();
    await drawer.getByText("Success").waitFor();
    expect(server.mails).toHaveLength(7);
  });
});
