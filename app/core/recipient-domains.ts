import { domainToASCII } from "node:url";
import { mistake, ProblemError } from "../../schemas/problem.ts";
import { hasSampleAddress } from "./sample-addresses.ts";

/** The only domains that may be mailed or shared with, subdomains included. Undefined allows all. */
export type RecipientDomains = readonly string[] | undefined;

export function readRecipientDomains(list: string | undefined): RecipientDomains {
  const written = list?.split(/[\s,;]+/).filter(Boolean) ?? [];
  const domains = written.map((one) => domainToASCII(one.replace(/^@/, "")));
  const unclear = written.find((_, index) => !/^[\w-]+(\.[\w-]+)*$/.test(domains[index] ?? ""));
  // An empty variable is an unset one, which is also how a deployment says that it has no limit.
  if (unclear !== undefined || (list && written.length === 0))
    throw new ProblemError({
      place: "PAPERLINE_RECIPIENT_DOMAINS",
      cause: `"${unclear ?? list}" is no domain.`,
      fix: "Write such as example.org, example.com. Subdomains are included.",
    });
  return domains.length > 0 ? domains : undefined;
}

export function requireAllowed(domains: RecipientDomains, addresses: readonly string[]): void {
  if (!domains) return;
  const refused = addresses.filter((address) => {
    const own = `.${domainToASCII(address.slice(address.lastIndexOf("@") + 1))}`;
    return !hasSampleAddress([address]) && !domains.some((domain) => own.endsWith(`.${domain}`));
  });
  if (refused.length > 0)
    throw mistake(
      `An admin allows only recipients at ${domains.join(", ")}, and not ${refused.join(", ")}. Nobody got it.`,
      "Correct the address, or ask an admin to allow its domain.",
    );
}
