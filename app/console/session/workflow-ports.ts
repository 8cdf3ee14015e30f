import type { Problem } from "../../../schemas/problem.ts";
import type { Version } from "../../../schemas/stored.ts";
import type { Actor } from "../../core/access.ts";
import type { DriveBrowser } from "../../core/ports/drive-browser.ts";
import type { NativePorts } from "../../core/ports/editors.ts";
import type { Neighbours } from "../../core/ports/files.ts";
import type { Mail } from "../../core/ports/mailer.ts";
import type { Converters } from "../../documents/converters.ts";
import type { Transferred, Transferring } from "../../operations/transfer.ts";
import type { AccountPorts } from "../../workflows/account.ts";
import type { ExaminedWorkflow } from "../../workflows/examine.ts";
import type { Registration } from "../../workflows/register.ts";

/** What trying a workflow out takes, as one account. */
export interface ConsoleAccount extends Omit<AccountPorts, "removeStrays">, NativePorts, Converters {
  /** Sends a test to its one recipient. Gives the address that it went to, or nothing if it was only saved. */
  send(version: Version, mail: Mail): Promise<string | undefined>;
  /** Throws `ProblemError` if there is no way to sign in. */
  drive(): Promise<DriveBrowser>;
  tabsOf(spreadsheetId: string): Promise<string[]>;
}

/** `path` is how the workflow's text names the file, and may be changed in both. `ref` stands for its content. */
export interface DraftFile {
  path: string;
  ref: string;
}

/** A workflow as it is saved. A file's `ref` is its hash. */
export interface SavedWorkflow {
  text: string;
  files: DraftFile[];
  revision: string;
  /** Whether the history is known to say who made this revision. Nobody logs an edit of a file. */
  isLogged: boolean;
  read(file: DraftFile): Promise<Uint8Array | undefined>;
}

export interface Saving {
  id: string;
  actor: Actor;
  text: string;
  files: ReadonlyMap<string, Uint8Array>;
  /** The one that it replaces. Absent for a new workflow, which the actor then owns. */
  revision: string | undefined;
  acceptsChanges: boolean;
  asNew?: boolean | undefined;
}

/** A workflow that is saved, switched on and checked. */
export interface Start extends ExaminedWorkflow {
  id: string;
  /** Set if it has just been saved. */
  revision?: string;
  backfill?: boolean;
  acceptsChanges?: boolean;
  asNew?: boolean | undefined;
}

/** Where workflows are kept: in files, or as definitions. It authorises nothing. */
export interface WorkflowRepository {
  /** Undefined if it has been removed. */
  get(id: string): Promise<SavedWorkflow | undefined>;
  /** The same text, for less work. */
  textOf(id: string): Promise<string | undefined>;
  /** Where its file lies or would, and what its paths reach besides a draft's own files. */
  home(id: string): Promise<{ file: string; neighbours: Neighbours }>;
  /**
   * Logs the change and gives the new revision, or writes nothing if the old one is not the latest. One that is
   * switched on runs even if `start` never follows.
   */
  put(saving: Saving): Promise<string | undefined>;
  start(start: Start): Promise<void>;
  /** Whether its saved rows may have yet to be taken in. */
  hasPendingImport(id: string): Promise<boolean>;
  stillExists: Registration["stillExists"];
  problemsOf(id: string): Promise<Problem[]>;
}

export interface WorkflowPorts {
  repository: WorkflowRepository;
  /** Whether everybody's mail goes through one server, under one login. */
  sharesMailServer: boolean;
  accountOf(account: string): ConsoleAccount;
  transfer(actor: Actor, asked: Transferring): Promise<Transferred>;
  /** Gives a workflow its turn soon. */
  wake(id: string): Promise<void>;
}
