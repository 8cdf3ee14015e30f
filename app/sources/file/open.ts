import { basename, dirname } from "node:path";
import { widen } from "../../../engine/language/shape.ts";
import { readRows } from "../../../engine/rows/index.ts";
import { cultureOf } from "../../../schemas/culture.ts";
import { faultAt, ProblemError, placed } from "../../../schemas/problem.ts";
import { fieldNamed } from "../../binding/fields.ts";
import { describeGroups, groupColumns, groupingOf } from "../../intake/groups/grouping.ts";
import { samplesOfGroups, samplesOfRows } from "../../intake/groups/samples.ts";
import type { Description, OpenContext, Source } from "../../intake/source.ts";
import { identifiedRows } from "./identity.ts";
import { membershipsInFile } from "./memberships.ts";
import { readingAsNew } from "./new-batch.ts";
import { pollFile } from "./poll.ts";
import { readingAfter } from "./reading.ts";

export async function openFile({
  settings,
  placeOf,
  neighbours,
  rows: given,
  knownFields,
  stored,
}: OpenContext): Promise<Source> {
  const { source } = settings;
  const path = given?.path ?? source.file ?? "";
  const bytes = await (given?.read() ?? neighbours.read(path)).catch((error) =>
    Promise.reject(placed(given?.path ?? placeOf("source", "file"), error)),
  );
  const fileName = basename(path);
  const culture = cultureOf(settings);
  const table = await readRows(bytes, {
    fileName,
    culture,
    encoding: source.encoding,
    tab: source.tab,
    hiddenRows: source.hiddenRows,
    knownFields: [...knownFields, ...groupColumns(source.groupBy)],
  });
  const shape = { fields: table.columns.map(({ name }) => ({ name, fields: [] })) };
  for (const { fields } of table.rows()) widen(shape, fields);
  const keyFields = [source.key ?? []].flat().map((written) => {
    const field = fieldNamed(written, shape);
    if (typeof field === "object") throw new ProblemError(faultAt(placeOf("source", "key"), field));
    return field;
  });
  const folder = given?.folder ?? neighbours.storedPath(dirname(path));
  const records: Description = {
    title: fileName,
    shape,
    formerTitles: {},
    lostFields: [],
    timestampField: table.timestampColumn,
    emailField: table.emailColumn,
    addressFields: table.addressColumns,
    ambiguous: table.columns.filter(({ ambiguity }) => ambiguity),
    holdsDates: table.holdsDates,

    warnings: table.warnings,
    file: { folder, hasKey: keyFields.length > 0 },
  };
  const columns = table.columns.map(({ name }) => name);
  const grouping =
    source.groupBy && groupingOf(source.groupBy, columns, records, culture, placeOf("source", "groupBy"));
  const rows = { fileName, table, keyFields, grouping };
  return {
    description: grouping ? describeGroups(records, grouping) : records,
    samples: async () =>
      grouping
        ? samplesOfGroups(table, grouping, await membershipsInFile(rows, grouping, await stored()))
        : samplesOfRows(table),
    poll: (ports, registered, options) => pollFile(ports, rows, registered, options),

    accept: async (store, before, { asNew, ...options }) => ({
      rows: asNew
        ? await readingAsNew(store, before, rows, { ...options, culture })
        : await readingAfter(store, before, rows, placeOf("source", "key")),
    }),

    async hasNew(store, workflowId) {
      const reading = await readingAfter(
        store,
        await store.get("workflows", workflowId),
        rows,
        placeOf("source", "key"),
      );
      for await (const batch of identifiedRows(store, workflowId, reading, rows))
        if (batch.some(({ row, marker, isEdited }) => !row.isHidden && (!marker || isEdited))) return true;
      return false;
    },
  };
}
