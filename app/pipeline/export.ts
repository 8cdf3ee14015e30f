import type { PlannedDocument } from "../../schemas/stored.ts";
import { isStack } from "../../schemas/stored-entry.ts";
import type { Product } from "../documents/produce.ts";
import { type Exported, fileAll, mergedFile } from "../entries/filing.ts";
import { copyKeptFiles, pathOf, secureEarlierFile } from "../entries/history.ts";
import type { Action, StepContext } from "../entries/ports.ts";
import { awaitPredecessors } from "../entries/predecessors.ts";
import { fileApproved, isFiledAsDraft } from "../features/approval/drafts.ts";
import { producePlanned } from "./merge.ts";

export const exportDocument: Action = async (context) => {
  const { ports, entry, index } = context;
  await awaitPredecessors(context);
  const planned = entry.documents[index] as PlannedDocument;
  const filed = await fileDocument(context, planned);
  // An earlier revision's files stand until this one is approved.
  if (context.task === "draft")
    return (current) => ({ ...current, documents: current.documents.with(index, { ...planned, ...filed }) });

  // The first document also clears away those that have no successor.
  const isSucceeded = ({ documentId }: { documentId: string }): boolean =>
    documentId === planned.id || (index === 0 && !entry.documents.some(({ id }) => id === documentId));
  for (const file of entry.obsolete?.filter(isSucceeded) ?? []) {
    if (await secureEarlierFile(context, file))
      await ports.destination(file.destination).remove(pathOf(file), file.id);
    else {
      const stays = `Someone has changed the earlier ${file.name}, so it stays.`;
      filed.note = `${filed.note ?? ""} ${stays}`.trim();
      filed.consoleNote &&= `${filed.consoleNote} ${stays}`;
    }
  }
  return (current) => ({
    ...current,
    documents: current.documents.with(index, { ...planned, ...filed }),
    obsolete: current.obsolete?.filter((file) => !isSucceeded(file)),
  });
};

async function fileDocument(context: StepContext, planned: PlannedDocument): Promise<Exported> {
  const { entry, task } = context;
  if (isStack(entry)) return (await import("../features/stacks/export.ts")).exportStack(context, planned);
  if (await copyKeptFiles(context)) return { files: planned.files };
  if (entry.approver !== undefined && task !== "draft") return fileApproved(context, planned);

  const file = async (product: Product): Promise<Exported> => ({
    files: await fileAll(context, planned, product, task === "draft" ? isFiledAsDraft : undefined),
    ...(product.note && { note: product.note, consoleNote: product.consoleNote }),
  });
  // A Google copy is merged, exported and filed in this one step, so that none has to outlive a lease.
  return planned.isNative || planned.keptFrom
    ? producePlanned(context, file)
    : file(await mergedFile(context, planned));
}
