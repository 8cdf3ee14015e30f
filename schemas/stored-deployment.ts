import { z } from "zod";
import { stored } from "./stored-document.ts";
import { storedProblem } from "./stored-problem.ts";

/** A deployment's stand-in for a workflow's file. Its id is the workflow's. Terraform writes these too. */
const definition = stored({
  /** The address of the account that it acts as. */
  owner: z.string(),
  /** YAML or JSON. */
  text: z.string(),
  /** The templates and attachments that it names by path, and their hashes in the blobs. */
  files: z.array(z.strictObject({ path: z.string(), digest: z.string() })),
  managedBy: z.enum(["command", "terraform"]),
});

/** How a definition's source is followed, under the definition's id. */
const intake = stored({
  /** Of the definition that the next four were read from. */
  digest: z.string(),
  owner: z.string(),
  /** Absent for a file of rows, and for a definition that cannot be read. */
  kind: z.enum(["forms", "sheets"]).optional(),
  sourceId: z.string().optional(),
  isEnabled: z.boolean(),
  /** When it was first enabled on this source. Responses from before then need a backfill. */
  since: z.number().optional(),
  /** When the sweep next asks for a poll. */
  dueAt: z.number().optional(),
  /** Set from when rows are saved in the console until they have been taken in. */
  owedRows: z.strictObject({ acceptsChanges: z.boolean(), asNew: z.boolean().optional() }).optional(),
  polledAt: z.number().optional(),
  /** When it last brought something, or was defined. */
  busyAt: z.number(),
  /** The names that the workflow uses, by which a sheet's header is found. */
  knownFields: z.array(z.string()).optional(),
  /** Why the last poll took nothing in. */
  problems: z.array(storedProblem),
  warnings: z.array(storedProblem),
  /** Google's notifications: when they are next seen to, and why they do not come although they should. */
  watch: z
    .strictObject({
      dueAt: z.number(),
      isOn: z.boolean(),
      /** Whether one has come. Google may accept a watch and never use it. */
      hasNotified: z.boolean().optional(),
      problem: storedProblem.optional(),
    })
    .optional(),
});

/** `settings`, which Terraform writes, has the `variables`. `sweep` has the time of the last one. */
const deployment = stored({
  variables: z.record(z.string(), z.string()).optional(),
  at: z.number().optional(),
});

export const DEPLOYMENT_SCHEMAS = { definitions: definition, intakes: intake, deployments: deployment };

export type Definition = z.output<typeof definition>;
export type Intake = z.output<typeof intake>;
