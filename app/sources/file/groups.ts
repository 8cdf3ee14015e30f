import type { Problem } from "../../../schemas/problem.ts";
import type { Entry, Marker } from "../../../schemas/stored.ts";
import { batchesOf } from "../../core/paging.ts";
import type { Reader, Store } from "../../core/ports/store.ts";
import { gather, isLeftOut, placeOfRows, recordIdOf } from "../../intake/groups/gather.ts";
import { type Grouping, groupFields, groupKeyOf } from "../../intake/groups/grouping.ts";
import { hasLostRows, latenessOf } from "../../intake/groups/late.ts";
import { logRefusal, refusalIdOf } from "../../intake/groups/refusals.ts";
import { identityOf, takeInGroups } from "../../intake/groups/take.ts";
import { currentIdOf } from "../../intake/known.ts";
import { originInFile } from "../../intake/origin.ts";
import { isStoppedUnissued } from "../../intake/unissued.ts";
import { type FileGroup, type FileMember, planGroups } from "./group-plan.ts";
import type { Identified, Rows } from "./identity.ts";
import type { FileIntake, FileRecord } from "./intake.ts";

interface Options {
  grouping: Grouping;

  warn(warning: Problem): void;
}

/** Takes in a file's rows as groups. A group's rows may lie anywhere in it. */
export async function takeGroups(
  store: Store,
  { fileName, keyFields }: Rows,
  identified: readonly Identified[],
  intake: FileIntake,
  { grouping, warn }: Options,
): Promise<void> {
  const hasKey = keyFields.length > 0;
  const plan = planGroups(await readGroups(store, identified, grouping), grouping, hasKey);
  const originOf = ({ rows }: { rows: readonly FileMember[] }): string =>
    originInFile(fileName, placeOfRows(rows));
  const contentOf = (rows: readonly FileMember[]) => ({
    fields: groupFields(
      rows.map(({ fields }) => fields),
      grouping,
    ),
    origin: originOf({ rows }),
  });
  const recordOf = (group: FileGroup): FileRecord => ({
    ...identityOf(group),
    doubt: group.rows.find(({ marker, doubt }) => marker && doubt)?.doubt,
    ...latenessOf(group, grouping, contentOf),
    ...contentOf(group.rows),
    responseId: group.markerId,
  });

  for (const { entry } of plan.hidden) intake.keepHidden(entry);
  for (const group of plan.unchanged) intake.recognise(group.entry, originOf(group));
  const edited = new Map(
    plan.due.flatMap((group) =>
      group.rows.some(({ marker, asks }) => marker && asks) ? [[group, recordOf(group)]] : [],
    ),
  );
  await intake.judgeEdits([...edited.values()]);
  await takeInGroups(store, plan.due, (groups, through) =>
    intake.take(
      groups.map((group) => edited.get(group) ?? recordOf(group)),
      through,
    ),
  );

  for (const { group, reason } of plan.refused) {
    const { rows } = group;
    const refusal = { markerId: refusalIdOf(rows), origin: originOf(group), reason, fields: rows[0].fields };
    const earlier = await logRefusal(store, refusal, (arrival) => intake.take([arrival]));
    if (earlier) intake.recognise(earlier, refusal.origin);
  }

  await noteSizes(store, plan.shrunk);
  const [first, ...others] = plan.shrunk;
  if (!first) return;
  const loss = `This record has lost rows${others.length > 0 ? `, like ${others.length} more` : ""}. Its documents stay as they are`;
  warn({
    place: originOf(first),
    cause: `${loss}, and still show those rows${hasKey ? "" : ". A row that was edited into another group runs there too"}.`,
    fix: "To make it again without them, edit any cell of one of its other rows, and approve the change if it is held.",
  });
}

export async function readGroups(
  store: Reader,
  identified: readonly Identified[],
  grouping: Grouping,
): Promise<FileGroup[]> {
  const members = identified.map(
    ({
      row: { line, fields, isHidden = false },
      markerId,
      marker,
      earlier,
      doubt,
      digest,
      isEdited,
      problem,
    }): FileMember => ({
      ...groupKeyOf(grouping, (field) => fields.get(field)),
      ...{ line, fields, isHidden, markerId, digest, problem, doubt },
      marker: problem ? undefined : marker && { ...marker, id: markerId },
      joins: doubt ? undefined : earlier?.id,
      resembles: doubt ? earlier : undefined,
      asks: !isHidden && (!marker || isEdited),
    }),
  );
  const records = new Map<string, Marker | undefined>();
  const entries = new Map<string, Entry | undefined>();
  for (const ids of batchesOf(
    new Set(members.flatMap(({ marker, joins }) => (marker ? recordIdOf(marker) : (joins ?? [])))),
  )) {
    const markers = (await store.getMany("markers", ids)).flatMap((marker) => marker ?? []);
    const latest = await store.getMany("generations", markers.map(currentIdOf));
    for (const [index, marker] of markers.entries()) {
      records.set(marker.id, marker);
      entries.set(marker.id, latest[index]);
    }
  }
  const counted: FileMember[] = [];
  for (const member of members.sort((one, other) => one.line - other.line)) {
    const record = member.marker && records.get(recordIdOf(member.marker));
    const wasLeftOut = member.marker && record && isLeftOut(member.marker, record);
    if (wasLeftOut) member.asks = true;
    if (!member.isHidden || ((member.marker || member.joins) && !wasLeftOut)) counted.push(member);
  }
  const groups: FileGroup[] = [];
  for (const group of gather(counted, records)) {
    const entry = entries.get(group.markerId);
    const isUnissued =
      hasLostRows(group) && !group.marker?.heldId && (await isStoppedUnissued(store, group.marker, entry));
    groups.push({ ...group, entry, isUnissued });
  }
  return groups;
}

/** So that rows which have gone cast no doubt on those that come later. */
async function noteSizes(store: Store, shrunk: readonly FileGroup[]): Promise<void> {
  for (const batch of batchesOf(shrunk)) {
    await store.transact(async (transaction) => {
      const stored = await transaction.getMany(
        "markers",
        batch.map(({ markerId }) => markerId),
      );
      for (const [index, { marker, rows }] of batch.entries()) {
        const now = stored[index];
        if (now && now.revision === marker?.revision)
          transaction.set("markers", now.id, { ...now, size: rows.length });
      }
    });
  }
}
