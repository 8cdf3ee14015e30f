import { safeAddress } from "../../../../engine/language/address.ts";
import { masked, tagsIn } from "./lines.ts";

/** What was typed as a link's address, with its scheme. Nothing, if it leads to no page, mail or call. */
export function addressFor(typed: string): string | undefined {
  const text = typed.trim();
  const tags = tagsIn(text);
  // Its value brings the scheme.
  if (tags[0]?.from === 0) return text;
  const sample = masked(text, tags, "x");
  const address = safeAddress(sample);
  if (!address || tags.length === 0) return address || undefined;
  const scheme = /^(?:https:\/\/|mailto:)/.exec(address)?.[0] ?? "";
  return (sample.startsWith(scheme) ? "" : scheme) + text;
}
