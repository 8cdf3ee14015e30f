import type { Clock } from "../../../app/core/ports/clock.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import { systemClock } from "../../local/system-clock.ts";
import { Google } from "../client/google.ts";
import { Pacer } from "../client/pacer.ts";
import { NO_ACCESS } from "../client/sign-in-words.ts";
import { chooseCredentials } from "./choose.ts";
import { type Environment, rootUrlIn, setting } from "./environment.ts";

export interface Connection {
  /** What a service account asks for. A person's sign-in and a ready token have theirs already. */
  scopes: readonly string[];
  env?: Environment | undefined;
  clock?: Clock | undefined;
}

// A project's quotas are shared by all its accounts, so every connection must queue in the same place.
const pacers = new WeakMap<Clock, Pacer>();

/** Makes no request. Throws `ProblemError` when there is no way to sign in. */
export async function connectGoogle({
  scopes,
  env = process.env,
  clock = systemClock,
}: Connection): Promise<Google> {
  const scale = quotaScaleIn(env);
  const credentials = chooseCredentials({ scopes, env, clock });
  const pacer = pacers.get(clock) ?? new Pacer(clock, scale);
  pacers.set(clock, pacer);
  return new Google({ credentials, clock, pacer, rootUrl: rootUrlIn(env) });
}

function quotaScaleIn(env: Environment): number {
  const written = setting(env, "PAPERLINE_GOOGLE_QUOTA_SCALE") ?? "1";
  if (Number(written) > 0) return Number(written);
  throw new ProblemError({
    place: "PAPERLINE_GOOGLE_QUOTA_SCALE",
    cause: `"${written}" is no number above zero.`,
    fix: "Write 0.5 for half of Google's standard quotas, or 2 for twice as much.",
    inConsole: NO_ACCESS,
  });
}
