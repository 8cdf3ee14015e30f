import type { Use } from "../../engine/language/findings.ts";
import type { Analysis, BindOptions, BoundTemplate, CompiledTemplate } from "../../engine/language/index.ts";
import {
  distinctProblems,
  type Fault,
  faultAt,
  followedBy,
  type Place,
  type Problem,
  ProblemError,
  placed,
  within,
} from "../../schemas/problem.ts";
import { WaitFailure } from "./failures.ts";

/** Gathers what is wrong with a workflow, so that a person learns all of it at once. */
export class Report {
  readonly problems: Problem[] = [];
  readonly warnings: Problem[] = [];
  readonly uses: Use[] = [];

  refuse(place: Place, fault: Fault | undefined): void {
    if (fault) this.problems.push(faultAt(place, fault));
  }

  warn(place: Place, fault: Fault): void {
    this.warnings.push(faultAt(place, fault));
  }

  /** Notes a problem, or a reason to wait, instead of throwing it. */
  caught(place: Place, error: unknown): undefined {
    if (error instanceof WaitFailure)
      this.problems.push(
        within(place, followedBy(error.problem, "Nothing was started, and nothing is lost.")),
      );
    else if (error instanceof ProblemError)
      this.problems.push(...error.problems.map((problem) => within(place, problem)));
    else throw error;
    return undefined;
  }

  /** Refuses with the obstacle that `find` gives, or with its failure. */
  async test(place: Place, find: () => Promise<Fault | undefined>): Promise<void> {
    this.refuse(place, await find().catch((error) => this.caught(place, error)));
  }

  note<T extends Analysis>(place: Place, analysis: T): T {
    this.problems.push(...analysis.problems.map((problem) => within(place, problem)));
    this.warnings.push(...analysis.warnings.map((warning) => within(place, warning)));
    this.uses.push(...analysis.uses.map((use) => within(place, use)));
    return analysis;
  }

  /** `place` is for now. `shortPlace` is for a record's failure, by when the file's lines may have moved. */
  bind<Output>(
    [place, shortPlace]: readonly [Place, Place],
    compile: () => CompiledTemplate<Output>,
    options: BindOptions,
  ): BoundTemplate<Output> {
    let bound: BoundTemplate<Output>;
    try {
      bound = this.note(place, compile().bind(options));
    } catch (error) {
      this.caught(place, error);
      const fail = (): never => {
        throw placed(shortPlace, error);
      };
      return { problems: [], warnings: [], uses: [], render: fail, renderNow: fail };
    }
    return {
      ...bound,
      render: (...all) => bound.render(...all).catch((error) => Promise.reject(placed(shortPlace, error))),
      renderNow: (values) => at(shortPlace, () => bound.renderNow(values)),
    };
  }

  throwIfRefused(): void {
    if (this.problems.length > 0) throw new ProblemError(distinctProblems(this.problems));
  }
}

export function at<T>(place: Place, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw placed(place, error);
  }
}
