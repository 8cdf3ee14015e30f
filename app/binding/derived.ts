import type { Values } from "../../engine/language/fill.ts";
import type { Use } from "../../engine/language/findings.ts";
import { NameIndex, quoteName } from "../../engine/language/names.ts";
import type { Vocabulary } from "../../engine/language/vocabulary.ts";
import { compileFormula } from "../../engine/text/formula.ts";
import { Decimal, numberValue } from "../../engine/values/numbers.ts";
import { looseName } from "../../engine/values/text.ts";
import type { NamedShape, Shape } from "../../schemas/shape.ts";
import type { Version } from "../../schemas/stored.ts";
import type { Value } from "../../schemas/value.ts";
import { atSetting, type PlaceOf } from "../core/key-paths.ts";
import type { Report } from "../core/report.ts";
import { fieldNamed } from "./fields.ts";

export interface CompiledLookup {
  name: string;
  /** For each of the table's columns that is matched, the path to the record's field. */
  match: ReadonlyMap<string, readonly string[]>;
}

export interface CompiledFormula {
  /** The list to whose items it adds a field. */
  list: string | undefined;
  name: string;
  uses: readonly Use[];
  /** One value, or one for each item. */
  evaluate(values: Values): Value[];
}

/** What a workflow adds to its source's fields: first its lookups, and then its computed values, in order. */
export interface Derived {
  lookups: readonly CompiledLookup[];
  formulas: readonly CompiledFormula[];
  /** With all of them. */
  shape: Shape;
  /** Without those that need the record's number. */
  unnumbered: Shape;
}

interface Context {
  report: Report;
  placeOf: PlaceOf;
  vocabularyFor(record: Shape): Vocabulary;
}

export function bindDerived(version: Version, context: Context): Derived {
  let { shape } = version;
  const lookups = (version.lookups ?? []).map(({ name, columns }) => {
    const match = bindMatch(name, version, shape, context);
    shape = withField(shape, undefined, { name, fields: columns.map(plainField) });
    return { name, match };
  });

  let unnumbered = shape;
  const numbered = new Set(["_number"]);
  const keys = version.computed ?? [];
  const formulas = keys.map((key, index): CompiledFormula => {
    const { report, placeOf, vocabularyFor } = context;
    const place = placeOf("computed", key);
    const vocabulary = knowingOf(keys.slice(index), vocabularyFor(shape));
    const { list, name } = vocabulary.guesses ? { list: undefined, name: key } : targetOf(key, shape);
    if (!vocabulary.guesses && list === undefined && key.includes(".")) {
      report.refuse(place, {
        cause: `${quoteName(key.slice(0, key.indexOf(".")))} is no list, so it has no items.`,
        fix: "Name a list, such as the one in source.groupBy, or write the name without a dot.",
        inConsole: { fix: "Name a list, such as a group's rows, or write the name without a dot." },
      });
    }
    const formula = version.settings.computed?.[key] ?? "";
    const bound = report.bind(
      [place, atSetting("computed", key)],
      () => compileFormula(typeof formula === "string" ? formula.trim() : `{{${formula === true}}}`, list),
      { vocabulary, missing: "error" },
    );
    shape = withField(shape, list, plainField(name));
    if (bound.uses.some((use) => numbered.has(use.name))) numbered.add(list ? `${list}.${name}` : name);
    else unnumbered = withField(unnumbered, list, plainField(name));
    const { uses } = bound;
    if (typeof formula !== "number") return { list, name, uses, evaluate: bound.renderNow };
    const evaluate = (values: Values): Value[] =>
      bound.renderNow(values).map(() => numberValue(new Decimal(formula), values.culture));
    return { list, name, uses, evaluate };
  });
  return { lookups, formulas, shape, unnumbered };
}

function bindMatch(name: string, version: Version, shape: Shape, context: Context): CompiledLookup["match"] {
  const { report, placeOf, vocabularyFor } = context;
  const vocabulary = vocabularyFor(shape);
  const match = new Map<string, string[]>();
  for (const [column, written] of Object.entries(version.settings.lookups?.[name]?.match ?? {})) {
    const place = placeOf("lookups", name, "match", column);
    const title = /^\s*\{\{(.+)\}\}\s*$/s.exec(written)?.[1] ?? written;
    const { root, path = [] } = vocabulary.find(title, []) ?? {};
    const field = root === "record" ? path.map((step) => step.name) : fieldNamed(title, version.shape);
    if (path.slice(0, -1).some(({ list }) => list)) {
      report.refuse(place, {
        cause: `${quoteName(title)} belongs to each item of a list, but a lookup finds one row for the whole record.`,
        fix: "Match a field of the record itself.",
      });
    } else if (typeof field === "object" && "cause" in field) report.refuse(place, field);
    else {
      const names = [field].flat();
      match.set(column, names);
      report.uses.push({
        name: names.join("."),
        kind: "text",
        isBuiltin: false,
        isComputed: false,
        ...place,
      });
    }
  }
  return match;
}

/** `item.Net` is the field `Net` of each item. */
function targetOf(key: string, { fields }: Shape): { list: string | undefined; name: string } {
  const lists = new NameIndex(fields.filter(({ list }) => list).map(({ name }) => [name, name]));
  const dot = key.indexOf(".");
  const list = dot < 0 ? undefined : lists.find(key.slice(0, dot));
  return { list, name: list === undefined ? key : key.slice(dot + 1).trim() };
}

/** Explains the names that have no value yet: `coming` starts with the one being computed. */
const knowingOf = (coming: readonly string[], vocabulary: Vocabulary): Vocabulary => ({
  ...vocabulary,
  whyNot(name, loops) {
    const position = coming.findIndex((key) => looseName(key) === looseName(name));
    if (position < 0) return vocabulary.whyNot(name, loops);
    return position === 0
      ? { cause: "is the value being computed, which is circular.", fix: "Compute it from other fields." }
      : {
          cause: "is only computed further down.",
          fix: "Move that line above this one. Two values cannot each need the other, which is circular.",
        };
  },
});

const plainField = (name: string): NamedShape => ({ name, fields: [] });

/** A field of the same name is replaced. */
const withField = ({ fields }: Shape, list: string | undefined, field: NamedShape): Shape => ({
  fields:
    list === undefined
      ? [...fields.filter(({ name }) => name !== field.name), field]
      : fields.map((one) => (one.name === list ? { ...one, ...withField(one, undefined, field) } : one)),
});
