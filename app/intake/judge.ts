import type { Values } from "../../engine/language/fill.ts";
import { nameKey } from "../../engine/text/file-names.ts";
import { pdfSettingsIn } from "../../schemas/pdf-template.ts";
import { ProblemError } from "../../schemas/problem.ts";
import type { Entry, Version } from "../../schemas/stored.ts";
import { idOf } from "../core/hash.ts";
import { earlierRecord } from "../entries/earlier-values.ts";
import { latestRevision } from "../entries/history.ts";
import type { IntakePorts } from "../entries/ports.ts";
import type { Found, FrozenRecord } from "../entries/records.ts";
import { withNewAddresses } from "../entries/records.ts";
import { isFinal } from "../entries/steps.ts";
import { valuesOf } from "../entries/values.ts";
import type { CompiledDocument, CompiledWorkflow } from "../entries/workflow.ts";
import type {} from "./arrivals.ts";
import { isAsErased } from "./erased.ts";
import type { Arrival } from "./source.ts";
import { isRejected, isStoppedUnissued } from "./unissued.ts";

/** From this many on, a change to most of a row's fields or most of a file's rows is no ordinary correction. */
const MANY = 3;

export const isMost = (count: number, total: number): boolean => count >= MANY && count * 2 > total;

/** What an arrival means for the record that it is, or may be, a revision of. */
export interface Judgement {
  /** That record's latest revision. */
  previous: Entry | undefined;
  /** Set if nothing would go out that has not. It is the entry that tells how the record stands. */
  same?: Entry;
  /** The used fields that say something else. Absent if there is nothing to compare with. */
  changed?: string[];
  /** Why a person must say whether it is a correction or a new record. */
  doubt?: string | undefined;
  /** What its lookups give it, if it is a correction. */
  found?: Found | undefined;
}

/** Judges by what would go out: by the fields that the workflow uses, and by what they mean. */
export async function judge(ports: IntakePorts, { id }: Version, arrival: Arrival): Promise<Judgement> {
  const { store } = ports;
  const { marker, earlier = marker, fields, isAsked } = arrival;
  const fresh = arrival.problem ? undefined : ports.lookUp?.(fields);
  if (!earlier || arrival.problem) return { previous: undefined, found: fresh };

  const workflow = await ports.versions.get(id);
  const { version, uses } = workflow;
  const changesSince = (record: FrozenRecord): string[] =>
    uses.changed(record.fields, fields).filter((name) => name !== arrival.incidental);
  const isAsIn = (record: FrozenRecord | undefined): boolean => !!record && changesSince(record).length === 0;

  const previous = await latestRevision(store, await store.get("generations", earlier.generationId));
  const held = earlier.heldId === undefined ? undefined : await store.get("generations", earlier.heldId);
  const isAnswered = held && (held.held || (isRejected(held) && !isAsked));
  if (isAnswered && isAsIn(await earlierRecord(ports, held, await store.get("records", held.id), version)))
    return { previous, same: held };

  if (previous?.erasedAt && !isAsked && isAsErased(earlier, fields, workflow))
    return { previous, same: previous };
  const stored = previous && (await store.get("records", previous.id));
  const record = previous && (await earlierRecord(ports, previous, stored, version));
  const asBefore =
    earlier.heldId === undefined ? undefined : "It still differs from the record that ran before.";
  if (!previous || !record) return { previous, found: fresh, doubt: asBefore };

  const seen =
    stored?.seen && (await earlierRecord(ports, stored.seen, { ...stored.seen, responseId: "" }, version));
  const changed = isAsIn(seen) ? [] : changesSince(record);
  if (changed.length === 0 && !isAsked) return { previous, same: previous };
  // Nothing was issued, so nothing need be kept, the tables' values included.
  if (await isStoppedUnissued(store, earlier, previous)) return { previous, changed, found: fresh };

  const valuesWith = (found: Found | undefined): Values =>
    valuesOf(previous, { ...record, fields, found }, workflow);
  const found = fresh && asIssued(workflow, changed, record.found ?? new Map(), fresh);
  if (changed.length > 0) {
    // Old rows may have been archived, and a note on one that is left is no request for a shorter document.
    const doubt =
      !isAsked && uses.hasOnlyLostRows(record.fields, fields)
        ? "Its group has lost rows, and the others say what they said."
        : doubtOf(workflow, changed, valuesOf(previous, record, workflow), valuesWith(found));
    return { previous, changed, found, doubt: doubt ?? asBefore };
  }

  // A person has asked for a row that says what it said. Unless some edit explains that, they want something else renewed.
  const byTables = (some: Found | undefined): string[] =>
    uses.changed(valuesWith(record.found).fields, valuesWith(some).fields);
  const isSameRow = arrival.digest === earlier.digest;
  if (
    isSameRow &&
    uses.changed(valuesWith(found).fields, valuesWith(fresh).fields).length > 0 &&
    previous.status === "Success"
  ) {
    const doubt = "The row is the same, but what it looks up has changed since its documents were made.";
    return { previous, changed: byTables(fresh), found: fresh, doubt };
  }
  const hasStopped = isFinal(previous) && previous.status !== "Success";
  const hasNewTemplate =
    isSameRow && templatesOf((await ports.versions.get(previous.versionId)).version) !== templatesOf(version);
  return hasStopped || hasNewTemplate || byTables(found).length > 0
    ? { previous, changed: byTables(found), found }
    : { previous, same: previous };
}

const templatesOf = ({ settings, files }: Version): string =>
  idOf(
    settings.documents.map((document) => [
      files.find(({ path }) => path === document.template)?.digest,
      pdfSettingsIn(document),
      document.password,
    ]),
  );

function doubtOf(
  { documents, uses, version }: CompiledWorkflow,
  changed: readonly string[],
  before: Values,
  after: Values,
): string | undefined {
  if (documents.some((document) => isMoved(document, before, after)))
    return "Its documents would move to another folder.";
  const used = version.shape.fields.filter(({ name }) => uses.has(name));
  return isMost(changed.length, used.length) ? "Most of its fields have changed." : undefined;
}

function isMoved({ when, placeFor }: CompiledDocument, before: Values, after: Values): boolean {
  try {
    const [from, to] = [before, after].map(
      (values) => when(values) && nameKey(placeFor(values).folders.join("/")),
    );
    return from !== false && to !== false && from !== to;
  } catch (error) {
    // Routing says what is wrong.
    if (error instanceof ProblemError) return false;
    throw error;
  }
}

/** A table may have changed for later records, which is no reason to price a corrected one anew. */
function asIssued(
  { derived }: CompiledWorkflow,
  changed: readonly string[],
  before: Found,
  fresh: Found,
): Found {
  const found = new Map(withNewAddresses(before, fresh));
  const renewed = new Set(changed);
  for (const { name, match } of derived.lookups) {
    const row = fresh.get(name);
    if (!row || ![...match.values()].some(([field = ""]) => renewed.has(field))) continue;
    found.set(name, row);
    renewed.add(name);
  }
  return found;
}
