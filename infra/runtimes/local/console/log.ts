import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { LogPorts } from "../../../../app/console/session/log-ports.ts";
import { scopesOf } from "../../../../app/core/scopes.ts";
import type { MailAccount } from "../../../../app/deliveries/email/quota.ts";
import { fileName } from "../../../../app/entries/revisions.ts";
import { decide } from "../../../../app/operations/decide.ts";
import { reopen } from "../../../../app/operations/reopen.ts";
import { resend } from "../../../../app/operations/resend.ts";
import { isAbsence } from "../../../file-errors.ts";
import { type Environment, setting } from "../../../workspace/auth/environment.ts";
import type { Choice } from "../entries.ts";
import { remaking, retrying, sending, workOnEntries } from "../entries.ts";
import type { LocalConsole } from "./base.ts";
import { mailSetupPorts } from "./mail.ts";

/** A few entries are done by then, so the page can show how they ended. */
const ANSWER_WITHIN_MS = 3000;

export function logPorts({ machine, jobs }: LocalConsole): LogPorts {
  const env = jobs.env ?? process.env;
  const mail = mailSetupPorts(machine, env, !!jobs.smtp);
  const quietly = { ...jobs, keepsWaits: true, warn() {} };

  /** Long work goes on after the answer. If it breaks off, the workflow's next turn takes it up and says why. */
  const change = (choose: Choice): Promise<void> =>
    new Promise((resolve, reject) => {
      workOnEntries(quietly, async (...given) => {
        const workflowIds = await choose(...given);
        setTimeout(resolve, ANSWER_WITHIN_MS).unref();
        return workflowIds;
      }).then(() => resolve(), reject);
    });

  return {
    retry: (chosen, warn) => change(retrying(chosen, { ...quietly, warn })),
    decide: (actor, ids, ruling) => change((ports) => decide(ports, actor, ids, ruling)),
    reopen: ({ address }, ids) => change((ports) => reopen(ports, address, ids)),
    resend: (ids, asked) => change((ports) => resend(ports, ids, asked)),
    remake: (asked, warn) => change(remaking(asked, { ...quietly, warn })),
    send: (asked) => change(sending(asked, quietly)),
    forecastRemake: async (asked, warn) =>
      (await workOnEntries({ ...quietly, dryRun: true }, remaking(asked, { ...quietly, warn }))).changes ??
      [],
    places: machine.folder.places,
    mail,
    readFiled: ({ destination, folders, name }, { format }) =>
      readFile(join(machine.folder.fullPath(destination), ...folders, fileName(name, format))).catch(
        (error) => (isAbsence(error) ? undefined : Promise.reject(error)),
      ),
    drive: async () => (await machine.loadPorts({ drive: "write" }).drive()).files,
    toPdf: async (_, bytes, format, fonts) =>
      (await machine.converter.toPdf(bytes, format, undefined, fonts)).pdf,
    account: async () => ({ metering: machine.metering, upgradeUrl: setting(env, "PAPERLINE_UPGRADE_URL") }),
    mailbox: async () => (mail.signInState().mayMail ? mailboxIn(env, machine) : undefined),
  };
}

async function mailboxIn(env: Environment, { clock }: LocalConsole["machine"]): Promise<MailAccount> {
  const { connectGoogle } = await import("../../../workspace/auth/connect.ts");
  const { gmailAccount } = await import("../../../workspace/gmail/index.ts");
  const scopes = scopesOf({ form: false, sheet: false, drive: "none", gmail: true });
  return connectGoogle({ scopes, env, clock }).then(gmailAccount);
}
