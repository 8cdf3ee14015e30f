import type { ConsoleAccount, WorkflowPorts } from "../../../../app/console/session/workflow-ports.ts";
import { transfer } from "../../../../app/operations/transfer.ts";
import { ProblemError } from "../../../../schemas/problem.ts";
import { outboxMailer } from "../../../local/outbox-mailer.ts";
import { consoleAccount, sendOnce } from "../../shared/console-account.ts";
import { withLocalHandover } from "../handover.ts";
import { readMailSetup } from "../mail-setup.ts";
import { RunRequests } from "../run-requests.ts";
import type { LocalConsole } from "./base.ts";
import { fileRepository } from "./workflow-files.ts";

const NO_ADDRESS = {
  place: "",
  cause: "Paperline does not know your email address, so it cannot send you a test.",
  fix: "Start it again with your address in the variable PAPERLINE_ACCOUNT.",
  inConsole: { fix: "Set up email under Account first.", leadsTo: "account" as const },
};

export function workflowPorts(base: LocalConsole): WorkflowPorts {
  const { machine, store, jobs } = base;
  const { outbox, hidden } = machine.folder;
  const gmail = machine.gmail(store);
  // A machine has one sign-in, whichever account is asked for.
  const account: ConsoleAccount = {
    ...consoleAccount(machine, store),

    async send({ delivery, settings }, mail) {
      const setup = settings.mailer === "auto" ? readMailSetup(machine.folder) : undefined;
      const smtp = jobs.smtp ?? (setup?.way === "smtp" ? setup.url : undefined);
      const isGmail = (setup?.way ?? delivery) === "gmail";
      if ((smtp || isGmail) && mail.to.some(({ address }) => address.endsWith("@localhost")))
        throw new ProblemError(NO_ADDRESS);
      if (smtp) {
        const server = (await import("../../../net/smtp-mailer.ts")).smtpMailer(smtp);
        await sendOnce(server, mail).finally(() => server.close());
        return undefined;
      }
      await sendOnce(isGmail ? await gmail() : outboxMailer({ folder: outbox, tempFolder: hidden }), mail);
      return isGmail ? undefined : outbox;
    },
  };
  return {
    repository: fileRepository(base),
    sharesMailServer: !!jobs.smtp,
    accountOf: () => account,
    transfer: (actor, asked) =>
      withLocalHandover({ ...jobs, warn() {} }, (ports) => transfer(ports, actor, asked)),
    wake: async (id) => new RunRequests(machine.folder).make(id),
  };
}
