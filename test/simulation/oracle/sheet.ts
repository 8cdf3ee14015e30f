import type { World } from "../machine/world.ts";
import { ID_COLUMN, LINK_COLUMN } from "../scenario/plan.ts";
import { OWN_STATUS } from "../scenario/respondents.ts";
import { type Invariant, repeated } from "./evidence.ts";

/** Whether rows moved, and a function that writes statuses then died, froze or failed. */
export function wasRepairDisturbed({ events }: World) {
  const moved = events.findIndex(({ what }) => what.startsWith("sheet rearranged"));
  const isDisturbance = ({ what, host }) =>
    /^(sheets-intake|report)/.test(host?.name ?? "") && /crash|frozen|5xx|reply lost|slow/.test(what);
  return moved >= 0 && events.some(isDisturbance);
}

export const statusOnItsOwnRow: Invariant = function* ({ sheet, records, titles, plan, world }) {
  if (!sheet) return;
  const rows = sheet.records();
  for (const id of repeated(rows.flatMap((row) => row[ID_COLUMN] || [])))
    yield `Several rows have the id ${id}`;
  for (const row of rows) {
    const record = records.find(({ name }) => name === row.Name);
    const shown = JSON.stringify(row);
    if (!record) {
      if (
        wasRepairDisturbed(world) &&
        row.Name &&
        row.Status?.startsWith("Skipped: Rows moved, and this cell was overwritten") &&
        !row[LINK_COLUMN]
      )
        yield { limit: "a person's own status is overwritten as rows move", detail: shown };
      else if (row.Status !== (row.Name ? OWN_STATUS : "") || row[LINK_COLUMN])
        yield `A row that never ran says ${shown}`;
      continue;
    }
    const { last, files, note, team, address } = record;
    if (row[titles.note] !== note || row.Team !== team || row.Email !== address)
      yield `Data was changed: ${shown}`;
    if (!last) continue;
    const reason = last.message.replace(`${last.origin}: `, "");
    if (row.Status !== (last.status === "Success" ? "Done" : `${last.status}: ${reason}`))
      yield `${note} is ${last.status}, but its row says ${shown}`;
    const isOwn = ({ id }) => decodeURIComponent(row[LINK_COLUMN] ?? "").includes(id);
    const mustLink =
      last.status === "Success" ? files.filter(({ format }) => format === plan.formats[0]) : [];
    if (!mustLink.every(isOwn) || records.some((other) => other !== record && other.files.some(isOwn)))
      yield `${note} has the wrong link: ${shown}`;
  }
};
