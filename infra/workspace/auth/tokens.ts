import { z } from "zod";
import { SignInLost, type WaitFailure } from "../../../app/core/failures.ts";
import { WAIT_FOR_PERSON_MS } from "../../../app/core/retries.ts";
import { NO_ACCESS } from "../client/sign-in-words.ts";
import { oauthUrl, post } from "./endpoints.ts";
import type { Environment } from "./environment.ts";

export const issuedSchema = z.object({
  access_token: z.string(),
  expires_in: z.coerce.number().default(3600),
  refresh_token: z.string().optional(),
  scope: z.string().optional(),
});

export type Issued = z.output<typeof issuedSchema>;

/** OAuth's own kind of error, such as `invalid_grant`. */
export interface Denial {
  code: string;
  description: string;
}

export const describeDenial = ({ code, description }: Denial): string =>
  description ? `${code}: ${description.replace(/\.$/, "")}` : code;

export const lostAuthorisation = (cause: string, inConsole = NO_ACCESS): WaitFailure =>
  new SignInLost({ cause, fix: "", inConsole }, { waitMs: WAIT_FOR_PERSON_MS });

/** Trades a grant for tokens. `explain` makes the error for a denial. */
export async function requestTokens(
  env: Environment,
  grant: Record<string, string>,
  explain: (denial: Denial) => Error,
): Promise<Issued> {
  const { status, body } = await post(oauthUrl(env, "token"), new URLSearchParams(grant));
  const issued = issuedSchema.safeParse(body);
  if (issued.success) return issued.data;
  throw explain({
    code: typeof body.error === "string" ? body.error : `status ${status}`,
    description: String(body.error_description ?? ""),
  });
}

/** Undefined if Google does not know the token. */
export async function scopesOfToken(env: Environment, token: string): Promise<string[] | undefined> {
  const { status, body } = await post(oauthUrl(env, "tokeninfo"), new URLSearchParams(), token);
  return status === 200
    ? String(body.scope ?? "")
        .split(" ")
        .filter(Boolean)
    : undefined;
}
