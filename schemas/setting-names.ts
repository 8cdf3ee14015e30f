import { LABELS, type SettingKey, type SettingPath } from "./settings.ts";

type Path = Readonly<SettingPath>;
type Title = (key: string | number) => string;

const numbered =
  (noun: string): Title =>
  (key) =>
    `${noun} ${Number(key) + 1}`;
const named =
  (noun: string): Title =>
  (key) =>
    `${noun} “${key}”`;

/** For what a workflow has several of. */
const TITLES: Record<string, Title> = {
  "documents.*": numbered("Document"),
  "documents.*.place.*": numbered("Box"),
  "documents.*.fields.*": named("Field"),
  "emails.*": numbered("Email"),
  "mappings.*": named("Tag"),
  "lookups.*": named("Lookup"),
  "computed.*": named("Calculated value"),
};

function matches(pattern: string, path: Path): boolean {
  const keys = pattern.split(".");
  return keys.length === path.length && keys.every((key, index) => key === "*" || key === path[index]);
}

const lookUp = <T>(table: Readonly<Record<string, T>>, path: Path): T | undefined =>
  Object.entries(table).find(([pattern]) => matches(pattern, path))?.[1];

/** `["emails", 0]` is "Email 1". */
export const titleOf = (path: Path): string | undefined => lookUp(TITLES, path)?.(path.at(-1) ?? "");

/** The label of the input that holds `path`. */
export const labelOf = (path: Path): string =>
  lookUp<string>(LABELS, path) ?? titleOf(path) ?? (path.length > 0 ? labelOf(path.slice(0, -1)) : "");

/** `["documents", 0, "fileName"]` is "Document 1, File name". */
export function nameOfSetting(path: Path): string {
  const titles = path.flatMap((_, index) => titleOf(path.slice(0, index + 1)) ?? []);
  return [...new Set([...titles, labelOf(path)])].join(", ");
}

/** The path of `key` in the same document, email or lookup as `near`, or else in the first. */
export const pathOf = (key: SettingKey, near: Path = []): SettingPath =>
  key
    .split(".")
    .map((part, index) => (part !== "*" ? part : key.startsWith(`${near[0]}.`) ? (near[index] ?? 0) : 0));
