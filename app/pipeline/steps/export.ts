import type { PlannedDocument } from "../../../schemas/stored.ts";
import { awaitPredecessors } from "../predecessors.ts";
import type { Action } from "../step.ts";
import { fileAll, fileApproved, mergedFile } from "./filing.ts";

export const exportDocument: Action = async (context) => {
  const { ports, generation, index } = context;
  await awaitPredecessors(context);
  const planned = generation.documents[index] as PlannedDocument;
  const isDraft = context.task === "draft";
  const isApproved = generation.approver !== undefined && !isDraft;
  const filed = generation.stack
    ? await (await import("../../stacks/export.ts")).exportStack(context, planned)
    : isApproved
      ? await fileApproved(context, planned)
      : planned.isNative
        ? await (await import("./native.ts")).exportNatively(context, planned)
        : { files: await fileAll(context, planned, mergedFile(context, planned)) };
  // An earlier revision's files stand until this one is approved.
  if (isDraft)
    return (current) => ({ ...current, documents: current.documents.with(index, { ...planned, ...filed }) });

  // The first document also clears away those that have no successor.
  const isSucceeded = ({ documentId }: { documentId: string }): boolean =>
    documentId === planned.id || (index === 0 && !generation.documents.some(({ id }) => id === documentId));
  for (const { destination, folders, name, id } of generation.obsolete?.filter(isSucceeded) ?? []) {
    await ports.destination(destination).remove([...folders, name], id);
  }
  return (current) => ({
    ...current,
    documents: current.documents.with(index, { ...planned, ...filed }),
    obsolete: current.obsolete?.filter((file) => !isSucceeded(file)),
  });
};
