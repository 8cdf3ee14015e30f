import type { MailSetupPorts } from "../../../../app/console/session/log-ports.ts";
import { problemsOf } from "../../../../app/core/failures.ts";
import { ALL_NEEDS, SCOPES, scopesOf, uncovered } from "../../../../app/core/scopes.ts";
import type { Problem } from "../../../../schemas/problem.ts";
import { ProblemError } from "../../../../schemas/problem.ts";
import { wayIn } from "../../../workspace/auth/choose.ts";
import { storedClient, storedSignIn } from "../../../workspace/auth/config-folder.ts";
import type { Environment } from "../../../workspace/auth/environment.ts";
import type { Machine } from "../machine.ts";
import { readMailSetup, writeMailSetup } from "../mail-setup.ts";
export function mailSetupPorts(
  { folder, clock }: Machine,
  env: Environment,
  isFixed: boolean,
): MailSetupPorts {
  let problems: readonly Problem[] = [];
  const scopes = scopesOf({ form: false, sheet: false, drive: "none", gmail: true });
  const isGranted = (wanted: readonly string[]): boolean =>
    wayIn(env).way !== "person" || uncovered(wanted, storedSignIn(env)?.scopes ?? []).length === 0;
  const mayMail = (): boolean => isGranted(scopes);
  let signIns = 0;

  return {
    read: () => ({ setup: readMailSetup(folder), isFixed }),

    async save(setup) {
      if (setup?.way === "smtp") await (await import("../../../net/smtp-mailer.ts")).trySmtpServer(setup.url);
      if (setup?.way === "gmail" && !mayMail())
        throw new ProblemError({
          place: "",
          cause: "Paperline may not send from any Gmail account yet.",
          fix: "Sign in with Google first.",
        });
      writeMailSetup(folder, setup);
    },

    async signIn(file, withDrive) {
      const [{ oauthClient, oauthClientIn }, { logIn }] = await Promise.all([
        import("../../../workspace/auth/client-file.ts"),
        import("../../../workspace/auth/login.ts"),
      ]);
      const client = file ? oauthClientIn(file) : oauthClient(env, undefined);
      // Google does not add to an installed app's earlier grant, so that is asked for again.
      const all = [
        ...new Set([...(withDrive ? scopesOf(ALL_NEEDS) : scopes), ...(storedSignIn(env)?.scopes ?? [])]),
      ];
      problems = [];
      // It goes on in the browser, long after this answer.
      return new Promise((present, reject) => {
        logIn({ client, scopes: all, env, clock, present }).then(
          () => signIns++,
          (error) => {
            problems = problemsOf(error);
            reject(error);
          },
        );
      });
    },

    signInState: () => ({
      problems,
      hasClient: !!storedClient(env),
      mayMail: mayMail(),
      mayUseDrive: isGranted([SCOPES.driveRead]),
      signIns,
      account: storedSignIn(env)?.account,
    }),
  };
}
