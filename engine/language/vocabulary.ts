import type { Problem } from "../../schemas/problem.ts";
import type { NamedShape, Shape } from "../../schemas/shape.ts";
import type { Value } from "../../schemas/value.ts";
import { alternativesTo, NameIndex, quoteName } from "./names.ts";

/** A field, by the shapes from the record down to it. Lists on the way are passed through. */
export interface Found {
  root: "record" | "builtin";
  path: readonly NamedShape[];
  /** For a list: each copy of its repeat takes this many items. */
  step?: number;
  /** For an item's field: it is that of the item so many places on. */
  ahead?: number;
  /** Set if it is the same whatever the record. */
  value?: Value;
}

/** What a name finds that may be without a field. It is always empty. */
export const ABSENT: Found = { root: "builtin", path: [] };

/** The last step of a path to an item's position in its list. */
export const INDEX: NamedShape = { name: "_index", fields: [] };

/** The names that tags may use. `loops` are the lists being repeated where the tag stands. */
export interface Vocabulary {
  find(name: string, loops: readonly Found[]): Found | undefined;
  whyNot(name: string, loops: readonly Found[]): Omit<Problem, "place">;
  /** True when there is no data yet, and whatever is not syntax counts as a name. */
  guesses: boolean;
  /** The record's own fields. */
  titles?: readonly string[];
  /** True when the record is all the data that there is, and no row of many. */
  isAlone?: boolean;
}

export interface VocabularyOptions {
  record: Shape;
  builtins: Shape;
  /** From a tag's name to the field's exact name, which may be one within another, as `client.Address` is. */
  mappings?: Readonly<Record<string, string>>;
}

const indexes = new WeakMap<Shape, NameIndex<NamedShape>>();

function indexOf(shape: Shape): NameIndex<NamedShape> {
  const index = indexes.get(shape) ?? new NameIndex(shape.fields.map((field) => [field.name, field]));
  indexes.set(shape, index);
  return index;
}

const MAX_DOTS = 12;
/** Each unknown tag is held against every field. After so many, further tags are told no nearest one. */
const MAX_COMPARED = 200_000;

/** Each way to read `name` as a head, a dot and a rest. */
const splitsAtDots = (name: string): [string, string][] =>
  [...name.matchAll(/\./g)]
    .slice(0, MAX_DOTS)
    .map(({ index }) => [name.slice(0, index), name.slice(index + 1)]);

function pathTo(name: string, findHead: (head: string) => NamedShape | undefined): NamedShape[] | undefined {
  const whole = findHead(name);
  if (whole) return [whole];
  for (const [head, rest] of splitsAtDots(name)) {
    const outer = findHead(head);
    const inner = outer && pathWithin(outer, rest);
    if (outer && inner) return [outer, ...inner];
  }
  return undefined;
}

function pathWithin(outer: NamedShape, name: string): NamedShape[] | undefined {
  const path = pathTo(name, (head) => indexOf(outer).find(head));
  if (path || !outer.list) return path;
  if (name.trim() === INDEX.name) return [INDEX];
  return outer.list === "empty" ? [{ name: name.trim(), fields: [], list: "empty" }] : undefined;
}

export function vocabularyOf({ record, builtins, mappings = {} }: VocabularyOptions): Vocabulary {
  const fields = indexOf(record);
  const mapped = new NameIndex(Object.entries(mappings).map(([tag, field]) => [tag, fields.exactly(field)]));
  const topLevel = (name: string): NamedShape | undefined =>
    mapped.exactly(name) ?? fields.exactly(name) ?? mapped.find(name) ?? fields.find(name);

  const mappedWithin = new NameIndex(
    Object.entries(mappings).flatMap(([tag, field]): [string, NamedShape[]][] => {
      const path = pathTo(field, (head) => fields.exactly(head)) ?? [];
      return path.length > 1 ? [[tag, path]] : [];
    }),
  );

  function find(name: string, loops: readonly Found[]): Found | undefined {
    const inRecord = mappedWithin.exactly(name) ?? pathTo(name, topLevel) ?? mappedWithin.find(name);
    // Otherwise every line of a group would show its first row.
    const rows = loops.findLast(({ path }) => path.length === 1 && path[0]?.name === inRecord?.[0]?.firstOf);
    const inRow =
      inRecord && rows && pathWithin(rows.path[0] as NamedShape, inRecord.map((step) => step.name).join("."));
    if (rows && inRow) return { root: "record", path: [...rows.path, ...inRow] };
    if (inRecord) return { root: "record", path: inRecord };
    const builtin = pathTo(name, (head) => indexOf(builtins).find(head));
    if (builtin) return { root: "builtin", path: builtin };
    for (const loop of loops.toReversed()) {
      const list = loop.path.at(-1) as NamedShape;
      if (name.trim() === "this") return loop;
      const ownName = new NameIndex([
        [list.name, list],
        ["this", list],
      ]);
      const inItem = pathTo(name, (head) => ownName.find(head))?.slice(1) ?? pathWithin(list, name);
      if (inItem) return { root: loop.root, path: [...loop.path, ...inItem] };
    }
    return undefined;
  }

  const hints = new Map<string, string>();
  let known: string[] | undefined;
  let compared = 0;
  function hintFor(name: string): string {
    if (!hints.has(name) && compared < MAX_COMPARED) {
      known ??= [...Object.keys(mappings), ...dottedNames(record), ...dottedNames(builtins)];
      compared += known.length;
      const offered = known.filter((one) => name.trim().startsWith("_") || !one.startsWith("_"));
      hints.set(name, alternativesTo(name, offered));
    }
    return hints.get(name) ?? "";
  }

  function whyNot(name: string): Omit<Problem, "place"> {
    const alike = fields.loosely(name);
    if (alike.length > 1) {
      const names = alike.map((field) => quoteName(field.name)).join(" and ");
      return { cause: `could be any of the fields ${names}.`, fix: "Write it exactly as one of them." };
    }
    return { cause: `matches no field.${hintFor(name)}`, fix: "Correct the name, or add the field." };
  }

  return { find, whyNot, guesses: false, titles: record.fields.map(({ name }) => name) };
}

const dottedNames = ({ fields }: Shape): string[] =>
  fields.flatMap((field) => [field.name, ...dottedNames(field).map((inner) => `${field.name}.${inner}`)]);

/** For looking at a template without data. */
export const ANY_NAME: Vocabulary = {
  find: (name) =>
    name.trim()
      ? {
          root: name.trim().startsWith("_") ? "builtin" : "record",
          path: [{ name: name.trim(), fields: [] }],
        }
      : undefined,
  whyNot: () => ({ cause: "names no field.", fix: "Write a field's name in it." }),
  guesses: true,
};
