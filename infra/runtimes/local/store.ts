import { dirname, join } from "node:path";
import type { Store } from "../../../app/core/ports/store.ts";
import { upgradeStore } from "../../../app/operations/upgrade.ts";
import { folderBlobs } from "../../local/folder-blobs.ts";
import { openSqliteStore } from "../../local/sqlite-store.ts";

/** It takes no lock, so it works while a run does. */
export async function withSqliteStore<T>(file: string, use: (store: Store) => Promise<T>): Promise<T> {
  const store = await openLocalStore(file);
  try {
    return await use(store);
  } finally {
    await store.close();
  }
}

/** In this release's format. */
export async function openLocalStore(...opening: Parameters<typeof openSqliteStore>): Promise<Store> {
  const store = await openSqliteStore(...opening);
  const blobs = folderBlobs(join(dirname(opening[0]), "blobs"));
  await upgradeStore({ store, blobs }).catch(async (error) => {
    await store.close();
    throw error;
  });
  return store;
}
