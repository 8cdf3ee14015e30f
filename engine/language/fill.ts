import type { Condition, Rule } from "../../schemas/condition.ts";
import { mistake, ProblemError, placed } from "../../schemas/problem.ts";
import { type Culture, EMPTY, type Fields, type FileRef, type Value } from "../../schemas/value.ts";
import { holds } from "../conditions/evaluate.ts";
import { asksOrder } from "../filters/word.ts";
import { flawOf, isErrorValue } from "../values/flaws.ts";
import { agree, columnOf, disagreement, isUnanimous } from "../values/groups.ts";
import { documentLimit } from "../values/heap.ts";
import { countValue } from "../values/numbers.ts";
import { isBlank as isBlankValue } from "../values/truth.ts";
import { addressPiece, safeAddress } from "./address.ts";
import type { Argument, Operand, Source } from "./expression.ts";
import { ListResults } from "./list-results.ts";
import { quoteName } from "./names.ts";
import type { Content, Embed, Filled, Node, Region, Slot } from "./nodes.ts";
import { isTimeToYield, type Sliced } from "./slices.ts";

const COPIES = documentLimit(
  500_000,
  2000,
  (most) => `The document would repeat more than the limit of ${most} rows and blocks.`,
);

export interface Values {
  fields: Fields;
  /** Asked only for those that the template uses. */
  builtin(name: string): Value;
  culture: Culture;
  /** Told of each field that `<` or its like finds blank, by its name as messages quote it. */
  onComparedBlank?: ((field: string) => void) | undefined;
  /** What a tag shows instead, whatever its filters, if it reads the field at this path. */
  mask?: ((path: readonly string[]) => Value | undefined) | undefined;
}

/** The one evaluator. The embeds it gives are still to be loaded. */
export function* fill<Ref>(
  nodes: readonly Node<Ref>[],
  values: Values,
): Sliced<{ filled: Filled; embeds: Embed[] }> {
  const filler = new Filler(values);
  return { filled: yield* filler.fill(nodes), embeds: filler.embeds };
}

export const isMet = (condition: Condition<Operand>, values: Values): boolean =>
  new Filler(values).isMet(condition);

export const evaluate = (operand: Operand, values: Values): Value => new Filler(values).evaluate(operand);

class Filler {
  readonly embeds: Embed[] = [];
  readonly #values: Values;
  /** The lists being repeated, and how far each has come. */
  readonly #lists: (readonly Value[])[] = [];
  readonly #indexes: number[] = [];
  readonly #results = new ListResults();
  /** By a group's column, whether its rows agree in it. */
  #unanimous: Map<string, boolean> | undefined;
  #copies = 0;
  /** While an outcome is worked out: the columns that it has read and in which a group's rows differ. */
  #disputed: Map<string, string> | undefined;
  /** The row whose values then stand for the group's. */
  #row: Fields | undefined;

  constructor(values: Values) {
    this.#values = values;
  }

