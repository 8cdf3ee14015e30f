import { mistake, placed } from "../../schemas/problem.ts";
import { type Culture, EMPTY, type Fields, type Value } from "../../schemas/value.ts";
import { wallClock } from "./dates.ts";
import { listValue } from "./lists.ts";
import { isSegment, richValue } from "./spans.ts";

const DATA_LIMITS = { depth: 16, values: 1_000_000 } as const;

/** One pass over a piece of data. Counting down stops objects that hold each other many times over. */
export interface DataWalk {
  culture: Culture;
  valuesLeft: number;
}

export const startWalk = (culture: Culture): DataWalk => ({ culture, valuesLeft: DATA_LIMITS.values });

export const isObject = (data: unknown): data is Record<string, unknown> =>
  typeof data === "object" && data !== null && !Array.isArray(data);

const TRUE: Value = { text: "true", typed: { kind: "boolean", value: true } };
const FALSE: Value = { text: "false", typed: { kind: "boolean", value: false } };

function spend(walk: DataWalk, count: number, depth: number): void {
  walk.valuesLeft -= count;
  if (walk.valuesLeft < 0) {
    throw mistake(
      `The data holds more than ${DATA_LIMITS.values.toLocaleString("en-US")} values.`,
      "Split it over several documents.",
    );
  }
  if (depth > DATA_LIMITS.depth) {
    throw mistake(
      `The data is nested more than ${DATA_LIMITS.depth} levels deep, or contains itself.`,
      "Pass only the values that the template uses.",
    );
  }
}

function dateValue(date: Date, culture: Culture): Value {
  if (Number.isNaN(date.getTime())) throw mistake("The Date is invalid.", "Pass a real date, or null.");
  const typed = { kind: "instant", iso: date.toISOString() } as const;
  const shown = wallClock(typed, culture).toISO({ includeOffset: false }) ?? typed.iso;
  return { text: shown.slice(0, 16).replace("T00:00", "").replace("T", " "), typed };
}

function arrayValue(data: readonly unknown[], walk: DataWalk, depth: number): Value {
  spend(walk, data.length, depth);
  const items: Value[] = [];
  try {
    for (const item of data) items.push(plainValue(item, walk, depth));
  } catch (error) {
    throw placed(`item ${items.length + 1}`, error);
  }
  // `[{ text, url }]` is styled text to one template and a list of rows to another, so it is both.
  return data.length > 0 && data.every(isSegment) ? { ...richValue(data), items } : listValue(items);
}

function objectValue(data: object, walk: DataWalk, depth: number): Value {
  if (Array.isArray(data)) return arrayValue(data, walk, depth);
  if (data.constructor !== Object) {
    if (data instanceof Date) return dateValue(data, walk.culture);
    if (data instanceof Set) return arrayValue([...data], walk, depth);
    if (data instanceof Map) return objectValue(Object.fromEntries(data), walk, depth);
    if (ArrayBuffer.isView(data) || data instanceof ArrayBuffer) {
      throw mistake("The value is binary data.", "Give a picture as a data: address, a URL or a path.");
    }
    if (data instanceof Promise) throw mistake("The value is a promise.", "Await it first.");
    // URLs and the decimals and dates of other libraries say this way what they stand for.
    if ("toJSON" in data && typeof data.toJSON === "function") {
      spend(walk, 1, depth);
      return plainValue(data.toJSON(), walk, depth);
    }
  }
  return { text: "", fields: plainFields(data as Record<string, unknown>, walk, depth) };
}

export function plainValue(data: unknown, walk: DataWalk, depth: number): Value {
  if (typeof data === "string") return { text: data };
  if (typeof data === "number") {
    if (Number.isFinite(data)) return { text: String(data), typed: { kind: "number", value: data } };
    throw mistake("The number is NaN or infinite.", "Check the calculation behind it, or pass null.");
  }
  if (data === null || data === undefined) return EMPTY;
  if (typeof data === "object") return objectValue(data, walk, depth + 1);
  if (typeof data === "boolean") return data ? TRUE : FALSE;
  if (typeof data === "bigint") return { text: String(data) };
  throw mistake(
    `The value is a ${typeof data}.`,
    "Pass text, a number, a boolean, a date, a list or an object.",
  );
}

export function plainFields(data: Record<string, unknown>, walk: DataWalk, depth: number): Fields {
  const names = Object.keys(data);
  spend(walk, names.length, depth);
  const fields = new Map<string, Value>();
  try {
    for (const name of names) fields.set(name, plainValue(data[name], walk, depth));
  } catch (error) {
    throw placed(names[fields.size] ?? "", error);
  }
  return fields;
}
