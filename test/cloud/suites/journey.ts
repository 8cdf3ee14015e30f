import { describe, expect, onTestFinished, test } from "vitest";
import { approveGrace, cardOf } from "../../console/attention/journey.ts";
import { needsChromium, useChromium } from "../../console/support/browser.ts";
import { callerOf } from "../../console/support/served.ts";
import { button, expectFound, PATIENCE, setYaml } from "../../console/support/steps.ts";
import { PRIVATE_ANSWER } from "../harness/office.ts";
import type { Stack } from "../harness/stack.ts";
import { correctAndRetry, expectNothingShown, go, readAndResend } from "./journey-steps.ts";
import { notified, officeForTest } from "./support.ts";

const [EDITOR, APPROVER, STRANGER] = ["deputy", "head", "passer-by"].map((name) => `${name}@example.com`);

/** Two fail, one is skipped, and the last is over the daily limit. */
const RESPONSES = {
  jan: { Name: "Jan Kowalski" },
  sob: { Name: "Siobhán O'Brien" },
  cy: { Name: "Cy Young", Parent: "see office" },
  bo: { Name: "Bo Chen", Coach: "not sure" },
  eve: { Name: "Eve Withdrawn" },
  wang: { Name: "王小明" },
};

export const journey = (stackOf: () => Stack) =>
  describe.skipIf(!needsChromium())("the console in a browser", { timeout: 360_000 }, () => {
    const { open } = useChromium();

    test("an owner, a co-editor and an approver do the day's work, and each sees only what is theirs", async () => {
      const stack = stackOf();
      const { google, relay, store } = stack;
      for (const address of [EDITOR, APPROVER, STRANGER]) google.addAccount(address);
      const theirs = await officeForTest(stack, "form", { approval: { by: "{{Likes}}" } });
      await theirs.define();
      theirs.form.submit({ Name: "Grace Hopper", Likes: APPROVER }, { email: "grace@example.org" });
      theirs.form.submit({ Name: "Ola Kowalczyk", Likes: "dean@example.com" }, { email: "ola@example.org" });

      const office = await officeForTest(stack, "form");
      const questions = ["Name", "Likes", "Photo", "Parent", "Coach"];
      const form = google.forms.add({ owner: office.owner, collectEmail: "VERIFIED", questions });
      for (const file of [form.id, office.template, office.folder])
        google.drive.share(file, EDITOR, "writer");
      const sent = async () => {
        await relay.settle();
        return office.mails().map(({ to, subject }) => `${to} ${subject}`);
      };

      const { origin } = new URL((await stack.fleet.instance("console")).url);
      const headersOf = stack.iap.headersFor;
      const callerAs = async (address: string) => callerOf(origin, await headersOf(address));
      const pageAs = async (address: string, path: string) =>
        open(origin + path, { extraHTTPHeaders: await headersOf(address) });
      const workflows = async () => (await callerAs(office.owner.email))("listWorkflows");
      // So that later sweeps leave them alone.
      onTestFinished(async () => {
        for (const { id } of await workflows())
          await store.transact(async (transaction) => transaction.delete("definitions", id));
      });

      const owner = await pageAs(office.owner.email, "/workflows/new");
      await setYaml(owner, {
        name: "Camp",
        source: { form: `https://docs.google.com/forms/d/${form.id}/edit` },
        limits: { perDay: 4 },
        documents: [
          {
            ...office.workflow.documents[0],
            when: { field: "Name", op: "notEquals", value: "Eve Withdrawn" },
          },
        ],
        emails: [
          {
            to: "respondent",
            cc: "{{Parent}}",
            bcc: "{{Coach}}",
            subject: "{{Name}}",
            body: "Dear {{Name}}",
          },
        ],
      });
      await button(owner, "Save").click();
      await owner.getByText("Saved. The workflow is on.").waitFor();
      await owner.getByRole("tab", { name: "People and history" }).click();
      await owner.getByLabel("Co-editor's email address").fill(EDITOR);
      await button(owner, "Add").click();
      await owner.getByText("Co-editors changed").waitFor();
      await relay.settle();
      for (const [name, answers] of Object.entries(RESPONSES)) {
        await stack.fleet.advance(10);
        form.submit({ ...answers, Likes: PRIVATE_ANSWER }, { email: `${name}@example.org` });
      }
      await notified(stack);

      await go(owner, "Log");
      for (const [search, name, status] of [
        ["obrien", "Siobhán O'Brien", "Success"],
        ["王", "王小明", "Waiting"],
        ["thdraw", "Eve Withdrawn", "Skipped"],
      ]) {
        await expectFound(owner, search, [name]);
        await owner.getByRole("row", { name }).getByText(status, { exact: true }).waitFor();
      }
      await readAndResend(owner, "kowal", "Jan Kowalski", "jan@example.net");
      await correctAndRetry(owner, "Cy Young", "Cc");

      const editor = await pageAs(EDITOR, "/log");
      await expectFound(editor, "kowal", ["Jan Kowalski"]);
      await expectFound(editor, "grace", []);
      await readAndResend(editor, "obrien", "Siobhán O'Brien", "sob@example.net");
      await correctAndRetry(editor, "Bo Chen", "Bcc");
      expect((await sent()).sort()).toEqual([
        "bo@example.org Bo Chen",
        "cy@example.org Cy Young",
        "jan@example.net Jan Kowalski",
        "jan@example.org Jan Kowalski",
        "sob@example.net Siobhán O'Brien",
        "sob@example.org Siobhán O'Brien",
      ]);
      await editor.reload();
      await cardOf(editor, "1 record is held").getByText("王小明").waitFor();
      expect(await editor.getByRole("article").count()).toBe(1);

      const approver = await pageAs(APPROVER, "/attention");
      await approver.getByRole("article").getByText("Grace Hopper", { exact: true }).waitFor();
      expect(await approver.getByRole("article").count()).toBe(1);
      await approveGrace(approver);
      await approver.getByText("Nothing awaits your approval").waitFor();
      await expectNothingShown(approver);
      await relay.settle();
      expect(theirs.filed().map(({ name }) => name)).toEqual(["Grace_Hopper.pdf"]);
      expect(theirs.mails().filter(({ to }) => to.includes("grace@example.org"))).toHaveLength(1);

      const stranger = await pageAs(STRANGER, "/attention");
      await stranger.getByText("Nothing needs you").waitFor();
      await expectNothingShown(stranger);
      const { id } = (await theirs.entries()).find(({ awaiting }) => awaiting);
      for (const address of [office.owner.email, EDITOR, APPROVER, STRANGER])
        for (const name of ["logEntry", "entryAnswers", "approvalRecipients"])
          await expect((await callerAs(address))(name, { id }), `${address} ${name}`).rejects.toThrow(
            /no such entry|not waiting for you/,
          );

      await go(owner, "Workflows");
      await button(owner, "Copy Camp").click();
      await owner.getByLabel("Name of the copy").fill("Camp 2028");
      await button(owner, "Make the copy").dblclick();
      await owner.getByRole("heading", { name: "Camp 2028", level: 1 }).waitFor();
      await owner.goto(`${origin}/examples`);
      await owner.getByRole("link", { name: "Membership letters" }).click();
      await owner.getByAltText(/^Preview of .*page 1/).waitFor();
      await button(owner, "Send a test to me").click();
      await expect.poll(sent, PATIENCE).toHaveLength(7);
      await button(owner, "Save").dblclick();
      await owner.getByText("Saved. The workflow is off").waitFor();
      const namesIn = (list) => list.map(({ name }) => name);
      expect(namesIn(await workflows())).toEqual(["Camp", "Camp 2028", "Members"]);
      expect(namesIn(await (await callerAs(EDITOR))("listWorkflows"))).toEqual(["Camp"]);
    });
  });
