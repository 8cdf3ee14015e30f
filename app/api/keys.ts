import { randomBytes } from "node:crypto";
import { mistake, type Problem, ProblemError } from "../../schemas/problem.ts";
import type { ApiKey } from "../../schemas/stored-api.ts";
import { FORMAT_VERSION } from "../../schemas/stored-document.ts";
import { hashOfBytes } from "../core/hash.ts";
import { allMatches } from "../core/paging.ts";
import type { Reader, Store } from "../core/ports/store.ts";
import type { StorePorts } from "../entries/ports.ts";

export type KeyLimits = ApiKey["limits"];

export const DEFAULT_LIMITS: KeyLimits = {
  perMinute: 6000,
  concurrent: 32,
  documents: 100_000_000,
  seconds: 60,
};
export const HIGHEST_LIMITS: KeyLimits = {
  perMinute: 1_000_000,
  concurrent: 1000,
  documents: 1e12,
  seconds: 300,
};

const COUNTED: Record<keyof KeyLimits, string> = {
  perMinute: "requests in a minute",
  concurrent: "requests at once",
  documents: "documents",
  seconds: "seconds for a request",
};
const MAX_NAME_LENGTH = 100;

const SECRET = /^pl_[\w-]{43}$/;

/** A key is 256 random bits, so a fast hash without salt gives nothing away. */
function hashed(secret: string): Pick<ApiKey, "id" | "hash"> {
  const hash = hashOfBytes(Buffer.from(secret));
  return { id: hash.slice(0, 20), hash };
}

export interface NewKey {
  owner: string;
  name?: string | undefined;
  limits?: Partial<KeyLimits>;
  endsAt?: number | undefined;
}

function limitProblems(limit: keyof KeyLimits, value: number): Problem[] {
  const [lowest, highest] = [limit === "documents" ? 0 : 1, HIGHEST_LIMITS[limit]];
  if (Number.isInteger(value) && value >= lowest && value <= highest) return [];
  const fix = `Give a whole number from ${lowest} to ${highest.toLocaleString("en-US")}.`;
  return [{ place: "", cause: `The limit of ${COUNTED[limit]} is out of range.`, fix }];
}

/** The secret is stored nowhere. */
export async function createKey(
  { store, clock }: StorePorts,
  { owner, name = "", limits = {}, endsAt }: NewKey,
): Promise<{ secret: string; key: ApiKey }> {
  const now = clock.now();
  const problems = [
    ...Object.entries(limits).flatMap(([limit, value]) => limitProblems(limit as keyof KeyLimits, value)),
    ...(name.length > MAX_NAME_LENGTH
      ? [{ place: "", cause: `The name has more than ${MAX_NAME_LENGTH} characters.`, fix: "Shorten it." }]
      : []),
    ...(endsAt !== undefined && endsAt <= now
      ? [{ place: "", cause: "The key's last day is over.", fix: "Give a later one." }]
      : []),
  ];
  if (problems.length > 0) throw new ProblemError(problems);

  const secret = `pl_${randomBytes(32).toString("base64url")}`;
  const key: ApiKey = {
    ...hashed(secret),
    format: FORMAT_VERSION,
    owner,
    name,
    limits: { ...DEFAULT_LIMITS, ...limits },
    createdAt: now,
    endsAt,
  };
  await store.transact(async (transaction) => transaction.set("keys", key.id, key), { durable: true });
  return { secret, key };
}

/** Undefined unless it is known and not revoked, or revoked only after `since`. */
export async function keyOf(
  store: Reader,
  secret: string,
  since = Number.POSITIVE_INFINITY,
): Promise<ApiKey | undefined> {
  if (!SECRET.test(secret)) return undefined;
  const { id, hash } = hashed(secret);
  const key = await store.get("keys", id);
  return key?.hash === hash && (key.revokedAt === undefined || key.revokedAt > since) ? key : undefined;
}

export async function listKeys(store: Store, owner?: string): Promise<(ApiKey & { used: number })[]> {
  const keys = (await allMatches(store, "keys")).filter((key) => owner === undefined || key.owner === owner);
  const usages = await store.getMany(
    "keyUsage",
    keys.map(({ id }) => id),
  );
  return keys.map((key, index) => ({ ...key, used: usages[index]?.documents ?? 0 }));
}

/** `given` is a key's id, or the key itself. */
export async function revokeKey(
  { store, clock }: StorePorts,
  given: string,
  owner?: string,
): Promise<ApiKey> {
  const id = SECRET.test(given) ? hashed(given).id : given;
  return store.transact(
    async (transaction) => {
      const key = await transaction.get("keys", id);
      if (!key || (owner !== undefined && key.owner !== owner))
        throw mistake("There is no such key.", "Copy its id from paperline keys list.", {
          fix: "Reload the page.",
        });
      const revoked = { ...key, revokedAt: key.revokedAt ?? clock.now() };
      transaction.set("keys", id, revoked);
      return revoked;
    },
    { durable: true },
  );
}
