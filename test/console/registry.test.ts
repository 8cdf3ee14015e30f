import { expect, test } from "vitest";
import { stringify } from "yaml";
import { OPERATIONS } from "../../app/console/operations.ts";
import { allMatches } from "../../app/core/paging.ts";
import { OWNER } from "../app/deployment/desk.ts";
import { office } from "../app/handover/office.ts";
import { letter, order } from "./library/support.ts";
import { consoleOf } from "./log/support.ts";

const [EDITOR, BOSS, STRANGER] = ["editor@example.com", "boss@example.com", "stranger@example.com"];

/** The owner has one of everything. Quentin's entry is done, and Ursula's awaits the boss. */
async function ownersThings() {
  const o = await office("sheet");
  for (const address of [EDITOR, BOSS, STRANGER]) o.google.addAccount(address);
  const owner = consoleOf(o, OWNER);
  const text = stringify({ ...o.workflow, name: "Dismissals", approval: { by: BOSS } });
  const { id, revision } = (await owner("saveWorkflow", { draft: { text } })).workflow;
  await owner("changeEditors", { id, add: [EDITOR] });
  o.arrive("Quentin");
  o.arrive("Ursula");
  await o.catchUp();
  const [done, awaited] = (await o.log()).map((entry) => entry.id);
  await consoleOf(o, BOSS)("decideEntries", { ids: [done], decision: "approve" });
  await o.work();
  const { file: upload } = letter("Private");
  const file = await owner("uploadFile", { purpose: "template", ...letter("Never saved") });
  const template = (await owner("addLibraryTemplate", { file: upload })).id;
  await owner("makeDocument", order(template, [], { asPdf: true }));
  const made = (await owner("listMadeDocuments", { id: template })).entries[0].id;
  const key = (await owner("createApiKey", { name: "Webshop", limits: {} })).id;
  const draft = { id, text };
  return { o, owner, id, revision, draft, done, awaited, upload, file, template, made, key };
}

type Things = Awaited<ReturnType<typeof ownersThings>>;

/**
 * Each operation, asked about the owner's things. `team` is refused to all but the owner and co-editors, `owner` to
 * them too, and `approver` is also open to the approver. `anyone` answers everybody, with what is their own, and `nobody` is only
 * for one machine.
 */
function casesOf({ o, id, revision, draft, done, awaited, upload, file, template, made, key }: Things) {
  const entry = { id: done, ids: [done], document: 0, format: "pdf" };
  const each = (whose: string, input: object, ...names: (keyof typeof OPERATIONS)[]) =>
    names.map((name) => ({ name, whose, input }));
  return [
    each("anyone", {}, "whoAmI", "myAccount", "listWorkflows", "logWorkflows", "listApprovals"),
    each("anyone", {}, "listLibrary", "refreshLibrary", "listApiKeys"),
    each("anyone", { workflow: id, timeZone: "UTC" }, "logPage", "logCsv", "logChart", "retryFailed"),
    each("anyone", { workflow: id, decision: "reject" }, "decideHeld"),
    each("anyone", { workflow: id }, "mailSetup", "savedMails", "sendSavedMails"),
    each("nobody", { way: "gmail" }, "setUpMail", "signInToGoogle"),
    each("team", { ...entry, path: "documents/Quentin.pdf" }, "earlierFile", "resendEntry"),
    each("team", { of: { workflow: id }, mails: false }, "forecastRemake"),
    each("team", { of: [done], mails: false }, "remakeEntries"),
    each("anyone", { search: o.workflow.source.sheet }, "browseDrive"),
    each("anyone", { purpose: "template", file: upload }, "uploadFile"),
    each("anyone", { name: "Mine", limits: {} }, "createApiKey"),
    each("team", { id }, "getWorkflow", "workflowHistory", "changeEditors", "countBackfill", "backfill"),
    each("team", { draft }, "describeSource", "listRecords", "starterTemplate", "checkDraft"),
    each("team", { draft }, "previewDocument", "previewEmails", "sendTest", "forecastDraft"),
    each("team", { draft }, "previewPage", "describeTemplatePages", "drawTemplatePage"),
    each("team", { id, name: "Another" }, "copyWorkflow"),
    each("team", { draft, revision }, "saveWorkflow"),
    each("team", entry, "logEntry", "entryFile", "selectionPdf", "retryEntry"),
    each("team", { id, to: STRANGER, isPaused: true }, "transferWorkflow", "pauseWorkflow"),
    each("approver", { id: awaited, document: 0 }, "draftFile"),
    each("approver", { ids: [awaited], decision: "approve" }, "decideEntries"),
    each("owner", { id, isArchived: false }, "archiveWorkflow"),
    each("owner", { id, file }, "downloadFile"),
    each("owner", { sheet: o.workflow.source.sheet }, "importAutocrat"),
    each("owner", { folderId: o.outFolder.id }, "followFolder"),
    each("owner", { driveId: o.template.id }, "addLibraryTemplate"),
    each("owner", order(template, [], { asPdf: true }), "makeDocument", "previewFilling"),
    each("owner", { id: template, entryId: made, index: 0 }, "listMadeDocuments", "downloadMadeDocument"),
    each("owner", { id: template, file: upload }, "readLibraryTemplate", "replaceLibraryTemplate"),
    each("owner", { id: template }, "templateThumbnail", "deployLibraryTemplate"),
    each("owner", { id: template }, "deleteLibraryTemplate", "restoreLibraryTemplate"),
    each("owner", { id: key }, "revokeApiKey"),
  ].flat();
}

