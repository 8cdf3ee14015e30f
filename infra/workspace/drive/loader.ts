import { LRUCache } from "lru-cache";
import type { LoadFile } from "../../../engine/language/embeds.ts";
import { isDataAddress, isWebAddress } from "../../../engine/pictures/addresses.ts";
import { googleIdIn } from "../../../schemas/google-links.ts";
import { fixAt } from "../../../schemas/problem.ts";
import type { FileRef } from "../../../schemas/value.ts";
import { FETCH_LIMITS, tooLarge } from "../../net/fetch-file.ts";
import { isRefusal } from "../client/errors.ts";
import type { Google } from "../client/google.ts";
import { lookUp, type Metadata, type Obstacle, problem } from "./client.ts";
import { download } from "./download.ts";
import { imageFolders } from "./image-folders.ts";

const FIELDS = "mimeType,size,md5Checksum,trashed,parents,shortcutDetails(targetId)";
const BARE_ID = /^[\w-]{25,}$/;
const PICTURE_START =
  /^(?:\x89PNG|\xff\xd8\xff|GIF8|RIFF.{4}WEBP|BM|II\*\0|MM\0\*|.{4}ftyp(?:he[iv][cx]|m[is]f1|avif))/s;
/** No bytes are no picture, and so become a link. */
const NO_PICTURE = new Uint8Array();

// The same words whether or not the file exists, so that a stranger learns nothing from them.
const OUTSIDE: Obstacle = {
  cause: "It names a Drive file that is not in any folder of source.imageFolders.",
  fix: "List the file's folder under source.imageFolders, and check that the signed-in account can open it.",
  inConsole: {
    cause: "It names a Drive file that is in none of the workflow's folders of pictures.",
    ...fixAt(
      "source.imageFolders",
      (label) => `Add the file's folder under ${label}, and check that the signed-in account can open it.`,
    ),
  },
};
const UPLOAD_GONE: Obstacle = {
  cause: "The uploaded file has been trashed or deleted, or the signed-in account has no access to it.",
  fix: "Restore it, or share the form's folder of uploads with that account. Then retry.",
};

/** Reads a form's uploads, and files in the listed folders. A value can reach no other file in Drive. */
export function driveLoader(
  google: Google,
  { imageFolderIds }: { imageFolderIds: readonly string[] },
  fallback: LoadFile,
): LoadFile {
  const folders = imageFolders(google, imageFolderIds);
  // Every row of a run may name the same logo.
  const pictures = new LRUCache<string, Uint8Array>({
    maxSize: 32_000_000,
    max: 200,
    sizeCalculation: (bytes) => bytes.length + 1,
  });

  async function listedFile(id: string | undefined, mayBeShortcut = true): Promise<Metadata | undefined> {
    const file = id && imageFolderIds.length > 0 ? await lookUp(google, id, FIELDS) : undefined;
    if (!file || file.trashed || !(await folders.contain(file))) return undefined;
    // Whoever can add to the folder can make a shortcut to anything, so its target is judged too.
    const targetId = file.shortcutDetails?.targetId;
    return targetId && mayBeShortcut ? listedFile(targetId, false) : file;
  }

  async function readListed(file: Metadata): Promise<Uint8Array> {
    const key = `${file.id} ${file.md5Checksum}`;
    const bytes = pictures.get(key) ?? (await readPicture(google, file));
    if (file.md5Checksum) pictures.set(key, bytes);
    return bytes;
  }

  /** Undefined for a value that has nothing to do with Drive. */
  async function fromDrive({ source, uploadId }: FileRef): Promise<Uint8Array | undefined> {
    if (uploadId) {
      const upload = await lookUp(google, uploadId, FIELDS);
      if (!upload || upload.trashed) throw problem(UPLOAD_GONE);
      return readPicture(google, upload);
    }
    const text = source.trim();
    if (isDataAddress(text)) return undefined;
    const byId = BARE_ID.test(text) ? await listedFile(text) : undefined;
    if (byId) return readListed(byId);
    const id = isWebAddress(text) ? googleIdIn(text) : await folders.idOfName(text);
    if (id === undefined) return undefined;
    const file = await listedFile(id);
    if (!file) throw problem(OUTSIDE);
    return readListed(file);
  }

  return async (file) => {
    const bytes = await fromDrive(file).catch((error: unknown) => {
      if (!isRefusal(error)) throw error;
      // Google's message quotes the file's id, which is an answer.
      throw problem({
        cause: `Drive refused to hand it over (${error.answer.reasons[0] ?? error.answer.status}).`,
        fix: "Check that the signed-in account may download it, and that it is an upload or lies in source.imageFolders.",
        inConsole: {
          cause: "Drive refused to hand it over.",
          ...fixAt(
            "source.imageFolders",
            (label) =>
              `Check that the signed-in account may download it, and that it is an upload or lies in a folder under ${label}.`,
          ),
        },
      });
    });
    return bytes ?? fallback(file);
  };
}

async function readPicture(google: Google, file: Metadata): Promise<Uint8Array> {
  if (Number(file.size) === 0 || !(await isPicture(google, file))) return NO_PICTURE;
  if (Number(file.size) > FETCH_LIMITS.maxBytes) throw tooLarge(FETCH_LIMITS.maxBytes);
  return download(google, file.id);
}

async function isPicture(google: Google, { id, mimeType }: Metadata): Promise<boolean> {
  if (mimeType !== "application/octet-stream") return !!mimeType?.startsWith("image/");
  return PICTURE_START.test((await download(google, id, 12)).toString("latin1", 0, 12));
}
