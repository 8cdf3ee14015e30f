import { z } from "zod";
import { ProblemError } from "../../../schemas/problem.ts";
import { type OAuthClient, storedClient } from "./config-folder.ts";
import type { Environment } from "./environment.ts";
import { readSecretFile } from "./secret-file.ts";

const WALKTHROUGH = `Make one, once, in your own Google Cloud project:
  1. Create a project at https://console.cloud.google.com/projectcreate
  2. Under APIs & Services > Library, enable the Google Drive, Google Forms, Google Sheets and Gmail APIs.
  3. At https://console.cloud.google.com/auth/overview press Get started. Choose the audience Internal if you
     can. Otherwise choose External, and under Audience publish the app, or add yourself as a test user.
  4. Under Clients, create a client of the type Desktop app, and download its JSON file at once.
  5. Run paperline auth login --client FILE, with that file and your workflow's.
docs/reference/google.md has the details.`;

const DESKTOP_FIX =
  "At https://console.cloud.google.com/auth/clients create a client of the type Desktop app, and download its JSON file at once.";

const fileSchema = z.object({
  installed: z.object({ client_id: z.string(), client_secret: z.string().optional() }).optional(),
  web: z.unknown().optional(),
  type: z.unknown().optional(),
});

/** The client in `file`, or else the one that was used last. */
export function oauthClient(env: Environment, file: string | undefined): OAuthClient {
  const client = file === undefined ? storedClient(env) : readClientFile(file);
  if (client) return client;
  throw new ProblemError({
    place: "",
    cause: "Signing in needs an OAuth client, and Paperline has none built in.",
    fix: WALKTHROUGH,
    inConsole: {
      fix: "Make one of the type Desktop app in the Google Cloud console, and choose its file here.",
    },
  });
}

function readClientFile(place: string): OAuthClient {
  const { json, fault } = readSecretFile(place);
  if (fault)
    throw new ProblemError({
      place,
      cause: fault,
      fix: "Name the client's JSON file, as downloaded from the Cloud console.",
    });
  return clientFrom(json, place);
}

/** The client in an uploaded file. */
export function oauthClientIn(file: Uint8Array): OAuthClient {
  try {
    return clientFrom(JSON.parse(new TextDecoder().decode(file)), "");
  } catch (error) {
    if (error instanceof SyntaxError) return clientFrom(undefined, "");
    throw error;
  }
}

function clientFrom(json: unknown, place: string): OAuthClient {
  const refusal = (cause: string, fix = DESKTOP_FIX): ProblemError => new ProblemError({ place, cause, fix });
  const { installed, web, type } = fileSchema.safeParse(json).data ?? {};
  if (installed?.client_secret) return { id: installed.client_id, secret: installed.client_secret };
  if (installed) throw refusal("The file lacks the client's secret, which Google shows only once.");
  if (web) throw refusal("This client is for a web application, and cannot answer to this computer.");
  if (type === "service_account")
    throw new ProblemError({
      place,
      cause: "This is a service account's key, which needs no login.",
      fix: "Set PAPERLINE_GOOGLE_KEY to its path.",
      inConsole: { cause: "This is a service account's key.", fix: DESKTOP_FIX },
    });
  throw refusal("The file holds no OAuth client.");
}
