import { join } from "node:path";
import { logChart } from "../app/console/log/chart.ts";
import { logPage } from "../app/console/log/reading.ts";
import type { Session } from "../app/console/session/operation.ts";
import { idOf } from "../app/core/hash.ts";
import { batchesOf } from "../app/core/paging.ts";
import type { Store } from "../app/core/ports/store.ts";
import { next } from "../app/lifecycle/next.ts";
import { countFinished } from "../app/operations/log/aggregation.ts";
import { openSqliteStore } from "../infra/local/sqlite-store.ts";
import { systemClock as clock } from "../infra/local/system-clock.ts";
import { type Entry, FORMAT_VERSION as format } from "../schemas/stored.ts";
import { duration, inScratch, type Result, race } from "./measure.ts";

const SIZES = { small: 1000, large: 100_000 };
const WORKFLOWS = 5;
const SPAN_MS = 400 * 86_400_000;
const CHARTED_MS = 35 * 86_400_000;
const TARGET = 2;
const ADMIN = { address: "admin@example.org", isAdmin: true };
/** Has two of the workflows. */
const OWNER = { address: "owner0@example.org", isAdmin: false };

const GIVEN = "Anna Bartek Chloé David Emre Fatima Grace Hiro Ines José Kofi Lena Marek Nora Omar".split(" ");
const SYLLABLES = "ber ton mar lin sen dor han vic ell ros gan ski mul ler son ova wik tan pet ric".split(
  " ",
);

/** Of the 1,000, every tenth is a Kowalski and one is an O'Brien. The others' surnames are put together by chance. */
function nameAt(index: number, spread: number | undefined): string {
  const [given = 0, ...picks] = Buffer.from(idOf("name", index), "hex").subarray(0, 4);
  const madeUp = picks.map((pick) => SYLLABLES[pick % SYLLABLES.length]).join("");
  const surname = spread === 401 ? "O'Brien" : (spread ?? index) % 10 === 5 ? "Kowalski" : madeUp;
  return `${GIVEN[given % GIVEN.length]} ${surname}`;
}

/** Either log has 1,000 entries spread alike, of which a third failed. The rest are successes of one busy workflow. */
function entryAt(index: number, size: number, now: number): Entry {
  const step = size / SIZES.small;
  const spread = index % step === 0 ? index / step : undefined;
  const hasFailed = spread !== undefined && spread % 3 === 0;
  const workflowId = `flow${(spread ?? 1) % WORKFLOWS}`;
  const at = Math.round(now - SPAN_MS * (1 - index / size));
  const name = `Letter ${index}`;
  const person = nameAt(index, spread);
  const addresses = [`${person.toLowerCase().replace(/\W+/g, ".")}${index}@example.org`];
  const files = [{ format: "pdf" as const, link: `https://example.org/${index}` }];
  return next(
    {
      ...{ id: idOf(index), format, workflowId, workflowName: workflowId, versionId: "", markerId: "" },
      ...{ origin: `row ${index}`, takenAt: at, submittedAt: at, retentionDays: 400, number: index },
      label: { name: person, addresses },
      // The chart has no use for older ones, and counting them would only slow the set-up.
      countedAs: now - at < CHARTED_MS ? undefined : hasFailed ? "Error" : "Success",
      verdict: hasFailed ? { status: "Error", message: "The picture is missing." } : undefined,
      documents: [{ id: "letter", destination: "", folders: [], name, wanted: name, merged: "docx", files }],
      emails: [{ id: "mail", needs: [0], recipients: addresses }],
      steps: Object.fromEntries(
        (["merge", "export", "email"] as const).map((kind) => [
          `${kind}-0`,
          { kind, index: 0, state: "done" },
        ]),
      ),
      ...{ logOrder: new Date(at).toISOString(), status: "Running", message: "" },
    },
    now,
  ).entry;
}

async function logOf(file: string, size: number): Promise<Store> {
  const store = await openSqliteStore(file);
  const now = clock.now();
  for (const batch of batchesOf(Array(size).keys(), 1000)) {
    await store.transact(async (transaction) => {
      for (const entry of batch.map((index) => entryAt(index, size, now)))
        transaction.set("generations", entry.id, entry);
    });
  }
  await store.transact(async (transaction) => {
    for (let index = 0; index < WORKFLOWS; index++) {
      const [id, owner] = [`flow${index}`, `owner${index % 3}@example.org`];
      transaction.set("definitions", id, { id, format, owner, text: "", files: [], managedBy: "command" });
    }
  });
  await countFinished({ store, clock }, size);
  return store;
}

async function fullPage(session: Session, filter: Parameters<typeof logPage.run>[1]): Promise<void> {
  const { rows } = await logPage.run(session, filter);
  if (rows.length < 50)
    throw new Error(`A page has only ${rows.length} entries, so the two logs do unlike work.`);
}

async function finds(session: Session, search: string, count: number): Promise<void> {
  const { rows, next } = await logPage.run(session, { search });
  if (rows.length !== count || next)
    throw new Error(`A search for ${search} finds ${rows.length} entries, not ${count}.`);
}

const halfway = { id: "0", logOrder: new Date(clock.now() - SPAN_MS / 2).toISOString() };

const CASES: Record<string, [Session["actor"], (session: Session) => Promise<unknown>]> = {
  "The first page": [ADMIN, (session) => fullPage(session, {})],
  "A page halfway down": [ADMIN, (session) => fullPage(session, { after: halfway })],
  "One workflow's errors": [ADMIN, (session) => fullPage(session, { workflow: "flow2", status: "Error" })],
  "A search": [ADMIN, (session) => fullPage(session, { search: "picture" })],
  "A search by part of a rare name": [ADMIN, (session) => finds(session, "brie", 1)],
  "A search by part of a common name": [ADMIN, (session) => fullPage(session, { search: "kowal" })],
  "A search by part of a name that nobody has": [ADMIN, (session) => finds(session, "anders", 0)],
  "An owner's first page": [OWNER, (session) => fullPage(session, {})],
  "An owner's errors": [OWNER, (session) => fullPage(session, { status: "Error" })],
  "An owner's search": [OWNER, (session) => fullPage(session, { search: "picture" })],
  "An owner's search for a word that all entries have": [
    OWNER,
    (session) => fullPage(session, { search: "letter" }),
  ],
  "An owner's chart": [OWNER, (session) => logChart.run(session, { timeZone: "UTC" })],
};

export const logPages = (): Promise<Result[]> =>
  inScratch(async (folder) => {
    const stores = {
      small: await logOf(join(folder, "small.sqlite"), SIZES.small),
      large: await logOf(join(folder, "large.sqlite"), SIZES.large),
    };
    const results: Result[] = [];
    for (const [name, [actor, ask]] of Object.entries(CASES)) {
      const over = (store: Store) => () =>
        ask({ actor, ports: { store, clock, runtime: "cloud" } } as Session);
      const { small, large } = await race({ small: over(stores.small), large: over(stores.large) });
      results.push({
        measure: `${name}, of 100,000 log entries`,
        paperline: duration(large),
        baseline: `of 1,000: ${duration(small)}`,
        outcome: `${(large / small).toFixed(2)} times as long`,
        target: `at most ${TARGET} times`,
        isMet: large / small <= TARGET,
      });
    }
    await Promise.all([stores.small.close(), stores.large.close()]);
    return results;
  });
