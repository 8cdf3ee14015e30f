import type { Google } from "../client/google.ts";
import { hasStorage, lookUp, type Metadata, type Obstacle, problem } from "./client.ts";
import { FOLDER, SHORTCUT } from "./media-types.ts";

const FIELDS = "name,mimeType,trashed,driveId,capabilities(canAddChildren,canListChildren)";

function asFolder(id: string, folder: Metadata | undefined): Obstacle | undefined {
  if (!folder) {
    return {
      cause: `The Drive folder ${id} does not exist, or the signed-in account has no access to it.`,
      fix: "Check the link, and share the folder with that account.",
      inConsole: { cause: "The Drive folder does not exist, or the signed-in account has no access to it." },
    };
  }
  if (folder.mimeType !== FOLDER) {
    return {
      cause: `"${folder.name}" in Drive is a ${folder.mimeType === SHORTCUT ? "shortcut" : "file"}, not a folder.`,
      fix: "Open the folder in Drive, and copy the link from the address bar.",
    };
  }
  if (!folder.trashed) return undefined;
  return {
    cause: `The Drive folder "${folder.name}" is in the trash.`,
    fix: "Restore it, or choose another folder.",
  };
}

async function forWriting(google: Google, folder: Metadata): Promise<Obstacle | undefined> {
  if (folder.capabilities?.canAddChildren === false) {
    return {
      cause: `The signed-in account has no permission to add files to the Drive folder "${folder.name}".`,
      fix: `Make that account ${folder.driveId ? "a Content manager of the shared drive" : "an Editor of the folder"}.`,
    };
  }
  if (folder.driveId || (await hasStorage(google))) return undefined;
  return {
    cause: `The Drive folder "${folder.name}" is not in a shared drive, and a service account has no storage of its own.`,
    fix: "Choose a folder in a shared drive, or sign in as a person.",
  };
}

/** Why the files in this folder cannot be read, if so. */
export async function folderObstacle(google: Google, id: string): Promise<Obstacle | undefined> {
  const folder = await lookUp(google, id, FIELDS);
  if (folder?.mimeType !== FOLDER || folder.capabilities?.canListChildren !== false)
    return asFolder(id, folder);
  return {
    cause: `The signed-in account has no permission to see what is in the Drive folder "${folder.name}".`,
    fix: "Share the folder with that account.",
  };
}

/** Why nothing can be added to this folder, if so. */
export async function writingObstacle(google: Google, id: string): Promise<Obstacle | undefined> {
  const folder = await lookUp(google, id, FIELDS);
  return asFolder(id, folder) ?? forWriting(google, folder as Metadata);
}

/** Asked afresh for every file, since Drive may accept one into a folder that is in the trash. */
export async function writableFolder(google: Google, id: string): Promise<Metadata> {
  const folder = await lookUp(google, id, FIELDS);
  const obstacle = asFolder(id, folder) ?? (await forWriting(google, folder as Metadata));
  if (obstacle) throw problem(obstacle);
  return folder as Metadata;
}

/** There the drive's own settings say who may share, and `editorsCanShare` has no effect. */
export const isInSharedDrive = async (google: Google, id: string): Promise<boolean> =>
  !!(await lookUp(google, id, "driveId"))?.driveId;
