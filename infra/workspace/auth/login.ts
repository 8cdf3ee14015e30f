import { auth } from "googleapis/build/src/apis/drive/index.js";
import { withRetries } from "../../../app/core/retries.ts";
import { mistake, type ProblemError } from "../../../schemas/problem.ts";
import { Google } from "../client/google.ts";
import { Pacer } from "../client/pacer.ts";
import { accountOf } from "./access.ts";
import {
  forgetSignIn,
  type OAuthClient,
  type StoredSignIn,
  storedSignIn,
  storeSignIn,
} from "./config-folder.ts";
import { consentUrl, oauthUrl, post } from "./endpoints.ts";
import { type Environment, rootUrlIn, type SignInContext } from "./environment.ts";
import { listenForRedirect, type Redirect } from "./redirect.ts";
import { describeDenial, type Issued, requestTokens, scopesOfToken } from "./tokens.ts";

type ConsentOptions = NonNullable<Parameters<InstanceType<typeof auth.OAuth2>["generateAuthUrl"]>[0]>;

export interface Login extends SignInContext {
  client: OAuthClient;
  /** Takes the person to the consent page. Whatever they paste goes to `offer`. */
  present(url: string, offer: Redirect["offer"]): void;
}

/** Stores what the person granted, which may be less than was asked. */
export async function logIn(login: Login): Promise<StoredSignIn> {
  const { env, clock, client } = login;
  const { access_token: token, refresh_token: refreshToken, scope } = await obtainConsent(login);
  if (!refreshToken) {
    throw mistake(
      "Google gave a sign-in that cannot be renewed.",
      "Remove the app at https://myaccount.google.com/connections and run the command again.",
      { fix: "Remove the app at https://myaccount.google.com/connections and sign in again." },
    );
  }
  const scopes = scope?.split(" ") ?? (await scopesOfToken(env, token)) ?? [...login.scopes];
  const credentials = { key: "login", token: async () => token, discard: () => false };
  const google = new Google({ credentials, clock, pacer: new Pacer(clock), rootUrl: rootUrlIn(env) });
  const account = await accountOf(google, scopes);
  const signedInAt = new Date(clock.now()).toISOString();
  const signIn: StoredSignIn = { format: 1, client, refreshToken, scopes, account, signedInAt };
  storeSignIn(env, signIn);
  return signIn;
}

async function obtainConsent({ env, clock, client, scopes, present }: Login): Promise<Issued> {
  const oauth = new auth.OAuth2({ clientId: client.id, endpoints: { oauth2AuthBaseUrl: consentUrl(env) } });
  const { codeVerifier, codeChallenge } = await oauth.generateCodeVerifierAsync();
  const redirect = await listenForRedirect();
  try {
    const url = oauth.generateAuthUrl({
      redirect_uri: redirect.uri,
      state: redirect.state,
      scope: [...scopes],
      code_challenge: codeChallenge,
      code_challenge_method: "S256" as ConsentOptions["code_challenge_method"],
      access_type: "offline",
      // Without `consent`, a second sign-in may come with no refresh token.
      prompt: "select_account consent",
    });
    present(url, redirect.offer);
    const answer = await redirect.answer;
    const code = answer.get("code");
    if (!code) throw declined(answer.get("error") ?? "");
    const grant = {
      grant_type: "authorization_code",
      code,
      code_verifier: codeVerifier,
      redirect_uri: redirect.uri,
      client_id: client.id,
      client_secret: client.secret,
    };
    const redeem = (): Promise<Issued> =>
      requestTokens(env, grant, (denial) =>
        mistake(
          `Google refused to finish the sign-in (${describeDenial(denial)}).`,
          denial.code.endsWith("_client")
            ? "Make a new secret for the client in the Cloud console, and give its file with --client."
            : "Run the command again, and finish within a few minutes.",
          {
            cause: "Google refused to finish the sign-in.",
            fix: denial.code.endsWith("_client")
              ? "Make a new secret for the client in the Cloud console, and choose its file here."
              : "Sign in again, and finish within a few minutes.",
          },
        ),
      );
    return await withRetries(redeem, clock);
  } finally {
    redirect.close();
  }
}

const declined = (error: string): ProblemError =>
  mistake(
    `Access was not granted (${error}).`,
    error === "access_denied"
      ? "Run the command again, and allow it. While the app is in Testing, the account must be one of its test users."
      : "Use an account of the app's organisation, or ask a Workspace admin to trust the app under Security > API controls.",
    {
      cause: "Access was not granted.",
      ...(error === "access_denied" && {
        fix: "Sign in again, and allow it. While the app is in Testing, the account must be one of its test users.",
      }),
    },
  );

/** Forgets the sign-in even when Google cannot be told. Undefined if there was none. */
export async function logOut(env: Environment): Promise<{ isRevoked: boolean } | undefined> {
  const signIn = storedSignIn(env);
  const url = oauthUrl(env, "revoke");
  forgetSignIn(env);
  if (!signIn) return undefined;
  const reply = await post(url, new URLSearchParams({ token: signIn.refreshToken })).catch(() => undefined);
  return { isRevoked: reply?.status === 200 || reply?.body.error === "invalid_token" };
}
