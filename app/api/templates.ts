import { mistake, ProblemError } from "../../schemas/problem.ts";
import type { DeployedTemplate, TemplateCopy } from "../../schemas/stored-api.ts";
import { fileBlob } from "../core/blob-keys.ts";
import { idOf } from "../core/hash.ts";
import { allMatches } from "../core/paging.ts";
import type { Blobs } from "../core/ports/blobs.ts";
import type { Reader, Store } from "../core/ports/store.ts";
import type { StorePorts } from "../entries/ports.ts";

/** Each owner has names of their own. */
export const templateIdOf = (owner: string, name: string): string => idOf("template", owner, name);

/** Of the folder that they follow. */
export const libraryIdOf = (owner: string): string => idOf("library", owner);

/** Undefined unless it is deployed and not removed. */
export async function deployedTemplate(
  store: Reader,
  owner: string,
  name: string,
): Promise<DeployedTemplate | undefined> {
  const template = await store.get("templates", templateIdOf(owner, name));
  return template?.deployedAt === undefined || template.removedAt !== undefined ? undefined : template;
}

export async function readCopy(
  blobs: Pick<Blobs, "get">,
  { digest, source }: TemplateCopy,
): Promise<Uint8Array> {
  const bytes = await blobs.get(fileBlob(digest));
  if (bytes) return bytes;
  throw new ProblemError({ place: source, cause: "Its stored copy is gone.", fix: "Deploy the file again." });
}

/** By name, with those that are removed or not yet deployed. */
export const listTemplates = async (store: Store, owner?: string): Promise<DeployedTemplate[]> =>
  (await allMatches(store, "templates")).filter((one) => owner === undefined || one.owner === owner);

/** Also one that is removed. */
export async function knownTemplate(store: Reader, owner: string, name: string): Promise<DeployedTemplate> {
  const template = await store.get("templates", templateIdOf(owner, name));
  if (template) return template;
  throw mistake(`${owner} has no template "${name}".`, "Copy its id from paperline templates list.", {
    fix: "Choose one under Templates.",
  });
}

/** Its copy is kept, so that it can be restored. */
export const removeTemplate = ({ store, clock }: StorePorts, owner: string, name: string) =>
  setRemovedAt(store, owner, name, (before) => before ?? clock.now());

export const restoreTemplate = ({ store }: Pick<StorePorts, "store">, owner: string, name: string) =>
  setRemovedAt(store, owner, name, () => undefined);

const setRemovedAt = (
  store: Store,
  owner: string,
  name: string,
  change: (before: number | undefined) => number | undefined,
): Promise<DeployedTemplate> =>
  store.transact(
    async (transaction) => {
      const before = await knownTemplate(transaction, owner, name);
      const template = { ...before, removedAt: change(before.removedAt) };
      transaction.set("templates", template.id, template);
      return template;
    },
    { durable: true },
  );
