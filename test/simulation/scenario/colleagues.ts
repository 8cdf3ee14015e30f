import { MINUTE, SECOND } from "../machine/timeline.ts";
import type { Office } from "./office.ts";
import { ID_COLUMN } from "./plan.ts";

type Meddling = Record<string, () => unknown>;

/** What staff and Google do to a workflow while it runs. Resolves when they have finished. */
export function colleagues(office: Office, titles: { note: string }, changed: () => void) {
  const { world, form, sheet } = office;
  const { random, timeline, chaos, google } = world;
  let added = 0;

  function rearrange() {
    if (!sheet) return;
    const anyRow = () => random.between(2, Math.max(2, sheet.rows().length));
    random.pick([
      () => sheet.sort("Name", random.pick(["ascending", "descending"] as const)),
      () => sheet.moveRow(anyRow(), anyRow()),
      () => sheet.insertRow(anyRow()),
      () => sheet.moveColumn("Status", random.between(1, 5)),
    ])();
    world.log(`rows ${sheet.column("Name")}`);
  }

  /** Someone is still typing in a row that Paperline has read, but has not yet given its id. */
  function correctNewRow() {
    const rows = sheet?.records().flatMap((row, index) => (row.Line && !row[ID_COLUMN] ? index + 2 : []));
    if (!rows?.length) return;
    sheet?.set(random.pick(rows), "Line", `Corrected ${++added}`);
    world.note("new row corrected");
  }

  function retitle() {
    const before = titles.note;
    titles.note = "Remark";
    form?.retitle(before, titles.note);
    sheet?.set(1, before, titles.note);
  }

  const source: Meddling = form
    ? {
        "form edited": () =>
          hasRun() && random.chance(0.5) ? retitle() : form.addQuestion(`Extra ${++added}`),
      }
    : {
        "sheet edited": () =>
          hasRun() && random.chance(0.3) ? retitle() : sheet?.addColumn(`Extra ${++added}`, 2),
        "sheet rearranged": rearrange,
      };
  // A title that Paperline has never seen cannot be followed.
  const hasRun = () => world.database.all("generations").length > 0;

  const meddling: Meddling = {
    ...source,
    "template edited": office.editTemplate,
    "workflow edited": office.declare,
    async "authorisation revoked"() {
      office.revoke();
      await timeline.sleep(random.between(5 * SECOND, 12 * MINUTE));
      office.authorise();
      world.note("authorisation restored");
    },
    async outage() {
      world.outage = random.pick([/drive/, /gmail/, /forms|spreadsheets/, /./]);
      await timeline.sleep(random.between(10 * SECOND, 2 * MINUTE));
      world.outage = undefined;
    },
  };

  // Half of it is timed by a request, so that it falls within a step and not between two.
  const waitingForCall: { calls: number; wake(): void }[] = [];
  world.beforeGoogle = (call, path) => {
    for (const waiter of waitingForCall) if (--waiter.calls === 0) waiter.wake();
    if (/spreadsheets.*batchUpdate/.test(call) && chaos.strikes("sheet rearranged before a write", call)) {
      rearrange();
      if (random.chance(0.5)) correctNewRow();
    }
    const copyId = /documents\/([\w-]+):batchUpdate/.exec(path)?.[1];
    if (!copyId || !google.drive.all().some(({ id }) => id === copyId)) return undefined;
    if (!chaos.strikes("copy edited before its merge", call)) return undefined;
    return google.docs.apply(copyId, [{ insertText: { location: { index: 1 }, text: "Draft " } }]);
  };

  async function meddle(what: string) {
    await new Promise<void>((wake) => {
      timeline.after(random.between(0, 6 * MINUTE), wake, undefined);
      if (random.chance(0.5))
        waitingForCall.push({ calls: random.between(1, 60), wake: () => timeline.after(0, wake, undefined) });
    });
    world.note(what);
    await meddling[what]?.();
    changed();
  }

  return Promise.all(
    Object.keys(meddling)
      .filter(() => random.chance(0.2))
      .map(meddle),
  );
}
