import { dirname, isAbsolute, resolve } from "node:path";
import { parseDocument, Scalar } from "yaml";
import { mistake } from "../../../schemas/problem.ts";
import { mapOf, type Reference, writtenIn } from "../../core/references.ts";
import { FOLDER_ID } from "../../workflows/read.ts";
import type { Session } from "../session/operation.ts";
import type { DraftFile, Input, WorkflowDetail } from "./contract.ts";
import { type OpenDraft, openDraft } from "./draft.ts";
import { createWorkflow } from "./save.ts";
import { keepUpload } from "./uploads.ts";
import { getWorkflow, listSummaries } from "./visible.ts";

/** Without a value, the setting is removed. */
type Edit = [path: Reference["path"], value?: string | false];

/** Read without types, so that every other value stays as it was written, such as a password of 0123. */
function edited(text: string, edits: readonly Edit[]): string {
  const yaml = parseDocument(text, { schema: "failsafe", logLevel: "silent" });
  for (const [path, value] of edits) {
    if (value === undefined) yaml.deleteIn(path);
    else
      yaml.setIn(
        path,
        Object.assign(new Scalar(String(value)), {
          type: value === false ? Scalar.PLAIN : Scalar.QUOTE_DOUBLE,
        }),
      );
  }
  return yaml.toString({ lineWidth: 0 });
}

/** Where the name stands. A list of one may be written without its brackets. */
function scalarAt(values: unknown, { path, key }: Reference): { path: Reference["path"]; text: string } {
  const steps: Reference["path"] = [];
  let value = values;
  for (const step of key ? [...path, key] : path) {
    if (typeof step === "number" && !Array.isArray(value)) continue;
    steps.push(step);
    value = (value as Record<string | number, unknown>)[step];
  }
  return { path: steps, text: String(value) };
}

const isOnDisk = ({ role, written }: Reference): boolean =>
  role === "destination" && !written.includes("://") && !FOLDER_ID.test(written);

/** The copy has a folder of its own. It gets its own files there, and names other folders by their whole paths. */
async function relocated(
  draft: OpenDraft,
  keepsRows: boolean,
): Promise<{ edits: Edit[]; files: DraftFile[] }> {
  const { session, outline, neighbours } = draft;
  const references = outline.references.filter(
    ({ role, isFile }) => keepsRows || !isFile || role !== "source",
  );
  const names = new Map<string, string>();
  const files: DraftFile[] = [];
  for (const { path } of draft.files.filter((file) => references.some((one) => one.written === file.path))) {
    const steps = path.split(/[/\\]/);
    const upload = await keepUpload(session, steps.at(-1) ?? path, await neighbours.read(path));
    const isOutside = isAbsolute(path) || steps.includes("..");
    const name = isOutside ? `${upload.ref.slice(0, 8)}/${upload.path}` : path;
    if (isOutside) names.set(path, name);
    files.push({ path: name, ref: upload.ref });
  }
  const edits = new Map<string, Edit>();
  for (const reference of references) {
    const { written } = reference;
    const isFolder = session.ports.runtime === "local" && isOnDisk(reference);
    const name = isFolder ? resolve(dirname(draft.file), written) : names.get(written);
    if (name === undefined) continue;
    // A mail's body may name several pictures.
    const { path, text } = scalarAt(outline.values, reference);
    edits.set(String(path), [path, (edits.get(String(path))?.[1] || text).replaceAll(written, () => name)]);
  }
  return { edits: [...edits.values()], files };
}

function ownSource(source: Record<string, unknown>, name: string, keepsRows: boolean): Edit[] {
  if (source.file !== undefined && !keepsRows) return [[["source", "file"]]];
  if (source.sheet === undefined) return [];
  const edits: Edit[] = [[["source", "statusColumn"], `Status - ${name}`]];
  // Autocrat's columns may have gone since the original was first on.
  return writtenIn(mapOf(source.autocrat).job)
    ? [...edits, [["source", "autocrat", "hasRun"], false]]
    : edits;
}

/** A new workflow of the actor's, switched off. It has no history, so whatever rows it is given, it runs. */
export async function copyWorkflow(
  session: Session,
  { id, name, keepsRows }: Input<"copyWorkflow">,
): Promise<WorkflowDetail> {
  const { text, files, state } = await getWorkflow(session, { id });
  const draft = await openDraft(session, { id, text, files });
  if (state === "removed" || draft.outline.isEnabled === undefined)
    throw mistake("This workflow's settings cannot be read.", "Open it, and correct them first.");
  if ((await listSummaries(session, {})).some((one) => one.name.toLowerCase() === name.toLowerCase()))
    throw mistake(`There is a workflow called “${name}” already.`, "Give the copy another name.");
  const moved = await relocated(draft, keepsRows);
  const edits: Edit[] = [
    ...moved.edits,
    ...ownSource(mapOf(draft.outline.values.source), name, keepsRows),
    [["name"], name],
    [["enabled"], false],
  ];
  return createWorkflow(session, { text: edited(text, edits), files: moved.files });
}
