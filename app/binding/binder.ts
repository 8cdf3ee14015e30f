import type { Values } from "../../engine/language/fill.ts";
import type { BindOptions, BoundTemplate, CompiledTemplate } from "../../engine/language/index.ts";
import type { Vocabulary } from "../../engine/language/vocabulary.ts";
import { bindCondition } from "../../engine/language/when.ts";
import { compilePlain } from "../../engine/text/plain.ts";
import type { Condition } from "../../schemas/condition.ts";
import type { Location } from "../../schemas/problem.ts";
import { atSetting, type KeyPath, type PlaceOf } from "../core/key-paths.ts";
import { at, type Report } from "../core/report.ts";

/** Binds the templates and conditions under one key of a workflow, and reports what is wrong with them. */
export class Binder {
  readonly report: Report;
  readonly options: BindOptions;
  readonly #placeOf: PlaceOf;
  readonly #path: KeyPath;

  constructor(report: Report, placeOf: PlaceOf, path: KeyPath, options: BindOptions) {
    this.report = report;
    this.options = options;
    this.#placeOf = placeOf;
    this.#path = path;
  }

  under(key: string): Binder {
    return new Binder(this.report, this.#placeOf, [...this.#path, key], this.options);
  }

  place(...keys: KeyPath): Location {
    return this.#placeOf(...this.#path, ...keys);
  }

  shortPlace(...keys: KeyPath): Location {
    return atSetting(...this.#path, ...keys);
  }

  template<Output>(key: string, compile: () => CompiledTemplate<Output>): BoundTemplate<Output> {
    return this.report.bind([this.place(key), this.shortPlace(key)], compile, this.options);
  }

  text(key: string, text: string, shown: (value: string) => string): BoundTemplate<string> {
    return this.template(key, () => compilePlain(text, shown));
  }

  when(
    condition: Condition | undefined,
    vocabulary: Vocabulary = this.options.vocabulary,
  ): (values: Values) => boolean {
    if (!condition) return () => true;
    const bound = this.report.note(this.place("when"), bindCondition(condition, vocabulary));
    const place = { ...this.shortPlace("when"), fields: bound.uses.map(({ name }) => name) };
    return (values) => at(place, () => bound.holds(values));
  }
}
