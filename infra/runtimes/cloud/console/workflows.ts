import type { ConsoleAccount, WorkflowPorts } from "../../../../app/console/session/workflow-ports.ts";
import { definitionRepository } from "../../../../app/console/workflows/definitions.ts";
import { wakeWorkflow } from "../../../../app/deployment/entries.ts";
import { transfer } from "../../../../app/operations/transfer.ts";
import { consoleAccount, sendOnce } from "../../shared/console-account.ts";
import { servicesByAccount } from "../accounts.ts";
import { handoverPorts } from "../handover.ts";
import { mailersOf } from "../mailers.ts";
import { perOwner } from "../owners.ts";
import type { CloudConsole } from "./base.ts";

export function workflowPorts(base: CloudConsole): WorkflowPorts {
  const { instance, ports } = base;
  const servicesOf = servicesByAccount(instance, ports.blobs);
  const mailerOf = mailersOf(instance);

  const sharesMailServer = instance.optional("PAPERLINE_MAILER") === "smtp";
  const accountOf = perOwner((account): ConsoleAccount => {
    const services = servicesOf(account);
    const mailer = mailerOf(services.gmail(ports.store));
    return {
      ...consoleAccount(services, ports.store),

      async send(version, mail) {
        // The outbox is in a bucket that only admins can read.
        const delivery = sharesMailServer && version.delivery !== "gmail" ? "smtp" : "gmail";
        await sendOnce(await mailer({ ...version, delivery }), mail);
        return mail.to[0]?.address;
      },
    };
  });
  return {
    accountOf,
    sharesMailServer,
    repository: definitionRepository(ports),
    transfer: (actor, asked) => transfer(handoverPorts(base), actor, asked),
    wake: (id) => wakeWorkflow(ports, id),
  };
}
