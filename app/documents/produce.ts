import { formatOf, type TemplateFormat } from "../../engine/formats/index.ts";
import { requireSomeField } from "../../engine/language/all-blank.ts";
import type { LoadFile } from "../../engine/language/embeds.ts";
import type { Values } from "../../engine/language/fill.ts";
import type { BindOptions, BoundTemplate } from "../../engine/language/index.ts";
import { asOffice, isOffice } from "../../engine/ooxml/format.ts";
import type { FormatDefinition } from "../../engine/template/format.ts";
import { BeyondApi } from "../../engine/template/native.ts";
import type { FontSource } from "../../engine/typeset/fonts.ts";
import { describeInConsole } from "../../schemas/console-words.ts";
import type { Problem } from "../../schemas/problem.ts";
import type { NativePorts } from "../core/ports/editors.ts";
import type { PdfConverter } from "./converters.ts";
import { mirrorNote } from "./engines.ts";
import type { TemplateParts } from "./layouts.ts";
import { requireDrawn } from "./letters.ts";
import { type Finishing, finished, type Made } from "./outputs.ts";
export type FileFormat = "pdf" | "png" | TemplateFormat;

/** A template whose names have been looked up. */
export interface BoundDocument {
  format: TemplateFormat;
  /** Of its mirror, if it is a Google file. */
  content: BoundTemplate<Uint8Array>;
  template?: { parts: TemplateParts | undefined };
  /** Set if it is to be merged in Google. */
  native?: NativeTemplate | undefined;
  /** Of its PDF. */
  password?: { of(values: Values): string } | undefined;
}

export interface NativeTemplate {
  googleId: string;
  options: BindOptions;
  /** Set once a check has found nothing against it: the name by which messages call it. */
  checkedAs?: string | undefined;
}

export interface ProducePorts extends Partial<NativePorts>, Pick<Finishing, "isDryRun"> {
  loadFile?: LoadFile | undefined;
  /** Needed only for a PDF. Text is measured in its fonts, or else in `fonts`. */
  converter?: PdfConverter;
  fonts?: FontSource | undefined;
  /** Whether the document is to become a PDF, now or later. Its letters then need the converter's fonts. */
  isForPdf?: boolean;
  /** Whether nothing but that PDF goes out. */
  isPdfOnly?: boolean;
  /** Every value is tried, but the files may be empty. */
  isDryRun?: boolean | undefined;
  signal?: AbortSignal | undefined;
  warn?: ((warning: Problem) => void) | undefined;
  /** Of the Google copy that a native merge makes. It is discarded afterwards, unless it `mayBeFiled` and is. */
  copy?: { name: string; mayBeFiled?: boolean };
}

/** One finished document. */
export interface Product {
  as(format: FileFormat): Promise<Uint8Array>;
  /** Set if it is a Google copy. */
  copyId?: string;
  /** Why a Google template's mirror was merged in its place. */
  note?: string;
  consoleNote?: string;
}

/**
 * The one way from values to files. The product lasts as long as `use`, which runs again on the mirror if Google
 * refuses part-way.
 */
export async function produce<T>(
  document: BoundDocument,
  values: Values,
  ports: ProducePorts,
  use: (product: Product) => Promise<T>,
): Promise<T> {
  const { format, content, native } = document;
  if (content.problems.length === 0) requireSomeField(content.uses, values.fields, "the document");
  const finishing = { password: document.password?.of(values), isDryRun: ports.isDryRun };
  const useMade = (made: Made): Promise<T> => use(finished(made, finishing));
  let note: string | undefined;
  let consoleNote: string | undefined;
  if (native && content.problems.length === 0) {
    try {
      return await (await import("./native.ts")).mergeNatively(
        { ...document, native },
        values,
        ports,
        useMade,
      );
    } catch (error) {
      if (!(error instanceof BeyondApi)) throw error;
      note = mirrorNote(error.problems[0]);
      consoleNote = mirrorNote(error.problems[0], (reason) => describeInConsole([reason]));
      ports.warn?.({ place: "", cause: note, fix: "" });
    }
  }
  for (const warning of content.warnings) ports.warn?.(warning);
  const fonts = ports.converter?.fonts;
  const merged = await content.render(values, ports.loadFile, {
    fonts: fonts ?? ports.fonts,
    signal: ports.signal,
    isPdfOnly: ports.isPdfOnly,
    isDryRun: ports.isDryRun,
    inspect:
      fonts && ports.isForPdf && isOffice(format)
        ? (shown, embedded) => requireDrawn(shown, embedded, fonts)
        : undefined,
  });
  return useMade({
    ...productOf(format, async () => merged, ports, document.template?.parts),
    note,
    consoleNote,
  });
}

/** The second half of `produce`, for a file that was merged earlier, as by the pipeline's merge step. */
export const productOf = (
  format: TemplateFormat,
  merged: () => Promise<Uint8Array>,
  { converter, signal }: ProducePorts,
  template?: TemplateParts,
): Made => ({
  async as(wanted) {
    if (wanted === format) return merged();
    if (!converter) throw new TypeError("A PDF needs a converter.");
    const toConverted = (template && converter.toPdfOf?.(template)) ?? converter.toPdf.bind(converter);
    const convert = async (bytes: Uint8Array): Promise<Uint8Array> =>
      (await toConverted(bytes, asOffice(format), signal)).pdf;
    const { toPdf = (bytes) => convert(bytes) }: FormatDefinition = formatOf(format);
    return toPdf(await merged(), convert);
  },
});
