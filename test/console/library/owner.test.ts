import { expect, test } from "vitest";
import { forgetSignIn, storeSignIn } from "../../../infra/workspace/auth/config-folder.ts";
import { linesOf } from "../../support/docx.ts";
import { project } from "../../support/project.ts";
import { served } from "../support/served.ts";
import { letter, order } from "./support.ts";

async function machine() {
  const p = project();
  const env = { PAPERLINE_CONFIG_DIR: p.path("config") };
  Object.assign(p.hooks, { env });
  const { url, call } = await served(p);
  const signIn = (account: string) =>
    storeSignIn(env, {
      ...{ format: 1, client: { id: "a", secret: "b" }, refreshToken: "c", scopes: [], account },
      signedInAt: "2027-01-01T00:00:00Z",
    });
  const newKey = async () => (await call("createApiKey", { name: "Shop", limits: {} })).secret;
  async function ask(api_key: string, template_id = "letter") {
    const body = JSON.stringify({ template_id, format: "docx", base64: true });
    const answer: any = await (
      await fetch(`${url}/v1/pdf`, { method: "POST", headers: { api_key }, body })
    ).json();
    return answer.code ?? linesOf(Buffer.from(answer.base64[0], "base64")).join();
  }
  return { ...p, env, call, signIn, newKey, ask };
}

test("templates, keys and workflows stay the person's as she signs in, out, and in as another", async () => {
  const { call, signIn, newKey, ask, env, run } = await machine();
  await run();
  const { id } = await call("addLibraryTemplate", letter("Hello"));
  await call("deployLibraryTemplate", { id });
  await call("makeDocument", order(id));
  const keys = [await newKey()];

  for (const change of [
    () => signIn("ada@example.org"),
    () => forgetSignIn(env),
    () => signIn("bo@example.org"),
  ]) {
    change();
    keys.push(await newKey());
    for (const key of keys) expect(await ask(key)).toBe("Hello");
  }

  const { templates } = await call("listLibrary");
  expect(templates).toMatchObject([{ owner: "bo@example.org" }]);
  expect((await call("listMadeDocuments", { id: templates[0].id })).entries).toHaveLength(1 + 2 + 3 + 4);
  expect(await call("listWorkflows")).toMatchObject([{ owner: "ada@example.org" }]);
});

test("where both accounts have deployed one name, each key goes on getting its own", async () => {
  const p = await machine();
  const named = await served(p, { env: { ...p.env, PAPERLINE_ACCOUNT: "ada@example.org" } });
  await named.call("deployLibraryTemplate", await named.call("addLibraryTemplate", letter("New")));
  const { secret } = await named.call("createApiKey", { name: "", limits: {} });
  await p.call("deployLibraryTemplate", await p.call("addLibraryTemplate", letter("Old")));
  const old = await p.newKey();

  p.signIn("ada@example.org");
  await p.call("whoAmI");

  expect([await p.ask(old), await p.ask(secret)]).toEqual(["Old", "New"]);
});
