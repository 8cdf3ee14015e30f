import { isAddress } from "../../engine/text/addresses.ts";
import { ProblemError } from "../../schemas/problem.ts";
import type { Change } from "../../schemas/stored-handover.ts";
import { type Actor, maySee, type Team } from "../core/access.ts";
import { allMatches } from "../core/paging.ts";
import type { Reader, Store } from "../core/ports/store.ts";
import { ALL_WORKFLOWS } from "./history.ts";
import { readPause } from "./pause-state.ts";

export interface Listed extends Team {
  id: string;
  name: string;
  /** `removed` has left Terraform's variable, and kept its log. */
  state: "enabled" | "disabled" | "paused" | "removed";
  managedBy: "command" | "terraform";
}

/** A folder from before workflows had owners gets them at its next run. */
const NOBODY = "nobody";

/** A deployment's workflow or a working folder's, whichever the store holds. */
export async function listed(reader: Reader, id: string): Promise<Listed | undefined> {
  const [definition, intake, workflow, team, pause] = await Promise.all([
    reader.get("definitions", id),
    reader.get("intakes", id),
    reader.get("workflows", id),
    reader.get("teams", id),
    readPause(reader),
  ]);
  if (!definition && !workflow) return undefined;
  const isEnabled = intake?.isEnabled ?? team?.isEnabled ?? true;
  const running = pause.holds(id) ? "paused" : "enabled";
  return {
    id,
    name: workflow?.name ?? id,
    owner: (definition?.owner ?? intake?.owner ?? team?.owner ?? NOBODY).toLowerCase(),
    editors: team?.editors ?? [],
    state: intake && !definition ? "removed" : isEnabled ? running : "disabled",
    managedBy: definition?.managedBy ?? "command",
  };
}

/** Those that the actor may see, by name. The sweep reads every definition each minute, so there are few. */
export async function listWorkflows(store: Store, actor: Actor): Promise<Listed[]> {
  const stored = [...(await allMatches(store, "definitions")), ...(await allMatches(store, "workflows"))];
  const all = await Promise.all([...new Set(stored.map(({ id }) => id))].map((id) => listed(store, id)));
  return all
    .flatMap((one) => (one && maySee(actor, one) ? one : []))
    .sort((one, other) => one.name.localeCompare(other.name));
}

/** By its id or its name. One that the actor may not see does not exist. */
export async function workflowNamed(store: Store, actor: Actor, written: string): Promise<Listed> {
  const exact = /^[a-z0-9-]{1,60}$/.test(written) ? await listed(store, written) : undefined;
  if (exact && maySee(actor, exact)) return exact;
  const named = (await listWorkflows(store, actor)).filter(
    ({ name }) => name.toLowerCase() === written.trim().toLowerCase(),
  );
  if (named[0] && named.length === 1) return named[0];
  throw new ProblemError({
    place: written,
    cause: named[0] ? "Several workflows have this name." : "No workflow has this id or name.",
    fix: "Give an id from paperline workflows list, with the same --dir or --project.",
    inConsole: { fix: "Choose it under Workflows." },
  });
}

/** Newest first. One workflow's history includes what was done to all of them. */
export async function readHistory(
  store: Store,
  actor: Actor,
  { workflow, limit }: { workflow?: string | undefined; limit: number },
): Promise<Change[]> {
  if (workflow === undefined && actor.isAdmin) return store.query("changes", { limit });
  const seen =
    workflow === undefined
      ? await listWorkflows(store, actor)
      : [await workflowNamed(store, actor, workflow)];
  const pages = await Promise.all(
    [ALL_WORKFLOWS, ...seen.map(({ id }) => id)].map((workflowId) =>
      store.query("changesOf", { where: { workflowId }, limit }),
    ),
  );
  return pages
    .flat()
    .sort((one, other) => other.place - one.place)
    .slice(0, limit);
}

export function addressFrom(written: string): string {
  const address = written.trim().toLowerCase();
  if (isAddress(address)) return address;
  throw new ProblemError({
    place: "",
    cause: `"${written}" is no email address.`,
    fix: "Give the address alone, such as office@example.org.",
  });
}
