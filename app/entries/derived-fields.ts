import type { Values } from "../../engine/language/fill.ts";
import { faultAt, ProblemError, placed } from "../../schemas/problem.ts";
import { EMPTY, type Value } from "../../schemas/value.ts";
import type { CompiledFormula, Derived } from "../binding/derived.ts";
import { atSetting } from "../core/key-paths.ts";
import type { FrozenRecord } from "./records.ts";

/**
 * A record's fields with its looked-up and computed values. One that failed throws when it is read, so that a
 * condition which does not need it can still skip the record.
 */
export class DerivedFields extends Map<string, Value> {
  readonly #failures = new Map<string, ProblemError>();

  constructor({ fields, found }: FrozenRecord, { lookups, formulas }: Derived, rest: Omit<Values, "fields">) {
    super(fields);
    for (const { name, match } of lookups) {
      this.#derive(name, () => {
        const row = found?.get(name) ?? {
          cause: "The record came in before this lookup was added.",
          fix: "Run its row again.",
        };
        if (!("get" in row)) throw new ProblemError(faultAt(atSetting("lookups", name), row));
        // `{{client}}` alone shows what was looked up.
        const [[key = ""] = []] = match.values();
        return { ...(fields.get(name) ?? { text: fields.get(key)?.text ?? "" }), fields: row };
      });
    }
    const values = { ...rest, fields: this };
    for (const formula of formulas) {
      const { list, name, evaluate } = formula;
      // Where it only follows from another failure, trying its items would blame the wrong one.
      const isFirst = this.#failures.size === 0;
      if (list === undefined) this.#derive(name, () => evaluate(values)[0] ?? EMPTY);
      else this.#derive(list, () => withEach(list, formula, values, isFirst));
    }
  }

  override get(name: string): Value | undefined {
    const failure = this.#failures.get(name);
    if (failure) throw failure;
    return super.get(name);
  }

  /** The first, since the others may only follow from it. */
  throwIfFailed(): void {
    for (const failure of this.#failures.values()) throw failure;
  }

  #derive(name: string, compute: () => Value): void {
    if (this.#failures.has(name)) return;
    try {
      this.set(name, compute());
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      this.#failures.set(name, error);
    }
  }
}

function withEach(
  list: string,
  { name, evaluate }: CompiledFormula,
  values: Values,
  namesItem: boolean,
): Value {
  const whole = values.fields.get(list) ?? EMPTY;
  const { items = [] } = whole;
  let results: Value[];
  try {
    results = evaluate(values);
  } catch (error) {
    if (!namesItem) throw error;
    // Each item is tried alone, to say which of them it is.
    const failing = items.findIndex((item) => {
      try {
        return !evaluate({
          ...values,
          fields: new Map(values.fields).set(list, { ...whole, items: [item] }),
        });
      } catch {
        return true;
      }
    });
    throw failing < 0 ? error : placed(`item ${failing + 1}`, error);
  }
  return {
    ...whole,
    items: items.map((item, index) => ({
      ...item,
      fields: new Map(item.fields).set(name, results[index] ?? EMPTY),
    })),
  };
}