  *fill(nodes: readonly Node<unknown>[]): Sliced<Filled> {
    const filled: Filled = [];
    for (const node of nodes)
      filled.push(node.kind === "region" ? yield* this.#copiesOf(node) : this.#leaf(node));
    return filled;
  }

  readonly #leaf = (node: Node<unknown>): Content | undefined =>
    node.kind === "slot" ? this.#content(node) : undefined;

  isMet(condition: Condition<Operand>): boolean {
    // Whoever tests for "#N/A" has provided for it.
    const lookUp = (operand: Operand, { value }: Rule<Operand>): Value =>
      operand.filters.length === 0 && isErrorValue(String(value))
        ? this.#find(operand.source)
        : this.#filtered(operand);
    const { culture, onComparedBlank } = this.#values;
    const named = ({ source }: Operand): string => nameOf(source);
    const test = (): boolean =>
      holds(condition, lookUp, culture, named, onComparedBlank && ((field) => onComparedBlank(named(field))));
    this.#disputed = undefined;
    return this.#agreed(test(), test, (one, other) => one === other);
  }

  evaluate(operand: Operand): Value {
    this.#disputed = undefined;
    const value = this.#filtered(operand);
    if (!this.#disputed) return value;
    return this.#agreed(
      value,
      () => this.#filtered(operand),
      (one, other) => agree(one, other, this.#values.culture),
    );
  }

  /** A group's rows may differ as long as the outcome does not, as when their dates are shown as one month. */
  #agreed<Outcome>(
    outcome: Outcome,
    work: () => Outcome,
    isSame: (one: Outcome, other: Outcome) => boolean,
  ): Outcome {
    for (const [name, list] of this.#disputed ?? []) {
      for (const { fields } of this.#values.fields.get(list)?.items ?? []) {
        this.#row = fields;
        const its = work();
        this.#row = undefined;
        if (!isSame(outcome, its)) throw new ProblemError({ place: "", ...disagreement(quoteName(name)) });
      }
    }
    return outcome;
  }

  *#copiesOf({ rule, body }: Region<unknown>): Sliced<Filled[]> {
    if (rule.kind === "unlessBlank") {
      const copy = yield* this.fill(body);
      return isBlank(body, copy, rule.emptyValuesAreBlank) ? [] : [copy];
    }
    if (rule.kind === "when") {
      let isShown: boolean;
      try {
        isShown = this.isMet(rule.condition);
      } catch (error) {
        throw placed(rule.place, error);
      }
      return isShown ? [yield* this.fill(body)] : [];
    }
    const listed = itemsOf(this.#read(rule.list));
    const items = listed.length === 0 && rule.atLeastOnce ? [EMPTY] : listed;
    this.#copies += items.length;
    if (this.#copies > COPIES.most) throw COPIES.error();
    const loop = this.#lists.push(items) - 1;
    const copies: Filled[] = [];
    // For rows of plain values, a generator and a yield each would take longer than the row. A filter may take any time.
    const isPlain = body.every(
      (node) => node.kind === "cut" || (node.kind === "slot" && node.expression.operand.filters.length === 0),
    );
    for (let index = 0; index < items.length; index += rule.step ?? 1) {
      this.#indexes[loop] = index;
      copies.push(isPlain ? body.map(this.#leaf) : yield* this.fill(body));
      if (!isPlain || isTimeToYield()) yield;
    }
    this.#lists.pop();
    return copies;
  }

  #content({ expression, shows }: Slot<unknown>): Content {
    let value: Value;
    try {
      value = this.#masked(expression.operand) ?? this.evaluate(expression.operand);
    } catch (error) {
      throw placed({ place: expression.place, fields: fieldsOf(expression.operand) }, error);
    }
    switch (expression.kind) {
      case "text":
        return value;
      case "wholeAddress":
        return { text: safeAddress(value.spans?.find((span) => span.url)?.url ?? value.text) };
      case "addressPiece":
        return { text: addressPiece(value.text) };
      default: {
        const { place, field, box } = expression;
        const request: Embed["request"] =
          expression.kind === "qrcode"
            ? { place, field, box, kind: "qrcode", text: value.text }
            : { place, field, box, kind: "files", files: filesOf(value), replaces: shows === "replacement" };
        const embed = { request, items: [] };
        if (!isEmpty(embed)) this.embeds.push(embed);
        return embed;
      }
    }
  }

  #masked({ source, filters }: Operand): Value | undefined {
    const { mask } = this.#values;
    if (!mask) return undefined;
    const sources = [source, ...filters.flatMap(({ args }) => args.map((argument) => argument.source))];
    return sources.map((one) => ("path" in one ? mask(one.path) : undefined)).find(Boolean);
  }

  #filtered({ source, filters }: Operand): Value {
    let value = this.#read(source);
    for (const filter of filters) {
      const [input, args] = [value, filter.args.map((argument) => this.#argument(argument))];
      const { onComparedBlank } = this.#values;
      if (onComparedBlank && asksOrder(filter.name, args)) {
        const blank = isBlankValue(input) ? source : isBlankValue(args[1] ?? EMPTY) && filter.args[1]?.source;
        if (blank) onComparedBlank(nameOf(blank));
      }
      const apply = (): Value => {
        const result = filter.apply(input, args, this.#values.culture);
        // A filter such as `map` reaches the fields of a list's items.
        for (const item of result.items ?? []) requireSound(item, source);
        return result;
      };
      value =
        input.items && this.#lists.length > 0 ? this.#results.once(input, filter, args, apply) : apply();
    }
    return value;
  }

  #argument({ source, keyword }: Argument): Value {
    const value = this.#read(source);
    return keyword ? { text: "", fields: new Map([[keyword, value]]) } : value;
  }

  #read(source: Source): Value {
    return source.kind === "literal" ? source.value : requireSound(this.#find(source), source);
  }

  #isUnanimous(list: string, name: string): boolean {
    const { fields, culture } = this.#values;
    this.#unanimous ??= new Map();
    const found = this.#unanimous.get(name) ?? isUnanimous(columnOf(fields.get(list), name), culture);
    this.#unanimous.set(name, found);
    return found;
  }

  #find(source: Source): Value {
    if (source.kind === "literal") return source.value;
    const index = "loop" in source ? (this.#indexes[source.loop] ?? 0) + (source.ahead ?? 0) : 0;
    const item = "loop" in source ? this.#lists[source.loop]?.[index] : undefined;
    if (source.kind === "index") return item ? countValue(index + 1) : EMPTY;
    const { path } = source;
    if (source.kind === "record" && source.among !== undefined) {
      const name = path[0] as string;
      const own = this.#row?.get(name);
      if (own && !isBlankValue(own)) return own;
      if (!this.#row && !this.#isUnanimous(source.among, name))
        this.#disputed = new Map(this.#disputed).set(name, source.among);
    }
    let value: Value | undefined;
    let step = 0;
    if (source.kind === "item") value = item;
    else if (source.kind === "record") value = this.#values.fields.get(path[step++] as string);
    else value = this.#values.builtin(path[step++] as string);
    for (; step < path.length; step++) value = value?.fields?.get(path[step] as string);
    return value ?? EMPTY;
  }
}

const fieldsOf = ({ source, filters }: Operand): string[] =>
  [source, ...filters.flatMap(({ args }) => args.map((one) => one.source))].flatMap((one) =>
    one.kind === "record" ? one.path.join(".") : [],
  );

const nameOf = (source: Source): string =>
  "path" in source && source.path.length > 0 ? quoteName(source.path.join(".")) : "The value";

function requireSound(value: Value, source: Source): Value {
  const flaw = flawOf(value);
  if (flaw) throw mistake(`${nameOf(source)} ${flaw.cause}`, flaw.fix);
  return value;
}

/** A value that is no list counts as a list of one, or of none. */
const itemsOf = (value: Value): readonly Value[] =>
  value.items ?? (value.text.trim() || value.fields ? [value] : []);

function filesOf(value: Value): readonly FileRef[] {
  if (value.files) return value.files;
  if (value.items) return value.items.flatMap(filesOf);
  // As a Forms export lists several uploads, and as people list file names.
  const sources = value.text.split(/\n|[,;]\s+(?=https?:\/\/)|(?<=\.[a-z]{3,4})[,;]\s+/i);
  return sources.flatMap((source) => (source.trim() ? [{ source: source.trim() }] : []));
}

function isBlank(nodes: readonly Node<unknown>[], filled: Filled, emptyValuesAreBlank: boolean): boolean {
  return nodes.every((node, index) => {
    const entry = filled[index];
    if (node.kind === "cut") return true;
    if (node.kind === "slot") return emptyValuesAreBlank && isEmpty(entry as Content);
    return (entry as Filled[]).every(
      (copy) => !node.hasContent && isBlank(node.body, copy, emptyValuesAreBlank),
    );
  });
}

function isEmpty(content: Content): boolean {
  if (!("request" in content)) return !content.text.trim();
  const { request } = content;
  return request.kind === "qrcode" ? !request.text.trim() : request.files.length === 0;
}
