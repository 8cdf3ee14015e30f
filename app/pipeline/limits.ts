import { DateTime } from "luxon";
import type { Values } from "../../engine/language/fill.ts";
import type { Version } from "../../schemas/stored.ts";
import { type Entry, FORMAT_VERSION, type Stored } from "../../schemas/stored.ts";
import type { RecordEntry } from "../../schemas/stored-entry.ts";
import { reasonFor } from "../core/failures.ts";
import { idOf } from "../core/hash.ts";
import type { Transaction } from "../core/ports/store.ts";
import type { FrozenRecord } from "../entries/records.ts";
import { valuesOf } from "../entries/values.ts";
import type { CompiledWorkflow } from "../entries/workflow.ts";
import { sourceKindOf } from "../sources/index.ts";

/** Counts the records that a workflow admits on each calendar day, within one transaction. */
export class DailyLimits {
  readonly #transaction: Transaction;
  readonly #now: number;
  readonly #counters = new Map<string, Stored["counters"] | undefined>();

  constructor(transaction: Transaction, now: number) {
    this.#transaction = transaction;
    this.#now = now;
  }

  /**
   * Counts the record, unless it is over a limit and must wait for a person. A respondent's edits have a count of
   * their own, if they reach someone.
   */
  async admit(
    workflow: CompiledWorkflow,
    entry: RecordEntry,
    record: FrozenRecord,
    isRevision: boolean,
  ): Promise<Entry["held"]> {
    const { version, culture } = workflow;
    const { limits } = version.settings;
    const defaults = sourceKindOf(version.settings).limits?.(version.settings) ?? {};
    const { perRespondent = defaults.perRespondent, recipients = defaults.recipients } = limits;
    const perDay = isRevision ? undefined : (limits.perDay ?? defaults.perDay);
    if (perDay === undefined && perRespondent === undefined && recipients === undefined) return undefined;

    const values = valuesOf(entry, record, workflow);
    const reached = addressesOf(workflow, entry, values);
    if (isRevision && reached.length === 0) return undefined;
    if (
      recipients !== undefined &&
      reached.length > recipients &&
      countTyped(reached, version, record) > recipients
    )
      return overLimit(`${recipients} recipients taken from its answers`);

    const day = DateTime.fromMillis(this.#now, { zone: culture.timeZone }).toISODate() ?? "";
    const respondent = values.builtin("_respondentEmail").text.toLowerCase();
    const applying = [
      { limit: perDay, who: "", what: "a day" },
      {
        limit: respondent ? perRespondent : undefined,
        who: isRevision ? `edits ${respondent}` : respondent,
        what: `${isRevision ? "edits " : ""}a day for one respondent`,
      },
    ];
    const raised: Stored["counters"][] = [];
    for (const { limit, who, what } of applying) {
      if (limit === undefined) continue;
      const id = idOf(version.workflowId, "day", who);
      const counter = this.#counters.get(id) ?? (await this.#transaction.get("counters", id));
      const count = counter?.day === day ? counter.next : 0;
      if (count >= limit) return overLimit(`${limit} ${what}`);
      raised.push({ id, format: FORMAT_VERSION, day, next: count + 1 });
    }
    for (const counter of raised) {
      this.#counters.set(counter.id, counter);
      this.#transaction.set("counters", counter.id, counter);
    }
    return undefined;
  }
}

const overLimit = (limit: string): Entry["held"] => ({
  kind: "limit",
  ...reasonFor([
    {
      place: "",
      cause: `Held: over the limit of ${limit}.`,
      fix: "Approve or reject it.",
      inConsole: { fix: "Release or reject it." },
    },
  ]),
});

const addressesOf = ({ deliveries }: CompiledWorkflow, entry: RecordEntry, values: Values): string[] => [
  ...new Set([...deliveries.values()].flatMap((delivery) => delivery.addresses(entry, values))),
];

/** How many of them come from answers, and so stand neither in the workflow nor in a row that it looked up. */
function countTyped(addresses: readonly string[], { settings }: Version, { found }: FrozenRecord): number {
  const lookedUp = [...(found?.values() ?? [])].flatMap((row) => ("get" in row ? [...row.values()] : []));
  const own = JSON.stringify([settings, lookedUp.map(({ text }) => text)]).toLowerCase();
  return addresses.filter((address) => !own.includes(address)).length;
}
