import type { Entry, PlannedDocument } from "../../schemas/stored.ts";
import { isStack } from "../../schemas/stored-entry.ts";
import { idOf } from "../core/hash.ts";
import type { NameClaims } from "../entries/names.ts";
import { filedBy, filesOf, NO_PREVIOUS_REVISION } from "../entries/revisions.ts";
import { stepKey } from "../entries/steps.ts";
import type { CompiledWorkflow } from "../entries/workflow.ts";

/** A draft counts as filed: what the approver has seen is never made again. */
export const unfiledDocuments = ({ documents, steps, approver }: Entry): number[] =>
  [...documents.keys()].filter(
    (index) => steps[stepKey(approver ? "draft" : "export", index)]?.state !== "done",
  );

/** Moves an entry to its workflow's newer version. Documents that are not filed yet are made again. */
export async function adopt(
  entry: Entry,
  { earlier, workflow }: { earlier: CompiledWorkflow; workflow: CompiledWorkflow },
  names: NameClaims,
): Promise<Entry> {
  const steps = { ...entry.steps };
  const documents: PlannedDocument[] = [];
  const obsolete = [...(entry.obsolete ?? [])];
  const unfiled = unfiledDocuments(entry);
  for (const [index, planned] of entry.documents.entries()) {
    const [before, after] = [earlier, workflow].map(({ version }) =>
      version.settings.documents.find(({ id }) => id === planned.id),
    );
    const isSharedOtherwise = !isStack(entry) && idOf(before?.share) !== idOf(after?.share);
    // It matches no other, since who has the file is no longer known.
    const audience = isSharedOtherwise ? after?.share && workflow.version.id : planned.audience;
    if (!unfiled.includes(index)) {
      documents.push({ ...planned, audience: planned.audience && (audience ?? workflow.version.id) });
      continue;
    }
    const filed = filedBy(planned, steps, index);
    for (const kind of ["merge", "draft", "export"] as const) delete steps[stepKey(kind, index)];
    const {
      destination = planned.destination,
      native,
      password,
      formats = [],
    } = workflow.documents.find(({ id }) => id === planned.id) ?? {};
    const isNative = native && true;
    // Formats from before there was a password would go out without it.
    const had = planned.files.map(({ format }) => format);
    const wanted = password && !isStack(entry) ? formats : had;
    if (destination === planned.destination && !isSharedOtherwise && idOf(wanted) === idOf(had)) {
      const files = planned.files.map((file) => {
        const own = filed.find(({ format }) => format === file.format);
        return own ? { ...own, replaces: true, earlier: { blob: own.earlier?.blob } } : file;
      });
      documents.push({ ...planned, isNative, files });
      continue;
    }
    obsolete.push(...filesOf({ ...planned, files: filed }));
    const files = wanted.map((format) => ({ format }));
    documents.push(
      await names.claim(
        { ...planned, keptFrom: undefined, isNative, destination, audience, name: planned.wanted, files },
        entry.markerId,
        NO_PREVIOUS_REVISION,
      ),
    );
  }
  const emails = entry.emails.map((email) =>
    email.recipients ? { versionId: entry.versionId, ...email } : email,
  );
  let adopted: Entry = { ...entry, versionId: workflow.version.id, steps, documents, emails, obsolete };
  for (const delivery of workflow.deliveries.values()) adopted = delivery.adopt?.(adopted) ?? adopted;
  return adopted;
}
