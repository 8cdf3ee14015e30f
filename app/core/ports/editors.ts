import type { OfficeFormat } from "../../../engine/ooxml/format.ts";
import type { NativeEdit } from "../../../engine/template/native.ts";
import type { Fault } from "../../../schemas/problem.ts";

/** A Google document, presentation or spreadsheet, known by the Office format that it exports to. */
export interface GoogleFile {
  id: string;
  format: OfficeFormat;
}

/** The edit may or may not have landed. A fresh copy is right either way. */
export class CopySpoilt extends Error {}

/** A copy of a template in the private staging folder, where strays are cleared away. */
export interface GoogleCopy {
  id: string;
  /** As its editor's API describes it. Like the next two, it throws `BeyondApi` if Google refuses. */
  read(): Promise<unknown>;
  /**
   * Once, and all or nothing, on the copy as it was read. After a failure that may pass it throws `CopySpoilt`, until
   * so many copies have been `spoilt` that it throws `BeyondApi`.
   */
  edit(requests: readonly object[], spoilt: number): Promise<void>;
  exportAs(format: "pdf" | OfficeFormat): Promise<Uint8Array>;
  /** Leaves it if it `mayBeFiled` and is. Never throws. */
  discard(mayBeFiled: boolean): Promise<void>;
}

/** Google's editors, as one account may use them. */
export interface Editors {
  /** Why this account can make no copies, if so. Creates nothing. */
  obstacle(): Promise<Fault | undefined>;
  /** A template as its editor's API describes it, or why that API is closed. */
  read(file: GoogleFile): Promise<{ structure: unknown } | { obstacle: Fault }>;
  /** Throws `BeyondApi` if the template is gone, or may not be copied. */
  copy(template: GoogleFile, name: string): Promise<GoogleCopy>;
}

/** Where Google can fetch pictures for a few minutes, at addresses that nobody else knows. */
export interface PictureHost {
  /** The pictures are deleted when `use` ends. Throws `BeyondApi` if it is not set up to lend any. */
  lend<T>(pictures: NativeEdit["pictures"], use: (urls: readonly string[]) => Promise<T>): Promise<T>;
}

export interface NativePorts {
  editors: Pick<Editors, "copy">;
  pictureHost: PictureHost | undefined;
}
