import type { Entry } from "../../schemas/stored.ts";
import { FORMAT_VERSION } from "../../schemas/stored-document.ts";
import { inFittingBatches } from "../core/fitting-batches.ts";
import { everyMatch } from "../core/paging.ts";
import type { Store, Transaction } from "../core/ports/store.ts";
import type { Ports } from "../entries/ports.ts";
import { toFormat2 } from "./upgrades/format-2.ts";
import { withLabels } from "./upgrades/labels.ts";

/** Reads what it needs for these entries, and gives the writes to make. */
type Upgrade = (entries: readonly Entry[]) => Promise<(transaction: Transaction) => Promise<void>>;

/** Brings an earlier release's log up to date. It may be cut short or run twice at once, and stops after `pages` of it. */
export async function upgradeStore(
  ports: Pick<Ports, "store" | "blobs">,
  pages = Number.POSITIVE_INFINITY,
): Promise<void> {
  const upgrades: Record<string, Upgrade> = { "format-2": toFormat2, labels: withLabels(ports) };
  for (const [name, upgrade] of Object.entries(upgrades))
    if (!(await pass(ports.store, name, upgrade, pages))) return;
}

/** Under its name, the agreements say `done`, or the last entry that has been seen to. False if more is left. */
async function pass(store: Store, name: string, upgrade: Upgrade, pages: number): Promise<boolean> {
  const progress = (await store.get("agreements", name))?.value;
  if (progress === "done") return true;
  const note = (transaction: Transaction, value: string): void =>
    transaction.set("agreements", name, { id: name, format: FORMAT_VERSION, value });

  let left = pages;
  for await (const page of everyMatch(store, "log", { after: progress && JSON.parse(progress) })) {
    await inFittingBatches(page, async (batch) => {
      const write = await upgrade(batch);
      await store.transact(async (transaction) => {
        await write(transaction);
        const { id, logOrder } = batch.at(-1) as Entry;
        note(transaction, JSON.stringify({ id, logOrder }));
      });
    });
    if (--left === 0) return false;
  }
  await store.transact(async (transaction) => note(transaction, "done"));
  return true;
}
