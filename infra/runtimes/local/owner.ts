import { handOverLibrary } from "../../../app/api/hand-over.ts";
import type { StorePorts } from "../../../app/entries/ports.ts";
import { logChange, transferred } from "../../../app/workflows/history.ts";
import { listWorkflows } from "../../../app/workflows/roster.ts";
import { FORMAT_VERSION } from "../../../schemas/stored-document.ts";
import { UNNAMED_OWNER } from "../../../schemas/unnamed-owner.ts";
import type { Environment } from "../../workspace/auth/environment.ts";
import { localAccount, namedAccount } from "../shared/local-account.ts";

/** Among the agreements: who was last signed in to Google. */
const SIGNED_IN = "signed-in";

async function claimWorkflows({ store, clock }: StorePorts, owner: string): Promise<void> {
  const all = await listWorkflows(store, { address: owner, isAdmin: true });
  for (const { id } of all.filter((one) => one.owner === UNNAMED_OWNER))
    await store.transact(async (transaction) => {
      const team = await transaction.get("teams", id);
      if (team?.owner !== UNNAMED_OWNER) return;
      transaction.set("teams", id, { ...team, owner, editors: team.editors.filter((one) => one !== owner) });
      await logChange(
        transaction,
        { workflowId: id, by: owner, at: clock.now() },
        transferred(UNNAMED_OWNER, owner),
      );
    });
}

/**
 * A working folder has one owner, whose things follow them when they sign in, out, or in as someone else. A workflow
 * that has a real owner keeps that one, since only a transfer checks that the next can reach its files.
 */
export async function settleOwner(ports: StorePorts, env: Environment): Promise<string> {
  const { store } = ports;
  const [account, last] = [localAccount(env), (await store.get("agreements", SIGNED_IN))?.value];
  const owner = account === UNNAMED_OWNER ? (last ?? account) : account;
  if (owner === UNNAMED_OWNER) return owner;
  if (!namedAccount(env) && owner !== last) {
    if (last) await handOverLibrary(store, last, owner);
    await store.transact(async (transaction) =>
      transaction.set("agreements", SIGNED_IN, { id: SIGNED_IN, format: FORMAT_VERSION, value: owner }),
    );
  }
  await handOverLibrary(store, UNNAMED_OWNER, owner);
  await claimWorkflows(ports, owner);
  return owner;
}

/** For a process that outlives a sign-in. It settles the owner again whenever the account has changed. */
export function ownerWatch(ports: StorePorts, env: Environment): () => Promise<string> {
  let known: { account: string; owner: Promise<string> } | undefined;
  return () => {
    const account = localAccount(env);
    if (known?.account !== account) {
      const owner = settleOwner(ports, env);
      owner.catch(() => {
        known = undefined;
      });
      known = { account, owner };
    }
    return known.owner;
  };
}
