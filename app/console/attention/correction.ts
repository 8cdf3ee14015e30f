import { googleIdIn } from "../../../schemas/google-links.ts";
import type { Problem } from "../../../schemas/problem.ts";
import type { Entry } from "../../../schemas/stored.ts";
import { isRecord } from "../../../schemas/stored-entry.ts";
import type { Reader } from "../../core/ports/store.ts";
import { addressOfSource, sourceKindOf } from "../../sources/index.ts";
import type { Kind } from "./causes.ts";

const ORIGINS_SHOWN = 4;

/** Where the answers of a cause's records are corrected. */
export interface Correction {
  /** The kind of source. */
  source: string;
  /** Of the first few, such as `autumn.csv, row 6`. */
  origins: string[];
  /** To the sheet, or to the form's responses. */
  link: string | undefined;
}

function linkTo(source: string, address: string): string | undefined {
  const id = source !== "file" && googleIdIn(address);
  if (!id) return undefined;
  if (source === "form") return `https://docs.google.com/forms/d/${id}/edit#responses`;
  const tab = /[#?&]gid=(\d+)/.exec(address)?.[1];
  return `https://docs.google.com/spreadsheets/d/${id}/edit${tab ? `#gid=${tab}` : ""}`;
}

/** Undefined unless the fault is in the records' answers. `problems` are the first entry's. */
export async function correctionOf(
  store: Reader,
  kind: Kind,
  entries: readonly Entry[],
  problems: readonly Problem[],
): Promise<Correction | undefined> {
  const [first] = entries;
  const isOfAnswers =
    kind === "faulty" || (kind === "failed" && problems.some(({ fields }) => fields?.length));
  const version = isOfAnswers && isRecord(first) && (await store.get("versions", first.versionId));
  if (!version) return undefined;
  const source = sourceKindOf(version.settings);
  return {
    source: source.name,
    origins: entries.slice(0, ORIGINS_SHOWN).map(({ origin }) => origin),
    link: linkTo(source.name, addressOfSource(version.settings, source) ?? ""),
  };
}
