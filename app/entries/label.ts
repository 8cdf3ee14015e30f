import { isAddress } from "../../engine/text/addresses.ts";
import { columnOf, isUnanimous } from "../../engine/values/groups.ts";
import type { Entry } from "../../schemas/stored.ts";
import type { Label } from "../../schemas/stored-entry.ts";
import { earlierRecord } from "./earlier-values.ts";
import { isPeriod, readTitle, UNRANKED } from "./label-titles.ts";
import type { IntakePorts } from "./ports.ts";
import type { FrozenRecord } from "./records.ts";
import { valuesOf } from "./values.ts";
import type { CompiledWorkflow } from "./workflow.ts";

const MAX_LENGTH = 100;
const MAX_PEOPLE = 2;
const MAX_PARTS = 3;

interface Candidate {
  /** Such as `client.Name`. */
  path: string;
  text: string;
  isUsed: boolean;
}

/** What a person knows a record by: whom it is about, and their addresses. Nothing that a password is made from. */
export function labelOf(record: FrozenRecord, workflow: CompiledWorkflow): Label | undefined {
  const { secrets, version, culture } = workflow;
  const values = secrets && valuesOf({ takenAt: 0, documents: [] }, record, workflow);
  const hide = (text: string): string => (values ? secrets.conceal(text, values) : text);
  const [names, addresses]: [Candidate[], string[]] = [[], []];
  for (const one of candidatesIn(record, workflow)) {
    const isOwn = one.path === version.emailField;
    if (!one.text.includes("@") || !isAddress(one.text)) names.push(one);
    else if ((isOwn || one.isUsed) && hide(one.text) === one.text)
      addresses[isOwn ? "unshift" : "push"](one.text);
  }
  const name = hide(nameAmong(names, culture.locale)).replace(/\s+/g, " ") || undefined;
  if (!name && addresses.length === 0) return undefined;
  return { name, addresses: [...new Set(addresses)].slice(0, MAX_PARTS) };
}

/** Whom some answers are about, by their titles. Empty if none asks for a name. */
export function peopleIn(answers: readonly (readonly [title: string, text: string])[]): string {
  const candidates = answers
    .filter(([, text]) => text.length <= MAX_LENGTH && /\p{L}/u.test(text) && !isAddress(text.trim()))
    .map(([path, text]) => ({ path, text: text.trim(), isUsed: false }));
  return nameAmong(candidates, "en").replace(/\s+/g, " ");
}

/** The short texts that hold for the whole record, with those of the rows that it has looked up. */
function candidatesIn({ fields, found }: FrozenRecord, workflow: CompiledWorkflow): Candidate[] {
  const { uses, secrets, version, culture } = workflow;
  const rows = fields.get(version.settings.source.groupBy?.as ?? "");
  const candidates: Candidate[] = [];
  function collect(some: FrozenRecord["fields"], within: string): void {
    for (const [name, { text, typed, files, fields: inner }] of some) {
      const path = within + name;
      if (inner && !within) collect(inner, `${name}.`);
      if (typed || files || text.length > MAX_LENGTH || !/\p{L}/u.test(text) || secrets?.has(path)) continue;
      if (within || !rows || isUnanimous(columnOf(rows, name), culture))
        candidates.push({ path, text: text.trim(), isUsed: uses.has(path) });
    }
  }
  collect(fields, "");
  for (const [name, row] of found ?? []) if ("get" in row) collect(row, `${name}.`);
  return candidates;
}

/** The people whose fields most plainly ask for a name. Failing those, the first words that the workflow uses. */
function nameAmong(candidates: readonly Candidate[], locale: string): string {
  const order = ({ path, isUsed }: Candidate): number => readTitle(path).rank * 2 + (isUsed ? 0 : 1);
  const best = candidates.reduce((least, one) => Math.min(least, order(one)), UNRANKED * 2);
  const chosen = candidates.filter((one) => order(one) === best);
  if (best === UNRANKED * 2)
    return chosen.find(({ path, text }) => !isPeriod(path, text, locale))?.text ?? "";
  const people = [...new Set(chosen.map(({ path }) => readTitle(path).whose))].slice(0, MAX_PEOPLE);
  return [...new Set(people.map((whose) => wholeName(candidates, whose)))].join(", ");
}

/** A letter may greet by the first name alone, and the person is still looked for by the last. */
function wholeName(candidates: readonly Candidate[], whose: string): string {
  const own = candidates.filter(
    ({ path }) => readTitle(path).rank < UNRANKED && readTitle(path).whose === whose,
  );
  const parts = [...new Set(own.slice(0, MAX_PARTS).map(({ text }) => text))];
  const isRepeated = (part: string): boolean =>
    parts.some((other) => other !== part && ` ${other} `.includes(` ${part} `));
  return parts.filter((part) => !isRepeated(part)).join(" ");
}

/** The label that an entry's stored record has under this workflow. Without a record, it keeps the one it has. */
export async function labelUnder(
  ports: Pick<IntakePorts, "store" | "blobs" | "versions">,
  entry: Entry,
  workflow: CompiledWorkflow,
): Promise<Label | undefined> {
  const record = await earlierRecord(
    ports,
    entry,
    await ports.store.get("records", entry.id),
    workflow.version,
  );
  return record ? labelOf(record, workflow) : entry.label;
}

/** In one line. An entry without a label goes by its documents, or by where its record is. */
export const labelText = ({ label, documents, origin }: Entry): string =>
  label?.name ??
  label?.addresses[0] ??
  ([...new Set(documents.map(({ name }) => name))].join(", ") || origin);
