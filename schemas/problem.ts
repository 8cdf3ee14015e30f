/** A user's mistake, in the user's words. Each part is a sentence or, for `place`, a noun phrase. */
export interface Problem {
  /** From the outside in: `ticket.docx, header, paragraph 2`. */
  place: string;
  cause: string;
  fix: string;
}

export const describeProblem = ({ place, cause, fix }: Problem): string =>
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
export const mistake = (cause: string, fix: string): ProblemError =>
  new ProblemError({ place: "", cause, fix });

/** The same problem, seen from one level further out. */
export const within = (outer: string, problem: Problem): Problem => ({
  ...problem,
  place: [outer, problem.place].filter(Boolean).join(", "),
});

/** For a `catch` block: the error with its problems placed within `outer`. Other errors stay as they are. */
export const placed = (outer: string, error: unknown): unknown =>
  error instanceof ProblemError
    ? new ProblemError(
        error.problems.map((problem) => within(outer, problem)),
        { cause: error.cause },
      )
    : error;

export const distinctProblems = (problems: readonly Problem[]): Problem[] => [
  ...new Map(problems.map((problem) => [describeProblem(problem), problem])).values(),
];
