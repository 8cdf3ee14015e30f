import { randomBytes } from "node:crypto";
import { ProblemError } from "../../../schemas/problem.ts";
import { idOf } from "../../core/hash.ts";
import type { Neighbours } from "../../core/ports/files.ts";
import { idFromTitle } from "../../definitions/identity.ts";
import type { Source } from "../../intake/source.ts";
import { openSource } from "../../workflows/examine.ts";
import type { LoadedWorkflow } from "../../workflows/load.ts";
import { type Outline, outlineOf } from "../../workflows/outline.ts";
import { type WorkflowFile, workflowIn } from "../../workflows/read.ts";
import type { Listed } from "../../workflows/roster.ts";
import type { Session } from "../session/operation.ts";
import type { ConsoleAccount, SavedWorkflow } from "../session/workflow-ports.ts";
import type { Draft } from "./contract.ts";
import { contentOf } from "./uploads.ts";
import { visibleWorkflow } from "./visible.ts";

/** What messages call a draft's text. */
const DRAFT_NAME = "workflow";

/** A draft that the actor may work on. */
export interface OpenDraft {
  session: Session;
  /** The one that it has, or would get. */
  id: string;
  owner: string;
  /** Absent for a new one. */
  listed: Listed | undefined;
  kept: SavedWorkflow | undefined;
  text: string;
  /** Those that the text names. */
  files: Draft["files"];
  outline: Outline;
  file: string;
  neighbours: Neighbours;
}

type Content = Pick<OpenDraft, "text" | "files" | "outline">;

const idWith = (suffix: string, name = "workflow"): string =>
  `${idFromTitle(name).slice(0, 40).replace(/-$/, "")}-${suffix}`;

/** The same for the same request, so that a first save which is sent twice can be known. */
export const likelyId = ({ actor }: Session, { text, files, outline }: Content): string =>
  idWith(idOf(actor.address, text, files).slice(0, 8), outline.name);

/** Never that of another, a removed or a future Terraform workflow, whose log it would inherit. */
async function newId(session: Session, content: Content): Promise<string> {
  const { store } = session.ports;
  const id = likelyId(session, content);
  const isTaken = (await store.get("workflows", id)) ?? (await store.get("intakes", id));
  return isTaken ? idWith(randomBytes(4).toString("hex"), content.outline.name) : id;
}

export async function openDraft(
  session: Session,
  { id: given, text, files: offered }: Draft,
): Promise<OpenDraft> {
  const { repository } = session.ports.workflows;
  const listed = given === undefined ? undefined : await visibleWorkflow(session, given);
  const outline = outlineOf(text);
  const named = new Set(outline.references.filter(({ isFile }) => isFile).map(({ written }) => written));
  const files = offered.filter(({ path }) => named.has(path));
  const id = listed?.id ?? (await newId(session, { text, files, outline }));
  const kept = listed && (await repository.get(id));
  const { neighbours: around, ...home } = await repository.home(id);
  const own = (path: string) => files.find((file) => file.path === path);
  const neighbours: Neighbours = {
    storedPath: around.storedPath,
    has: (path) => !!own(path) || around.has(path),
    read(path) {
      const file = own(path);
      return file ? contentOf(session, kept, file) : around.read(path);
    },
  };
  const owner = listed?.owner ?? session.actor.address;
  return { ...home, session, id, owner, listed, kept, text, files, outline, neighbours };
}

/** Afresh each time, since loading and checking fill its settings in. */
export const workflowOfDraft = ({ text, file, neighbours }: OpenDraft): WorkflowFile =>
  workflowIn(Buffer.from(text), file, neighbours, DRAFT_NAME);

/** The draft with nothing but its source, whatever is wrong with the rest. */
export function sourceAlone(draft: OpenDraft): WorkflowFile {
  const { isEnabled, values } = draft.outline;
  const { source, locale, timeZone } = values;
  const text = JSON.stringify({ source, locale, timeZone, documents: [{ template: "." }] });
  const workflow = workflowOfDraft(isEnabled === undefined ? draft : { ...draft, text });
  workflow.settings.documents = [];
  return workflow;
}

export interface OpenSource {
  loaded: LoadedWorkflow;
  source: Source;
}

export async function openSourceOf(
  { session, listed }: OpenDraft,
  account: ConsoleAccount,
  loaded: LoadedWorkflow,
): Promise<OpenSource> {
  const source = await openSource(
    account,
    loaded,
    async () => listed && { store: session.ports.store, workflowId: listed.id },
  );
  if (source) return { loaded, source };
  throw new ProblemError({
    ...loaded.placeOf("source"),
    cause: "It has no source yet.",
    fix: "Choose a form or a sheet, or upload rows.",
  });
}

/** With the templates if they can be read, since their tags help to find a table's header and tab. */
export async function openSourceAnyhow(draft: OpenDraft, account: ConsoleAccount): Promise<OpenSource> {
  const whole = async () => account.load(workflowOfDraft(draft));
  const loaded = await whole().catch((error) =>
    error instanceof ProblemError ? account.load(sourceAlone(draft)) : Promise.reject(error),
  );
  return openSourceOf(draft, account, loaded);
}
