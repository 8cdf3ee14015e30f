import { DateTime } from "luxon";
import { z } from "zod";
import { isTimeZone } from "../../../schemas/culture.ts";
import type { Entry } from "../../../schemas/stored.ts";
import { countFinished } from "../../operations/log/aggregation.ts";
import { changesFor, countsBetween } from "../../operations/log/days.ts";
import { findPage } from "../../operations/log/find.ts";
import type { Partition } from "../../operations/log/partitions.ts";
import { asShown } from "../../operations/log/pauses.ts";
import { readPause } from "../../workflows/pause-state.ts";
import { operation, type Session } from "../session/operation.ts";
import { partitionsOf, workflowChoice } from "./access.ts";

const CHART_DAYS = 30;
/** Each takes a read whenever the chart is drawn. */
const MAX_PAUSED = 2000;

/** The entries that wait only because of a pause, of which no count is stored. */
async function pausedIn({ ports: { store } }: Session, partitions: readonly Partition[]): Promise<Entry[]> {
  const pause = await readPause(store);
  const paused = partitions.flatMap((one): Partition[] => {
    if (one.keyOwner) return [];
    if (pause.isAll) return [one];
    const ids = pause.workflowIds.filter((id) => id === (one.workflowId ?? id));
    return ids.map((workflowId) => ({ workflowId }));
  });
  const { entries } = await findPage(store, paused, { status: "Running" }, { size: MAX_PAUSED });
  return entries.map((entry) => asShown(entry, pause));
}

/** Oldest first, by the date and the status that the list shows. */
export const logChart = operation(
  z.object({ workflow: workflowChoice, timeZone: z.string().max(100) }),
  async (session, { workflow, timeZone }) => {
    const { ports } = session;
    // In a deployment only the sweep counts, so that nothing contends with it.
    if (ports.runtime === "local") await countFinished(ports);
    const now = ports.clock.now();
    const today = DateTime.fromMillis(now, { zone: isTimeZone(timeZone) ? timeZone : "UTC" });
    const days = Array.from({ length: CHART_DAYS + 1 }, (_, index) =>
      today.plus({ days: index + 1 - CHART_DAYS }).startOf("day"),
    );
    const partitions = await partitionsOf(session, workflow);
    const unstored = (await pausedIn(session, partitions)).flatMap((entry) => changesFor(entry, now));
    const counts = await countsBetween(ports.store, partitions, days.map(Number), unstored);
    return counts.map((one, index) => ({ day: days[index]?.toISODate() ?? "", ...one }));
  },
);
