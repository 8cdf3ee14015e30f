import { fixAt, type Problem } from "../../../../schemas/problem.ts";
import { alternativesTo, NameIndex, quoteName } from "../../../language/names.ts";
import type { Field } from "./fields.ts";

const lastOf = ({ name }: Field): string => name.slice(name.lastIndexOf(".") + 1);

/** Without its parents' names, and without the index that Adobe's designer adds. */
export const ownNameOf = (field: Field): string => lastOf(field).replace(/\[\d+\]$/, "");

export const placeOf = ({ name, widgets }: Field): string =>
  `page ${(widgets[0]?.page ?? 0) + 1}, field ${quoteName(name)}`;

/** The names by which a form's fields are known: the full one, and then the others that only one field has. */
export class FieldNames {
  readonly #fields: readonly Field[];
  readonly #full: NameIndex<Field>;
  readonly #own: NameIndex<Field>;
  readonly #any: NameIndex<Field>;

  constructor(fields: readonly Field[]) {
    const indexBy = (names: (field: Field) => (string | undefined)[]): NameIndex<Field> =>
      new NameIndex(
        fields.flatMap((field) => names(field).flatMap((name) => (name ? [[name, field] as const] : []))),
      );
    this.#fields = fields;
    this.#full = indexBy(({ name }) => [name]);
    this.#own = indexBy((field) => [field.name, lastOf(field), ownNameOf(field)]);
    this.#any = indexBy((field) => [field.name, lastOf(field), ownNameOf(field), field.tooltip]);
  }

  /** Acrobat gives `Name` and `Name_2` the same tooltip, and they are for different people. */
  of(field: Field): { names: string[]; shared: string[] } {
    const [names, shared] = [[field.name], [] as string[]];
    const add = (name: string | undefined, index: NameIndex<Field>): void => {
      if (name && !names.includes(name))
        (index.loosely(name).every((one) => one === field) ? names : shared).push(name);
    };
    add(lastOf(field), this.#own);
    add(ownNameOf(field), this.#own);
    add(field.tooltip, this.#any);
    return { names, shared };
  }

  /** The field that a key of `fields` means. */
  find(key: string): Field | Omit<Problem, "place"> {
    const exact = this.#full.find(key);
    const [first, second] = exact
      ? [exact]
      : new Set([this.#own, this.#any].map((index) => index.loosely(key)).find(({ length }) => length > 0));
    if (first && !second) return first;
    if (first && second)
      return {
        cause: `It could be ${quoteName(first.name)} or ${quoteName(second.name)}.`,
        fix: "Write the field's full name.",
      };
    const names = this.#fields.map(({ name }) => name);
    return names.length > 0
      ? {
          cause: `The form has no such field.${alternativesTo(key, names)}`,
          fix: "Correct the name; inspect lists them all.",
          inConsole: { fix: "Remove it." },
        }
      : {
          cause: "The template has no form fields.",
          fix: "Put the text in a box, under place.",
          inConsole: fixAt("documents.*.place", (label) => `Put the text in a box, under ${label}.`),
        };
  }
}
