import { label } from "../../../schemas/problem.ts";
import type { PlannedDocument } from "../../../schemas/stored-entry.ts";
import { idOf } from "../../core/hash.ts";
import { driveIdOf, NEEDS_DRIVE } from "../../core/places.ts";
import type { Sharing } from "../../core/ports/destination.ts";
import { requireAllowed } from "../../core/recipient-domains.ts";
import type { CompileContext, CompiledDelivery } from "../../entries/delivery.ts";
import { shareFiles } from "../../entries/filing.ts";
import { frozenValues } from "../../entries/inputs.ts";
import type { Action } from "../../entries/ports.ts";
import { bindSharing } from "./grants.ts";

const NOBODY = "nobody";

export function compileSharing({ version: { settings }, binderAt }: CompileContext): CompiledDelivery {
  const sharings = new Map(
    settings.documents.map(({ id, share }, index) => [
      id,
      share && bindSharing(share, binderAt(["documents", index, "share"])),
    ]),
  );

  const sharingBy =
    (grant: typeof shareFiles): Action =>
    async (context) => {
      const { ports, entry, index } = context;
      const planned = entry.documents[index] as PlannedDocument;
      const workflow = await ports.versions.get(entry.versionId);
      const sharing = sharings.get(planned.id)?.(await frozenValues(context, workflow));
      if (!sharing) return undefined;

      const sharedWith = sharing.grants.map(({ address }) => address);
      requireAllowed(ports.recipientDomains, sharedWith);
      await grant(context, planned, planned.files, sharing);
      return (current) => ({
        ...current,
        documents: current.documents.with(index, {
          ...(current.documents[index] as PlannedDocument),
          sharedWith,
        }),
      });
    };

  return {
    run: sharingBy(shareFiles),
    dryRun: sharingBy(async () => {}),

    async check(report, placeOf, { isInSharedDrive }) {
      for (const [index, { share, destination }] of settings.documents.entries()) {
        const [place, folderId] = [placeOf("documents", index, "share"), driveIdOf(destination)];
        if (share && !folderId)
          report.refuse(place, { cause: "Only a file in Drive can be shared.", ...NEEDS_DRIVE });
        // A folder that cannot be read has been reported already.
        if (
          share?.editorsCanShare === false &&
          folderId &&
          (await isInSharedDrive(folderId).catch(() => false))
        ) {
          report.warn(place, {
            cause: "editorsCanShare has no effect in a shared drive.",
            fix: "Restrict sharing in that drive's own settings.",
            inConsole: {
              cause: `Turning off ${label("documents.*.share.editorsCanShare")} has no effect in a shared drive.`,
            },
          });
        }
      }
    },

    plan: (entry, values) => ({
      ...entry,
      documents: entry.documents.map((document) => {
        const sharing = sharings.get(document.id);
        return sharing ? { ...document, audience: audienceOf(() => sharing(values)) } : document;
      }),
    }),

    addresses: ({ documents }, values) =>
      documents
        .flatMap(({ id, audience, keptFrom }) =>
          audience === NOBODY || keptFrom ? [] : (sharings.get(id)?.(values).grants ?? []),
        )
        .map(({ address }) => address.toLowerCase()),
    recipients: async ({ documents }, values) =>
      documents.flatMap(({ id }) => sharings.get(id)?.(values).grants ?? []).map(({ address }) => address),
  };
}

/** A bad address is for the share step to fail on, after the document is made. */
function audienceOf(sharing: () => Sharing): string {
  try {
    return idOf(sharing());
  } catch {
    return NOBODY;
  }
}
