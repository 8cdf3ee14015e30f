import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { simulatedClock } from "../../support/clock.ts";
import { LETTER } from "../../support/project.ts";
import { startSmtpServer } from "../../support/smtp.ts";
import { expectUsable, needsChromium, useBrowser } from "../support/browser.ts";
import { served } from "../support/served.ts";
import { expectFound } from "../support/steps.ts";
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

  test("looking a person up, reading what they were sent, and coming back to the same page", async () => {
    const emails = [{ subject: "Fee of {{Name}}", body: "<p>Dear <b>{{Name}}</b>, you wrote: {{Note}}</p>" }];
    const documents = [{ ...LETTER, formats: ["pdf"], fileName: "Fee {{_number}}" }];
    const p = fees([], { emails, documents, source: { key: "Email Address" }, limits: { perDay: 3 } });
    const clock = simulatedClock("2027-03-20T12:00:00Z");
    Object.assign(p.hooks, { clock });
    const rows = (fee: number) => [
      "Name,Email Address,Fee,Note,Timestamp",
      `Siobhán O'Brien,sob@example.org,${fee},"Two lines\n<script>alert(1)</script>",2027-03-19 09:00`,
      "Jan Kowalski,jan@example.org,some,,2027-03-18 09:00",
      "王小明,wang@example.org,5,,2027-03-17 09:00",
      ...people(49).map((row) => `${row},,2027-03-10 09:00`),
    ];
    for (const fee of [5, 6]) {
      p.setRows(...rows(fee));
      await p.run();
      clock.advance(3_600_000);
    }
    const { url } = await served(p, { assets: assets() });
    const page = await open(`${url}/log`);
    const button = (name: string) => page.getByRole("button", { name, exact: true });
    const drawer = page.getByRole("dialog", { name: "Log entry" });
    const chart = page.getByRole("region", { name: "Last 30 days" });
    await chart.getByText("Mar 10: 0 succeeded, 0 skipped, 49 waiting, 0 failed").waitFor();
    await page.getByRole("row", { name: "Jan Kowalski" }).getByText("rows.csv, row 3:").waitFor();

    await button("Older").click();
    await button("Person0").click();
    await drawer.getByRole("row", { name: "Email Address p0@example.org" }).waitFor();
    await page.keyboard.press("Escape");
    await drawer.waitFor({ state: "detached" });
    await page.reload();
    await button("Person0").waitFor();
    await page.getByText("Page 2").waitFor();
    await page.goBack();
    await page.getByText("Page 1").waitFor();
    expect(page.url()).toBe(`${url}/log`);

    for (const [search, name, count] of [
      ["kowal", "Jan Kowalski", 1],
      ["obrien", "Siobhán O'Brien", 2],
      ["王", "王小明", 1],
      ["son48 exam", "Person48", 1],
      ["sob@", "Siobhán O'Brien", 2],
    ] as const)
      await expectFound(page, search, Array(count).fill(name));
    expect(await downloaded(page, "Export CSV")).toMatch(/Time \(UTC\),Name,.*O'Brien"/s);

    await button("Siobhán O'Brien").last().press("Enter");
    await button("Read the email").press("Enter");
    await drawer.getByText("To: sob@example.org", { exact: true }).waitFor();
    await page.frameLocator("iframe").getByText("<script>alert(1)</script>").waitFor();
    await drawer.getByText(/^Fee of Siobhán O'Brien · Fee 1.pdf · Mar 20, 2027/).waitFor();
    await button("Read the email").focus();
    for (let count = 0; count < 12; count++) {
      await page.keyboard.press("Tab");
      expect(await drawer.evaluate((one) => one.contains(one.ownerDocument.activeElement))).toBe(true);
    }
    await expectUsable(page, "log-mail");
    await button("Send again…").click();
    await page.getByText("A newer version has taken this one's place").waitFor();
    await expectUsable(page, "log-send-earlier");
    await button("Open the present version").click();
    await drawer.getByRole("row", { name: "Fee 5 6" }).waitFor();
  });
});
