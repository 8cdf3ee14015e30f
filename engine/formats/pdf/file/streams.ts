import { constants, inflateSync } from "node:zlib";
import { decodePDFRawStream, PDFRawStream } from "@cantoo/pdf-lib";
import { at, beyondLimit, oneOrMore, textOf } from "../../../pdf/objects.ts";

const MAX_UNPACKED = 200_000_000;
const PIECE = 1 << 16;

/** Gives a stream's content, or undefined if it is damaged. */
export type Unpack = (stream: PDFRawStream) => Buffer | undefined;

/** For one file, whose streams share a limit. */
export function unpacker(): Unpack {
  let left = MAX_UNPACKED;
  const tooLarge = (): Error => beyondLimit(`unpacks to more than the limit of ${MAX_UNPACKED / 1e6} MB`);

  /** One filter at a time, since pdf-lib would not stop an inner one. */
  function undo(filter: string | undefined, bytes: Uint8Array, { dict }: PDFRawStream): Buffer {
    if (filter === "FlateDecode")
      return inflateSync(bytes, { maxOutputLength: left + 1, finishFlush: constants.Z_SYNC_FLUSH });
    const source = decodePDFRawStream(PDFRawStream.of(dict.context.obj({ Filter: filter }), bytes));
    const pieces: Uint8Array[] = [];
    do pieces.push(Uint8Array.from(source.getBytes(PIECE)));
    while (pieces.at(-1)?.length && pieces.length * PIECE <= left + PIECE);
    return Buffer.concat(pieces);
  }

  return (stream) => {
    const { buffer, byteOffset, length } = stream.contents;
    let bytes: Buffer = Buffer.from(buffer, byteOffset, length);
    for (const filter of oneOrMore(at(stream, "Filter"))) {
      try {
        bytes = undo(textOf(filter), bytes, stream);
      } catch (error) {
        if ((error as { code?: string }).code === "ERR_BUFFER_TOO_LARGE") throw tooLarge();
        return undefined;
      }
      left -= bytes.length;
      if (left < 0) throw tooLarge();
    }
    return bytes;
  };
}
