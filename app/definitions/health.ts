import { clipped, type Problem } from "../../schemas/problem.ts";
import type { Definition, Intake } from "../../schemas/stored-deployment.ts";
import { idOf } from "../core/hash.ts";

const KEPT = { problems: 20, characters: 1000 };

/** Raises an admin's alert. The reason is in the store, since it may quote a form or a sheet. */
export type Alarm = (event: "source_failing" | "watch_dead", workflowId: string) => void;

export const hashOfDefinition = ({ owner, text, files }: Definition): string => idOf(owner, text, files);

/** Where its polls are asked for. Rows that the console failed to take in go to the function that reads tables. */
export const pollTopicOf = ({ kind, owedRows }: Intake): Intake["kind"] => kind ?? (owedRows && "sheets");

/** As many as an intake's document has room for. */
export const keptOf = (problems: readonly Problem[]): Problem[] =>
  problems.slice(0, KEPT.problems).map((one) => clipped(one, (text) => text.slice(0, KEPT.characters)));

/** How long one attempt has to itself. Markers keep two that overlap from taking a row twice. */
export const IMPORT_ATTEMPT_MS = 5 * 60_000;

export const withoutPendingImport = (intake: Intake): Intake => ({
  ...intake,
  owedRows: undefined,
  dueAt: undefined,
  problems: [],
});
