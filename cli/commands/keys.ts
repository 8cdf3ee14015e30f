import { createKey, listKeys, revokeKey } from "../../app/api/keys.ts";
import { listTemplates } from "../../app/api/templates.ts";
import { systemClock as clock } from "../../infra/local/system-clock.ts";
import { withStore } from "../../infra/runtimes/either-store.ts";
import type { ApiKey } from "../../schemas/stored-api.ts";
import { counted, isoTime, print, printJson, say } from "../output.ts";
import { namedOwner, type OwnedFlags, ownerOf, warnOfOtherOwner } from "../owner.ts";
import { endOf } from "../until.ts";

type CreateFlags = OwnedFlags &
  Partial<Record<"name" | "perMinute" | "concurrent" | "documents" | "timeout" | "until", string>>;

const shown = ({ id, name, owner, limits, createdAt, endsAt, revokedAt }: ApiKey): object => ({
  ...{ id, name, owner, limits },
  createdAt: isoTime(createdAt),
  endsAt: isoTime(endsAt),
  revokedAt: isoTime(revokedAt),
});

export async function create(flags: CreateFlags): Promise<void> {
  const { name, perMinute, concurrent, documents, timeout: seconds, until } = flags;
  const owner = await ownerOf(flags);
  const limits = Object.fromEntries(
    Object.entries({ perMinute, concurrent, documents, seconds }).flatMap(([limit, text]) =>
      text === undefined ? [] : [[limit, /^\d+$/.test(text) ? Number(text) : Number.NaN]],
    ),
  );
  const endsAt = until === undefined ? undefined : endOf(until);
  const { secret, key } = await withStore(flags, async (store) => {
    warnOfOtherOwner(owner, "templates", await listTemplates(store));
    return createKey({ store, clock }, { owner, name, limits, endsAt });
  });
  if (flags.json) return printJson({ key: secret, ...shown(key) });
  print(secret);
  if (process.stdout.isTTY) say(`Keep it now, since it is never shown again. Its id is ${key.id}.`);
}

export async function list(flags: OwnedFlags): Promise<void> {
  const keys = await withStore(flags, (store) => listKeys(store, namedOwner(flags)));
  if (keys.length === 0) say("There are no keys.");
  if (flags.json) return printJson(keys.map((key) => ({ ...shown(key), used: key.used })));
  for (const key of keys) {
    const { perMinute, concurrent, documents, seconds } = key.limits;
    const limits = `${key.used} of ${counted(documents, "document")}, ${perMinute} a minute, ${concurrent} at once, ${seconds} s`;
    print([key.id, key.name, key.owner, limits, stateOf(key)].filter(Boolean).join("  "));
  }
}

function stateOf({ revokedAt, endsAt }: ApiKey): string {
  if (revokedAt !== undefined) return "revoked";
  if (endsAt === undefined) return "";
  return endsAt <= clock.now() ? "expired" : `until ${isoTime(endsAt)}`;
}

export async function revoke(given: string, flags: OwnedFlags): Promise<void> {
  const key = await withStore(flags, (store) => revokeKey({ store, clock }, given, namedOwner(flags)));
  if (flags.json) printJson(shown(key));
  else print(`The key ${key.id} is revoked.`);
}
