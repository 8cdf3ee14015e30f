import type { DriveFile, DriveFiles } from "../../../app/core/ports/drive-files.ts";
import { TEMPLATE_KINDS } from "../../../engine/formats/index.ts";
import { isRefusal } from "../client/errors.ts";
import type { Google } from "../client/google.ts";
import { lookUp, type Metadata, type Obstacle, problem } from "./client.ts";
import { download, exportAs } from "./download.ts";
import { exportFormatOf, FOLDER, GOOGLE_PREFIX } from "./media-types.ts";

const FIELDS =
  "name,mimeType,trashed,size,version,md5Checksum,shortcutDetails(targetId),capabilities(canDownload)";
/** A file is held in memory whole. */
const MAX_BYTES = 200_000_000;

const missing = (what: string): Obstacle => ({
  cause: `${what} does not exist, or the signed-in account has no access to it.`,
  fix: "Check the link, and share the file with that account.",
});

export function driveFiles(google: Google): DriveFiles {
  return {
    async describe(id) {
      const named = await lookUp(google, id, FIELDS);
      if (!named) throw problem({ ...missing(`The Drive file ${id}`), inConsole: missing("The Drive file") });
      const targetId = named.shortcutDetails?.targetId;
      const file = targetId ? await lookUp(google, targetId, FIELDS) : named;
      if (!file) throw problem(missing(`The file that the shortcut "${named.name}" leads to`));
      const obstacle = obstacleTo(file);
      if (obstacle) throw problem(obstacle);
      return described(file);
    },
    async read({ id, name, mirror }) {
      try {
        return await (mirror ? exportAs(google, id, mirror) : download(google, id));
      } catch (error) {
        throw isRefusal(error, 404) ? problem(missing(`The Drive file "${name}"`)) : error;
      }
    },
  };
}

function obstacleTo({ name, mimeType, trashed, size, capabilities }: Metadata): Obstacle | undefined {
  const isGoogleFile = !!mimeType?.startsWith(GOOGLE_PREFIX);
  if (trashed) return { cause: `"${name}" is in Drive's trash.`, fix: "Restore it, or choose another file." };
  if (mimeType === FOLDER) {
    return { cause: `"${name}" in Drive is a folder, not a file.`, fix: "Give the link of a file in it." };
  }
  if (isGoogleFile && !exportFormatOf(mimeType)) {
    return {
      cause: `"${name}" is a Google ${mimeType?.slice(GOOGLE_PREFIX.length)}, which cannot be read as a file.`,
      fix: "Choose a Google document, presentation or spreadsheet, or an uploaded file.",
    };
  }
  if (capabilities?.canDownload === false) {
    return {
      cause: `The signed-in account may see "${name}" in Drive, but not download it.`,
      fix: "Ask its owner to allow downloads, or to make that account an Editor.",
    };
  }
  if (isGoogleFile || Number(size ?? 0) <= MAX_BYTES) return undefined;
  return {
    cause: `"${name}" is larger than the limit of ${MAX_BYTES / 1e6} MB.`,
    fix: "Use a smaller file.",
  };
}

export function described({ id, name, mimeType, version, md5Checksum }: Metadata): DriveFile {
  const mirror = exportFormatOf(mimeType);
  // Drive knows a file's type without an extension, so people leave it out.
  const format =
    mirror ??
    TEMPLATE_KINDS.find(({ mediaType }) => mediaType.toLowerCase() === mimeType?.toLowerCase())?.extension;
  const lacksExtension =
    format &&
    !name
      ?.toLowerCase()
      .replace(/\.jpeg$/, ".jpg")
      .endsWith(`.${format}`);
  // `version` also rises when a file is only shared or renamed.
  return {
    id,
    name: `${name}${lacksExtension ? `.${format}` : ""}`,
    version: `${md5Checksum ?? version}`,
    mirror,
  };
}
