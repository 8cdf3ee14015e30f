import { mistake } from "../../schemas/problem.ts";
import { EMPTY, type Fields, type Value } from "../../schemas/value.ts";
import { looseName } from "../values/text.ts";
import { isBlank } from "../values/truth.ts";

/** A single answer is a list of one, and an unanswered question a list of none. */
export const itemsOf = (value: Value): readonly Value[] => value.items ?? (isBlank(value) ? [] : [value]);

export const isRow = ({ text, fields }: Value): boolean => fields !== undefined && text === "";

function fieldNamed(fields: Fields | undefined, name: string): Value | undefined {
  const exact = fields?.get(name);
  if (exact || !fields) return exact;
  const wanted = looseName(name);
  const alike = [...fields].filter(([other]) => looseName(other) === wanted);
  if (alike.length === 1) return alike[0]?.[1];
  const dot = name.indexOf(".");
  return dot < 0
    ? undefined
    : fieldNamed(fieldNamed(fields, name.slice(0, dot))?.fields, name.slice(dot + 1));
}

export interface Keyed {
  item: Value;
  key: Value;
}

/** Each item with its field of that name, or with itself if there is no name. */
export function keyedItems(filter: string, list: Value, name: Value | undefined): Keyed[] {
  const items = itemsOf(list);
  if (!name) {
    if (!items.some(isRow)) return items.map((item) => ({ item, key: item }));
    throw mistake(
      `The filter "${filter}" got rows, but no field to use.`,
      `Name one, like ${filter}: "Price".`,
    );
  }
  const keys = items.map((item) => fieldNamed(item.fields, name.text));
  // A misspelt name must not pass for a total of zero.
  if (items.length > 0 && keys.every((key) => key === undefined)) {
    throw mistake(
      `No item of the list has the field that the filter "${filter}" names.`,
      "Spell the field as it is in the data.",
    );
  }
  return items.map((item, index) => ({ item, key: keys[index] ?? EMPTY }));
}
