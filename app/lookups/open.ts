import { quoteName } from "../../engine/language/names.ts";
import type { Row } from "../../engine/rows/index.ts";
import { columnOf, disagreement, isUnanimous } from "../../engine/values/groups.ts";
import { cultureOf } from "../../schemas/culture.ts";
import { fixAt, type Problem, ProblemError } from "../../schemas/problem.ts";
import type { Version } from "../../schemas/stored.ts";
import { EMPTY, type Fields, type Value } from "../../schemas/value.ts";
import type { Workflow } from "../../schemas/workflow.ts";
import type { CompiledLookup } from "../binding/derived.ts";
import { fieldNamed } from "../binding/fields.ts";
import type { PlaceOf } from "../core/key-paths.ts";
import type { Report } from "../core/report.ts";
import type { Found, LookUp } from "../entries/records.ts";
import { RowIndex } from "./matching.ts";
import type { ReadTable } from "./tables.ts";

export interface OpenLookups {
  /** For the version. */
  lookups: Version["lookups"];
  lookUpWith(compiled: readonly CompiledLookup[]): LookUp | undefined;
}

interface OpenTable {
  title: string;
  /** Those that are matched, by the names that the workflow gives them. */
  keys: string[];
  index: RowIndex;
}

/** Reads and indexes each lookup's table, once. What is wrong with one goes to the report. */
export async function openLookups(
  { readTable, placeOf }: { readTable: ReadTable; placeOf: PlaceOf },
  { settings, lookups: named }: Version,
  report: Report,
): Promise<OpenLookups> {
  const culture = cultureOf(settings);
  const tables = new Map<string, OpenTable>();
  const lookups: Version["lookups"] = [];
  for (const one of named ?? []) {
    const lookup = settings.lookups?.[one.name];
    if (!lookup) continue;
    const read = await readTable(lookup, culture).catch((error) =>
      report.caught(placeOf("lookups", one.name), withOwnKey(error)),
    );
    if (!read) continue;
    const { title, table } = read;
    const columns = table.columns.map(({ name }) => name);
    const keys = Object.keys(lookup.match);
    const matched = keys.flatMap((key) => {
      const column = fieldNamed(key, { fields: columns.map((name) => ({ name, fields: [] })) });
      if (typeof column === "string") return column;
      report.refuse(placeOf("lookups", one.name, "match", key), {
        cause: `In ${title}, ${column.cause.replace("no field", "no column")}`,
        fix: "Write the table's column before the colon, and the record's field after it.",
        inConsole: fixAt("lookups.*.match", (label) => `Write one of the table's columns under ${label}.`),
      });
      return [];
    });
    lookups.push({ ...one, columns });
    tables.set(one.name, { title, keys, index: new RowIndex([...table.rows()], matched, culture) });
  }
  return {
    lookups: named && lookups,
    lookUpWith: (compiled) => named && ((fields) => lookUp(fields, compiled, tables, settings)),
  };
}

/** The readers of tabs take every tab for the source's. */
const withOwnKey = (error: unknown): unknown =>
  error instanceof ProblemError
    ? new ProblemError(
        error.problems.map((one) => ({
          ...one,
          fix: one.fix.replace("source.tab", "the lookup's tab"),
          ...(one.inConsole?.leadsTo === "source.tab" && {
            inConsole: { ...one.inConsole, leadsTo: "lookups.*.tab" as const },
          }),
        })),
      )
    : error;

function lookUp(
  fields: Fields,
  compiled: readonly CompiledLookup[],
  tables: ReadonlyMap<string, OpenTable>,
  settings: Workflow,
): Found {
  const rows = settings.source.groupBy && fields.get(settings.source.groupBy.as);
  const found = new Map<string, Fields | Problem>();
  for (const { name, match } of compiled) {
    const { title, keys, index } = tables.get(name) as OpenTable;
    const ours = keys.map((key) => match.get(key) ?? []);
    const disputed =
      rows && ours.find(([field = ""]) => !isUnanimous(columnOf(rows, field), cultureOf(settings)));
    if (disputed) {
      found.set(name, { place: `lookups.${name}`, ...disagreement(quoteName(disputed.join("."))) });
      continue;
    }
    const wanted = ours.map((path) => valueAt(path, fields, found));
    const isEmpty = wanted.every(({ text }) => text.trim() === "");
    const [row, second] = isEmpty ? [] : index.find(wanted);
    if (row && !second && !row.problem) found.set(name, row.fields);
    else {
      const field = ours.map((path) => quoteName(path.join("."))).join(" and ");
      found.set(name, { place: `lookups.${name}`, ...whyNot(title, field, isEmpty, row, second) });
    }
  }
  return found;
}

/** A field of the record, or a column of an earlier lookup. */
function valueAt([head = "", column]: readonly string[], fields: Fields, found: Found): Value {
  if (column === undefined) return fields.get(head) ?? EMPTY;
  const row = found.get(head) ?? fields.get(head)?.fields;
  return (row && "get" in row && row.get(column)) || EMPTY;
}

/** These words reach the log, so they never quote a value. */
function whyNot(
  title: string,
  field: string,
  isEmpty: boolean,
  row?: Row,
  second?: Row,
): Omit<Problem, "place"> {
  if (isEmpty) return { cause: `${field} is empty, so there is nothing to look up.`, fix: "Fill it in." };
  if (!row) {
    return {
      cause: `No row of ${title} matches this record's ${field}.`,
      fix: "Add one there and retry this entry, or correct the record.",
    };
  }
  return second
    ? {
        cause: `Rows ${row.line} and ${second.line} of ${title} both match this record's ${field}.`,
        fix: "Remove or change one, and retry this entry.",
      }
    : {
        cause: `Row ${row.line} of ${title} cannot be used. ${row.problem?.cause}`,
        fix: "Correct it, and retry this entry.",
      };
}
