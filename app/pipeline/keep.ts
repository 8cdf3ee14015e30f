import type { Values } from "../../engine/language/fill.ts";
import { pdfSettingsIn } from "../../schemas/pdf-template.ts";
import type { Version } from "../../schemas/stored.ts";
import type { PlannedDocument, RecordEntry } from "../../schemas/stored-entry.ts";
import { idOf } from "../core/hash.ts";
import type { PreviousRevision } from "../entries/revisions.ts";
import { isDone } from "../entries/steps.ts";
import type { CompiledWorkflow } from "../entries/workflow.ts";
/** A revision's documents, of which those that would come out the same stay as they are filed. */
export function withKeptDocuments(
  entry: RecordEntry,
  values: Values,
  workflow: CompiledWorkflow,
  previous: PreviousRevision,
): RecordEntry {
  const last = previous.revisions.find((revision) => revision.entry.documents.length > 0);
  if (!last?.values || entry.remake) return entry;
  const { fields } = last.values;

  const documents = entry.documents.map((document) => {
    const index = previous.documents.findIndex(({ id }) => id === document.id);
    const earlier = previous.documents[index];
    const isSame =
      earlier?.files.every(({ link }) => link) &&
      isDone(last.entry, "export", index) &&
      recipeOf(earlier, last.version) === recipeOf(document, workflow.version) &&
      workflow.documents.find(({ id }) => id === document.id)?.uses.isSame(fields, values.fields);
    if (!isSame || !earlier) return document;
    const files = earlier.files.map((file) => ({ ...file, earlier: undefined }));
    return {
      ...earlier,
      files,
      note: undefined,
      consoleNote: undefined,
      keptFrom: { id: last.entry.id, index },
    };
  });

  const isPrinted = (id: string): boolean =>
    documents.some((one) => one.id === id && one.keptFrom) && !last.entry.stacking?.left.includes(id);
  const stacking = entry.stacking && {
    ...entry.stacking,
    left: entry.stacking.left.filter((id) => !isPrinted(id)),
  };
  return { ...entry, documents, stacking };
}

/** All that decides a filed document, but for its values. */
function recipeOf(document: PlannedDocument, version: Version | undefined): string {
  const { id, destination, folders, wanted, audience, files } = document;
  const settings = version?.settings.documents.find((one) => one.id === id);
  const template = version?.files.find((file) => file.path === settings?.template)?.digest;
  return idOf(
    template,
    pdfSettingsIn(settings ?? {}),
    settings?.password,
    destination,
    folders,
    wanted,
    audience,
    files.map(({ format }) => format),
  );
}
