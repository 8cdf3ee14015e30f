import { describe, expect, test } from "vitest";
import { WaitFailure } from "../../../../app/core/failures.ts";
import { fakeGoogle, ID, LINK, office, people, READ, SWAP, WRITE } from "./office.ts";

describe.each([
  ["Ready", "Ready"],
  ["empty", ""],
])("runWhen: %s", (runWhen, status) => {
  test.each([
    { when: "before", with: 503, times: 1 },
    { when: "after", with: "drop", times: 1 },
    { when: "after", with: 503, times: 99 },
  ])("each call in turn fails, as %j, and every row runs once", async (fault) => {
    const world = await fakeGoogle();
    const { google } = world;
    for (let skip = 0, hasStruck = true; hasStruck; skip++) {
      const o = await office(people(status, "Ada", "Bo"), { world, source: { runWhen } });
      const from = google.calls.length;
      google.fail(() => true, { ...fault, skip });
      await o
        .run({ backfill: true })
        .catch((error) => expect([fault.times, error]).toEqual([99, expect.any(WaitFailure)]));
      hasStruck = google.calls.slice(from).some((call) => call.fault);
      google.heal();
      if (fault.times > 1) await o.run({ backfill: true });

      expect(o.subjects()).toEqual(["1 Ada", "2 Bo"]);
      expect(o.statuses()).toEqual(["Ada: Done", "Bo: Done"]);
      expect(o.sheet.rows()[0]).toEqual(["Name", "Team", "Status", ID, LINK]);
      expect(new Set(o.sheet.column(LINK).filter(Boolean)).size).toBe(2);
    }
  });
});

test("a pass does not take the Processing that another has written for a request", async () => {
  const o = await office(people("Ready", "Ada"));
  await o.open();
  await o.poll();
  await o.report();
  o.sheet.set(2, "Status", "Done");
  o.sheet.append(["Bo", "Red", "Ready"]);
  await o.poll();
  // While one pass's claim of Bo is on its way, another corrects Ada, and dies before it reads back.
  o.google.before(SWAP, async () => {
    o.google.fail((call) => call.method === READ && o.statuses()[0] === "Ada: Processing", {
      with: 503,
      times: 99,
    });
    await expect(o.report()).rejects.toThrow();
    o.google.heal();
  });
  await o.report();
  await o.run();

  expect(await o.generations()).toHaveLength(2);
  expect(o.statuses()).toEqual(["Ada: Done", "Bo: Done"]);
});

test("a request that a claim overwrites, long after its call broke off, still runs", async () => {
  const o = await office(people("Ready", "Ada"));
  await o.open();
  await o.poll();
  o.google.fail((call) => call.method === SWAP, { with: 503, times: 1 });
  await o.run();
  expect(o.statuses()).toEqual(["Ada: Done"]);

  // She corrects the row and marks it, and only then does Google replace Ready with Processing.
  o.sheet.set(2, "Name", "Adah");
  o.sheet.set(2, "Status", "Processing");
  await o.run();

  expect(await o.generations()).toHaveLength(2);
  expect(o.statuses()).toEqual(["Adah: Done"]);
});

test("thousands of rows are stamped in as few calls as two", async () => {
  const count = 20_000;
  const names = Array.from({ length: count }, (_, index) => [`P${index}`]);
  const o = await office([["Name"], ...names], { source: { runWhen: "empty" } });
  await o.open();
  expect(await o.poll()).toMatchObject({ earlier: count });
  expect(new Set(o.sheet.column(ID)).size).toBe(count);
  expect(o.google.callsTo("sheets")).toHaveLength(7);
}, 60_000);

test("large writes are split into requests of under 2 MB", async () => {
  const { google, sheetsAs } = await fakeGoogle();
  const sheet = google.sheets.add({ rowCount: 6000 });
  const [sheets, tab] = [sheetsAs(), { spreadsheetId: sheet.id, id: 0, title: sheet.title }];
  const insert = { at: 0, titles: [], headerRow: 0, isAtEdge: false };
  await sheets.changeColumns(tab, { insert, tags: [{ id: 7, label: "test", column: 0 }] });
  const cells = Array.from({ length: 6000 }, (_, row) => ({
    tagId: 7,
    row,
    text: `${"é".repeat(200)}${row}`,
  }));
  await sheets.write(tab, cells);
  await sheets.swap(
    tab,
    cells.map(({ row, text }) => ({ row, column: 0, from: text, to: `r${row}` })),
  );

  expect(sheet.rows()).toEqual(cells.map(({ row }) => [`r${row}`]));
  expect(google.callsTo(WRITE)).toHaveLength(2);
  for (const { body } of google.calls)
    expect(Buffer.byteLength(JSON.stringify(body))).toBeLessThan(2_000_000);
}, 60_000);
