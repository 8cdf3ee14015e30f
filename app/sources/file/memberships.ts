import { ProblemError } from "../../../schemas/problem.ts";
import type { Grouping } from "../../intake/groups/grouping.ts";
import type { Memberships } from "../../intake/groups/samples.ts";
import type { SourceContext } from "../../intake/source.ts";
import { planGroups } from "./group-plan.ts";
import { readGroups } from "./groups.ts";
import { type Identified, identifiedRows, type Rows } from "./identity.ts";
import { readingAfter } from "./reading.ts";

/** Nothing, if every row is new. It only reads. */
export async function membershipsInFile(
  rows: Rows,
  grouping: Grouping,
  stored: SourceContext["stored"],
): Promise<Memberships | undefined> {
  const before = await stored?.store.get("workflows", stored.workflowId);
  if (!stored || !before) return undefined;
  // Under another key, the file can only run as a new batch.
  const reading = await readingAfter(stored.store, before, rows, { place: "" }).catch((error) =>
    error instanceof ProblemError ? undefined : Promise.reject(error),
  );
  if (!reading) return undefined;
  const identified: Identified[] = [];
  for await (const batch of identifiedRows(stored.store, before.id, reading, rows)) identified.push(...batch);
  const gathered = await readGroups(stored.store, identified, grouping);
  const { due, unchanged, refused } = planGroups(gathered, grouping, rows.keyFields.length > 0);
  return new Map(
    [...due, ...unchanged, ...refused.map(({ group }) => group)].flatMap((group) =>
      // A row in doubt is taken for one of the record's own, edited.
      group.rows.map(
        ({ line, marker, doubt }) => [line, marker || doubt ? group.markerId : undefined] as const,
      ),
    ),
  );
}
