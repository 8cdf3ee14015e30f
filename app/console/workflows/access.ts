import { googleIdIn } from "../../../schemas/google-links.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import { mayAdminister } from "../../core/access.ts";
import { driveIdOf } from "../../core/places.ts";
import type { Reference } from "../../core/references.ts";
import { sendersIn } from "../../deliveries/email/settings.ts";
import { DEFAULT_DESTINATION } from "../../entries/workflow.ts";
import { type Outline, outlineOf } from "../../workflows/outline.ts";
import { FOLDER_ID } from "../../workflows/read.ts";
import { referencesIn } from "../../workflows/references.ts";
import type { ConsoleAccount } from "../session/workflow-ports.ts";
import type { Finding } from "./contract.ts";
import { type OpenDraft, workflowOfDraft } from "./draft.ts";

type Located = Reference & { id: string | undefined };

const located = (references: readonly Reference[], isPath: (reference: Reference) => boolean): Located[] =>
  references.map((one) => ({
    ...one,
    id: driveIdOf(one.written) ?? (isPath(one) ? undefined : googleIdIn(one.written)),
  }));

const asWritten = ({ references }: Outline, { neighbours }: OpenDraft): Located[] =>
  located(
    references,
    ({ role, written }) =>
      !written.includes("://") &&
      (role === "destination" ? !FOLDER_ID.test(written) : neighbours.has(written)),
  );

/** As a run would read them or, where no run could, as they are written. `id` is set for what is in Drive. */
function referencesOf(draft: OpenDraft): Located[] {
  try {
    return located(
      referencesIn(workflowOfDraft(draft).settings),
      (one) => one.role === "destination" || one.isFile,
    );
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    return asWritten(draft.outline, draft);
  }
}

const denial = ({ path }: Pick<Reference, "path">, cause: string, fix: string): Finding => ({
  severity: "error",
  path,
  setting: path,
  place: "",
  cause,
  fix,
});

/** In a deployment, any other folder is in a bucket that all workflows share. One that an admin chose may stay. */
function strayDestinations(references: readonly Located[], draft: OpenDraft, saved: Outline): Finding[] {
  const isInBucket = ({ role, id }: Located): boolean => role === "destination" && !id;
  const pathOf = ({ written }: Located): string => draft.neighbours.storedPath(written);
  const allowed = [DEFAULT_DESTINATION, ...asWritten(saved, draft).filter(isInBucket).map(pathOf)];
  return references
    .filter((one) => isInBucket(one) && !allowed.includes(pathOf(one)))
    .map((one) => denial(one, "It is no folder in Drive.", "Choose one there, or leave this empty."));
}

/** Gmail lets an owner send as their aliases, which are not a co-editor's to use. A mail server lets anyone be anyone. */
function straySenders({ session: { actor, ports }, outline, owner }: OpenDraft, saved: Outline): Finding[] {
  const isOwners = actor.address === owner;
  if (isOwners && !ports.workflows.sharesMailServer) return [];
  const allowed = sendersIn(saved.values).map(({ written }) => written);
  return sendersIn(outline.values)
    .filter(({ written }) => written.trim().toLowerCase() !== owner && !allowed.includes(written))
    .map((one) =>
      denial(
        one,
        `You cannot have this workflow send from another address than ${owner}.`,
        `Leave this empty, or ask ${ports.workflows.sharesMailServer ? "an admin" : "its owner"} to set it.`,
      ),
    );
}

/** What a draft names that its editor may not use. A workflow acts as its owner, who lends nobody their access. */
export async function accessViolations(draft: OpenDraft): Promise<Finding[]> {
  const { actor, ports } = draft.session;
  if (mayAdminister(actor)) return [];
  const references = referencesOf(draft);
  const saved = outlineOf(draft.kept?.text ?? "");
  const denials = [...strayDestinations(references, draft, saved), ...straySenders(draft, saved)];
  if (actor.address === draft.owner) return denials;
  for (const reference of references) {
    const { id, access } = reference;
    if (id === undefined || !access) continue;
    const [use, deed] = access;
    if (await (await ports.workflows.accountOf(actor.address).drive()).allows(id, use)) continue;
    const cause = `You cannot ${deed} in Google Drive, and a co-editor may use only what they can reach themselves.`;
    denials.push(denial(reference, cause, `Ask to have it shared with ${actor.address}.`));
  }
  return denials;
}

export async function refuseAccessViolations(draft: OpenDraft): Promise<void> {
  const found = await accessViolations(draft);
  if (found.length > 0) throw new ProblemError(found.map(({ severity: _, path: __, ...problem }) => problem));
}

/** Whose account shows a draft's records and documents: a co-editor's own, which also covers what an answer points to. */
export function viewingAccount({ session: { actor, ports }, owner }: OpenDraft): ConsoleAccount {
  return ports.workflows.accountOf(mayAdminister(actor) ? owner : actor.address);
}
