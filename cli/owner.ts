import { isAccount } from "../app/accounts/licences.ts";
import { systemClock as clock } from "../infra/local/system-clock.ts";
import { withStore } from "../infra/runtimes/either-store.ts";
import { settleOwner } from "../infra/runtimes/local/owner.ts";
import { ProblemError } from "../schemas/problem.ts";
import { UNNAMED_OWNER } from "../schemas/unnamed-owner.ts";
import { say } from "./output.ts";

export interface OwnedFlags {
  dir: string;
  project?: string;
  owner?: string;
  json?: boolean;
}

const refusal = (cause: string): ProblemError =>
  new ProblemError({ place: "--owner", cause, fix: "Give the address of the account that it belongs to." });

export function namedOwner({ owner }: OwnedFlags): string | undefined {
  const address = owner?.trim().toLowerCase();
  if (address === undefined || isAccount(address)) return address;
  throw refusal(`"${owner}" is no email address.`);
}

/** One machine has an account of its own. A deployment has many. */
export async function ownerOf(flags: OwnedFlags): Promise<string> {
  const named = namedOwner(flags);
  if (flags.project === undefined && (named ?? UNNAMED_OWNER) === UNNAMED_OWNER)
    return withStore(flags, (store) => settleOwner({ store, clock }, process.env));
  if (named === undefined) throw refusal("With --project, it needs an owner.");
  return named;
}

/** `--owner` and `PAPERLINE_ACCOUNT` can part new templates from old keys. */
export function warnOfOtherOwner(owner: string, what: "keys" | "templates", all: { owner: string }[]): void {
  const [other] = all;
  if (!other || all.some((one) => one.owner === owner)) return;
  say(
    `warning: ${owner} has no ${what}, and a key reaches only its owner's templates. For those of ${other.owner}, add --owner ${other.owner}.`,
  );
}
