import { z } from "zod";
import { describeInConsole } from "../../../schemas/console-words.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import type { Entry } from "../../../schemas/stored.ts";
import { batchesOf } from "../../core/paging.ts";
import { folded, partsOf } from "../../core/search-terms.ts";
import { labelText } from "../../entries/label.ts";
import { isHeldChange } from "../../intake/held-changes.ts";
import { type Answer, answersOf } from "../log/answers.ts";
import { type Difference, differencesOf } from "../log/differences.ts";
import { operation } from "../session/operation.ts";
import { causeOf, kindIn } from "./causes.ts";
import { needsOf } from "./scan.ts";
import { choiceOf, oldestFirst, problemsOf, type RecordPorts, recordPorts, summaryOf } from "./summary.ts";

const PAGE_SIZE = 50;
/** Enough to tell a real response from spam. The entry has them all. */
const GLIMPSE = { answers: 8, length: 200 };

export interface CauseRecord {
  id: string;
  name: string;
  /** Set if that is where it must be corrected. */
  origin: string | undefined;
  time: number;
  /** Empty where the cause's own says it all. */
  reason: string;
  answers: Answer[];
  differences: Difference[];
}

/** Each entry's answers that say something. A record that cannot be read must not hide the others. */
async function answersIn(ports: RecordPorts, entries: readonly Entry[]): Promise<Answer[][]> {
  const records = await ports.store.getMany(
    "records",
    entries.map(({ id }) => id),
  );
  return Promise.all(
    entries.map((entry, index) =>
      answersOf(ports, entry, records[index]).then(
        (answers) =>
          answers
            .map(({ question, text, table }) => ({ question, text: table?.rows.flat().join(", ") ?? text }))
            .filter(({ text }) => text.trim()),
        (error) => (error instanceof ProblemError ? [] : Promise.reject(error)),
      ),
    ),
  );
}

/** Those with every part of the search in their name or their answers. */
async function matching(
  ports: RecordPorts,
  entries: readonly Entry[],
  search: string,
): Promise<readonly Entry[]> {
  if (!search.trim()) return entries;
  const parts = partsOf(search, true);
  const found: Entry[] = [];
  for (const batch of batchesOf(entries)) {
    const answers = await answersIn(ports, batch);
    for (const [index, entry] of batch.entries()) {
      const text = [labelText(entry), ...(answers[index] ?? []).map(({ text }) => text)].join(" ");
      const plain = folded(text);
      // Signs alone, such as "$$$", are looked for as they are.
      if (parts.length > 0 ? parts.every((part) => plain.includes(part)) : text.includes(search.trim()))
        found.push(entry);
    }
  }
  return found;
}

/** A page of one cause's records, oldest first. `found` is what a button for all that match is about. */
export const causeRecords = operation(
  z.object({
    cause: z.string().max(60),
    search: z.string().max(200).default(""),
    page: z.int().min(1).default(1),
  }),
  async (session, { cause: id, search, page: asked }) => {
    const ports = recordPorts(session);
    const kind = kindIn(id);
    const all: Entry[] = [];
    // An approver may see the drafts, but not the answers.
    if (kind && kind !== "approval")
      for await (const { entry } of needsOf(session, { only: kind }))
        if (causeOf(entry, kind) === id) all.push(entry);
    const entries = oldestFirst(all);
    const cause = kind && entries.length > 0 ? await summaryOf(ports, id, kind, entries) : undefined;

    const found = await matching(ports, entries, search);
    const pages = Math.ceil(found.length / PAGE_SIZE);
    const page = Math.max(1, Math.min(asked, pages));
    const shown = found.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE);
    const answers = await answersIn(ports, shown);
    const records = shown.map(async (entry, index): Promise<CauseRecord> => {
      const name = labelText(entry);
      return {
        ...{ id: entry.id, name, time: entry.submittedAt },
        origin: cause?.correction && cause.correction.source !== "form" ? entry.origin : undefined,
        reason: cause?.isExample ? describeInConsole(await problemsOf(ports, entry)) : "",
        answers: (answers[index] ?? [])
          .filter(({ text }) => text !== name)
          .slice(0, GLIMPSE.answers)
          .map(({ question, text }) => ({ question, text: text.slice(0, GLIMPSE.length) })),
        differences: isHeldChange(entry) ? await differencesOf(ports, entry) : [],
      };
    });
    return { cause, found: choiceOf(found), page, pages, records: await Promise.all(records) };
  },
);
