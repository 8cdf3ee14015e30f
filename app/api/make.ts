import { LRUCache } from "lru-cache";
import { DateTime } from "luxon";
import { type Finish, finishPdf } from "../../engine/pdf/finish.ts";
import { preparePicture } from "../../engine/pictures/picture.ts";
import { safeName } from "../../engine/text/file-names.ts";
import { invalid } from "../../schemas/api-errors.ts";
import type { TemplateCopy } from "../../schemas/stored-api.ts";
import { cachedTemplate } from "../documents/cache.ts";
import type { TemplateParts } from "../documents/layouts.ts";
import { productOf } from "../documents/produce.ts";
import { Template } from "../documents/template.ts";
import { checked, type ParsedBody } from "./body.ts";
import type { Share } from "./capacity.ts";
import type { MadeFile } from "./downloads.ts";
import type { Made } from "./entry.ts";
import { blamedOn } from "./failures.ts";
import { type Pictures, picturesOf } from "./pictures.ts";
import type { ApiPorts } from "./ports.ts";
import { type CommonRequest, DocumentFields, SheetFields } from "./schema.ts";

export interface Deployed {
  template: TemplateCopy;
  read(): Promise<Uint8Array>;
  /** A workbook keeps all its tabs and its own page settings, where a request would choose them. */
  isWhole?: boolean;
  /** How values are read and written. A request has the defaults. */
  culture?: { locale?: string; timeZone?: string };
}

interface Merged {
  name: string | null | undefined;
  bytes: Uint8Array;
  template?: TemplateParts | undefined;
}

// By hash, so nothing can be stale or another's.
const contents = new LRUCache<string, Uint8Array, Deployed>({
  maxSize: 64_000_000,
  sizeCalculation: (bytes) => bytes.length + 1,
  ignoreFetchAbort: true,
  fetchMethod: (_digest, _stale, { context }) => context.read(),
});

const contentOf = (deployed: Deployed): Promise<Uint8Array> =>
  contents.forceFetch(deployed.template.digest, { context: deployed });

/** A request may carry out operations on a workbook, and choose its tabs. */
const isEdited = ({ template, isWhole }: Deployed): boolean => template.kind === "xlsx" && !isWhole;

async function filled(
  deployed: Deployed,
  { request }: ParsedBody,
  { loadFile, signal }: Pictures,
  converter: ApiPorts["converter"],
): Promise<Omit<Merged, "name">> {
  const { digest, kind } = deployed.template;
  const compiled = await cachedTemplate(digest, await contentOf(deployed), kind, {
    keepsHidden: isEdited(deployed),
  });
  const body = { template_id: request.template_id, data: request.data ?? [] };
  const isForPdf = (request.format ?? "pdf") === "pdf";
  const prefilled = (kind === "pdf" && request.prefilled) || undefined;
  const bytes = await compiled
    .render(
      body,
      { missing: "keep", prefilled, loadFile, signal, ...deployed.culture },
      { converter, isForPdf, isPdfOnly: isForPdf },
    )
    .catch((error) => Promise.reject(blamedOn("data", error)));
  return { bytes, template: compiled.parts };
}

async function merged(
  deployed: Deployed,
  body: ParsedBody,
  pictures: Pictures,
  converter: ApiPorts["converter"],
): Promise<Merged[]> {
  if (!isEdited(deployed)) {
    const { name } = checked(DocumentFields, body.json);
    return [{ name, ...(await filled(deployed, body, pictures, converter)) }];
  }
  const fields = checked(SheetFields, body.json);
  const workbook = await (body.request.data?.length
    ? filled(deployed, body, pictures, converter).then(({ bytes }) => bytes)
    : contentOf(deployed));
  const { exportSheets } = await import("../../engine/formats/xlsx/operations/index.ts");
  const files = await exportSheets(workbook, deployed.template.tabs, fields).catch((error) =>
    Promise.reject(blamedOn("", error)),
  );
  if (body.request.format !== "xlsx") return files;
  return Promise.all(
    files.map(async ({ name, bytes }) => ({ name, bytes: await withoutHidden(bytes, deployed) })),
  );
}

