import { describe, expect, test } from "vitest";
import { simulatedClock } from "../../support/clock.ts";
import { startSmtpServer } from "../../support/smtp.ts";
import { fees, HR } from "../log/support.ts";
import { expectUsable, needsChromium, useBrowser } from "../support/browser.ts";
import { served } from "../support/served.ts";
import { approveGrace, cardOf, sortSpamOut } from "./journey.ts";

const UPGRADE = "https://example.org/buy";

describe.skipIf(!needsChromium())("what needs attention, in a browser", { timeout: 150_000 }, () => {
  const { open, assets } = useBrowser();

  test("a mail server is down, a record fails, spam is held, a letter is approved, and Gmail hangs", async () => {
    const server = await startSmtpServer({ onGreeting: () => "421 Closed for the night" });
    const smtp = server.url;
    const settings = { emails: [{ subject: "Your fee" }], limits: { perDay: 3 } };
    const rows = [
      "Ada Lovelace,ada@example.org,5",
      "Bo Chen,bo@example.org,5",
      "Cy Young,cy@example.org,some",
    ];
    const p = fees(rows, settings, { PAPERLINE_PLANS: "1", PAPERLINE_UPGRADE_URL: UPGRADE });
    Object.assign(p.hooks, { clock: simulatedClock() });
    await p.run({ smtp });
    const held = [
      "Grace Hopper,grace@example.org",
      "Big Win,win@casino.test",
      "Alan Turing,alan@example.org",
    ];
    const later = [...held, "Free Spins,spin@casino.test"].map((row) => `${row},7`);
    p.setRows("Name,Email Address,Fee", ...rows, ...later);
    const documents = [{ template: "letter.docx", fileName: "{{Name}}", formats: ["pdf"] }];
    p.setWorkflow({ name: "Fees", documents, ...settings, approval: { by: HR } });
    await p.run({ smtp });
    const { url } = await served(p, { assets: assets(), smtp });

    const page = await open(`${url}/log`);
    await page.getByRole("link", { name: "Needs attention 7" }).click();
    const waiting = cardOf(page, "2 records are waiting");
    await waiting.getByText("Ada Lovelace, Bo Chen").waitFor();
    await cardOf(page, "1 record has failed").getByText("“Fee” says “some”.").waitFor();
    await expectUsable(page, "attention");
    server.onGreeting = undefined;
    await waiting.getByRole("button", { name: "Retry all 2" }).click();
    await expect.poll(() => server.mails.length, { timeout: 20_000 }).toBe(2);
    await cardOf(page, "1 record has failed").getByRole("button", { name: "Put aside" }).click();
    await cardOf(page, "1 failure was put aside").getByText("Cy Young").waitFor();

    await sortSpamOut(page);
    await approveGrace(page);
    await expect.poll(p.files, { timeout: 20_000 }).toContain("Grace_Hopper.pdf");

    await page.getByRole("link", { name: "Log", exact: true }).click();
    await page.getByRole("button", { name: "Free Spins", exact: true }).click();
    await page.getByRole("button", { name: "Undo the rejection" }).click();
    await page.getByRole("button", { name: "Release", exact: true }).waitFor();
    await page.keyboard.press("Escape");

    const asked = page.waitForRequest("**/mailQuota");
    let hanging: any;
    await page.route("**/mailQuota", (route) => (hanging = route));
    await page.getByRole("link", { name: "Account" }).click();
    await page.getByText("15 of 20 generations left today").waitFor();
    expect(await page.getByRole("link", { name: "Upgrade" }).getAttribute("href")).toBe(UPGRADE);
    await asked;
    await hanging.fulfill({ status: 503, json: { problems: [] } });
    await page.getByText("Could not be read").waitFor();
    await expectUsable(page, "account");
  });
});
