import { expect, test } from "vitest";
import { LIBRARY_OPERATIONS } from "../../../app/console/library/index.ts";
import { cloudConsolePorts } from "../../../infra/runtimes/cloud/console/index.ts";
import { ADMIN, desk, OWNER } from "../../app/deployment/desk.ts";
import { letter, order } from "./support.ts";

const OTHERS = ["stranger@example.com", "approver@example.com", "editor@example.com"];

async function office() {
  const d = await desk("form");
  for (const address of OTHERS) d.google.addAccount(address);
  await d.declare("camp");
  await d.store.transact(async (transaction) =>
    transaction.set("teams", "camp", { id: "camp", format: 1, owner: OWNER, editors: [OTHERS[2]] }),
  );
  const ports = cloudConsolePorts(d);
  const as =
    (address: string) =>
    async (name: string, input = {}): Promise<any> => {
      const { input: schema, run } = LIBRARY_OPERATIONS[name];
      return run({ actor: { address, isAdmin: address === ADMIN.address }, ports }, schema.parse(input));
    };
  const owner = as(OWNER);
  const { id } = await owner("addLibraryTemplate", { driveId: d.template.id });
  await owner("followFolder", { folderId: d.outFolder.id });
  await owner("makeDocument", order(id, [], { asPdf: true }));
  const entryId = (await owner("listMadeDocuments", { id })).entries[0].id;
  const key = await owner("createApiKey", { name: "Shop", limits: {} });
  return { ...d, as, id, entryId, key };
}

test("nobody else reaches a person's templates, documents, keys or Drive, not even a co-editor", async () => {
  const { as, id, entryId, key, template, outFolder, store } = await office();
  const before = await Promise.all([store.get("templates", id), store.get("keys", key.id)]);

  for (const ask of OTHERS.map(as)) {
    expect(await ask("refreshLibrary")).toEqual({ problems: [], hasMore: false });
    expect(await ask("listLibrary")).toEqual({ templates: [] });
    expect((await ask("listApiKeys")).keys).toEqual([]);
    const ofTemplate = Object.keys(LIBRARY_OPERATIONS).filter(
      (name) => !/^(?:listLibrary|refreshLibrary|followFolder|addLibraryTemplate)$|ApiKey/.test(name),
    );
    expect(ofTemplate).toHaveLength(10);
    for (const name of ofTemplate)
      await expect(ask(name, { ...order(id), ...letter("x"), entryId, index: 0 }), name).rejects.toThrow(
        "There is no such template.",
      );
    await expect(ask("revokeApiKey", { id: key.id })).rejects.toThrow("There is no such key.");
    await expect(ask("addLibraryTemplate", { driveId: template.id })).rejects.toThrow("no access");
    await expect(ask("followFolder", { folderId: outFolder.id })).rejects.toThrow("not shared with you");

    // A template of one's own, even of the same name, opens no way to another's documents.
    const own = await ask("addLibraryTemplate", letter("Mine"));
    expect((await ask("listMadeDocuments", { id: own.id, after: entryId })).entries).toEqual([]);
    await expect(ask("downloadMadeDocument", { id: own.id, entryId, index: 0 })).rejects.toThrow(
      "no longer kept",
    );
  }

  expect(await Promise.all([store.get("templates", id), store.get("keys", key.id)])).toEqual(before);
});

test("an admin sees and manages everybody's, without their Drive", async () => {
  const { as, id, entryId, key, template, google, clock } = await office();
  google.addAccount(ADMIN.address);
  const admin = as(ADMIN.address);

  await admin("deployLibraryTemplate", { id });
  await admin("revokeApiKey", { id: key.id });

  expect((await admin("listLibrary")).templates).toMatchObject([
    { owner: OWNER, deployedAt: expect.any(Number) },
  ]);
  expect((await admin("listApiKeys")).keys).toMatchObject([{ owner: OWNER, state: "Revoked" }]);
  await expect(admin("addLibraryTemplate", { driveId: template.id })).rejects.toThrow("no access");
  expect((await admin("downloadMadeDocument", { id, entryId, index: 0 })).name).toBe("Made.pdf");
  clock.advance(24 * 3_600_000);
  await expect(admin("downloadMadeDocument", { id, entryId, index: 0 })).rejects.toThrow("no longer kept");
});
