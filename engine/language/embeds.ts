import { faultAt, mistake, ProblemError, reworded } from "../../schemas/problem.ts";
import type { FileRef } from "../../schemas/value.ts";
import { isDataAddress, isWebAddress, readDataAddress } from "../pictures/addresses.ts";
import type { Box } from "../pictures/box.ts";
import { refuseFailedPicture } from "../pictures/others.ts";
import { type Picture, preparePicture } from "../pictures/picture.ts";
import { drawQrCode } from "../pictures/qr-code.ts";
import type { Embed, EmbeddedLink, EmbedItem, EmbedRequest } from "./nodes.ts";

/** Its problems have no place, and never quote the file's address: that is an answer, and they are logged. */
export type LoadFile = (file: FileRef) => Promise<Uint8Array>;

export const MAX_FILES_PER_FIELD = 100;

/** Fills each embed's `items`. Pass all of one document's embeds, so that a repeated picture is made once. */
export async function loadEmbeds(embeds: readonly Embed[], loadFile: LoadFile | undefined): Promise<void> {
  const largest = largestBoxes(embeds);
  const pictures = new Map<string, Picture | undefined>();

  async function pictureOf(key: string, make: (box: Box) => Promise<Picture | undefined>) {
    if (!pictures.has(key)) pictures.set(key, await make(largest.get(key) as Box));
    return pictures.get(key);
  }

  async function itemsOf(request: EmbedRequest): Promise<EmbedItem[]> {
    if (request.kind === "qrcode") {
      if (request.text.trim() === "") return [];
      const code = await pictureOf(qrKey(request.text), (box) => qrPicture(request.text, box));
      return code ? [fitted(code, request.box, "QR code")] : [];
    }
    refuseTooMany(request.files);
    const items: EmbedItem[] = [];
    // One at a time, which bounds the memory that a single response can take.
    for (const file of request.files) {
      const picture = await pictureOf(fileKey(file), async (box) => {
        const bytes = await read(file, loadFile);
        const prepared = await preparePicture(bytes, box);
        if (!prepared) refuseFailedPicture(file, bytes);
        return prepared;
      });
      items.push(
        picture ? fitted(picture, request.box, file.name ?? request.field, file.link) : asLink(file, request),
      );
    }
    // A link still leads to the file, where there is text to put it in. A bare name stands for nothing.
    const shows = (item: EmbedItem): boolean => item.kind === "picture" || (!request.replaces && !!item.url);
    if (items.length === 0 || items.some(shows)) return items;
    throw mistake(
      "Its file is no picture, as a PDF is none.",
      "Give a picture, such as a PNG or JPEG file, or leave the field blank.",
    );
  }

  for (const embed of embeds) {
    embed.items = await itemsOf(embed.request).catch((error: unknown) => {
      throw explained(error, embed.request);
    });
  }
}

const qrKey = (text: string): string => `qrcode ${text}`;
const fileKey = (file: FileRef): string => `file ${file.source}`;

function largestBoxes(embeds: readonly Embed[]): Map<string, Box> {
  const boxes = new Map<string, Box>();
  for (const { request } of embeds) {
    for (const key of request.kind === "qrcode" ? [qrKey(request.text)] : request.files.map(fileKey)) {
      const { width, height } = boxes.get(key) ?? request.box;
      boxes.set(key, {
        width: Math.max(width, request.box.width),
        height: Math.max(height, request.box.height),
      });
    }
  }
  return boxes;
}

async function qrPicture(text: string, box: Box): Promise<Picture> {
  return { bytes: await drawQrCode(text, Math.min(box.width, box.height)), format: "png", aspect: 1 };
}

function refuseTooMany(files: readonly FileRef[]): void {
  if (files.length <= MAX_FILES_PER_FIELD) return;
  throw mistake(
    `The field names ${files.length} files, and the limit is ${MAX_FILES_PER_FIELD}.`,
    "Name fewer files.",
  );
}

async function read(file: FileRef, loadFile: LoadFile | undefined): Promise<Uint8Array> {
  if (isDataAddress(file.source)) return readDataAddress(file.source);
  if (loadFile) return loadFile(file);
  throw mistake(
    "It is given by path or web address, and nothing was supplied to load those.",
    "Give the picture as a data: address, or pass a loadFile function.",
  );
}

function fitted({ bytes, format, aspect }: Picture, box: Box, alt: string, link?: string): EmbedItem {
  const width = Math.min(box.width, box.height * aspect);
  const height = Math.min(box.height, box.width / aspect);
  return { kind: "picture", bytes, format, width, height, alt, ...(link && { link }) };
}

function asLink({ source, name, link }: FileRef, { field }: EmbedRequest): EmbeddedLink {
  if (isWebAddress(source)) return { kind: "link", text: name ?? source, url: link ?? source };
  const fileName = isDataAddress(source) ? undefined : source.split(/[\\/]/).at(-1);
  return { kind: "link", text: name ?? (fileName || field), ...(link && { url: link }) };
}

function explained(error: unknown, { kind, field, place }: EmbedRequest): unknown {
  if (!(error instanceof ProblemError)) return error;
  const what = `The ${kind === "qrcode" ? "QR code" : "picture"} for "${field}" cannot be shown.`;
  return new ProblemError(
    error.problems.map((one) =>
      faultAt(
        place,
        reworded(one, "cause", (cause) => `${what} ${cause}`),
      ),
    ),
    { cause: error.cause },
  );
}
