import type { StoredOutput } from "../../schemas/formats.ts";
import type { PlannedDocument } from "../../schemas/stored.ts";
import { workBlob } from "../core/blob-keys.ts";
import type { Sharing } from "../core/ports/destination.ts";
import { memoryUnder } from "../core/ports/memory.ts";
import { converterFor } from "../documents/converters.ts";
import { finished, type Made } from "../documents/outputs.ts";
import { type FileFormat, type Product, productOf } from "../documents/produce.ts";
import { hashOfFile, keptFormat, secureEarlierFile } from "./history.ts";
import { passwordOf, workFile } from "./inputs.ts";
import type { StepContext } from "./ports.ts";
import { fileName } from "./revisions.ts";
import { mainFile } from "./values.ts";

/** The file that the merge step has stored. */
export async function mergedFile(context: StepContext, { id, merged }: PlannedDocument): Promise<Product> {
  const { ports, entry, index } = context;
  const { version, fonts, documents } = await ports.versions.get(entry.versionId);
  const converter = converterFor(ports, version.settings.converter, fonts);
  const made = productOf(
    merged,
    () => workFile(context, index, merged),
    { converter },
    documents.find((one) => one.id === id)?.template.parts,
  );
  return finishedInStep(context, made, merged === "pdf");
}

/** For a document that `produce` did not make in this step. */
export async function finishedInStep(context: StepContext, made: Made, isLocked = false): Promise<Product> {
  const password = await passwordOf(context.ports, context.entry, context.index);
  return finished(made, { password, isLocked, isDryRun: context.ports.isDryRun });
}

/** Makes each format, and only then files those that are `isDue`, so that a failed conversion files nothing. */
export async function fileAll(
  context: StepContext,
  planned: PlannedDocument,
  product: Product,
  isDue = (_: StoredOutput): boolean => true,
): Promise<PlannedDocument["files"]> {
  const { merged } = planned;
  const { copyId } = product;
  const made: Uint8Array[] = [];
  for (const file of planned.files) {
    // A Google copy needs bytes only to be converted from, or to be attached.
    const needsNone = file.format === "google" && copyId && file !== mainFile(planned.files);
    made.push(
      needsNone ? new Uint8Array() : await inFormat(context, keptFormat(planned, file.format), product),
    );
  }
  const files: PlannedDocument["files"] = [];
  for (const [position, file] of planned.files.entries()) {
    const { format, replaces, earlier, id: earlierId } = file;
    if (!isDue(format)) {
      files.push(file);
      continue;
    }
    const { destination, folders } = planned;
    const name = fileName(planned.name, format);
    const bytes = made[position] as Uint8Array;
    const replace =
      !!replaces &&
      (await secureEarlierFile(context, { destination, folders, name, id: earlierId, ...earlier }, bytes));
    const filing = {
      format,
      merged,
      replace,
      earlierId,
      copyId: format === "google" ? copyId : undefined,
      memory: memoryUnder(context.memory, format),
    };
    files.push({
      format,
      // No two exports of a Google copy are alike.
      hash: format === "google" ? undefined : hashOfFile(bytes),
      ...(await context.ports.destination(destination).put([...folders, name], bytes, filing)),
    });
  }
  return files;
}

/** No two conversions give the same bytes, so the stored one is what every attempt files and mails. */
async function inFormat(context: StepContext, format: FileFormat, product: Product): Promise<Uint8Array> {
  const { ports, entry, index } = context;
  const key = workBlob(entry, index, format);
  const stored = await ports.blobs.get(key);
  if (stored) return stored;
  const bytes = await product.as(format);
  return (await ports.blobs.putIfAbsent(key, bytes)) ? bytes : workFile(context, index, format);
}

/** One file's refusal does not keep the others from those who may have them. */
export async function shareFiles(
  { ports, memory }: StepContext,
  { destination }: PlannedDocument,
  files: PlannedDocument["files"],
  sharing: Sharing,
): Promise<void> {
  const failures: unknown[] = [];
  for (const { id } of files) {
    if (id)
      await ports
        .destination(destination)
        .share?.(id, sharing, memoryUnder(memory, id))
        .catch((error) => failures.push(error));
  }
  if (failures.length > 0) throw failures[0];
}

/** What an export adds to its document. */
export type Exported = Pick<PlannedDocument, "files" | "note" | "consoleNote" | "isFromApprovedCopy">;
