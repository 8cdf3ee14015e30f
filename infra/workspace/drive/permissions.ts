import type { drive_v3 } from "googleapis/build/src/apis/drive/index.js";
import { RetryableFailure, WaitFailure } from "../../../app/core/failures.ts";
import { idOf } from "../../../app/core/hash.ts";
import type { Grant } from "../../../app/core/ports/destination.ts";
import type { Memory } from "../../../app/core/ports/memory.ts";
import { WAIT_AFTER_RETRIES_MS, withRetries } from "../../../app/core/retries.ts";
import { isRefusal, SETTLE_MS } from "../client/errors.ts";
import type { Google } from "../client/google.ts";
import { ALL_DRIVES, api } from "./client.ts";

type Permission = drive_v3.Schema$Permission;

const ROLES = { viewer: "reader", commenter: "commenter", editor: "writer" } as const;
const RANKS = ["reader", "commenter", "writer", "fileOrganizer", "organizer", "owner"];

export const rankOf = ({ role }: Grant): number => RANKS.indexOf(ROLES[role]);

/** Gmail ignores dots and whatever follows a plus, and Drive lists the account's own spelling. */
function accountOf(address: string): string {
  const lower = address.toLowerCase();
  const gmailName = /^([^+@]+).*@g(?:oogle)?mail\.com$/.exec(lower)?.[1];
  return gmailName ? `${gmailName.replaceAll(".", "")}@gmail.com` : lower;
}

export const isCovered = (grant: Grant, permissions: readonly Permission[]): boolean =>
  permissions.some(
    ({ emailAddress, role }) =>
      accountOf(emailAddress ?? "") === accountOf(grant.address) &&
      RANKS.indexOf(role ?? "") >= rankOf(grant),
  );

/** Those from the file's folders included. */
export async function permissionsOf(google: Google, fileId: string): Promise<Permission[]> {
  const params = {
    fileId,
    pageSize: 100,
    fields: "nextPageToken,permissions(id,emailAddress,role)",
    ...ALL_DRIVES,
  };
  const permissions: Permission[] = [];
  let next: { pageToken?: string } | undefined = {};
  while (next) {
    const page: drive_v3.Schema$PermissionList = await google.call("drive.permissions.list", (options) =>
      api.permissions.list({ ...params, ...next }, options),
    );
    permissions.push(...(page.permissions ?? []));
    next = page.nextPageToken ? { pageToken: page.nextPageToken } : undefined;
  }
  return permissions;
}

async function create(
  google: Google,
  fileId: string,
  { address, role }: Grant,
  notify: boolean,
): Promise<void> {
  // No other type is ever sent, so nothing becomes public.
  const grantTo = (type: "user" | "group"): Promise<unknown> => {
    const requestBody = { type, role: ROLES[role], emailAddress: address };
    const params = { fileId, requestBody, sendNotificationEmail: notify, fields: "id", ...ALL_DRIVES };
    return google.call("drive.permissions.create", (options) => api.permissions.create(params, options), {
      atMostOnce: notify,
    });
  };
  try {
    // An address does not show which it is, and Drive does not promise to take a group's as a user's.
    await grantTo("user").catch((error: unknown) =>
      isRefusal(error, 400) && error.answer.reasons.includes("invalid")
        ? grantTo("group")
        : Promise.reject(error),
    );
  } catch (error) {
    // The owner, under another of their addresses.
    if (!isRefusal(error) || !error.answer.reasons.some((reason) => /^cannot\w*Owner$/.test(reason)))
      throw error;
  }
}

export const grantQuietly = (google: Google, fileId: string, grant: Grant): Promise<void> =>
  create(google, fileId, grant, false);

/**
 * Repeating a grant may mail again, and Drive may list it under another of the person's addresses. So the
 * file's permissions are noted before the call, and it mails again only if they are still just the same.
 */
export async function grantWithNotice(
  google: Google,
  fileId: string,
  grant: Grant,
  memory: Memory,
): Promise<void> {
  const key = idOf(fileId, accountOf(grant.address));
  const [beforeKey, doneKey] = [`before notice ${key}`, `notified ${key}`];

  async function attempt(): Promise<void> {
    if (memory.recall(beforeKey) !== undefined && memory.recall(doneKey) === undefined)
      await google.settings.clock.sleep(SETTLE_MS);
    const permissions = await permissionsOf(google, fileId);
    if (isCovered(grant, permissions)) return;
    const state = idOf(...new Set(permissions.map(({ id, role }) => `${id} ${role}`).sort()));
    const isUnsent =
      memory.recall(doneKey) === undefined && (await memory.remember(beforeKey, () => state)) === state;
    try {
      await create(google, fileId, grant, isUnsent);
    } catch (error) {
      if (isRefusal(error)) await memory.forget(beforeKey);
      throw error;
    }
    await memory.remember(doneKey, () => "yes");
  }

  try {
    await withRetries(attempt, google.settings.clock);
  } catch (error) {
    if (!(error instanceof RetryableFailure)) throw error;
    throw new WaitFailure(error.problem, { waitMs: WAIT_AFTER_RETRIES_MS });
  }
}
