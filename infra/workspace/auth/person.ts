import { idOf } from "../../../app/core/hash.ts";
import type { Credentials } from "../client/google.ts";
import { SIGN_IN } from "../client/sign-in-words.ts";
import { type OAuthClient, type StoredSignIn, storedSignIn } from "./config-folder.ts";
import type { SignInContext } from "./environment.ts";
import { cachedTokens } from "./token-cache.ts";
import { type Denial, describeDenial, lostAuthorisation, requestTokens } from "./tokens.ts";

const TESTING_LIFETIME_MS = 7 * 24 * 3_600_000;
/** Google's seven days start at the consent, a little before the sign-in is stored. */
const SLACK_MS = 3_600_000;

const LAPSED = { ...SIGN_IN, cause: "The Google sign-in has expired or was revoked." };

export const refreshGrant = ({ id, secret }: OAuthClient, token: string): Record<string, string> => ({
  grant_type: "refresh_token",
  refresh_token: token,
  client_id: id,
  client_secret: secret,
});

/** What `paperline auth login` stored. The file is read at every use, so a new sign-in needs no restart. */
export function personCredentials(first: StoredSignIn, { env, clock }: SignInContext): Credentials {
  const tokensOf = (signIn: StoredSignIn) =>
    cachedTokens(clock, () =>
      requestTokens(env, refreshGrant(signIn.client, signIn.refreshToken), (denial) =>
        lostAuthorisation(explain(denial, clock.now() - Date.parse(signIn.signedInAt)), LAPSED),
      ),
    );
  let current = { signIn: first, tokens: tokensOf(first) };

  function reread(): boolean {
    const signIn = storedSignIn(env);
    if (signIn && signIn.refreshToken !== current.signIn.refreshToken)
      current = { signIn, tokens: tokensOf(signIn) };
    return signIn !== undefined;
  }

  return {
    get key() {
      reread();
      return current.signIn.account ?? `sign-in ${idOf(current.signIn.refreshToken)}`;
    },
    async token() {
      if (!reread())
        throw lostAuthorisation("Nobody is signed in to Google. Run paperline auth login.", {
          ...SIGN_IN,
          cause: "Nobody is signed in to Google.",
        });
      return current.tokens.token();
    },
    discard: (token) => current.tokens.discard(token),
  };
}

function explain(denial: Denial, ageMs: number): string {
  const { code, description } = denial;
  const refused = `Google refused the sign-in (${describeDenial(denial)}).`;
  if (code.endsWith("_client"))
    return `${refused} Its OAuth client was deleted or changed. Download the client's file from the Cloud console, and run paperline auth login --client FILE.`;
  if (code === "admin_policy_enforced" || code === "access_not_configured")
    return `${refused} Ask a Workspace admin to trust the app under Security > API controls, then run paperline auth login.`;
  if (code !== "invalid_grant") return `${refused} Run paperline auth login.`;
  if (/rapt|reauth/i.test(description))
    return "Your organisation limits how long a Google sign-in lasts. Run paperline auth login, and ask a Workspace admin to exempt the app.";
  return ageMs >= TESTING_LIFETIME_MS - SLACK_MS
    ? "The Google sign-in has expired or was revoked. It lasts only 7 days while the app is in Testing: make the app Internal, or publish it, under Google Auth Platform > Audience in the Cloud console. Then run paperline auth login."
    : "The Google sign-in was revoked or has expired, as after a change of password. Run paperline auth login.";
}
