import { readFileSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { LRUCache } from "lru-cache";
import type { LoadFile } from "../../engine/language/embeds.ts";
import { isDataAddress, isWebAddress, readDataAddress } from "../../engine/pictures/addresses.ts";
import { hashedOnce } from "../../engine/pictures/source-hash.ts";
import { mistake, type ProblemError } from "../../schemas/problem.ts";
import { errorCode } from "../file-errors.ts";
import { FETCH_LIMITS, type FetchOptions, fetchFile, tooLarge } from "../net/fetch-file.ts";

const PUT_IT_BESIDE =
  "Put the file in the folder of the workflow or of its data, and give its path from there.";

const problem = (cause: string, fix = PUT_IT_BESIDE): ProblemError => mistake(cause, fix);

/** A path is looked for in each of `folders` in turn, and may not lead out of them. */
export function fileLoader(options: { folders: readonly string[]; fetch?: FetchOptions }): LoadFile {
  const folders = options.folders.map((folder) => resolve(folder));
  // Every row of a run may name the same logo.
  const fetched = new LRUCache<string, Uint8Array>({
    maxSize: 32_000_000,
    max: 200,
    ttl: 300_000,
    sizeCalculation: (bytes) => bytes.length + 1,
    ignoreFetchAbort: true,
    fetchMethod: (address) => fetchFile(address, options.fetch).then(hashedOnce),
  });

  return async (file) => {
    const source = file.source.trim();
    if (isDataAddress(source)) return readDataAddress(source);
    if (isWebAddress(source)) return fetched.forceFetch(source);
    if (/^[a-z][a-z\d+.-]+:\/\//i.test(source)) throw problem("Its address is neither HTTP nor HTTPS.");
    // A sheet that was filled in on Windows may be run anywhere.
    return readRecent(findInside(folders, source.replaceAll("\\", "/")));
  };
}

function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== ".." && !isAbsolute(route);
}

function realPath(path: string): string[] {
  try {
    return [realpathSync.native(path)];
  } catch {
    return [];
  }
}

function findInside(folders: readonly string[], source: string): string {
  const outside = "Its path leads out of the folders that may be read.";
  // Judged by its spelling first, so that nothing elsewhere is touched or found to exist.
  const paths = folders
    .map((folder) => resolve(folder, source))
    .filter((path) => folders.some((folder) => isInside(folder, path)));
  if (paths.length === 0) throw problem(outside);

  const path = paths.flatMap(realPath).find((found) => statSync(found).isFile());
  if (!path) throw problem("There is no file at its path.");
  if (!folders.flatMap(realPath).some((folder) => isInside(folder, path))) throw problem(outside);
  return path;
}

/** Some disks keep a file's time only to two seconds, so a newer file may change without showing it. */
const SETTLED_MS = 3000;

const recent = new LRUCache<string, Uint8Array>({
  maxSize: 32_000_000,
  max: 20,
  ttl: 10_000,
  ttlAutopurge: true,
  sizeCalculation: (bytes) => bytes.length + 1,
});

function readRecent(path: string): Uint8Array {
  const { ino, size, mtimeMs, ctimeMs } = statSync(path);
  if (size > FETCH_LIMITS.maxBytes) throw tooLarge(FETCH_LIMITS.maxBytes);
  if (Date.now() - Math.max(mtimeMs, ctimeMs) < SETTLED_MS) return read(path);
  const key = `${ino} ${size} ${mtimeMs} ${ctimeMs} ${path}`;
  const known = recent.get(key);
  if (known) return known;
  const bytes = hashedOnce(read(path));
  recent.set(key, bytes);
  return bytes;
}

function read(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw mistake(`The file cannot be read (${errorCode(error)}).`, "Check its permissions.", {
      cause: "The file cannot be read.",
    });
  }
}
