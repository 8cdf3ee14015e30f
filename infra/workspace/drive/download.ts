import { WaitFailure } from "../../../app/core/failures.ts";
import { backoffMs, WAIT_AFTER_RETRIES_MS } from "../../../app/core/retries.ts";
import { MEDIA_TYPES } from "../../../engine/formats/index.ts";
import { fixAt } from "../../../schemas/problem.ts";
import { GoogleUnavailable, isRefusal } from "../client/errors.ts";
import type { Google } from "../client/google.ts";
import { ALL_DRIVES, api, lookUp, problem } from "./client.ts";
import { fetchLink } from "./links.ts";

/** About two minutes. */
const MAX_POLLS = 7;
const AS_BYTES = { responseType: "arraybuffer" } as const;

type ExportFormat = keyof typeof MEDIA_TYPES;

/** A binary file's content, or only the start of it. */
export async function download(google: Google, fileId: string, firstBytes?: number): Promise<Buffer> {
  const range: Record<string, string> =
    firstBytes === undefined ? {} : { range: `bytes=0-${firstBytes - 1}` };
  const content = await google.call("drive.files.media", (options) =>
    api.files.get(
      { fileId, alt: "media", ...ALL_DRIVES },
      { ...options, ...AS_BYTES, headers: { ...options.headers, ...range } },
    ),
  );
  return Buffer.from(content as ArrayBuffer);
}

/** A Google file in another format, whatever its size. */
export async function exportAs(google: Google, fileId: string, format: ExportFormat): Promise<Uint8Array> {
  const mimeType = MEDIA_TYPES[format];
  let outage: GoogleUnavailable | undefined;
  try {
    // Not retried, since a 500 may only mean that the file is too large. The links serve either way.
    const content = await google.call(
      "drive.files.export",
      (options) => api.files.export({ fileId, mimeType }, { ...options, ...AS_BYTES }),
      { atMostOnce: true },
    );
    const bytes = Buffer.from(content as ArrayBuffer);
    if (isIn(format, bytes)) return bytes;
  } catch (error) {
    if (error instanceof GoogleUnavailable) outage = error;
    else if (!isRefusal(error) || !error.answer.reasons.includes("exportSizeLimitExceeded")) throw error;
  }
  return exportByLink(google, fileId, format, outage);
}

/** An error or a sign-in page can come with status 200. */
const isIn = (format: ExportFormat, bytes: Uint8Array): boolean =>
  Buffer.from(bytes.subarray(0, 4)).toString("latin1") === (format === "pdf" ? "%PDF" : "PK\x03\x04");

async function exportByLink(
  google: Google,
  fileId: string,
  format: ExportFormat,
  outage: Error | undefined,
): Promise<Uint8Array> {
  let passing = outage;
  for (const linkTo of [downloadLink, exportLink]) {
    try {
      const link = await linkTo(google, fileId, MEDIA_TYPES[format]);
      const bytes = link ? await fetchLink(google, link) : undefined;
      if (bytes && isIn(format, bytes)) return bytes;
    } catch (error) {
      if (error instanceof WaitFailure) passing = error;
      else if (!isRefusal(error)) throw error;
    }
  }
  throw (
    passing ??
    problem({
      cause: `Drive did not hand over the file as ${format}. That can happen with exports over 10 MB.`,
      fix: "Make the template's pictures smaller, or use an Office template with converter: libreoffice.",
      inConsole: fixAt(
        "converter",
        (label) =>
          `Make the template's pictures smaller, or use an Office template and choose LibreOffice under ${label}.`,
      ),
    })
  );
}

async function downloadLink(google: Google, fileId: string, mimeType: string): Promise<string | undefined> {
  let operation = await google.call("drive.files.download", (options) =>
    api.files.download({ fileId, mimeType }, options),
  );
  const name = (operation.name ?? "").replace(/^operations\//, "");
  for (let polls = 0; !operation.done; polls++) {
    if (polls === MAX_POLLS) {
      throw new WaitFailure("Drive is taking long over a large export.", { waitMs: WAIT_AFTER_RETRIES_MS });
    }
    await google.settings.clock.sleep(backoffMs(polls));
    operation = await google.call("drive.operations.get", (options) => api.operations.get({ name }, options));
  }
  return operation.response?.downloadUri;
}

const exportLink = async (google: Google, fileId: string, mimeType: string): Promise<string | undefined> =>
  (await lookUp(google, fileId, "exportLinks"))?.exportLinks?.[mimeType];
