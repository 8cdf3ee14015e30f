import { createPrivateKey, type KeyObject, sign } from "node:crypto";
import { z } from "zod";
import { ProblemError } from "../../../schemas/problem.ts";
import type { Credentials } from "../client/google.ts";
import { NO_ACCESS } from "../client/sign-in-words.ts";
import { assertedCredentials } from "./assertion.ts";
import type { SignInContext } from "./environment.ts";
import { readSecretFile } from "./secret-file.ts";

const keySchema = z.object({
  client_email: z.string(),
  private_key: z.string(),
  private_key_id: z.string().optional(),
  client_id: z.string().optional(),
});

const encoded = (part: object): string => Buffer.from(JSON.stringify(part)).toString("base64url");

/** `variable` names the key's file. Without a `user`, the service account acts as itself. */
export function keyCredentials(
  variable: string,
  user: string | undefined,
  context: SignInContext,
): Credentials {
  const { client_email: account, client_id: clientId, private_key_id: kid, key } = readKey(variable, context);
  const signJwt = async (claims: object): Promise<string> => {
    const text = `${encoded({ alg: "RS256", typ: "JWT", kid })}.${encoded(claims)}`;
    return `${text}.${sign("sha256", Buffer.from(text), key).toString("base64url")}`;
  };
  return assertedCredentials({ account, clientId, user, signJwt }, context);
}

function readKey(variable: string, { env }: SignInContext): z.output<typeof keySchema> & { key: KeyObject } {
  // The variable's value is not quoted: it may be the key itself.
  const refusal = (cause: string): ProblemError =>
    new ProblemError({
      place: variable,
      cause,
      fix: "Set it to the path of a JSON key, from IAM & Admin > Service Accounts > Keys in the Cloud console.",
      inConsole: NO_ACCESS,
    });
  const { json, fault } = readSecretFile(env[variable]?.trim() ?? "");
  if (fault) throw refusal(fault);
  const { data } = keySchema.safeParse(json);
  if (!data) throw refusal("The file is no service account key.");
  try {
    return { ...data, key: createPrivateKey(data.private_key) };
  } catch {
    throw refusal("The private key in the file is damaged.");
  }
}
