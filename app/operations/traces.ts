import { ProblemError } from "../../schemas/problem.ts";
import type { Entry, Stored, Version } from "../../schemas/stored.ts";
import { everyMatch } from "../core/paging.ts";
import { thaw } from "../entries/records.ts";
import { type Filing, placeOfFolder, subfoldersOf } from "./filed.ts";
import { stillLeft, unseal } from "./leftovers.ts";
import type { HandoverPorts } from "./ports.ts";

export interface Sought {
  /** Respondents', in small letters. */
  addresses: readonly string[];
  entryIds: readonly string[];
  workflowId: string | undefined;
}

export interface Traces {
  /** Each with all its revisions that the log still has. */
  records: Entry[][];
  /** The ids of other people's entries that hold one of the addresses, as an answer or a recipient. */
  mentions: string[];
  /** The ids of the combined PDFs that hold or list one of the records. */
  stacks: string[];
  /** The addresses of those records' respondents, by entry. */
  respondents: Map<string, string>;
  /** Entries that are erased already, with the files that were kept then. */
  erased: { entry: Entry; filings: Filing[] }[];
  /** The subfolders that other records file into. */
  sharedFolders: Set<string>;
}

type Link = Pick<Entry, "id" | "markerId" | "previousId" | "takenAt">;

/** Reads the whole log. An index of respondents would itself be a trace, and would lack earlier entries. */
export async function findTraces(ports: HandoverPorts, sought: Sought): Promise<Traces> {
  const { store } = ports;
  const { addresses, entryIds, workflowId } = sought;
  const links: Link[] = [];
  const filesInto = new Map<string, string[]>();
  const respondents = new Map<string, string>();
  const erased: Traces["erased"] = [];
  const stacked = new Map<string, string[]>();
  const [own, mentions] = [new Set<string>(), new Set<string>()];
  const versions = new Map<string, Version | undefined>();
  for await (const page of everyMatch(store, "log")) {
    const inScope = page.filter((one) => (workflowId ?? one.workflowId) === one.workflowId);
    for (const entry of inScope) {
      const filings = unseal(entry, addresses);
      if (filings) erased.push({ entry, filings: await stillLeft(ports, entry, filings) });
    }
    const entries = inScope.filter((one) => !one.erasedAt);
    const records = await store.getMany("records", addresses.length > 0 ? entries.map(({ id }) => id) : []);
    for (const entry of page)
      for (const place of subfoldersOf(entry).map(placeOfFolder))
        if (!filesInto.get(place)?.push(entry.id)) filesInto.set(place, [entry.id]);
    for (const [index, entry] of entries.entries()) {
      const { id, markerId, previousId, takenAt, versionId } = entry;
      links.push({ id, markerId, previousId, takenAt });
      if (entry.stack) stacked.set(id, [...entry.stack.members, ...entry.stack.missing]);
      if (entryIds.includes(id)) own.add(id);
      const record = records[index];
      const values = await valuesIn(ports, record);
      if (!holdsAny(`${JSON.stringify(entry)} ${values} ${record?.seen?.values}`, addresses)) continue;
      if (!versions.has(versionId)) versions.set(versionId, await store.get("versions", versionId));
      const respondent = values && (await respondentOf(ports, record, versions.get(versionId)));
      (respondent && addresses.includes(respondent) ? own : mentions).add(id);
    }
  }
  await refuseUnknown(
    ports,
    entryIds.filter((id) => !own.has(id)),
  );
  const records: Entry[][] = [];
  for (const ids of revisionsOf(own, links)) {
    for (const id of ids) own.add(id);
    records.push((await store.getMany("generations", ids)).flatMap((one) => one ?? []));
  }
  for (const { id, versionId } of records.flat()) {
    const record = await store.get("records", id);
    const respondent =
      (await valuesIn(ports, record)) &&
      (await respondentOf(ports, record, await store.get("versions", versionId)));
    if (respondent) respondents.set(id, respondent);
  }
  const stacks = [...stacked].flatMap(([id, parts]) => (parts.some((part) => own.has(part)) ? id : []));
  const isOther = (id: string): boolean => !own.has(id);
  return {
    records,
    mentions: [...mentions].filter(isOther),
    stacks: stacks.filter(isOther),
    respondents,
    erased,
    sharedFolders: new Set([...filesInto].flatMap(([place, ids]) => (ids.some(isOther) ? place : []))),
  };
}

async function valuesIn({ blobs }: HandoverPorts, record: Stored["records"] | undefined): Promise<string> {
  return record?.values ?? new TextDecoder().decode(record?.blob ? await blobs.get(record.blob) : undefined);
}

/** As a whole address, so that ada@example.org is not found in nada@example.org. */
export function holdsAny(json: string, addresses: readonly string[]): boolean {
  const text = json.toLowerCase();
  if (!addresses.some((address) => text.includes(address))) return false;
  const words = text.replace(/\\[nrt]/g, " ").split(/[\s"\\,;:|<>()[\]\p{Cc}\uFFFD]+/u);
  return words.some((word) => addresses.includes(word.replace(/[.!?]$/, "")));
}

async function respondentOf(
  { blobs }: HandoverPorts,
  record: Stored["records"] | undefined,
  version: Version | undefined,
): Promise<string | undefined> {
  if (version?.emailField === undefined) return undefined;
  const { fields } = await thaw(record, version.shape, blobs);
  const written = fields.get(version.emailField)?.text.trim().toLowerCase();
  return /<([^<>]+)>$/.exec(written ?? "")?.[1] ?? written;
}

/** A record's marker changes when its file gains a key or a column, so revisions are also followed by their ids. */
function revisionsOf(ids: ReadonlySet<string>, links: readonly Link[]): string[][] {
  // A key may be given to a new record, but a record keeps its date.
  const keysOf = ({ id, markerId, previousId, takenAt }: Link): string[] =>
    [id, `${markerId} ${takenAt}`, previousId ?? ""].filter(Boolean);
  const byKey = new Map<string, Link[]>();
  for (const link of links) for (const key of keysOf(link)) byKey.set(key, [...(byKey.get(key) ?? []), link]);
  const seen = new Set<Link>();
  return links.flatMap((first) => {
    if (!ids.has(first.id) || seen.has(first)) return [];
    const chain = new Set([first]);
    for (const link of chain) {
      seen.add(link);
      for (const other of keysOf(link).flatMap((key) => byKey.get(key) ?? [])) chain.add(other);
    }
    return [[...chain].map(({ id }) => id)];
  });
}

/** One that is erased already is no mistake. */
async function refuseUnknown({ store }: HandoverPorts, ids: readonly string[]): Promise<void> {
  const entries = await store.getMany("generations", ids);
  const problems = ids
    .filter((_, index) => !entries[index]?.erasedAt)
    .map((place) => ({
      place,
      cause: "The log has no such entry, or not in that workflow.",
      fix: "Copy the id from paperline log, with the same --dir or --project.",
      inConsole: { fix: "Reload the page." },
    }));
  if (problems.length > 0) throw new ProblemError(problems);
}
