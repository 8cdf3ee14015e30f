import { ProblemError } from "../../schemas/problem.ts";
import { FORMAT_VERSION } from "../../schemas/stored-document.ts";
import type { Licence } from "../../schemas/stored-plans.ts";
import { idOf } from "../core/hash.ts";
import type { Store, Transaction } from "../core/ports/store.ts";

export type PaidPlan = "individual" | "business";

const BY_ADMIN = "admin";
const ADDRESS = /^[^\s@]+@[a-z\d-]+(?:\.[a-z\d-]+)*$/;
const DOMAIN = /^@[a-z\d-]+(?:\.[a-z\d-]+)+$/;
/** Anyone can have a Google account there, so nobody can buy a plan for all of them. */
const PUBLIC_DOMAINS = ["@gmail.com", "@googlemail.com"];

export const licenceId = (holder: string): string => idOf("licence", holder);
export const domainOf = (address: string): string => address.slice(Math.max(0, address.lastIndexOf("@")));
export const planOf = (holder: string): PaidPlan => (holder.startsWith("@") ? "business" : "individual");

/** Whose licence a purchase for this address goes to. */
export function holderFor(address: string, plan: PaidPlan): string {
  const domain = domainOf(address);
  return plan === "business" && DOMAIN.test(domain) && !PUBLIC_DOMAINS.includes(domain) ? domain : address;
}

export const isAccount = (address: string): boolean => ADDRESS.test(address);

/** Replaces the holder's grant from `source`, or removes it. False if there was none. */
export async function setGrant(
  transaction: Transaction,
  holder: string,
  source: string,
  grant: { until?: number | undefined } | undefined,
): Promise<boolean> {
  const id = licenceId(holder);
  const before = (await transaction.get("licences", id))?.grants ?? [];
  const others = before.filter((one) => one.source !== source);
  const grants: Licence["grants"] = grant ? [...others, { source, ...grant }] : others;
  if (grants.length > 0) transaction.set("licences", id, { id, format: FORMAT_VERSION, holder, grants });
  else transaction.delete("licences", id);
  return others.length < before.length;
}

/** `written` is an address, for Individual, or a domain, for Business. */
export function holderIn(written: string): string {
  const text = written.trim().toLowerCase();
  const holder = text.includes("@") ? text : `@${text}`;
  if (isAccount(holder) || (DOMAIN.test(holder) && !PUBLIC_DOMAINS.includes(holder))) return holder;
  throw new ProblemError({
    place: written,
    cause: "It is neither an address nor an organisation's own domain.",
    fix: "Give one such as ada@example.org for Individual, or example.org for Business.",
  });
}

const setAdminGrant = (
  store: Store,
  holder: string,
  grant: Parameters<typeof setGrant>[3],
): Promise<boolean> =>
  store.transact((transaction) => setGrant(transaction, holder, BY_ADMIN, grant), { durable: true });

export async function grantPlan(store: Store, holder: string, until?: number): Promise<void> {
  await setAdminGrant(store, holder, { until });
}

/** A plan that was paid for ends only in Stripe. */
export async function revokePlan(store: Store, holder: string): Promise<void> {
  if (await setAdminGrant(store, holder, undefined)) return;
  throw new ProblemError({
    place: holder,
    cause: "No admin has granted it a plan.",
    fix: "See paperline plans list. Cancel a subscription in Stripe.",
    inConsole: { fix: "A subscription is cancelled in Stripe." },
  });
}
