import type { Values } from "../../engine/language/fill.ts";
import type { Value } from "../../schemas/value.ts";

/** `client.Pin` may be a field of that name, or a column of a lookup. */
export function textOf({ fields }: Values, name: string): string | undefined {
  const [first = "", ...rest] = name.split(".");
  const inner = (value: Value | undefined): Value | undefined => value?.fields?.get(rest.join("."));
  const whole = fields.get(name) ?? inner(fields.get(first)) ?? inner(fields.get(first)?.items?.[0]);
  return whole?.text;
}
