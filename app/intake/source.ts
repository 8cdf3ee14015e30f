import type { z } from "zod";
import type { Column } from "../../engine/rows/index.ts";
import { distinctProblems, type Place, type Problem, ProblemError } from "../../schemas/problem.ts";
import type { Shape } from "../../schemas/shape.ts";
import type { Entry, Marker, StoredWorkflow, Version } from "../../schemas/stored.ts";
import type { Culture, Fields } from "../../schemas/value.ts";
import type { Workflow } from "../../schemas/workflow.ts";
import type { Uses } from "../binding/uses.ts";
import type { PlaceOf } from "../core/key-paths.ts";
import type { GivenRows, Neighbours } from "../core/ports/files.ts";
import type { FormsPort } from "../core/ports/forms.ts";
import type { SheetsPort } from "../core/ports/sheets.ts";
import type { Reader, Store } from "../core/ports/store.ts";
import type { Reference } from "../core/references.ts";
import { Report } from "../core/report.ts";
import type { GoogleNeeds } from "../core/scopes.ts";
import type { IntakePorts, StorePorts } from "../entries/ports.ts";
import type { Judgement } from "./judge.ts";

/** What a check needs to know of a source. */
export interface Description {
  /** For `_formTitle`, and to name the source in messages. */
  title: string;
  /** Every field of the records that `poll` takes in. */
  shape: Shape;
  /** From a title that a field once had, and no field has now, to the name that it has now. */
  formerTitles: Readonly<Record<string, string>>;
  /** Fields that have been deleted. They stay in `shape`, empty, and a workflow that uses one is held. */
  lostFields: readonly string[];
  timestampField?: string | undefined;
  emailField?: string | undefined;
  /** Those that hold email addresses, of which a person may choose the respondent's. */
  addressFields?: readonly string[] | undefined;
  /** The source's own, for a workflow that sets none. */
  locale?: string | undefined;
  timeZone?: string | undefined;
  /** The fields whose dates or numbers read two ways. */
  ambiguous: readonly Column[];
  holdsDates?(field: string): boolean;
  /** What the source writes to, such as a status column. No two workflows may have the same. */
  claims?: readonly { key: string; what: string }[];
  warnings: readonly Problem[];
  /** Set for a file, whose title is only its name. */
  file?: { folder: string; hasKey: boolean };
}

export interface Polled {
  /** Records that it saw, and whose work was finished before. */
  unchanged: number;
  /** Those of them that ended in `Error`. */
  failedBefore: number;
  /** Records from before the workflow, which were left for want of `backfill`. */
  earlier: number;
  /** Set when its fields have changed since it was opened, so that records were left. Open it and poll again. */
  isOutdated?: boolean;
  /** Set when records that asked to run may have been left to the next poll. */
  isIncomplete?: boolean;
}

export const NOTHING_POLLED: Polled = { unchanged: 0, failedBefore: 0, earlier: 0 };

export interface PollOptions {
  backfill: boolean;

  /** Told how many earlier records a backfill takes, before it takes any. */
  onBackfill(count: number): void;
  /** When the workflow was meant to start, if its first poll may have come later. */
  since?: number | undefined;
  /** Set where nobody is told of the records that were taken in before. Counting them takes a read for each. */
  skipsCounts?: boolean | undefined;
  /** Nothing may be written to Google: the store is a throwaway copy. */
  isDryRun: boolean;
  warn(warning: Problem): void;
}

/** A source, as it was when it was opened. */
export interface Source {
  description: Description;
  /**
   * Comes before a poll, and before anything is stored. Throws to refuse what has come, and gives what to keep
   * on the workflow.
   */
  accept?(
    store: Store,
    before: StoredWorkflow | undefined,
    options: { asNew: boolean | undefined; confirm?: Confirm | undefined; now: number; uses: Uses },
  ): Promise<Partial<StoredWorkflow>>;
  /** Whether it holds records that have not been taken in. Only a source that would lose them needs to tell. */
  hasNew?(store: Reader, workflowId: string): Promise<boolean>;
  /** Takes in what is new. Doing it again, or twice at once, adds nothing. `known.version` has this shape. */
  poll(ports: IntakePorts, known: Registered, options: PollOptions): Promise<Polled>;
  /** Its records as they are now, whether or not they have run. Only reads. */
  samples(culture: Culture): Promise<Sample[]>;
  /** Takes in those of these failed records whose rows have been corrected, where that takes asking. */
  reread?(ports: IntakePorts, known: Registered, failed: readonly Entry[]): Promise<void>;
  /** Brings the statuses and links that the source shows into line with the store. */
  report?(ports: StorePorts, known: Registered): Promise<void>;
}

