import type { Fault } from "../../schemas/problem.ts";
import { idOf } from "../core/hash.ts";
import type { Blobs } from "../core/ports/blobs.ts";
import type { DriveFiles } from "../core/ports/drive-files.ts";
import type { Editors } from "../core/ports/editors.ts";
import type { SheetsPort } from "../core/ports/sheets.ts";

export interface LoadPorts {
  /** `account` keeps one account's copies from another that may not read the file. */
  drive(): Promise<{ files: DriveFiles; account: string }>;
  editors: Editors;
  sheets(): Promise<SheetsPort>;
  /** Where copies of Drive's files are kept, by version. */
  mirrors: Pick<Blobs, "get" | "putIfAbsent">;
}

export type NativeReading = { structure: unknown } | { obstacle: Fault };

export interface NamedFile {
  name: string;
  /** A Google file's mirror. */
  bytes: Uint8Array;
  google?: { id: string; read(): Promise<NativeReading> } | undefined;
}

/** No two exports give the same bytes, so without the kept copy every run would be a new version. */
export async function fromDrive(id: string, { drive, editors, mirrors }: LoadPorts): Promise<NamedFile> {
  const { files, account } = await drive();
  const file = await files.describe(id);
  const key = `mirrors/${idOf(account, file.id, file.version)}`;
  const kept = await mirrors.get(key);
  const bytes = kept ?? (await files.read(file));
  if (!kept) await mirrors.putIfAbsent(key, bytes);
  const { mirror: format } = file;
  if (!format) return { name: file.name, bytes };

  const read = async (): Promise<NativeReading> => {
    const obstacle = await editors.obstacle();
    if (obstacle) return { obstacle };
    const json = await mirrors.get(`${key}.json`);
    if (json) return { structure: JSON.parse(new TextDecoder().decode(json)) };
    const reading = await editors.read({ id: file.id, format });
    if ("structure" in reading)
      await mirrors.putIfAbsent(`${key}.json`, Buffer.from(JSON.stringify(reading.structure)));
    return reading;
  };
  return { name: file.name, bytes, google: { id: file.id, read } };
}
