import { errorOf } from "./errors.ts";
import { type KnownError, knownError } from "./known-errors.ts";
import { apiOf, type Media, Reply } from "./route.ts";

export interface Call {
  method: string;
  account?: string;
  /** 0 until it is answered, and for ever if the connection is dropped. */
  status: number;
  at: number;
  params: Record<string, any>;
  body: any;
  /** Set where the test made it fail. */
  fault?: Moment;
}

export type Match = string | RegExp | ((call: Call) => boolean);
export type Moment = "before" | "after";
export type Failure =
  | number
  | "drop"
  | "hang"
  | KnownError
  | { status: number; body?: unknown; headers?: Record<string, string> };

type Counts = { skip?: number; times?: number };
type How = { when?: Moment; with?: Failure };
type Action = (call: Call) => unknown;

export function matches(match: Match, call: Call) {
  if (typeof match === "function") return match(call);
  return typeof match === "string" ? `${call.method}.`.startsWith(`${match}.`) : match.test(call.method);
}

function counted(match: Match, { skip = 0, times = 1 }: Counts) {
  let seen = 0;
  return (call: Call) => matches(match, call) && ++seen > skip && seen <= skip + times;
}

/** The same for a call and its retry, though a rebuilt upload, mail or assertion has other bytes. */
function identityOf({ method, account, params, body }: Call, media?: Media) {
  if (/^(oauth|iamcredentials)\./.test(method)) return JSON.stringify([method, account, body.grant_type]);
  const raw = body.raw ?? body.message?.raw;
  const mail = apiOf(method) === "gmail" && (raw ? Buffer.from(raw, "base64url") : media?.content);
  const content = mail ? mail.toString("latin1", 0, 20_000).match(/^(to|cc|bcc|subject):.*/gim) : body;
  return JSON.stringify([method, account, { ...params, upload_id: undefined }, content]);
}

function outcomeOf(failure: Failure, call: Call) {
  if (failure === "drop" || failure === "hang") return failure;
  if (typeof failure === "string") return knownError(failure);
  if (typeof failure === "object") return new Reply(failure.status, failure.body, failure.headers);
  const reasons: Record<number, string> = { 401: "authError", 404: "notFound", 429: "rateLimitExceeded" };
  const reason = failure >= 500 ? "backendError" : (reasons[failure] ?? "forbidden");
  return errorOf(apiOf(call.method), failure, reason, "The service could not complete the request.");
}

export type Faults = ReturnType<typeof createFaults>;

export function createFaults() {
  let faults: { when: Moment; failure: Failure; strikes(call: Call, media?: Media): boolean }[] = [];
  let hooks: { when: Moment; action: Action; strikes(call: Call): boolean }[] = [];
  const hook =
    (when: Moment) =>
    (match: Match, action: Action, counts: Counts = {}) =>
      void hooks.push({ when, action, strikes: counted(match, counts) });

  return {
    controls: {
      before: hook("before"),
      after: hook("after"),
      fail(match: Match, { when = "before", with: failure = 503, ...counts }: How & Counts = {}) {
        faults.push({ when, failure, strikes: counted(match, counts) });
      },
      failEachOnce(options: How & { only?: Match; except?: Match; key?: (call: Call) => string } = {}) {
        const { when = "before", with: failure = 503, only, except, key = identityOf } = options;
        const failed = new Set<string>();
        const strikes = (call: Call, media?: Media) => {
          if ((only && !matches(only, call)) || (except && matches(except, call))) return false;
          const identity = key(call, media);
          return !failed.has(identity) && Boolean(failed.add(identity));
        };
        faults.push({ when, failure, strikes });
      },
      heal() {
        faults = [];
        hooks = [];
      },
    },
    /** Runs the moment's hooks, and gives the failure that is due, if any. */
    async reach(moment: Moment, call: Call, media?: Media) {
      for (const { when, strikes, action } of [...hooks])
        if (when === moment && strikes(call)) await action(call);
      const fault = faults.find(({ when, strikes }) => when === moment && strikes(call, media));
      if (!fault) return undefined;
      call.fault = moment;
      return outcomeOf(fault.failure, call);
    },
  };
}