/** What a source may consult when it is opened. Opening only reads, in Google and in the store. */
export interface SourceContext {
  /** Absent for a workflow that has never run. */
  stored: { store: Reader; workflowId: string } | undefined;
  /** The names that the workflow uses. */
  knownFields: readonly string[];
}

export interface Registered {
  workflow: StoredWorkflow;
  version: Version;
}

export const MAX_SAMPLES = 5000;

/** A record to try a workflow on. */
export interface Sample {
  /** Finds it again in a later reading. */
  key: string;
  label: string;
  fields: Fields;
}

/** A place that records come from. Each is a folder of `app/sources`. */
export interface SourceKind {
  /** The key under `source` that chooses it, and says where the records are. */
  name: string;
  /** What it adds to `source`, that key included. */
  keys: z.ZodRawShape;
  /** Set if that key names a file beside the workflow. */
  isFile?: boolean;
  needs?: Partial<GoogleNeeds>;
  access?: Reference["access"];
  /**
   * Set if Paperline follows it: the topic on which a deployment polls it, which is `sheets` for one that has
   * `report`. Without one, records come in only when a person or a schedule says so.
   */
  topic?: "forms" | "sheets";
  /** The defaults of `limits`. */
  limits?(settings: Workflow): Workflow["limits"];
  /** Only reads. Every function loads the list of sources, so this imports the rest of the folder. */
  open(context: OpenContext): Promise<Source>;
  /** Keeps Google's notifications coming while the workflow is enabled. */
  watch?(settings: Workflow, google: SourcePorts, now: number): Promise<Watching>;
  /** How long after a poll or a report the next is worth its cost, going by the work under way. */
  restMs?(store: Store, workflowId: string): Promise<number>;
}

export interface Watching {
  isOn: boolean;
  problem?: Problem | undefined;
  /** When it must be seen to again, if the usual upkeep will not do. */
  dueAt?: number;
}

/** Google, as the workflow's owner. */
export interface SourcePorts {
  forms(): Promise<FormsPort>;
  sheets(): Promise<SheetsPort>;
  /** Where forms are to send their notifications, if anywhere. */
  formsTopic: string | undefined;
  /** Asks Drive to notify of a file's changes, where it can. Gives the time at which that ends. */
  watchFile?: ((fileId: string) => Promise<number>) | undefined;
}

export interface OpenContext extends Pick<SourceContext, "knownFields"> {
  settings: Workflow;
  placeOf: PlaceOf;
  google: SourcePorts;
  neighbours: Neighbours;
  rows?: GivenRows | undefined;
  stored(): Promise<SourceContext["stored"]>;
}

/** For a `catch`: blames a failure on the key that names the source. */
export const blameOn =
  (place: Place) =>
  (error: unknown): never => {
    const report = new Report();
    report.caught(place, error);
    throw new ProblemError(distinctProblems(report.problems));
  };

/** A record, or a revision of one, as a source found it. */
export interface Arrival {
  markerId: string;
  /** What the source saw stored about it. If that has changed since, another intake got there first. */
  marker: Marker | undefined;
  /** The record that it may be a revision of, where that has another marker. */
  earlier?: Marker | undefined;
  /** Of its values. */
  digest: string;
  responseId: string;
  fields: Fields;
  origin: string;
  submittedAt: number | undefined;
  batch?: string | undefined;
  /** Why it cannot run. */
  problem?: Omit<Problem, "place"> | undefined;
  /** Set if a person has asked for it to run, as against its only having been found changed. */
  isAsked?: boolean;
  /** A field that every edit changes. */
  incidental?: string | undefined;
  /** Why its source cannot tell whether it is a correction or a new record. */
  doubt?: string | undefined;
  /** Of a group: the rows that came late, which would be that new record. */
  late?: (NonNullable<Marker["late"]> & { fields: Fields }) | undefined;
  /** Set if its source has needed to know. */
  judgement?: Judgement;
}

/** Asks a person, and throws if the answer is no. */
export type Confirm = (doubt: Problem, question: string) => Promise<void>;

/** For records that run with nobody having seen them. They leave room for a teacher's class, and for a family in Cc. */
export const LIMITS_FOR_STRANGERS = { perRespondent: 50, recipients: 5 } as const;
