import { randomUUID } from "node:crypto";
import type { Registry } from "../../../app/core/ports/registry.ts";
import { MEDIA_TYPES } from "../../../engine/formats/index.ts";
import type { OfficeFormat } from "../../../engine/ooxml/format.ts";
import { notAZip } from "../../../engine/ooxml/sniff.ts";
import { ASK_ADMIN, fixAt } from "../../../schemas/problem.ts";
import { isRefusal } from "../client/errors.ts";
import type { Google } from "../client/google.ts";
import { api, childrenOf, hasStorage, type Metadata, NEW_FILE, type Obstacle, problem } from "./client.ts";
import { discard, leaveToSweep } from "./discard.ts";
import { ensureFolder, MY_DRIVE, type WantedFolder } from "./folders.ts";
import { GOOGLE_TYPES } from "./media-types.ts";
import { writableFolder } from "./obstacles.ts";
import { upload } from "./upload.ts";

// Drive takes no pre-generated id for a conversion, so a lost reply leaves a copy that nobody knows of.
// Conversions are therefore made out of sight, and marked, so that nothing else is ever cleared away.

const MAX_MEGABYTES: Record<OfficeFormat, number> = { docx: 50, pptx: 100, xlsx: 100 };

export const STAGED_FIELDS = "appProperties,parents,trashed,createdTime,capabilities(canDelete)";
export const STAGED_QUERY = "appProperties has { key='paperline' and value='staged' }";
/** Set by the very call that moves a copy out. */
export const FILED = { paperline: "filed" };
export const isStaged = (file: Metadata): boolean => file.appProperties?.paperline === "staged";

export const NO_STORAGE: Obstacle = {
  cause: "A service account has no storage of its own, and Drive needs some to convert a file.",
  fix: "Set PAPERLINE_DRIVE_STAGING to a folder in a shared drive, install LibreOffice, or sign in as a person.",
  inConsole: ASK_ADMIN,
};

export interface StagingOptions {
  registry: Registry;
  /** The folder to keep the staging folder in, instead of the account's own Drive. */
  stagingIn?: string | undefined;
}

export const stagingWithin = (parent: Metadata): WantedFolder => ({
  parent,
  name: "Paperline staging",
  isPrivate: parent === MY_DRIVE,
});

export async function stagingFolder(
  google: Google,
  { registry, stagingIn }: StagingOptions,
): Promise<Metadata> {
  if (!stagingIn && !(await hasStorage(google))) throw problem(NO_STORAGE);
  const parent = stagingIn ? await writableFolder(google, stagingIn) : MY_DRIVE;
  return ensureFolder(google, registry, stagingWithin(parent));
}

export function assertConvertible(bytes: Uint8Array, format: OfficeFormat): void {
  // Drive may read anything else as plain text, and report success.
  if (bytes[0] !== 0x50 || bytes[1] !== 0x4b) throw notAZip(bytes);
  if (bytes.length <= MAX_MEGABYTES[format] * 2 ** 20) return;
  throw problem({
    cause: `The document is larger than the ${MAX_MEGABYTES[format]} MB that Drive converts.`,
    fix: "Use smaller pictures, or make a PDF with converter: libreoffice.",
    inConsole: fixAt("converter", (label) => `Use smaller pictures, or choose LibreOffice under ${label}.`),
  });
}

type Place = { parents: string[]; appProperties: Record<string, string> };

/** `make` must call `onTry` for each request that may have made a file. */
async function staged(
  google: Google,
  folder: Metadata,
  make: (place: Place, onTry: () => void) => Promise<Metadata>,
): Promise<Metadata> {
  const appProperties = { paperline: "staged", conversion: randomUUID() };
  let tries = 0;
  let copy: Metadata | undefined;
  try {
    copy = await make({ parents: [folder.id], appProperties }, () => tries++);
    return copy;
  } finally {
    if (tries > (copy ? 1 : 0))
      await discardTwins(google, folder, appProperties.conversion, copy).catch(leaveToSweep);
  }
}

/** Converts an Office file to a Google file in `folder`. */
export async function stage(
  google: Google,
  folder: Metadata,
  { name, bytes, format }: { name: string; bytes: Uint8Array; format: OfficeFormat },
): Promise<Metadata> {
  try {
    return await staged(google, folder, (place, onTry) =>
      upload(google, {
        metadata: { name, mimeType: GOOGLE_TYPES[format], ...place },
        bytes,
        mimeType: MEDIA_TYPES[format],
        fields: STAGED_FIELDS,
        onTry,
      }),
    );
  } catch (error) {
    if (!isRefusal(error, 400, 413, 415)) throw error;
    throw problem({
      cause: `Drive cannot convert this ${format} file (${error.answer.message.replace(/\.$/, "")}).`,
      fix: "Check that the template opens in Google's editor, and that the document is within its size limits.",
    });
  }
}

/** Copies a Google file into `folder`. */
export const stageCopy = (
  google: Google,
  folder: Metadata,
  fileId: string,
  name: string,
): Promise<Metadata> =>
  staged(google, folder, async (place, onTry) => {
    const copy = { fileId, requestBody: { name, ...place }, fields: `id,${STAGED_FIELDS}`, ...NEW_FILE };
    return (await google.call("drive.files.copy", (options) => {
      onTry();
      return api.files.copy(copy, options);
    })) as Metadata;
  });

async function discardTwins(
  google: Google,
  folder: Metadata,
  conversion: string,
  kept?: Metadata,
): Promise<void> {
  for (const file of await childrenOf(google, folder, STAGED_FIELDS)) {
    if (file.appProperties?.conversion === conversion && file.id !== kept?.id) await discard(google, file);
  }
}
