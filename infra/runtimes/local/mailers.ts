import { WaitFailure } from "../../../app/core/failures.ts";
import type { Mailer, MailSetup } from "../../../app/core/ports/mailer.ts";
import type { Store } from "../../../app/core/ports/store.ts";
import type { Version } from "../../../schemas/stored.ts";
import { outboxMailer } from "../../local/outbox-mailer.ts";
import { parseSmtpUrl } from "../../net/smtp/settings.ts";
import type { Machine } from "./machine.ts";
import { readMailSetup } from "./mail-setup.ts";

const WAIT_FOR_SERVER_MS = 3_600_000;

/** What the store keeps of an SMTP URL. Throws if it is none. */
export function withoutPassword(smtp: string): string {
  parseSmtpUrl(smtp);
  const url = new URL(smtp);
  url.password = "";
  return url.href;
}

export interface MailOptions {
  smtp?: string | undefined;
  /** Lets a workflow's last server be used without `smtp`, if it needs no password. */
  recallsServer?: boolean;
}

/** Mail that was meant for a server never falls into the outbox. */
export function localMailers(machine: Machine, store: Store, { smtp, recallsServer }: MailOptions) {
  const { folder } = machine;
  const outbox = outboxMailer({ folder: folder.outbox, tempFolder: folder.temp });
  const gmail = machine.gmail(store);
  let read: [MailSetup | undefined] | undefined;
  function setUp(): MailSetup | undefined {
    read ??= [readMailSetup(folder)];
    return read[0];
  }
  const servers = new Map<string, Mailer>();

  async function mailer({ delivery, workflowId, settings }: Version, isBegun = false): Promise<Mailer> {
    const setup = settings.mailer === "auto" && !smtp ? setUp() : undefined;
    const way = isBegun ? delivery : smtp ? "smtp" : (setup?.way ?? delivery);
    if (way === "outbox") return outbox;
    if (way === "gmail") return gmail();
    const given = smtp ?? (setup?.way === "smtp" ? setup.url : undefined);
    const known = given ? undefined : (await store.get("workflows", workflowId))?.smtp;
    const url = given ?? (recallsServer && known && !new URL(known).username && known);
    if (!url) {
      const why = {
        cause: "This workflow sends its mail through a server.",
        fix: "Run again with --smtp, or set its mailer and retry.",
        inConsole: { fix: "Set that server up under Account, and retry.", leadsTo: "account" },
      } as const;
      throw new WaitFailure(why, { waitMs: WAIT_FOR_SERVER_MS });
    }
    const { smtpMailer } = await import("../../net/smtp-mailer.ts");
    const server = servers.get(url) ?? smtpMailer(url);
    servers.set(url, server);
    return server;
  }

  const close = async (): Promise<void> => {
    for (const server of servers.values()) await server.close();
  };
  return { mailer, outbox, close };
}
