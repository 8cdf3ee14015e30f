import { z } from "zod";
import type { Entry } from "../../../schemas/stored.ts";
import { operation, type Session } from "../session/operation.ts";
import { listSummaries } from "../workflows/visible.ts";
import { causeOf, KINDS, type Kind, needsActor } from "./causes.ts";
import { needsOf } from "./scan.ts";
import { oldestFirst, recordPorts, summaryOf } from "./summary.ts";

/** Of each kind. */
const CAUSES_SHOWN = 20;
/** Every page asks for the count, so it stops early. */
const MAX_COUNTED = 99;

/** The workflows that take nothing in, and why. */
const stoppedWorkflows = async (session: Session) =>
  (await listSummaries(session, {})).flatMap(({ id, name, problems }) =>
    problems.length > 0 ? { id, name, problems } : [],
  );

/** All that needs the actor, by cause. `hasMore` if there is more than was read or is shown. */
export const attention = operation(z.object({}), async (session) => {
  const groups = new Map<string, { kind: Kind; entries: Entry[] }>();
  let isCut = false;
  const onCut = (): void => {
    isCut = true;
  };
  for await (const { entry, kind } of needsOf(session, { onCut })) {
    const id = causeOf(entry, kind);
    const group = groups.get(id) ?? { kind, entries: [] };
    groups.set(id, group);
    group.entries.push(entry);
  }
  const ranked = [...groups].sort(
    ([, one], [, other]) =>
      KINDS.indexOf(one.kind) - KINDS.indexOf(other.kind) || other.entries.length - one.entries.length,
  );
  // Many causes of one kind must not hide the other kinds.
  const places = new Map<Kind, number>();
  const shown = ranked.filter(([, { kind }]) => {
    places.set(kind, (places.get(kind) ?? 0) + 1);
    return (places.get(kind) ?? 0) <= CAUSES_SHOWN;
  });
  const ports = recordPorts(session);
  return {
    stopped: await stoppedWorkflows(session),
    causes: await Promise.all(
      shown.map(([id, { kind, entries }]) => summaryOf(ports, id, kind, oldestFirst(entries))),
    ),
    hasMore: isCut || shown.length < ranked.length,
  };
});

/** How many records and stopped workflows need the actor. */
export const attentionCount = operation(z.object({}), async (session) => {
  const ids = new Set((await stoppedWorkflows(session)).map(({ id }) => id));
  for await (const { entry, kind } of needsOf(session))
    if (needsActor(kind) && ids.add(entry.id).size > MAX_COUNTED)
      return { count: MAX_COUNTED, hasMore: true };
  return { count: ids.size, hasMore: false };
});
