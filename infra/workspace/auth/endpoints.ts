import { auth } from "googleapis/build/src/apis/drive/index.js";
import type { Explanation } from "../../../app/core/failures.ts";
import { GoogleUnavailable } from "../client/errors.ts";
import { type Environment, rootUrlIn } from "./environment.ts";

const TIMEOUT_MS = 30_000;

const OAUTH_HOST = "https://oauth2.googleapis.com";

export const TOKEN_AUDIENCE = `${OAUTH_HOST}/token`;

export const consentUrl = (env: Environment): string =>
  `${rootUrlIn(env) ?? "https://accounts.google.com"}/o/oauth2/v2/auth`;

export const oauthUrl = (env: Environment, path: "token" | "tokeninfo" | "revoke"): string =>
  `${rootUrlIn(env) ?? OAUTH_HOST}/${path}`;

export const signJwtUrl = (env: Environment, account: string): string =>
  `${rootUrlIn(env) ?? "https://iamcredentials.googleapis.com"}/v1/projects/-/serviceAccounts/${account}:signJwt`;

export interface Reply {
  status: number;
  body: Record<string, unknown>;
}

/** Counts as throttled, because the call that wanted the token was never made. */
export const signInUnavailable = (why: Explanation): GoogleUnavailable => new GoogleUnavailable(why, true);

// Only the library's transport is used, which heeds proxy settings. Its own token calls retry by themselves,
// and its service accounts cannot be given another endpoint.
const { transporter } = new auth.OAuth2();

/** Gives any answer that trying again would not change. Throws `GoogleUnavailable` for the others. */
export async function post(url: string, data: URLSearchParams | object, token?: string): Promise<Reply> {
  const response = await transporter
    .request<unknown>({
      url,
      method: "POST",
      data,
      headers: token ? { authorization: `Bearer ${token}` } : {},
      retry: false,
      timeout: TIMEOUT_MS,
      validateStatus: () => true,
    })
    // The error is dropped, since it holds the request's secrets.
    .catch(() => undefined);
  if (!response) throw signInUnavailable("Google's sign-in cannot be reached. Check the network.");
  const { status, data: body } = response;
  if (status >= 500 || status === 429 || status === 408)
    throw signInUnavailable({
      cause: `Google's sign-in is failing (${status}).`,
      fix: "",
      inConsole: { cause: "Google's sign-in is failing." },
    });
  if (typeof body === "object" && body) return { status, body: body as Reply["body"] };
  if (status === 200 && !body) return { status, body: {} };
  throw signInUnavailable({
    cause: `A web page (${status}) came in place of Google's sign-in.`,
    fix: "Check whether the network wants a login or a proxy.",
    inConsole: { cause: "A web page came in place of Google's sign-in." },
  });
}
