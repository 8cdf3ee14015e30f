import { isDeepStrictEqual } from "node:util";
import type { Entry } from "../../../schemas/stored.ts";
import type { Transaction } from "../../core/ports/store.ts";
import type { StorePorts } from "../../entries/ports.ts";
import type {} from "../../intake/arrivals.ts";
import { placeOfRows } from "../../intake/groups/gather.ts";
import { logRefusal, refusalIdOf } from "../../intake/groups/refusals.ts";
import type { Arrival } from "../../intake/source.ts";
import { overtaken } from "../../lifecycle/messages.ts";
import { next } from "../../lifecycle/next.ts";
import type { SheetGroup } from "./groups.ts";
import type { Binding } from "./pass.ts";

/** The sheet's state must stay small. The cells of further groups still say why. */
const MAX_LOGGED = 200;

/** Keeps an `Error` in the log for each refused group, until its rows change. Gives how many had theirs already. */
export async function logRefusals(
  ports: StorePorts,
  { workflowId, tab }: Binding,
  groups: readonly SheetGroup[],
  take: (arrivals: readonly Arrival[]) => Promise<Entry[]>,
): Promise<number> {
  const refusals = groups
    .flatMap(({ obstacle, rows }) => {
      if (obstacle?.status !== "Error") return [];
      const markerId = refusalIdOf(rows.filter(({ asks }) => asks));
      return { markerId, origin: `${tab.title}, ${placeOfRows(rows)}`, reason: obstacle, fields: new Map() };
    })
    .slice(0, MAX_LOGGED);
  // First, so that no crash leaves an entry that nothing would close.
  await keepOpen(ports, workflowId, refusals.map(({ markerId }) => markerId).sort());
  let known = 0;
  for (const refusal of refusals) {
    if (await logRefusal(ports.store, refusal, (one) => take([{ ...one, submittedAt: undefined }]))) known++;
  }
  return known;
}

async function keepOpen({ store, clock }: StorePorts, workflowId: string, refused: string[]): Promise<void> {
  if (isDeepStrictEqual((await store.get("sheets", workflowId))?.refused ?? [], refused)) return;
  await store.transact(async (transaction) => {
    const state = await transaction.get("sheets", workflowId);
    if (!state) return;
    const over = state.refused?.filter((id) => !refused.includes(id)) ?? [];
    await close(transaction, over, clock.now());
    transaction.set("sheets", workflowId, { ...state, refused, serial: state.serial + 1 });
  });
}

async function close(transaction: Transaction, markerIds: readonly string[], now: number): Promise<void> {
  const ids = (await transaction.getMany("markers", markerIds)).flatMap((one) => one?.generationId ?? []);
  for (const failed of await transaction.getMany("generations", ids)) {
    if (failed?.status !== "Error") continue;
    const verdict = overtaken(failed, "The rows have since been changed.");
    const { entry } = next({ ...failed, verdict }, now);
    transaction.set("generations", failed.id, entry);
  }
}
