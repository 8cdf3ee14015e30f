import type { PDFDict } from "@cantoo/pdf-lib";
import type { PdfMetadata } from "./metadata.ts";
import type { Watermark } from "./watermark.ts";

/** How much pdf-lib reads or writes before other requests get a turn. */
const OBJECTS_PER_TICK = 1000;

export interface Finish {
  metadata: PdfMetadata;
  watermark?: Watermark | undefined;
}

/** Sets a converter's PDF's metadata, and stamps each page. pdf-lib is loaded on the first call. */
export async function finishPdf(pdf: Uint8Array, { metadata, watermark }: Finish): Promise<Uint8Array> {
  const updated = !watermark && (await import("./update.ts")).appendMetadata(pdf, metadata);
  if (updated) return updated;

  const { PDFDocument, PDFRef } = await import("@cantoo/pdf-lib");
  const { writeMetadata, XMP } = await import("./metadata.ts");
  const document = await PDFDocument.load(pdf, { updateMetadata: false, parseSpeed: OBJECTS_PER_TICK });
  const { catalog, context } = document;
  context.trailerInfo.Info ??= context.register(context.obj({}));
  writeMetadata(context.lookup(context.trailerInfo.Info) as PDFDict, metadata);
  const xmp = catalog.get(XMP);
  catalog.delete(XMP);
  if (xmp instanceof PDFRef) context.delete(xmp);
  if (watermark) await (await import("./watermark.ts")).stamp(document, watermark);
  return document.save({
    useObjectStreams: false,
    updateFieldAppearances: false,
    objectsPerTick: OBJECTS_PER_TICK,
  });
}
