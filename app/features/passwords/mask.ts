import { CONCEALED } from "../../entries/workflow.ts";

/** A shorter text stands in too much else, such as a row's number. */
const SHORTEST = 3;
/** A pattern has a limit, and a respondent's value has none. */
const LONGEST = 1000;

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

/** Chinese and its like have no spaces, so only letters with a case go on a word. */
const neighbourOf = (edge = ""): string | undefined =>
  ["\\p{N}", "\\p{LC}"].find((kind) => new RegExp(kind, "u").test(edge));

/** Not within a longer word or number: "ann" is not in "cannot", but "1990" is in "ada1990". */
export function whole(secret: string): string {
  const letters = [...secret];
  const [before, after] = [letters[0], letters.at(-1)].map(neighbourOf);
  return `${before ? `(?<!${before})` : ""}${escaped(secret)}${after ? `(?!${after})` : ""}`;
}

/**
 * The ways in which a message may give a secret away. Paperline's own name a field and never its value, but for a
 * letter that no font has. They also pass on what Google or a mail server has said.
 */
export const mentionsOf = (secret: string): string[] => [
  secret.length >= SHORTEST
    ? whole(secret.slice(0, LONGEST))
    : `(?<=["'“‘«<])${escaped(secret)}(?=["'”’»>@])`,
  ...[...new Set(secret.slice(0, LONGEST))].map(
    (letter) => `U\\+0*${letter.codePointAt(0)?.toString(16).toUpperCase()}\\b`,
  ),
];

/** Where several patterns match at one place, the first counts. */
export const masked = (text: string, patterns: readonly string[]): string =>
  patterns.length > 0 ? text.replace(new RegExp(patterns.join("|"), "gu"), CONCEALED) : text;
