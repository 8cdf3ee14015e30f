import { LABELS, type SettingKey, type SettingPath } from "./settings.ts";

/** Each part is a sentence or, for `place`, a noun phrase. */
export interface Words {
  /** From the outside in: `ticket.docx, header, paragraph 2`. */
  place: string;
  cause: string;
  fix: string;
}

/** What the console says in place of the parts that speak of keys, flags, commands or codes. */
export interface ConsoleWords extends Partial<Words> {
  /** Where it is mended, if not in the problem's own setting. */
  leadsTo?: SettingKey | "account";
}

/** A user's mistake, in the words of the command line, the library and the API. */
export interface Problem extends Words {
  /** The workflow's setting that it is about. The console names it by its label, before the place. */
  setting?: SettingPath;
  /** What that setting says. */
  value?: string;
  /** The record's fields that were being read. The log keeps no answers, so the console looks theirs up. */
  fields?: string[];
  inConsole?: ConsoleWords;
}

/** A problem whose place only the caller knows. */
export type Fault = Omit<Problem, "place">;

/** A fix in both of its wordings. */
export type Advice = Pick<Problem, "fix" | "inConsole">;

/** Where a problem is. Text alone is for a place that is no setting, and reads the same everywhere. */
export type Place = string | Location | Locator;
export type Location = Omit<Problem, "cause" | "fix">;

/** For a place whose setting depends on what lies within it. */
type Locator = <Inner extends Partial<Location>>(inner: Inner) => Inner & Location;

/** A setting's label, for a sentence of `inConsole`. */
export const label = (key: SettingKey): string => `“${LABELS[key]}”`;

/** For `inConsole`: a fix that names an input, and leads there. */
export const fixAt = (key: SettingKey, fix: (label: string) => string): ConsoleWords => ({
  fix: fix(label(key)),
  leadsTo: key,
});

/** For `inConsole`, where only someone with a terminal can mend it. */
export const ASK_ADMIN: ConsoleWords = { fix: "Ask whoever set Paperline up to put this right." };

export const describeProblem = ({ place, cause, fix }: Words): string =>
  `${place ? `${place}: ` : ""}${cause} ${fix}`;

/** A failure that repeating the work cannot cure. It is shown without a stack trace. */
export class ProblemError extends Error {
  override readonly name: string = "ProblemError";
  readonly problems: readonly Problem[];

  constructor(problems: Problem | readonly Problem[], options?: ErrorOptions) {
    const list = [problems].flat();
    super(list.map(describeProblem).join("\n"), options);
    this.problems = list;
  }
}

/** A problem whose place only the caller knows. */
export const mistake = (cause: string, fix: string, inConsole?: ConsoleWords): ProblemError =>
  new ProblemError({ place: "", cause, fix, ...(inConsole && { inConsole }) });

const joined = (outer: string, inner = ""): string => [outer, inner].filter(Boolean).join(", ");

/** The same problem, seen from one level further out. */
export function within<Inner extends Partial<Location>>(outer: Place, inner: Inner): Inner & Location {
  if (typeof outer === "function") return outer(inner);
  const around: Location = typeof outer === "string" ? { place: outer } : outer;
  const whole = { ...(!inner.setting && around), ...inner, place: joined(around.place, inner.place) };
  if (!around.inConsole && !inner.inConsole) return whole;
  const place = joined(around.inConsole?.place ?? around.place, inner.inConsole?.place ?? inner.place);
  return { ...whole, inConsole: { ...inner.inConsole, place } };
}

/** Only a fault's words are taken, whatever else it holds. */
export const faultAt = (place: Place, { cause, fix, inConsole }: Fault): Problem =>
  within(place, { cause, fix, ...(inConsole && { inConsole }) });

/** Changes a part in both of its wordings, as when one problem is told within another. */
export function reworded<One extends Fault>(
  fault: One,
  part: "cause" | "fix",
  change: (text: string) => string,
): One {
  const own = fault.inConsole?.[part];
  const inConsole = own !== undefined && { inConsole: { ...fault.inConsole, [part]: change(own) } };
  return { ...fault, [part]: change(fault[part]), ...inConsole };
}

export const followedBy = <One extends Fault>(fault: One, sentence: string): One =>
  reworded(fault, "fix", (fix) => `${fix} ${sentence}`.trim());

/** For storing. */
export const clipped = (problem: Problem, clip: (text: string) => string): Problem => ({
  ...reworded(reworded(problem, "cause", clip), "fix", clip),
  place: clip(problem.place),
});

/** For a `catch` block: the error with its problems placed within `outer`. Other errors stay as they are. */
export const placed = (outer: Place, error: unknown): unknown =>
  error instanceof ProblemError
    ? new ProblemError(
        error.problems.map((problem) => within(outer, problem)),
        { cause: error.cause },
      )
    : error;

export const distinctProblems = <One extends Problem>(problems: readonly One[]): One[] => [
  ...new Map(problems.map((problem) => [describeProblem(problem), problem])).values(),
];
