import { z } from "zod";
import { describeInConsole } from "../../../schemas/console-words.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import type { Entry } from "../../../schemas/stored.ts";
import { forecastOf } from "../../operations/forecast/changes.ts";
import { isOn } from "../../operations/log/partitions.ts";
import type { Remaking } from "../../operations/remake.ts";
import type { Session } from "../session/operation.ts";
import { operation } from "../session/operation.ts";
import { entriesFor, entryFor, entryId, partitionsOf, workflowChoice } from "./access.ts";

export const resendEntry = operation(
  z.object({ id: entryId, to: z.string().max(320).optional(), email: z.int().min(1).optional() }),
  async (session, { id, ...asked }) => {
    await entryFor(session, id);
    await session.ports.log.resend([id], asked);
  },
);

const remaking = z.object({
  /** Entries, or else all of a workflow's. */
  of: z.union([z.array(entryId).min(1).max(1000), z.object({ workflow: z.string().min(1).max(200) })]),
  mails: z.boolean(),
  looksUp: z.boolean().optional(),
});

async function remakingOf(session: Session, { of, ...asked }: z.output<typeof remaking>): Promise<Remaking> {
  if (Array.isArray(of)) return { chosen: (await entriesFor(session, of)).map(({ id }) => id), ...asked };
  if ((await partitionsOf(session, of.workflow)).some((partition) => "workflowId" in partition))
    return { chosen: "all", workflowId: of.workflow, ...asked };
  throw new ProblemError({ place: "", cause: "Your log has no such workflow.", fix: "Reload the page." });
}

export const forecastRemake = operation(remaking, async (session, input) => {
  const notes: string[] = [];
  const changes = await session.ports.log.forecastRemake(await remakingOf(session, input), (note) =>
    notes.push(describeInConsole([note])),
  );
  return { ...forecastOf(changes), notes: notes.slice(0, 20) };
});

export const remakeEntries = operation(remaking, async (session, input) =>
  session.ports.log.remake(await remakingOf(session, input), () => {}),
);

const MAX_COUNTED = 1000;

async function chooser(session: Session, workflow: string | undefined): Promise<(entry: Entry) => boolean> {
  const partitions = await partitionsOf(session, workflow);
  return (entry) => partitions.some((partition) => isOn(entry, partition));
}

/** How many of the actor's records have a mail that was only saved. */
export const savedMails = operation(z.object({ workflow: workflowChoice }), async (session, { workflow }) => {
  const saved = await session.ports.store.query("unsent", { limit: MAX_COUNTED });
  return {
    count: saved.filter(await chooser(session, workflow)).length,
    hasMore: saved.length === MAX_COUNTED,
  };
});

export const sendSavedMails = operation(
  z.object({ workflow: workflowChoice }),
  async (session, { workflow }) => session.ports.log.send({ isChosen: await chooser(session, workflow) }),
);
