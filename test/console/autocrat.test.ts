import { describe, expect, test } from "vitest";
import { OPERATIONS } from "../../app/console/operations.ts";
import { cloudConsolePorts } from "../../infra/runtimes/cloud/console/index.ts";
import { serveLocally } from "../../infra/runtimes/local/serve.ts";
import { addAutocratSheet, autocratSheet, tag } from "../app/autocrat/sheet.ts";
import { desk, OWNER } from "../app/deployment/desk.ts";
import { expectUsable, needsChromium, useBrowser } from "./support/browser.ts";
import { served } from "./support/served.ts";

test("in a deployment the sheet is read as the actor, who owns what comes of it, once", async () => {
  const d = await desk("sheet");
  const { address: sheet } = addAutocratSheet(d);
  const ports = cloudConsolePorts(d);
  const importAs = (address: string, isAdmin = false) =>
    OPERATIONS.importAutocrat.run({ actor: { address, isAdmin }, ports }, { sheet });

  const stranger = d.google.addAccount("stranger@example.com").email;
  for (const isAdmin of [false, true]) await expect(importAs(stranger, isAdmin)).rejects.toThrow(/share/i);

  const [{ outcome, workflowId }] = await importAs(OWNER);
  expect(outcome).toBe("created");
  expect(await importAs(OWNER)).toMatchObject([{ outcome: "known", workflowId }]);
  expect(
    await OPERATIONS.listWorkflows.run({ actor: { address: OWNER, isAdmin: false }, ports }, {}),
  ).toMatchObject([{ id: workflowId, name: "Letters", owner: OWNER, state: "disabled" }]);
});

describe.skipIf(!needsChromium())("in the browser", () => {
  const { open, assets } = useBrowser();

  test("a sheet's jobs are imported, with what differs, and the rows to do run on switching on", async () => {
    const p = await autocratSheet([
      { Tags: [tag("Name", "Full name"), tag("Photo", "Team", "IMAGE")] },
      { "Job Name": "<b>Badges</b>", "Template ID": "" },
    ]);
    const { url } = await served(p, { assets: assets() });
    const page = await open(`${url}/workflows`);
    await page.getByRole("button", { name: "Import from Autocrat" }).click();
    const link = page.getByLabel("Link to the spreadsheet");
    await link.fill("my sheet");
    await link.press("Enter");
    await page.getByText("not the address of a Google spreadsheet").waitFor();
    await expectUsable(page, "autocrat-link");

    await link.fill(p.address);
    await link.press("Enter");
    await page.getByText("Paperline made 1 workflow, switched off").waitFor();
    expect(await page.getByRole("dialog").innerText()).toMatch(
      /finished 1 row.*Embed IMAGE.*<b>Badges<\/b>.*has no template/s,
    );
    await expectUsable(page, "autocrat-jobs");

    await page.getByRole("link", { name: "Review Letters" }).click();
    await page.getByLabel("Run automatically").check();
    await page.getByRole("button", { name: "Save", exact: true }).click();
    await page.getByLabel("Also run the 1 row that Autocrat left to do").check();
    await page.getByRole("dialog").getByText("bob@example.org").waitFor();
    await expectUsable(page, "autocrat-rows-to-do");
    await page.getByRole("button", { name: "Switch on" }).click();
    await page.getByText("Saved. The workflow is on.").waitFor();
    const stop = new AbortController();
    await serveLocally({ ...p.hooks, signal: stop.signal, onTurn: () => stop.abort() });
    expect(p.subjects()).toEqual(["Welcome, Bob"]);

    p.sheet.append(["Cy", "Red", "cy@example.org"]);
    await page.getByRole("link", { name: "Workflows" }).click();
    await page.getByRole("button", { name: "Import from Autocrat" }).click();
    await link.fill(p.address);
    await link.press("Enter");
    await page.getByText("Paperline has done 1 row since. That leaves 1 row to do.").waitFor();
  });
});
