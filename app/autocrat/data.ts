import { linesPlace } from "../../engine/rows/model/sheet.ts";
import { looseName } from "../../engine/values/text.ts";
import type { Grid } from "../core/ports/sheets.ts";
import { autocratColumns, autocratMarkOf } from "../sources/sheet/autocrat.ts";
import { DONE, shownBy } from "../sources/sheet/statuses.ts";
import { hasContent } from "../sources/sheet/values.ts";
import type { Job } from "./jobs.ts";

/** What a job's tab holds. */
export interface Data {
  headers: readonly string[];
  hasRun: boolean;
  /** Counts of rows. */
  finished: number;
  doneSince: number;
  untouched: number;
}

const rowsPlace = (rows: readonly { number: number }[]): string =>
  linesPlace(
    "row",
    rows.map(({ number }) => number),
  );

/** `statusColumn` is in the tab once the job's workflow has been on. */
export function dataOf(job: Job, { rows }: Grid, statusColumn: string): Data {
  const headerRow = Number(job.text("Header Row")) || 1;
  const firstRow = Number(job.text("First Data Row")) || headerRow + 1;
  const headers = Array.from(rows[headerRow - 1] ?? [], (cell) => cell?.text ?? "");
  const all = autocratColumns(headers, job.text("Job Name"));
  const own = all.filter(({ isOfJob }) => isOfJob);
  const filled = rows
    .map((cells, index) => ({ cells, number: index + 1, mark: autocratMarkOf(cells, own) }))
    .filter(({ cells, number }) => number > headerRow && cells.some(hasContent));

  const passedOver = filled.filter(({ number }) => number < firstRow);
  if (passedOver.length > 0)
    job.note(
      rowsPlace(passedOver),
      `Autocrat starts at row ${firstRow}, and Paperline right under the header.`,
      "Once Paperline's status column is there, type Skip in it for those that must never run.",
    );
  const begun = filled.filter(({ mark }) => mark === "autocratBegan");
  if (begun.length > 0)
    job.note(
      rowsPlace(begun),
      "Autocrat left a status, but no document. Paperline holds such a row back.",
      "To let it run, clear Autocrat's status.",
    );
  const troubled = filled.filter(
    ({ cells, mark }) =>
      mark === "autocratFinished" &&
      own.some(
        ({ index, holds }) => holds === "status" && /(?:^|;)\W*error\b/i.test(cells[index]?.text ?? ""),
      ),
  );
  if (troubled.length > 0)
    job.note(
      rowsPlace(troubled),
      "Autocrat made the document, and then reported an error. Paperline will not send it.",
      "Read Autocrat's status, and send the document yourself if it did not arrive.",
    );
  if (own.length === 0 && all.length > 0)
    job.note(
      "Job Name",
      "The tab has Autocrat's columns, but none for this job, so no row counts as finished.",
      "If the job was renamed, put its present name in the titles of its four columns before you switch it on.",
    );
  const column = headers.findIndex((title) => looseName(title) === looseName(statusColumn));
  const statuses = filled
    .filter(({ mark, number }) => !mark && number >= firstRow)
    .map(({ cells }) => cells[column]?.text.trim() ?? "");
  return {
    headers,
    hasRun: own.length > 0,
    finished: filled.filter(({ mark }) => mark === "autocratFinished").length,
    doneSince: statuses.filter((status) => status === DONE).length,
    untouched: statuses.filter((status) => ["blank", "ready"].includes(shownBy(status, "Ready"))).length,
  };
}
