import { z } from "zod";
import { ProblemError } from "../../../schemas/problem.ts";
import { type Answer, readAnswer } from "../client/errors.ts";
import type { Credentials } from "../client/google.ts";
import { NO_ACCESS } from "../client/sign-in-words.ts";
import { assertedCredentials } from "./assertion.ts";
import { post, signInUnavailable, signJwtUrl } from "./endpoints.ts";
import { type SignInContext, setting, tokenIn } from "./environment.ts";
import { type MetadataServer, metadataServer } from "./metadata-server.ts";
import { refreshGrant } from "./person.ts";
import { readSecretFile } from "./secret-file.ts";
import { keyCredentials } from "./service-account.ts";
import { cachedTokens, type TokenSource } from "./token-cache.ts";
import { describeDenial, type Issued, issuedSchema, lostAuthorisation, requestTokens } from "./tokens.ts";

/**
 * Domain-wide delegation without a key: IAM signs the assertion. Google's library cannot do this. Given
 * runtime credentials, it drops the user and acts as the service account.
 */
export function keylessCredentials(account: string, user: string, context: SignInContext): Credentials {
  const caller = signerTokens(context);

  async function signJwt(claims: object, mayRefresh = true): Promise<string> {
    const token = await caller.token();
    const payload = JSON.stringify(claims);
    const { status, body } = await post(signJwtUrl(context.env, account), { payload }, token);
    if (typeof body.signedJwt === "string") return body.signedJwt;
    if (status === 401 && mayRefresh && caller.discard(token)) return signJwt(claims, false);
    throw lostAuthorisation(
      `Google would not sign for ${account} (${status}). ${fixFor(readAnswer(status, body))}`,
    );
  }

  return assertedCredentials({ account, user, signJwt }, context);
}

function fixFor({ status, reasons, message }: Answer): string {
  if (status === 401)
    return "The credentials that ask for the signature are no longer accepted. Renew them, or PAPERLINE_GOOGLE_SIGNER_TOKEN if that is set.";
  if (reasons.includes("SERVICE_DISABLED") || /has not been used in project|it is disabled/.test(message))
    return "Turn on the IAM Service Account Credentials API in the Cloud console.";
  if (/insufficient authentication scopes/i.test(message))
    return "Give the machine or token that asks for the signature the cloud-platform scope.";
  if (status === 403)
    return "On that service account, grant roles/iam.serviceAccountTokenCreator to the account that Paperline runs as, even if they are the same.";
  return "Check the address in PAPERLINE_GOOGLE_SIGNER.";
}

const CLOUD_SCOPE = "https://www.googleapis.com/auth/cloud-platform";
const OUTSIDE_CLOUD_FIX =
  "Outside Google Cloud, set PAPERLINE_GOOGLE_SIGNER_TOKEN or GOOGLE_APPLICATION_CREDENTIALS.";

const gcloudUserSchema = z.object({
  client_id: z.string(),
  client_secret: z.string(),
  refresh_token: z.string(),
});

/** The tokens of whoever asks IAM for a signature. The metadata server is the last resort. */
function signerTokens(context: SignInContext): TokenSource {
  const { env, clock } = context;
  const ready = tokenIn(env, "PAPERLINE_GOOGLE_SIGNER_TOKEN");
  if (ready) return { token: async () => ready, discard: () => false };

  for (const variable of ["PAPERLINE_GOOGLE_KEY", "GOOGLE_APPLICATION_CREDENTIALS"]) {
    const path = setting(env, variable);
    if (!path) continue;
    const { data: user } = gcloudUserSchema.safeParse(readSecretFile(path).json);
    if (!user) return keyCredentials(variable, undefined, { ...context, scopes: [CLOUD_SCOPE] });
    const grant = refreshGrant({ id: user.client_id, secret: user.client_secret }, user.refresh_token);
    return cachedTokens(clock, () =>
      requestTokens(env, grant, (denial) =>
        lostAuthorisation(
          `Google refused the sign-in in ${variable} (${describeDenial(denial)}). Run gcloud auth application-default login, and start Paperline again.`,
        ),
      ),
    );
  }

  const server = metadataServer(env);
  if (!server) {
    throw new ProblemError({
      place: "PAPERLINE_GOOGLE_SIGNER",
      cause: "Nothing says who asks for the signature, and the metadata server is turned off.",
      fix: OUTSIDE_CLOUD_FIX,
      inConsole: NO_ACCESS,
    });
  }
  return cachedTokens(clock, () => metadataToken(server));
}

async function metadataToken(server: MetadataServer): Promise<Issued> {
  const answer = await server("token");
  try {
    return issuedSchema.parse(JSON.parse(answer?.text ?? ""));
  } catch {
    throw signInUnavailable({
      cause: "Google Cloud's metadata server gave no token.",
      fix: OUTSIDE_CLOUD_FIX,
      inConsole: NO_ACCESS,
    });
  }
}
