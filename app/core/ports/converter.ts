import type { CompiledLayouts } from "../../../engine/layout/index.ts";
import type { Workshop } from "../../../engine/layout/model.ts";
import type { OfficeFormat } from "../../../engine/ooxml/format.ts";
import type { NamedFont } from "../../../engine/typeset/font-library.ts";
import type { FontSource } from "../../../engine/typeset/fonts.ts";
import type { ZipEntry } from "../../../engine/zip/entry.ts";
import type { Fault } from "../../../schemas/problem.ts";

/** One of a workflow's `fonts`. */
export interface OwnFont extends NamedFont {
  /** Of its file. */
  digest: string;
  bytes: Uint8Array;
}

/** The fonts that a converter draws with. */
export interface ConverterFonts extends FontSource {
  /** Those of the characters that none of them has. */
  undrawn(characters: readonly string[]): Promise<string[]>;
  /** Whether the converter also draws with the fonts that `toPdf` is given. */
  takesOwn?: boolean;
}

export interface Converter {
  /**
   * Throws `ProblemError` when this file cannot be converted, and `RetryableFailure` when the converter failed.
   * `signal` withdraws a file that still waits for its turn.
   */
  toPdf(
    bytes: Uint8Array,
    format: OfficeFormat,
    signal?: AbortSignal,
    fonts?: readonly OwnFont[],
  ): Promise<{ pdf: Uint8Array }>;
  /**
   * Set where the typesetter can repeat this converter's layout, given its `fonts`. It is `toPdf` for a blank, which
   * holds nothing of a record, and so may be stored.
   */
  blankToPdf?: Converter["toPdf"] | undefined;
  /** For a runtime that keeps compiled layouts in another thread. */
  openLayouts?:
    | ((
        template: readonly ZipEntry[],
        format: OfficeFormat,
        workshop: Pick<Workshop, "fonts" | "convert">,
      ) => Promise<Pick<CompiledLayouts, "toPdf">>)
    | undefined;
  /** Starts it, since files will soon come. */
  warmUp?(fonts: readonly OwnFont[]): void;
  /** Why no PDF of this format can be made here, if so. Converts nothing. */
  obstacle(format: OfficeFormat): Promise<Fault | undefined>;
  /** Those of the fonts that will be replaced by one of other metrics. */
  missingFonts(fonts: readonly string[]): Promise<string[]>;
  /** Without them, text is measured roughly. */
  fonts?: ConverterFonts | undefined;
  close(): Promise<void>;
}
