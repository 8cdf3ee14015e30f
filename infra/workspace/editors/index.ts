import { WaitFailure } from "../../../app/core/failures.ts";
import type { Editors } from "../../../app/core/ports/editors.ts";
import { withRetries } from "../../../app/core/retries.ts";
import { SCOPES } from "../../../app/core/scopes.ts";
import { BeyondApi } from "../../../engine/template/native.ts";
import { ASK_ADMIN } from "../../../schemas/problem.ts";
import type { Environment } from "../auth/environment.ts";
import { scopesOfToken } from "../auth/tokens.ts";
import { ApiClosed, isRefusal } from "../client/errors.ts";
import type { Google } from "../client/google.ts";
import { SIGN_IN } from "../client/sign-in-words.ts";
import { hasStorage, type Obstacle } from "../drive/client.ts";
import { type StagingOptions, stageCopy, stagingFolder } from "../drive/staging.ts";
import { EDITORS } from "./clients.ts";
import { editable } from "./copy.ts";

const NO_STORAGE: Obstacle = {
  cause: "A service account has no storage of its own for a copy.",
  fix: "Set PAPERLINE_DRIVE_STAGING to a folder in a shared drive.",
  inConsole: ASK_ADMIN,
};

/** From a bare id, signing in cannot tell that a template is a Google file. */
const ASK_FOR_SCOPE =
  "Run paperline auth login with a workflow that names the template by its docs.google.com address.";

/** `google` asks for the `drive` scope, which the three editors' APIs take too. */
export function googleEditors(google: Google, options: StagingOptions & { env: Environment }): Editors {
  let isAble = false;
  return {
    async obstacle() {
      if (isAble) return undefined;
      const obstacle =
        (await scopeObstacle(google, options.env)) ??
        (options.stagingIn || (await hasStorage(google)) ? undefined : NO_STORAGE);
      isAble = !obstacle;
      return obstacle;
    },
    async read({ id, format }) {
      try {
        return { structure: await (await EDITORS[format]()).read(google, id) };
      } catch (error) {
        if (error instanceof ApiClosed) return { obstacle: error.problem };
        if (!isRefusal(error)) throw error;
        // Docs shows the indexes that an edit takes only to those who may see suggestions.
        return {
          obstacle: {
            cause: error.problems[0]?.cause ?? "",
            fix: "Make the account an Editor of the template.",
            inConsole: { cause: "Google does not let the account read the template for editing." },
          },
        };
      }
    },
    async copy({ id, format }, name) {
      const copy = await stageCopy(google, await stagingFolder(google, options), id, name).catch((error) => {
        if (!isRefusal(error, 403, 404)) throw error;
        throw new BeyondApi({
          place: "",
          cause: "The template is gone, or may not be copied.",
          fix: "Check that the account can open and copy it.",
        });
      });
      return editable(google, await EDITORS[format](), copy);
    },
  };
}

async function scopeObstacle(
  { settings: { credentials, clock } }: Google,
  env: Environment,
): Promise<Obstacle | undefined> {
  const cause = "The sign-in does not allow making copies in Drive.";
  try {
    const scopes = await withRetries(async () => scopesOfToken(env, await credentials.token()), clock);
    return !scopes || scopes.includes(SCOPES.drive)
      ? undefined
      : {
          cause,
          fix: credentials.fixes?.scope ?? ASK_FOR_SCOPE,
          inConsole: credentials.fixes ? ASK_ADMIN : SIGN_IN,
        };
  } catch (error) {
    // A service account gets all the scopes that it asks for, or no token.
    if (error instanceof WaitFailure) return { cause, fix: error.message, inConsole: ASK_ADMIN };
    throw error;
  }
}
