import { UNNAMED_OWNER } from "../../../schemas/unnamed-owner.ts";
import { storedSignIn } from "../../workspace/auth/config-folder.ts";
import { addressIn, type Environment } from "../../workspace/auth/environment.ts";

export const namedAccount = (env: Environment): string | undefined =>
  addressIn(env, "PAPERLINE_ACCOUNT") ?? addressIn(env, "PAPERLINE_GOOGLE_USER");

/** Who is at work on one machine. */
export const localAccount = (env: Environment): string =>
  (namedAccount(env) ?? storedSignIn(env)?.account ?? UNNAMED_OWNER).toLowerCase();
