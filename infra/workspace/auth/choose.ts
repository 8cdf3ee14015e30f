import { idOf } from "../../../app/core/hash.ts";
import { mistake, ProblemError } from "../../../schemas/problem.ts";
import type { Credentials } from "../client/google.ts";
import { NO_ACCESS, SIGN_IN } from "../client/sign-in-words.ts";
import { storedSignIn } from "./config-folder.ts";
import { addressIn, type Environment, type SignInContext, setting, tokenIn } from "./environment.ts";
import { keylessCredentials } from "./keyless.ts";
import { personCredentials } from "./person.ts";
import { keyCredentials } from "./service-account.ts";

/** In order of precedence. The stored sign-in comes last. */
const VARIABLES = [
  { way: "token", variable: "PAPERLINE_GOOGLE_TOKEN" },
  { way: "keyless", variable: "PAPERLINE_GOOGLE_SIGNER" },
  { way: "key", variable: "PAPERLINE_GOOGLE_KEY" },
] as const;

export type Way = (typeof VARIABLES)[number]["way"] | "person";

export const wayIn = (env: Environment): { way: Way; variable?: string } =>
  VARIABLES.find(({ variable }) => setting(env, variable)) ?? { way: "person" };

export function chooseCredentials(context: SignInContext): Credentials {
  const { env } = context;
  const token = tokenIn(env, "PAPERLINE_GOOGLE_TOKEN");
  if (token) return readyCredentials(token);

  const signer = addressIn(env, "PAPERLINE_GOOGLE_SIGNER");
  const user = addressIn(env, "PAPERLINE_GOOGLE_USER");
  if (signer && user) return keylessCredentials(signer, user, context);
  if (signer) {
    throw new ProblemError({
      place: "PAPERLINE_GOOGLE_SIGNER",
      cause: "Delegation needs a user to act as.",
      fix: "Set PAPERLINE_GOOGLE_USER to that user's address.",
      inConsole: NO_ACCESS,
    });
  }
  if (wayIn(env).way === "key") return keyCredentials("PAPERLINE_GOOGLE_KEY", user, context);
  // To go on would send mail from another account than the one that was named.
  if (user) {
    throw new ProblemError({
      place: "PAPERLINE_GOOGLE_USER",
      cause: "Only a service account can act as a user, and none is named.",
      fix: "Set PAPERLINE_GOOGLE_SIGNER or PAPERLINE_GOOGLE_KEY too, or unset it.",
      inConsole: NO_ACCESS,
    });
  }

  const signIn = storedSignIn(env);
  if (signIn) return personCredentials(signIn, context);
  throw mistake(
    "Nobody is signed in to Google.",
    "Run paperline auth login with the workflow's file. On a server, set PAPERLINE_GOOGLE_KEY, PAPERLINE_GOOGLE_SIGNER or PAPERLINE_GOOGLE_TOKEN.",
    SIGN_IN,
  );
}

const readyCredentials = (token: string): Credentials => ({
  key: `token ${idOf(token)}`,
  token: async () => token,
  discard: () => false,
  fixes: {
    refused:
      "An access token lasts about an hour. Put a fresh one in PAPERLINE_GOOGLE_TOKEN, or unset it and run paperline auth login.",
    scope: "Put a token with more scopes in PAPERLINE_GOOGLE_TOKEN. paperline doctor names them.",
  },
});
