import { z } from "zod";
import { type Problem, ProblemError } from "../../../schemas/problem.ts";
import type { DeployedTemplate } from "../../../schemas/stored-api.ts";
import { FORMAT_VERSION } from "../../../schemas/stored-document.ts";
import { type Taken, takeCopy } from "../../api/copies.ts";
import { libraryIdOf, listTemplates } from "../../api/templates.ts";
import { batchesOf } from "../../core/paging.ts";
import type { FoundFile } from "../../core/ports/drive-folders.ts";
import { operation, type Session } from "../session/operation.ts";
import { addTemplate, amend, latestOf, storedId, withCopy } from "./repository.ts";

/** The page asks again for the rest, so that it fills as they come. */
const COPIES_PER_CALL = 10;
const AT_ONCE = 5;

export const followFolder = operation(
  z.object({ folderId: storedId.nullable() }),
  async ({ actor, ports }, { folderId }): Promise<void> => {
    const id = libraryIdOf(actor.address);
    const folder =
      folderId && (await (await ports.library.as(actor.address).folders()).templatesIn(folderId));
    await ports.store.transact(async (transaction) =>
      folderId && folder
        ? transaction.set("libraries", id, { id, format: FORMAT_VERSION, folderId, folderName: folder.name })
        : transaction.delete("libraries", id),
    );
  },
);

export interface Refreshed {
  problems: Problem[];
  hasMore: boolean;
}

/** Brings the actor's own templates into line with Drive. It changes nothing there, nor what is deployed. */
async function refresh({ actor, ports }: Session): Promise<Refreshed> {
  const { store } = ports;
  const result: Refreshed = { problems: [], hasMore: false };
  const library = await store.get("libraries", libraryIdOf(actor.address));
  const followed = library?.folderId;
  const known = (await listTemplates(store, actor.address)).filter(({ driveId }) => driveId);
  if (!followed && known.length === 0) return result;

  const noting =
    (place: string) =>
    (error: unknown): undefined => {
      if (!(error instanceof ProblemError)) throw error;
      result.problems.push(...error.problems.map((problem) => ({ ...problem, place })));
    };
  const own = ports.library.as(actor.address);
  const folders = await own.folders();
  const listing = followed ? await folders.templatesIn(followed).catch(noting("")) : undefined;
  const inFolder = new Map(listing?.files.map((file) => [file.id, file]));

  if (library && listing && listing.name !== library.folderName)
    await store.transact(async (transaction) => {
      if ((await transaction.get("libraries", library.id))?.folderId === followed)
        transaction.set("libraries", library.id, { ...library, folderName: listing.name });
    });

  let copies = 0;
  async function copyOf({ id, name }: FoundFile): Promise<Taken | undefined> {
    result.hasMore ||= copies >= COPIES_PER_CALL;
    if (result.hasMore) return undefined;
    const taken = await takeCopy(own, { driveId: id }, true).catch(noting(name));
    if (taken) copies++;
    return taken;
  }

  async function update(template: DeployedTemplate): Promise<void> {
    const { id, driveId = "", driveVersion } = template;
    const file = inFolder.get(driveId) ?? (await folders.locate(driveId));
    const folderId = inFolder.has(driveId) ? followed : template.folderId;
    const hasLeft = !!listing && folderId === followed && !inFolder.has(driveId);
    const fate = typeof file === "string" ? file : hasLeft ? "moved" : undefined;
    const isStale = ({ version, name }: FoundFile): boolean =>
      version !== driveVersion || name !== latestOf(template).source;
    const taken = typeof file !== "string" && isStale(file) && (await copyOf(file));
    if (!taken && fate === template.fate && folderId === template.folderId) return;
    await amend(store, id, (now) =>
      now.driveId === driveId ? { ...(taken ? withCopy(now, taken) : now), fate, folderId } : now,
    );
  }

  const inUse = known.filter(({ removedAt }) => removedAt === undefined);
  for (const batch of batchesOf(inUse, AT_ONCE)) await Promise.all(batch.map(update));
  for (const file of inFolder.values()) {
    const taken = !known.some(({ driveId }) => driveId === file.id) && (await copyOf(file));
    if (taken) await addTemplate(store, actor.address, taken, followed);
  }
  return result;
}

export const refreshLibrary = operation(z.object({}), refresh);
