import { basename, parse } from "node:path";
import { formatOfName, needsPdf } from "../../engine/formats/index.ts";
import { FORMAT_VERSION, type Version } from "../../schemas/stored.ts";
import { hashOfBytes } from "../core/hash.ts";
import type { KeyPath, PlaceOf } from "../core/key-paths.ts";
import { driveIdOf } from "../core/places.ts";
import { Report } from "../core/report.ts";
import { mailsByGmail } from "../deliveries/email/settings.ts";
import { cachedTemplate } from "../documents/cache.ts";
import {
  fromDrive,
  type LoadPorts,
  type NamedFile,
  type NativeReading,
} from "../documents/drive-templates.ts";
import { readFonts } from "../documents/fonts.ts";
import { type ReadTable, tableReader } from "../lookups/tables.ts";
import { needsOfSource } from "./needs.ts";
import type { WorkflowFile } from "./read.ts";
import { referencesIn } from "./references.ts";
import { inTemplate } from "./template-place.ts";

/** A workflow's file with the files that it names, not yet held against any records. */
export interface LoadedWorkflow extends Pick<WorkflowFile, "file" | "placeOf" | "neighbours" | "rows"> {
  /** Without what the source and the store decide. */
  version: Version;
  files: ReadonlyMap<string, Uint8Array>;
  /** By path: the Google templates that may be merged natively. */
  natives: ReadonlyMap<string, NativeReading>;
  readTable: ReadTable;
}

/** `withoutPdf` gives each template's own format in place of PDF. */
export async function loadWorkflow(
  workflow: WorkflowFile,
  ports: LoadPorts,
  withoutPdf = false,
): Promise<LoadedWorkflow> {
  const { file, placeOf, settings, neighbours, rows } = workflow;
  const report = new Report();
  const files = new Map<string, NamedFile>();
  const natives = new Map<string, NativeReading>();

  async function read(path: string, ...key: KeyPath): Promise<NamedFile | undefined> {
    const id = driveIdOf(path);
    try {
      const found =
        files.get(path) ??
        (id ? await fromDrive(id, ports) : { name: basename(path), bytes: await neighbours.read(path) });
      files.set(path, found);
      return found;
    } catch (error) {
      return report.caught(placeOf(...key), error);
    }
  }

  const taken = new Set(settings.documents.flatMap(({ id }) => id ?? []));
  for (const [index, document] of settings.documents.entries()) {
    refuseRepeatedId(settings.documents.slice(0, index + 1), report, placeOf);
    const found = await read(document.template, "documents", index, "template");
    if (!found) continue;
    document.id ??= unusedId(parse(found.name).name, taken);
    try {
      const { format } = await cachedTemplate(
        hashOfBytes(found.bytes),
        found.bytes,
        formatOfName(found.name),
      );
      if (withoutPdf) document.formats = document.formats.map((one) => (needsPdf(one) ? format : one));
      if (withoutPdf) document.combine = undefined;
      if (found.google && document.engine === "auto" && !natives.has(document.template))
        natives.set(document.template, await found.google.read());
    } catch (error) {
      report.caught(inTemplate(found.name, index, document), error);
    }
  }
  for (const one of referencesIn(settings))
    if (one.role === "attachment" || one.role === "picture") await read(one.written, ...one.path);
  for (const [index, path] of settings.fonts?.entries() ?? []) {
    const found = await read(path, "fonts", index);
    try {
      if (found) readFonts(found.bytes, "");
    } catch (error) {
      report.caught({ place: found?.name ?? path, setting: ["fonts", index] }, error);
    }
  }
  report.throwIfRefused();

  const version: Version = {
    id: "",
    format: FORMAT_VERSION,
    workflowId: "",
    name: settings.name ?? parse(file).name,
    settings,
    files: [...files].map(([path, { name, bytes, google }]) => ({
      path,
      name,
      digest: hashOfBytes(bytes),
      googleId: google?.id,
    })),
    shape: { fields: [] },
    ...(settings.lookups && {
      lookups: Object.entries(settings.lookups).map(([name, lookup]) => ({
        name,
        columns: [],
        isOfRows: (rows && lookup.file === undefined) || undefined,
      })),
    }),
    ...(settings.computed && { computed: Object.keys(settings.computed) }),
    emailIds: [],
    pictureFolders: [neighbours.storedPath(".")],
    delivery: mailsByGmail(settings, needsOfSource(settings)) ? "gmail" : "outbox",
  };
  return {
    file,
    placeOf,
    neighbours,
    rows,
    version,
    natives,
    readTable: tableReader(workflow, ports),
    files: new Map([...files].map(([path, { bytes }]) => [path, bytes])),
  };
}

function refuseRepeatedId(
  documents: readonly { id?: string | undefined }[],
  report: Report,
  placeOf: PlaceOf,
): void {
  const id = documents.at(-1)?.id;
  if (!id || documents.filter((other) => other.id === id).length === 1) return;
  report.refuse(placeOf("documents", documents.length - 1, "id"), {
    cause: `Two documents have the id "${id}".`,
    fix: "Change one.",
    inConsole: { cause: `Two documents have the short name "${id}".` },
  });
}

/** A document without an id is known by its template's name. */
function unusedId(name: string, taken: Set<string>): string {
  let id = name;
  for (let count = 2; taken.has(id); count++) id = `${name}${count}`;
  taken.add(id);
  return id;
}
