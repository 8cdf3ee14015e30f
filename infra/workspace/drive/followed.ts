import pLimit from "p-limit";
import type { DriveFolders, FoundFile } from "../../../app/core/ports/drive-folders.ts";
import { TEMPLATE_KINDS } from "../../../engine/formats/index.ts";
import type { Google } from "../client/google.ts";
import { childrenOf, lookUp, type Metadata, problem } from "./client.ts";
import { described } from "./files.ts";
import { FOLDER, TEMPLATE_TYPES } from "./media-types.ts";

const FIELDS = "name,mimeType,trashed,driveId,version,md5Checksum,shortcutDetails(targetId)";
const MOST = { folders: 50, templates: 200 };
const AT_ONCE = 5;

/** Office keeps `~$Letter.docx` beside a file that is open, and macOS `._Letter.docx`. Drive for desktop uploads them. */
const COMPANION = /^(?:~\$|\._)/;

function found(file: Metadata): FoundFile {
  const { id, name, version } = described(file);
  return { id, name, version };
}

/** The PDFs and pictures beside templates are mostly finished documents and logos. */
const isTemplate = ({ name, mimeType }: Metadata): boolean =>
  TEMPLATE_TYPES.includes(mimeType ?? "") &&
  !TEMPLATE_KINDS.some(({ format, mediaType }) => format === "pdf" && mediaType === mimeType) &&
  !COMPANION.test(name ?? "");

/** With each shortcut's target in its place. A shortcut outlives its target, and knows only the type that it once had. */
async function contentsOf(google: Google, folder: Metadata): Promise<Metadata[]> {
  const all = await pLimit(AT_ONCE).map(await childrenOf(google, folder, FIELDS), (child) => {
    const targetId = child.shortcutDetails?.targetId;
    return targetId ? lookUp(google, targetId, FIELDS) : child;
  });
  return all.flatMap((file) => (file && !file.trashed ? file : []));
}

export const driveFolders = (google: Google): DriveFolders => ({
  async templatesIn(folderId) {
    const top = await lookUp(google, folderId, FIELDS);
    const fix = "Choose another folder.";
    if (top?.mimeType !== FOLDER)
      throw problem({ cause: "The folder is gone, or not shared with you.", fix });
    if (top.trashed)
      throw problem({
        cause: `"${top.name}" is in Drive's trash.`,
        fix: "Restore it, or choose another folder.",
      });
    // By id, since shortcuts may lead to one file twice, or in a circle.
    const folders = new Map([[top.id, top]]);
    const files = new Map<string, FoundFile>();
    for (const folder of folders.values()) {
      for (const child of await contentsOf(google, folder)) {
        if (child.mimeType === FOLDER) folders.set(child.id, child);
        else if (isTemplate(child)) files.set(child.id, found(child));
      }
      if (folders.size > MOST.folders + 1 || files.size > MOST.templates)
        throw problem({
          cause: `"${top.name}" holds more than ${MOST.templates} documents or ${MOST.folders} folders.`,
          fix: "Choose a folder that holds only templates.",
        });
    }
    return { name: top.name ?? folderId, files: [...files.values()] };
  },
  async locate(fileId) {
    const file = await lookUp(google, fileId, FIELDS);
    return !file ? "lost" : file.trashed ? "trashed" : found(file);
  },
});
