import type { Values } from "../../engine/language/fill.ts";
import { findTags } from "../../engine/language/tags.ts";
import { type Mailbox, readMailboxes } from "../../engine/text/addresses.ts";
import { oneLine } from "../../engine/text/plain.ts";
import { ProblemError } from "../../schemas/problem.ts";
import type { Binder } from "./binder.ts";

const RESPONDENT = "{{_respondentEmail}}";
export const FIX_ADDRESS = "Correct the row, and run it again.";

// Where a value is only part of an entry, whatever would end an address is moved to a private-use plane.
const DISGUISE = 0xf0000;
const disguised = (value: string): string =>
  value.trim().replace(/[\s,;<>"]/g, (character) => String.fromCodePoint(DISGUISE + character.charCodeAt(0)));
const undisguised = (text: string): string =>
  text.replace(/[\u{F0000}-\u{FFFFD}]/gu, (character) =>
    String.fromCharCode((character.codePointAt(0) ?? 0) - DISGUISE),
  );

/** Splits a list at the commas that are not within a tag, a block or quotes. */
function entriesOf(list: string): string[] {
  let masked = list;
  for (const { from, to } of findTags({ text: list, role: "label" })) {
    masked = masked.slice(0, from) + "_".repeat(to - from) + masked.slice(to);
  }
  if (/\{\{\s*\//.test(list)) return [list];
  return [...masked.matchAll(/(?:"[^"]*"|[^,;])+/g)].flatMap(
    ({ 0: entry, index }) => list.slice(index, index + entry.length).trim() || [],
  );
}

/** What gives the mailboxes of one of an email's address keys. */
export function bindMailboxes(
  binder: Binder,
  key: string,
  lists: readonly string[],
): (values: Values) => Mailbox[] {
  const entries = lists
    .flatMap(entriesOf)
    .map((entry) => bindEntry(binder, key, /^respondent$/i.test(entry) ? RESPONDENT : entry));
  return (values) => entries.flatMap((entry) => entry(values));
}

function bindEntry(binder: Binder, key: string, entry: string): (values: Values) => Mailbox[] {
  if (findTags({ text: entry, role: "label" }).length === 0) {
    const fixed = readMailboxes(entry);
    if (!fixed)
      binder.report.refuse(binder.place(key), {
        cause: `"${entry}" is no email address.`,
        fix: 'Write an address, the word respondent, or a field as a tag in quotes: "{{Email}}".',
        inConsole: { fix: "Type an address, or choose a field." },
      });
    return () => fixed ?? [];
  }
  // A name is filled by itself, so that nothing in it can pass for an address.
  const [, name, address = entry] = /^(.*[^<])<([^<>]+)>$/s.exec(entry) ?? [];
  const nameTemplate = name ? binder.text(key, name.trim().replace(/^"|"$/g, ""), oneLine) : undefined;
  const isOneTag = findTags({ text: address, role: "label" }).some(
    ({ from, to }) => from === 0 && to === address.length,
  );
  const template = binder.text(key, address, isOneTag ? (value) => value : disguised);
  const place = { ...binder.shortPlace(key), fields: template.uses.map(({ name }) => name) };
  const what = entry === RESPONDENT ? "The respondent's address" : `The value of ${address}`;
  return (values) => {
    const mailboxes = readMailboxes(template.renderNow(values));
    if (!mailboxes || (entry === RESPONDENT && mailboxes.length > 1)) {
      throw new ProblemError({
        ...place,
        cause: `${what} is not ${entry === RESPONDENT ? "one" : "an"} email address.`,
        fix: FIX_ADDRESS,
      });
    }
    const shown = nameTemplate?.renderNow(values).trim();
    return mailboxes.map(({ address, name }) => ({ address, name: shown || (name && undisguised(name)) }));
  };
}

export const MAX_RECIPIENTS = 100;
