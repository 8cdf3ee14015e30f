import { describeInConsole } from "../../schemas/console-words.ts";
import { type Problem, ProblemError } from "../../schemas/problem.ts";
import { problemsOf, WaitFailure } from "../core/failures.ts";
import type { StorePorts } from "../entries/ports.ts";
import { NOTHING_POLLED, type Registered, type Source } from "../intake/source.ts";
import { sourceKindOf } from "../sources/index.ts";

const REPORT_INTERVAL_MS = 20_000;

/** Turns a source's failures into warnings, since what was taken in before must still run. */
export class TolerantSource {
  hasFailed = false;
  readonly #source: Source;
  readonly #ports: StorePorts;
  readonly #warn: (warning: Problem) => void;
  #reporting: Promise<unknown> = Promise.resolve();
  #nextReportAt = 0;

  constructor(source: Source, ports: StorePorts, warn: (warning: Problem) => void) {
    this.#source = source;
    this.#ports = ports;
    this.#warn = warn;
  }

  async attempt<T>(call: () => Promise<T>): Promise<T | undefined> {
    try {
      return await call();
    } catch (error) {
      if (!(error instanceof WaitFailure || error instanceof ProblemError)) throw error;
      this.hasFailed = true;
      this.#warn({
        place: this.#source.description.title,
        cause: error.message,
        fix: "Nothing is lost, and the next run goes on from here.",
        inConsole: { cause: describeInConsole(problemsOf(error)) },
      });
      return undefined;
    }
  }

  readonly poll: Source["poll"] = async (...asked) =>
    (await this.attempt(() => this.#source.poll(...asked))) ?? { ...NOTHING_POLLED, isIncomplete: true };

  /** After any report that is under way. */
  async report(registered: Registered): Promise<void> {
    this.#nextReportAt = Number.POSITIVE_INFINITY;
    this.#reporting = this.#reporting.then(() =>
      this.attempt(async () => this.#source.report?.(this.#ports, registered)),
    );
    await this.#reporting;
    const { store, clock } = this.#ports;
    const { workflow, version } = registered;
    const restMs = (await sourceKindOf(version.settings).restMs?.(store, workflow.id)) ?? 0;
    this.#nextReportAt = clock.now() + Math.max(REPORT_INTERVAL_MS, restMs);
  }

  /** An unexpected error in it is thrown by the next `report`. */
  reportIfDue(registered: Registered): void {
    if (this.#source.report && this.#ports.clock.now() >= this.#nextReportAt)
      this.report(registered).catch(() => {});
  }
}
