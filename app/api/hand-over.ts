import type { DeployedTemplate } from "../../schemas/stored-api.ts";
import type { Store } from "../core/ports/store.ts";
import { listKeys } from "./keys.ts";
import { libraryIdOf, listTemplates, templateIdOf } from "./templates.ts";

const PAGE = 200;

/** Gives each template's new name, or nothing if a key would then get another template for the name that it asks. */
function namesAmong(
  moving: readonly DeployedTemplate[],
  present: readonly DeployedTemplate[],
): string[] | undefined {
  const taken = new Set(present.map(({ name }) => name));
  if (moving.some(({ name, deployedAt }) => deployedAt !== undefined && taken.has(name))) return undefined;
  const all = new Set([...taken, ...moving.map(({ name }) => name)]);
  return moving.map(({ name }) => {
    if (!taken.has(name)) return name;
    let count = 2;
    while (all.has(`${name}-${count}`)) count++;
    all.add(`${name}-${count}`);
    return `${name}-${count}`;
  });
}

/**
 * Gives one owner's templates, keys and followed folder to another, with the documents that were made from them.
 * Keys move with their templates, so no request fails meanwhile. Doing it again finishes what a crash has left.
 */
export async function handOverLibrary(store: Store, from: string, to: string): Promise<void> {
  const [templates, keys] = [await listTemplates(store, from), await listKeys(store, from)];
  const names = namesAmong(templates, await listTemplates(store, to));
  if (!names) return;
  const moves = templates.map(({ id }, index) => ({ id, name: names[index] as string }));

  for (const { id, name } of moves)
    for (let count = PAGE; count === PAGE; ) {
      const page = await store.query("ofTemplate", { where: { templateId: id }, limit: PAGE });
      count = page.length;
      await store.transact(async (transaction) => {
        for (const entry of await transaction.getMany(
          "generations",
          page.map((one) => one.id),
        ))
          if (entry?.templateId)
            transaction.set("generations", entry.id, {
              ...entry,
              templateId: templateIdOf(to, name),
              keyOwner: to,
            });
      });
    }

  const [oldId, newId] = [libraryIdOf(from), libraryIdOf(to)];
  if (moves.length + keys.length === 0 && !(await store.get("libraries", oldId))) return;
  await store.transact(
    async (transaction) => {
      for (const { id, name } of moves) {
        const template = await transaction.get("templates", id);
        if (!template) continue;
        const moved = { ...template, id: templateIdOf(to, name), owner: to, name };
        transaction.delete("templates", id);
        transaction.set("templates", moved.id, moved);
      }
      for (const key of await transaction.getMany(
        "keys",
        keys.map(({ id }) => id),
      ))
        if (key) transaction.set("keys", key.id, { ...key, owner: to });
      const [library, own] = await transaction.getMany("libraries", [oldId, newId]);
      if (library) transaction.delete("libraries", oldId);
      if (library && !own) transaction.set("libraries", newId, { ...library, id: newId });
    },
    { durable: true },
  );
}
