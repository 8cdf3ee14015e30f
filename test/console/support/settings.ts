import { z } from "zod";
import { workflowSchema } from "../../../app/workflows/schema.ts";

/** Each has one input, whatever it holds. */
const WHOLE = /\.(?:when|attach|field|margin|gap|fields)$/;

function leavesOf(schema, key = ""): string[] {
  const under = (name: string, part): string[] => leavesOf(part, key ? `${key}.${name}` : name);
  if (WHOLE.test(key)) return [key];
  if (schema.properties)
    return Object.entries(schema.properties).flatMap(([name, part]) => under(name, part));
  if (schema.items?.properties) return under("*", schema.items);
  return schema.propertyNames ? under("*", schema.additionalProperties) : [key];
}

/** Every key of a workflow that holds a value, such as `emails.*.to`. */
export const SETTING_KEYS = leavesOf(z.toJSONSchema(workflowSchema, { unrepresentable: "any" }));