/** For a workbook that is handed out as it is, with the tabs that were not asked for. */
const withoutHidden = (bytes: Uint8Array, { culture }: Deployed): Promise<Uint8Array> =>
  Template.read(bytes, "xlsx", { isFilled: true })
    .then((workbook) => workbook.render({}, culture))
    .catch((error) => Promise.reject(blamedOn("format", error)));

function fileName(wanted: Merged["name"], fallback: string, format: string): string {
  const stem = (wanted ?? "").replace(new RegExp(`\\.(?:pdf|${format})$`, "i"), "");
  return `${safeName(stem) || fallback}.${format}`;
}

/** The files that a request asks for. */
export async function makeFiles(
  ports: Pick<ApiPorts, "converter" | "fetchFile">,
  deployed: Deployed,
  body: ParsedBody,
  { signal, share }: { signal: AbortSignal; share: Share },
): Promise<Pick<Made, "kind" | "format"> & { files: MadeFile[] }> {
  const { request } = body;
  const { kind } = deployed.template;
  const format = request.format ?? "pdf";
  if (format !== "pdf" && format !== kind)
    throw invalid("format", `must be ${[...new Set(["pdf", kind])].join(" or ")} for this template.`);
  if (format !== "pdf" && request.watermark_image_url)
    throw invalid("watermark_image_url", "works only with the format pdf.");

  const pictures = picturesOf(ports, request.data ?? [], { signal, share });
  const documents = await merged(deployed, body, pictures, ports.converter);
  for (const { bytes } of documents) share.grow(bytes.length);
  const finishing = format === "pdf" && (await finishingOf(request, pictures));

  const exported = async ({ bytes, template }: Merged): Promise<Uint8Array> => {
    if (!finishing) return bytes;
    const pdf = await productOf(kind, async () => bytes, { converter: ports.converter, signal }, template).as(
      "pdf",
    );
    signal.throwIfAborted();
    return finishPdf(pdf, finishing);
  };
  const files = await Promise.all(
    documents.map(async (document, index) => ({
      name: fileName(document.name, documents.length > 1 ? `document-${index + 1}` : "document", format),
      bytes: await exported(document),
    })),
  );
  return { kind, format, files };
}

const MAKER = "Paperline";
const DEFAULT_OPACITY = 0.3;
/** In points. It is drawn larger, but something faint needs less than print's resolution. */
const WATERMARK_BOX = { width: 300, height: 300 };

const dateOf = (iso: string | null | undefined): Date | undefined =>
  iso ? DateTime.fromISO(iso, { zone: "utc" }).toJSDate() : undefined;

function metadataOf(given: NonNullable<CommonRequest["metadata"]>): Finish["metadata"] {
  const keywords = typeof given.keywords === "string" ? given.keywords.split(",") : given.keywords;
  return {
    title: given.title ?? undefined,
    author: given.author ?? undefined,
    subject: given.subject ?? undefined,
    keywords: keywords?.map((word) => word.trim()).filter(Boolean),
    producer: given.producer ?? MAKER,
    creator: given.creator ?? MAKER,
    creationDate: dateOf(given.creation_date),
    modificationDate: dateOf(given.modification_date),
  };
}

/** What a request wants done to each of its PDFs. */
async function finishingOf(request: CommonRequest, pictures: Pictures): Promise<Finish> {
  const metadata = metadataOf(request.metadata ?? {});
  const address = request.watermark_image_url?.trim();
  if (!address) return { metadata };
  const path = "watermark_image_url";
  const picture = await preparePicture(await pictures.load(address, path), WATERMARK_BOX).catch((error) =>
    Promise.reject(blamedOn(path, error)),
  );
  const opacity = request.watermark_opacity ?? DEFAULT_OPACITY;
  return { metadata, ...(picture && { watermark: { picture, opacity } }) };
}
