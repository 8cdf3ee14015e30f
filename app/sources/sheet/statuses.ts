import { distance } from "fastest-levenshtein";
import { ProblemError } from "../../../schemas/problem.ts";
import type { Entry } from "../../../schemas/stored.ts";
import type { RowState, Shown } from "../../../schemas/stored-sheets.ts";

export const PROCESSING = "Processing";
export const DONE = "Done";

const OUTCOME = /^(?:Done$|(?:Waiting|Skipped|Error): )/;
const MAX_LENGTH = 500;
const HELD = "Waiting: Another row has the same Paperline id.";
const RESTORING = "Waiting: Rows moved, and this cell is being put back.";

const plain = (text: string): string => text.trim().toLowerCase();

export const runsWhenEmpty = (runWhen: string): boolean => plain(runWhen) === "empty";

export const isOwnStatus = (text: string): boolean => text === PROCESSING || OUTCOME.test(text);

export const isOwn = (shown: Shown | undefined): boolean => shown === "processing" || shown === "outcome";

export function shownBy(text: string, runWhen: string): Shown {
  if (plain(text) === (runsWhenEmpty(runWhen) ? "" : plain(runWhen))) return "ready";
  if (text === PROCESSING) return "processing";
  if (OUTCOME.test(text)) return "outcome";
  return plain(text) === "" ? "blank" : "note";
}

const sorted = (word: string): string => [...word].sort().join("");

/** One letter off, or two swapped. Beside a very short word, such as OK, that is just another word. */
export function isMistyped(text: string, runWhen: string): boolean {
  const [typed, word] = [plain(text), plain(runWhen)];
  if (runsWhenEmpty(runWhen) || word.length < 4 || Math.abs(typed.length - word.length) > 1) return false;
  const slips = distance(typed, word);
  return slips === 1 || (slips === 2 && sorted(typed) === sorted(word));
}

export function refuseOwnStatus(runWhen: string): void {
  if (!/^(?:processing$|done$|(?:waiting|skipped|error): )/.test(plain(runWhen))) return;
  throw new ProblemError({
    place: "",
    cause: `runWhen is "${runWhen}", which Paperline writes itself, so rows would run again and again.`,
    fix: "Choose another word, such as Ready.",
    inConsole: {
      cause: `Paperline writes "${runWhen}" itself, so rows would run again and again.`,
      leadsTo: "source.runWhen",
    },
  });
}

export function statusOf({ status, message, origin }: Entry): string {
  if (status === "Running") return PROCESSING;
  if (status === "Success") return DONE;
  // The row's number may have changed since.
  const reason = message.replace(`${origin}: `, "").replace(/\s+/g, " ").trim() || "See the log.";
  const characters = [...`${status}: ${reason}`];
  return characters.length > MAX_LENGTH
    ? `${characters.slice(0, MAX_LENGTH).join("")}…`
    : characters.join("");
}

export const toRun = (runWhen: string, cell = "this cell"): string =>
  runsWhenEmpty(runWhen) ? `clear ${cell}` : `set ${cell} to ${runWhen.trim()}`;

export const heldStatus = (runWhen: string): string =>
  `${HELD} If this one is a new record, clear its id and ${toRun(runWhen)}.`;

export const isHeldStatus = (text: string): boolean => text.startsWith(HELD);

export const restoringStatus = (mark: string): string => `${RESTORING} (${mark})`;

export const isRestoringStatus = (text: string): boolean => text.startsWith(RESTORING);

export const remarkStatus = (remark: NonNullable<RowState["remark"]>, runWhen: string): string =>
  ({
    copied: `Skipped: This row began as a copy of another, and has not run. To run it, ${toRun(runWhen)}.`,
    overwritten: `Skipped: Rows moved, and this cell was overwritten. The row has not run. To run it, ${toRun(runWhen)}.`,
    autocratFinished: "Skipped: Autocrat has done this row.",
    autocratBegan: `Skipped: Autocrat began this row, and may have sent it. To run it, clear Autocrat's status, and then ${toRun(runWhen)}.`,
  })[remark];
