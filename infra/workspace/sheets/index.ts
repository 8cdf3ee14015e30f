import { drive } from "googleapis/build/src/apis/drive/index.js";
import { sheets } from "googleapis/build/src/apis/sheets/index.js";
import type { sheets_v4 } from "googleapis/build/src/apis/sheets/v4.js";
import { RetryableFailure, WaitFailure } from "../../../app/core/failures.ts";
import type { Grid, SheetsPort, Spreadsheet, Tab } from "../../../app/core/ports/sheets.ts";
import { fixAt, mistake } from "../../../schemas/problem.ts";
import { isRefusal } from "../client/errors.ts";
import type { Google, RequestOptions } from "../client/google.ts";
import { GRID_FIELDS, gridOf } from "./grid.ts";
import { columnRequests, inBatches, swapRequests, taggedRanges } from "./requests.ts";

const ONCE = { atMostOnce: true };

function explainReading(error: unknown): never {
  if (isRefusal(error, 404)) throw mistake("Google has no spreadsheet at this address.", "Check the link.");
  if (isRefusal(error, 403))
    throw mistake(
      "The signed-in account may not open this spreadsheet.",
      "Share it with that account, as an editor.",
    );
  if (isRefusal(error, 400) && /not supported for this document/i.test(error.answer.message)) {
    const fix = "If it is an Excel file, choose File, Save as Google Sheets, and use the new link.";
    throw mistake("This file is no Google spreadsheet.", fix);
  }
  throw error;
}

function explainWriting(error: unknown): never {
  if (isRefusal(error, 403))
    throw mistake(
      "The signed-in account may not edit this spreadsheet.",
      "Share it with that account, as an editor.",
    );
  if (isRefusal(error, 400) && /protected/i.test(error.answer.message)) {
    const fix = "Under Data, Protect sheets and ranges, let the signed-in account edit them.";
    throw mistake("The tab, or a column that Paperline writes to, is protected.", fix);
  }
  throw error;
}

export function sheetsApi(google: Google): SheetsPort {
  const { spreadsheets } = sheets({ version: "v4" });
  const get = (params: sheets_v4.Params$Resource$Spreadsheets$Get): Promise<sheets_v4.Schema$Spreadsheet> =>
    google
      .call("sheets.spreadsheets.get", (options) =>
        spreadsheets.get({ ...params, prettyPrint: false }, options),
      )
      .catch(explainReading);
  const change = (method: string, request: (options: RequestOptions) => Promise<{ data: unknown }>) =>
    google.call(`sheets.spreadsheets.${method}`, request, ONCE).catch(explainWriting);
  const update = ({ spreadsheetId }: Tab, requests: sheets_v4.Schema$Request[]): Promise<unknown> =>
    change("batchUpdate", (options) =>
      spreadsheets.batchUpdate(
        { spreadsheetId, fields: "spreadsheetId", requestBody: { requests } },
        options,
      ),
    );

  async function describe(spreadsheetId: string): Promise<Spreadsheet> {
    const fields = "properties(title,locale,timeZone),sheets(properties(sheetId,title,sheetType))";
    const { properties, sheets: tabs = [] } = await get({ spreadsheetId, fields });
    return {
      title: properties?.title ?? "",
      locale: properties?.locale ?? "",
      timeZone: properties?.timeZone ?? "",
      tabs: tabs
        .filter((tab) => (tab.properties?.sheetType ?? "GRID") === "GRID")
        .map((tab) => ({ id: tab.properties?.sheetId ?? 0, title: tab.properties?.title ?? "" })),
    };
  }

  /** Undefined if the title is no longer that tab's. */
  async function readTitled({ spreadsheetId, id, title }: Tab): Promise<Grid | undefined> {
    try {
      const ranges = [`'${title.replaceAll("'", "''")}'`];
      const { sheets: tabs } = await get({
        spreadsheetId,
        ranges,
        includeGridData: true,
        fields: GRID_FIELDS,
      });
      const found = tabs?.find(({ properties }) => (properties?.sheetId ?? 0) === id);
      return found && gridOf(found);
    } catch (error) {
      if (isRefusal(error, 400) && /parse range/i.test(error.answer.message)) return undefined;
      throw error;
    }
  }

  return {
    describe,

    async canEdit(fileId) {
      const { files } = drive({ version: "v3" });
      try {
        const { capabilities } = await google.call(
          "drive.files.get",
          (options) =>
            files.get({ fileId, supportsAllDrives: true, fields: "capabilities(canEdit)" }, options),
          ONCE,
        );
        return capabilities?.canEdit ?? undefined;
      } catch (error) {
        // Only Drive knows, and a workflow that files nothing there has no scope for it.
        if (isRefusal(error) || error instanceof WaitFailure || error instanceof RetryableFailure)
          return undefined;
        throw error;
      }
    },

    async read(tab) {
      const grid = await readTitled(tab);
      if (grid) return grid;
      const renamed = (await describe(tab.spreadsheetId)).tabs.find(({ id }) => id === tab.id);
      const again = renamed && (await readTitled({ ...tab, title: renamed.title }));
      if (again) return again;
      throw mistake(
        `The tab "${tab.title}" has been deleted.`,
        "Restore it, or name another in source.tab.",
        fixAt("source.tab", (label) => `Restore it, or choose another under ${label}.`),
      );
    },

    async changeColumns(tab, changes) {
      await update(tab, columnRequests(tab.id, changes)).catch((error) => {
        // The validation of a table's typed columns cannot be cleared.
        if (!isRefusal(error, 400) || !/repeatCell|typed column/.test(error.answer.message)) throw error;
        return update(tab, columnRequests(tab.id, changes, false));
      });
    },

    async write({ spreadsheetId }, cells) {
      for (const data of inBatches(taggedRanges(cells))) {
        const params = {
          spreadsheetId,
          fields: "spreadsheetId",
          requestBody: { valueInputOption: "RAW", data },
        };
        await change("values.batchUpdateByDataFilter", (options) =>
          spreadsheets.values.batchUpdateByDataFilter(params, options),
        );
      }
    },

    async swap(tab, cells) {
      try {
        for (const requests of inBatches(swapRequests(tab.id, cells))) await update(tab, requests);
      } catch (error) {
        // Rows may have been deleted, or a drop-down list may refuse the text. The next read shows it.
        if (!isRefusal(error, 400)) throw error;
      }
    },
  };
}
