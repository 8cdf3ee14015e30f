import type { Clock } from "../../../app/core/ports/clock.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import { NO_ACCESS } from "../client/sign-in-words.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

/** What every way of signing in starts from. */
export interface SignInContext {
  scopes: readonly string[];
  env: Environment;
  clock: Clock;
}

/** An empty variable counts as unset. */
export const setting = (env: Environment, name: string): string | undefined => env[name]?.trim() || undefined;

/** The replacement for all of Google's hosts, without a final slash. */
export function rootUrlIn(env: Environment): string | undefined {
  const url = setting(env, "PAPERLINE_GOOGLE_URL");
  if (!url || (/^https?:\/\//i.test(url) && URL.canParse(url))) return url?.replace(/\/+$/, "");
  throw new ProblemError({
    place: "PAPERLINE_GOOGLE_URL",
    cause: "It is no web address.",
    fix: "Write one such as http://127.0.0.1:8080, or unset it to reach Google itself.",
    inConsole: NO_ACCESS,
  });
}

export function addressIn(env: Environment, name: string): string | undefined {
  const address = setting(env, name);
  if (!address || /^[^\s@/]+@[\w.-]+$/.test(address)) return address;
  // The value is not quoted: it may be a key that went into the wrong variable.
  throw new ProblemError({
    place: name,
    cause: "It is no email address.",
    fix: "Set it to the account's address alone.",
    inConsole: NO_ACCESS,
  });
}

/** A token that cannot stand in a header would be quoted in the HTTP client's error. */
export function tokenIn(env: Environment, name: string): string | undefined {
  const token = setting(env, name)?.replace(/^Bearer\s+/i, "");
  if (!token || /^[!-~]+$/.test(token)) return token;
  throw new ProblemError({
    place: name,
    cause: "It is no access token.",
    fix: "Set it to the token alone, on one line.",
    inConsole: NO_ACCESS,
  });
}
