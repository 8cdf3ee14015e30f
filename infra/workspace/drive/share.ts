import pLimit, { type LimitFunction } from "p-limit";
import type { Sharing } from "../../../app/core/ports/destination.ts";
import type { Memory } from "../../../app/core/ports/memory.ts";
import { fixAt, type Problem, ProblemError } from "../../../schemas/problem.ts";
import { type Answer, isRefusal } from "../client/errors.ts";
import type { Google } from "../client/google.ts";
import { lookUp, type Metadata, type Obstacle, problem, update } from "./client.ts";
import { grantQuietly, grantWithNotice, isCovered, permissionsOf, rankOf } from "./permissions.ts";

const FIELDS = "trashed,driveId,writersCanShare,copyRequiresWriterPermission";

const queuesOf = new WeakMap<Google, Map<string, LimitFunction>>();

/** One change to a file at a time: of simultaneous ones, Drive keeps only the last. */
export function share(google: Google, fileId: string, sharing: Sharing, memory: Memory): Promise<void> {
  const queues = queuesOf.get(google) ?? new Map<string, LimitFunction>();
  queuesOf.set(google, queues);
  const queue = queues.get(fileId) ?? pLimit(1);
  queues.set(fileId, queue);
  return queue(() =>
    apply(google, fileId, sharing, memory).finally(() => queue.pendingCount === 0 && queues.delete(fileId)),
  );
}

async function apply(google: Google, fileId: string, sharing: Sharing, memory: Memory): Promise<void> {
  const file = await lookUp(google, fileId, FIELDS);
  if (!file || file.trashed) {
    throw problem({
      cause: `The document was ${file ? "moved to Drive's trash" : "deleted from Drive"} before it was shared.`,
      fix: file ? "Restore it, then retry." : "Run the record again to make a new one.",
    });
  }
  // First, so that nobody has the file without its restrictions even for a moment.
  await restrict(google, file, sharing);
  if (sharing.grants.length === 0) return;

  const permissions = await permissionsOf(google, fileId);
  const problems: Problem[] = [];
  // The highest role last, in case two addresses are one person's.
  for (const grant of sharing.grants.toSorted((one, other) => rankOf(one) - rankOf(other))) {
    if (isCovered(grant, permissions)) continue;
    try {
      await (sharing.notify
        ? grantWithNotice(google, fileId, grant, memory)
        : grantQuietly(google, fileId, grant));
    } catch (error) {
      if (!isRefusal(error)) throw error;
      problems.push({ place: "", ...explained(error.answer, grant.address, sharing.notify) });
    }
  }
  if (problems.length > 0) throw new ProblemError(problems);
}

async function restrict(
  google: Google,
  file: Metadata,
  { editorsCanShare, viewersCanDownload }: Sharing,
): Promise<void> {
  const { id: fileId, driveId, writersCanShare, copyRequiresWriterPermission } = file;
  const requestBody = {
    // A shared drive's files have no such setting.
    ...(!driveId && editorsCanShare === !(writersCanShare ?? true) && { writersCanShare: editorsCanShare }),
    ...(viewersCanDownload === !!copyRequiresWriterPermission && {
      copyRequiresWriterPermission: !viewersCanDownload,
    }),
  };
  if (Object.keys(requestBody).length === 0) return;
  try {
    await update(google, { fileId, requestBody });
  } catch (error) {
    if (!isRefusal(error, 400, 403)) throw error;
    throw problem({
      cause: `Drive refused to set the document's restrictions, so it was shared with nobody. It says: ${error.answer.message}`,
      fix: "Make the signed-in account a Manager of the shared drive, or take editorsCanShare and viewersCanDownload out of share.",
      inConsole: fixAt(
        "documents.*.share",
        (label) =>
          `Make the signed-in account a Manager of the shared drive, or let editors share and viewers download, under ${label}.`,
      ),
    });
  }
}

function explained({ reasons, message }: Answer, address: string, notify: boolean): Obstacle {
  const refused = `The document cannot be shared with ${address}`;
  if (!notify && /no Google account|not have a Google account|notify people/i.test(message)) {
    return {
      cause: `${refused}, which has no Google account.`,
      fix: "Set share.notify to true, so that Drive invites them, or attach the document to an email instead.",
      inConsole: fixAt(
        "documents.*.share.notify",
        (label) =>
          `Turn on ${label}, so that Drive invites them, or attach the document to an email instead.`,
      ),
    };
  }
  const cause = `${refused}. Drive says: ${message.replace(/\.?$/, ".")}`;
  if (reasons.includes("insufficientFilePermissions")) {
    return { cause, fix: "Allow the signed-in account to share files in the destination." };
  }
  // Drive gives one reason for all of these, and its message may be in any language.
  const check =
    "Check the address, and that the sharing policy of your domain and of the shared drive allows it.";
  if (notify) return { cause, fix: check };
  return {
    cause,
    fix: `${check} An address without a Google account needs share.notify: true.`,
    inConsole: fixAt(
      "documents.*.share.notify",
      (label) => `${check} For an address without a Google account, turn on ${label}.`,
    ),
  };
}
