import { z } from "zod";
import { ATTENTION_OPERATIONS } from "./attention/index.ts";
import { AUTOCRAT_OPERATIONS } from "./autocrat.ts";
import { LIBRARY_OPERATIONS } from "./library/index.ts";
import { LOG_OPERATIONS } from "./log/index.ts";
import { type Operation, operation } from "./session/operation.ts";
import { WORKFLOW_OPERATIONS } from "./workflows/index.ts";

/** Everything that the browser can ask. It takes its types from here. */
export const OPERATIONS = {
  whoAmI: operation(z.object({}), async ({ actor, ports }) => ({ ...actor, runtime: ports.runtime })),
  ...WORKFLOW_OPERATIONS,
  ...LOG_OPERATIONS,
  ...ATTENTION_OPERATIONS,
  ...LIBRARY_OPERATIONS,
  ...AUTOCRAT_OPERATIONS,
} satisfies Record<string, Operation>;

export type Operations = typeof OPERATIONS;
