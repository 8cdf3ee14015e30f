import { RetryableFailure, WaitFailure } from "../../../app/core/failures.ts";
import type { Clock } from "../../../app/core/ports/clock.ts";
import { LOG_EVENTS, type LogEvent, type Variable } from "../../../schemas/deployment.ts";
import { ASK_ADMIN } from "../../../schemas/problem.ts";
import { systemClock } from "../../local/system-clock.ts";
import { type Environment, setting } from "../../workspace/auth/environment.ts";
import { googleWords } from "./google-words.ts";

/** Ids, counts, and Paperline's or Google's own words. Never an entry's message, which may quote an answer. */
export type LogFields = Record<string, string | number | boolean | undefined>;

const noUsage = () => ({ reads: 0, writes: 0, deletes: 0, retries: 0, published: 0 });
type Usage = ReturnType<typeof noUsage>;

/** One process of a deployment: its variables, its log, and what it has been billed for. */
export class Instance {
  readonly env: Environment;
  readonly clock: Clock;
  readonly #write: (line: string) => void;
  #usage = noUsage();

  constructor(
    env: Environment = process.env,
    clock = systemClock,
    write = (line: string): void => void process.stdout.write(line),
  ) {
    this.env = env;
    this.clock = clock;
    this.#write = write;
  }

  get projectId(): string {
    return this.required("PAPERLINE_PROJECT");
  }

  optional(name: Variable): string | undefined {
    return setting(this.env, name);
  }

  required(name: Variable): string {
    const value = this.optional(name);
    if (value) return value;
    throw new WaitFailure(
      {
        cause: `The deployment lacks ${name}.`,
        fix: "Run terraform apply.",
        inConsole: { ...ASK_ADMIN, cause: "The deployment lacks a setting." },
      },
      { waitMs: 10 * 60_000 },
    );
  }

  /** One line of JSON, as Cloud Logging reads it. */
  readonly log = (event: LogEvent, fields: LogFields = {}): void => {
    const message = [event, fields.status, fields.generationId ?? fields.workflowId]
      .filter(Boolean)
      .join(" ");
    this.#write(`${JSON.stringify({ severity: LOG_EVENTS[event], message, event, ...fields })}\n`);
  };

  /** For a request that failed and will come again. Gives its status. */
  logFailure(error: unknown, fields: LogFields = {}): number {
    const isPassing = error instanceof RetryableFailure || error instanceof WaitFailure;
    if (isPassing)
      this.log("handling_postponed", { ...fields, reason: error.message, google: googleWords(error) });
    else this.logUnexpected(error, fields);
    return isPassing ? 503 : 500;
  }

  /** Says where it was thrown, and what Google said. Any other message may quote an answer. */
  logUnexpected(error: unknown, fields: LogFields): void {
    const {
      name = typeof error,
      message = "",
      stack = "",
      code,
    } = error instanceof Error ? (error as NodeJS.ErrnoException) : {};
    const frames = stack.slice(stack.indexOf(message) + message.length).match(/^ +at .*$/gm) ?? [];
    this.log("unexpected_error", {
      ...fields,
      error: name,
      code,
      google: googleWords(error),
      stack: frames.join("\n"),
    });
  }

  readonly count = (used: Partial<Usage>): void => {
    for (const [key, amount] of Object.entries(used)) this.#usage[key as keyof Usage] += amount;
  };

  /** Since the last call. */
  takeUsage(): Usage {
    const usage = this.#usage;
    this.#usage = noUsage();
    return usage;
  }
}
