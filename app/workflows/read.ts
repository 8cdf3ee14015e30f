import { basename, dirname, isAbsolute, resolve } from "node:path";
import { googleIdIn } from "../../schemas/google-links.ts";
import { placed } from "../../schemas/problem.ts";
import type { Workflow } from "../../schemas/workflow.ts";
import type { KeyPath, PlaceOf } from "../core/key-paths.ts";
import { drivePlace } from "../core/places.ts";
import type { Disk, GivenRows, Neighbours } from "../core/ports/files.ts";
import { Report } from "../core/report.ts";
import { fileSource } from "../sources/file/index.ts";
import { listSources, SOURCES } from "../sources/index.ts";
import { cronFault } from "./cron.ts";
import { parseWorkflow } from "./parse.ts";
import { referencesIn } from "./references.ts";

/** A workflow's file, with each of its places known to be a path or in Drive. */
export interface WorkflowFile {
  /** Its full path. */
  file: string;
  placeOf: PlaceOf;
  settings: Workflow;
  neighbours: Neighbours;
  /** The file that `--rows` names. */
  rows?: GivenRows | undefined;
  /** Whether an address says that a template is a Google file, which is copied unless `engine` says otherwise. */
  copiesTemplates: boolean;
}

const WEB_ADDRESS = /^https?:\/\//i;
const EDITOR_ADDRESS = /^https?:\/\/docs\.google\.com\//i;
/** Drive's ids are long and have digits, which tells a folder's from the name of one that is yet to be made. */
export const FOLDER_ID = /^(?=.*\d)[\w-]{19,}$/;
const NOT_GOOGLE = {
  cause: "It is no address of a file or folder in Google Drive.",
  fix: "Copy it from the browser's address bar, or give a path.",
  inConsole: { fix: "Choose it in Drive, or upload it." },
};

export async function readWorkflow(path: string, disk: Disk): Promise<WorkflowFile> {
  const bytes = await disk.readFile(path).catch((error) => Promise.reject(placed(path, error)));
  const file = resolve(path);
  return workflowIn(bytes, file, neighboursOf(file, disk));
}

export function neighboursOf(file: string, disk: Disk): Neighbours {
  const local = (name: string): string => resolve(dirname(file), name);
  return {
    read: (name) => disk.readFile(local(name)),
    has: (name) => disk.exists(local(name)),
    storedPath: (name) => disk.storedPath(local(name)),
  };
}

/** Puts a file of rows in place of the workflow's own source. */
export function takeRowsFrom(workflow: WorkflowFile, path: string, disk: Disk): void {
  const { settings } = workflow;
  const others = SOURCES.filter((kind) => kind !== fileSource).map(({ name }) => [name, undefined]);
  settings.source = { ...settings.source, ...Object.fromEntries(others) };
  workflow.rows = { path, folder: disk.storedPath(dirname(resolve(path))), read: () => disk.readFile(path) };
}

/** Messages call it `shownAs`. */
export function workflowIn(
  bytes: Uint8Array,
  file: string,
  neighbours: Neighbours,
  shownAs = basename(file),
): WorkflowFile {
  const { settings, placeOf } = parseWorkflow(bytes, shownAs);
  const report = new Report();
  const copiesTemplates = settings.documents.some(
    ({ engine, template }) => engine === "auto" && EDITOR_ADDRESS.test(template),
  );

  function inDrive(written: string, mayBeId: boolean, ...key: KeyPath): string | undefined {
    const isAddress = WEB_ADDRESS.test(written);
    const id = isAddress || (mayBeId && !neighbours.has(written)) ? googleIdIn(written) : undefined;
    if (isAddress && !id) report.refuse(placeOf(...key), NOT_GOOGLE);
    return id && drivePlace(id);
  }

  const references = referencesIn(settings);
  for (const { role, isFile, path, key, written } of references) {
    const place = isFile && role !== "source" && role !== "picture" && inDrive(written, true, ...path);
    if (place) setAt(settings, key ? [...path, key] : path, place);
  }
  for (const [index, document] of settings.documents.entries()) {
    const { destination } = document;
    if (destination === undefined) continue;
    const stored = isAbsolute(destination) ? destination : neighbours.storedPath(destination);
    document.destination =
      inDrive(destination, FOLDER_ID.test(destination), "documents", index, "destination") ?? stored;
  }

  if (settings.schedule !== undefined) report.refuse(placeOf("schedule"), cronFault(settings.schedule));
  if (references.filter(({ role }) => role === "source").length > 1) {
    report.refuse(placeOf("source"), {
      cause: `It names more than one of ${listSources("conjunction")}.`,
      fix: "Keep one.",
    });
  }
  for (const [index, folder] of settings.source.imageFolders.entries()) {
    if (!googleIdIn(folder))
      report.refuse(placeOf("source", "imageFolders", index), {
        ...NOT_GOOGLE,
        fix: "Give the folder's address or id.",
      });
  }
  report.throwIfRefused();
  return { file, placeOf, settings, neighbours, copiesTemplates };
}

function setAt(node: object, [key = "", ...rest]: KeyPath, value: string): void {
  if (rest.length > 0) setAt(Reflect.get(node, key), rest, value);
  else Reflect.set(node, key, value);
}
