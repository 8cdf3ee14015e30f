import type { Entry } from "../../../schemas/stored.ts";
import type { PauseState } from "../../workflows/pause-state.ts";
import type { Places } from "./entries.ts";
import { type LogEntry, logEntryOf } from "./entries.ts";
import { asShown } from "./pauses.ts";

const COLUMNS: Record<string, (entry: LogEntry) => string | number | undefined> = {
  Name: ({ label }) => label,
  Workflow: ({ workflow }) => workflow,
  Status: ({ status }) => status,
  Number: ({ number }) => number,
  Record: ({ origin }) => origin,
  Message: ({ message }) => message,
  Files: ({ files }) => files.join("\n"),
  Recipients: ({ recipients, unsent }) =>
    recipients
      .map((address) => (unsent.includes(address) ? `${address} (saved, not sent)` : address))
      .join(", "),
  "Shared with": ({ sharedWith }) => sharedWith.join(", "),
  Decisions: ({ decisions }) =>
    decisions
      .map(({ outcome, by, reason }) => `${outcome} by ${by}${reason ? `: ${reason}` : ""}`)
      .join("\n"),
  Entry: ({ id }) => id,
};

/** Also after a mark at which a spreadsheet of another locale begins a cell. */
const FORMULA = /(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g;
const NUMERIC = /^\s*\d[\d\s.,:/%e+-]*$/i;

/** An apostrophe keeps a spreadsheet from reading a text as a formula, a number or a date. */
export function cellOf(value: string | number = ""): string {
  if (typeof value === "number") return String(value);
  const text = NUMERIC.test(value) ? `'${value}` : value.replace(FORMULA, "$1'");
  return `"${text.replaceAll('"', '""')}"`;
}

/** Excel reads UTF-8 only after a byte order mark. */
export async function* csvOf(
  entries: AsyncIterable<Entry>,
  pause: PauseState,
  places?: Places,
): AsyncGenerator<Uint8Array> {
  yield Buffer.from(`\uFEFF${["Time (UTC)", ...Object.keys(COLUMNS)].join(",")}\r\n`);
  for await (const stored of entries) {
    const entry = logEntryOf(asShown(stored, pause), places);
    const cells = Object.values(COLUMNS).map((read) => cellOf(read(entry)));
    yield Buffer.from(`${entry.time.slice(0, 19).replace("T", " ")},${cells.join(",")}\r\n`);
  }
}
