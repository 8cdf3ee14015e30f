import fc from "fast-check";
import { expect, test } from "vitest";
import { filesUnder } from "../../support/files.ts";
import { office, people } from "./office.ts";

const BILL = "{{_number}} {{Name}} {{Amount | times: 1}}";

/** What a clerk does to a file. Each is given a row, and a number that no other edit has. */
const EDITS: Record<string, (rows: any[], row: any, fresh: number) => unknown> = {
  annotate: (_, row, fresh) => Object.assign(row, { Notes: `note ${fresh}` }),
  amount: (_, row, fresh) => Object.assign(row, { Amount: `${fresh}.50` }),
  spoil: (_, row) => Object.assign(row, { Amount: "lots" }),
  name: (_, row) => Object.assign(row, { Name: `${row.Name}a` }),
  address: (_, row, fresh) => Object.assign(row, { Copy: `copy${fresh}@example.org` }),
  move: (_, row, fresh) => Object.assign(row, { Term: `T${fresh}` }),
  append: (rows, row, fresh) =>
    rows.push({ ...row, Id: `N${fresh}`, Name: `New ${fresh}`, Email: `new${fresh}@example.org` }),
  remove: (rows, row) => rows.length > 1 && rows.splice(rows.indexOf(row), 1),
  sort: (rows) => rows.reverse(),
  resave: (rows) => rows.map((row) => Object.assign(row, { Amount: row.Amount.replace(/\.50$/, ".5") })),
  raise: (rows, _, fresh) => rows.map((row) => Object.assign(row, { Amount: `${fresh}` })),
};

const round = fc.record({
  edits: fc.array(fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat()), { maxLength: 3 }),
  flags: fc.constantFrom({}, {}, {}, { acceptChanges: true }, { asNew: true }),
});

test("the forecast is what the run then does", async () => {
  const seen = new Set<string>();
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom("keyed", "keyless"),
      fc.boolean(),
      fc.array(round, { minLength: 2, maxLength: 5 }),
      async (kind: any, isGrouped, rounds) => {
        const o = await office(kind, people(4, { Term: "T", Notes: "", Copy: "office@example.org" }), {
          letter: BILL,
          document: { folder: "{{Term}}" },
          source: isGrouped ? { groupBy: { field: "Email" } } : {},
          emails: [{ to: ["{{Email}}", "{{Copy}}"] }],
        });
        const contents = () =>
          new Map(o.files().map((name) => [`documents/${name}`, o.bytes(name).toString("base64")]));
        let fresh = 100;
        for (const { edits, flags } of [{ edits: [], flags: {} }, ...rounds]) {
          for (const [name, index] of edits) EDITS[name](o.rows, o.rows[index % o.rows.length], fresh++);
          o.save();
          const before = {
            files: contents(),
            log: await o.log(),
            all: filesUnder(o.path("paperline/outbox")),
          };

          const changes = await o.forecast(flags);
          expect([contents(), await o.log(), filesUnder(o.path("paperline/outbox"))]).toEqual(
            Object.values(before),
          );
          const summary = await o.run(flags);

          const count = (...actions: string[]) =>
            changes.filter(({ action }) => actions.includes(action)).length;
          expect(summary).toMatchObject({
            success: count("new", "revised"),
            waiting: count("held"),
            error: count("error"),
            unchanged: count("unchanged"),
          });
          const made = (await o.log()).filter(
            ({ id, recipients }) =>
              recipients.length > 0 && !before.log.some((old) => old.id === id && old.recipients.length > 0),
          );
          const mails = (all: any[]) => all.flatMap(({ recipients }) => recipients).sort();
          expect(mails(made)).toEqual(mails(changes));
          const after = contents();
          const touched = [...before.files]
            .filter(([path, bytes]) => after.get(path) !== bytes)
            .map(([path]) => path);
          expect(changes.flatMap(({ action, replaces }) => (action === "error" ? [] : replaces))).toEqual(
            expect.arrayContaining(touched),
          );
          for (const { action } of changes) seen.add(action);
        }
      },
    ),
    { numRuns: 60 },
  );
  expect([...seen].sort()).toEqual(["error", "held", "new", "revised", "unchanged"]);
});

test("--dry-run --json and check give the same forecast", async () => {
  const o = await office("keyed", people(2), { letter: BILL });
  await o.run();
  o.edit("K2", { Amount: "5" });
  o.add(people(3)[2]);

  const dry = JSON.parse((await o.cli("run", "workflow.yaml", "--dry-run", "--json")).stdout);

  expect(dry.changes).toEqual([
    { origin: "rows.csv, row 2", action: "unchanged", fields: [], recipients: [], replaces: [] },
    {
      origin: "rows.csv, row 3",
      label: "Bo",
      action: "revised",
      fields: ["Amount"],
      recipients: ["bo@example.org"],
      replaces: ["documents/Bo.docx"],
    },
    {
      origin: "rows.csv, row 4",
      label: "Cyrus",
      action: "new",
      fields: [],
      recipients: ["cyrus@example.org"],
      replaces: [],
    },
  ]);
  expect(JSON.parse((await o.cli("check", "workflow.yaml", "--json")).stdout)).toEqual(dry);
});

test("check still tries the rows that have run on a template that has changed", async () => {
  const o = await office("keyed", people(2), { letter: BILL });
  await o.run();
  o.setLetter("{{Name | times: 2}}");

  expect(await o.cli("check", "workflow.yaml")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("2 rows that ran before would fail now."),
  });
});
