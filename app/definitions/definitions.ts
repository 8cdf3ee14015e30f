import { mistake } from "../../schemas/problem.ts";
import type { Definition, Intake } from "../../schemas/stored-deployment.ts";
import type { Workflow } from "../../schemas/workflow.ts";
import { fileBlob } from "../core/blob-keys.ts";
import { hashOfBytes, idOf } from "../core/hash.ts";
import type { Blobs } from "../core/ports/blobs.ts";
import { followedIdOf, sourceKindOf } from "../sources/index.ts";
import { type WorkflowFile, workflowIn } from "../workflows/read.ts";
import { storedPath } from "./neighbours.ts";

const EXTENSION = ".yaml";

/** What a stored workflow has in place of a path. */
export const fileOf = (definitionId: string): string => definitionId + EXTENSION;
export const definitionIdOf = (file: string): string => file.slice(0, -EXTENSION.length);

export function workflowOf({ id, text, files }: Definition, blobs: Pick<Blobs, "get">): WorkflowFile {
  const named = (path: string) => files.find((file) => file.path === path);
  return workflowIn(Buffer.from(text), fileOf(id), {
    storedPath,
    has: (path) => !!named(path),
    async read(path) {
      const digest = named(path)?.digest;
      const bytes = digest && (await blobs.get(fileBlob(digest)));
      if (bytes) return bytes;
      throw mistake(
        "The deployment has no copy of this file.",
        "Give its address in Drive, or store the workflow with paperline apply --project.",
        { fix: "Upload it, or choose it in Drive." },
      );
    },
  });
}

/** A file of rows has no id, so its workflow is told from others by its templates. */
export const sourceIn = (settings: Workflow): Pick<Intake, "kind"> & { sourceId: string } => ({
  kind: sourceKindOf(settings).topic,
  sourceId: followedIdOf(settings) ?? idOf(settings.documents.map(({ template }) => template)),
});

/** Gives them as a definition lists them. */
export async function storeFiles(
  blobs: Blobs,
  contents: ReadonlyMap<string, Uint8Array>,
): Promise<Definition["files"]> {
  const files: Definition["files"] = [];
  for (const [path, bytes] of contents) {
    const digest = hashOfBytes(bytes);
    files.push({ path, digest });
    await blobs.putIfAbsent(fileBlob(digest), bytes);
  }
  return files;
}
