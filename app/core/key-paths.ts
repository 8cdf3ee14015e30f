import type { Location } from "../../schemas/problem.ts";

export type KeyPath = readonly PropertyKey[];

/** Places a problem at a setting, such as `workflow.yaml, line 7, documents[0].fileName`. */
export type PlaceOf = (...path: KeyPath) => Location;

export const keyName = (...path: KeyPath): string =>
  path
    .map((key, index) => (typeof key === "number" ? `[${key}]` : `${index > 0 ? "." : ""}${String(key)}`))
    .join("");

/** For where the workflow's text is not at hand. The console shows the setting's label alone. */
export const atSetting: PlaceOf = (...path) => ({
  place: keyName(...path),
  setting: path.map((key) => (typeof key === "number" ? key : String(key))),
  inConsole: { place: "" },
});

const LONGEST_VALUE = 60;
/** A link, or the id of a file in Drive, tells a person nothing. */
const LINK_OR_ID = /:\/\/|[\w-]{19}/;

/** What a setting says, if a message may show that. */
export function shownValue(values: unknown, path: KeyPath): string | undefined {
  const value = path.reduce((node, key) => Object(node)[key], values);
  if (path.includes("password") || (typeof value !== "string" && typeof value !== "number")) return undefined;
  const text = String(value).trim();
  return text.length > LONGEST_VALUE || LINK_OR_ID.test(text) ? undefined : text;
}
