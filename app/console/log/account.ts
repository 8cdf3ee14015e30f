import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { allowanceOf, FREE_PER_DAY } from "../../accounts/plans.ts";
import { RetryableFailure } from "../../core/failures.ts";
import { mailLeft } from "../../deliveries/email/quota-left.ts";
import { operation } from "../session/operation.ts";

export const myAccount = operation(z.object({}), async ({ actor, ports }) => {
  const { metering, upgradeUrl } = await ports.log.account(actor);
  const now = ports.clock.now();
  const allowance = metering && (await allowanceOf(ports.store, metering, now));
  const isFree = allowance?.plan === "free";
  return {
    ...actor,
    /** Unset where there are no plans, and so no limit. */
    plan: allowance && {
      name: allowance.plan,
      hasLapsed: allowance.hasLapsed,
      today: isFree ? { left: allowance.left, limit: FREE_PER_DAY, timeZone: metering?.timeZone } : undefined,
    },
    upgradeUrl:
      allowance?.plan !== "business" && /^https?:\/\//i.test(upgradeUrl ?? "") ? upgradeUrl : undefined,
  };
});

/** Google's client goes on trying for minutes, which suits a mail but not a page. */
const PATIENCE_MS = 5000;

const givingUp = (): Promise<never> =>
  sleep(PATIENCE_MS, undefined, { ref: false }).then(() =>
    Promise.reject(new RetryableFailure("Gmail does not answer.")),
  );

/** Apart from the account, since Gmail may fail or hang. Null if mail cannot go through Gmail. */
export const mailQuota = operation(z.object({}), async ({ actor, ports }) => {
  const mailbox = await Promise.race([ports.log.mailbox(actor), givingUp()]);
  if (!mailbox) return null;
  return { address: mailbox.address, ...(await mailLeft(ports.store, mailbox, ports.clock.now())) };
});
