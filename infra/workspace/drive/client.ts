import { drive, type drive_v3 } from "googleapis/build/src/apis/drive/index.js";
import { mistake, type Problem, type ProblemError } from "../../../schemas/problem.ts";
import { ignoring } from "../client/errors.ts";
import type { Google } from "../client/google.ts";

/** Holds no account and no address: each call's options bring those. */
export const api: drive_v3.Drive = drive({ version: "v3" });

export type Metadata = drive_v3.Schema$File & { id: string };

export type Obstacle = Omit<Problem, "place">;

/** Without this, whatever is in a shared drive seems not to exist. */
export const ALL_DRIVES = { supportsAllDrives: true } as const;

/** For every call that makes a file or a folder. An admin can have all new ones open to the whole domain. */
export const NEW_FILE = { ...ALL_DRIVES, ignoreDefaultVisibility: true } as const;

export const problem = ({ cause, fix, inConsole }: Obstacle): ProblemError => mistake(cause, fix, inConsole);

/** Undefined if there is no such file, or none that this account may see: Drive does not say which. */
export async function lookUp(google: Google, fileId: string, fields: string): Promise<Metadata | undefined> {
  const file = google.call("drive.files.get", (options) =>
    api.files.get({ fileId, fields: `id,${fields}`, ...ALL_DRIVES }, options),
  );
  return (await file.catch(ignoring(404))) as Metadata | undefined;
}

export async function search(
  google: Google,
  query: Pick<drive_v3.Params$Resource$Files$List, "q" | "corpora" | "driveId">,
  fields: string,
): Promise<Metadata[]> {
  const params = {
    ...query,
    ...ALL_DRIVES,
    includeItemsFromAllDrives: true,
    pageSize: 1000,
    fields: `nextPageToken,files(id,${fields})`,
  };
  const found = new Map<string, Metadata>();
  let next: { pageToken?: string } | undefined = {};
  while (next) {
    const page: drive_v3.Schema$FileList = await google.call("drive.files.list", (options) =>
      api.files.list({ ...params, ...next }, options),
    );
    for (const file of (page.files ?? []) as Metadata[]) found.set(file.id, file);
    next = page.nextPageToken ? { pageToken: page.nextPageToken } : undefined;
  }
  return [...found.values()];
}

/** Callers compare names themselves: a search by name lags, and a name may be a stranger's text. */
export function childrenOf(
  google: Google,
  { id, driveId }: Metadata,
  fields: string,
  mimeType?: string,
): Promise<Metadata[]> {
  const ofType = mimeType ? ` and mimeType = '${mimeType}'` : "";
  const q = `'${id}' in parents and trashed = false${ofType}`;
  return search(google, { q, ...(driveId && { corpora: "drive", driveId }) }, fields);
}

/** `fields` are those to give back. */
export const update = (google: Google, change: drive_v3.Params$Resource$Files$Update, fields = "id") =>
  google.call("drive.files.update", (options) =>
    api.files.update({ ...change, fields, ...ALL_DRIVES }, options),
  ) as Promise<Metadata>;

export const remove = (google: Google, fileId: string): Promise<unknown> =>
  google.call("drive.files.delete", (options) => api.files.delete({ fileId, ...ALL_DRIVES }, options));

export async function trash(google: Google, fileId: string): Promise<void> {
  await update(google, { fileId, requestBody: { trashed: true } }).catch(ignoring(404));
}

const known = new WeakMap<Google, Promise<boolean>>();

/** False for a service account, which can own no file and so can write only to shared drives. */
export function hasStorage(google: Google): Promise<boolean> {
  const answer =
    known.get(google) ?? driveAddress(google).then((address) => !address?.endsWith(".gserviceaccount.com"));
  known.set(google, answer);
  answer.catch(() => known.delete(google));
  return answer;
}

export async function driveAddress(google: Google): Promise<string | null | undefined> {
  const { user } = await google.call("drive.about.get", (options) =>
    api.about.get({ fields: "user(emailAddress)" }, options),
  );
  return user?.emailAddress;
}
