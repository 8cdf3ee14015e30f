import { z } from "zod";
import type { ConsoleWords, Problem } from "./problem.ts";

export const storedProblem: z.ZodType<Problem> = z.strictObject({
  place: z.string(),
  cause: z.string(),
  fix: z.string(),
  setting: z.array(z.union([z.string(), z.number()])).optional(),
  value: z.string().optional(),
  fields: z.array(z.string()).optional(),
  inConsole: z
    .strictObject({
      place: z.string().optional(),
      cause: z.string().optional(),
      fix: z.string().optional(),
      // A key that a later release has dropped only leads nowhere.
      leadsTo: (z.string() as z.ZodType<NonNullable<ConsoleWords["leadsTo"]>>).optional(),
    })
    .optional(),
});

/** Beside a stored `message`, where the console would say it otherwise. */
export const storedProblems = z.array(storedProblem).optional();
