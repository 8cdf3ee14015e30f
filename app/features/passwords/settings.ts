import { z } from "zod";
import { words } from "../../../schemas/workflow.ts";

export const passwordKeys = { password: words.optional(), unlockedCopies: z.boolean().optional() };

declare module "../../../schemas/workflow.ts" {
  interface DocumentSettings extends Parsed<typeof passwordKeys> {}
}
