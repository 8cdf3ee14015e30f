import { label } from "../../../schemas/problem.ts";
import type { Google } from "../client/google.ts";
import { childrenOf, lookUp, type Metadata, problem } from "./client.ts";
import { FOLDER } from "./media-types.ts";

/** Drive's own limit on nesting. */
const MAX_DEPTH = 100;
const KEEP_LISTING_MS = 60_000;
/** A name that is missing may have been added a moment ago. */
const RELIST_AFTER_MS = 5000;

/** The Drive folders that a workflow lets its values point into. */
export function imageFolders(google: Google, ids: readonly string[]) {
  let listing: { at: number; files: Promise<Metadata[]> } | undefined;

  /** Never cached, so that a file is out of reach as soon as it is moved out. */
  async function contain(file: Metadata): Promise<boolean> {
    let parent = file.parents?.[0];
    for (let depth = 0; parent && depth < MAX_DEPTH; depth++) {
      if (ids.includes(parent)) return true;
      parent = (await lookUp(google, parent, "parents"))?.parents?.[0];
    }
    return false;
  }

  /** The id of the file of that name directly in one of them. */
  async function idOfName(name: string): Promise<string | undefined> {
    const named = async (maxAgeMs: number): Promise<Metadata[]> =>
      (await listed(maxAgeMs)).filter((file) => file.name?.normalize() === name.normalize());
    const known = await named(KEEP_LISTING_MS);
    const files = known.length === 1 ? known : await named(RELIST_AFTER_MS);
    if (files.length <= 1) return files[0]?.id;
    throw problem({
      cause: "Several files in source.imageFolders have its name.",
      fix: "Rename all but one, or give the file's link.",
      inConsole: { cause: `Several files under ${label("source.imageFolders")} have its name.` },
    });
  }

  function listed(maxAgeMs: number): Promise<Metadata[]> {
    const now = google.settings.clock.now();
    if (!listing || now - listing.at >= maxAgeMs) {
      listing = { at: now, files: list() };
      listing.files.catch(() => {
        listing = undefined;
      });
    }
    return listing.files;
  }

  async function list(): Promise<Metadata[]> {
    const listings: Metadata[][] = [];
    for (const id of new Set(ids)) {
      const folder = await lookUp(google, id, "driveId");
      if (folder) listings.push(await childrenOf(google, folder, "name,mimeType"));
    }
    return listings.flat().filter(({ mimeType }) => mimeType !== FOLDER);
  }

  return { contain, idOfName };
}
