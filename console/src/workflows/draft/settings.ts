import { isRecord, type Path, valueAt } from "./yaml.ts";

// YAML from a person may hold anything anywhere. The form shows what it can, and the check reports the rest.

export const asText = (value: unknown): string =>
  value === undefined || typeof value === "object" ? "" : String(value);

/** A workflow may give one item in place of a list. */
export const asList = (value: unknown): unknown[] => (value === undefined ? [] : [value].flat());

export const asEntries = (value: unknown): [string, unknown][] =>
  isRecord(value) ? Object.entries(value) : [];

export const isWithin = (path: Path, outer: Path): boolean =>
  outer.every((key, index) => key === path[index]);

export function unusedName(nameOf: (suffix: string) => string, isTaken: (name: string) => boolean): string {
  let name = nameOf("");
  for (let count = 2; isTaken(name); count++) name = nameOf(String(count));
  return name;
}

export function changedSettings(before: unknown, after: unknown, path: Path = []): Path[] {
  if (JSON.stringify(before) === JSON.stringify(after)) return [];
  if (path.length === 3 || !before || !after || typeof before !== "object" || typeof after !== "object")
    return [path];
  return Object.keys({ ...before, ...after }).flatMap((name) => {
    const key = Array.isArray(after) ? Number(name) : name;
    return changedSettings(valueAt(before, [key]), valueAt(after, [key]), [...path, key]);
  });
}
