import type { LogPorts } from "../../../../app/console/session/log-ports.ts";
import { registryIn } from "../../../../app/core/registry.ts";
import {
  decideIn,
  forecastIn,
  remakeIn,
  reported,
  retryIn,
  wake,
} from "../../../../app/deployment/entries.ts";
import { reopen } from "../../../../app/operations/reopen.ts";
import { resend } from "../../../../app/operations/resend.ts";
import { sendSaved } from "../../../../app/operations/send-saved.ts";
import { openBucket } from "../../../gcp/bucket.ts";
import { setting } from "../../../workspace/auth/environment.ts";
import { meteringOf } from "../../shared/metering.ts";
import { servicesByAccount } from "../accounts.ts";
import { placesOf } from "../buckets.ts";
import type { CloudConsole } from "./base.ts";

export function logPorts({ instance, ports }: CloudConsole): LogPorts {
  const servicesOf = servicesByAccount(instance, ports.blobs);
  return {
    retry: async (chosen, warn) => wake(ports, await retryIn(ports, chosen, warn)),
    decide: async (actor, ids, ruling) => wake(ports, await decideIn(ports, actor, ids, ruling)),
    reopen: async ({ address }, ids) => void (await reported(ports, await reopen(ports, address, ids))),
    resend: async (ids, asked) => wake(ports, await resend(ports, ids, asked)),
    remake: async (asked, warn) => wake(ports, await remakeIn(ports, asked, warn)),
    send: async (asked) => wake(ports, await sendSaved(ports, { ...asked, hasServer: false })),
    forecastRemake: (asked, warn) => forecastIn(ports, (dry) => remakeIn(dry, asked, warn)),
    places: placesOf(instance),
    async readFiled(_, { link = "" }) {
      const name = new URL(link).pathname.split("/").slice(2).map(decodeURIComponent).join("/");
      const bucket = instance.required("PAPERLINE_DOCUMENTS_BUCKET");
      return openBucket({ projectId: instance.projectId, bucket }).read(name);
    },
    drive: async ({ address }) => (await servicesOf(address).loadPorts({ drive: "read" }).drive()).files,
    toPdf: async ({ address }, bytes, format) =>
      (await servicesOf(address).driveConverter(registryIn(ports.store)).toPdf(bytes, format)).pdf,
    account: async ({ address }) => ({
      metering: meteringOf(instance.env, address),
      upgradeUrl: setting(instance.env, "PAPERLINE_UPGRADE_URL"),
    }),
    mailbox: async ({ address }) =>
      instance.optional("PAPERLINE_MAILER") === "smtp" ? undefined : { address, isConsumer: false },
  };
}
