import { z } from "zod";
import { stored } from "./stored-document.ts";

const counts = z.strictObject({
  Success: z.number(),
  Skipped: z.number(),
  Error: z.number(),
  Waiting: z.number().optional(),
});

/** How one partition's entries of a UTC day stand. A later day takes its place once no chart shows it. */
const logDay = stored({
  /** Since 1970. */
  dayNumber: z.number(),
  /** By the quarter of an hour in which they were submitted, so that any time zone can make days of them. */
  quarters: z.record(z.string(), counts),
});

/** A source that is failing, under its workflow's id. */
const outage = stored({ since: z.number(), isReported: z.boolean() });

/** What has gone wrong in one workflow: how many more entries have failed, and why its source does. */
const trouble = z.strictObject({
  workflowId: z.string(),
  failed: z.number(),
  /** The last few of those entries. */
  entryIds: z.array(z.string()).optional(),
  sourceFault: z.string().optional(),
});

/** What an owner has yet to be told, under a hash of their address. */
const summary = stored({
  owner: z.string(),
  troubles: z.array(trouble),
  dueAt: z.number().optional(),
  sentAt: z.number().optional(),
  /** The mail on its way. Only the holder of `lease` may send it, and only until `dueAt`. */
  outgoing: z
    .strictObject({
      mailId: z.string(),
      lease: z.string(),
      troubles: z.array(trouble),
      memory: z.record(z.string(), z.string()),
    })
    .optional(),
});

export const LOG_SCHEMAS = { logDays: logDay, outages: outage, digests: summary };

export type Counts = Record<keyof z.output<typeof counts>, number>;
export type Trouble = z.output<typeof trouble>;
export type SummaryMail = z.output<typeof summary>;
