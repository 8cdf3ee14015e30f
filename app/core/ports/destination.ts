import type { OutputFormat, TemplateFormat } from "../../../engine/formats/index.ts";
import type { OfficeFormat } from "../../../engine/ooxml/format.ts";
import type { Fault } from "../../../schemas/problem.ts";
import type { Memory } from "./memory.ts";

/** Subfolders and then the file's name, each already safe for any file system. */
export type FilePath = readonly string[];

/** Under this key a destination that has ids remembers a file's, before the file can be seen. */
export const FILE_ID = "id";

export interface Filing {
  /** For `google`, the bytes are the merged Office file, and the name has no extension. */
  format: OutputFormat;
  merged: TemplateFormat;
  /** Whether a file at that path is an earlier revision's, and is to be replaced. */
  replace: boolean;
  /** That file's id, where there are ids. It may have been deleted since, or never have been finished. */
  earlierId?: string | undefined;
  /** For `google`: a finished copy in staging, to be filed in place of the bytes. */
  copyId?: string | undefined;
  /** This file's own. */
  memory: Memory;
}

export interface Grant {
  address: string;
  role: "viewer" | "commenter" | "editor";
}

export interface Sharing {
  /** Each address once. */
  grants: readonly Grant[];
  /** Left as they are when undefined. */
  editorsCanShare?: boolean | undefined;
  viewersCanDownload?: boolean | undefined;
  /** Whether Drive sends its own email. */
  notify: boolean;
}

/** Where finished documents are filed. */
export interface Destination {
  /** Why nothing can be filed here, if so. Creates nothing. */
  obstacle(): Promise<Fault | undefined>;
  /** Whether `has` asks across a network, which no transaction may wait for. */
  isRemote?: boolean;
  /** Whether filing here would overwrite something. Never so in Drive, where names need not be unique. */
  has(path: FilePath): Promise<boolean>;
  /** A filed file as it is now, if it is still there. A Google copy comes as its Office file. */
  read(path: FilePath, id?: string): Promise<Uint8Array | undefined>;
  /**
   * Files all of `bytes` or nothing, making subfolders as needed, and gives the file's address. Doing it
   * again is harmless. It never overwrites a file that it was not told to replace.
   */
  put(path: FilePath, bytes: Uint8Array, filing: Filing): Promise<{ link: string; id?: string }>;
  remove(path: FilePath, id?: string): Promise<void>;
  /** These two are for a disk, where folders are things of their own. False if the folder stays. */
  removeIfEmpty?(folders: FilePath): Promise<boolean>;
  rootState?(): Promise<"missing" | "empty" | "used">;
  /** A filed Google copy, as it is now. */
  exportCopy?(id: string, format: "pdf" | OfficeFormat): Promise<Uint8Array>;
  /** Doing it again with the same `memory` notifies nobody twice. Grants all that it can before it throws. */
  share?(id: string, sharing: Sharing, memory: Memory): Promise<void>;
}
