import type { Version } from "../../../schemas/stored.ts";
import type { Mailer } from "../../core/ports/mailer.ts";
import { MAILBOX, mayHaveLeft } from "../../core/ports/mailer.ts";
import type { Reader } from "../../core/ports/store.ts";
import { hasSampleAddress } from "../../core/sample-addresses.ts";
import type { StepContext } from "../../entries/ports.ts";

/** The way that a version's mail goes now, which is its workflow's. */
export const deliveryNow = async (store: Reader, version: Version): Promise<Version["delivery"]> =>
  (await store.get("workflows", version.workflowId))?.delivery ?? version.delivery;

/** Settled as the mail is sent. One that has started on its way stays on it, or nobody could learn whether it left. */
export async function mailerFor(
  { ports, memory }: StepContext,
  version: Version,
  recipients: readonly string[],
): Promise<Mailer> {
  if (hasSampleAddress(recipients)) return ports.mailer({ ...version, delivery: "outbox" }, true);
  const begun =
    memory.recall(MAILBOX) !== undefined ? "gmail" : mayHaveLeft(memory.recall) ? "smtp" : undefined;
  return ports.mailer({ ...version, delivery: begun ?? (await deliveryNow(ports.store, version)) }, !!begun);
}
