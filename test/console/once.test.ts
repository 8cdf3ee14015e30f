import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { once } from "../../app/console/once.ts";
import { cloudConsolePorts } from "../../infra/runtimes/cloud/console/index.ts";
import { ACTIONS } from "../../schemas/console.ts";
import { desk, OWNER } from "../app/deployment/desk.ts";
import { project } from "../support/project.ts";
import { letter, order } from "./library/support.ts";
import { callerOf, served } from "./support/served.ts";

test("a repeat gets the first answer, at once or after a restart, and no secret is kept readable", async () => {
  const p = project();
  const [first, second] = [await served(p), await served(p)];
  const keyed = ({ url, headers }, key: string) => callerOf(url, { ...headers, [ACTIONS.keyHeader]: key });
  const { id } = await first.call("addLibraryTemplate", letter("Hello"));
  const shop = { name: "Shop", limits: {} };

  const made = await Promise.all([first, second].map((one) => keyed(one, "a")("makeDocument", order(id))));
  const key = await keyed(first, "b")("createApiKey", shop);

  expect(made[0]).toEqual(made[1]);
  expect((await first.call("listMadeDocuments", { id })).entries).toHaveLength(1);
  expect(await keyed(second, "b")("createApiKey", shop)).toEqual(key);
  expect(await keyed(second, "c")("createApiKey", shop)).not.toEqual(key);
  const folder = p.path(`paperline/.paperline/blobs/${ACTIONS.folder}`);
  expect(readdirSync(folder)).toHaveLength(6);
  for (const name of readdirSync(folder))
    expect(readFileSync(`${folder}/${name}`, "latin1")).not.toContain(key.secret);
});

test("in a deployment an answer is its asker's alone, a failure runs again, and a crash is never repeated", async () => {
  const ports = cloudConsolePorts(await desk("sheet"));
  const as = (address: string, key: string, run: () => Promise<unknown>) =>
    once({ actor: { address, isAdmin: false }, ports }, { key, name: "act", body: "{}" }, run);

  await expect(as(OWNER, "a", () => Promise.reject(new Error("No.")))).rejects.toThrow("No.");
  expect(await as(OWNER, "a", async () => 1)).toEqual({ answer: 1, isRepeat: false });
  expect(await as(OWNER, "a", async () => 2)).toEqual({ answer: 1, isRepeat: true });
  expect(await as("other@example.com", "a", async () => 3)).toEqual({ answer: 3, isRepeat: false });

  await new Promise((began) => as(OWNER, "b", () => new Promise(began)));
  await expect(as(OWNER, "b", async () => 4)).rejects.toThrow(/cannot tell whether it was finished/);
});
