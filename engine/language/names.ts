import { distance } from "fastest-levenshtein";
import { looseName } from "../values/text.ts";

export const straightQuotes = (text: string): string =>
  text.replace(/[‘’‚‛′]/g, "'").replace(/[“”„‟″«»]/g, '"');

/** Finds things by name: exactly, or else loosely. */
export class NameIndex<T> {
  readonly #exact = new Map<string, T>();
  readonly #loose = new Map<string, T[]>();

  constructor(entries: Iterable<readonly [name: string, thing: T]>) {
    for (const [name, thing] of entries) {
      this.#exact.set(name, thing);
      const key = looseName(name);
      const alike = this.#loose.get(key);
      if (alike) alike.push(thing);
      else this.#loose.set(key, [thing]);
    }
  }

  exactly(name: string): T | undefined {
    return this.#exact.get(name) ?? this.#exact.get(name.trim());
  }

  /** More than one means that the name is ambiguous. */
  loosely(name: string): readonly T[] {
    return this.#loose.get(looseName(name)) ?? [];
  }

  find(name: string): T | undefined {
    const alike = this.loosely(name);
    return this.exactly(name) ?? (alike.length === 1 ? alike[0] : undefined);
  }
}

/** The candidate that `name` was most likely meant to be. A long title is also compared by its start. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = looseName(name);
  let best: { candidate: string; cost: number } | undefined;
  for (const candidate of candidates) {
    const known = looseName(candidate);
    const cost = Math.min(
      distance(wanted, known),
      distance(wanted, known.slice(0, wanted.length)) + 2,
      known.includes(wanted) ? 3 : Number.POSITIVE_INFINITY,
    );
    if (!best || cost < best.cost) best = { candidate, cost };
  }
  return best?.candidate;
}

export function isMisspelling(name: string, of: string): boolean {
  const [wanted, known] = [looseName(name), looseName(of)];
  return known.includes(wanted) || distance(wanted, known) <= Math.max(2, wanted.length / 3);
}

/** The candidate that `name` is only a slip or a part of. Unlike `nearest`, it is safe to offer in one click. */
export function likelyMeant(name: string, candidates: readonly string[]): string | undefined {
  const wanted = looseName(name);
  const letters = (text: string): string => [...text].sort().join("");
  const isLikely = (known: string): boolean => {
    const slips = distance(wanted, known);
    return (
      slips <= Math.max(1, wanted.length / 4) ||
      (slips === 2 && letters(wanted) === letters(known)) ||
      ` ${known}`.includes(` ${wanted}`)
    );
  };
  return nearest(
    name,
    candidates.filter((candidate) => isLikely(looseName(candidate))),
  );
}

const MAX_ALTERNATIVES = 8;

/** What follows a refusal of `name`. Where the nearest is no mere misspelling, as after a renaming, it lists others. */
export function alternativesTo(name: string, candidates: readonly string[]): string {
  const guess = nearest(name, candidates);
  if (guess === undefined) return "";
  const others = isMisspelling(name, guess) ? [] : candidates.filter((one) => one !== guess);
  const shown = others.slice(0, MAX_ALTERNATIVES).map(quoteName).join(", ");
  const more = others.length > MAX_ALTERNATIVES ? ` and ${others.length - MAX_ALTERNATIVES} more` : "";
  return ` The nearest is ${quoteName(guess)}.${shown && ` Besides it, there ${others.length > 1 ? "are" : "is"} ${shown}${more}.`}`;
}

export const quoteName = (name: string): string => {
  const line = name.replace(/\s+/g, " ").trim();
  return `"${line.length > 120 ? `${line.slice(0, 119)}…` : line}"`;
};

const MOST_LISTED = 20;

export function listNames(names: readonly string[], quote = quoteName): string {
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : "";
  return names.slice(0, MOST_LISTED).map(quote).join(", ") + more;
}