const outcomeOf = (asking: Promise<unknown>) =>
  asking.then(
    (answer) => ({
      refusal: undefined,
      said: Buffer.isBuffer(answer) ? String(answer) : (JSON.stringify(answer) ?? ""),
    }),
    (error) => (error.problems ? { refusal: error.message, said: error.message } : Promise.reject(error)),
  );

test("no operation shows or changes what is another's", async () => {
  const things = await ownersThings();
  const { o, owner, id, done, template, made, key } = things;
  const cases = casesOf(things);
  expect(cases.map(({ name }) => name).sort(), "Give each new operation a case.").toEqual(
    Object.keys(OPERATIONS).sort(),
  );

  const personal = ["Webshop", template, made, key];
  const secrets = {
    [STRANGER]: [...personal, "Quentin", done, "Ursula", "Dismissals", "Orders", id, OWNER],
    [BOSS]: [...personal, "Quentin", done, "Orders", id, OWNER],
    [EDITOR]: personal,
  };
  const refused = {
    [STRANGER]: ["team", "approver", "owner", "nobody"],
    [BOSS]: ["team", "owner", "nobody"],
    [EDITOR]: ["owner", "nobody"],
  };
  const state = async () => [
    await Promise.all(
      (["definitions", "log", "changes"] as const).map((query) => allMatches(o.store, query)),
    ),
    await Promise.all([o.store.get("templates", template), o.store.get("keys", key)]),
    o.mails(),
  ];
  const before = await state();
  const refusals = new Map<string, string | undefined>();
  for (const who of [EDITOR, BOSS, STRANGER]) {
    const ask = consoleOf(o, who);
    for (const { name, whose, input } of cases) {
      const isRefused = refused[who]?.includes(whose);
      if (!isRefused && whose !== "anyone") continue;
      const { refusal, said } = await outcomeOf(ask(name, input));
      expect(!!refusal, `${name} as ${who}: ${said}`).toBe(isRefused);
      for (const secret of secrets[who] ?? []) expect(said, `${name} as ${who}`).not.toContain(secret);
      refusals.set(name, refusal);
    }
  }
  expect(await state()).toEqual(before);

  // Or an input that names nothing would pass.
  for (const { name, input } of cases.filter(({ whose }) => !["anyone", "nobody"].includes(whose)))
    expect((await outcomeOf(owner(name, input))).refusal, `${name} as its owner`).not.toBe(
      refusals.get(name),
    );
});
