import type { Entry } from "../../../schemas/stored.ts";
import { everyMatch } from "../../core/paging.ts";
import { findEntries } from "../../operations/log/find.ts";
import { isOn, type Partition } from "../../operations/log/partitions.ts";
import { listWorkflows } from "../../workflows/roster.ts";
import type { Session } from "../session/operation.ts";
import { type Kind, kindOf } from "./causes.ts";

/** Of each index, so that a flood costs no more than this. */
export const MAX_EXAMINED = 5000;

export interface Need {
  entry: Entry;
  kind: Kind;
}

interface Index {
  kinds: readonly Kind[];
  entries(session: Session, partitions: readonly Partition[]): AsyncIterable<Entry>;
  /** Undefined for an entry that is none of the actor's business. */
  kindOf(entry: Entry, session: Session, partitions: readonly Partition[]): Kind | undefined;
}

async function* flat(pages: AsyncIterable<Entry[]>): AsyncGenerator<Entry> {
  for await (const page of pages) yield* page;
}

/** The log has these indexes anyway, and none holds a record that has simply succeeded. */
const INDEXES: readonly Index[] = [
  {
    kinds: ["approval"],
    entries: ({ actor, ports }) =>
      flat(everyMatch(ports.store, "awaiting", { where: { awaiting: actor.address } })),
    kindOf: () => "approval",
  },
  {
    kinds: ["waiting", "change", "held", "awaited"],
    entries: ({ ports }, partitions) => findEntries(ports.store, partitions, { status: "Waiting" }),
    kindOf(entry, { actor }) {
      const kind = kindOf(entry);
      return kind === "awaited" && entry.awaiting === actor.address ? undefined : kind;
    },
  },
  {
    kinds: ["doubt", "failed", "faulty", "orphaned", "aside"],
    entries: ({ ports }, partitions) => findEntries(ports.store, partitions, { status: "Error" }),
    kindOf,
  },
  {
    kinds: ["saved"],
    entries: ({ ports }) => flat(everyMatch(ports.store, "unsent")),
    kindOf: (entry, _, partitions) => (partitions.some((one) => isOn(entry, one)) ? "saved" : undefined),
  },
];

/** What is in trouble in the actor's workflows, or awaits her. `onCut` is called if there is more than it reads. */
export async function* needsOf(
  session: Session,
  { only, onCut }: { only?: Kind; onCut?(): void } = {},
): AsyncGenerator<Need> {
  // Requests to the API are left out, since their callers have had the answer.
  const partitions = (await listWorkflows(session.ports.store, session.actor)).map(({ id }) => ({
    workflowId: id,
  }));
  for (const index of INDEXES) {
    if (only && !index.kinds.includes(only)) continue;
    let examined = 0;
    for await (const entry of index.entries(session, partitions)) {
      if (examined++ === MAX_EXAMINED) {
        onCut?.();
        break;
      }
      const kind = index.kindOf(entry, session, partitions);
      if (kind && (only ?? kind) === kind) yield { entry, kind };
    }
  }
}
