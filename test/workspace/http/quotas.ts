import type { Switches } from "../switches.ts";
import { driveError, gmailError } from "./errors.ts";
import { knownError, OUR_PROJECT } from "./known-errors.ts";

/** Per minute, but for those marked. */
const LIMITS = {
  "forms.read.user": 390,
  "forms.read.project": 975,
  "forms.list.user": 180,
  "forms.list.project": 450,
  "forms.write.user": 150,
  "forms.write.project": 375,
  "sheets.read.user": 60,
  "sheets.read.project": 300,
  "sheets.write.user": 60,
  "sheets.write.project": 300,
  "docs.read.user": 300,
  "docs.read.project": 3000,
  "docs.write.user": 60,
  "docs.write.project": 600,
  "slides.read.user": 600,
  "slides.read.project": 3000,
  "slides.write.user": 60,
  "slides.write.project": 600,
  "drive.units.user": 325_000,
  "drive.units.project": 1_000_000,
  /** Per second. Google does not say what "sustained" means: here, averaged over ten seconds. */
  "drive.writes.user": 3,
  "gmail.units.user": 6000,
  "gmail.units.project": 1_200_000,
  /** Per rolling day, as are the rest. */
  "gmail.day.messages": 2000,
  "gmail.day.consumerMessages": 500,
  "gmail.day.recipients": 10_000,
  "gmail.day.external": 3000,
  "gmail.day.unique": 3000,
  "gmail.day.uniqueExternal": 2000,
};

export type Limits = typeof LIMITS;

const SUSTAINED_SECONDS = 10;

function refusal(name: string, limit: number, { driveThrottle, gmailThrottle }: Switches) {
  const [api = "", metric, per] = name.split(".");
  const reason = per === "user" ? "userRateLimitExceeded" : "rateLimitExceeded";
  if (api === "gmail")
    return gmailThrottle === "429"
      ? knownError("gmail-429")
      : gmailError(403, reason, "Over the rate limit.");
  if (api === "drive") {
    if (driveThrottle === "html") return knownError("drive-429-html");
    if (driveThrottle === "429")
      return driveError(429, "rateLimitExceeded", "Over the rate limit.", { domain: "usageLimits" });
    return knownError("drive-403-user-rate-limit", [/userRateLimitExceeded/, reason]);
  }
  const changes: [RegExp, string][] = [[/sheets/g, api], [/^60$/, String(limit)], OUR_PROJECT];
  if (metric === "write") changes.push([/Read(?= ?requests)/gi, "Write"], [/Write(?=_)|read(?=_)/g, "write"]);
  if (per === "project") changes.push([/ per user|\/\{user\}/g, ""], [/PerUser/, "PerProject"]);
  return knownError("sheets-429-read-quota", ...changes);
}

export type Quotas = ReturnType<typeof createQuotas>;

export function createQuotas(now: () => number, switches: Switches) {
  const limits: Limits = { ...LIMITS };
  const ledgers = new Map<string, { total: number; entries: { until: number; units: number }[] }>();

  function ledgerOf(key: string) {
    const ledger = ledgers.get(key) ?? { total: 0, entries: [] };
    ledgers.set(key, ledger);
    while (ledger.entries[0] && ledger.entries[0].until <= now())
      ledger.total -= ledger.entries.shift()?.units ?? 0;
    return ledger;
  }

  return {
    limits,
    set: (changes: Partial<Limits>) => void Object.assign(limits, changes),
    lift() {
      for (const name of Object.keys(limits)) limits[name as keyof Limits] = Number.POSITIVE_INFINITY;
    },
    /** Throws Google's refusal if any quota lacks room. A refused call costs nothing. */
    charge(email: string, cost: Record<string, number>) {
      const charges = Object.entries(cost).flatMap(([quota, units]) =>
        ["user", "project"].map((per) => {
          const name = `${quota}.${per}`;
          const limit = limits[name as keyof Limits] ?? Number.POSITIVE_INFINITY;
          const isPerSecond = quota === "drive.writes";
          const ledger = ledgerOf(per === "user" ? `${name} ${email}` : name);
          if (ledger.total + units > limit * (isPerSecond ? SUSTAINED_SECONDS : 1))
            throw refusal(name, limit, switches);
          const windowMs = isPerSecond ? SUSTAINED_SECONDS * 1000 : 60_000;
          const start = switches.quotaWindow === "fixed" ? now() - (now() % windowMs) : now();
          return { ledger, units, until: start + windowMs };
        }),
      );
      for (const { ledger, units, until } of charges) {
        ledger.total += units;
        ledger.entries.push({ until, units });
      }
    },
  };
}
