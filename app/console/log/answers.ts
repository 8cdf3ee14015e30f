import { z } from "zod";
import type { Entry, Stored } from "../../../schemas/stored.ts";
import { isRecord } from "../../../schemas/stored-entry.ts";
import type { Fields, Value } from "../../../schemas/value.ts";
import type { IntakePorts } from "../../entries/ports.ts";
import { thaw } from "../../entries/records.ts";
import { valuesOf } from "../../entries/values.ts";
import { CONCEALED } from "../../entries/workflow.ts";
import { Versions } from "../../workflows/versions.ts";
import { operation } from "../session/operation.ts";
import { entryFor, entryId } from "./access.ts";

const MAX = { length: 5000, rows: 200 };

export interface Answer {
  question: string;
  text: string;
  /** Set for a list of rows, such as a group's. `more` are left out. */
  table?: { columns: string[]; rows: string[][]; more: number };
}

/** The record's answers as they came in, but for those that a password is made from. None if they are not kept. */
export async function answersOf(
  { versions, blobs }: Pick<IntakePorts, "versions" | "blobs">,
  entry: Entry,
  stored: Stored["records"] | undefined,
): Promise<Answer[]> {
  if (!stored || !isRecord(entry)) return [];
  const workflow = await versions.get(entry.versionId);
  const { secrets, version } = workflow;
  const record = await thaw(stored, version.shape, blobs);
  const values = valuesOf(entry, record, workflow);
  const list = version.settings.source.groupBy?.as;

  function textOf(value: Value | undefined, path: string): string {
    const { text = "", files = [], items = [] } = value ?? {};
    const whole =
      files.flatMap(({ name }) => name ?? []).join(", ") || text || items.map((one) => one.text).join(", ");
    // A group's column is also a field of the group itself.
    const isSecret = secrets?.has(path) || secrets?.has(path.replace(`${list}.`, ""));
    const shown = isSecret && whole.trim() ? CONCEALED : (secrets?.conceal(whole, values) ?? whole);
    return shown.length > MAX.length ? `${shown.slice(0, MAX.length)}…` : shown;
  }

  function tableOf(items: readonly Value[], path: string): Answer["table"] {
    const first = items.slice(0, MAX.rows);
    const columns = [...new Set(first.flatMap(({ fields }) => [...(fields?.keys() ?? [])]))];
    const rows = first.map(({ fields }) =>
      columns.map((name) => textOf(fields?.get(name), `${path}.${name}`)),
    );
    return { columns, rows, more: items.length - rows.length };
  }

  const answersIn = (fields: Fields, within: string[]): Answer[] =>
    [...fields].flatMap(([name, value]) => {
      const [path, question] = [".", ": "].map((mark) => [...within, name].join(mark)) as [string, string];
      if (value.fields?.size) return answersIn(value.fields, [...within, name]);
      return value.items?.some((item) => item.fields?.size)
        ? { question: path === list ? "Rows" : question, text: "", table: tableOf(value.items, path) }
        : { question, text: textOf(value, path) };
    });

  // A group's own fields only repeat its first row.
  const repeated = new Set(version.shape.fields.flatMap(({ name, firstOf }) => (firstOf ? name : [])));
  return answersIn(new Map([...record.fields].filter(([name]) => !repeated.has(name))), []);
}

export const entryAnswers = operation(z.object({ id: entryId }), async (session, { id }) => {
  const { store, blobs } = session.ports;
  const entry = await entryFor(session, id);
  return answersOf({ blobs, versions: new Versions(store, blobs) }, entry, await store.get("records", id));
});
