import { type LogEntry, type LogFilter, readLog } from "../../../app/operations/log/entries.ts";
import type { Particulars } from "../../../app/operations/log/mails.ts";
import { folderBlobs } from "../../local/folder-blobs.ts";
import { openLocalStore } from "./store.ts";
import { WorkingFolder } from "./working-folder.ts";

/** Needs no lock, so it works while a run does. */
export async function* readLocalLog(
  dir: string,
  filter: LogFilter,
): AsyncGenerator<LogEntry & Partial<Particulars>> {
  const folder = new WorkingFolder(dir);
  if (!folder.isUsed) return;
  const store = await openLocalStore(folder.store);
  const blobs = folderBlobs(folder.blobs);
  // Compiling a workflow takes most of the code, which a plain list does without.
  const versions = filter.withParticulars
    ? new (await import("../../../app/workflows/versions.ts")).Versions(store, blobs)
    : undefined;
  try {
    yield* readLog({ store, blobs, versions }, filter, folder.places);
  } finally {
    await store.close();
  }
}
