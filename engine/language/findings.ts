import type { MissingPolicy } from "../../schemas/missing.ts";
import type { PdfField } from "../../schemas/pdf-template.ts";
import type { Location, Problem } from "../../schemas/problem.ts";
import { quoteName } from "./names.ts";
import { type Fault, noSuchFilter } from "./operands.ts";
import type { Reference, UseKind } from "./references.ts";
import { nameOf, type Scope } from "./scope.ts";
import { type Mark, quoteTag } from "./survey.ts";
import type { Found } from "./vocabulary.ts";

/** A field that a template uses. */
export interface Use extends Location {
  name: string;
  kind: UseKind;
  isBuiltin: boolean;
  isComputed: boolean;
  isDate?: boolean | undefined;
  mayBeCaption?: boolean | undefined;
  hasDefault?: boolean | undefined;
  /** Whether a date filter shows its time of day. */
  hasTime?: boolean | undefined;
  /** Set where a change of case counts even in what looks like an address, as in a password. */
  isCaseSensitive?: boolean | undefined;
  /** What its cell's format is made for. */
  formattedAs?: "number" | "date" | undefined;
  /** Set where a form's own field stands for it. */
  fieldKind?: PdfField["kind"];
  /** That field's full name. */
  formField?: string | undefined;
  place: string;
  /** Without data: what its filters say of it, and whether a formula computes with its cell. */
  needs?: Pick<Reference, "isNeeded" | "isList" | "itemFields">;
  isOperand?: boolean | undefined;
  /** Without data: the list that is repeated around it, whose items it may belong to. */
  within?: string;
}

/** What a problem is about: a tag, or a picture's alt text. */
export type Subject = Pick<Mark<unknown>, "inner" | "angled"> & { site: { place: string } };

/** What one pass of binding learns, besides the nodes. */
export class Findings {
  readonly problems: Problem[] = [];
  readonly warnings: Problem[] = [];
  readonly uses: Use[] = [];
  /** The tags and pictures that turn out to stay as they are. */
  readonly left = new Set<unknown>();
  /** The lists whose items are named where nothing repeats them. */
  readonly unrepeated: Found[] = [];
  readonly #missing: MissingPolicy;

  constructor(missing: MissingPolicy) {
    this.#missing = missing;
  }

  /** Notes what a tag refers to. Gives a fault, and notes no use, if an item's field is outside its repeat. */
  refer(subject: Subject, references: readonly Reference[], scope: Scope): Fault | undefined {
    const fields = references.flatMap((reference) => {
      const found = scope.originOf(reference.source);
      return found ? [{ ...reference, found, list: scope.unrepeatedList(found) }] : [];
    });
    const lists = fields.flatMap(({ list }) => list ?? []);
    this.unrepeated.push(...lists);
    if (lists[0]) {
      const name = nameOf(lists[0]);
      return {
        cause: `belongs to each item of the list ${quoteName(name)}, but nothing repeats it.`,
        fix: `Put it in a table row, or between {{#each ${name}}} and {{/each}}.`,
        isMissing: true,
      };
    }
    for (const { found, itemFields = [] } of fields) {
      const list = found.path.at(-1);
      if (list?.list !== "filled" || list.fields.length === 0) continue;
      for (const { name, isComputed } of itemFields) {
        const fault = this.#referToItems(subject, `${nameOf(found)}.${name}`, isComputed, scope);
        if (fault) return fault;
      }
    }
    for (const { found, kind, isDate, isComputed, mayBeCaption, hasDefault, hasTime, ...rest } of fields) {
      const { isNeeded, isList, itemFields } = rest;
      const isBuiltin = found.root === "builtin";
      const name = nameOf(found);
      const loop = scope.guesses ? scope.loops.at(-1) : undefined;
      const { place } = subject.site;
      this.uses.push({
        name,
        kind,
        isBuiltin,
        isComputed,
        isDate,
        mayBeCaption,
        ...(hasDefault && { hasDefault }),
        ...(hasTime && { hasTime }),
        place,
        ...(scope.guesses &&
          (isNeeded || isList || !!itemFields?.length) && { needs: { isNeeded, isList, itemFields } }),
        ...(loop && { within: nameOf(loop) }),
      });
      if (scope.guesses) this.#doubtBar(subject, name);
    }
    return undefined;
  }

  /** Whatever `missing` says, since a total of nothing would pass for a total of zero. */
  #referToItems({ site }: Subject, name: string, isComputed: boolean, scope: Scope): Fault | undefined {
    const source = scope.find(name);
    const found = source && scope.originOf(source);
    if (!found) {
      const { cause, fix } = scope.whyNot(name);
      return { cause: `names ${quoteName(name)}, which ${cause}`, fix, isMissing: false };
    }
    this.uses.push({ name: nameOf(found), kind: "text", isBuiltin: false, isComputed, place: site.place });
    return undefined;
  }

  /** A title may hold `|`, so without data a misspelt filter passes for part of the name. */
  #doubtBar(subject: Subject, name: string): void {
    const filter = /\|\s*([^\s:|]+)/.exec(name)?.[1];
    if (!filter || subject.inner.includes(`[${name}]`)) return;
    this.warnings.push({
      place: subject.site.place,
      cause: `${quoteTag(subject)} ${noSuchFilter(filter)}`,
      fix: "Correct its name. If the bar is part of a field's name, put that name in [brackets].",
    });
  }

  /** Applies the `missing` setting. `together` is what stays as text if the subject does. */
  fault(subject: Subject, { cause, fix, isMissing }: Fault, together: readonly unknown[]): void {
    const problem = { place: subject.site.place, cause: `${quoteTag(subject)} ${cause}`, fix };
    if (!isMissing || (this.#missing === "error" && !subject.angled)) {
      this.problems.push(problem);
      return;
    }
    const stays = subject.angled || this.#missing === "keep";
    if (stays) for (const one of together) this.left.add(one);
    this.warnings.push({
      ...problem,
      cause: `${problem.cause} It ${stays ? "stays as text" : "is left blank"}.`,
    });
  }
}
