import type { Problem } from "./problem.ts";

/** Each code's status, and when it is given. */
export const API_ERRORS = {
  INVALID_REQUEST_PAYLOAD: [400, "The body is wrong or past a limit, or a picture cannot be had."],
  TEMPLATE_NOT_DEPLOYED: [400, "The key's owner has no template with this id."],
  API_KEY_INVALID: [401, "The key is missing, unknown or revoked."],
  NO_REFRESH_TOKEN: [401, "Drive is to make the PDF, and nobody is signed in to Google."],
  TOKEN_REFRESH_FAILED: [401, "Drive is to make the PDF, and Google refuses the sign-in."],
  QUOTA_EXCEEDED: [402, "The key's documents, or the Free plan's for today, are used up."],
  SUBSCRIPTION_EXPIRED: [402, "The key has expired, or a lapsed plan has met the free limit."],
  NOT_FOUND: [404, "There is no such route, or the download has expired."],
  REQUEST_TIMEOUT: [408, "The request took longer than its key allows."],
  RATE_LIMIT_CONCURRENT_EXCEEDED: [429, "The key has too many requests under way."],
  RATE_LIMIT_PER_MINUTE_EXCEEDED: [429, "The key has made too many requests in the last 60 seconds."],
  INTERNAL_SERVER_ERROR: [500, "Paperline or its converter failed."],
  SERVICE_CAPACITY_EXCEEDED: [503, "The service is full or paused, or its converter is busy."],
} as const;

export type ApiCode = keyof typeof API_ERRORS;

/** A message may quote the names in a body. */
const MAX_MESSAGE_LENGTH = 1900;

/** Their messages may tell an admin what to run. */
const OF_THE_SERVICE: readonly ApiCode[] = [
  "NO_REFRESH_TOKEN",
  "TOKEN_REFRESH_FAILED",
  "INTERNAL_SERVER_ERROR",
  "SERVICE_CAPACITY_EXCEEDED",
];

/** An answer of the API other than success. Its message is for the client, and for the log. */
export class ApiError extends Error {
  override readonly name = "ApiError";
  readonly code: ApiCode;
  /** When it is worth trying again. */
  readonly retryAfterMs: number | undefined;
  /** What the console says in place of the code and the message. */
  readonly inConsole: string;

  /** What it was made from, if a user's mistakes. */
  problems: readonly Problem[] = [];

  constructor(code: ApiCode, message: string, retryAfterMs?: number, inConsole?: string) {
    super(message.slice(0, MAX_MESSAGE_LENGTH));
    this.code = code;
    this.retryAfterMs = retryAfterMs;
    this.inConsole = inConsole ?? (OF_THE_SERVICE.includes(code) ? API_ERRORS[code][1] : this.message);
  }

  get status(): (typeof API_ERRORS)[ApiCode][0] {
    return API_ERRORS[this.code][0];
  }
}

/** `path` leads to a field of the body, such as `data[2].value`. */
export const invalid = (path: string, message: string): ApiError =>
  new ApiError("INVALID_REQUEST_PAYLOAD", `${path}: ${message}`);
