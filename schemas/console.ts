import type { Problem } from "./problem.ts";

/** A page of another site cannot send it without asking first, and the console never agrees. */
export const CONSOLE_HEADER = "X-Paperline-Console";

/** A file travels as base64, and Cloud Run takes requests of up to 32 MB. */
export const CONSOLE_LIMITS = { fileBytes: 20_000_000, requestBytes: 30_000_000 } as const;

/** The body of every answer that is no success. */
export interface Refusal {
  problems: readonly Problem[];
}

/** Saving a workflow copies its files, so only a draft that was never saved needs an upload. */
export const UPLOADS = { folder: "uploads", days: 7 } as const;

/**
 * An action is sent with a random key, and its answer is kept for whoever repeats it with that key.
 * `repeatHeader` marks such an answer.
 */
export const ACTIONS = {
  keyHeader: "Idempotency-Key",
  repeatHeader: "Idempotent-Replayed",
  folder: "actions",
  days: 1,
} as const;
