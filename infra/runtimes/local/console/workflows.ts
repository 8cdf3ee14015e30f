import type { ConsoleAccount, WorkflowPorts } from "../../../../app/console/session/workflow-ports.ts";
import { transfer } from "../../../../app/operations/transfer.ts";
import { ProblemError } from "../../../../schemas/problem.ts";
import { outboxMailer } from "../../../local/outbox-mailer.ts";
import { parseSmtpUrl } from "../../../net/smtp/settings.ts";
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
  inConsole: { fix: "Under Account, fill in “Send from” or sign in to Google.", leadsTo: "account" as const },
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
      if (!smtp && !isGmail) {
        await sendOnce(outboxMailer({ folder: outbox, tempFolder: hidden }), mail);
        return undefined;
      }
      const sender = smtp && parseSmtpUrl(smtp).defaultSender.address;
      // On one machine, whoever has not said who they are is taken to be the sender.
      const address = [mail.to[0]?.address, sender, mail.from?.address].find(
        (one) => one && !one.endsWith("@localhost"),
      );
      if (!address) throw new ProblemError(NO_ADDRESS);
      const addressed = { ...mail, to: [{ address }] };
      if (smtp) {
        const server = (await import("../../../net/smtp-mailer.ts")).smtpMailer(smtp);
        await sendOnce(server, addressed).finally(() => server.close());
      } else await sendOnce(await gmail(), addressed);
      return address;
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
